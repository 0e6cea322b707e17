//! What the Lab's messages do. Its formula and table live in the link, and each edit is also kept in the browser.

use super::effect::Effect;
use super::lab::{LAB_EDITOR, LabMsg, LabState};
use super::message::{Msg, Overlay};
use super::model::State;
use super::options::View;
use super::wording::sentence;
use crate::experiment::Link;
use crate::lab::Table;
use crate::web::protocol::Request;
use crate::web::protocol::lab::{LabReply, LabRequest, Task};

const STARTER: &str = "# What you can set
var temperature in [40, 120]
var minutes in 5..60
var solvent in {water, ethanol}

# What you measure, and want
measure yield
maximize yield";

impl State {
    /// The Lab's link without the keys that say how it looks, as the browser keeps it.
    pub fn lab_fragment(&self) -> String {
        let attachments = self.link.attachments.clone();
        Link { attachments, seed: self.link.seed, ..Link::default() }.experiment_text() + "&view=lab"
    }

    /// A Lab that names no formula shows the latest table, or else an example.
    pub(super) fn fill_in_lab(&mut self) {
        if self.options().view() == View::Lab && self.link.attachments == Default::default() {
            let latest = Link::read(self.lab.kept.first().map_or("", String::as_str)).link;
            (self.link.attachments, self.link.seed) = (latest.attachments, latest.seed);
            if self.link.attachments.get("formula").is_none() {
                self.link.attachments.set("formula", STARTER);
            }
        }
    }

    /// Follows a change of link, after which no reply will come.
    pub(super) fn restart_lab(&mut self) {
        let (kept, edition) = (std::mem::take(&mut self.lab.kept), self.lab.edition + 1);
        self.lab = LabState { kept, edition, ..LabState::default() };
        if self.options().view() == View::Lab {
            // A formula with `measure` leads here from the drawer, which the Lab does not have.
            self.overlay = Overlay::None;
            match Table::from_stored(self.sent_text("table")) {
                Ok(table) => self.lab.table = table,
                Err(error) => self.error = Some(sentence(&error.to_string())),
            }
        }
    }

    pub(super) fn go_on_with_lab(&mut self, effects: &mut Vec<Effect>) {
        let due = self.lab.tasks.first().or((!self.lab.reviewed).then_some(&Task::Review));
        if let (Some(task), None, None, View::Lab) =
            (due, &self.lab.asked, &self.error, self.options().view())
        {
            let (formula, table, task) =
                (self.sent_text("formula").into(), self.lab.table.clone(), task.clone());
            self.lab.asked = Some((task.clone(), false));
            effects.push(Effect::Ask(Request::Lab(LabRequest {
                formula,
                seed: self.link.seed,
                table,
                task,
            })));
        }
    }

    /// An edit replaces only the kept table that it started from. So an old link or another tab, once edited,
    /// becomes a table of its own, and overwrites nothing.
    fn change_lab(&mut self, key: &str, text: &str, effects: &mut Vec<Effect>) {
        let before = self.lab_fragment();
        self.link.attachments.set(key, text);
        self.link.view.set("view", "lab");
        self.lab.outdate();
        self.write_link(false, effects);
        effects.push(Effect::KeepLab { before, after: self.lab_fragment() });
    }

    /// `undoable` says what was done, if it can be taken back.
    fn set_table(&mut self, table: Table, undoable: Option<String>, effects: &mut Vec<Effect>) {
        match table.stored() {
            Err(error) => self.lab.outcome = (sentence(&error.to_string()), true),
            Ok(text) => {
                let before = std::mem::replace(&mut self.lab.table, table);
                self.change_lab("table", &text, effects);
                self.undo.take_if(|undo| matches!(undo.message, Msg::Lab(LabMsg::Restore(..))));
                if let Some(text) = undoable {
                    self.offer_undo(text, Msg::Lab(LabMsg::Restore(self.lab_fragment(), before)));
                }
            }
        }
    }

