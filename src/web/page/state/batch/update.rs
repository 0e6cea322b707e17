//! How each message changes the state for many runs, and what is then asked of the workers.

use super::files::{Delivery, ImportedFile, Imports};
use super::message::{BatchMsg, Outcome, StorageEvent};
use super::model::{Batch, Drawing, History, Phase, Wish};
use super::notes;
use super::progress::Progress;
use crate::error::excerpt;
use crate::experiment::Link;
use crate::report::counted;
use crate::web::page::state::effect::{BatchEffect, Effect};
use crate::web::page::state::options::{Options, Speed};
use crate::web::protocol::batch::{BatchRequest, Export, Viewpoint};
use crate::web::protocol::imports::COMPARED_METRIC;

/// A link with one run per algorithm starts by itself, unless it has more jobs than this.
const MOST_UNASKED_JOBS: usize = 200;
/// The runners wait while the page holds more results than this, so that it never holds many.
const MOST_UNSENT_BYTES: usize = 8_000_000;

impl Batch {
    pub fn update(&mut self, message: BatchMsg, link: &Link, effects: &mut Vec<Effect>) -> Option<Outcome> {
        match message {
            BatchMsg::Surroundings { address, cores } => (self.address, self.cores) = (address, cores),
            BatchMsg::Start => self.wish = Wish::Run,
            BatchMsg::Pause => self.wish = Wish::Wait,
            BatchMsg::Cancel if self.progress.busy_workers() == 0 && !self.is_running() => {}
            BatchMsg::Cancel => {
                self.wish = Wish::Wait;
                self.stop_pool(effects);
            }
            BatchMsg::Clear => return self.clear(effects),
            BatchMsg::UndoClear { workload, imports } => self.undo_clear(workload, imports, effects),
            BatchMsg::Reply(runner, reply, now) => return self.receive(runner, reply, now, effects),
            BatchMsg::Recalled { notes, reloaded } => {
                let (noted, last_wish) = notes::read(&notes);
                let overrules_link = reloaded && last_wish == Some(Wish::Wait);
                self.history = History { last_wish, overrules_link, notes: Some(notes) };
                effects.push(Effect::Batch(BatchEffect::Restore));
                return self.imports.recall(noted);
            }
            BatchMsg::Restored { origin, results } if origin.is_empty() => {
                self.unsent = results;
                self.send_results(effects);
            }
            BatchMsg::Restored { origin, results } => {
                // Version 0.1 went on with whatever it had begun.
                if origin == self.workload {
                    self.history.last_wish.get_or_insert(Wish::Run);
                }
                effects.push(Effect::ask_store(BatchRequest::Migrate { origin, results }));
            }
            BatchMsg::AllRestored => (self.phase, self.stale) = (Phase::Settling, true),
            BatchMsg::StoreReplaced => self.open(self.workload.clone(), effects),
            BatchMsg::ReadersMissing(cause) => {
                let error = format!(
                    "The readers of files could not be loaded: {cause}. Reload the page to try again."
                );
                return Some(Outcome::Failed(error));
            }
            BatchMsg::Storage(StorageEvent::Evicted { runs, files }) => {
                return Some(self.evicted(runs, &files));
            }
            BatchMsg::Storage(fault) => self.storage_fault = Some(fault),
            BatchMsg::Rested if self.drawing == Drawing::Resting => self.drawing = Drawing::Idle,
            BatchMsg::Rested => {}
            BatchMsg::File { id, name, answers } => {
                let compared = (COMPARED_METRIC.into(), Options(link).text("metric").to_ascii_lowercase());
                let answers = if answers.is_empty() { vec![compared] } else { answers };
                return self.add_file(ImportedFile { id, name, answers, ..ImportedFile::default() });
            }
            BatchMsg::RemoveFile(id) => return self.remove_file(id, effects),
            BatchMsg::Answer(id, answer) => {
                self.imports.set_answer(&id, answer);
                self.look_again();
                return Some(Outcome::Notice(None));
            }
            BatchMsg::FileUnreadable(id, reason) => return self.imports.reject(&id, &reason, effects),
            BatchMsg::PutBack(files) => {
                files.into_iter().for_each(|file| drop(self.imports.add(file)));
                self.look_again();
            }
            BatchMsg::Maximize(on) => {
                self.imports.maximize = on;
                self.look_again();
            }
            BatchMsg::OnlyImports(on) => {
                self.imports.only_imports = on;
                self.look_again();
            }
            BatchMsg::Export(export) if self.is_ready() => {
                self.ask_with_viewpoint(link, |view| BatchRequest::Export(export, view), effects)
            }
            BatchMsg::Export(_) => {}
            BatchMsg::Visit(fragment) => return Some(Outcome::Visit { fragment, wait: false }),
        }
        None
    }

