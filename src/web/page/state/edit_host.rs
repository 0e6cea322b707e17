//! What follows an edit of the experiment: notices, the offer to undo, the link's repair, and the restart.

use super::dropped;
use super::edit::{Edit, List};
use super::effect::Effect;
use super::message::Msg;
use super::model::State;
use super::options::{Options, View};
use crate::experiment::Link;
use crate::web::protocol::Request;

impl State {
    pub(super) fn edit(&mut self, edit: &Edit, effects: &mut Vec<Effect>) {
        self.edit_by(false, edit, effects);
    }

    pub(super) fn edit_by(&mut self, slider: bool, edit: &Edit, effects: &mut Vec<Effect>) {
        let (view, before) = (self.options().view(), self.link.clone());
        (self.notice, self.worker_deaths) = (None, 0);
        let outcome = edit.apply(&mut self.link);
        self.settle_fields(edit, outcome);
        self.settle_own_texts(edit);
        // Going back to an older link would now take this edit back too.
        self.undo.take_if(|undo| matches!(undo.message, Msg::Visit(_)));
        self.settle_towns(edit, &before);
        match *edit {
            Edit::Choose { list: List::Problems, .. } => {
                self.welcomes = false;
                self.name_dropped_settings(&before)
            }
            Edit::Suite(_) if before.problems.iter().any(|problem| !self.link.problems.contains(problem)) => {
                self.offer_undo(
                    "The suite has replaced other problems.".into(),
                    Msg::Visit(before.fragment()),
                )
            }
            Edit::Remove { list, index } => self.after_removal(list, index, &before),
            _ => {}
        }
        self.close_outdated_lesson();
        if view == View::Compare {
            self.link.view.set("view", "compare");
        }
        self.link.view.set("at", "");
        self.write_link(!(slider && self.sliding), effects);
        self.sliding = slider;
        // Mapping the same problem anew for each move would make a slider lag.
        let is_same_problem = slider && self.link.problems == before.problems;
        let landscape = self.live.landscape.take().filter(|_| is_same_problem);
        self.restart(effects);
        self.live.landscape = landscape;
        if matches!(edit, Edit::Choose { list: List::Problems, id, .. } if id != "formula") {
            self.repair(effects);
        }
    }

    pub(super) fn name_dropped_settings(&mut self, before: &Link) {
        self.add_notice(dropped::by_new_problem(before, &self.link));
    }

    /// Offers to undo it, and keeps Explain on the same algorithm.
    fn after_removal(&mut self, list: List, index: usize, before: &Link) {
        let Some(spec) = list.of(before).get(index) else { return };
        self.offer_undo(format!("Removed {}.", dropped::name(spec, list)), Msg::Visit(before.fragment()));
        if let (List::Algorithms, Some(series)) = (list, Options(before).explained()) {
            let [first, next] = [index, index + 1].map(|algorithm| Options(before).series_before(algorithm));
            let series = if series >= next { series - (next - first) } else { series.min(first) };
            self.link.view.set("explain", &(series + 1).to_string());
        }
    }

    pub(super) fn repair(&mut self, effects: &mut Vec<Effect>) {
        self.mend_link(Request::RepairLink(self.link.experiment_text()), effects);
    }

    /// Drops the runs until the worker has answered with a new link.
    pub(super) fn mend_link(&mut self, request: Request, effects: &mut Vec<Effect>) {
        (self.error, self.start_pending, self.worker_deaths) = (None, false, 0);
        self.live.reset(false, None);
        effects.extend([Effect::Abandon, Effect::Ask(request)]);
    }

    pub(super) fn take_mended_link(&mut self, text: &str, effects: &mut Vec<Effect>) {
        let mended = Link { view: self.link.view.clone(), ..Link::read(text).link };
        self.add_notice(dropped::by_repair(&self.link, &mended));
        if mended.attachments.get("front") != self.link.attachments.get("front") {
            self.set_draft("front", None, effects);
        }
        self.link = mended;
        self.write_link(false, effects);
        self.restart(effects);
    }
}
