//! Prints what ask and tell costs for each point, at two budgets. Arguments name the algorithms to time.

use std::time::Instant;

use evoscope::{Definition, Error, Optimizer, Variable};

const ALGORITHMS: [&str; 10] =
    ["nsga2", "moead", "spea2", "rtea", "sieve", "de", "ga", "pso", "sa", "random"];
const VARIABLES: usize = 10;

/// The least of three runs, in microseconds.
fn cost_per_point(algorithm: &str, objectives: usize, budget: u64) -> Result<f64, Error> {
    let variables = (1..=VARIABLES).map(|index| Variable::real(format!("x{index}"), -5.0, 5.0));
    let definition = (1..=objectives)
        .fold(Definition::new(variables), |so_far, index| so_far.minimize(format!("f{index}")));
    let bowl = |x: &[f64], centre: usize| x.iter().map(|x| (x - centre as f64) * (x - centre as f64)).sum();
    let mut least = f64::INFINITY;
    for seed in 1..=3 {
        let mut optimizer =
            Optimizer::new(format!("algo={algorithm}&budget={budget}&seed={seed}"), definition.clone())?;
        let (start, mut told) = (Instant::now(), 0);
        while let Some(points) = optimizer.ask()? {
            let results = points.rows().map(|x| Ok((0..objectives).map(|centre| bowl(x, centre)).collect()));
            optimizer.tell(&points, results.collect())?;
            told += points.len();
        }
        least = least.min(start.elapsed().as_secs_f64() * 1e6 / told as f64);
    }
    Ok(least)
}

fn main() -> Result<(), Error> {
    let named: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    println!("| algorithm | µs a point at 2,500 | at 25,000 |\n|---|---|---|");
    for algorithm in if named.is_empty() { ALGORITHMS.map(String::from).into() } else { named } {
        let cost =
            |budget| cost_per_point(&algorithm, 1, budget).or_else(|_| cost_per_point(&algorithm, 2, budget));
        println!("| `{algorithm}` | {:.1} | {:.1} |", cost(2_500)?, cost(25_000)?);
    }
    Ok(())
}