    fn add_file(&mut self, file: ImportedFile) -> Option<Outcome> {
        let name = excerpt(&file.name);
        let renamed = self.imports.add(ImportedFile { fresh: true, ..file });
        self.look_again();
        if self.phase == Phase::Closed && !self.imports.replacing {
            // The list of studies has no store to read a file on.
            return Some(Outcome::Visit { fragment: "view=compare&autoplay=0".into(), wait: false });
        }
        let told = |new: String| {
            format!("There is a {name} already, so this one is {}. Both are kept.", excerpt(&new))
        };
        Some(Outcome::Notice(renamed.map(told)))
    }

    fn remove_file(&mut self, id: String, effects: &mut Vec<Effect>) -> Option<Outcome> {
        let file = self.imports.files.remove(self.imports.position(&id)?);
        self.imports.removed.push(id.clone());
        if file.is_saved_result() || file.delivery != Delivery::Read {
            self.wish = Wish::Wait;
            self.open(self.workload.clone(), effects);
        } else {
            effects.push(Effect::ask_store(BatchRequest::Remove(id)));
            self.look_again();
        }
        let text = format!("{} was removed.", excerpt(&file.name));
        Some(Outcome::Undoable {
            text,
            undo: Box::new(BatchMsg::PutBack(vec![ImportedFile { fresh: false, ..file }])),
        })
    }

    fn clear(&mut self, effects: &mut Vec<Effect>) -> Option<Outcome> {
        // A second Clear would take the place of the first one's undo.
        if !self.is_ready() || (self.progress.finished == 0 && self.imports.files.is_empty()) {
            return None;
        }
        let (workload, imports) = (self.workload.clone(), std::mem::take(&mut self.imports));
        let files = match imports.files.len() {
            0 => String::new(),
            count => format!(" and {}", counted(count, "file")),
        };
        let text = format!("Cleared {}{files}.", counted(self.progress.finished, "run"));
        let forget_notes = BatchEffect::Note { workload: workload.clone(), notes: Vec::new() };
        effects.extend([BatchEffect::Clear, forget_notes].map(Effect::Batch));
        self.wish = Wish::Wait;
        self.open(workload.clone(), effects);
        Some(Outcome::Undoable { text, undo: Box::new(BatchMsg::UndoClear { workload, imports }) })
    }

    fn undo_clear(&mut self, workload: String, imports: Imports, effects: &mut Vec<Effect>) {
        let notes = BatchEffect::Note { workload: workload.clone(), notes: notes::write(&imports, None) };
        effects.extend([BatchEffect::UndoClear, notes].map(Effect::Batch));
        if workload == self.workload {
            self.imports.recall(imports);
        }
        self.open(self.workload.clone(), effects);
    }

    fn evicted(&mut self, runs: usize, files: &[String]) -> Outcome {
        self.evicted_runs += runs;
        let files = String::from_iter(
            files.iter().map(|name| format!(" It also dropped its copy of {}.", excerpt(name))),
        );
        Outcome::Notice(Some(format!(
            "To make room, this browser forgot {} of other comparisons: those that are quickest to repeat for their size, \
             or longest unused.{files}",
            counted(self.evicted_runs, "run")
        )))
    }

    /// Asks for whatever is due. `result_due` says that the page's API waits for the result. Returns whether
    /// that result was asked for.
    pub fn go_on(&mut self, link: &Link, framed: bool, result_due: bool, effects: &mut Vec<Effect>) -> bool {
        self.follow_keep(link, effects);
        let is_open = matches!(self.phase, Phase::Settling | Phase::Ready);
        let imports_read = is_open && self.imports.deliver(self.is_study(), effects);
        if self.is_ready() {
            self.follow_wish(link, framed);
        }
        if imports_read {
            self.write_notes(effects);
        }
        if self.lots_on_the_way == 0 && !self.unsent.is_empty() {
            self.send_results(effects);
        }
        if !self.is_running() {
            self.progress.rest();
        } else if self.unsent.iter().map(|(_, json)| json.len()).sum::<usize>() < MOST_UNSENT_BYTES {
            for (runner, jobs) in self.progress.hand_out(self.workers(Options(link))) {
                let request = BatchRequest::Perform { jobs, work: self.work() };
                effects.push(Effect::Batch(BatchEffect::Ask(Some(runner), request)));
            }
        }
        let may_draw =
            self.drawing == Drawing::Idle || (self.drawing == Drawing::Resting && !self.is_running());
        if self.stale && may_draw && imports_read {
            (self.stale, self.drawing) = (false, Drawing::Asked);
            self.ask_with_viewpoint(link, BatchRequest::Show, effects);
        }
        let asks = result_due && self.status() == "done";
        if asks {
            self.ask_with_viewpoint(link, |view| BatchRequest::Export(Export::Published, view), effects);
        }
        asks
    }

