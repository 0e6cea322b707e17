//! The state and real batch workers, joined without a browser.

use std::collections::{BTreeMap, VecDeque};

use crate::web::page::state::{BatchEffect, BatchMsg, Effect, Msg, ResultUse, State};
use crate::web::protocol::Request;
use crate::web::protocol::batch::{BatchRequest, Export};
use crate::web::worker::batch::BatchWorker;

const LINK: &str = "problem=zdt1,n:4&algo=nsga2,pop:8&algo=random&budget=80&runs=4";

#[derive(Default)]
struct Bench {
    state: State,
    workers: BTreeMap<Option<usize>, BatchWorker>,
    storage: BTreeMap<(String, u32), String>,
    performed: Vec<u32>,
    /// Jobs beyond this many are never answered.
    most_jobs: Option<usize>,
    text: String,
}

impl Bench {
    fn send(&mut self, message: Msg) {
        let mut effects = VecDeque::from(self.state.update(message));
        while let Some(effect) = effects.pop_front() {
            let reply = match effect {
                Effect::Batch(effect) => self.perform(effect),
                Effect::Publish(text) | Effect::Save { text, .. } => {
                    self.text = text;
                    None
                }
                _ => None,
            };
            effects.extend(reply.into_iter().flat_map(|reply| self.state.update(Msg::Batch(reply))));
        }
    }

    fn perform(&mut self, effect: BatchEffect) -> Option<BatchMsg> {
        match effect {
            BatchEffect::Ask(runner, request) => {
                if let BatchRequest::Perform { job, .. } = request {
                    self.most_jobs
                        .is_none_or(|most| self.performed.len() < most)
                        .then(|| self.performed.push(job))?;
                }
                let worker = self.workers.entry(runner).or_insert_with(|| BatchWorker::new(|| 0.0));
                let sent = postcard::to_allocvec(&worker.answer(Request::Batch(request))).unwrap();
                Some(BatchMsg::Reply(runner, postcard::from_bytes(&sent).unwrap()))
            }
            BatchEffect::Restore { workload, from } => {
                let kept = self.storage.range((workload.clone(), from)..(workload.clone(), u32::MAX)).take(2);
                Some(BatchMsg::Restored {
                    job_results: kept.map(|((_, job), json)| (*job, json.clone())).collect(),
                    workload,
                })
            }
            BatchEffect::Store { workload, job_result: (job, json) } => {
                self.storage.insert((workload, job), json).and(None)
            }
            _ => None,
        }
    }

    fn open(mut self, link: &str) -> Self {
        self.send(Msg::Navigated(link.into()));
        self
    }

    fn result(&mut self) -> String {
        assert_eq!(self.state.status(), "done");
        self.send(Msg::WantResult(ResultUse::Publish));
        std::mem::take(&mut self.text)
    }

    fn import(&mut self, text: &str) {
        self.send(Msg::Batch(BatchMsg::File { name: "file".into(), text: text.into() }));
    }
}

#[test]
fn many_runs_wait_for_a_click_and_go_round_the_cells() {
    let mut bench = Bench::default().open(LINK);
    assert_eq!((bench.state.status(), bench.performed.len()), ("paused", 0));
    bench.send(Msg::Batch(BatchMsg::Start));
    assert_eq!(bench.performed, [0, 4, 1, 5, 2, 6, 3, 7]);
    assert!(bench.result() == Bench::default().open(&format!("{LINK}&autoplay=1&workers=3")).result());
}

#[test]
fn a_reload_resumes_and_repeats_only_what_storage_damaged() {
    let mut first = Bench { most_jobs: Some(5), ..Bench::default() }.open(&format!("{LINK}&autoplay=1"));
    first.storage.values_mut().take(1).for_each(|json| json.truncate(9));
    let mut second = Bench { storage: first.storage, ..Bench::default() }.open(LINK);
    assert_eq!(second.performed, [0, 6, 3, 7]);
    assert!(second.result() == Bench::default().open(&format!("{LINK}&autoplay=1")).result());
}

#[test]
fn cancelled_jobs_are_handed_out_again() {
    let mut bench =
        Bench { most_jobs: Some(3), ..Bench::default() }.open(&format!("{LINK}&autoplay=1&workers=2"));
    bench.send(Msg::Batch(BatchMsg::Cancel));
    assert_eq!((bench.state.status(), bench.state.batch.progress.finished), ("paused", 3));
    bench.most_jobs = None;
    bench.send(Msg::Batch(BatchMsg::Start));
    assert_eq!((bench.state.status(), bench.performed.len()), ("done", 8));
}

#[test]
fn a_saved_result_opens_again_without_a_run() {
    let saved = Bench::default().open(&format!("{LINK}&autoplay=1")).result();
    let mut bench = Bench::default().open("problem=zdt2&algo=nsga2&runs=9");
    bench.import(&saved);
    assert!(bench.result() == saved && bench.performed.is_empty());
    bench.send(Msg::Navigated("problem=zdt2&algo=nsga2&runs=9".into()));
    assert_eq!((bench.state.link.runs, bench.state.batch.files.len()), (9, 0));
}

#[test]
fn imported_rows_join_the_table_and_a_bad_file_only_gets_a_notice() {
    let mut bench = Bench::default().open(&format!("{LINK}&autoplay=1"));
    bench.import("problem,algorithm,run,value\nZDT1,theirs,1,oops\n");
    assert!(bench.state.notice.as_ref().is_some_and(|notice| notice.contains("line 2")));
    bench.import("problem,algorithm,run,value\nZDT1,theirs,1,0.25\n");
    bench.send(Msg::Batch(BatchMsg::Export(Export::Runs)));
    assert!(bench.text.ends_with("\"zdt1,n:4\",0,theirs,1,igd,0.25\n"), "{}", bench.text);
    assert_eq!((bench.state.status(), bench.performed.len()), ("done", 8));
}

#[test]
fn a_removed_import_comes_back_with_undo() {
    let mut bench = Bench::default().open(&format!("{LINK}&autoplay=1"));
    bench.import("problem,algorithm,run,value\nZDT1,theirs,1,0.25\n");
    for (message, is_there) in [(Msg::Batch(BatchMsg::RemoveFile("file".into())), false), (Msg::Undo, true)] {
        bench.send(message);
        bench.send(Msg::Batch(BatchMsg::Export(Export::Runs)));
        assert_eq!((bench.text.contains("theirs"), bench.state.undo.is_none()), (is_there, is_there));
    }
}
