use super::least_distance::{Condition, shortest};
use crate::experiment::{Experiment, Link, Run};
use crate::math::cholesky::Cholesky;
use crate::math::linalg::add_scaled;
use crate::math::{Matrix, dot};
use crate::testing::{assert_close, median_of, seeded};

fn finished(formula: &str, rest: &str) -> Run {
    let mut link = Link::parse(&format!("problem=formula&algo=auto&{rest}")).unwrap();
    link.set("formula", formula).unwrap();
    let mut run = Experiment::new(link).unwrap().start(0).unwrap().without_history();
    run.finish();
    run
}

/// The true value of a recommendation that must be feasible.
fn solved(formula: &str, budget: u64) -> f64 {
    let solutions = finished(formula, &format!("budget={budget}")).solutions();
    assert_eq!(solutions.violation, [0.0], "{formula}");
    solutions.truth.row(0)[0]
}

const SHIPPING: &str = "var x[12] in [0, 45]
    let c = [8, 4, 12, 4, 13, 9, 3, 2, 7, 2, 3, 8]
    let supply = [30, 45, 25]
    let demand = [20, 30, 35, 15]
    minimize sum(k = 1..12, c[k]*x[k])
    subject to sum(j = 1..4, x[4*(i-1)+j]) == supply[i] for i = 1..3
    subject to sum(i = 1..3, x[4*(i-1)+j]) == demand[j] for j = 1..4";

const PLANTS: &str = "var open[4] in 0..1
    var x[20] in [0, 1]
    let rent = [200, 260, 160, 280]
    let room = [60, 80, 45, 90]
    let d = [20, 35, 15, 30, 25]
    let c = [4, 9, 7, 3, 8, 6, 3, 8, 7, 4, 9, 5, 2, 8, 6, 3, 7, 6, 4, 9]
    minimize sum(i = 1..4, rent[i]*open[i] + sum(j = 1..5, c[5*(i-1)+j]*d[j]*x[5*(i-1)+j]))
    subject to sum(i = 1..4, x[5*(i-1)+j]) == 1 for j = 1..5
    subject to sum(j = 1..5, d[j]*x[5*(i-1)+j]) <= room[i]*open[i] for i = 1..4";

const TOWNS: &str = "let X = [39, 8, 92, 82, 97, 46, 88, 87, 54, 90, 81, 10]
    let Y = [71, 15, 47, 61, 68, 95, 90, 33, 96, 49, 66, 62]
    minimize sum(i = 1..12, sqrt((X[p[i]] - X[p[mod(i, 12) + 1]])^2 + (Y[p[i]] - Y[p[mod(i, 12) + 1]])^2))";

/// The right values are from SciPy's `linprog` and `milp`, from enumeration, or by calculus.
#[test]
fn solves_models_as_people_write_them() {
    let counted_tour =
        format!("var p[12] in 1..12\n{TOWNS}\nsubject to sum(i = 1..12, p[i] == k) == 1 for k = 1..12");
    let tiny_equality =
        "var R in [100, 1e5]\nvar C in [1e-10, 1e-7]\nminimize R/1e4 + C/1e-9\nsubject to R*C == 2.2e-5";
    let no_bounds = "var x, y in [-1e20, 1e20]\nminimize 1 + (x - 30)^2 + (x*y + 60)^2";
    let kinked = "var x[4] in [0, 1]\nminimize max(x[1], 2*x[2], 3*x[3], 4*x[4])\nsubject to sum(x) == 1";
    let mixed = "var k in 0..20\nvar x in [0, 9]\nminimize 1 + (k - 7.3)^2 + x\nsubject to x*k >= 14";
    let whole_shipping = SHIPPING.replace("[0, 45]", "0..45");
    for (formula, budget, right) in [
        (SHIPPING, 1_000, 375.0),
        (&whole_shipping, 3_000, 375.0),
        (PLANTS, 8_000, 945.0),
        (&counted_tour, 10_000, 303.13),
        (tiny_equality, 1_000, 2.0 * 2.2_f64.sqrt()),
        (no_bounds, 3_000, 1.0),
        (kinked, 3_000, 12.0 / 25.0),
        (mixed, 2_000, 3.09),
    ] {
        assert_close(solved(formula, budget) / right, 1.0, 1e-3, formula);
    }
}