    /// Opens the store when that is due, and again when the link says to keep more or less.
    fn follow_keep(&mut self, link: &Link, effects: &mut Vec<Effect>) {
        let keep = if self.is_study() { "" } else { Options(link).text("keep") };
        let changed = std::mem::replace(&mut self.keep, keep.into()) != keep;
        if changed && !matches!(self.phase, Phase::Closed | Phase::Due) {
            self.open(self.workload.clone(), effects);
        }
        if self.phase == Phase::Due {
            self.phase = Phase::Opening;
            effects.push(Effect::ask_store(BatchRequest::Open(self.work())));
        }
    }

    /// Much work waits for a click, unless the link asks for it or it was running when last seen.
    fn follow_wish(&mut self, link: &Link, framed: bool) {
        let options = Options(link);
        let asked =
            options.autoplay() && (options.speed() == Speed::Max || !options.text("autoplay").is_empty());
        if self.wish == Wish::AsTheLinkSays {
            let small = match self.is_study() {
                true => !options.text("size").eq_ignore_ascii_case("full") && !framed,
                false => self.progress.total() <= MOST_UNASKED_JOBS,
            };
            let by_itself = self.history.last_wish.map_or(small && link.runs == 1, |wish| wish == Wish::Run);
            let starts = (asked && !self.history.overrules_link) || (options.autoplay() && by_itself);
            self.wish = if starts { Wish::Run } else { Wish::Wait };
        }
        if self.is_running() || self.history.last_wish.is_some() {
            self.history.last_wish = Some(self.wish).filter(|_| !self.progress.is_complete());
            self.history.overrules_link = asked && self.wish == Wish::Wait;
        }
    }

    fn write_notes(&mut self, effects: &mut Vec<Effect>) {
        let notes = notes::write(&self.imports, self.history.last_wish);
        if self.history.notes.as_ref() != Some(&notes) {
            self.history.notes = Some(notes.clone());
            effects.push(Effect::Batch(BatchEffect::Note { workload: self.workload.clone(), notes }));
        }
    }

    fn ask_with_viewpoint(
        &mut self,
        link: &Link,
        request: impl FnOnce(Viewpoint) -> BatchRequest,
        effects: &mut Vec<Effect>,
    ) {
        if !self.unsent.is_empty() {
            self.send_results(effects);
        }
        let link = format!("{}#{}", self.address, link.fragment());
        let maximize = self.imports.maximize && self.imports.have_other_runs();
        let only_imports = self.imports.hide_own_runs();
        effects.push(Effect::ask_store(request(Viewpoint { link, maximize, only_imports })));
    }

    fn send_results(&mut self, effects: &mut Vec<Effect>) {
        self.lots_on_the_way += 1;
        effects.push(Effect::ask_store(BatchRequest::Add(std::mem::take(&mut self.unsent))));
    }

    pub fn stop_pool(&mut self, effects: &mut Vec<Effect>) {
        self.progress.recall();
        effects.push(Effect::Batch(BatchEffect::StopPool));
    }

    pub fn close(&mut self, effects: &mut Vec<Effect>) {
        self.open(String::new(), effects);
    }

    /// Clears the store. An empty workload leaves it so.
    pub fn open(&mut self, workload: String, effects: &mut Vec<Effect>) {
        self.stop_pool(effects);
        effects.push(Effect::Batch(BatchEffect::AbandonStore));
        (self.progress, self.shown, self.drawing) = (Progress::default(), None, Drawing::Idle);
        (self.history, self.excess) = (History::default(), None);
        (self.unsent, self.lots_on_the_way) = (Vec::new(), 0);
        self.storage_fault.take_if(|fault| *fault == StorageEvent::Full);
        self.imports.files.iter_mut().for_each(|file| file.delivery = Delivery::Due);
        self.phase = if workload.is_empty() { Phase::Closed } else { Phase::Due };
        self.workload = workload;
    }
}
