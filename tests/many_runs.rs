//! Threads, folders, shares and imports, through the command line.
#![cfg(feature = "cli")]

mod command;
#[cfg(unix)]
mod measured;

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use command::{assert_has, command, output, refusal, scratch, statistics, told, write};
use serde_json::Value;

const LINK: &str = "problem=zdt1,n:5&noise=0/0.1&algo=nsga2,pop:12&algo=random&budget=300&runs=5";

#[test]
fn one_thread_many_threads_and_merged_shares_agree() {
    let place = scratch("agree");
    let alone = output(&place, &format!("run {LINK} --json --threads 1"));
    assert!(alone == output(&place, &format!("run {LINK} --json --threads 3")));
    for share in 1..=3 {
        output(&place, &format!("run {LINK} --shard {share}/3 --out share{share}"));
    }
    assert!(alone == output(&place, "merge share3 share1 share2 share1 --json"));
    assert_eq!(output(&place, "merge share1 share2 share3"), output(&place, &format!("run {LINK}")));
    let gaps = refusal(&place, "merge share1 share3");
    assert!(
        gaps.contains("missing 7 of 20 runs, from share 2/3") && gaps.contains("algo=nsga2,pop:12&seed=2"),
        "{gaps}"
    );
    assert!(output(&place, "merge share1 share3 --partial").contains("nsga2"));
}

#[test]
fn a_killed_study_resumes_with_nothing_lost_or_repeated() {
    let (place, study) = (scratch("killed"), "study nsga2-baseline --runs 2 --json");
    let finished = || {
        let files =
            fs::read_dir(place.join("out/runs")).into_iter().flatten().map(|file| file.unwrap().path());
        files.filter(|path| path.extension().is_some_and(|ending| ending == "json")).collect::<Vec<_>>()
    };
    let mut child =
        command(&place, &format!("{study} --out out --threads 1")).stdout(Stdio::null()).spawn().unwrap();
    while finished().len() < 3 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let mut kept = finished();
    assert!(kept.len() < 32, "the study ended before the kill");
    fs::write(kept.pop().unwrap(), "{\"record\":").unwrap();
    let written = || kept.iter().map(|path| path.metadata().unwrap().modified().unwrap()).collect::<Vec<_>>();
    let before = written();
    assert!(output(&place, &format!("{study} --out out")) == output(&place, study));
    assert_eq!((finished().len(), written()), (32, before));
    assert!(
        output(&place, "compare out/result.json --format markdown")
            == fs::read_to_string(place.join("out/report.md")).unwrap()
    );
}

#[test]
fn a_folder_belongs_to_one_experiment() {
    let place = scratch("owned");
    output(&place, &format!("run {LINK} --runs 1 --out first"));
    output(&place, &format!("run {LINK} --runs 1 --seed 9 --out second"));
    assert!(refusal(&place, &format!("run {LINK} --out first")).contains("holds another experiment"));
    assert!(refusal(&place, "merge first second").contains("That one has seed=9, and this one has seed=1"));
    assert!(refusal(&place, "run --command python3 simulate.py").contains("needs quotes"));
    assert!(refusal(&place, "merge .").contains("not a folder that --out wrote"));
    assert!(refusal(&place, &format!("run {LINK} --shard 0/2 --out third")).contains("from 1 to N"));
    assert!(refusal(&place, &format!("run {LINK} --control nsga3")).contains("nsga2"));
}

#[test]
fn a_folder_of_another_engine_opens_but_takes_no_new_runs() {
    let place = scratch("older");
    for folder in ["old", "new"] {
        output(&place, &format!("run {LINK} --out {folder}"));
    }
    let manifest = place.join("old/experiment.json");
    let mut stored: Value = serde_json::from_slice(&fs::read(&manifest).unwrap()).unwrap();
    (stored["engine"], stored["version"]) = (0.into(), "0.0.1".into());
    fs::write(manifest, stored.to_string()).unwrap();
    let merged: Value = serde_json::from_str(&output(&place, "merge old --json")).unwrap();
    assert_eq!([&merged["engine"], &merged["version"]], [&stored["engine"], &stored["version"]]);
    for words in [&format!("run {LINK} --out old"), "merge new old"] {
        assert!(refusal(&place, words).contains("engine 0"));
    }
}

