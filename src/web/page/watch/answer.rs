//! The answer to one's own problem, above the charts.

use std::rc::Rc;

use super::brush::Brush;
use super::figures::Scene;
use crate::report::csv::Grid;
use crate::report::{Block, Report};
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{Effect, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::batch::{FigureCard, TableCard};
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::protocol::{Draft, Frame};

/// While the runs go, the numbers change no more often than this, so that they can be read.
const PAUSE_MS: f64 = 300.0;

pub struct AnswerPanel {
    root: El,
    title: El,
    headline: El,
    brush: Brush,
    cards: El,
    tables: Vec<TableCard>,
    figures: Vec<FigureCard>,
    /// How many tables and figures there are.
    outline: Built<[usize; 2]>,
    shown: Option<Rc<Frame>>,
    shown_at: f64,
    edition: u32,
    report: Report,
    listeners: Listeners,
}

fn report(state: &State) -> Option<Report> {
    let blocks = state.live.frame.as_ref()?.answer.clone();
    Some(Report { blocks, ..Report::new("", format!("#{}", state.link.experiment_text())) })
}

impl AnswerPanel {
    pub fn mount(sender: Sender) -> Self {
        let (root, mut listeners) = (El::by_id("answer"), Listeners::new(sender));
        let head = root.add("div", "answer-head");
        let (title, headline) = (head.add("h2", "").text("Answer"), head.add("p", ""));
        let save =
            head.add_button("", "CSV").set("id", "save-answer").set("aria-label", "Save the answer as CSV");
        listeners.with_state(&save, "click", |state| {
            let (report, mut rows) = (report(state)?, Vec::new());
            for table in report.tables() {
                rows.extend(Grid::of_table(table, "").rows);
            }
            let draft = Draft::Csv(Grid { comment: Some(report.source()), rows });
            Some(Msg::Perform(Effect::WriteFile { name: "evoscope-answer.csv".into(), draft }))
        });
        let body = root.add("div", "answer-body");
        Self {
            brush: Brush::mount(&body, sender),
            cards: body.add("div", "figures"),
            root,
            title,
            headline,
            tables: Vec::new(),
            figures: Vec::new(),
            outline: Built::default(),
            shown: None,
            shown_at: 0.0,
            edition: 0,
            report: Report::default(),
            listeners,
        }
    }

    fn fill(&mut self, new: Report) {
        let (tables, figures) = (new.tables().count(), new.figures().count());
        // Ranges that keep nothing leave the old cards in place, so that the sliders do not move away.
        self.cards.flag("data-empty", tables == 0);
        if tables > 0 && self.outline.outdated_by([tables, figures]) {
            self.cards.clear();
            self.report.blocks.clear();
            self.tables = (0..tables).map(|_| TableCard::mount(&self.cards)).collect();
            let card = |number| FigureCard::mount(&self.cards, number, report, self.listeners.sender);
            self.figures = (0..figures).map(card).collect();
        }
        if let Some(Block::Text(text)) = new.blocks.first() {
            self.headline.text(text);
        }
        for (index, (card, table)) in self.tables.iter().zip(new.tables()).enumerate() {
            if self.report.tables().nth(index) != Some(table) {
                card.render(table);
            }
        }
        (self.report, self.edition) = (new, self.edition + 1);
    }
}

impl Component for AnswerPanel {
    fn render(&mut self, state: &State) {
        let is_own = state.live.race.as_ref().is_some_and(|race| race.is_own);
        self.root.show(is_own && !state.options().embedded() && state.error.is_none());
        self.root.state("aria-busy", !state.live.finished()).flag("data-stale", state.live.frame.is_none());
        let Some(scene) = Scene::of(state).filter(|scene| !scene.frame.answer.is_empty()) else { return };
        self.title.text(if scene.frame.finished { "Answer" } else { "So far" });
        let is_new =
            self.shown.as_ref().zip(state.live.frame.as_ref()).is_none_or(|(old, new)| !Rc::ptr_eq(old, new));
        let now = js_sys::Date::now();
        if is_new && (!state.live.moving() || now - self.shown_at > PAUSE_MS) {
            (self.shown, self.shown_at) = (state.live.frame.clone(), now);
            self.fill(Report { blocks: scene.frame.answer.clone(), ..Report::default() });
        }
        self.brush.render(scene);
        for (card, figure) in self.figures.iter_mut().zip(self.report.figures()) {
            card.render_text(figure, state.theme());
            card.paint(figure, self.edition, state.theme());
        }
    }
}
