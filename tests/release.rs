//! What a release promises: names and defaults stay, stored files open, and results change only on purpose.
//!
//! `tests/release/README.md` says how to add to the records.
#![cfg(feature = "cli")]

mod command;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use command::{assert_has, cells, output, refusal, scratch, write};
use evoscope::{Definition, Optimizer, Variable};
use serde_json::Value;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release").join(name)
}

fn evoscope(words: &[&str], last: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_evoscope"))
        .current_dir(fixture(""))
        .args(words)
        .arg(last)
        .output()
        .unwrap()
}

fn try_json(words: &[&str]) -> Result<Value, String> {
    let done = evoscope(words, "--json");
    serde_json::from_slice(&done.stdout).map_err(|_| String::from_utf8_lossy(&done.stderr).into())
}

fn json(words: &[&str]) -> Value {
    try_json(words).unwrap_or_else(|error| panic!("{words:?}: {error}"))
}

fn items<'a>(value: &'a Value, key: &str) -> &'a [Value] {
    value[key].as_array().unwrap()
}

fn text<'a>(value: &'a Value, key: &str) -> &'a str {
    value[key].as_str().unwrap()
}

/// Every recorded line must still be among `lines`, and every line must be recorded.
fn check_against_record(name: &str, lines: BTreeSet<String>) {
    let recorded: BTreeSet<String> =
        fs::read_to_string(fixture(name)).unwrap_or_default().lines().map(String::from).collect();
    let broken: Vec<_> = recorded.difference(&lines).collect();
    assert!(broken.is_empty(), "a release promised these lines of {name}: {broken:#?}");
    if std::env::var_os("EVOSCOPE_RECORD").is_some() {
        return fs::write(fixture(name), lines.into_iter().map(|line| line + "\n").collect::<String>())
            .unwrap();
    }
    let new: Vec<_> = lines.difference(&recorded).collect();
    assert!(new.is_empty(), "{name} lacks these lines; run this test with EVOSCOPE_RECORD=1: {new:#?}");
}

#[test]
fn ids_keys_and_defaults_stay() {
    let (catalog, mut lines) = (json(&["list"]), BTreeSet::new());
    for kind in ["problems", "algorithms", "noises", "metrics", "studies"] {
        for entry in items(&catalog, kind) {
            let name = format!("{kind} {}", text(entry, "id"));
            for parameter in items(entry, "parameters") {
                let key = text(parameter, "key");
                // A default that follows a rule is null here; the digests hold the rule.
                lines.insert(format!("{name} {key} = {}", parameter["default"]));
                lines.extend(
                    items(parameter, "options").iter().map(|option| format!("{name} {key} may be {option}")),
                );
            }
            lines.insert(name);
        }
    }
    lines.extend(
        items(&catalog, "suites")
            .iter()
            .map(|suite| format!("suites {} = {}", text(suite, "id"), suite["problems"])),
    );
    check_against_record("catalog.txt", lines);
}

fn files_in(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "txt"))
}

#[test]
fn the_ids_of_lessons_stay() {
    let course = files_in(Path::new(env!("CARGO_MANIFEST_DIR")).join("course"));
    let course = Vec::from_iter(course.map(|path| fs::read_to_string(path).unwrap())).join("\n");
    let ids = course.lines().filter_map(|line| line.strip_prefix("lesson: ").or(line.strip_prefix("tour: ")));
    check_against_record("lessons.txt", ids.map(String::from).collect());
}

#[test]
fn flags_stay() {
    let mut lines = BTreeSet::new();
    for command in ["list", "run", "study", "merge", "compare", "eval", "front", "score", "suggest"] {
        let help = String::from_utf8(evoscope(&[command], "--help").stdout).unwrap();
        let flags = help.lines().filter_map(|line| line.split_whitespace().next()?.strip_prefix("--"));
        lines.extend(flags.map(|flag| format!("{command} --{flag}")));
    }
    check_against_record("flags.txt", lines);
}

