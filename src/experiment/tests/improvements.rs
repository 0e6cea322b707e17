//! A record's improvements, against the calls that the problem really got.

use std::sync::{Arc, Mutex};

use super::awkward_problems::awkward;
use super::every_algorithm::{accepting, setup};
use crate::analysis::comparison::timeline::{Precision, Timeline};
use crate::catalog::Settings;
use crate::experiment::{Experiment, Link, Run, RunRecord};
use crate::math::Matrix;
use crate::problem::Instance;
use crate::problem::measured::Measured;

fn finished(mut run: Run) -> RunRecord {
    run.finish();
    run.record()
}

fn record_of(link: &str) -> RunRecord {
    finished(Experiment::new(Link::parse(link).unwrap()).unwrap().start(0).unwrap())
}

#[test]
fn every_algorithms_improvements_are_those_of_its_calls() {
    for (kind, options) in
        [("maximised", "resample:2"), ("partly NaN", ""), ("constrained", "constraints:penalty")]
    {
        let model = awkward(kind, 1, 300);
        for entry in accepting(&model) {
            let calls = Arc::new(Mutex::new(Vec::new()));
            let (noted, called) = (calls.clone(), model.clone());
            let callback = move |points: &Matrix| {
                noted.lock().unwrap().extend(points.rows().map(|x| called.outputs(x)));
                Ok(points.rows().map(|x| Ok(called.outputs(x))).collect())
            };
            let problem =
                Measured { definition: model.definition.clone(), callback: Some(Box::new(callback)) };
            let instance =
                Arc::new(Instance::new(kind.into(), Box::new(problem), Settings::default(), None).unwrap());
            let record =
                finished(Run::start(setup(entry, options, &instance, "0"), &Default::default()).unwrap());

            let (calls, sign) = (calls.lock().unwrap(), model.definition.objectives[0].sign());
            let feasible =
                calls.iter().zip(1..).filter(|(outputs, _)| model.definition.violation(outputs) == 0.0);
            let mut expected: Vec<(u64, f64)> =
                feasible.map(|(outputs, spent)| (spent, outputs[0])).collect();
            expected.dedup_by(|later, best| later.1 * sign >= best.1 * sign);
            let timeline = Timeline::of(&record, "best").unwrap();
            let recorded =
                record.improvements.unwrap().values.into_iter().map(|(spent, value)| (spent, value.0));
            assert_eq!(Vec::from_iter(recorded), expected, "{} on {kind}", entry.about.id);
            assert!(expected.iter().all(|&(spent, value)| timeline.time_to(value, sign) == Some(spent)));
        }
    }
}

#[test]
fn the_time_to_a_target_is_the_least_budget_that_reaches_it() {
    let link = "problem=bbob-f8,n:2&algo=cmaes&budget=";
    let time = Timeline::of(&record_of(&format!("{link}5000")), "error").unwrap().time_to(1e-6, 1.0).unwrap();
    let error = |budget| record_of(&format!("{link}{budget}")).metric("error").unwrap();
    assert!(error(time) <= 1e-6 && error(time - 1) > 1e-6);
}

#[test]
fn noise_and_several_objectives_are_timed_by_checkpoint() {
    for (problem, metric) in [("sphere&noise=0.1", "error"), ("cec2005-f4", "error"), ("zdt1", "igd")] {
        let record = record_of(&format!("problem={problem}&algo=random&budget=50"));
        assert_eq!(record.improvements, None);
        assert_eq!(Timeline::of(&record, metric).unwrap().precision, Precision::Checkpoints);
    }
}

#[cfg(feature = "cli")]
#[test]
fn threads_do_not_change_the_improvements() {
    let [alone, shared] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| record_of("problem=cec2005-f16,n:30&algo=de,pop:20&budget=110").improvements.unwrap())
    });
    assert!(alone == shared && alone.values.len() > 1);
}
