//! Run, pause and cancel, with progress and the time left.

use crate::report::counted;
use crate::web::page::browser::dom::{self, Built, El};
use crate::web::page::state::{BatchMsg, MOST_WORKERS, Msg, State, StorageEvent, Wish};
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::{Component, grouped};

pub struct RunBar {
    root: El,
    run: El,
    cancel: El,
    clear: El,
    bar: El,
    words: El,
    workers: El,
    workers_built: Built<usize>,
    unstored: El,
    _listeners: Listeners,
}

impl RunBar {
    pub fn mount(parent: &El, sender: Sender) -> Self {
        let root = parent.add("div", "run-bar").set("role", "group").set("aria-label", "Runs");
        let run = root.add_button("primary", "Run").set("name", "run");
        let gauge = root.add("div", "gauge");
        let (words, bar) =
            (gauge.add("span", ""), gauge.add("progress", "").set("aria-label", "Finished runs"));
        let clear =
            root.add_button("", "Clear").set("title", "Forget the finished runs and the imported files");
        // Cancel keeps its place, so that no other button moves under the pointer.
        let cancel =
            root.add_button("", "Cancel").set("title", "End the runs in hand at once; finished runs stay");
        let workers = root.add("select", "").set("aria-label", "Workers");
        let unstored = parent.add("p", "note").set("role", "status");
        let mut listeners = Listeners::new(sender);
        listeners.on(&run, "click", move |event| {
            let toggled =
                |state: &State| if state.batch.is_running() { BatchMsg::Pause } else { BatchMsg::Start };
            if dom::click_count(event) < 2 {
                sender.send_with(move |state| Some(Msg::Batch(toggled(state))));
            }
            None
        });
        listeners.click(&cancel, || Msg::Batch(BatchMsg::Cancel));
        listeners.single_click(&clear, || Msg::Batch(BatchMsg::Clear));
        listeners.change(&workers, |count| Msg::SetView("workers", count));
        Self {
            root,
            run,
            cancel,
            clear,
            bar,
            words,
            workers,
            workers_built: Built::default(),
            unstored,
            _listeners: listeners,
        }
    }
}

impl Component for RunBar {
    fn render(&mut self, state: &State) {
        let (batch, progress) = (&state.batch, &state.batch.progress);
        let (workers, busy) = (batch.workers(state.options()), progress.busy_workers() > 0);
        let complete = batch.is_ready() && progress.is_complete();
        self.root.show(!batch.workload.is_empty());
        let has_work = progress.finished > 0 || !batch.imports.files.is_empty();
        self.unstored.show(batch.storage_fault.is_some() && has_work).text(match batch.storage_fault {
            Some(StorageEvent::Full) => {
                "This browser has no room for all of this comparison, so a reload loses a part. Save the result to keep it."
            }
            Some(_) => "This browser keeps no runs here, so a reload starts again. Save the result to keep it.",
            None => "",
        });
        let action = match () {
            () if complete => "Done",
            () if batch.is_running() => "Pause",
            () if progress.finished > 0 => "Resume",
            () => "Run",
        };
        self.run.text(action).state("aria-disabled", complete || batch.excess().is_some());
        self.cancel.state("aria-disabled", !busy);
        self.clear.show(batch.is_ready() && !batch.is_running() && !busy && has_work);
        self.bar
            .set("max", &progress.total().max(1).to_string())
            .set("value", &progress.finished.to_string());
        let count =
            format!("{} of {} runs", grouped(progress.finished as u64), grouped(progress.total() as u64));
        self.words.text(&match progress.seconds_left(workers) {
            _ if !batch.is_ready() => "Preparing…".into(),
            Some(seconds) if batch.is_running() => format!("{count} · about {} left", duration(seconds)),
            _ if busy && batch.wish == Wish::Wait => format!("{count} · pausing when the runs in hand end"),
            _ if batch.imports.hide_own_runs() => format!("{count} · only the imported runs are shown"),
            _ => count,
        });
        let most = batch.cores().max(workers).min(MOST_WORKERS);
        if self.workers_built.outdated_by(most) {
            self.workers.clear();
            (1..=most).for_each(|count| {
                drop(self.workers.add_option(&count.to_string(), &counted(count, "worker")))
            });
        }
        self.workers.set_value(&workers.to_string());
    }
}

fn duration(seconds: f64) -> String {
    match seconds.ceil() as u64 {
        seconds @ ..90 => format!("{} s", seconds.max(1)),
        seconds @ ..5_400 => format!("{} min", seconds.div_ceil(60)),
        seconds => format!("{} h {} min", seconds / 3_600, seconds % 3_600 / 60),
    }
}
