//! No verdict without grounds.

use std::fs;

use serde_json::{Value, json};

use crate::command::{assert_has, cells, output, scratch, statistics, told, write};
use crate::tools::with_files;

const PAIR: &str = "problem=zdt1,n:3&algo=random,pop:10&algo=nsga2,pop:10&budget=400&runs=5";

fn rows(problem: &str, algorithm: &str, values: impl IntoIterator<Item = f64>) -> String {
    values.into_iter().zip(1..).map(|(value, run)| format!("{problem},{algorithm},{run},{value}\n")).collect()
}

#[test]
fn only_a_run_that_found_nothing_feasible_loses() {
    let place = scratch("grounds-absent");
    let result: Value = serde_json::from_str(&output(&place, &format!("run {PAIR} --json"))).unwrap();
    let too_long = json!(["Hypervolume is left out: it would take too long for 100 points."]);
    for (changes, runs, expected, shown) in [
        (
            json!({"metrics": {"hv": null}, "warning": "no feasible point was found"}),
            5,
            "5 5 0 0 worse",
            "none",
        ),
        (json!({"metrics": {"hv": null}}), 5, "0 0 5 0 null", "not computed"),
        (
            json!({"metrics": {"hv": null}, "reference": {"notes": too_long}}),
            1,
            "4 0 1 0 null",
            "[1 of 5 not computed]",
        ),
        (
            json!({"stop": "your algorithm failed: x is not defined"}),
            5,
            "0 0 0 5 null",
            "it crashed: x is not defined",
        ),
        (json!({"stop": "your algorithm failed: x is not defined"}), 1, "4 0 0 1 better", "[1 of 5 crashed]"),
    ] {
        let mut changed = result.clone();
        for run in &mut changed["runs"].as_array_mut().unwrap()[5..5 + runs] {
            run.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        }
        write(&place, "changed.json", changed.to_string());
        let counts = |file| {
            cells(&statistics(&place, file), &["runs", "missing", "not_computed", "crashed", "verdict"])
                .remove(1)
        };
        assert_eq!(counts("changed.json --metric hv"), expected);
        let report = output(&place, "compare changed.json --metric hv --out out");
        assert_has(&report, &[shown]);
        assert_eq!(report.starts_with("No winner can be named"), expected.ends_with("null"), "{report}");
        assert_eq!(counts("out/runs.csv")[..7], expected[..7], "the export keeps the reasons");
    }
}

#[test]
fn an_imported_gap_is_no_loss_unless_it_says_infeasible() {
    let place = scratch("grounds-gaps");
    for (gap, verdict) in
        [("NA", "null"), ("nan", "null"), ("", "null"), ("infeasible", "worse"), ("inf", "worse")]
    {
        let gaps = rows("p", "b", [9.0; 5]).replace('9', gap);
        write(&place, "gaps.csv", format!("problem,algorithm,run,value\n{}{gaps}", rows("p", "a", [1.0; 5])));
        assert_eq!(cells(&statistics(&place, "gaps.csv"), &["verdict"])[1], verdict, "{gap}");
    }
}

#[test]
fn a_copy_of_a_row_or_a_column_is_no_further_evidence() {
    let place = scratch("grounds-copies");
    let plain = format!("{PAIR}&noise=0/0.1");
    let [once, twice] =
        [plain.clone(), format!("{plain}&noise=gaussian,sd:0.1&algo=nsga2,pop:10,label:Again")].map(|link| {
            write(&place, "result.json", output(&place, &format!("run {link} --json")));
            statistics(&place, "result.json")
        });
    assert_eq!((once["cells"].as_array().unwrap().len(), twice["cells"].as_array().unwrap().len()), (4, 9));
    assert_eq!((&once["totals"][0], &once["cells"][1]), (&twice["totals"][0], &twice["cells"][1]));
    for field in ["p", "problems", "critical_difference"] {
        assert_eq!(once["friedman"][field], twice["friedman"][field]);
    }
    assert_has(&output(&place, "compare result.json"), &["Again has the same runs as", "2 of 2 problems"]);
}

