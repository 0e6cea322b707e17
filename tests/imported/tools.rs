//! A file is read as its tool meant it, or the message names the cause and the way out.

use std::fs;
use std::path::{Path, PathBuf};

use crate::command::{assert_has, cells, output, refusal, scratch, statistics, told, write};

/// A folder with a copy of `tests/files`.
pub fn with_files(name: &str) -> PathBuf {
    let place = scratch(name);
    for file in
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files")).unwrap().map(Result::unwrap)
    {
        fs::copy(file.path(), place.join(file.file_name())).unwrap();
    }
    place
}

const HV: &str = "score --metric hv --point 1.1,1.1";

/// Gives what the command said on standard error.
#[track_caller]
fn assert_scores(place: &Path, words: &str, expected: &[f64]) -> String {
    let (out, errors) = told(place, words);
    let values = Vec::from_iter(out.lines().map(|line| line.parse::<f64>().unwrap()));
    let close = values.iter().zip(expected).all(|(value, expected)| (value / expected - 1.0).abs() < 1e-5);
    assert!(close && values.len() == expected.len(), "{words}: {values:?}");
    errors
}

#[test]
fn each_tools_front_scores_like_the_plain_one() {
    let place = with_files("tools-fronts");
    for file in [
        "front.csv",
        "f0-f1.csv",
        "optuna.csv",
        "optuna.csv --columns values_0,values_1",
        "optuna.csv --columns 3,4",
        "numpy-header.csv",
        "pandas-noheader.csv --columns 2,3",
        "pandas-noindex.csv --header",
        "moea-one.set",
    ] {
        assert_eq!(assert_scores(&place, &format!("{HV} {file}"), &[0.615]), "", "{file}");
        assert_scores(&place, &format!("score --metric igd --problem zdt1 {file}"), &[0.146117]);
    }
}

#[test]
fn an_ambiguous_front_gets_a_message_with_the_way_out() {
    let place = with_files("tools-doubts");
    assert_has(&told(&place, &format!("{HV} pandas-noindex.csv")).1, &["warning", "--header"]);
    assert_has(&told(&place, "score --metric spacing pandas-noheader.csv").1, &["warning", "--columns"]);
    for words in ["score --metric igd --problem zdt1", HV] {
        assert_has(&refusal(&place, &format!("{words} pandas-noheader.csv")), &["--columns"]);
        assert_has(&refusal(&place, &format!("{words} f0-f1-f2.csv")), &["3"]);
    }
    assert_has(&refusal(&place, &format!("{HV} optuna.csv --columns value_0,values_1")), &["\"values_0\""]);
    assert_has(&refusal(&place, &format!("{HV} front.csv --columns 0,1")), &["1 to 2"]);
}

#[test]
fn objectives_may_count_from_0() {
    let words = "score --metric igd --reference f0-f1-f2.csv f0-f1-f2-far.csv";
    assert_scores(&with_files("tools-f0"), words, &[8.56667]);
}

#[test]
fn sets_are_scored_one_by_one_or_with_a_warning() {
    let place = with_files("tools-sets");
    assert_scores(&place, &format!("{HV} --sets two-sets.dat"), &[0.44, 0.515]);
    assert_has(
        &assert_scores(&place, &format!("{HV} two-sets.dat"), &[0.645]),
        &["warning", "2 sets", "--sets"],
    );
    assert_scores(&place, &format!("{HV} --sets moea-runtime.set"), &[0.44, 0.455]);
    assert_scores(&place, &format!("{HV} --sets moocore-long.csv"), &[0.615; 4]);
    assert_scores(&place, &format!("{HV} --sets --columns mass,cost moocore-long.csv"), &[0.615; 4]);
}

