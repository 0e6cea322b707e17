//! The page's loop: messages are queued and handled in turn, and the page is painted at most once a frame.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::browser::dom::{self, El};
use super::browser::host;
use super::browser::worker_handle::WorkerHandle;
use super::class::{self, ClassWorkers};
use super::pool::Pool;
use super::state::{Effect, LabMsg, LessonMsg, LiveMsg, Msg, Overlay, ResultUse, State, Surroundings, View};
use super::widgets::events::{Intent, Listeners, Sender};
use super::widgets::{Component, LazyView, Parts};
use super::{compare, lab, lessons, papers, setup, shell, watch};
use crate::web::protocol::Request;
use crate::web::protocol::program::Program;

const SENDER: Sender = Sender(enqueue);
const TOAST_MS: i32 = 2_000;
/// A frame for every finished run would take a good part of a core from the workers.
const PROGRESS_MS: i32 = 250;

struct App {
    state: State,
    page: Parts,
    worker: WorkerHandle,
    pool: Pool,
    class_workers: ClassWorkers,
    last_frame: Option<f64>,
    _listeners: Listeners,
}

thread_local! {
    static APP: RefCell<Option<App>> = const { RefCell::new(None) };
    static QUEUE: RefCell<VecDeque<Intent>> = const { RefCell::new(VecDeque::new()) };
    static FRAME_REQUESTED: Cell<bool> = const { Cell::new(false) };
    static PROGRESS_DUE: Cell<bool> = const { Cell::new(false) };
    static ON_FRAME: Closure<dyn Fn(f64)> = Closure::new(paint);
}

/// Starts the page.
pub fn main() {
    std::panic::set_hook(Box::new(|panic| {
        let text = format!("Evoscope met an internal error. Please reload the page. ({panic})");
        El::by_id("alert-text").text(&text);
        El::by_id("alert").show(true);
        host::report("error", Some(&text), 0.0, 0.0);
    }));
    let mut listeners = Listeners::new(SENDER);
    listeners.on_target(&dom::window(), "hashchange", |_| Some(Msg::Navigated(host::current_fragment())));
    // Another tab may have edited a Lab's table.
    listeners.on_target(&dom::window(), "storage", |_| Some(Msg::Lab(LabMsg::Kept(host::kept_labs(), true))));
    let worker = WorkerHandle::new(|reply| send(Msg::Worker(reply)));
    let command = Closure::<dyn Fn(String, JsValue)>::new(|name: String, detail| {
        command(&name, detail).into_iter().for_each(send)
    });
    // The first command tells the surroundings, which the first link must know; later ones follow it.
    host::connect(command.into_js_value().unchecked_ref());
    QUEUE.with_borrow_mut(|queue| {
        queue.insert(queue.len().min(1), Box::new(|_| Some(Msg::Navigated(host::current_fragment()))))
    });
    let mut state = State::recalling(&host::recall());
    state.lab.kept = host::kept_labs();
    APP.set(Some(App {
        state,
        page: mount_page(),
        worker,
        pool: Pool::new(SENDER),
        class_workers: ClassWorkers::new(SENDER),
        last_frame: None,
        _listeners: listeners,
    }));
    drain();
}

fn command(name: &str, detail: JsValue) -> Option<Msg> {
    Some(match name {
        "load" => Msg::Visit(detail.as_string()?),
        "play" => Msg::Live(LiveMsg::Play),
        "pause" => Msg::Live(LiveMsg::Pause),
        "result" => Msg::WantResult(ResultUse::Publish),
        "surroundings" => {
            let holds = |key: &str| dom::property(&detail, key).is_truthy();
            Msg::Surroundings(Surroundings {
                framed: holds("framed"),
                out_of_view: holds("outOfView"),
                off_stage: holds("offStage"),
                code_stalled: holds("codeStalled"),
                dark: holds("dark"),
                reduced_motion: holds("reducedMotion"),
            })
        }
        _ => return None,
    })
}

fn mount_page() -> Parts {
    vec![
        Box::new(shell::mount(SENDER)),
        Box::new(setup::mount(SENDER)),
        Box::new(lessons::mount(SENDER)),
        Box::new(LazyView::new(View::Compare, SENDER, compare::mount)),
        Box::new(LazyView::new(View::Study, SENDER, papers::mount)),
        Box::new(LazyView::new(View::Lab, SENDER, lab::mount)),
        Box::new(LazyView::new(View::Class, SENDER, class::mount)),
        // Last, since its charts measure the room that the others leave.
        Box::new(watch::mount(SENDER)),
    ]
}

fn send(message: Msg) {
    SENDER.send(message);
}

