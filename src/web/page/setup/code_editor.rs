//! The editor of the user's own algorithm, and the bar above the charts that starts and stops its code.

use super::editor::{Editor, add_reference};
use crate::algorithm::custom::CRASH;
use crate::problem::formula::Place;
use crate::web::page::browser::dom::El;
use crate::web::page::state::{Msg, OwnMsg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

const FORMS: &[(&str, &str)] = &[
    ("lower, upper", "the bounds of the variables"),
    ("objectives", "how many there are; all of f is minimised"),
    ("budget, remaining()", "evaluations in all, and those left"),
    ("pop", "at most this many of your points are scored"),
    ("evaluate(x)", "a point {x, f, violation}; x is moved into the bounds"),
    ("dominates(a, b)", "whether point a is better than b"),
    ("console.log(…)", "is shown above the charts"),
    ("random(), normal()", "uniform and normal numbers from the seed"),
];

pub struct CodeEditor {
    root: El,
    editor: Editor,
    _listeners: Listeners,
}

fn run(code: String) -> Msg {
    Msg::Own(OwnMsg::RunCode(code))
}

impl CodeEditor {
    pub fn mount(sender: Sender) -> Self {
        let (root, mut listeners) = (El::by_id("code-editor"), Listeners::new(sender));
        root.add("h3", "").text("Your algorithm, in JavaScript");
        let editor = Editor::mount(&root, "code", "Your algorithm in JavaScript", "//", &mut listeners, run);
        let foot = root.add("div", "editor-foot");
        let (button, field) = (
            foot.add_button("primary", "Run").set("id", "run-code").set("title", "Ctrl+Enter"),
            editor.field.clone(),
        );
        listeners.click(&button, move || run(field.value()));
        listeners.click(&foot.add_button("link", "Back to the template"), || Msg::Own(OwnMsg::Template));
        add_reference(&root, "What the task holds", FORMS);
        let manual = root.add("a", "manual").set("href", "manual/javascript.html#your-own-algorithm");
        manual.set("target", "_blank").text("Your own algorithm, in the manual");

        // It runs the code that is on show, which a link may have changed since the last paint.
        listeners.click(&El::by_id("allow-code"), || {
            run(El::by_id("code-preview").0.text_content().unwrap_or_default())
        });
        listeners.click(&El::by_id("stop-code"), || Msg::Own(OwnMsg::StopCode));
        Self { root, editor, _listeners: listeners }
    }
}

impl Component for CodeEditor {
    fn render(&mut self, state: &State) {
        let (code, waits) = (state.code(), state.code_waits());
        let appears = code.is_some() && self.root.0.hidden();
        self.root.show(code.is_some());
        El::by_id("code-waits").show(waits);
        El::by_id("code-runs").show(code.is_some() && !waits);
        El::by_id("code-status").text(match state.surroundings.code_stalled {
            true => "Your code has not answered for some seconds. A loop must yield its points after each generation, or it never lets the run go on.",
            false => "Your algorithm runs in a sandbox.",
        });
        let Some(code) = code else { return };
        El::by_id("code-preview").text(state.editor_text("code"));
        let snapshots = state.live.frame.iter().flat_map(|frame| &frame.snapshots);
        let failure =
            snapshots.filter_map(|snapshot| snapshot.early_stop.as_ref()?.strip_prefix(CRASH)).next();
        self.editor.render(code, state.editor_text("code"), failure.map(Place::split_off));
        if appears && El::by_id("algorithms").matches(":focus-within") {
            self.root.0.scroll_into_view_with_bool(false);
        }
    }
}
