//! How each message changes the state.

use super::batch::Wish;
use super::effect::Effect;
use super::fitting::fill_in_experiment;
use super::live::LiveMsg;
use super::message::{Msg, Overlay, ResultUse};
use super::model::State;
use super::options::{Options, View};
use super::welcome::OPENING_RACE;
use super::wording::sentence;
use crate::experiment::Link;
use crate::experiment::link::ENGINE;
use crate::web::protocol::{Reply, Request};

impl State {
    pub fn update(&mut self, message: Msg) -> Vec<Effect> {
        let mut effects = Vec::new();
        match message {
            Msg::Navigated(fragment) => self.navigate(&fragment, false, &mut effects),
            Msg::Visit(fragment) => self.navigate(&fragment, true, &mut effects),
            Msg::Edit(edit) => self.edit(&edit, &mut effects),
            Msg::SetView(key, text) => self.set_view(key, &text, &mut effects),
            Msg::SetEmbed(key, text) => {
                self.embed_keys.retain(|(known, _)| *known != key);
                self.embed_keys.push((key, text));
            }
            Msg::Open(id) => self.open_view(id, &mut effects),
            Msg::Slide(edit) => self.edit_by(true, &edit, &mut effects),
            Msg::SlideEnded => self.sliding = false,
            Msg::CloseWelcome => self.close_welcome(&mut effects),
            Msg::SolveOwnProblem => self.solve_own_problem(&mut effects),
            Msg::RepairLink => {
                self.drop_rejected();
                self.repair(&mut effects);
            }
            Msg::Batch(message) => self.update_batch(message, &mut effects),
            Msg::Live(LiveMsg::Play) if self.shows_batch() => self.batch.wish = Wish::Run,
            Msg::Live(LiveMsg::Pause) if self.shows_batch() => self.batch.wish = Wish::Wait,
            Msg::Live(message) if self.error.is_none() => self.live.update(message, Options(&self.link)),
            Msg::Live(_) | Msg::Repaint => {}
            Msg::Class(message) => self.update_class(message, &mut effects),
            Msg::Own(message) => self.update_own(message, &mut effects),
            Msg::Towns(message) => self.update_towns(message, &mut effects),
            Msg::Lesson(message) => self.update_lesson(message, &mut effects),
            Msg::Lab(message) => self.update_lab(message, &mut effects),
            Msg::Worker(reply) => self.receive(reply, &mut effects),
            Msg::Surroundings(surroundings) => self.surroundings = surroundings,
            Msg::Show(overlay) => self.overlay = overlay,
            Msg::Notice(notice) => self.notice = notice,
            Msg::Toast(toast) => self.toast = toast,
            Msg::Undo => {
                effects.extend(self.undo.take().map(|undo| self.update(undo.message)).unwrap_or_default())
            }
            Msg::DismissUndo => self.undo = None,
            Msg::WantResult(purpose) => self.result_wanted.push(purpose),
            Msg::Perform(effect) => effects.push(effect),
        }
        self.fetch_course(&mut effects);
        if self.in_view() && self.teaching.waiting.is_none() {
            self.go_on(&mut effects);
        }
        effects
    }

    /// Starts what is due. Nothing is asked of the worker while the page is out of view.
    fn go_on(&mut self, effects: &mut Vec<Effect>) {
        if std::mem::take(&mut self.start_pending) {
            if self.error.is_none() && self.options().view() == View::Live && !self.code_waits() {
                effects.push(Effect::Ask(Request::Open(self.link.experiment_text())));
            }
            self.restart_batch(effects);
        }
        self.go_on_with_lab(effects);
        if self.error.is_none() && self.shows_batch() {
            let result_due = !self.result_wanted.is_empty() && !self.result_asked;
            self.result_asked |= self.batch.go_on(&self.link, self.surroundings.framed, result_due, effects);
        }
        if self.error.is_some() || self.options().view() != View::Live {
            return;
        }
        // At full speed each frame asks for the next, with no clock to stop.
        if !self.is_covered() || self.live.frame.is_none() {
            effects.extend(self.live.next_request(Options(&self.link)).map(Effect::Ask));
        }
        if self.live.at_rest() && !self.result_wanted.is_empty() && !self.result_asked {
            self.result_asked = true;
            effects.push(Effect::Ask(Request::Result));
        }
    }

