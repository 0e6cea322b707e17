mod ask_and_tell;
mod awkward_problems;
mod every_algorithm;
mod improvements;
mod links;
