//! How each message changes the state for many runs.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::message::{BatchMsg, Outcome};
use super::model::{Batch, Drawing, ImportedFile, Phase, Wish};
use super::progress::Progress;
use crate::error::excerpt;
use crate::experiment::Link;
use crate::web::page::state::effect::{BatchEffect, Effect};
use crate::web::page::state::options::{Options, Speed, View};
use crate::web::page::state::wording::sentence;
use crate::web::protocol::Reply;
use crate::web::protocol::batch::{BatchReply, BatchRequest, Export, Viewpoint};

/// A link with one run per algorithm starts by itself, unless it has more jobs than this.
const MOST_UNASKED_JOBS: usize = 200;
/// The store gets results in lots of this size, so that the page holds few and the last report comes soon.
const LOT: usize = 16;
/// The rest between two reports grows with the work done, since each new run then changes less.
const REST_MS: RangeInclusive<f64> = 1_000.0..=5_000.0;
/// Reports are made at most once in this many times their own duration.
const REST_FACTOR: f64 = 30.0;

fn ask_store(request: BatchRequest) -> Effect {
    Effect::Batch(BatchEffect::Ask(None, request))
}

impl Batch {
    pub fn update(&mut self, message: BatchMsg, link: &Link, effects: &mut Vec<Effect>) -> Option<Outcome> {
        match message {
            BatchMsg::Surroundings { address, cores } => (self.address, self.cores) = (address, cores),
            BatchMsg::Start => self.wish = Wish::Run,
            BatchMsg::Pause => self.wish = Wish::Wait,
            BatchMsg::Cancel => {
                self.wish = Wish::Wait;
                self.stop_pool(effects);
            }
            BatchMsg::Clear => {
                effects.push(Effect::Batch(BatchEffect::Forget(self.workload.clone())));
                self.wish = Wish::Wait;
                self.files.clear();
                self.open(self.workload.clone(), effects);
            }
            BatchMsg::Reply(runner, Reply::Batch(reply)) => return self.receive(runner, reply, effects),
            BatchMsg::Reply(_, Reply::Refused(error)) => {
                return Some(Outcome::Failed(sentence(&error.to_string())));
            }
            BatchMsg::Reply(_, Reply::Died(cause)) => {
                return Some(Outcome::Failed(format!(
                    "A worker stopped unexpectedly ({cause}). Reload the page to go on."
                )));
            }
            BatchMsg::Reply(..) => {}
            BatchMsg::Restored { workload, job_results }
                if workload == self.workload && self.phase == Phase::Restoring =>
            {
                match job_results.last() {
                    Some((last, _)) => {
                        effects.push(Effect::Batch(BatchEffect::Restore { workload, from: last + 1 }))
                    }
                    None => self.phase = Phase::Settling,
                }
                effects.push(ask_store(BatchRequest::Add(job_results)));
                if self.phase == Phase::Settling {
                    effects.extend(self.files.iter().map(ImportedFile::import));
                    (self.stale, self.drawing) = (true, Drawing::Idle);
                }
            }
            BatchMsg::Restored { .. } => {}
            BatchMsg::StorageRefused => self.storage_refused = true,
            BatchMsg::Rested if self.drawing == Drawing::Resting => self.drawing = Drawing::Idle,
            BatchMsg::Rested => {}
            BatchMsg::File { name, text } => {
                self.files.retain(|file| file.name != name);
                let file = self.files.push_mut(ImportedFile { name, text, fresh: true });
                effects.extend(matches!(self.phase, Phase::Settling | Phase::Ready).then(|| file.import()));
                self.look_again();
                if self.phase == Phase::Closed {
                    // The list of studies has no store to read a file on.
                    return Some(Outcome::Visit { fragment: "view=compare&autoplay=0".into(), wait: false });
                }
                return Some(Outcome::Notice(None));
            }
            BatchMsg::RemoveFile(name) => {
                let file = self.files.remove(self.files.iter().position(|file| file.name == name)?);
                effects.extend(self.is_ready().then(|| ask_store(BatchRequest::Remove(name.clone()))));
                self.look_again();
                let text = format!("{} was removed.", excerpt(&name));
                return Some(Outcome::Undoable { text, undo: BatchMsg::File { name, text: file.text } });
            }
            BatchMsg::Maximize(on) => {
                self.maximize = on;
                self.look_again();
            }
            BatchMsg::OnlyImports(on) => {
                self.only_imports = on;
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

    /// Asks for whatever is due. `result_due` says that the page's API waits for the result.
    pub fn go_on(&mut self, link: &Link, framed: bool, result_due: bool, effects: &mut Vec<Effect>) -> bool {
        if self.is_ready() && self.wish == Wish::AsTheLinkSays {
            self.wish = if self.starts_unasked(link, framed) { Wish::Run } else { Wish::Wait };
        }
        let workers = self.workers(Options(link));
        if self.is_running() {
            for (runner, job) in self.progress.hand_out(workers) {
                let request = BatchRequest::Perform { workload: self.workload.clone(), job };
                effects.push(Effect::Batch(BatchEffect::Ask(Some(runner), request)));
            }
        }
        let may_draw =
            self.drawing == Drawing::Idle || (self.drawing == Drawing::Resting && !self.is_running());
        if self.stale && may_draw && matches!(self.phase, Phase::Settling | Phase::Ready) {
            (self.stale, self.drawing) = (false, Drawing::Asked);
            self.ask_with_viewpoint(link, BatchRequest::Show, effects);
        }
        let asks = result_due && self.status() == "done";
        if asks {
            self.ask_with_viewpoint(link, |view| BatchRequest::Export(Export::Published, view), effects);
        }
        asks
    }

    /// Much work waits for a click, unless the link asks for it or it was begun before a reload.
    fn starts_unasked(&self, link: &Link, framed: bool) -> bool {
        let (options, progress) = (Options(link), &self.progress);
        let small = match options.view() {
            View::Study => !options.text("size").eq_ignore_ascii_case("full") && link.runs == 1 && !framed,
            _ => link.runs == 1 && progress.total() <= MOST_UNASKED_JOBS,
        };
        let asked = options.speed() == Speed::Max || !options.text("autoplay").is_empty();
        options.autoplay() && (small || asked || progress.finished > 0)
    }

    fn ask_with_viewpoint(
        &mut self,
        link: &Link,
        request: impl FnOnce(Viewpoint) -> BatchRequest,
        effects: &mut Vec<Effect>,
    ) {
        self.send_results(1, effects);
        let link = format!("{}#{}", self.address, link.fragment());
        let only_imports = self.only_imports && !self.files.is_empty();
        effects.push(ask_store(request(Viewpoint { link, maximize: self.maximize, only_imports })));
    }

    fn receive(
        &mut self,
        runner: Option<usize>,
        reply: BatchReply,
        effects: &mut Vec<Effect>,
    ) -> Option<Outcome> {
        match reply {
            BatchReply::Studies(studies) => self.studies = Some(Rc::new(studies)),
            BatchReply::Opened(order) => {
                (self.progress, self.phase) = (Progress::new(order), Phase::Restoring);
                effects
                    .push(Effect::Batch(BatchEffect::Restore { workload: self.workload.clone(), from: 0 }));
            }
            BatchReply::Added(jobs) => jobs.into_iter().for_each(|job| self.progress.mark_done(job)),
            BatchReply::Performed { job_result, milliseconds } => {
                self.progress.performed(runner.unwrap_or_default(), job_result.0, milliseconds);
                effects.push(Effect::Batch(BatchEffect::Store {
                    workload: self.workload.clone(),
                    job_result: job_result.clone(),
                }));
                self.unsent.push(job_result);
                self.send_results(LOT, effects);
                self.stale = true;
                if self.progress.is_complete() {
                    self.stop_pool(effects);
                }
            }
            BatchReply::Shown(shown) => {
                let rest = self.progress.timed_milliseconds.clamp(*REST_MS.start(), *REST_MS.end());
                effects.push(Effect::Batch(BatchEffect::Rest(
                    rest.max(REST_FACTOR * shown.milliseconds) as i32
                )));
                (self.shown, self.drawing, self.phase) = (Some(shown.into()), Drawing::Resting, Phase::Ready);
                // A report that is up to date has seen every file.
                self.files.iter_mut().for_each(|file| file.fresh &= self.stale);
            }
            BatchReply::Foreign { name, fragment } => {
                if self.files.iter_mut().any(|file| file.name == name && std::mem::take(&mut file.fresh)) {
                    return Some(Outcome::Visit { fragment, wait: true });
                }
                self.files.retain(|file| file.name != name);
            }
            BatchReply::Rejected { name, reason } => {
                let was_fresh = self.files.iter().any(|file| file.name == name && file.fresh);
                if was_fresh {
                    self.files.retain(|file| file.name != name);
                    return Some(Outcome::Notice(Some(format!(
                        "{} was not imported: {reason}.",
                        excerpt(&name)
                    ))));
                }
            }
            BatchReply::Text { export: Export::Published, text, .. } => return Some(Outcome::Result(text)),
            BatchReply::Text { name, text, .. } => effects.push(Effect::Save { name, text }),
            BatchReply::Archive { name, bytes } => effects.push(Effect::SaveBytes { name, bytes }),
        }
        None
    }

    /// The user has changed what the report shows, which does not wait for the end of a rest.
    pub fn look_again(&mut self) {
        self.stale = true;
        if self.drawing == Drawing::Resting {
            self.drawing = Drawing::Idle;
        }
    }

    fn send_results(&mut self, at_least: usize, effects: &mut Vec<Effect>) {
        if self.unsent.len() >= at_least {
            effects.push(ask_store(BatchRequest::Add(std::mem::take(&mut self.unsent))));
        }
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
        self.unsent.clear();
        self.phase = if workload.is_empty() { Phase::Closed } else { Phase::Opening };
        effects.extend((!workload.is_empty()).then(|| ask_store(BatchRequest::Open(workload.clone()))));
        self.workload = workload;
    }
}

impl ImportedFile {
    fn import(&self) -> Effect {
        ask_store(BatchRequest::Import { name: self.name.clone(), text: self.text.clone() })
    }
}
