use std::cmp::Ordering;

use super::distribution::{chi_squared_tail, normal_range_quantile};
use super::wilcoxon::{RankSum, SignedRank};
use super::*;
use crate::testing::{assert_close, oracle};

#[derive(serde::Deserialize)]
struct Case {
    a: Vec<f64>,
    b: Vec<f64>,
    c: Vec<f64>,
    rank_sum_normal: f64,
    signed_rank_normal: f64,
    rank_sum_exact: Option<f64>,
    signed_rank_exact: Option<f64>,
    friedman: f64,
    a12: f64,
}

#[test]
fn tests_agree_with_scipy() {
    for case in oracle::<Case>("stats.json") {
        let (independent, paired) = (RankSum::new(&case.a, &case.b), SignedRank::new(&case.a, &case.b));
        let rows: Vec<Vec<f64>> =
            (0..case.a.len()).map(|run| vec![case.a[run], case.b[run], case.c[run]]).collect();
        let checks = [
            ("rank-sum", independent.normal(), Some(case.rank_sum_normal)),
            ("exact rank-sum", independent.exact(), case.rank_sum_exact),
            ("signed-rank", paired.normal(), Some(case.signed_rank_normal)),
            ("exact signed-rank", paired.exact(), case.signed_rank_exact),
            ("Friedman", Friedman::of(&rows).unwrap().p, Some(case.friedman)),
            ("A12", a12(&case.a, &case.b), Some(case.a12)),
        ];
        for (name, ours, theirs) in checks {
            theirs.inspect(|&theirs| assert_close(ours, theirs, 1e-12, name));
        }
    }
}

#[test]
fn small_samples_are_counted_exactly() {
    let (low, high) = ([1.0, 2.0, 3.0], [4.0, 6.0, 8.0]);
    assert_close(rank_sum(&low, &high).p, 2.0 / 20.0, 1e-15, "two of 20 splits");
    assert_close(rank_sum(&low, &high).smallest_p, 0.1, 1e-15, "the smallest");
    assert_eq!(signed_rank(&low, &high), RankTest { p: 0.25, direction: Ordering::Less, smallest_p: 0.25 });
    // Of the 10 ways to choose two of 1, 1, 1, 2, 2 only (2, 2) is this extreme.
    assert_close(rank_sum(&[2.0, 2.0], &[1.0, 1.0, 1.0]).p, 0.1, 1e-15, "ties");
}

#[test]
fn equal_samples_show_no_difference() {
    for (value, size) in [(0.0, 1), (0.1, 5), (200.0, 30), (f64::INFINITY, 30), (1.0, 0)] {
        let sample = vec![value; size];
        for test in [rank_sum(&sample, &sample), signed_rank(&sample, &sample)] {
            assert_eq!((test.p, test.direction), (1.0, Ordering::Equal), "{size} of {value}");
        }
        assert_eq!(a12(&sample, &sample), 0.5);
        assert!(Friedman::of(&vec![sample.clone(); 3]).is_none_or(|friedman| friedman.p == 1.0));
        if let Some(summary) = Summary::of(&sample) {
            assert_eq!((summary.mean, summary.deviation, summary.interquartile_range()), (value, 0.0, 0.0));
        }
    }
}

#[test]
fn the_direction_comes_from_the_ranks() {
    let first = [vec![0.0; 14], vec![5.0; 16]].concat();
    let second = [vec![5.0; 16], vec![9.0; 14]].concat();
    assert_eq!(median(&first), median(&second));
    let test = rank_sum(&first, &second);
    assert!(test.p < 1e-6 && test.direction == Ordering::Less);
}

#[test]
fn summaries_match_numpy() {
    let summary = Summary::of(&[4.0, 1.0, 10.0, 2.0]).unwrap();
    assert_eq!((summary.mean, summary.median, summary.interquartile_range()), (4.25, 3.0, 3.75));
    assert_close(summary.deviation, 4.031128874149275, 1e-15, "deviation");
    assert_close(Summary::of(&[1e-200, 3e-200]).unwrap().deviation * 1e200, 2.0_f64.sqrt(), 1e-15, "tiny");
    assert_eq!(median(&[1.0, 2.0, f64::INFINITY]), Some(2.0));
}

#[test]
fn holm_steps_down_and_keeps_the_order() {
    assert_eq!(holm(&[0.04, 0.01, 0.03, 0.9]), [0.09, 0.04, 0.09, 0.9]);
}

#[test]
fn distributions_match_their_tables() {
    for (x, degrees) in [(3.841459, 1), (7.814728, 3), (18.307038, 10), (124.342113, 100)] {
        assert_close(chi_squared_tail(x, degrees), 0.05, 1e-7, "chi-squared");
    }
    // Demšar's Table 5a.
    for (algorithms, q) in [(2, 1.960), (5, 2.728), (10, 3.164)] {
        assert_close(normal_range_quantile(algorithms, 0.05) / 2.0_f64.sqrt(), q, 3e-4, "Nemenyi");
    }
}