#[test]
fn metrics_hold_at_any_scale() {
    let place = scratch("tools-scale");
    for (power, scale) in [("e-200", 1e-200), ("e200", 1e200)] {
        write(&place, "reference.csv", format!("0,1{power}\n1{power},0"));
        write(&place, "front.csv", format!("0,2{power}\n2{power},0"));
        for (metric, value) in [("igd", 1.0), ("igd-plus", 1.0), ("gd", 1.0), ("gd-rss", 0.5_f64.sqrt())] {
            assert_scores(
                &place,
                &format!("score --metric {metric} --reference reference.csv front.csv"),
                &[value * scale],
            );
        }
        assert_scores(&place, "score --metric igd-scaled --reference reference.csv front.csv", &[1.0]);
        let note = told(&place, &format!("score --metric hv --point 3{power},3{power} front.csv")).1;
        assert!(note.contains("rescale the objectives") && !note.contains("no solution"), "{note}");
        write(&place, "uneven.csv", format!("0,0\n1{power},0\n4{power},0"));
        assert_scores(&place, "score --metric spacing uneven.csv", &[(4.0_f64 / 3.0).sqrt() * scale]);
        assert_scores(&place, "score --metric minimal-spacing uneven.csv", &[scale]);
    }
    write(&place, "origin.csv", "0,0,0");
    assert_scores(&place, "score --metric hv --point 1e-200,2e-200,3e200 origin.csv", &[6e-200]);
}

#[test]
fn each_tools_table_compares_good_with_poor() {
    let place = with_files("tools-tables");
    let expected = [
        "ZDT1 Good 5 0.012 null",
        "ZDT1 Poor 5 0.052 worse",
        "ZDT2 Good 5 0.012 null",
        "ZDT2 Poor 5 0.052 worse",
    ];
    let renamed = fs::read_to_string(place.join("results-fitness.csv"))
        .unwrap()
        .replace("problem,algorithm,run", "a,b,c");
    write(&place, "renamed.csv", renamed);
    let rows = "ZDT1,Good,0.01,0.011,0.012,0.013,0.014\nZDT1,Poor,0.05,0.051,0.052,0.053,0.054\n";
    write(
        &place,
        "by-run.csv",
        format!("problem,algorithm,run1,run2,run3,run4,run5\n{rows}{}", rows.replace("T1", "T2")),
    );
    for file in [
        "r-results-table.txt",
        "results-fitness.csv",
        "results-wide.csv",
        "by-run.csv",
        "renamed.csv --columns problem=a,algorithm=2,run=c,fitness",
    ] {
        assert_eq!(
            cells(&statistics(&place, file), &["problem", "algorithm", "runs", "median", "verdict"]),
            expected,
            "{file}"
        );
    }
    assert_eq!(cells(&statistics(&place, "results-fitness.csv"), &["metric"]), ["fitness"; 4]);
    assert_has(&refusal(&place, "compare renamed.csv"), &["a, b, c, fitness", "--columns"]);
}

#[test]
fn each_dimension_has_a_row_of_its_own() {
    let place = with_files("tools-dimension");
    let text = fs::read_to_string(place.join("results-dimension.csv")).unwrap();
    write(&place, "no-runs.csv", text.replace(",run,", ",index,"));
    for file in ["results-dimension.csv", "no-runs.csv"] {
        let rows = cells(&statistics(&place, file), &["problem", "runs"]);
        assert!(
            rows.len() == 8 && rows[0] == "ZDT1,n:10 5" && rows.iter().all(|row| row.ends_with(" 5")),
            "{rows:?}"
        );
    }
    output(&place, "run problem=zdt1,n:10&problem=zdt1&algo=random&budget=9 --out ours");
    let joined = cells(&statistics(&place, "ours results-dimension.csv"), &["problem", "algorithm"]);
    assert_eq!(
        joined[..5],
        ["zdt1,n:10 random", "zdt1,n:10 Good", "zdt1,n:10 Poor", "zdt1 random", "zdt1 Good"]
    );
    write(&place, "setting.csv", text.replace(",run,", ",index,").replace("dimension", "population"));
    assert_has(&told(&place, "compare setting.csv").1, &["population", "pooled"]);
}

