//! One's own results: a folder or a ZIP with a front for each run.

use std::fs;
use std::io::{Cursor, Write};
use std::path::Path;

use serde_json::Value;

use crate::command::{assert_has, cells, output, refusal, scratch, statistics, told, write};

const LINK: &str = "problem=zdt1,n:4&problem=dtlz2,n:5&algo=nsga2,pop:8&runs=4";

/// The problem's id, the seed and the front of each run, as another program would save them.
fn fronts(place: &Path, budget: u64) -> Vec<(String, u64, String)> {
    let result: Value =
        serde_json::from_str(&output(place, &format!("run {LINK}&budget={budget} --json"))).unwrap();
    let front = |run: &Value| {
        let rows = run["solutions"].as_array().unwrap().iter().map(|solution| format!("{}\n", solution["f"]));
        let id = run["problem"].as_str().unwrap().split(',').next().unwrap().to_uppercase();
        (id, run["seed"].as_u64().unwrap(), String::from_iter(rows).replace(['[', ']'], ""))
    };
    result["runs"].as_array().unwrap().iter().map(front).collect()
}

/// `ours.json`, and the same runs' fronts in the folder `Mine`.
fn twins(name: &str) -> std::path::PathBuf {
    let place = scratch(name);
    write(&place, "ours.json", output(&place, &format!("run {LINK}&budget=160 --json")));
    for (problem, run, front) in fronts(&place, 160) {
        write(&place, &format!("Mine/{problem}/run{run}.csv"), front);
    }
    place
}