#[test]
fn the_units_of_objectives_constraints_and_variables_do_not_matter() {
    for (cost, limit, length) in [(1.0, 1.0, 1.0), (1e12, 1e-9, 1e-6), (1e-15, 1e9, 1e4)] {
        let formula = format!(
            "var x, y in [{length}, 9*{length}]\nminimize {cost}*(x + 4*y)/{length}\nsubject to {limit}*x*y/{length}^2 >= 16*{limit}"
        );
        assert_close(solved(&formula, 300) / cost, 16.0, 1e-6, &formula);
    }
}

#[test]
fn a_small_space_is_enumerated() {
    let run = finished("var a, b in 0..9\nminimize abs(a*b - 42) + a/100", "budget=1000");
    assert_eq!(run.solutions().x.row(0), [6.0, 7.0]);
    assert!(run.counts().evaluations < 120);
}

#[test]
fn an_integer_front_has_each_point_once() {
    let formula = "var a, b in 0..30\nminimize 5*a + 6*b\nmaximize 3*a + 8*b\nmaximize 10*a + b\nsubject to a + b <= 10";
    let points = finished(formula, "budget=3000").solutions().x;
    let distinct: std::collections::BTreeSet<_> = points.rows().map(|x| (x[0] as u8, x[1] as u8)).collect();
    assert_eq!((points.len(), distinct.len()), (66, 66));
}

#[test]
fn a_front_keeps_a_linear_equality_and_its_whole_length() {
    let formula = "var w[5] in [0, 1]\nminimize sum(i = 1..5, w[i]^2)\nmaximize sum(i = 1..5, i*w[i])\nsubject to sum(w) == 1";
    let solutions = finished(formula, "budget=5000").solutions();
    let least = |objective| solutions.truth.column(objective).fold(f64::INFINITY, f64::min);
    assert!(solutions.len() > 80 && solutions.violation.iter().all(|&violation| violation == 0.0));
    assert!(least(0) < 0.21 && least(1) < -4.95, "{} {}", least(0), least(1));
}

#[test]
fn a_curved_equality_is_kept_on_a_front_and_under_noise() {
    let ball = "var x[3] in [-2, 3]\nsubject to x[1]^2 + x[2]^2 + x[3]^2 == 1\nminimize x[1]";
    let noisy = finished(ball, "budget=10000&noise=0.05").solutions();
    assert!(noisy.violation == [0.0] && noisy.truth.row(0)[0] < -0.97, "{noisy:?}");
    let front = finished(&format!("{ball}\nminimize x[2]"), "budget=10000").solutions();
    assert!(front.len() > 50 && front.violation.iter().all(|&violation| violation == 0.0));
    assert!(front.truth.rows().map(|f| dot(f, f).sqrt()).sum::<f64>() > 0.99 * front.len() as f64);
}

#[test]
fn a_front_of_many_objectives_is_reached() {
    let link = Link::parse("problem=dtlz2,m:5&algo=auto,pop:40&budget=6000").unwrap();
    let mut run = Experiment::new(link).unwrap().start(0).unwrap().without_history();
    run.finish();
    let front = run.solutions().truth;
    let radius = front.rows().map(|f| dot(f, f).sqrt()).sum::<f64>() / front.len() as f64;
    assert!(front.len() > 30 && radius < 1.001, "{} points at {radius}", front.len());
}

#[test]
fn a_tiny_budget_goes_to_bayesian_optimisation_unless_there_is_an_equality() {
    let plain = "var x, y in [0, 2]\nminimize x^2 + y^2";
    assert!(finished(plain, "budget=10").algorithm().remark().unwrap().contains("Bayesian"));
    assert!(solved(SHIPPING, 100) < 1.5 * 375.0);
}

#[test]
fn says_what_it_found() {
    let remark = |formula, rest| finished(formula, rest).algorithm().remark().unwrap();
    assert!(remark(SHIPPING, "budget=200").starts_with("Auto found no noise and 7 linear constraints. It "));
    assert!(
        remark("var x in [0, 1]\nminimize x", "budget=200&noise=1e-6").starts_with("Auto found noise. It ")
    );
}