/// The p-values are those of SciPy's `wilcoxon`.
#[test]
fn with_one_value_each_the_problems_are_paired() {
    let place = with_files("tools-one-value");
    let totals = &statistics(&place, "one-value-each.txt --test signed-rank")["totals"];
    assert_eq!(
        [0, 1].map(|index| totals[index]["across_problems"]["p"].as_f64().unwrap()),
        [0.3125, 0.078125]
    );
    assert_has(&output(&place, "compare one-value-each.txt"), &["Over all problems", "pairs the problems"]);
}

#[test]
fn means_without_runs_are_refused_with_the_reason() {
    let place = with_files("tools-means");
    write(&place, "paper.csv", "Problem;A;B\nZDT1;0.5 ± 0.1;0.7 ± 0.2\n");
    write(&place, "summary.csv", "problem,algorithm,mean,std\nZDT1,A,0.5,0.1\nZDT1,B,0.7,0.2\n");
    write(&place, "signs.csv", "Problem,M,D,A,B\nZDT1,2,30,4.8e-3 +,9.1e-3\n+/-/=,,,1/0/0,\n");
    write(&place, "plain.csv", "Problem,N,M,D,FE,A,B\nZDT1,100,2,30,10000,4.8e-3,9.1e-3\n");
    assert_eq!(
        cells(&statistics(&place, "plain.csv"), &["problem", "algorithm"]),
        ["ZDT1,m:2,n:30 A", "ZDT1,m:2,n:30 B"]
    );
    for file in ["platemo.csv", "paper.csv", "summary.csv", "signs.csv"] {
        assert_has(&refusal(&place, &format!("compare {file}")), &["a test needs the runs"]);
    }
}

#[test]
fn a_metric_can_be_asked_for_by_the_files_own_name() {
    let place = with_files("tools-names");
    for (name, id) in [("IGD+", "igd-plus"), ("HV", "hv")] {
        assert_eq!(
            cells(&statistics(&place, &format!("jmetal-summary.csv --metric {name}")), &["metric", "runs"]),
            [format!("{id} 6")]
        );
    }
}

#[test]
fn rows_of_points_are_scored_as_the_fronts_of_runs() {
    let place = with_files("tools-long");
    assert_eq!(
        cells(&statistics(&place, "moocore-long.csv"), &["algorithm", "runs", "median"]),
        ["A 2 0.0", "B 2 0.0"]
    );
    assert_has(&told(&place, "compare moocore-long.csv").1, &["No problem is named"]);
    for (file, runs) in [("moocore-long.csv", 2), ("two-sets.dat", 2), ("moea-runtime.set", 1)] {
        assert_eq!(statistics(&place, &format!("{file} --problem zdt1"))["cells"][0]["runs"], runs, "{file}");
    }
    let volume =
        statistics(&place, "moocore-long.csv --problem zdt1 --metric hv")["cells"][1]["median"].as_f64();
    assert!((volume.unwrap() - 0.615).abs() < 1e-12);
}

#[test]
fn a_front_belongs_to_one_problem() {
    let place = with_files("tools-one-front");
    output(&place, "run problem=dtlz2&problem=zdt1&problem=zdt2&algo=random&budget=9 --out ours");
    fs::copy(place.join("front.csv"), place.join("ZDT2-front.csv")).unwrap();
    for (index, (words, problem)) in [
        ("front.csv", "zdt1"),
        ("front.csv --problem zdt2", "zdt2"),
        ("ZDT2-front.csv", "zdt2"),
        ("f0-f1-f2.csv", "dtlz2"),
    ]
    .into_iter()
    .enumerate()
    {
        output(&place, &format!("compare ours {words} --out {index}"));
        let figures =
            fs::read_dir(place.join(format!("{index}/figures"))).unwrap().map(|file| file.unwrap().path());
        let drawn = Vec::from_iter(figures.filter(|path| fs::read_to_string(path).unwrap().contains(".csv")));
        assert!(
            !drawn.is_empty() && drawn.iter().all(|path| path.to_str().unwrap().contains(problem)),
            "{drawn:?}"
        );
    }
    assert_has(&refusal(&place, "compare ours front.csv --problem dtlz2"), &["2 objectives"]);
}