fn zipped(files: impl IntoIterator<Item = (String, String)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[track_caller]
fn assert_twins(place: &Path, words: &str) {
    let found = statistics(place, &format!("ours.json {words}"));
    let rows = cells(&found, &["problem", "runs", "mean", "median", "iqr"]);
    assert!(rows.len() == 4 && rows[0] == rows[1] && rows[2] == rows[3], "{words}: {rows:?}");
    assert_eq!(cells(&found, &["algorithm", "p"])[1], "Mine 1.0", "{words}");
}

#[test]
fn our_own_fronts_get_our_own_scores() {
    let place = twins("fronts-twins");
    for metric in ["igd", "igd-plus", "gd", "hv", "spacing"] {
        assert_twins(&place, &format!("Mine --metric {metric}"));
    }
    let all = fronts(&place, 160);
    let loose = all.iter().map(|(problem, run, _)| format!("Mine/{problem}/run{run}.csv"));
    assert_twins(&place, &Vec::from_iter(loose).join(" "));
    let jmetal = all.iter().flat_map(|(problem, run, front)| {
        ["data/Mine/{}/FUN.{}.tsv", "data/Mine/{}/VAR.{}.tsv", "__MACOSX/{}/._FUN.{}.tsv"].map(|path| {
            (path.replacen("{}", problem, 1).replace("{}", &run.to_string()), front.replace(',', " "))
        })
    });
    write(&place, "study.zip", zipped(jmetal));
    assert_twins(&place, "study.zip");
    for problem in ["ZDT1", "DTLZ2"] {
        let sets = all.iter().filter(|(own, ..)| own == problem).map(|(.., front)| format!("{front}\n"));
        write(&place, &format!("sets/Mine_{problem}.dat"), String::from_iter(sets));
    }
    assert_twins(&place, "sets");
    assert_has(
        &told(&place, "compare ours.json Mine").1,
        &["Mine on zdt1,n:4: 4 runs, such as Mine/ZDT1/run1.csv for run 1"],
    );
    let alone = cells(&statistics(&place, "Mine"), &["problem", "median"]);
    assert_eq!(
        alone[1],
        cells(&statistics(&place, "ours.json"), &["problem", "median"])[0].replace(",n:4", "")
    );
}

#[test]
fn checkpoints_give_curves_and_times_to_a_target() {
    let place = twins("fronts-checkpoints");
    for budget in [40, 80, 160] {
        for (problem, run, front) in fronts(&place, budget) {
            write(&place, &format!("timed/Mine/{problem}/run{run}_{budget}.csv"), &front);
            write(&place, &format!("counted/Mine/{problem}/seed_{run}/gen_{}.csv", budget / 8), front);
        }
    }
    for (index, words) in ["timed", "counted", "counted --generation-size 8"].into_iter().enumerate() {
        assert_twins(&place, words);
        let report =
            output(&place, &format!("compare ours.json {words} --target 99 --out {index} --format csv"));
        assert_has(&report, &["Mine,4 of 4,100,%,40,40"]);
        for figure in
            fs::read_dir(place.join(format!("{index}/figures"))).unwrap().map(|file| file.unwrap().path())
        {
            let is_panel = figure.to_str().unwrap().contains("nsga");
            assert!(is_panel || fs::read_to_string(&figure).unwrap().contains("Mine"), "{figure:?}");
        }
        assert!(place.join(format!("{index}/iohanalyzer/2-mine")).is_dir());
    }
    fs::remove_file(place.join("timed/Mine/ZDT1/run2_80.csv")).unwrap();
    fs::remove_file(place.join("timed/Mine/ZDT1/run3_160.csv")).unwrap();
    let warnings = told(&place, "compare ours.json timed").1;
    assert_has(&warnings, &["run 2 has no front at 80.", "run 3 has no front at 160, and is left out"]);
    assert_eq!(cells(&statistics(&place, "ours.json timed"), &["runs"]), ["4", "3", "4", "4"]);
}

#[test]
fn a_missing_empty_or_wrongly_sized_file_is_named_and_the_rest_kept() {
    let place = twins("fronts-faults");
    fs::remove_file(place.join("Mine/ZDT1/run4.csv")).unwrap();
    write(&place, "Mine/ZDT1/run1.csv", "");
    write(&place, "Mine/DTLZ2/run1.csv", "0.5,0.5\n");
    write(&place, "Mine/DTLZ2/run2.csv", "0.5,0.5,1\n0.1,nan,1\n");
    write(&place, "Mine/stray.csv", "0.5,0.5\n");
    write(&place, "Mine/plot.png", [0, 1, 2]);
    for words in ["ours.json Mine", "Mine"] {
        assert_has(
            &told(&place, &format!("compare {words}")).1,
            &[
                "no front for run 4",
                "Mine/ZDT1/run1.csv is left out: the file is empty",
                "has 3 objectives, and the file has 2",
                "Mine/DTLZ2/run2.csv is left out: line 2, column 2",
                "Mine/stray.csv is left out: its path names no problem",
                "plot.png",
            ],
        );
        assert_eq!(
            cells(&statistics(&place, words), &["algorithm", "runs"])
                .iter()
                .filter(|cell| *cell == "Mine 2")
                .count(),
            2
        );
    }
}

#[test]
fn the_user_corrects_the_matching() {
    let place = twins("fronts-corrected");
    for (problem, run, front) in fronts(&place, 160) {
        write(&place, &format!("odd/2024-{run}-{problem}.csv"), &front);
        write(&place, &format!("{}/{run}.csv", problem.replace("ZDT1", "first")), front);
    }
    assert_twins(&place, "odd --pattern *-{run}-{problem}.csv --name Mine");
    assert_has(&refusal(&place, "compare odd --pattern {run}.csv"), &["does not fit the pattern"]);
    let rows = cells(&statistics(&place, "ours.json first --problem zdt1"), &["problem", "median"]);
    assert_eq!(rows[0], rows[1]);
}

#[test]
fn a_hostile_or_broken_archive_is_refused() {
    let place = scratch("fronts-archives");
    let whole = zipped(
        [("../../zdt1/1.csv", "0,1\n1,0\n"), ("zdt1/2.csv", "0,1\n1,0\n")].map(|(a, b)| (a.into(), b.into())),
    );
    write(&place, "cut.zip", &whole[..whole.len() - 30]);
    let mut huge = whole.clone();
    let directory = huge.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    huge[directory + 24..directory + 28].copy_from_slice(&2_000_000_000_u32.to_le_bytes());
    write(&place, "huge.zip", huge);
    write(&place, "book.xlsx", zipped([("[Content_Types].xml".into(), String::new())]));
    write(&place, "none.zip", zipped([]));
    for (file, cause) in [
        ("cut.zip", "cut short"),
        ("huge.zip", "limit of 500 MB"),
        ("book.xlsx", "save the sheet as CSV"),
        ("none.zip", "no fronts"),
    ] {
        assert_has(&refusal(&place, &format!("compare {file}")), &[file, cause]);
    }
}
