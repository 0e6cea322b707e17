//! One live chart, with its title, controls, legend, and the solution pointed at.

use std::cell::Cell;
use std::rc::Rc;

use super::figures::{self, Scene, tables};
use super::town_editor::MapSheet;
use crate::math::short_text;
use crate::report::chart::{Ink, Point, Theme, Window, svg};
use crate::web::page::browser::dom::El;
use crate::web::page::state::{Effect, LiveMsg, Msg};
use crate::web::page::widgets::chart::Chart;
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::legend::Legend;
use crate::web::page::widgets::plot::Plot;

const MOST_TIP_ROWS: usize = 12;

pub struct ChartCard {
    pub root: El,
    /// Where the owner puts the chart's own controls.
    pub tools: El,
    title: El,
    legend: Legend,
    note: El,
    tip: El,
    plot: Plot,
    map_sheet: Option<MapSheet>,
    /// The zoomed window, which a saved file shows too.
    window: Rc<Cell<Option<Window>>>,
    _listeners: Listeners,
}

impl ChartCard {
    pub fn mount(parent: &El, id: &str, sender: Sender) -> Self {
        let root = parent.add("section", "chart").set("data-chart", id);
        let head = root.add("div", "chart-head");
        let (title, tools) = (head.add("h2", ""), head.add("div", "tools"));
        let save = head
            .add_button("icon save", "")
            .set("title", "Save as SVG")
            .set("aria-label", "Save this chart as SVG");
        let plot = Plot::mount(&root, sender);
        let tip = plot.root.add("dl", "tip").show(false);
        let map_sheet = id.starts_with("tour:").then(|| MapSheet::mount(&plot.root, sender));
        let foot = root.add("div", "chart-foot");
        let mut listeners = Listeners::new(sender);
        match id {
            "objective" => plot.on_zoom(|zoom| Some(Msg::Live(LiveMsg::ZoomObjectives(zoom)))),
            "decision" => plot.on_zoom(|zoom| Some(Msg::Live(LiveMsg::ZoomVariables(zoom)))),
            _ => {}
        }
        let (card, window) = (root.clone(), Rc::new(Cell::new(None)));
        let shown_window = window.clone();
        listeners.with_state(&save, "click", move |state| {
            save_as_svg(Scene::of(state)?, &card.0.get_attribute("data-chart")?, shown_window.get())
        });
        let (legend, note) = (Legend::mount(&foot), foot.add("p", "note"));
        Self { root, tools, title, legend, note, tip, plot, map_sheet, window, _listeners: listeners }
    }

    pub fn size(&self) -> Point {
        self.plot.size()
    }

    pub fn blank(&self) {
        self.plot.blank();
        self.tip.show(false);
    }

    /// Everything but the canvas. Done for all cards first, so that the page is laid out only once.
    pub fn render_text(&mut self, chart: &Chart, theme: Theme) {
        self.root.flag("data-explains", chart.explains);
        self.title.text(&chart.figure.title);
        self.note
            .text(&chart.note)
            .attribute("title", Some(chart.note.as_str()).filter(|note| !note.is_empty()));
        self.legend.render(&chart.figure, theme);
    }

    pub fn paint(&mut self, chart: &Chart, scene: Scene) {
        self.plot.paint(chart, scene.state.theme());
    }

    /// Follows the pointer and the zoom, which change without a new chart.
    pub fn render_pointed(&self, scene: Scene) {
        self.window.set(self.plot.window());
        self.map_sheet.iter().for_each(|sheet| sheet.render(scene.state, self.plot.layout()));
        let pointed = self.plot.pointed();
        self.tip.show(pointed.is_some());
        if let Some((id, is_right)) = pointed {
            self.tip.clear();
            // In the corner away from the point, where it hides neither the point nor the pointer.
            self.tip.set("data-side", if is_right { "left" } else { "right" });
            self.tip.add("dt", "name").text(&scene.race.series[id.0]);
            let (columns, row) = (tables::solution_columns(scene), tables::solution(scene, id));
            for (column, &number) in
                row.numbers.iter().enumerate().filter(|(_, number)| !number.is_nan()).take(MOST_TIP_ROWS)
            {
                self.tip.add("dt", "").text(&columns[column]);
                self.tip
                    .add("dd", "")
                    .text(tables::label(scene, &row, column).unwrap_or(&short_text(number)));
            }
            if columns.len() > MOST_TIP_ROWS {
                self.tip.add("dt", "more").text("The table below has the rest");
            }
        }
    }
}

fn save_as_svg(scene: Scene, id: &str, window: Option<Window>) -> Option<Msg> {
    let mut figure = figures::chart(scene, id)?.figure.through(window);
    // On the page the algorithms share one legend; a file needs its own.
    for layer in figure.layers.iter_mut().rev().filter(|layer| layer.label.is_empty() && layer.opacity > 0.8)
    {
        if let Ink::Series(series) = layer.ink {
            layer.label = scene.race.series.get(series).cloned().unwrap_or_default();
        }
    }
    let source = format!("Evoscope {} #{}", env!("CARGO_PKG_VERSION"), scene.state.link.experiment_text());
    Some(Msg::Perform(Effect::Save {
        name: format!("evoscope-{}.svg", id.replace(':', "-")),
        text: svg::render(&figure, &source),
    }))
}
