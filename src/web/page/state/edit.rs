//! Changes that the controls make to the experiment.

use super::fitting::FIRST_PROBLEM;
use super::listing::LISTING;
use super::typed::{parameter_value, without_commas};
use crate::catalog::Spec;
use crate::error::Result;
use crate::experiment::Link;
use crate::experiment::listing::{Listed, ListedParameter};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum List {
    Problems,
    Noises,
    Algorithms,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// `id` may have settings after it, as in a link.
    Choose {
        list: List,
        index: usize,
        id: String,
    },
    /// An empty value brings the default back.
    Parameter {
        list: List,
        index: usize,
        key: String,
        value: String,
    },
    /// The first parameter of a noise model, typed or slid.
    NoiseLevel {
        index: usize,
        level: String,
    },
    Add {
        list: List,
        id: String,
    },
    Remove {
        list: List,
        index: usize,
    },
    /// A whole suite with its parameters, as the link key `suite` writes it.
    Suite(String),
    /// A link key with one value, such as `seed` or `formula`. An empty text brings the default back.
    Key(&'static str, String),
}

/// An input of the controls, beside which its error stands.
#[derive(Clone, Debug, PartialEq)]
pub enum Field {
    Key(&'static str),
    Parameter(List, usize, String),
    NoiseLevel(usize),
}

impl List {
    pub fn of(self, link: &Link) -> &Vec<Spec> {
        match self {
            Self::Problems => &link.problems,
            Self::Noises => &link.noises,
            Self::Algorithms => &link.algorithms,
        }
    }

    fn of_mut(self, link: &mut Link) -> &mut Vec<Spec> {
        match self {
            Self::Problems => &mut link.problems,
            Self::Noises => &mut link.noises,
            Self::Algorithms => &mut link.algorithms,
        }
    }

    pub fn entries(self) -> &'static [Listed] {
        match self {
            Self::Problems => &LISTING.problems,
            Self::Noises => &LISTING.noises,
            Self::Algorithms => &LISTING.algorithms,
        }
    }

    pub fn entry(self, id: &str) -> Option<&'static Listed> {
        self.entries().iter().find(|entry| entry.id == id)
    }
}

/// The catalog id of a noise spec; a bare level is Gaussian.
pub fn noise_model(spec: &Spec) -> &str {
    if spec.id.starts_with(|first: char| first.is_ascii_alphabetic()) { &spec.id } else { "gaussian" }
}

pub(super) fn level_parameter(spec: &Spec) -> Option<&'static ListedParameter> {
    List::Noises.entry(noise_model(spec))?.parameters.first()
}

pub fn level_of(spec: &Spec) -> String {
    match level_parameter(spec) {
        Some(level) if spec.id == noise_model(spec) => {
            spec.get(&level.key).map_or_else(|| level.default_text(), String::from)
        }
        _ => spec.id.clone(),
    }
}

/// Writes plain Gaussian noise as a bare level.
fn set_noise(spec: &mut Spec, model: &str, level: &str) {
    if noise_model(spec) != model {
        spec.values.clear();
    }
    spec.id = model.into();
    let Some(parameter) = level_parameter(spec) else { return };
    spec.set(&parameter.key, level);
    if model == "gaussian"
        && spec.values.len() == 1
        && level.starts_with(|first: char| first.is_ascii_digit())
    {
        *spec = Spec::new(level);
    }
}

/// The suite takes the place of those of its problems that are there, or of a lone problem.
fn set_suite(link: &mut Link, text: &str) -> Result<()> {
    let mut suite = Link::default();
    suite.set("suite", text)?;
    if link.problems.len() == 1 {
        link.problems.clear();
        ["point", "front"].iter().for_each(|key| link.attachments.set(key, ""));
    }
    let is_member = |problem: &Spec| suite.problems.iter().any(|member| member.id == problem.id);
    let place = link.problems.iter().position(is_member).unwrap_or(link.problems.len());
    link.problems.retain(|problem| !is_member(problem));
    link.problems.splice(place..place, suite.problems);
    Ok(())
}

/// The model at its usual level, or at another one where the link has that already.
fn new_noise(model: &str, present: &[Spec]) -> Spec {
    const OTHER_LEVELS: [&str; 12] =
        ["0.2", "0.5", "0.05", "0.01", "0.02", "0.3", "0.4", "1", "0.6", "0.7", "0.8", "0.9"];
    let value =
        |level: &str| crate::math::Decimal::parse(level.trim()).map(|level| (level.roughly() * 1e9).round());
    let levels = present.iter().filter(|spec| noise_model(spec) == model).map(level_of);
    let taken = Vec::from_iter(levels.flat_map(|levels| Vec::from_iter(levels.split('/').map(value))));
    let mut spec = Spec::new(model);
    if taken.contains(&value(&level_of(&spec))) {
        let free = OTHER_LEVELS.into_iter().find(|level| !taken.contains(&value(level)));
        set_noise(&mut spec, model, &free.map_or_else(|| format!("0.{}1", present.len()), Into::into));
    }
    spec
}