fn enqueue(intent: Intent) {
    QUEUE.with_borrow_mut(|queue| queue.push_back(intent));
    drain();
}

/// Does nothing when called from within itself or a paint; the outer call empties the queue.
fn drain() {
    APP.with(|app| {
        let Ok(mut app) = app.try_borrow_mut() else { return };
        let Some(app) = app.as_mut().filter(|_| QUEUE.with_borrow(|queue| !queue.is_empty())) else { return };
        let mut only_progress = true;
        while let Some(intent) = QUEUE.with_borrow_mut(VecDeque::pop_front) {
            let Some(message) = intent(&app.state) else { continue };
            only_progress &= matches!(&message, Msg::Batch(message) if message.is_progress());
            app.handle(message);
        }
        if !only_progress {
            request_frame();
        } else if !PROGRESS_DUE.replace(true) {
            dom::after(PROGRESS_MS, || {
                PROGRESS_DUE.set(false);
                request_frame();
            });
        }
    });
}

fn request_frame() {
    if !FRAME_REQUESTED.replace(true) {
        let _ = ON_FRAME
            .with(|callback| dom::window().request_animation_frame(callback.as_ref().unchecked_ref()));
    }
}

fn paint(time: f64) {
    FRAME_REQUESTED.set(false);
    APP.with_borrow_mut(|app| {
        let Some(app) = app else { return };
        let animated = app.state.is_animated();
        if let (true, Some(last)) = (animated, app.last_frame) {
            app.handle(Msg::Live(LiveMsg::Tick((time - last) / 1000.0)));
        }
        app.last_frame = animated.then_some(time);
        app.page.render(&app.state);
        if animated {
            request_frame();
        }
    });
    drain();
}

impl App {
    fn handle(&mut self, message: Msg) {
        if matches!(message, Msg::Toast(Some(_))) {
            dom::after(TOAST_MS, || send(Msg::Toast(None)));
        }
        let before = self.state.status();
        let effects = self.state.update(message);
        // A script that sees a new status must find the page to match, also where no frame is painted.
        if self.state.status() != before {
            self.page.render(&self.state);
        }
        let live = &self.state.live;
        host::report(
            self.state.status(),
            self.state.error.as_deref(),
            live.position() as f64,
            live.budget() as f64,
        );
        effects.into_iter().for_each(|effect| self.perform(effect));
    }

    fn perform(&mut self, effect: Effect) {
        match effect {
            Effect::Ask(request) => self.worker.ask(request),
            Effect::Batch(effect) => self.pool.perform(effect),
            Effect::Class(effect) => self.class_workers.perform(effect),
            Effect::Abandon => {
                self.worker.abandon();
                if self.state.needs_speed() {
                    self.worker.switch_to(Program::Fast);
                }
            }
            Effect::AllowCode(code) => host::allow_code(code),
            Effect::WriteLink { fragment, new_entry } => host::write_link(&fragment, new_entry),
            Effect::Remember { key, text } => host::remember(&key, &text),
            Effect::Fetch(file) => spawn_local(async move {
                let fetched =
                    JsFuture::from(host::fetch_text(file)).await.map_err(|error| host::describe(&error));
                send(Msg::Lesson(LessonMsg::Fetched(
                    file,
                    fetched.map(|text| text.as_string().unwrap_or_default()),
                )));
            }),
            Effect::KeepLab { before, after } => {
                let taken = host::replace_lab(&before, &after);
                send(Msg::Lab(LabMsg::Kept(host::kept_labs(), taken)));
            }
            Effect::Publish(json) => host::publish(&json),
            Effect::Copy { title, text } => copy(title, text),
            Effect::Save { name, text } => {
                if !host::download(&name, &text.as_str().into()) {
                    send(Msg::Show(Overlay::Text { title: name, text }));
                }
            }
            Effect::WriteFile { name, draft } => {
                WorkerHandle::ask_once(Request::WriteFile(draft), move |reply| {
                    send(Msg::of_written_file(name.clone(), reply))
                })
            }
            Effect::SaveBytes { name, bytes } => {
                if !host::download(&name, &Uint8Array::from(&bytes[..])) {
                    send(Msg::Notice(Some(format!(
                        "If {name} was not saved, this frame blocks downloads: open the link in a tab of its own."
                    ))));
                }
            }
        }
    }
}

fn copy(title: &'static str, text: String) {
    let copied = host::copy(&text);
    spawn_local(async move {
        send(match copied.await {
            true => Msg::Toast(Some(format!("{title} copied"))),
            false => Msg::Show(Overlay::Text { title: title.into(), text }),
        });
    });
}
