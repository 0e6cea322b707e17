//! `run --command` and `suggest`, driven as a user would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::command::{assert_has, command, output, refusal, scratch, told, write};

const FORMULA: &str = "var x in [-2, 2]\nvar metal in {steel, alu}\nmeasure drag\nminimize drag";
/// Notes its input, and gives the square of x.
const BOWL: &str = r#"read -r input; echo "$input" >> calls; echo solving; echo "$input" | awk -F '[:,]' '{ print $2 * $2 }'"#;

fn place(name: &str) -> PathBuf {
    let place = scratch(name);
    write(&place, "wing.txt", FORMULA);
    place
}

fn run(place: &Path, flags: &str, script: &str) -> Command {
    let mut run = command(place, &format!("run --formula wing.txt --json {flags} --command"));
    run.arg(script);
    run
}

fn record(done: Output) -> Value {
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    serde_json::from_slice::<Value>(&done.stdout).unwrap()["runs"][0].take()
}

fn lines(path: PathBuf) -> usize {
    fs::read_to_string(path).unwrap_or_default().lines().count()
}

#[test]
fn the_answer_says_that_its_values_were_measured() {
    let mut run =
        command(&place("simulator-answer"), "run --formula wing.txt --algo random --budget 2 --command");
    let printed = run.arg("echo 7").output().unwrap().stdout;
    assert_has(&String::from_utf8_lossy(&printed), &["drag = 7", "The values are as they were measured."]);
}

#[test]
fn a_killed_run_resumes_to_the_digest_of_an_unbroken_one_and_keeps_to_its_budget() {
    let (place, flags) = (place("simulator-resumed"), "--budget 19 --jobs 3");
    let unbroken = record(run(&place, flags, BOWL).output().unwrap());
    assert_eq!(lines(place.join("calls")), 19);
    assert!(unbroken["metrics"]["best"].as_f64().unwrap() < 0.01);

    fs::remove_file(place.join("calls")).unwrap();
    let (flags, log) = (format!("{flags} --out out"), place.join("out/evaluations-1.jsonl"));
    let stalling = format!("if [ -e calls ] && [ $(wc -l < calls) -ge 10 ]; then sleep 100; fi; {BOWL}");
    let mut child = run(&place, &flags, &stalling).stdout(Stdio::null()).spawn().unwrap();
    while lines(log.clone()) < 10 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(10));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    let logged = lines(log.clone());
    fs::write(&log, fs::read_to_string(&log).unwrap() + r#"{"evaluation":1"#).unwrap();
    let resumed = record(run(&place, &flags, &BOWL.replace("calls", "later")).output().unwrap());
    assert_eq!(resumed, unbroken);
    assert_eq!((lines(place.join("later")), lines(log)), (19 - logged, 19));
}

#[test]
fn crashes_time_outs_and_nonsense_are_failed_evaluations_with_their_errors_kept() {
    let place = place("simulator-failures");
    let script = "echo >> calls; case $(($(wc -l < calls))) in
        2) echo mesh broke >&2; exit 3;; 3) sleep 100 | cat;; 4) echo diverged;; *) echo '{\"drag\": 1}';; esac";
    let record =
        record(run(&place, "--algo random --budget 6 --timeout 2 --out out", script).output().unwrap());
    assert_eq!((&record["evaluations"], &record["failed_evaluations"]), (&6.into(), &3.into()));
    let log = fs::read_to_string(place.join("out/evaluations-1.jsonl")).unwrap();
    assert_has(&log, &["exit status: 3\\nmesh broke", "time-out of 2 s", "is: diverged"]);
}

#[test]
fn a_command_that_never_works_stops_the_run_and_can_be_mended() {
    let (place, flags) = (place("simulator-hopeless"), "--algo random --budget 20 --out out");
    let done = run(&place, flags, "echo >> tries; ./no-such-solver").output().unwrap();
    assert_eq!((done.status.code(), lines(place.join("tries"))), (Some(2), 6));
    assert_has(&String::from_utf8_lossy(&done.stderr), &["failed every time", "no-such-solver"]);
    assert_eq!(record(run(&place, flags, BOWL).output().unwrap())["failed_evaluations"], 0);
    assert_has(&refusal(&place, "run --formula wing.txt --algo random"), &["--command"]);
}

#[test]
fn suggest_prints_points_that_can_be_appended_to_its_table() {
    let place = place("suggest");
    let first = output(&place, "suggest --formula wing.txt --count 4");
    assert!(first.starts_with("x,metal\n") && first.lines().count() == 5, "{first}");
    assert_ne!(first, output(&place, "suggest --formula wing.txt --count 4 --seed 2"));
    write(&place, "empty.csv", "x,metal,drag\n");
    assert_eq!(first, output(&place, "suggest --formula wing.txt --count 4 empty.csv"));

    write(
        &place,
        "rows.csv",
        "x;metal;drag\n-2;alu;4\n-1,5;steel;2,25\n-0,5;alu;0,25\n1;steel;1\n2;alu;4\n1,5;alu;2,25\n1,9;alu;\n",
    );
    let (next, notes) = told(&place, "suggest --formula wing.txt rows.csv");
    let x: f64 = next.lines().nth(1).unwrap().split(',').next().unwrap().parse().unwrap();
    assert!(x.abs() < 1.0, "{next}");
    assert_has(&notes, &["line 8: it has no results", "Best so far: row 3"]);
    write(&place, "typo.csv", "x,metal,drag\n1,alu,2\n1,alu,2o\n");
    assert_has(&refusal(&place, "suggest --formula wing.txt typo.csv"), &["typo.csv: line 3: drag"]);
}
