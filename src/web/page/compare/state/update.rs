//! How each message changes the state for many runs.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::{Batch, BatchEffect, BatchMsg, Drawing, ImportedFile, Phase, Progress, Wish};
use crate::error::excerpt;
use crate::experiment::job::Workload;
use crate::web::page::state::{Effect, Msg, Speed, State, View, sentence};
use crate::web::protocol::Reply;
use crate::web::protocol::batch::{BatchReply, BatchRequest, Export, Viewpoint};

/// A link with one run per algorithm starts by itself, unless it has more jobs than this.
const MOST_UNASKED_JOBS: usize = 200;
const FIRST_RUNS: u64 = 11;
/// The store gets job results in lots of this size, so that the page holds few and the last report is not kept waiting.
const LOT: usize = 16;
/// The rest between two reports grows with the work done, since each new run then changes less.
const REST_MS: RangeInclusive<f64> = 1_000.0..=5_000.0;
/// Reports are made at most once in this many times their own duration.
const REST_FACTOR: f64 = 30.0;

fn ask_store(request: BatchRequest) -> Effect {
    Effect::Batch(BatchEffect::Ask(None, request))
}

impl State {
    pub fn update_batch(&mut self, message: BatchMsg, effects: &mut Vec<Effect>) {
        let batch = &mut self.batch;
        match message {
            BatchMsg::Surroundings { address, cores } => (batch.address, batch.cores) = (address, cores),
            BatchMsg::Start => batch.wish = Wish::Run,
            BatchMsg::Pause => batch.wish = Wish::Wait,
            BatchMsg::Cancel => {
                batch.wish = Wish::Wait;
                batch.stop_pool(effects);
            }
            BatchMsg::Clear => {
                effects.push(Effect::Batch(BatchEffect::Forget(batch.workload.clone())));
                batch.wish = Wish::Wait;
                batch.files.clear();
                batch.open(batch.workload.clone(), effects);
            }
            BatchMsg::Reply(runner, Reply::Batch(reply)) => self.receive_batch(runner, reply, effects),
            BatchMsg::Reply(_, Reply::Refused(error)) => {
                self.fail_batch(sentence(&error.to_string()), effects)
            }
            BatchMsg::Reply(_, Reply::Died(cause)) => self.fail_batch(
                format!("A worker stopped unexpectedly ({cause}). Reload the page to go on."),
                effects,
            ),
            BatchMsg::Reply(..) => {}
            BatchMsg::Restored { workload, job_results }
                if workload == batch.workload && batch.phase == Phase::Restoring =>
            {
                match job_results.last() {
                    Some((last, _)) => {
                        effects.push(Effect::Batch(BatchEffect::Restore { workload, from: last + 1 }))
                    }
                    None => batch.phase = Phase::Settling,
                }
                effects.push(ask_store(BatchRequest::Add(job_results)));
                if batch.phase == Phase::Settling {
                    effects.extend(batch.files.iter().map(ImportedFile::import));
                    (batch.stale, batch.drawing) = (true, Drawing::Idle);
                }
            }
            BatchMsg::Restored { .. } => {}
            BatchMsg::StorageRefused => batch.storage_refused = true,
            BatchMsg::Rested if batch.drawing == Drawing::Resting => batch.drawing = Drawing::Idle,
            BatchMsg::Rested => {}
            BatchMsg::File { name, text } => {
                batch.files.retain(|file| file.name != name);
                let file = batch.files.push_mut(ImportedFile { name, text, fresh: true });
                effects.extend(matches!(batch.phase, Phase::Settling | Phase::Ready).then(|| file.import()));
                batch.look_again();
                self.notice = None;
                if batch.phase == Phase::Closed {
                    // The list of studies has no store to read a file on.
                    self.update_batch(BatchMsg::Visit("view=compare&autoplay=0".into()), effects);
                }
            }
            BatchMsg::RemoveFile(name) => {
                batch.files.retain(|file| file.name != name);
                effects.extend(batch.is_ready().then(|| ask_store(BatchRequest::Remove(name))));
                batch.look_again();
            }
            BatchMsg::Maximize(on) => {
                batch.maximize = on;
                batch.look_again();
            }
            BatchMsg::OnlyImports(on) => {
                batch.only_imports = on;
                batch.look_again();
            }
            BatchMsg::Export(export) if batch.is_ready() => {
                self.ask_with_viewpoint(|view| BatchRequest::Export(export, view), effects)
            }
            BatchMsg::Export(_) => {}
            BatchMsg::Visit(fragment) => {
                let options = self.options();
                let look = [
                    options.embedded().then_some("&embed=1"),
                    options.dark().map(|dark| if dark { "&theme=dark" } else { "&theme=light" }),
                ];
                effects.extend(
                    self.update(Msg::Visit(fragment + &String::from_iter(look.into_iter().flatten()))),
                );
            }
        }
    }

