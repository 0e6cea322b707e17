//! The form under an imported file: the questions that it asks, and what the answers mean to the reader.

use std::collections::BTreeMap;

use crate::analysis::import::{Choices, Found, Kind, MatchedFile, Role};
use crate::error::{Error, Result, excerpt};
use crate::experiment::listing::Listing;
use crate::web::protocol::imports::{Answer, Choice, Question, QuestionRow, QuestionTable};

/// The answer that holds a saved table's choices as JSON. The others go over it.
pub const SAVED_CHOICES: &str = "saved";
/// The form lists this many files of a folder, the faulty ones first.
const MOST_LISTED_FILES: usize = 1_000;
const UNUSED: &str = "unused";

/// All answers but those about columns. The key of an answer about one file is `field:path`.
pub fn choices(answers: &[Answer]) -> Result<Choices> {
    let saved = answers.iter().find(|(key, _)| key == SAVED_CHOICES);
    let mut choices: Choices =
        saved.and_then(|(_, json)| serde_json::from_str(json).ok()).unwrap_or_default();
    for (key, answer) in answers {
        let text = Some(answer.trim().to_owned());
        let number = |what: &str| match answer.trim().parse() {
            Ok(number) => Ok(Some(number)),
            Err(_) => Err(Error::new(format!("{what} must be a whole number, not \"{}\"", excerpt(answer)))),
        };
        match key.split_once(':').unwrap_or((key, "")) {
            ("kind", _) => choices.kind = Kind::ALL.into_iter().find(|&kind| kind_id(kind) == *answer),
            ("header", _) => choices.header = answer == "yes",
            ("definitions", _) => choices.same_definitions = Some(answer == "same"),
            ("metric", _) => choices.metric = text,
            ("noise", _) => choices.noise = text,
            ("pattern", _) => choices.pattern = text,
            ("generation", _) => choices.generation_size = number("the evaluations in a generation")?,
            ("problem", "") => choices.problem = text,
            ("algorithm", "") => choices.algorithm = text,
            ("use", path) => {
                choices.left_out.retain(|other| other != path);
                choices.left_out.extend((answer == "no").then(|| path.into()));
            }
            (field @ ("problem" | "algorithm" | "run" | "evaluations"), path) => {
                let place = choices.places.entry(path.into()).or_default();
                match field {
                    "problem" => place.problem = text,
                    "algorithm" => place.algorithm = text,
                    "run" => place.run = number(&format!("the run of {path}"))?,
                    _ => place.evaluations = number(&format!("the evaluations of {path}"))?,
                }
            }
            _ => {}
        }
    }
    Ok(choices)
}

/// The roles that `found` gave the columns, with the user's changes. `None` when there are no changes.
pub fn picked_columns(answers: &[Answer], found: &Found) -> Option<BTreeMap<Role, Vec<String>>> {
    let mut picks =
        answers.iter().filter_map(|(key, role)| Some((key.strip_prefix("column:")?, role))).peekable();
    picks.peek()?;
    let mut roles = found.roles.clone();
    for (column, answer) in picks {
        roles.values_mut().for_each(|columns| columns.retain(|other| other != column));
        if let Some(role) = Role::ALL.into_iter().find(|role| role.id() == answer) {
            let columns = roles.entry(role).or_default();
            columns.retain(|_| matches!(role, Role::Problem | Role::Algorithm | Role::Value));
            columns.push(column.into());
            columns.sort_by_key(|column| found.columns.iter().position(|known| known == column));
        }
    }
    Some(roles)
}

fn kind_id(kind: Kind) -> String {
    serde_json::to_value(kind).ok().and_then(|id| id.as_str().map(Into::into)).unwrap_or_default()
}

fn typed(key: &str, label: &str, assumed: impl Into<String>) -> Question {
    Question { key: key.into(), label: label.into(), options: Vec::new(), assumed: assumed.into() }
}

/// A value in force that is none of the options becomes one.
fn menu<T: Into<String>>(
    key: &str,
    label: &str,
    in_force: &str,
    options: impl IntoIterator<Item = (T, T)>,
) -> Question {
    let mut options: Vec<Choice> =
        options.into_iter().map(|(value, name)| (value.into(), name.into())).collect();
    if options.iter().all(|(value, _)| value != in_force) {
        options.push((in_force.into(), in_force.into()));
    }
    Question { options, ..typed(key, label, in_force) }
}