#[test]
fn beats_the_specialists_where_it_should() {
    for (setting, rival, factor) in [
        ("problem=bbob-f10,n:5,instance:9&budget=300", "cmaes", 1e-3),
        ("problem=bbob-f3,n:5,instance:9&budget=4000", "cmaes,restart:on", 1e-3),
        ("problem=bbob-f1,n:5,instance:9&budget=5000&noise=1", "cmaes,pop:100", 0.1),
    ] {
        let [own, other] =
            ["auto", rival].map(|id| median_of("error", &format!("{setting}&algo={id}&runs=3")));
        assert!(own < factor * other, "{setting}: {own} against {other}");
    }
}

#[test]
fn under_noise_it_learns_a_coupled_set_and_leaves_a_separable_one_to_sieve() {
    let formula = "var x[6] in [-5, 5]
        minimize sum(i = 1..6, (x[i] - i/2)^2)/60
        minimize sum(i = 1..6, (x[i] - i/2 + sqrt(10))^2)/60";
    let run = finished(formula, "budget=20000&noise=0.1");
    // On the Pareto set, the two distances add up to that between the sites.
    let detours: Vec<f64> = run.solutions().truth.rows().map(|f| f[0].sqrt() + f[1].sqrt() - 1.0).collect();
    assert!(detours.iter().sum::<f64>() < 0.03 * detours.len() as f64, "{detours:?}");
    assert!(run.algorithm().remark().unwrap().contains("one smooth shape"));
    assert!(median_of("igd", "problem=zdt3&algo=auto&noise=0.1&budget=30000") < 0.02);
}

#[test]
fn a_simplex_that_has_collapsed_does_not_get_the_budget() {
    assert!(median_of("igd", "problem=zdt2&algo=auto&noise=0.1&budget=50000&seed=2") < 0.01);
}

#[test]
fn links_name_the_edition() {
    let link = Link::parse("problem=zdt1&algo=auto,pop:20").unwrap();
    assert!(link.fragment().contains("&algo=auto,pop:20,edition:1&"));
    let later = Experiment::new(Link::parse("problem=zdt1&algo=auto,edition:2").unwrap());
    assert!(later.is_err_and(|error| error.to_string().contains("edition")));
}

/// The Karush-Kuhn-Tucker conditions prove the solution, whatever found it.
#[test]
fn the_shortest_vector_meets_the_conditions_of_optimality() {
    for mut rng in seeded(300) {
        let size = 1 + rng.below(8);
        let inside: Vec<f64> = (0..size).map(|_| rng.normal()).collect();
        let mut conditions: Vec<Condition> = Vec::new();
        for _ in 0..rng.below(20) {
            let (normal, equality) =
                (Vec::from_iter((0..size).map(|_| rng.below(5) as f64 - 2.0)), rng.chance(0.2));
            let limit = dot(&normal, &inside) + if equality { 0.0 } else { rng.below(2) as f64 };
            conditions.push(Condition { normal, limit, equality });
        }
        let solution = shortest(size, &conditions).unwrap();
        let mut residual = solution.vector.clone();
        for (condition, &multiplier) in conditions.iter().zip(&solution.multipliers) {
            let excess = dot(&condition.normal, &solution.vector) - condition.limit;
            assert!(if condition.equality {
                excess.abs() < 1e-8
            } else {
                excess < 1e-8 && multiplier > -1e-8
            });
            assert!((multiplier * excess).abs() < 1e-7);
            add_scaled(&mut residual, multiplier, &condition.normal);
        }
        assert!(dot(&residual, &residual) < 1e-14);
    }
    assert!(shortest(1, &Condition::bounds(1, 0, 2.0, 1.0)).is_none());
}

#[test]
fn cholesky_solves_and_refuses_what_is_not_positive_definite() {
    let factor = Cholesky::of(&Matrix::from_rows(2, [[4.0, 2.0], [2.0, 10.0]])).unwrap();
    let mut vector = [8.0, 22.0];
    factor.solve(&mut vector);
    assert_eq!(vector, [1.0, 2.0]);
    assert_close(factor.log_determinant(), crate::math::ln(36.0), 1e-15, "determinant");
    assert!(Cholesky::of(&Matrix::from_rows(2, [[1.0, 2.0], [2.0, 1.0]])).is_none());
}
