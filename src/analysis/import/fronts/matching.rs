//! From the paths of a folder to the place of each file.

use std::collections::BTreeSet;

use super::path::{Parsed, PathReader};
use super::pattern::Pattern;
use crate::analysis::import::{Choices, Place, file_name, stem};
use crate::error::{Error, Result};

/// The endings of files that stand beside results and are none.
const OTHER_ENDINGS: &str =
    "md py pyc ipynb r m java sh json yaml yml toml log png jpg jpeg svg pdf eps tex html pf";
/// How the names of such files start. jMetal writes variables and times beside each front.
const OTHER_STARTS: [&str; 8] =
    ["var", "time", "readme", "license", "reference", "thumbs", "desktop", "qualityindicator"];

/// Whether a file is plainly no front, and can be passed over without being read.
pub fn is_ignored(path: &str) -> bool {
    let name = file_name(path).to_lowercase();
    let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
    let starts = |start: &&str| {
        name.strip_prefix(start).is_some_and(|rest| start.len() > 4 || !rest.starts_with(char::is_alphabetic))
    };
    path.split('/').skip(1).any(|part| part.starts_with(['.', '~']) || part.starts_with("__"))
        || OTHER_ENDINGS.split(' ').any(|other| other == ending)
        || OTHER_STARTS.iter().any(starts)
        // jMetal's copies of chosen runs, such as BEST_HV_FUN.tsv.
        || ((name.starts_with("best_") || name.starts_with("median_")) && (name.contains("_fun") || name.contains("_var")))
}

/// Whether a path names a problem and a run, as one of many fronts does.
pub fn names_a_run(path: &str) -> bool {
    let place = PathReader::new().parse(path, 0).place;
    place.problem.is_some() && place.run.is_some()
}

/// The place of each path, by the user's pattern or else by its words. Each has an algorithm.
pub fn places(paths: &[&str], choices: &Choices) -> Result<Vec<Result<Place>>> {
    let (reader, shared) = (PathReader::new(), shared_folders(paths));
    let parsed = Vec::from_iter(paths.iter().map(|path| reader.parse(path, shared)));
    let guesses = named(&parsed, paths.first().copied().unwrap_or_default());
    let Some(pattern) = choices.pattern.as_deref().map(Pattern::parse).transpose()? else {
        return Ok(guesses.into_iter().map(Ok).collect());
    };
    // A field that the pattern lacks may be in a folder that all the files share.
    let shared_path =
        Vec::from_iter(paths.first().into_iter().flat_map(|path| path.split('/')).take(shared)).join("/");
    let common = named(&[reader.parse(&format!("{shared_path}/"), shared)], &shared_path).remove(0);
    let common = Place { algorithm: common.algorithm, problem: common.problem, ..Place::default() };
    let place = |path: &&str| match pattern.place(path) {
        Some(place) => Ok(place.or(&common)),
        None if choices.places.contains_key(*path) => Ok(common.clone()),
        None => Err(Error::new("its path does not fit the pattern")),
    };
    Ok(paths.iter().map(place).collect())
}

/// A folder that is only a number may be that of a single run.
fn shared_folders(paths: &[&str]) -> usize {
    fn folders(path: &str) -> impl Iterator<Item = &str> {
        path.rsplit_once('/').into_iter().flat_map(|(folders, _)| folders.split('/'))
    }
    let in_common = |path: &&str| {
        folders(path).zip(folders(paths[0])).take_while(|(a, b)| a == b && a.parse::<u64>().is_err()).count()
    };
    paths.iter().map(in_common).min().unwrap_or(0)
}

