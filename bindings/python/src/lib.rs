//! `evoscope._core`, which only the package's Python half calls. That half checks what users give, and
//! `evoscope/_core.pyi` has the types.

mod experiment;
mod optimizer;
mod values;

#[pyo3::pymodule]
mod _core {
    use evoscope::__binaries::python::{self, HostedResult};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::experiment::{Experiment, Run};
    #[pymodule_export]
    use crate::optimizer::Optimizer;
    use crate::values::refused;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    type Pairs = Vec<(String, String)>;

    #[pyfunction]
    fn tables(py: Python, result: &str, choices: Pairs, formats: Vec<String>) -> PyResult<Vec<String>> {
        py.detach(|| HostedResult::new(result, &choices)?.tables(&formats)).map_err(refused)
    }

    #[pyfunction]
    fn figures(
        py: Python,
        result: &str,
        choices: Pairs,
        with_link: bool,
    ) -> PyResult<Vec<(String, String, String)>> {
        py.detach(|| HostedResult::new(result, &choices)?.figures(with_link)).map_err(refused)
    }

    #[pyfunction]
    fn saved(result: &str, choices: Pairs) -> PyResult<String> {
        Ok(HostedResult::new(result, &choices).map_err(refused)?.saved())
    }

    #[pyfunction]
    fn fragment(link: &str) -> PyResult<String> {
        python::shown_fragment(link).map(String::from).map_err(refused)
    }
}
