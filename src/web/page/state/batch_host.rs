//! Joins the state for many runs to the rest of the page.

use super::batch::{BatchMsg, Outcome, Wish};
use super::effect::Effect;
use super::fitting::FIRST_RUNS;
use super::message::Msg;
use super::model::State;
use super::options::View;
use super::wording::sentence;
use crate::algorithm::custom;
use crate::experiment::job::Workload;
use crate::web::protocol::batch::BatchRequest;

impl State {
    pub(super) fn update_batch(&mut self, message: BatchMsg, effects: &mut Vec<Effect>) {
        let Some(outcome) = self.batch.update(message, &self.link, effects) else { return };
        match outcome {
            Outcome::Visit { fragment, wait } => {
                self.remember_origin(&fragment, effects);
                self.visit_keeping_look(fragment, effects);
                if wait {
                    self.batch.wish = Wish::Wait;
                }
            }
            Outcome::Notice(notice) => self.notice = notice,
            Outcome::Undoable { text, undo } => self.offer_undo(text, Msg::Batch(*undo)),
            Outcome::Result(json) => self.deliver(&json, effects),
            Outcome::Failed(error) => self.fail_batch(error, effects),
        }
    }

    fn visit_keeping_look(&mut self, fragment: String, effects: &mut Vec<Effect>) {
        let options = self.options();
        let look = [
            options.embedded().then_some("&embed=1"),
            options.dark().map(|dark| if dark { "&theme=dark" } else { "&theme=light" }),
        ];
        effects.extend(self.update(Msg::Visit(fragment + &String::from_iter(look.into_iter().flatten()))));
    }

    /// A click on Compare turns a watched run into enough runs to test, and starts them.
    pub(super) fn enter_comparison(&mut self) {
        if self.options().view() == View::Class {
            self.link.algorithms.retain(|spec| spec.id != custom::ID);
            self.link.attachments.set("code", "");
        }
        if self.takes_many_runs() && self.link.runs == 1 {
            (self.link.runs, self.batch.wish) = (FIRST_RUNS, Wish::Run);
        }
    }

    /// Follows a change of link. The store is kept while its workload stands, also during a visit to another view.
    pub(super) fn restart_batch(&mut self, effects: &mut Vec<Effect>) {
        let workload = match self.options().view() {
            _ if self.error.is_some() => None,
            _ if self.code_waits() => Some(Ok(String::new())),
            View::Compare => Some(Ok(self.link.experiment_text())),
            View::Study if self.options().text("study").is_empty() => Some(Ok(String::new())),
            View::Study => Some(Workload::of_link(&self.link).map(|workload| workload.text())),
            View::Live | View::Lessons | View::Lab | View::Class => None,
        };
        match workload {
            None => return self.batch.stop_pool(effects),
            Some(Err(error)) => return self.fail_batch(sentence(&error.to_string()), effects),
            Some(Ok(workload)) if workload == self.batch.workload => self.batch.look_again(),
            Some(Ok(workload)) => self.batch.open(workload, effects),
        }
        if self.options().view() == View::Study && self.batch.studies.is_none() {
            effects.push(Effect::ask_store(BatchRequest::Studies));
        }
    }

    fn fail_batch(&mut self, error: String, effects: &mut Vec<Effect>) {
        self.batch.close(effects);
        self.error = Some(error).filter(|_| self.shows_batch());
    }
}
