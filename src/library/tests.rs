use crate::{
    Algorithm, Definition, Evaluator, Matrix, Optimizer, Population, Problem, Rng, Runner, Space, Stop,
    Variable,
};

struct Hill {
    least_x: f64,
}

impl Problem for Hill {
    fn definition(&self) -> Definition {
        Definition::new([Variable::real("x", -3.0, 3.0)]).maximize("height").at_most_zero("fence")
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        outputs.copy_from_slice(&[5.0 - x[0] * x[0], self.least_x - x[0]]);
    }
}

/// Recommends every point that it has seen.
struct Hoarder(Population);

fn hoarder(space: &Space, objectives: usize) -> Hoarder {
    Hoarder(Population::new(space.dimension(), objectives))
}

impl Algorithm for Hoarder {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let (mut x, mut f) = (evaluator.space().lower().to_vec(), vec![0.0; evaluator.objectives()]);
        evaluator.space().sample(&mut x, rng);
        let violation = evaluator.evaluate(&mut x, &mut f)?;
        self.0.push(&x, &f, violation);
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.0.clone()
    }
}

fn refusal(runner: Runner) -> String {
    runner.run().unwrap_err().to_string()
}

#[test]
fn an_own_algorithm_matches_the_same_one_from_the_catalog() {
    let runner = Runner::new("algo=random&budget=2000&noise=0.01").problem("hill", Hill { least_x: 1.0 });
    let results = runner.algorithm("mine", hoarder).run().unwrap();
    let runs: Vec<_> = results.runs().collect();
    assert_eq!((runs[1].problem(), runs[1].algorithm()), ("hill", "custom,label:mine"));
    assert_eq!((runs[0].points(), runs[0].values()), (runs[1].points(), runs[1].values()));
    assert!((3.9..=4.0).contains(&runs[1].values().row(0)[0]));
    assert!(results.to_json().contains("\"evaluations\":2000"));
}

#[test]
fn an_infeasible_point_is_no_solution() {
    let results = Runner::new("algo=random&budget=100").problem("hill", Hill { least_x: 4.0 }).run().unwrap();
    assert!(results.runs().all(|run| run.points().is_empty() && run.metric("best").is_none()));
}

#[test]
fn an_own_algorithm_is_scored_on_at_most_pop_solutions() {
    let runner = Runner::new("problem=zdt1,n:2&algo=custom,pop:5,label:b&budget=1000");
    let results = runner.algorithm("a", hoarder).algorithm("b", hoarder).run().unwrap();
    let sizes: Vec<usize> = results.runs().map(|run| run.points().len()).collect();
    assert!(matches!(sizes[..], [5, 6..=100]), "{sizes:?}");
}

#[test]
fn refusals_name_the_cause() {
    let two = |link, name| Runner::new(link).algorithm("a", hoarder).algorithm(name, hoarder);
    assert!(refusal(two("problem=zdt1", "a")).contains("two of your own"));
    assert!(refusal(two("problem=zdt1&algo=custom,label:bbc", "bbb")).contains("\"bbb\""));
    assert!(refusal(Runner::new("problem=zdt1&algo=custom&code=x")).contains("only on the page"));
    let hill = Hill { least_x: 0.0 };
    assert!(
        refusal(Runner::new("problem=zdt1&algo=random").problem("hill", hill)).contains("beside your own")
    );
}

fn bowl() -> Definition {
    Definition::new([Variable::real("x", -3.0, 3.0), Variable::real("y", -3.0, 3.0)]).minimize("f")
}

fn depths(points: &Matrix) -> Vec<Result<Vec<f64>, String>> {
    points.rows().map(|x| Ok(vec![x[0] * x[0] + x[1] * x[1]])).collect()
}

fn told_to_the_end(mut optimizer: Optimizer) -> String {
    while let Some(points) = optimizer.ask().unwrap() {
        optimizer.tell(&points, depths(&points)).unwrap();
    }
    optimizer.results().to_json()
}

const SHORT: &str = "algo=ga,pop:6&budget=50";

