//! The web worker for long runs, with every solver built for speed.

fn main() {
    evoscope::__binaries::fast();
}
