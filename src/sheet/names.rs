//! What tools and people call the columns that say whose a row is. The most telling name comes first.

pub const PROBLEM: &[&str] = &[
    "problem",
    "problem name",
    "function",
    "function name",
    "instance",
    "benchmark",
    "function id",
    "func",
    "fid",
];
pub const ALGORITHM: &[&str] =
    &["algorithm", "algorithm name", "algo", "solver", "method", "optimizer", "optimiser", "alg", "sampler"];
pub const RUN: &[&str] = &["run", "execution id", "run id", "seed", "repetition", "rep", "replicate", "set"];
pub const NOISE: &[&str] = &["noise"];
pub const EVALUATIONS: &[&str] =
    &["evaluations", "evals", "nfe", "n evals", "n eval", "nfev", "fes", "fe", "checkpoint"];
pub const GENERATION: &[&str] = &["generation", "gen", "n gen", "iteration", "iter"];
/// How many variables the problem has.
pub const DIMENSION: &[&str] = &["dimension", "dim", "dimensions", "n var", "variables", "d", "n"];
/// How many objectives the problem has.
pub const OBJECTIVE_COUNT: &[&str] = &["objectives", "n obj", "m"];

/// Whether `name` is one of `names`, in any case and spacing.
pub fn is_among(name: &str, names: &[&str]) -> bool {
    let name = super::plain_name(name);
    names.iter().any(|known| super::plain_name(known) == name)
}