#[test]
fn exported_runs_and_saved_results_give_the_same_statistics() {
    let place = scratch("exports");
    output(&place, &format!("run {LINK} --out out"));
    let saved = statistics(&place, "out/result.json");
    assert_eq!(saved["cells"].as_array().unwrap().len(), 4);
    assert_eq!(statistics(&place, "out/runs.csv")["cells"], saved["cells"]);
    let text = format!("\u{feff}{}", fs::read_to_string(place.join("out/result.json")).unwrap());
    fs::write(place.join("wide.json"), text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
        .unwrap();
    assert_eq!(statistics(&place, "wide.json"), saved);

    fs::write(
        place.join("theirs.csv"),
        "Value;Run;Algorithm;Problem\r\n0,5;1;random;ZDT1\r\n0,7;2;random;ZDT1\r\n",
    )
    .unwrap();
    let joined = &statistics(&place, "out/result.json theirs.csv")["cells"][2];
    assert_eq!(
        [&joined["problem"], &joined["metric"], &joined["algorithm"]],
        ["zdt1,n:5", "igd", "random (theirs.csv)"]
    );
    assert_eq!(joined["median"], 0.6);
}

#[test]
fn jmetal_summaries_are_read_with_each_indicator_its_way_up() {
    let place = scratch("jmetal");
    let mut text = String::from("Algorithm,Problem,IndicatorName,ExecutionId,IndicatorValue\n");
    for (algorithm, level) in [("NSGAII", 1), ("SMPSO", 2)] {
        for (indicator, run) in ["HV", "IGD+"].into_iter().flat_map(|name| (0..5).map(move |run| (name, run)))
        {
            text += &format!("{algorithm},ZDT1,{indicator},{run},0.{level}{run}\n");
        }
    }
    fs::write(place.join("summary.csv"), text).unwrap();
    assert_eq!(statistics(&place, "summary.csv --metric hv")["cells"][1]["verdict"], "better");
    assert_eq!(statistics(&place, "summary.csv --metric igd-plus")["cells"][1]["verdict"], "worse");
    assert!(refusal(&place, "compare summary.csv --metric gd").contains("unknown metric"));
}

#[test]
fn a_doubtful_table_is_refused_with_its_line() {
    let place = scratch("doubtful");
    let header = "problem,algorithm,run,value\n";
    for (rows, message) in [
        ("p,a,1,0.5\np,a,1,0.6\n", "line 3: it has the same problem, algorithm and run as line 2"),
        ("p,a,1,0.5\np,a,2,0.5\np,a,3,0,6\np,a,4,0.5\n", "line 4: expected 4 values, found 5"),
        ("p,a,1,0.5\np,a,2,high\n", "line 3, column 4"),
        ("p,a,1,0.5\np,A,2,0.5\n", "line 3: \"A\" is written \"a\" on line 2"),
        ("p,a,1,0.5\np,,2,0.5\n", "line 3: the algorithm is empty"),
    ] {
        fs::write(place.join("table.csv"), format!("{header}{rows}")).unwrap();
        let refused = refusal(&place, "compare table.csv");
        assert!(refused.contains(message), "{refused}");
    }
}

#[test]
fn a_folders_foreign_files_are_never_overwritten() {
    let place = scratch("foreign");
    let run = "run problem=zdt1,n:3&algo=random&algo=nsga2,pop:4&budget=20&runs=2";
    output(&place, &format!("{run} --out ours"));
    let figure = fs::read_dir(place.join("ours/figures")).unwrap().next().unwrap().unwrap().file_name();
    let figure = format!("figures/{}", figure.to_str().unwrap());
    for (index, name) in
        ["report.md", "tables.tex", "tables.csv", "runs.csv", &figure, "result.json"].iter().enumerate()
    {
        write(&place, &format!("{index}/{name}"), "my own work");
        let commands = ["compare ours", "merge ours", run];
        for words in &commands[usize::from(*name == "result.json")..] {
            assert_has(&refusal(&place, &format!("{words} --out {index}")), &[name, "will not overwrite"]);
        }
        assert_eq!(fs::read_to_string(place.join(format!("{index}/{name}"))).unwrap(), "my own work");
        assert_eq!(
            place.join(format!("{index}/runs")).exists(),
            *name == figure,
            "it is refused before the runs"
        );
    }
    write(&place, "ours/notes.txt", "kept");
    for words in [run, "merge ours", "compare ours --metric hv"] {
        output(&place, &format!("{words} --out ours"));
    }
    output(&place, &format!("{run} --seed 7 --out other"));
    assert_has(&refusal(&place, "merge other --out ours"), &["result.json"]);
}

#[test]
fn a_runs_file_from_elsewhere_is_refused() {
    let place = scratch("strangers");
    write(&place, "a.txt", "var x in [0, 1]\nminimize x");
    write(&place, "b.txt", "var x in [0, 1]\nminimize 2 * x");
    let (plain, typed) =
        ("problem=zdt1,n:3&algo=random&budget=20&runs=2", "algo=random&budget=20 --formula a.txt");
    for (index, (own, [old, new], what)) in [
        (plain, ["zdt1", "zdt2"], "problem"),
        (plain, ["random", "nsga2"], "algorithm"),
        (plain, ["runs", "seed=2&runs"], "seed"),
        (plain, ["runs", "noise=1&runs"], "noise"),
        (plain, ["20", "21"], "budget"),
        (plain, ["runs", "point=9,9&runs"], "reference"),
        (typed, ["a.txt", "b.txt"], "formula"),
    ]
    .into_iter()
    .enumerate()
    {
        output(&place, &format!("run {own} --out own{index}"));
        output(&place, &format!("merge own{index}"));
        output(&place, &format!("run {} --out other{index}", own.replace(old, new)));
        let file = |folder: &str| place.join(format!("{folder}{index}/runs/000000.json"));
        fs::copy(file("other"), file("own")).unwrap();
        for words in [format!("merge own{index}"), format!("run {own} --out own{index}")] {
            assert_has(&refusal(&place, &words), &["000000.json", &format!("another {what}")]);
        }
    }
}

#[test]
fn the_answer_to_a_typed_problem_comes_first_and_reads_back() {
    let place = scratch("answer");
    write(
        &place,
        "a.txt",
        "var metal in {steel, alu}; var n in 1..9; minimize cost = if(metal == alu, 2, 3) * n; s.t. n >= 4",
    );
    let printed = output(&place, "run algo=random&budget=200 --formula a.txt");
    assert!(printed.starts_with("== Answer\n\nThe best solution found has cost = 8 "), "{printed}");
    output(&place, "run algo=random&budget=200&runs=2 --formula a.txt --out out");
    for file in ["report.md", "tables.csv", "tables.tex", "result.json"] {
        assert_has(&fs::read_to_string(place.join("out").join(file)).unwrap(), &["metal", "alu"]);
    }
    assert_eq!(output(&place, "eval --formula a.txt out/answer.csv"), "8,0\n");
}

#[test]
fn a_folder_of_the_first_release_resumes() {
    let place = scratch("released");
    let stored = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release/folder-1");
    for name in (0..7).map(|job| format!("runs/{job:06}.json")).chain(["experiment.json".into()]) {
        write(&place, &format!("old/{name}"), fs::read(stored.join(&name)).unwrap());
    }
    let manifest: Value = serde_json::from_slice(&fs::read(stored.join("experiment.json")).unwrap()).unwrap();
    let link = manifest["assignment"]["experiment"].as_str().unwrap();
    assert_has(&told(&place, &format!("run {link} --out old")).1, &["resuming: 7 of 8"]);
}

#[cfg(unix)]
#[test]
fn a_slurm_array_may_count_from_0_or_from_1() {
    for first in [0, 1] {
        let place = scratch(&format!("slurm{first}"));
        for task in first..first + 3 {
            let mut job = std::process::Command::new("sh");
            job.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/slurm-array.sbatch"));
            job.args(["out", "run", "problem=zdt1&algo=random&budget=9&runs=5"]).current_dir(&place);
            for (name, value) in [("ID", task), ("MIN", first), ("MAX", first + 2)] {
                job.env(format!("SLURM_ARRAY_TASK_{name}"), value.to_string());
            }
            assert!(job.env("EVOSCOPE", env!("CARGO_BIN_EXE_evoscope")).output().unwrap().status.success());
        }
        assert_has(&output(&place, "merge out"), &["5 "]);
    }
}

/// `scripts/check-iohanalyzer.py` reads such exports with the real iohinspector.
#[test]
fn a_function_has_one_iohanalyzer_id_in_every_export_and_dimension() {
    let place = scratch("ioh");
    let function = |problem: &str| {
        output(&place, &format!("run problem={problem}&algo=nsga2,pop:8&budget=40 --out {problem}"));
        let folder =
            fs::read_dir(place.join(problem).join("iohanalyzer")).unwrap().next().unwrap().unwrap().path();
        let index =
            fs::read_dir(&folder).unwrap().map(|file| file.unwrap().path()).find(|path| path.is_file());
        let index: Value = serde_json::from_slice(&fs::read(index.unwrap()).unwrap()).unwrap();
        let data = fs::read_to_string(folder.join(index["scenarios"][0]["path"].as_str().unwrap())).unwrap();
        assert!(data.starts_with("evaluations raw_y\n1 ") && !data.contains("inf"), "{data}");
        (index["function_id"].as_u64().unwrap(), index["function_name"].to_string())
    };
    assert_eq!(function("zdt1,n:5"), function("zdt1"));
    let ids = ["zdt1", "zdt2", "zdt1&noise=0.1", "dtlz2", "dtlz2,m:4"].map(|problem| function(problem).0);
    assert_eq!(std::collections::BTreeSet::from(ids).len(), ids.len());
}

#[test]
fn a_second_export_leaves_no_history_of_the_first_and_keeps_the_user_s_files() {
    let (place, run) = (scratch("ioh-again"), "run problem=zdt1&algo=nsga2,pop:8&budget=40 --out out");
    output(&place, run);
    let histories = place.join("out/iohanalyzer");
    let (own, earlier) =
        (fs::read_dir(&histories).unwrap().next().unwrap().unwrap().path(), histories.join("earlier"));
    fs::rename(&own, &earlier).unwrap();
    write(&earlier, "notes.json", "{}");
    output(&place, run);
    let files = |folder| {
        let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        Vec::from_iter(paths.filter(|path| path.is_file()))
    };
    assert_eq!((files(&earlier), files(&own).len()), (vec![earlier.join("notes.json")], 1));
}