/// The path of every field, with `[]` for an array's items.
fn fields(value: &Value, path: &str) -> BTreeSet<String> {
    match value {
        Value::Object(members) => {
            members.iter().flat_map(|(key, value)| fields(value, &format!("{path}.{key}"))).collect()
        }
        Value::Array(items) => items.iter().flat_map(|item| fields(item, &format!("{path}[]"))).collect(),
        _ => BTreeSet::from([path.into()]),
    }
}

#[test]
fn json_fields_stay() {
    let mut lines = fields(&json(&["list"]), "list");
    lines.extend(fields(
        &json(&["run", "problem=wfg3,m:3&problem=g06&noise=0.1&algo=random&budget=9"]),
        "run",
    ));
    lines.extend(fields(&json(&["compare", "result-1.json"]), "compare"));
    for words in [
        &["run", "problem=symbolic-regression&algo=random&budget=2"][..],
        &["run", "problem=zdt1&algo=random&budget=2&point=-1,-1"],
        &["run", "algo=random&budget=2", "--formula", "formulas/declarations.txt"],
    ] {
        lines.extend(fields(&json(words), "run"));
    }
    lines.extend(fields(&resumed_simulator_run("release-fields"), "run"));
    check_against_record("fields.txt", lines);
}

/// An algorithm with `rest` after it, and with its quick setting unless `rest` sets that key.
fn quick(id: &str, rest: &str) -> String {
    let settings: Value = serde_json::from_str(include_str!("quick-settings.json")).unwrap();
    let is_open = |setting: &&str| !rest.contains(setting.trim_end_matches(|last| last != ':'));
    format!("{id}{}{rest}", settings[id].as_str().filter(is_open).unwrap_or_default())
}

#[test]
fn results_change_only_with_the_engine_number() {
    let catalog = json(&["list"]);
    let ids = |kind| {
        items(&catalog, kind)
            .iter()
            .map(|entry| text(entry, "id"))
            .filter(|id| !["custom", "formula"].contains(id))
    };
    let problems = [
        "zdt1,n:6&noise=0.1",
        "dtlz2",
        "sf2,n:6",
        "pressure-vessel",
        "sparse-regression",
        "symbolic-regression",
    ];
    let mut links: Vec<String> =
        ids("problems").map(|id| format!("problem={id}&algo=random,pop:5&budget=20")).collect();
    links.extend(ids("noises").map(|id| format!("problem=zdt1,n:6&noise={id}&algo=nsga2,pop:8&budget=200")));
    let mut results: Vec<Value> = links.iter().map(|link| json(&["run", link])).collect();
    for id in ids("algorithms") {
        let accepted = problems.iter().filter_map(|problem| {
            try_json(&["run", &format!("problem={problem}&algo={}&budget=2000", quick(id, ""))]).ok()
        });
        let before = results.len();
        // These two came to take the pressure vessel after the problem behind it was recorded.
        results.extend(accepted.take(if ["sa", "tabu"].contains(&id) { 3 } else { 2 }));
        assert!(results.len() > before, "{id} takes none of the problems");
    }
    let lines = results
        .iter()
        .map(|result| format!("{} {}", text(result, "experiment"), text(&result["runs"][0], "digest")));
    check_against_record(&format!("digests-engine-{}.txt", results[0]["engine"]), lines.collect());
}

/// A line for each run of a result: its experiment, its place there, what it used and its digest.
fn run_lines(result: &Value) -> Vec<String> {
    let line = |(index, run): (usize, &Value)| {
        let counts = ["evaluations", "gradient_calls", "free_evaluations"].map(|key| run[key].to_string());
        format!("{} {index} {} {}", text(result, "experiment"), counts.join("/"), text(run, "digest"))
    };
    items(result, "runs").iter().enumerate().map(line).collect()
}

/// Every option of a switch or a choice, and one number beside the default.
fn values_to_pin(parameter: &Value) -> Vec<String> {
    let [default, min, max] = ["default", "min", "max"].map(|key| parameter[key].as_f64());
    let halved = || (default.unwrap_or(24.0).min(max.unwrap()) / 2.0).max(min.unwrap());
    let other = || if Some(halved()) == default { (halved() + 1.0).min(max.unwrap()) } else { halved() };
    match text(parameter, "kind") {
        "switch" => vec!["on".into(), "off".into()],
        "choice" => {
            items(parameter, "options").iter().map(|option| option.as_str().unwrap().into()).collect()
        }
        "integer" => vec![other().ceil().to_string()],
        "real" => vec![other().to_string()],
        _ => Vec::new(),
    }
}

