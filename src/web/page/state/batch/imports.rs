//! The files that the user has set beside the runs. They stay as the page moves from one comparison to the next.

use super::files::{Delivery, ImportedFile, Imports};
use super::message::{BatchMsg, Outcome};
use crate::error::excerpt;
use crate::web::page::state::effect::{BatchEffect, Effect};
use crate::web::protocol::batch::BatchRequest;
use crate::web::protocol::imports::{Answer, COMPARED_METRIC, ImportSummary, ReopenedTable};

impl Imports {
    pub(super) fn position(&self, id: &str) -> Option<usize> {
        self.files.iter().position(|file| file.id == id)
    }

    /// Adds a file unless it is there. A name that is taken gets a number, and is returned.
    pub(super) fn add(&mut self, mut file: ImportedFile) -> Option<String> {
        if self.position(&file.id).is_some() {
            return None;
        }
        let given = file.name.clone();
        for number in 2.. {
            if self.files.iter().all(|other| other.name != file.name) {
                break;
            }
            file.name = format!("{given} ({number})");
        }
        self.removed.retain(|id| *id != file.id);
        let file = self.files.push_mut(ImportedFile { delivery: Delivery::Due, ..file });
        (file.name != given).then(|| file.name.clone())
    }

    pub(super) fn set_answer(&mut self, id: &str, (key, answer): Answer) {
        let Some(file) = self.files.iter_mut().find(|file| file.id == id) else { return };
        file.answers.retain(|(known, _)| *known != key && (key != "metric" || known != COMPARED_METRIC));
        file.answers.extend((!answer.is_empty()).then_some((key, answer)));
        file.delivery = Delivery::Due;
    }

    /// Sends the files one at a time, which keeps their order. Returns whether all have been read.
    /// A study gets none of the tables and fronts that a comparison has read.
    pub(super) fn deliver(&mut self, to_study: bool, effects: &mut Vec<Effect>) -> bool {
        let mut wanted = self
            .files
            .iter_mut()
            .filter(|file| !to_study || file.summary.is_none() || file.is_saved_result());
        let Some(file) = wanted.find(|file| file.delivery != Delivery::Read) else { return true };
        if file.delivery == Delivery::Due {
            file.delivery = Delivery::Sent;
            effects.push(Effect::Batch(BatchEffect::Import {
                id: file.id.clone(),
                name: file.name.clone(),
                answers: file.answers.clone(),
                reopen: file.fresh && file.summary.is_none(),
            }));
        }
        false
    }

    pub(super) fn was_read(
        &mut self,
        id: &str,
        summary: ImportSummary,
        effects: &mut Vec<Effect>,
    ) -> Option<Outcome> {
        let place = self.position(id)?;
        let is_twin = |file: &&ImportedFile| {
            file.id != id && file.summary.as_ref().is_some_and(|other| other.digest == summary.digest)
        };
        // One file may be wanted twice with other columns, so only a twin that is read alike counts.
        let twin = self
            .files
            .iter()
            .filter(is_twin)
            .find(|twin| twin.answers == self.files[place].answers || twin.is_saved_result());
        if let Some(twin) = twin.filter(|_| self.files[place].summary.is_none()) {
            let notice = format!("That file is already imported, as {}.", excerpt(&twin.name));
            let file = self.files.remove(place);
            effects.push(Effect::ask_store(BatchRequest::Remove(file.id)));
            return file.fresh.then_some(Outcome::Notice(Some(notice)));
        }
        let file = &mut self.files[place];
        let fault = summary.fault.clone().filter(|_| file.fresh && file.summary.is_none());
        file.summary = Some(summary.into());
        if file.delivery == Delivery::Sent {
            file.delivery = Delivery::Read;
        }
        fault.map(|fault| not_imported(&file.name, &fault))
    }

    /// A saved result that holds none of the open comparison's runs is dropped without a word.
    pub(super) fn reject(&mut self, id: &str, reason: &str, effects: &mut Vec<Effect>) -> Option<Outcome> {
        let file = self.files.remove(self.position(id)?);
        effects.extend(file.fresh.then(|| Effect::Batch(BatchEffect::Discard(file.id.clone()))));
        (file.fresh || !reason.is_empty()).then(|| not_imported(&file.name, reason))
    }

    /// Makes way for a saved table. The file that was being read is the saved result.
    pub(super) fn reopen(&mut self, table: ReopenedTable, effects: &mut Vec<Effect>) -> Outcome {
        self.files.retain(|file| file.fresh);
        for file in self.files.iter_mut().filter(|file| file.delivery == Delivery::Sent) {
            file.fresh = false;
        }
        (self.maximize, self.only_imports, self.replacing) = (table.maximize, table.only_imports, true);
        effects.extend(table.uploads.into_iter().map(|upload| Effect::Batch(BatchEffect::Keep(upload))));
        Outcome::Visit { fragment: table.fragment, wait: true }
    }

    /// Takes the files that were noted for a comparison that has just been opened.
    pub(super) fn recall(&mut self, mut noted: Self) -> Option<Outcome> {
        noted.files.retain(|file| !self.removed.contains(&file.id));
        if std::mem::take(&mut self.replacing) {
            noted.files.retain(|old| self.files.iter().all(|file| file.name != old.name));
            let names = Vec::from_iter(noted.files.iter().map(|file| excerpt(&file.name))).join(", ");
            let text = format!("The saved table has no {names}.");
            return (!names.is_empty())
                .then_some(Outcome::Undoable { text, undo: Box::new(BatchMsg::PutBack(noted.files)) });
        }
        if self.files.is_empty() {
            (self.maximize, self.only_imports) = (noted.maximize, noted.only_imports);
        }
        noted.files.into_iter().for_each(|file| drop(self.add(file)));
        None
    }
}

fn not_imported(name: &str, reason: &str) -> Outcome {
    Outcome::Notice(Some(format!("{} was not imported: {reason}.", excerpt(name))))
}