    /// A click on Compare turns a watched run into enough runs to test, and starts them.
    pub fn enter_comparison(&mut self) {
        if self.options().view() == View::Compare && self.link.runs == 1 {
            (self.link.runs, self.batch.wish) = (FIRST_RUNS, Wish::Run);
        }
    }

    /// Follows a change of link. The store is kept while its workload stands, also during a visit to another view.
    pub fn restart_batch(&mut self, effects: &mut Vec<Effect>) {
        let workload = match self.options().view() {
            _ if self.error.is_some() => None,
            _ if self.code_waits() => Some(Ok(String::new())),
            View::Compare => Some(Ok(self.link.experiment_text())),
            View::Study if self.options().text("study").is_empty() => Some(Ok(String::new())),
            View::Study => Some(Workload::of_link(&self.link).map(|workload| workload.text())),
            View::Live | View::Lessons => None,
        };
        match workload {
            None => return self.batch.stop_pool(effects),
            Some(Err(error)) => return self.fail_batch(sentence(&error.to_string()), effects),
            Some(Ok(workload)) if workload == self.batch.workload => self.batch.look_again(),
            Some(Ok(workload)) => self.batch.open(workload, effects),
        }
        if self.options().view() == View::Study && self.batch.studies.is_none() {
            effects.push(ask_store(BatchRequest::Studies));
        }
    }

    /// Asks for whatever is due. `result_due` says that the page's API waits for the result.
    pub fn go_on_with_batch(&mut self, result_due: bool, effects: &mut Vec<Effect>) -> bool {
        if self.batch.is_ready() && self.batch.wish == Wish::AsTheLinkSays {
            self.batch.wish = if self.starts_unasked() { Wish::Run } else { Wish::Wait };
        }
        let workers = self.batch.workers(self.options());
        let batch = &mut self.batch;
        if batch.is_running() {
            for (runner, job) in batch.progress.hand_out(workers) {
                let request = BatchRequest::Perform { workload: batch.workload.clone(), job };
                effects.push(Effect::Batch(BatchEffect::Ask(Some(runner), request)));
            }
        }
        let may_draw =
            batch.drawing == Drawing::Idle || (batch.drawing == Drawing::Resting && !batch.is_running());
        if batch.stale && may_draw && matches!(batch.phase, Phase::Settling | Phase::Ready) {
            (batch.stale, batch.drawing) = (false, Drawing::Asked);
            self.ask_with_viewpoint(BatchRequest::Show, effects);
        }
        let asks = result_due && self.batch.status() == "done";
        if asks {
            self.ask_with_viewpoint(|view| BatchRequest::Export(Export::Published, view), effects);
        }
        asks
    }

    /// Much work waits for a click, unless the link asks for it or it was begun before a reload.
    fn starts_unasked(&self) -> bool {
        let (options, progress) = (self.options(), &self.batch.progress);
        let small = match options.view() {
            View::Study => {
                !options.text("size").eq_ignore_ascii_case("full")
                    && self.link.runs == 1
                    && !self.surroundings.framed
            }
            _ => self.link.runs == 1 && progress.total() <= MOST_UNASKED_JOBS,
        };
        let asked = options.speed() == Speed::Max || !options.text("autoplay").is_empty();
        options.autoplay() && (small || asked || progress.finished > 0)
    }

    fn ask_with_viewpoint(
        &mut self,
        request: impl FnOnce(Viewpoint) -> BatchRequest,
        effects: &mut Vec<Effect>,
    ) {
        let batch = &mut self.batch;
        batch.send_findings(1, effects);
        let link = format!("{}#{}", batch.address, self.link.fragment());
        let only_imports = batch.only_imports && !batch.files.is_empty();
        effects.push(ask_store(request(Viewpoint { link, maximize: batch.maximize, only_imports })));
    }

