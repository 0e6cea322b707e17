//! How each message changes the state.

use super::batch::Wish;
use super::edit::{Edit, List};
use super::effect::Effect;
use super::fitting::{fill_in_experiment, narrow_to_one_run};
use super::live::LiveMsg;
use super::message::{Msg, Overlay, ResultUse};
use super::model::State;
use super::options::{Options, View};
use super::wording::sentence;
use crate::experiment::Link;
use crate::experiment::link::ENGINE;
use crate::experiment::listing::Listing;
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
            Msg::RepairLink => self.repair(&mut effects),
            Msg::Batch(message) => self.update_batch(message, &mut effects),
            Msg::Live(LiveMsg::Play) if self.shows_batch() => self.batch.wish = Wish::Run,
            Msg::Live(LiveMsg::Pause) if self.shows_batch() => self.batch.wish = Wish::Wait,
            Msg::Live(message) if self.error.is_none() => self.live.update(message, Options(&self.link)),
            Msg::Live(_) | Msg::Repaint => {}
            Msg::Own(message) => self.update_own(message, &mut effects),
            Msg::Worker(reply) => self.receive(reply, &mut effects),
            Msg::Surroundings(surroundings) => self.surroundings = surroundings,
            Msg::Show(overlay) => self.overlay = overlay,
            Msg::Notice(notice) => self.notice = notice,
            Msg::Toast(toast) => self.toast = toast,
            Msg::Undo => {
                effects.extend(self.undo.take().map(|undo| self.update(undo.message)).unwrap_or_default())
            }
            Msg::DismissUndo => self.undo = None,
            Msg::SaveBytes { name, bytes } => effects.push(Effect::SaveBytes { name, bytes }),
            Msg::WantResult(purpose) => self.result_wanted.push(purpose),
            Msg::Copy { title, text } => effects.push(Effect::Copy { title, text }),
            Msg::Save { name, text } => effects.push(Effect::Save { name, text }),
        }
        if self.in_view() {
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
        if self.error.is_none() && self.shows_batch() {
            let result_due = !self.result_wanted.is_empty() && !self.result_asked;
            self.result_asked |= self.batch.go_on(&self.link, self.surroundings.framed, result_due, effects);
        }
        if self.error.is_some() || self.options().view() != View::Live {
            return;
        }
        effects.extend(self.live.next_request(Options(&self.link)).map(Effect::Ask));
        if self.live.at_rest() && !self.result_wanted.is_empty() && !self.result_asked {
            self.result_asked = true;
            effects.push(Effect::Ask(Request::Result));
        }
    }

    /// Drops the runs, and starts those of the link as soon as the page is in view.
    pub(super) fn restart(&mut self, effects: &mut Vec<Effect>) {
        let options = Options(&self.link);
        self.live.reset(options.autoplay(), options.start_at());
        self.live.skip_to_end = self.surroundings.reduced_motion && options.autoplay();
        (self.start_pending, self.result_asked) = (true, false);
        if self.surroundings.framed && !self.result_wanted.contains(&ResultUse::Publish) {
            self.result_wanted.push(ResultUse::Publish);
        }
        effects.push(Effect::Abandon);
        self.hand_out_code(effects);
    }

    pub(super) fn write_link(&self, new_entry: bool, effects: &mut Vec<Effect>) {
        // A frame shares its history with the host page, whose Back button must stay its own.
        effects.push(Effect::WriteLink {
            fragment: self.link.fragment(),
            new_entry: new_entry && !self.surroundings.framed,
        });
    }

    fn navigate(&mut self, fragment: &str, new_entry: bool, effects: &mut Vec<Effect>) {
        self.listing.get_or_insert_with(|| Listing::of_catalog().into());
        let reading = Link::read(fragment);
        let mut faults: Vec<String> =
            reading.faults.iter().take(5).map(|fault| sentence(&fault.to_string())).collect();
        if reading.damaged {
            faults.insert(0, "This link was cut short or edited: its checksum does not match.".into());
        }
        self.link = reading.link;
        fill_in_experiment(&mut self.link);
        self.batch.wish = Wish::AsTheLinkSays;
        self.error = (!faults.is_empty()).then(|| faults.join(" "));
        self.notice = reading.other_engine.map(|engine| format!("This link was made with engine {engine}, and this is engine {ENGINE}. The numbers may differ from the author's."));
        (self.sliding, self.worker_deaths, self.overlay) = (None, 0, Overlay::None);
        // A faulty or foreign link stays as it came, so that it can be read and mended.
        if self.error.is_none() && self.notice.is_none() {
            self.write_link(new_entry, effects);
        }
        self.restart(effects);
    }

    pub(super) fn edit(&mut self, edit: &Edit, effects: &mut Vec<Effect>) {
        let Some(listing) = self.listing.clone() else { return };
        let view = self.options().view();
        (self.notice, self.worker_deaths) = (None, 0);
        self.error = edit.apply(&mut self.link, &listing).err().map(|error| sentence(&error.to_string()));
        self.settle_own_texts(edit);
        if view == View::Compare {
            self.link.view.set("view", "compare");
        }
        self.link.view.set("at", "");
        let slider = matches!(edit, Edit::NoiseLevel { sliding: true, .. }).then_some("noise");
        self.write_link(slider.is_none() || self.sliding != slider, effects);
        self.sliding = slider;
        self.restart(effects);
        if matches!(edit, Edit::Choose { list: List::Problems, id, .. } if id != "formula") {
            self.repair(effects);
        }
    }

    fn set_view(&mut self, key: &'static str, text: &str, effects: &mut Vec<Effect>) {
        let (before, was_fast) = (self.options().view(), self.needs_speed());
        self.link.view.set(key, text);
        if key == "view" {
            ["lesson", "seeds"].iter().for_each(|key| self.link.view.set(key, ""));
        }
        if key == "view" && text == "live" {
            narrow_to_one_run(&mut self.link);
        }
        let moved = self.options().view() != before || (key == "view" && before == View::Study);
        if moved {
            ["study", "size"].iter().for_each(|key| self.link.view.set(key, ""));
            fill_in_experiment(&mut self.link);
            self.enter_comparison();
        }
        if self.needs_speed() && !was_fast && self.live.moving() {
            self.restart(effects);
            self.live.playing = true;
        }
        self.batch.look_again();
        if key == "explain" {
            self.live
                .update(if text.is_empty() { LiveMsg::Play } else { LiveMsg::Pause }, Options(&self.link));
            self.live.phase = 0;
        }
        self.live.fit_ranges(Options(&self.link));
        self.write_link(moved, effects);
        if moved {
            self.error = None;
            self.restart(effects);
        }
    }

    fn repair(&mut self, effects: &mut Vec<Effect>) {
        self.mend_link(Request::RepairLink(self.link.experiment_text()), effects);
    }

    /// Drops the runs until the worker has answered with a new link.
    pub(super) fn mend_link(&mut self, request: Request, effects: &mut Vec<Effect>) {
        (self.error, self.start_pending, self.worker_deaths) = (None, false, 0);
        self.live.reset(false, None);
        effects.extend([Effect::Abandon, Effect::Ask(request)]);
    }

    fn take_mended_link(&mut self, text: &str, effects: &mut Vec<Effect>) {
        let mended = Link { view: self.link.view.clone(), ..Link::read(text).link };
        let stays = |id: &str| mended.algorithms.iter().any(|spec| spec.id == id);
        let known = self.listing.iter().flat_map(|listing| &listing.algorithms);
        let gone: Vec<&str> = known
            .filter(|entry| !stays(&entry.id) && self.link.algorithms.iter().any(|spec| spec.id == entry.id))
            .map(|entry| entry.name.as_str())
            .collect();
        if !gone.is_empty() {
            self.notice = Some(format!("Left out, as not suited to this problem: {}.", gone.join(", ")));
        }
        self.link = mended;
        self.write_link(false, effects);
        self.restart(effects);
    }

    fn receive(&mut self, reply: Reply, effects: &mut Vec<Effect>) {
        match reply {
            Reply::Opened(race) => self.live.opened(*race),
            Reply::LinkRepaired(text) => self.take_mended_link(&text, effects),
            Reply::Frame(frame) => self.live.receive(*frame, Options(&self.link)),
            Reply::Underway => self.live.underway(),
            Reply::Result(json) => self.deliver(&json, effects),
            Reply::Batch(_) => {}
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