    pub(super) fn update_lab(&mut self, message: LabMsg, effects: &mut Vec<Effect>) {
        let mut table = self.lab.table.clone();
        match message {
            LabMsg::Kept(kept, taken) => (self.lab.kept, self.lab.unkept) = (kept, !taken),
            LabMsg::Keep(before, after) => {
                if after.is_empty() {
                    let undo = Msg::Lab(LabMsg::Keep(String::new(), before.clone()));
                    self.offer_undo("Deleted the table from this browser.".into(), undo);
                }
                effects.push(Effect::KeepLab { before, after });
            }
            LabMsg::New => {
                let mut link = Link { view: self.link.view.clone(), ..Link::default() };
                link.attachments.set("formula", STARTER);
                self.navigate(&link.fragment(), true, effects);
            }
            LabMsg::Restore(fragment, table) => {
                if fragment != self.lab_fragment() {
                    self.navigate(&fragment, true, effects);
                }
                self.set_table(table, None, effects);
            }
            _ if self.error.is_some() || self.options().view() != View::Lab => {}
            LabMsg::Formula(text) if text == self.sent_text("formula") => {}
            LabMsg::Formula(text) => {
                self.lab.outcome = Default::default();
                // A draft belongs to the text that it started from. Neither the old nor the new text keeps one.
                self.set_draft(LAB_EDITOR, None, effects);
                self.change_lab("formula", &text, effects);
                self.set_draft(LAB_EDITOR, None, effects);
            }
            LabMsg::Cells(cells) => {
                cells.iter().for_each(|(row, column, text)| table.set(*row, column, text));
                self.lab.outcome = Default::default();
                self.set_table(
                    table,
                    (cells.len() > 1).then(|| format!("Pasted {} cells.", cells.len())),
                    effects,
                );
            }
            LabMsg::AddRow => {
                table.rows.push(Vec::new());
                self.set_table(table, None, effects);
            }
            LabMsg::DeleteRow(row) if row >= table.rows.len() => {}
            LabMsg::DeleteRow(row) => {
                table.rows.remove(row);
                self.lab.findings.iter_mut().for_each(|findings| findings.rows.truncate(row));
                self.set_table(table, Some(format!("Deleted row {}.", row + 1)), effects);
            }
            LabMsg::Do(task) if self.lab.tasks.contains(&task) => {}
            LabMsg::Do(task) => {
                self.lab.outcome = Default::default();
                self.lab.tasks.push(task);
            }
            LabMsg::Failed(cause) => self.lab.outcome = (sentence(&cause), true),
        }
    }

    pub(super) fn receive_lab(&mut self, reply: LabReply, effects: &mut Vec<Effect>) {
        // A reply about a table that has since been edited is dropped, and its task is done again.
        let Some((task, false)) = self.lab.asked.take() else { return };
        self.lab.tasks.retain(|waiting| *waiting != task);
        self.lab.reviewed |= task == Task::Review;
        self.lab.edition += 1;
        match reply {
            LabReply::Findings(findings) => {
                (self.lab.findings, self.lab.formula_fault) = (Some(findings), None)
            }
            LabReply::Changed(table, text) => {
                self.lab.outcome = (text.clone(), false);
                self.set_table(table, matches!(task, Task::Import(_)).then_some(text), effects);
            }
            LabReply::Csv(text) => effects.push(Effect::Save { name: "evoscope-lab.csv".into(), text }),
            LabReply::Declined(cause) if task == Task::Review => {
                self.lab.formula_fault = Some(cause.trim_start_matches("formula: ").into());
                self.lab.findings = None;
            }
            // The editor shows the cause.
            LabReply::Declined(cause) if cause.starts_with("formula: ") => {
                self.lab.outcome = ("Mend the variables and goals first.".into(), true)
            }
            LabReply::Declined(cause) => self.lab.outcome = (sentence(&cause), true),
        }
    }
}
