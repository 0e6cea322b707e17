//! The first web worker, with only the solvers of the opening race.

fn main() {
    evoscope::__binaries::worker();
}
