//! What the page does with the replies of the store and the runners.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::message::Outcome;
use super::model::{Batch, Drawing, Phase};
use super::progress::Progress;
use crate::web::page::state::effect::{BatchEffect, Effect};
use crate::web::page::state::wording::sentence;
use crate::web::protocol::Reply;
use crate::web::protocol::batch::{BatchReply, Export, Performed, Shown};

/// The rest between two reports grows with the work done, since each new run then changes less.
const REST_MS: RangeInclusive<f64> = 1_000.0..=5_000.0;
/// Reports are made at most once in this many times their own duration.
const REST_FACTOR: f64 = 30.0;

impl Batch {
    pub(super) fn receive(
        &mut self,
        runner: Option<usize>,
        reply: Reply,
        now: f64,
        effects: &mut Vec<Effect>,
    ) -> Option<Outcome> {
        match (runner, reply) {
            (Some(runner), Reply::Batch(BatchReply::Performed(lot))) => {
                self.take_lot(runner, lot, now, effects)
            }
            (None, Reply::Batch(reply)) => return self.hear_store(reply, effects),
            (_, Reply::Refused(error)) => return Some(Outcome::Failed(sentence(&error.to_string()))),
            (_, Reply::Died(cause)) => {
                let error = format!("A worker stopped unexpectedly ({cause}). Reload the page to go on.");
                return Some(Outcome::Failed(error));
            }
            _ => {}
        }
        None
    }

    fn take_lot(&mut self, runner: usize, lot: Vec<Performed>, now: f64, effects: &mut Vec<Effect>) {
        let milliseconds = lot.iter().map(|run| run.milliseconds).sum();
        let mut lasting = Vec::new();
        for (job, run) in self.progress.performed(runner, lot.len(), milliseconds, now).into_iter().zip(lot) {
            let stored = (self.progress.key(job), run.json);
            if !run.crashed && self.progress.trusts(runner, job) {
                lasting.push((stored.clone(), run.milliseconds));
            }
            self.unsent.push(stored);
        }
        effects.push(Effect::Batch(BatchEffect::Store(lasting)));
        self.stale = true;
        if self.progress.is_complete() {
            self.stop_pool(effects);
            effects.push(Effect::Batch(BatchEffect::MarkFinished));
        }
    }

    fn hear_store(&mut self, reply: BatchReply, effects: &mut Vec<Effect>) -> Option<Outcome> {
        let restore_more = (self.phase == Phase::Restoring).then_some(Effect::Batch(BatchEffect::Restore));
        match reply {
            BatchReply::Studies(studies) => self.studies = Some(Rc::new(studies)),
            BatchReply::Opened(schedule) => {
                (self.progress, self.excess) =
                    (Progress::new(schedule.order, schedule.cells), schedule.excess);
                self.phase = Phase::Restoring;
                let (workload, key_ranges) = (self.workload.clone(), self.progress.key_ranges());
                effects.push(Effect::Batch(BatchEffect::Recall { workload, key_ranges }));
            }
            BatchReply::Added(served) => {
                self.lots_on_the_way -= 1;
                self.progress.mark_done(&served);
                effects.extend(restore_more);
            }
            BatchReply::Migrated { served, results } => {
                self.progress.mark_done(&served);
                effects.push(Effect::Batch(BatchEffect::Store(results)));
                effects.extend(restore_more);
            }
            BatchReply::Imported { id, summary, served } => {
                self.progress.mark_done(&served);
                self.look_again();
                return self.imports.was_read(&id, summary, effects);
            }
            BatchReply::Reopen(table) => {
                let outcome = self.imports.reopen(table, effects);
                self.close(effects);
                return Some(outcome);
            }
            BatchReply::Rejected { id, reason } => return self.imports.reject(&id, &reason, effects),
            BatchReply::Performed(_) | BatchReply::Removed => {}
            BatchReply::Shown(shown) => self.take_report(*shown, effects),
            BatchReply::Text { export: Export::Published, text, .. } => return Some(Outcome::Result(text)),
            BatchReply::Text { name, text, .. } => effects.push(Effect::Save { name, text }),
            BatchReply::Archive { name, bytes } => effects.push(Effect::SaveBytes { name, bytes }),
            BatchReply::NotExported(Export::Published, reason) => {
                return Some(Outcome::Failed(sentence(&reason)));
            }
            BatchReply::NotExported(_, reason) => return Some(Outcome::Notice(Some(sentence(&reason)))),
        }
        None
    }

    fn take_report(&mut self, shown: Shown, effects: &mut Vec<Effect>) {
        let rest = self.progress.timed_milliseconds.clamp(*REST_MS.start(), *REST_MS.end());
        effects.push(Effect::Batch(BatchEffect::Rest(rest.max(REST_FACTOR * shown.milliseconds) as i32)));
        (self.shown, self.drawing, self.phase) = (Some(shown.into()), Drawing::Resting, Phase::Ready);
        self.imports.files.iter_mut().for_each(|file| file.fresh &= file.summary.is_none());
    }
}