#[test]
fn every_option_of_every_algorithm_keeps_its_bits() {
    let plain = [
        "zdt1,n:6&noise=0.1",
        "mf1,n:4",
        "sf2,n:6",
        "rastrigin,n:4&noise=0.1",
        "sparse-regression",
        "symbolic-regression",
    ];
    let constrained = ["tnk", "g06", "knapsack"];
    let (catalog, mut lines, mut engine) = (json(&["list"]), BTreeSet::new(), Value::Null);
    for entry in items(&catalog, "algorithms").iter().filter(|entry| entry["id"] != "custom") {
        let id = text(entry, "id");
        let run = |problem: &str, rest: &str| {
            try_json(&["run", &format!("problem={problem}&budget=900&algo={}", quick(id, rest))])
        };
        let accepted = |problems: &[&'static str]| -> Vec<&str> {
            problems.iter().copied().filter(|problem| run(problem, "").is_ok()).take(2).collect()
        };
        let (plain, constrained) = (accepted(&plain), accepted(&constrained));
        let mut cases: Vec<(&[&str], String)> =
            vec![(&plain, "&cost=paper".into()), (&plain, "&cost=black-box".into())];
        for parameter in items(entry, "parameters") {
            let key = text(parameter, "key");
            let problems = if key == "constraints" { &constrained } else { &plain };
            cases.extend(
                values_to_pin(parameter).iter().map(|value| (&problems[..], format!(",{key}:{value}"))),
            );
        }
        cases.push((&constrained, ",constraints:repair,resample:2&noise=0.1".into()));
        for (problems, rest) in cases {
            for problem in problems {
                let result = run(problem, &rest).unwrap_or_else(|error| panic!("{id}{rest}: {error}"));
                lines.extend(run_lines(&result));
                engine = result["engine"].clone();
            }
        }
    }
    check_against_record(&format!("options-engine-{engine}.txt"), lines);
}

#[test]
fn stored_links_keep_their_bits() {
    let links = fs::read_to_string(fixture("links.txt")).unwrap();
    let results: Vec<Value> = links.lines().map(|link| json(&["run", link])).collect();
    let lines = results.iter().flat_map(run_lines).collect();
    check_against_record(&format!("links-engine-{}.txt", results[0]["engine"]), lines);
}

/// A line for each file: the digest of a run, and the objectives and constraints at its first solution.
#[test]
fn stored_formulas_keep_their_meaning() {
    let (place, mut lines, mut engine) = (scratch("release-formulas"), BTreeSet::new(), Value::Null);
    for path in files_in(fixture("formulas")) {
        write(&place, "typed.txt", fs::read(&path).unwrap());
        let result: Value =
            serde_json::from_str(&output(&place, "run algo=random&budget=9 --formula typed.txt --json"))
                .unwrap();
        let run = &result["runs"][0];
        write(&place, "point.csv", run["solutions"][0]["x"].to_string().trim_matches(['[', ']']));
        let outputs = output(&place, "eval --formula typed.txt point.csv");
        lines.insert(format!(
            "{} {} {}",
            path.file_name().unwrap().display(),
            text(run, "digest"),
            outputs.trim()
        ));
        engine = result["engine"].clone();
    }
    check_against_record(&format!("formulas-engine-{engine}.txt"), lines);
}

/// Copies the files into the folder `old` of a new place, and gives that place and the folder's link.
fn with_stored_folder(name: &str, folder: &str, files: &[&str]) -> (PathBuf, String) {
    let place = scratch(name);
    for file in files.iter().chain(&["experiment.json"]) {
        write(&place, &format!("old/{file}"), fs::read(fixture(folder).join(file)).unwrap());
    }
    let manifest: Value =
        serde_json::from_slice(&fs::read(place.join("old/experiment.json")).unwrap()).unwrap();
    (place, text(&manifest["assignment"], "experiment").into())
}

