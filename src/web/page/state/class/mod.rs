//! The Class view's part of the state: students' algorithms, and their race.

mod race;
mod record;
mod submission;

pub use race::Race;
pub use submission::Submission;

use super::effect::{ClassEffect, Effect};
use crate::error::{Error, Result};
use crate::web::protocol::Reply;

const MOST_SUBMISSIONS: usize = 300;

pub struct Class {
    pub submissions: Vec<Submission>,
    /// How long one run of a submission may take.
    pub seconds: u32,
    pub race: Option<Race>,
}

pub enum ClassMsg {
    /// Texts or why they could not be read, each with its file's path, which is empty for pasted text.
    Add(Vec<(String, Result<String>)>),
    Remove(usize),
    /// Takes a removal back.
    Insert(usize, Submission),
    /// A submission's place, a key and its value.
    Parameter(usize, String, String),
    Seconds(u32),
    /// Goes on with the runs that are missing, or starts anew if there are none.
    Run,
    Stop,
    Attempted(Reply),
    Judged(Reply),
    Logged(String),
}

impl Default for Class {
    fn default() -> Self {
        Self { submissions: Vec::new(), seconds: 10, race: None }
    }
}

impl Class {
    pub fn is_running(&self) -> bool {
        self.race.as_ref().is_some_and(|race| race.running)
    }

    pub fn status(&self) -> &'static str {
        match &self.race {
            Some(race) if race.running => "running",
            Some(race) if race.is_over() => "done",
            _ => "paused",
        }
    }

    /// Returns a sentence for each part of the text that was not added.
    pub(super) fn add(&mut self, path: &str, text: Result<String>) -> Vec<String> {
        let found =
            text.map_or_else(|error| vec![(path.into(), Err(error))], |text| submission::read(path, &text));
        let fault = |(source, read): (String, Result<Submission>)| {
            Some(format!("{source} was not added: {}.", read.and_then(|read| self.enrol(read)).err()?))
        };
        found.into_iter().filter_map(fault).collect()
    }

    /// Gives it a name that no other has.
    fn enrol(&mut self, mut new: Submission) -> Result<()> {
        if self.submissions.len() == MOST_SUBMISSIONS {
            return Err(Error::new(format!("a class has at most {MOST_SUBMISSIONS} submissions")));
        }
        if self.submissions.contains(&new) {
            return Err(Error::new("it is there already"));
        }
        let given = new.name().to_owned();
        let mut names = (1..).map(|number| match (given.as_str(), number) {
            ("", _) => format!("Student {number}"),
            (_, 1) => given.clone(),
            _ => format!("{given} ({number})"),
        });
        let free = names.find(|name| self.submissions.iter().all(|known| known.name() != name));
        new.spec.set("label", &free.unwrap_or_default());
        self.submissions.push(new);
        Ok(())
    }

    /// Ends its workers. Its results stay in the tab's memory.
    pub(super) fn drop_race(&mut self, effects: &mut Vec<Effect>) {
        effects.extend(self.race.take().map(|_| Effect::Class(ClassEffect::Stop)));
    }
}