/// The algorithm is named by the words in which the paths differ, or else by the last ones that they share.
/// Where no path has a known problem, the second of two such names is the problem.
fn named(parsed: &[Parsed], first_path: &str) -> Vec<Place> {
    let knows_problems = parsed.iter().any(|path| path.place.problem.is_some());
    let peers = Vec::from_iter(parsed.iter().filter(|path| path.place.problem.is_some() == knows_problems));
    let mut common = BTreeSet::from_iter(peers.first().into_iter().flat_map(|path| &path.names));
    common.retain(|name| peers.iter().all(|path| path.names.contains(name)));
    let place = |path: &Parsed| {
        let names = || path.names.iter().filter(|name| !name.is_empty());
        let mut own = Vec::from_iter(names().filter(|name| !common.contains(name)).map(String::as_str));
        own.dedup();
        let problem = (!knows_problems && own.len() > 1).then(|| own.pop()).flatten().map(String::from);
        let algorithm = match names().next_back() {
            _ if !own.is_empty() => own.join(" "),
            Some(last) => last.clone(),
            None => stem(first_path.split('/').next().unwrap_or_default()).into(),
        };
        let algorithm = if algorithm.is_empty() { "Imported".into() } else { algorithm };
        path.place.clone().or(&Place { algorithm: Some(algorithm), problem, ..Place::default() })
    };
    parsed.iter().map(place).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each path's algorithm, problem, run, and evaluations or generation.
    fn read(paths: &[&str], pattern: Option<&str>) -> Vec<String> {
        let choices = Choices { pattern: pattern.map(Into::into), ..Choices::default() };
        let words = |place: Result<Place>| {
            let Ok(place) = place else { return "unfit".into() };
            let numbers = [("r", place.run), ("e", place.evaluations), ("g", place.generation)];
            let numbers = numbers.into_iter().filter_map(|(key, number)| Some(format!("{key}{}", number?)));
            Vec::from_iter([place.algorithm, place.problem, place.noise].into_iter().flatten().chain(numbers))
                .join("|")
        };
        places(paths, &choices).unwrap().into_iter().map(words).collect()
    }

    #[test]
    fn usual_layouts_are_understood() {
        for (path, place) in [
            ("Mine/ZDT1/run03.csv", "Mine|zdt1|r3"),
            ("mine/zdt1_7.txt", "mine|zdt1|r7"),
            ("exp 2024/data/NSGA-II/DTLZ2/FUN.12.tsv", "NSGA-II|dtlz2|r12"),
            ("NSGA-2/ZDT-4/FUN.0", "NSGA-2|zdt4|r0"),
            ("out/NSGA-2_zdt1_5.csv", "NSGA-2|zdt1|r5"),
            ("Data/MOEAD/MOEAD_DTLZ2_M5_D14_1.csv", "MOEAD|dtlz2,m:5,n:14|r1"),
            ("nsga3/wfg4_3obj/seed_2/gen_0100.csv", "nsga3|wfg4,m:3|r2|g100"),
            ("a/zdt1/2/5000.csv", "a|zdt1|r2|e5000"),
            ("a/zdt1/run2_5000evals.csv", "a|zdt1|r2|e5000"),
            ("a/zdt1_r2_fe25k.csv", "a|zdt1|r2|e25000"),
            ("MOEA-D/zdt1_noise0.10_front3.csv", "MOEA-D|zdt1|0.1|r3"),
            ("results/zdt1/1.csv", "results|zdt1|r1"),
            ("größe/zdt1/zdt1-run-4-final.csv", "größe|zdt1|r4"),
        ] {
            assert_eq!(read(&[path], None), [place], "{path}");
        }
    }

    #[test]
    fn algorithms_are_named_by_what_differs() {
        assert_eq!(read(&["paper/A/zdt1/1.csv", "paper/B/zdt1/1.csv"], None), ["A|zdt1|r1", "B|zdt1|r1"]);
        assert_eq!(read(&["x/A/beam/1.csv", "x/B/truss/1.csv"], None), ["A|beam|r1", "B|truss|r1"]);
    }

    #[test]
    fn a_pattern_overrides_the_guess() {
        let paths = ["mine/500_2_p_zdt1.csv", "mine/notes.csv"];
        assert_eq!(read(&paths, Some("{evaluations}_{run}_*_{problem}.csv")), ["mine|zdt1|r2|e500", "unfit"]);
        assert_eq!(read(&[&"a".repeat(400)], Some(&("*a".repeat(14) + "b"))), ["unfit"]);
        assert!(Pattern::parse("{rn}").err().unwrap().to_string().contains("\"run\""));
    }

    #[test]
    fn any_path_gets_a_place() {
        let pieces = [
            "zdt",
            "1",
            "/",
            "_",
            ".",
            "run",
            "é",
            "k",
            "noise",
            "m",
            "99999999999999999999",
            "+",
            "٣",
            "csv",
        ];
        for mut rng in crate::testing::seeded(2_000) {
            let path: String = (0..rng.below(10)).map(|_| pieces[rng.below(pieces.len())]).collect();
            assert!(!read(&[&path], None)[0].is_empty(), "{path}");
        }
    }
}