/// The log holds the whole budget, so the command, which would fail, is not needed.
fn resumed_simulator_run(name: &str) -> Value {
    let (place, link) = with_stored_folder(name, "simulator-1", &["evaluations-1.jsonl"]);
    serde_json::from_str(&output(&place, &format!("run {link} --out old --json --command false"))).unwrap()
}

#[test]
fn a_stored_log_of_a_simulator_resumes() {
    let run = &resumed_simulator_run("release-simulator")["runs"][0];
    assert_eq!((text(run, "digest"), &run["failed_evaluations"]), ("e9fe956029f3a75e", &2.into()));
}

#[test]
fn a_stored_log_of_ask_and_tell_resumes() {
    let definition = Definition::new(["a", "b"].map(|name| Variable::real(name, 0.0, 1.0))).minimize("f");
    let mut optimizer = Optimizer::new("algo=de,pop:4&budget=4", definition).unwrap();
    optimizer.resume(include_str!("release/log-1.json")).unwrap();
    assert!(optimizer.ask().unwrap().is_none());
    let results = optimizer.results();
    assert_eq!(Vec::from_iter(results.runs().map(|run| run.metric("best"))), [Some(2.0)]);
    assert!(optimizer.log().contains(r#""failures":{"2":"no mesh"}"#));
}

#[test]
fn a_stored_folder_of_a_formula_that_is_read_differently_now_opens_but_gets_no_more_runs() {
    let (place, link) = with_stored_folder("release-corrected", "corrected-1", &["runs/000000.json"]);
    let merged: Value = serde_json::from_str(&output(&place, "merge old --partial --json")).unwrap();
    assert_eq!(items(&merged, "runs").len(), 1);
    assert_has(&refusal(&place, &format!("run {link} --out old")), &["version 0.1", "choose another folder"]);
    output(&place, &format!("run {link} --shard 2/2 --out new"));
    assert_has(&refusal(&place, "merge old new"), &["version 0.1"]);
}

#[test]
fn a_stored_table_opens_with_its_imports_and_choices() {
    let table = json(&["compare", "table-1.json"]);
    assert_eq!(
        cells(&table, &["algorithm", "metric", "runs"]),
        ["random,pop:2 igd 2", "Theirs igd 2", "Mine igd 2"]
    );
    assert_eq!((text(&table, "control"), &table["cells"][1]["mean"]), ("Theirs", &0.625.into()));
}

#[test]
fn a_stored_result_opens_with_all_its_runs() {
    let stored: Value = serde_json::from_slice(&fs::read(fixture("result-1.json")).unwrap()).unwrap();
    let table = json(&["compare", "result-1.json"]).to_string();
    assert!(items(&stored, "runs").iter().all(|run| table.contains(text(run, "problem"))), "{table}");
    assert_eq!(json(&["merge", "folder-1"])["runs"], stored["runs"]);
}

#[test]
fn a_stored_study_opens_with_all_its_findings() {
    let stored: Value = serde_json::from_slice(&fs::read(fixture("study-1.json")).unwrap()).unwrap();
    let opened = json(&["compare", "study-1.json"]);
    assert_eq!(opened["findings"], stored["findings"]);
    let cells = |study: &Value| -> Vec<Value> {
        let table = items(&study["report"], "blocks").iter().find_map(|block| block.get("table")).unwrap();
        items(table, "rows").iter().flat_map(|row| row.as_array().unwrap().clone()).collect()
    };
    let (opened, stored) = (cells(&opened), cells(&stored));
    assert_eq!(opened.len(), stored.len());
    for (opened, stored) in opened.iter().zip(&stored) {
        ["value", "spread", "text", "verdict", "best"]
            .iter()
            .for_each(|key| assert_eq!(opened[key], stored[key]));
        // The link to a cell's run may gain view keys.
        let [link, released] = [opened, stored].map(|cell| cell["opens"].as_str().unwrap_or_default());
        assert!(link.starts_with(released), "{link}");
    }
}
