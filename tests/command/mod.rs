//! Runs the command line in a folder of its own.
#![allow(dead_code, reason = "each test file uses a part")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// An empty folder to work in.
pub fn scratch(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&path);
    fs::create_dir_all(&path).unwrap();
    path
}

pub fn command(place: &Path, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_evoscope"));
    command.current_dir(place).args(words.split(' '));
    command
}

pub fn output(place: &Path, words: &str) -> String {
    told(place, words).0
}

/// Standard output and standard error of a command that must succeed.
pub fn told(place: &Path, words: &str) -> (String, String) {
    let done = command(place, words).output().unwrap();
    assert!(done.status.success(), "{words}: {}", String::from_utf8_lossy(&done.stderr));
    (String::from_utf8(done.stdout).unwrap(), String::from_utf8(done.stderr).unwrap())
}

pub fn refusal(place: &Path, words: &str) -> String {
    let done = command(place, words).output().unwrap();
    assert_eq!((done.status.code(), done.stdout.len()), (Some(2), 0), "{words}");
    String::from_utf8(done.stderr).unwrap()
}

pub fn statistics(place: &Path, words: &str) -> Value {
    serde_json::from_str(&output(place, &format!("compare {words} --json"))).unwrap()
}

pub fn write(place: &Path, name: &str, content: impl AsRef<[u8]>) {
    let path = place.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    // Reports wrap their sentences.
    let text = text.replace('\n', " ");
    for part in parts {
        assert!(text.contains(part), "no \"{part}\" in:\n{text}");
    }
}

/// Some fields of each cell of the statistics, with spaces between them.
pub fn cells(statistics: &Value, fields: &[&str]) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let line = |cell: &Value| Vec::from_iter(fields.iter().map(|field| text(&cell[field]))).join(" ");
    statistics["cells"].as_array().unwrap().iter().map(line).collect()
}