    fn receive_batch(&mut self, runner: Option<usize>, reply: BatchReply, effects: &mut Vec<Effect>) {
        let batch = &mut self.batch;
        match reply {
            BatchReply::Studies(studies) => batch.studies = Some(Rc::new(studies)),
            BatchReply::Opened(order) => {
                (batch.progress, batch.phase) = (Progress::new(order), Phase::Restoring);
                effects
                    .push(Effect::Batch(BatchEffect::Restore { workload: batch.workload.clone(), from: 0 }));
            }
            BatchReply::Added(jobs) => jobs.into_iter().for_each(|job| batch.progress.mark_done(job)),
            BatchReply::Performed { job_result, milliseconds } => {
                batch.progress.performed(runner.unwrap_or_default(), job_result.0, milliseconds);
                effects.push(Effect::Batch(BatchEffect::Store {
                    workload: batch.workload.clone(),
                    job_result: job_result.clone(),
                }));
                batch.unsent.push(job_result);
                batch.send_findings(LOT, effects);
                batch.stale = true;
                if batch.progress.is_complete() {
                    batch.stop_pool(effects);
                }
            }
            BatchReply::Shown(shown) => {
                let rest = batch.progress.timed_milliseconds.clamp(*REST_MS.start(), *REST_MS.end());
                effects.push(Effect::Batch(BatchEffect::Rest(
                    rest.max(REST_FACTOR * shown.milliseconds) as i32
                )));
                (batch.shown, batch.drawing, batch.phase) =
                    (Some(shown.into()), Drawing::Resting, Phase::Ready);
                // A report that is up to date has seen every file.
                batch.files.iter_mut().for_each(|file| file.fresh &= batch.stale);
            }
            BatchReply::Foreign { name, fragment } => {
                if batch.files.iter_mut().any(|file| file.name == name && std::mem::take(&mut file.fresh)) {
                    self.update_batch(BatchMsg::Visit(fragment), effects);
                    self.batch.wish = Wish::Wait;
                } else {
                    batch.files.retain(|file| file.name != name);
                }
            }
            BatchReply::Rejected { name, reason } => {
                let was_fresh = batch.files.iter().any(|file| file.name == name && file.fresh);
                if was_fresh {
                    batch.files.retain(|file| file.name != name);
                    self.notice = Some(format!("{} was not imported: {reason}.", excerpt(&name)));
                }
            }
            BatchReply::Text { export: Export::Published, text, .. } => self.deliver(&text, effects),
            BatchReply::Text { name, text, .. } => effects.push(Effect::Save { name, text }),
            BatchReply::Archive { name, bytes } => {
                effects.push(Effect::Batch(BatchEffect::SaveBytes { name, bytes }))
            }
        }
    }

    fn fail_batch(&mut self, error: String, effects: &mut Vec<Effect>) {
        self.batch.close(effects);
        self.error = Some(error).filter(|_| self.shows_batch());
    }
}

impl Batch {
    /// The user has changed what the report shows, which does not wait for the end of a rest.
    pub fn look_again(&mut self) {
        self.stale = true;
        if self.drawing == Drawing::Resting {
            self.drawing = Drawing::Idle;
        }
    }

    fn send_findings(&mut self, at_least: usize, effects: &mut Vec<Effect>) {
        if self.unsent.len() >= at_least {
            effects.push(ask_store(BatchRequest::Add(std::mem::take(&mut self.unsent))));
        }
    }

    fn stop_pool(&mut self, effects: &mut Vec<Effect>) {
        self.progress.recall();
        effects.push(Effect::Batch(BatchEffect::StopPool));
    }

    pub fn close(&mut self, effects: &mut Vec<Effect>) {
        self.open(String::new(), effects);
    }

    /// Clears the store. An empty workload leaves it so.
    fn open(&mut self, workload: String, effects: &mut Vec<Effect>) {
        self.stop_pool(effects);
        effects.push(Effect::Batch(BatchEffect::AbandonDesk));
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
