//! Histories in IOHprofiler's format, which IOHanalyzer reads: for each algorithm and problem, one JSON
//! file and one data file.

use serde_json::json;

use crate::analysis::comparison::{Case, Comparison, Sample};
use crate::experiment::RunRecord;
use crate::math::exact_text;
use crate::report::files::{File, file_stem};

/// The release of IOHexperimenter whose layout this follows; readers choose their parser by it.
const LAYOUT_VERSION: &str = "0.3.15";

pub fn files(comparison: &Comparison, source: &str) -> Vec<File> {
    let mut files = Vec::new();
    for (case_index, case) in comparison.cases.iter().enumerate() {
        for (index, (algorithm, sample)) in comparison.algorithms.iter().zip(&case.samples).enumerate() {
            let folder = format!("iohanalyzer/{}-{}", index + 1, file_stem(&algorithm.name));
            files.extend(
                pair(&folder, case_index + 1, case, &algorithm.name, sample, source).into_iter().flatten(),
            );
        }
    }
    files
}

fn pair(
    folder: &str,
    id: usize,
    case: &Case,
    algorithm: &str,
    sample: &Sample,
    source: &str,
) -> Option<[File; 2]> {
    let metric = case.followed_metric()?;
    let dimension = sample.runs.iter().find_map(|run| run.solutions.first())?.x.len();
    let maximised = case.is_maximised(metric);
    let (mut data, mut runs) = (String::new(), Vec::new());
    for run in &sample.runs {
        let trace = finite_trace(run, metric);
        let better = |a: &(u64, f64), b: &(u64, f64)| {
            if maximised { b.1.total_cmp(&a.1) } else { a.1.total_cmp(&b.1) }
        };
        let Some((reached, best)) = trace.iter().copied().min_by(better) else { continue };
        data += "evaluations raw_y\n";
        // Readers find the start of a run by its evaluation 1, before which nothing is reached.
        if trace[0].0 != 1 {
            data += if maximised { "1 -inf\n" } else { "1 inf\n" };
        }
        data.extend(
            trace.iter().map(|(evaluations, value)| format!("{evaluations} {}\n", exact_text(*value))),
        );
        runs.push(
            json!({"instance": 1, "evals": run.evaluations, "best": {"evals": reached, "y": best, "x": []}}),
        );
    }
    if runs.is_empty() {
        return None;
    }
    let stem = format!("f{id}_{}", file_stem(&case.name));
    let path = format!("data_{stem}/IOHprofiler_f{id}_DIM{dimension}.dat");
    let index = json!({
        "version": LAYOUT_VERSION,
        "suite": "evoscope",
        "function_id": id,
        "function_name": case.name,
        "maximization": maximised,
        "algorithm": {"name": algorithm, "info": format!("raw_y is {metric}. {source}")},
        "attributes": ["evaluations", "raw_y"],
        "scenarios": [{"dimension": dimension, "path": path, "runs": runs}],
    });
    Some([
        File { name: format!("{folder}/IOHprofiler_{stem}.json"), text: format!("{index}\n") },
        File { name: format!("{folder}/{path}"), text: data },
    ])
}

fn finite_trace(run: &RunRecord, metric: &str) -> Vec<(u64, f64)> {
    let values = run.history.iter().filter_map(|at| Some((at.evaluations, (*at.metrics.get(metric)?)?.0)));
    values.filter(|(_, value)| value.is_finite()).collect()
}
