//! What the Class view's messages do. No code runs before `ClassMsg::Run`, which only a click sends.

use super::class::{ClassMsg, Race, Submission};
use super::effect::{ClassEffect, Effect};
use super::message::Msg;
use super::model::State;
use super::options::View;
use super::typed::without_commas;
use super::wording::sentence;
use crate::error::Result;
use crate::experiment::link::Texts;

const MOST_FAULTS_NAMED: usize = 8;
/// Keys of the tab's memory.
const SUBMISSIONS: &str = "submissions";
const SECONDS: &str = "class seconds";

impl State {
    /// Takes the submissions and the time limit from the tab's memory.
    pub(super) fn recall_class(&mut self) {
        if let Some(links) = self.memory.get(SUBMISSIONS) {
            self.class.add("", Ok(links.into()));
        }
        if let Some(Ok(seconds)) = self.memory.get(SECONDS).map(str::parse) {
            self.class.seconds = seconds;
        }
    }

    /// Follows a change of link or of submissions, and shows the results that the tab has for them.
    pub(super) fn restart_class(&mut self, effects: &mut Vec<Effect>) {
        self.class.drop_race(effects);
        if self.options().view() == View::Class && self.error.is_none() && !self.class.submissions.is_empty()
        {
            self.class.race =
                Race::new(&self.link, &self.class.submissions, &self.memory).ok().filter(Race::has_results);
            effects.extend(self.class.race.as_mut().map(|race| Effect::Class(race.rank())));
        }
    }

    pub(super) fn update_class(&mut self, message: ClassMsg, effects: &mut Vec<Effect>) {
        let (seconds, is_running) = (self.class.seconds, self.class.is_running());
        let next = match (message, self.class.race.as_mut()) {
            (ClassMsg::Run, _) if !is_running && self.error.is_none() => self.run_class(effects),
            (ClassMsg::Stop, Some(race)) if is_running => {
                race.running = false;
                Ok(ClassEffect::Stop)
            }
            (ClassMsg::Attempted(reply), Some(race)) if is_running => Ok(race.hear_attempt(reply)),
            (ClassMsg::Judged(reply), Some(race)) => race.hear_judge(reply, seconds),
            (ClassMsg::Logged(line), Some(race)) if is_running => return race.log(line),
            (ClassMsg::Seconds(seconds), _) => {
                self.class.seconds = seconds;
                return self.remember(SECONDS, &seconds.to_string(), effects);
            }
            (message, _) => return self.change_submissions(message, effects),
        };
        if let Some((key, text)) = self.class.race.as_mut().and_then(Race::take_unkept) {
            self.remember(&key, &text, effects);
        }
        match next {
            Ok(effect) => effects.push(Effect::Class(effect)),
            Err(error) => {
                self.class.drop_race(effects);
                self.notice = Some(sentence(&format!("The race cannot run: {error}")));
            }
        }
    }

    fn run_class(&mut self, effects: &mut Vec<Effect>) -> Result<ClassEffect> {
        // The judge may still be ranking the results from before a reload.
        effects.push(Effect::Class(ClassEffect::Stop));
        let (link, submissions) = (&self.link, &self.class.submissions);
        let race = match self.class.race.take() {
            Some(race) if race.is_over() => Race::new(link, submissions, &Texts::default())?,
            Some(race) => race,
            None => Race::new(link, submissions, &self.memory)?,
        };
        let race = self.class.race.insert(race);
        race.running = true;
        Ok(race.rank())
    }

    fn change_submissions(&mut self, message: ClassMsg, effects: &mut Vec<Effect>) {
        let (before, submissions) = (self.class.submissions.clone(), &mut self.class.submissions);
        match message {
            ClassMsg::Add(texts) => {
                let mut faults =
                    Vec::from_iter(texts.into_iter().flat_map(|(path, text)| self.class.add(&path, text)));
                if faults.len() > MOST_FAULTS_NAMED {
                    let more = faults.split_off(MOST_FAULTS_NAMED).len();
                    faults.push(format!("Nor were {more} more."));
                }
                self.notice = None;
                self.add_notice(faults);
            }
            ClassMsg::Remove(place) if place < submissions.len() => {
                let removed = submissions.remove(place);
                self.offer_undo(
                    format!("Removed {}.", removed.name()),
                    Msg::Class(ClassMsg::Insert(place, removed)),
                );
            }
            ClassMsg::Insert(place, submission) => {
                submissions.insert(place.min(submissions.len()), submission)
            }
            ClassMsg::Parameter(place, key, value) => {
                let value = without_commas(&value, true, true);
                self.notice = value.as_ref().err().map(|error| sentence(&format!("Not applied: {error}")));
                if let (Some(submission), Ok(value)) = (submissions.get_mut(place), value) {
                    submission.spec.set(&key, value);
                }
            }
            _ => {}
        }
        if self.class.submissions != before {
            self.restart_class(effects);
            let links = Vec::from_iter(self.class.submissions.iter().map(Submission::link));
            self.remember(SUBMISSIONS, &links.join("\n"), effects);
        }
    }
}