#[test]
fn values_with_different_definitions_are_not_tested() {
    let place = with_files("grounds-definitions");
    write(
        &place,
        "ours.json",
        output(&place, "run problem=zdt1&algo=nsga2,pop:10&budget=50&runs=6&point=9,9 --json"),
    );
    write(
        &place,
        "other.json",
        output(&place, "run problem=zdt1&algo=random&budget=50&runs=6&point=20,20 --json"),
    );
    let verdict = |words: &str| cells(&statistics(&place, words), &["verdict"]).remove(1);
    for words in ["jmetal-summary.csv", "jmetal-summary.csv --metric hv", "other.json --metric hv"] {
        assert_eq!(verdict(&format!("ours.json {words}")), "null");
        let report = output(&place, &format!("compare ours.json {words}"));
        assert!(
            report.starts_with("No winner can be named: the values have different definitions")
                && !report.contains('*'),
            "{report}"
        );
    }
    assert_ne!(verdict("ours.json other.json"), "null");
    assert_eq!(verdict("ours.json jmetal-summary.csv --same-definitions yes"), "better");
    write(&place, "igd.csv", rows("zdt1", "Mine", [0.01; 6]));
    assert_eq!(verdict("ours.json igd.csv"), "better");
    assert_eq!(verdict("ours.json igd.csv --same-definitions no"), "null");
    assert_has(
        &output(&place, "compare ours.json igd.csv --values-are igd --metric hv"),
        &["No Hypervolume was imported for Mine"],
    );
    assert_has(&told(&place, "compare ours.json igd.csv --metric hv").1, &["taken as hv"]);
}

#[test]
fn what_does_not_join_is_said() {
    let place = scratch("grounds-apart");
    write(&place, "noisy.json", output(&place, &format!("run {PAIR}&noise=0.1 --json")));
    write(&place, "mine.csv", rows("zdt1", "Mine", [0.001; 7]));
    assert_has(&output(&place, "compare noisy.json mine.csv"), &["Mine", "add a noise column"]);
    assert_eq!(
        cells(&statistics(&place, "noisy.json mine.csv --noise 0.1"), &["noise", "verdict"])[2],
        "0.1 better"
    );
    assert_has(
        &output(&place, "compare noisy.json mine.csv --noise 0.1 --test signed-rank"),
        &["2 unpaired runs"],
    );
}

#[test]
fn a_report_opens_with_who_won_and_how_surely() {
    let place = scratch("grounds-headline");
    let level = |start: f64, runs: u32| (0..runs).map(move |run| start + f64::from(run));
    let duel = |problem, [a, b]: [f64; 2]| rows(problem, "A", level(a, 5)) + &rows(problem, "B", level(b, 5));
    let (won, lost, drawn) = ([10.0, 0.0], [0.0, 10.0], [0.5, 0.0]);
    for (table, sentence) in [
        (duel("p", won), "B wins on p: it is significantly better than A (p = 0.007937)."),
        (duel("p", drawn), "There is no clear winner on p: B does not differ significantly from A."),
        (
            duel("p", won) + &rows("p", "C", level(0.5, 5)),
            "There is no single winner on p: B has the best median, but is not significantly better than C.",
        ),
        (
            rows("p", "A", level(10.0, 3)) + &rows("p", "B", level(0.0, 3)),
            "No winner can be named: there are too few runs to tell.",
        ),
        (
            duel("p", won) + &duel("q", won) + &duel("r", drawn),
            "B wins: it is significantly better than A on 2 of 3 problems (p at most 0.007937), and is beaten on none.",
        ),
        (
            duel("p", won) + &duel("q", lost),
            "There is no clear winner: A is significantly better than B on 1 of 2 problems",
        ),
        (duel("p", won) + &duel("q", drawn), "B leads, but not everywhere"),
    ] {
        fs::write(place.join("table.csv"), table).unwrap();
        let report = output(&place, "compare table.csv --format markdown");
        assert!(
            report.starts_with(sentence) && report.lines().nth(4).unwrap().starts_with("| Problem"),
            "{report}"
        );
    }
}
