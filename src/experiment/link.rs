//! The text of an experiment: the fragment of a link. Nothing here needs the catalog.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::{Deserialize, Serialize};

use crate::catalog::{EDITION, Spec};
use crate::error::{Error, Result, excerpt, refuse};
use crate::evaluate::CostRule;
use crate::math::{Decimal, Digest};
use crate::problem::LARGEST_BUDGET;
use crate::problem::suite::Suite;

pub const LINK_VERSION: u64 = 1;
/// Rises whenever a release changes any run's bits.
pub const ENGINE: u64 = 1;
/// The largest whole number that JavaScript and JSON readers hold exactly.
pub const LARGEST_SEED: u64 = (1 << 53) - 1;
pub const MOST_RUNS: u64 = 1_000_000;
const AUTO: &str = "auto";
const AUTO_EDITION: &str = "1";
const LONGEST_LINK: usize = 2_000_000;
const MOST_KEYS: usize = 2_000;
/// Results name each problem by a key of its own, and must stay within [`MOST_KEYS`].
const MOST_PROBLEMS_WITH_SUITES: usize = 1_000;

const FRAME_KEYS: &[&str] = &["v", "check", "engine"];
const REPEATABLE_KEYS: &[&str] = &["problem", "suite", "noise", "algo"];
const NUMBER_KEYS: &[&str] = &["budget", "cost", "seed", "runs"];
/// Texts that belong to the experiment: a typed problem, the hypervolume's point, the user's own
/// reference front, the code of the user's own algorithm, the towns of a tour, and the Lab's table.
const ATTACHMENT_KEYS: &[&str] = &["formula", "point", "front", "code", "towns", "table"];
/// These never change a result, and `check` does not cover them.
const VIEW_KEYS: &[&str] = &[
    "view",
    "study",
    "size",
    "lesson",
    "embed",
    "theme",
    "charts",
    "controls",
    "caption",
    "autoplay",
    "speed",
    "values",
    "metric",
    "scale",
    "axes",
    "panels",
    "explain",
    "at",
    "seeds",
    "control",
    "summary",
    "test",
    "target",
    "correction",
    "workers",
    "keep",
];

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b',').remove(b':').remove(b'/').remove(b'.').remove(b'-').remove(b'_');

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    /// Suites are spelled out.
    pub problems: Vec<Spec>,
    pub noises: Vec<Spec>,
    pub algorithms: Vec<Spec>,
    pub budget: Option<u64>,
    pub cost: CostRule,
    pub seed: u64,
    pub runs: u64,
    pub attachments: Texts,
    pub view: Texts,
}

/// Texts by key, in the order in which they were set.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Texts(Vec<(String, String)>);

impl Texts {
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|(known, _)| known == key).map(|(_, text)| text.as_str())
    }

    /// An empty text removes the key.
    pub fn set(&mut self, key: &str, text: &str) {
        self.0.retain(|(known, _)| known != key);
        if !text.is_empty() {
            self.0.push((key.into(), text.into()));
        }
    }
}

/// The parts of a link that are right, and what is wrong with the rest.
#[derive(Debug, Default)]
pub struct Reading {
    pub link: Link,
    pub faults: Vec<Error>,
    /// The checksum does not match: the link was cut short or edited.
    pub damaged: bool,
    /// The engine that wrote the link, when it is not this one.
    pub other_engine: Option<u64>,
}

impl Default for Link {
    fn default() -> Self {
        Self {
            problems: Vec::new(),
            noises: Vec::new(),
            algorithms: Vec::new(),
            budget: None,
            cost: CostRule::default(),
            seed: 1,
            runs: 1,
            attachments: Texts::default(),
            view: Texts::default(),
        }
    }
}

impl Link {
    /// Reads a whole link or its fragment, keeping whatever can be kept.
    pub fn read(text: &str) -> Reading {
        let mut reading = Reading::default();
        let fragment = text.trim().split_once('#').map_or(text.trim(), |(_, fragment)| fragment);
        if fragment.len() > LONGEST_LINK || fragment.split('&').count() > MOST_KEYS {
            let limit = format!("a link has at most {LONGEST_LINK} characters and {MOST_KEYS} keys");
            reading.faults.push(Error::new(limit));
            return reading;
        }
        let mut pairs: Vec<(String, String)> = Vec::new();
        for piece in fragment.split('&').filter(|piece| !piece.is_empty()) {
            if let Err(fault) = decode(piece).and_then(|pair| reading.take(pair, &mut pairs)) {
                reading.faults.push(fault);
            }
        }
        if let Some((_, check)) = pairs.iter().find(|(key, _)| key == "check") {
            reading.damaged = !check.eq_ignore_ascii_case(&checksum(&pairs));
        }
        reading
    }