#[test]
fn a_wrong_count_shape_or_point_changes_nothing() {
    let mut optimizer = Optimizer::new(SHORT, bowl()).unwrap();
    assert!(optimizer.tell(&Matrix::new(2), Vec::new()).unwrap_err().to_string().contains("ask first"));
    assert!(optimizer.results().runs().all(|run| run.points().is_empty()));
    let (points, log) = (optimizer.ask().unwrap().unwrap(), optimizer.log());
    let (mut fewer, mut moved) = (points.clone(), points.clone());
    fewer.truncate(5);
    moved.row_mut(2)[1] += 1e-12;
    let narrower = Matrix::from_rows(1, points.rows().map(|x| [x[0]]));
    for (told, results, cause) in [
        (&fewer, depths(&fewer), "points told is 5, and the number asked for is 6"),
        (&points, depths(&fewer), "results is 5, and the number of points is 6"),
        (&points, [depths(&fewer), vec![Ok(vec![1.0, 2.0])]].concat(), "result 6 has length 2"),
        (&moved, depths(&moved), "point 3 is not"),
        (&narrower, depths(&points), "point 1 is not"),
    ] {
        let error = optimizer.tell(told, results).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
        assert_eq!((optimizer.ask().unwrap().as_ref(), optimizer.log()), (Some(&points), log.clone()));
    }
    let unbroken = Runner::new(SHORT).measured_problem("own", bowl(), depths).run().unwrap();
    assert_eq!(told_to_the_end(optimizer), unbroken.to_json());
}

#[test]
fn a_log_resumes_its_own_run_and_no_other() {
    let mut first = Optimizer::new(SHORT, bowl()).unwrap();
    let points = first.ask().unwrap().unwrap();
    let mut results = depths(&points);
    results[1] = Err("no licence".into());
    first.tell(&points, results).unwrap();
    let log = first.log();
    let refusal = |link, definition, log: &str| {
        Optimizer::new(link, definition).unwrap().resume(log).unwrap_err().to_string()
    };
    let wider =
        Definition::new([Variable::real("x", -3.0, 4.0), Variable::real("y", -3.0, 3.0)]).minimize("f");
    assert!(refusal(SHORT, wider, &log).contains("evaluation 1 is not at the logged point"));
    assert!(refusal(SHORT, bowl(), &log.replace("ga", "x")).contains("another experiment"));
    assert!(refusal(SHORT, bowl().at_most_zero("g"), &log).contains("result 1 has length 1"));
    assert!(refusal(SHORT, bowl(), &log[..40]).contains("not a log"));
    let mut second = Optimizer::new(SHORT, bowl()).unwrap();
    second.resume(&log).unwrap();
    assert!(second.log() == log && log.contains("no licence"));
    assert_eq!(told_to_the_end(second), told_to_the_end(first));
}

#[test]
fn an_own_algorithm_can_be_told_its_values() {
    let runner = || Runner::new("problem=sphere,n:2&budget=40&noise=0.1").algorithm("mine", hoarder);
    assert_eq!(told_to_the_end(runner().optimizer().unwrap()), runner().run().unwrap().to_json());
}

#[test]
fn a_measured_point_is_scored_by_its_mean_and_not_by_a_penalty() {
    let mut calls = 0.0;
    let drifting = move |points: &Matrix| {
        let measure = |_| {
            calls += 1.0;
            Ok(vec![calls, 0.5])
        };
        points.rows().map(measure).collect()
    };
    let runner = Runner::new("algo=random,resample:4,constraints:penalty&budget=4");
    let json = runner.measured_problem("own", bowl().at_most_zero("g"), drifting).run().unwrap().to_json();
    assert!(json.contains(r#""f":[2.5],"observed":[500002.5],"violation":0.5"#), "{json}");
}

#[test]
fn a_faulty_measurement_is_named() {
    let measured =
        |link, measure: fn(&Matrix) -> _| Runner::new(link).measured_problem("own", bowl(), measure);
    assert!(refusal(measured(SHORT, |_| Vec::new())).contains("the number of results is 0"));
    assert!(refusal(measured("algo=bfgs&cost=paper", depths)).contains("outside the budget"));
    let json =
        measured(SHORT, |points| vec![Err("no licence".into()); points.len()]).run().unwrap().to_json();
    assert!(
        json.contains(r#""failed_evaluations":50"#) && json.contains("the first failure was: no licence"),
        "{json}"
    );
    assert!(
        Optimizer::new("algo=de&runs=2", bowl()).is_err_and(|error| error.to_string().contains("one run"))
    );
}