/// `foreign` says that the values are taken to follow other definitions than this program's.
pub fn questions(choices: &Choices, found: &Found, foreign: bool, listing: &Listing) -> Vec<Question> {
    let kind = choices.kind.or(found.kind);
    let (is_folder, is_fronts) = (found.files.len() > 1, matches!(kind, Some(Kind::Front | Kind::Fronts)));
    let chosen = |choice: &Option<String>| choice.clone().unwrap_or_default();
    let from_file = || option("", "As the file says");
    let mut questions = Vec::new();
    if !is_folder {
        let kinds = Kind::ALL.map(|kind| (kind_id(kind), kind.words().into()));
        let open = kind.is_none().then(|| option("", "choose…"));
        questions.push(menu(
            "kind",
            "It holds",
            &kind.map(kind_id).unwrap_or_default(),
            open.into_iter().chain(kinds),
        ));
    }
    let problems = found.problems.iter().take(200).map(|problem| (problem.clone(), problem.clone()));
    let unsaid = if kind == Some(Kind::Front) { option("", "The one that fits") } else { from_file() };
    questions.push(menu(
        "problem",
        "Problem",
        &chosen(&choices.problem),
        [unsaid].into_iter().chain(problems),
    ));
    if kind != Some(Kind::Front) {
        let or_file = |choice: &Option<String>| choice.clone().unwrap_or_else(|| "as the file says".into());
        questions.push(typed("algorithm", "Algorithm's name", or_file(&choices.algorithm)));
        questions.push(typed("noise", "Noise level", or_file(&choices.noise)));
    }
    if !is_fronts {
        let metrics = listing.metrics.iter().map(|metric| (metric.id.clone(), metric.name.clone()));
        let unsaid = if found.lacks_metric { option("", "The problem's usual metric") } else { from_file() };
        questions.push(menu(
            "metric",
            "The values are",
            &chosen(&choices.metric),
            [unsaid].into_iter().chain(metrics),
        ));
        let definitions = [("same", "Evoscope's: test them"), ("other", "Others: only show them")];
        questions.push(menu(
            "definitions",
            "Definitions",
            if foreign { "other" } else { "same" },
            definitions,
        ));
    }
    let header = [("no", "As it looks"), ("yes", "Is a header")];
    questions.push(menu("header", "First row", if choices.header { "yes" } else { "no" }, header));
    if is_folder {
        let example = choices.pattern.clone().unwrap_or_else(|| "{problem}/run{run}.csv".into());
        questions.push(typed("pattern", "Pattern of the paths", example));
    }
    if choices.generation_size.is_some() || found.files.iter().any(|file| file.place.generation.is_some()) {
        let size = choices.generation_size.map_or(String::new(), |size| size.to_string());
        questions.push(typed("generation", "Evaluations in a generation", size));
    }
    questions
}

fn option(value: &str, name: &str) -> Choice {
    (value.into(), name.into())
}

pub fn column_table(choices: &Choices, found: &Found) -> QuestionTable {
    let roles = if found.roles.is_empty() { &choices.columns } else { &found.roles };
    let is_fronts = matches!(choices.kind.or(found.kind), Some(Kind::Front | Kind::Fronts));
    let name = |role: Role| if role == Role::Value && is_fronts { "objective" } else { role.id() };
    let row = |(index, column): (usize, &String)| {
        let role =
            roles.iter().find(|(_, columns)| columns.contains(column)).map_or(UNUSED, |(role, _)| role.id());
        let options = Role::ALL.map(|role| (role.id(), name(role))).into_iter().chain([(UNUSED, "not used")]);
        let cells = found.preview.iter().take(3).filter_map(|row| row.get(index).map(String::as_str));
        QuestionRow {
            name: column.clone(),
            remark: Vec::from_iter(cells).join("  ·  "),
            is_faulty: false,
            questions: vec![menu(
                &format!("column:{column}"),
                &format!("What column {column} holds"),
                role,
                options,
            )],
        }
    };
    QuestionTable {
        headings: ["Column", "Holds", "First values"].map(Into::into).into(),
        rows: found.columns.iter().enumerate().map(row).collect(),
    }
}

pub fn file_table(choices: &Choices, found: &Found) -> QuestionTable {
    let row = |MatchedFile { path, place, fronts, fault }: &MatchedFile| {
        let field = |name: &str, assumed: Option<String>| {
            typed(&format!("{name}:{path}"), &format!("The {name} of {path}"), assumed.unwrap_or_default())
        };
        let used = if choices.left_out.contains(path) { "no" } else { "yes" };
        let checkpoint = place.evaluations.map(|count| count.to_string());
        let generation = place.generation.map(|generation| format!("generation {generation}"));
        QuestionRow {
            name: path.split_once('/').map_or(path.as_str(), |(_, inner)| inner).into(),
            remark: fault
                .clone()
                .unwrap_or_else(|| if *fronts > 1 { format!("{fronts} fronts") } else { String::new() }),
            is_faulty: fault.is_some(),
            questions: vec![
                field("algorithm", place.algorithm.clone()),
                field("problem", place.problem.clone()),
                field("run", place.run.map(|run| run.to_string())),
                field("evaluations", checkpoint.or(generation).or_else(|| Some("the end".into()))),
                menu(&format!("use:{path}"), &format!("Use {path}"), used, [("yes", "yes"), ("no", "no")]),
            ],
        }
    };
    // A row stays where it is when the user corrects it or leaves it out.
    let stands_out = |file: &&MatchedFile| file.fault.is_some() && found.files.len() > MOST_LISTED_FILES;
    let (first, rest): (Vec<_>, Vec<_>) =
        found.files.iter().filter(|_| found.files.len() > 1).partition(stands_out);
    QuestionTable {
        headings: ["File", "Algorithm", "Problem", "Run", "Evaluations", "Use", "Remark"]
            .map(Into::into)
            .into(),
        rows: first.into_iter().chain(rest).take(MOST_LISTED_FILES).map(row).collect(),
    }
}