    /// Reads a link that must be right in every part.
    pub fn parse(text: &str) -> Result<Self> {
        let reading = Self::read(text);
        let damage = "the link was cut short or edited, since its checksum does not match";
        match reading.faults.into_iter().next() {
            Some(fault) if reading.damaged => Err(fault.within(damage)),
            Some(fault) => Err(fault),
            None if reading.damaged => refuse!("{damage}; remove its check key to run it as it stands"),
            None => Ok(reading.link),
        }
    }

    /// Sets one key from its decoded text; a repeatable key adds an item.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let spec = || Spec::parse(text).map_err(|error| error.within(key));
        match key {
            "problem" => self.problems.push(spec()?),
            "suite" => self.add_suite(&spec()?)?,
            "noise" => self.noises.push(spec()?),
            "algo" => {
                self.algorithms.push(spec()?);
                self.name_editions();
            }
            "budget" => self.budget = Some(whole_number(key, text, 1, LARGEST_BUDGET)?),
            "cost" => self.cost = CostRule::parse(text.trim())?,
            "seed" => self.seed = whole_number(key, text, 0, LARGEST_SEED)?,
            "runs" => self.runs = whole_number(key, text, 1, MOST_RUNS)?,
            _ if ATTACHMENT_KEYS.contains(&key) => self.attachments.set(key, text),
            _ if VIEW_KEYS.contains(&key) => self.view.set(key, text),
            _ => {
                let known = [REPEATABLE_KEYS, NUMBER_KEYS, ATTACHMENT_KEYS, VIEW_KEYS, FRAME_KEYS].concat();
                return Err(Error::unknown("link key", key, known));
            }
        }
        Ok(())
    }

    /// The text that defines the problem with this id: a formula, or towns.
    pub fn problem_text(&self, id: &str) -> Option<&str> {
        self.attachments.get(match id {
            "formula" => "formula",
            crate::problem::discrete::TSP => "towns",
            _ => return None,
        })
    }

    /// Gives each `auto` without an edition the latest, so that the link keeps its results when a better one comes.
    pub fn name_editions(&mut self) {
        let lacks_edition = |spec: &&mut Spec| spec.id == AUTO && spec.get(EDITION).is_none();
        self.algorithms.iter_mut().filter(lacks_edition).for_each(|spec| spec.set(EDITION, AUTO_EDITION));
    }

    /// Adds `auto` if the link names no algorithm.
    pub fn default_to_auto(&mut self) {
        if self.algorithms.is_empty() {
            self.algorithms.push(Spec::new(AUTO));
            self.name_editions();
        }
    }

    fn add_suite(&mut self, suite: &Spec) -> Result<()> {
        let problems = Suite::find(&suite.id)?.problems(&suite.values);
        if self.problems.len() + problems.len() > MOST_PROBLEMS_WITH_SUITES {
            refuse!(
                "suites can bring a link to at most {MOST_PROBLEMS_WITH_SUITES} problems; list values as n:2/5/10"
            );
        }
        self.problems.extend(problems);
        Ok(())
    }

    /// The problems with their link keys, where one `suite` stands for each whole suite among them.
    pub fn problems_and_suites(&self) -> Vec<(&'static str, Spec)> {
        let (mut items, mut rest) = (Vec::new(), &self.problems[..]);
        while let Some(first) = rest.first() {
            let (item, size) = match Suite::at_start_of(rest) {
                Some((suite, size)) if self.problems.len() <= MOST_PROBLEMS_WITH_SUITES => {
                    (("suite", suite), size)
                }
                _ => (("problem", first.clone()), 1),
            };
            items.push(item);
            rest = &rest[size..];
        }
        items
    }

    fn experiment_pairs(&self, problems: &[(&'static str, Spec)]) -> Vec<(String, String)> {
        let lists = [("noise", &self.noises), ("algo", &self.algorithms)];
        let others = lists.into_iter().flat_map(|(key, specs)| specs.iter().map(move |spec| (key, spec)));
        let specs = problems
            .iter()
            .map(|(key, spec)| (*key, spec))
            .chain(others)
            .map(|(key, spec)| (key, Some(spec.to_string())));
        let numbers = [
            ("budget", self.budget.map(|budget| budget.to_string())),
            ("cost", (self.cost != CostRule::default()).then(|| self.cost.id().into())),
            ("seed", Some(self.seed.to_string())),
            ("runs", (self.runs != 1).then(|| self.runs.to_string())),
        ];
        let attachments =
            ATTACHMENT_KEYS.iter().map(|key| (*key, self.attachments.get(key).map(String::from)));
        specs.chain(numbers).chain(attachments).filter_map(|(key, text)| Some((key.into(), text?))).collect()
    }

    /// All that decides the results, as results record it.
    pub fn experiment_text(&self) -> String {
        let problems = Vec::from_iter(self.problems.iter().map(|problem| ("problem", problem.clone())));
        format!("v={LINK_VERSION}{}", encode(&self.experiment_pairs(&problems)))
    }

    /// The fragment to share, without its `#`.
    pub fn fragment(&self) -> String {
        let pairs = self.experiment_pairs(&self.problems_and_suites());
        format!(
            "v={LINK_VERSION}&check={}&engine={ENGINE}{}{}",
            checksum(&pairs),
            encode(&pairs),
            encode(&self.view.0)
        )
    }
}

impl Reading {
    fn take(&mut self, (key, text): (String, String), seen: &mut Vec<(String, String)>) -> Result<()> {
        let conflicts = |(known, earlier): &(String, String)| *known == key && *earlier != text;
        if !REPEATABLE_KEYS.contains(&key.as_str())
            && !VIEW_KEYS.contains(&key.as_str())
            && seen.iter().any(conflicts)
        {
            refuse!("the link gives {} twice, with different values", excerpt(&key));
        }
        let (key, text) = seen.push_mut((key, text));
        match key.as_str() {
            "v" => match whole_number(key, text, 1, u64::MAX)? {
                LINK_VERSION => {}
                newer => refuse!(
                    "the link has format version {newer}, and this Evoscope reads version {LINK_VERSION}"
                ),
            },
            "engine" => {
                self.other_engine =
                    Some(whole_number(key, text, 0, u64::MAX)?).filter(|&engine| engine != ENGINE)
            }
            "check" => {}
            _ => self.link.set(key, text)?,
        }
        Ok(())
    }
}

/// A `+` stays a plus, since formulas need it.
fn decode(piece: &str) -> Result<(String, String)> {
    let Some((key, text)) = piece.split_once('=') else {
        refuse!("\"{}\" in the link needs the form key=value", excerpt(piece));
    };
    // Links copied from HTML source have &amp; for &.
    let key = key.trim().trim_start_matches("amp;").to_ascii_lowercase();
    match percent_decode_str(text).decode_utf8() {
        Ok(text) => Ok((key, text.into_owned())),
        Err(_) => refuse!("the value of {} in the link is not valid text", excerpt(&key)),
    }
}

fn encode(pairs: &[(String, String)]) -> String {
    pairs.iter().map(|(key, text)| format!("&{key}={}", utf8_percent_encode(text, ESCAPED))).collect()
}

/// Covers decoded text, so a mail program that re-encodes the link does not break it.
fn checksum(pairs: &[(String, String)]) -> String {
    let mut digest = Digest::default();
    let decides_results =
        |key: &str| [REPEATABLE_KEYS, NUMBER_KEYS, ATTACHMENT_KEYS].iter().any(|keys| keys.contains(&key));
    for (key, text) in pairs.iter().filter(|(key, _)| decides_results(key)) {
        digest.add_bytes(format!("{key}={text}\0").as_bytes());
    }
    digest.hex().split_off(10)
}

/// Also reads `1e6`.
fn whole_number(key: &str, text: &str, min: u64, max: u64) -> Result<u64> {
    match Decimal::parse(text.trim()).and_then(Decimal::whole) {
        Some(number) if (min..=max).contains(&number) => Ok(number),
        _ => refuse!("{key} must be a whole number from {min} to {max}, not \"{}\"", excerpt(text)),
    }
}
