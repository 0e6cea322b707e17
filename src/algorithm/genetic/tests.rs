use crate::testing::median_of;

#[test]
fn the_genetic_algorithm_beats_random_search_on_real_stepped_and_mixed_variables() {
    for problem in ["rastrigin,n:5,shift:1", "sphere,n:8,shift:1,grid:0.1", "pressure-vessel"] {
        let error = |algorithm| median_of("error", &format!("problem={problem}&algo={algorithm}&runs=11"));
        assert!(error("ga") < 0.5 * error("random"), "{problem}");
    }
}

#[test]
fn the_genetic_algorithm_packs_a_good_knapsack() {
    assert!(median_of("error", "problem=knapsack&algo=ga&runs=11") < 14.58);
}