    /// Drops the runs, and starts those of the link as soon as the page is in view.
    pub(super) fn restart(&mut self, effects: &mut Vec<Effect>) {
        self.restart_lab();
        let options = Options(&self.link);
        if let Some(rejected) = self.rejected.first() {
            self.error = Some(rejected.reason.clone());
        }
        self.live.reset(options.autoplay(), options.start_at());
        self.live.skip_to_end = self.surroundings.reduced_motion && options.autoplay();
        (self.start_pending, self.result_asked, self.teaching.waiting) = (true, false, None);
        if self.surroundings.framed && !self.result_wanted.contains(&ResultUse::Publish) {
            self.result_wanted.push(ResultUse::Publish);
        }
        effects.push(Effect::Abandon);
        self.restart_class(effects);
        self.hand_out_code(effects);
    }

    pub(super) fn write_link(&mut self, new_entry: bool, effects: &mut Vec<Effect>) {
        self.remember_view(effects);
        // A frame shares its history with the host page, whose Back button must stay its own.
        effects.push(Effect::WriteLink {
            fragment: self.link.fragment(),
            new_entry: new_entry && !self.surroundings.framed,
        });
    }

    pub(super) fn navigate(&mut self, fragment: &str, new_entry: bool, effects: &mut Vec<Effect>) {
        let reading = Link::read(if fragment.is_empty() { OPENING_RACE } else { fragment });
        let mut faults: Vec<String> =
            reading.faults.iter().take(5).map(|fault| sentence(&fault.to_string())).collect();
        if reading.damaged {
            faults.insert(0, "This link was cut short or edited: its checksum does not match.".into());
        }
        (self.link, self.rejected, self.last_typed) = (reading.link, Vec::new(), None);
        let is_whole = self.fill_in_lesson();
        fill_in_experiment(&mut self.link);
        self.fill_in_lab();
        self.settle_welcome(fragment.is_empty());
        self.batch.wish = Wish::AsTheLinkSays;
        self.error = (!faults.is_empty()).then(|| faults.join(" "));
        self.notice = reading.other_engine.map(|engine| format!("This link was made with engine {engine}, and this is engine {ENGINE}. The numbers may differ from the author's."));
        (self.sliding, self.worker_deaths, self.overlay) = (false, 0, Overlay::None);
        if !is_whole {
            self.restart(effects);
            self.teaching.waiting = Some((fragment.into(), new_entry));
            return;
        }
        // A faulty or foreign link stays as it came, so that it can be read and mended.
        if self.error.is_none() && self.notice.is_none() {
            self.write_link(new_entry, effects);
        }
        self.check_lesson();
        self.restart(effects);
    }

    fn receive(&mut self, reply: Reply, effects: &mut Vec<Effect>) {
        match reply {
            Reply::Opened(race) => self.live.opened(*race),
            Reply::LinkRepaired(text) => self.take_mended_link(&text, effects),
            Reply::Frame(frame) => self.live.receive(*frame, Options(&self.link)),
            Reply::Lab(reply) => self.receive_lab(reply, effects),
            Reply::Underway => self.live.underway(),
            Reply::Result(json) => self.deliver(&json, effects),
            // These come from other workers, whose replies go to those who asked.
            Reply::Batch(_) | Reply::TableAdded { .. } | Reply::File(_) => {}
            Reply::Thumbnail(_) | Reply::Class(_) | Reply::Towns(_) => {}
            Reply::Refused(error) if self.only_algorithms_misfit(&error.to_string()) => self.repair(effects),
            Reply::Refused(error) => self.error = Some(sentence(&error.to_string())),
            Reply::Died(cause) if self.worker_deaths == 0 => {
                self.worker_deaths += 1;
                self.notice = Some(format!("The solver stopped unexpectedly ({cause}) and was restarted."));
                self.restart(effects);
            }
            Reply::Died(cause) => {
                self.error =
                    Some(format!("The solver stopped again ({cause}). Change a control to restart it."))
            }
        }
    }

    /// Gives the result, as JSON, to all who wait for it.
    pub(super) fn deliver(&mut self, json: &str, effects: &mut Vec<Effect>) {
        self.result_asked = false;
        let wanted = std::mem::take(&mut self.result_wanted);
        if wanted.contains(&ResultUse::Publish) {
            effects.push(Effect::Publish(json.into()));
        }
        if wanted.contains(&ResultUse::Save) {
            effects.push(Effect::Save { name: "evoscope-result.json".into(), text: json.into() });
        }
    }
}