impl Edit {
    /// The field that it came from, with the text in it.
    pub fn typed(&self) -> Option<(Field, &str)> {
        Some(match self {
            Self::Parameter { list, index, key, value } => {
                (Field::Parameter(*list, *index, key.clone()), value)
            }
            Self::NoiseLevel { index, level } => (Field::NoiseLevel(*index), level),
            Self::Key(key, text) => (Field::Key(key), text),
            _ => return None,
        })
    }

    pub fn apply(&self, link: &mut Link) -> Result<()> {
        let touches_noise = matches!(
            self,
            Self::NoiseLevel { .. }
                | Self::Choose { list: List::Noises, .. }
                | Self::Parameter { list: List::Noises, .. }
                | Self::Add { list: List::Noises, .. }
        );
        if touches_noise && link.noises.is_empty() {
            link.noises.push(Spec::new("0"));
        }
        match self {
            Self::Choose { list: List::Noises, index, id } => {
                link.noises.iter_mut().skip(*index).take(1).for_each(|spec| {
                    let level = Some(level_of(spec)).filter(|level| level != "0" || id == "gaussian");
                    set_noise(spec, id, &level.unwrap_or_default());
                })
            }
            Self::Choose { list, index, id } => choose(link, *list, *index, id),
            Self::Parameter { list, index, key, value } => {
                let Some(spec) = list.of_mut(link).get_mut(*index) else { return Ok(()) };
                let entry = list.entry(&spec.id);
                let parameter =
                    entry.and_then(|entry| entry.parameters.iter().find(|known| known.key == *key));
                let value =
                    if key == "label" { value.trim().into() } else { parameter_value(value, parameter)? };
                if *list == List::Noises {
                    let (model, level) = (noise_model(spec).to_owned(), level_of(spec));
                    spec.set(key, &value);
                    set_noise(spec, &model, &level);
                } else {
                    spec.set(key, &value);
                }
            }
            Self::NoiseLevel { index, level } => {
                let level = if level.trim().is_empty() { "0" } else { without_commas(level, true, true)? };
                link.noises.iter_mut().skip(*index).take(1).for_each(|spec| {
                    let model = noise_model(spec).to_owned();
                    set_noise(spec, &model, level);
                })
            }
            Self::Add { list: List::Noises, id } => link.noises.push(new_noise(id, &link.noises)),
            Self::Add { list, id } => list.of_mut(link).push(Spec::new(id)),
            Self::Remove { list, index } if *index < list.of(link).len() => {
                drop(list.of_mut(link).remove(*index))
            }
            Self::Remove { .. } => {}
            Self::Suite(text) => set_suite(link, text)?,
            Self::Key("budget", text) if text.trim().is_empty() => link.budget = None,
            Self::Key(key @ ("seed" | "runs"), text) if text.trim().is_empty() => link.set(key, "1")?,
            Self::Key(key @ ("budget" | "seed" | "runs"), text) => {
                link.set(key, without_commas(text, false, false)?)?
            }
            Self::Key(key, text) => link.set(key, text)?,
        }
        link.name_editions();
        Ok(())
    }
}

/// Within a group, such as ZDT, the settings that the new entry also has are kept.
fn choose(link: &mut Link, list: List, index: usize, id: &str) {
    let (mut spec, old) =
        (Spec::parse(id).unwrap_or_default(), list.of(link).get(index).cloned().unwrap_or_default());
    match (list.entry(&old.id), list.entry(&spec.id)) {
        // The page chose this size for a link without an experiment, and it suits no other problem.
        (Some(before), Some(after)) if before.group == after.group && old.to_string() == FIRST_PROBLEM => {}
        (Some(before), Some(after)) if before.group == after.group => {
            let shared =
                |key: &str| key != "label" && after.parameters.iter().any(|parameter| parameter.key == key);
            old.values.iter().filter(|(key, _)| shared(key)).for_each(|(key, value)| spec.set(key, value));
        }
        // A budget or variables chosen for one kind of problem seldom suit another.
        _ if list == List::Problems && link.problems.len() == 1 => {
            link.budget = None;
            link.view.set("charts", "");
            ["point", "front"].iter().for_each(|key| link.attachments.set(key, ""));
        }
        _ => {}
    }
    // Whoever brings a problem wants its answer, whatever it turns out to be. Their own algorithm stays.
    if list == List::Problems && id == "formula" && link.problems.len() == 1 {
        let mut own = std::mem::take(&mut link.algorithms);
        own.retain(|spec| spec.id == crate::algorithm::custom::ID);
        link.default_to_auto();
        link.algorithms.append(&mut own);
    }
    match list.of_mut(link).get_mut(index) {
        Some(place) => *place = spec,
        None => list.of_mut(link).push(spec),
    }
}
