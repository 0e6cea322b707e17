//! The web worker with every solver, and with the comparisons and studies.

fn main() {
    evoscope::__binaries::batch();
}
