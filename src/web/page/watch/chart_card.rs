//! One live chart, with its title, controls, legend, and the solution pointed at.

use std::cell::RefCell;
use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::{Event, KeyboardEvent, PointerEvent};

use super::figures::{self, Scene, tables};
use crate::math::{short_text, squared_distance};
use crate::report::chart::{Ink, Point, Theme, svg};
use crate::web::page::browser::dom::El;
use crate::web::page::state::{LiveMsg, Msg, SolutionId};
use crate::web::page::widgets::chart::Chart;
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::legend::Legend;
use crate::web::page::widgets::plot::Plot;

/// How near the pointer must come to a solution, in pixels.
const REACH: f64 = 16.0;
const RADIANS_PER_PIXEL: f64 = 0.01;
const MOST_TIP_ROWS: usize = 12;

/// What the pointer's handlers need from the last paint.
#[derive(Default)]
struct Surface {
    targets: Vec<(Point, SolutionId)>,
    turnable: bool,
    dragged_from: Option<Point>,
    /// How far the pointer has been dragged, to tell a turn from a click.
    travelled: f64,
    hovered: bool,
}

pub struct ChartCard {
    pub root: El,
    /// Where the owner puts the chart's own controls.
    pub tools: El,
    title: El,
    legend: Legend,
    note: El,
    tip: El,
    plot: Plot,
    surface: Rc<RefCell<Surface>>,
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
        let foot = root.add("div", "chart-foot");
        let (surface, mut listeners) = (Rc::default(), Listeners::new(sender));
        listen_to_pointer(&mut listeners, &plot.root, &surface);
        let card = root.clone();
        listeners.with_state(&save, "click", move |state| {
            save_as_svg(Scene::of(state)?, &card.0.get_attribute("data-chart")?)
        });
        let (legend, note) = (Legend::mount(&foot), foot.add("p", "note"));
        Self { root, tools, title, legend, note, tip, plot, surface, _listeners: listeners }
    }

    pub fn size(&self) -> Point {
        self.plot.size()
    }

    pub fn blank(&self) {
        self.plot.blank();
        self.tip.show(false);
        self.surface.borrow_mut().targets.clear();
    }

    /// Everything but the canvas. Done for all cards first, so that the page is laid out only once.
    pub fn render_text(&mut self, chart: &Chart, theme: Theme) {
        self.root.flag("data-explains", chart.explains);
        self.title.text(&chart.figure.title);
        self.note
            .text(&chart.note)
            .attribute("title", Some(chart.note.as_str()).filter(|note| !note.is_empty()));
        self.plot
            .root
            .attribute("tabindex", chart.turnable.then_some("0"))
            .flag("data-turnable", chart.turnable);
        self.legend.render(&chart.figure, theme);
    }

    pub fn paint(&mut self, chart: &Chart, scene: Scene) {
        self.plot.paint(chart, scene.state.theme());
        let Some(layout) = &self.plot.layout else { return };
        let mut surface = self.surface.borrow_mut();
        surface.turnable = chart.turnable;
        surface.targets =
            chart.targets.iter().map(|&(point, id)| (layout.held(layout.place(point)), id)).collect();
        let pointed =
            surface.targets.iter().find(|(_, id)| surface.hovered && scene.state.live.pointed == Some(*id));
        self.tip.show(pointed.is_some());
        if let Some(&([x, _], id)) = pointed {
            self.tip.clear();
            // In the corner away from the point, where it hides neither the point nor the pointer.
            self.tip.set("data-side", if x > 0.5 * (layout.left + layout.right) { "left" } else { "right" });
            self.tip.add("dt", "name").text(&scene.race.series[id.0]);
            let (columns, row) = (tables::solution_columns(scene), tables::solution(scene, id));
            for (name, &number) in
                columns.iter().zip(&row.numbers).filter(|(_, number)| !number.is_nan()).take(MOST_TIP_ROWS)
            {
                self.tip.add("dt", "").text(name);
                self.tip.add("dd", "").text(&short_text(number));
            }
            if columns.len() > MOST_TIP_ROWS {
                self.tip.add("dt", "more").text("The table below has the rest");
            }
        }
    }
}

fn save_as_svg(scene: Scene, id: &str) -> Option<Msg> {
    let mut figure = figures::chart(scene, id)?.figure;
    // On the page the algorithms share one legend; a file needs its own.
    for layer in figure.layers.iter_mut().rev().filter(|layer| layer.label.is_empty() && layer.opacity > 0.8)
    {
        if let Ink::Series(series) = layer.ink {
            layer.label = scene.race.series.get(series).cloned().unwrap_or_default();
        }
    }
    let source = format!("Evoscope {} #{}", env!("CARGO_PKG_VERSION"), scene.state.link.experiment_text());
    Some(Msg::Save { name: format!("evoscope-{id}.svg"), text: svg::render(&figure, &source) })
}

fn listen_to_pointer(listeners: &mut Listeners, plot: &El, surface: &Rc<RefCell<Surface>>) {
    let mut on = |kind, handler: fn(&mut Surface, Point, &PointerEvent) -> Option<LiveMsg>| {
        let (surface, element) = (surface.clone(), plot.clone());
        listeners.on(plot, kind, move |event: &Event| {
            let (event, corner) = (event.dyn_ref::<PointerEvent>()?, element.0.get_bounding_client_rect());
            let place =
                [f64::from(event.client_x()) - corner.left(), f64::from(event.client_y()) - corner.top()];
            let message = handler(&mut surface.borrow_mut(), place, event);
            message.map(Msg::Live)
        });
    };
    on("pointerdown", |surface, place, _| {
        (surface.dragged_from, surface.travelled, surface.hovered) = (Some(place), 0.0, true);
        Some(LiveMsg::Point(surface.nearest(place)))
    });
    on("pointermove", |surface, place, event| {
        surface.hovered = true;
        let Some(from) = surface.dragged_from.filter(|_| event.buttons() != 0) else {
            return Some(LiveMsg::Point(surface.nearest(place)));
        };
        surface.dragged_from = Some(place);
        surface.travelled += squared_distance(&from, &place).sqrt();
        surface
            .turnable
            .then(|| LiveMsg::Turn([0, 1].map(|axis| RADIANS_PER_PIXEL * (place[axis] - from[axis]))))
    });
    on("pointerup", |surface, place, _| {
        surface.dragged_from.take().filter(|_| surface.travelled < 5.0)?;
        surface.nearest(place).map(LiveMsg::Pick)
    });
    // A finger leaves as soon as it lifts, and what it touched should stay shown.
    on("pointerleave", |surface, _, event| {
        surface.dragged_from = None;
        surface.hovered = event.pointer_type() == "touch";
        (!surface.hovered).then_some(LiveMsg::Point(None))
    });
    listeners.on(plot, "keydown", |event| {
        let turn = match event.dyn_ref::<KeyboardEvent>()?.key().as_str() {
            "ArrowLeft" => [-0.1, 0.0],
            "ArrowRight" => [0.1, 0.0],
            "ArrowUp" => [0.0, -0.1],
            "ArrowDown" => [0.0, 0.1],
            _ => return None,
        };
        event.prevent_default();
        Some(Msg::Live(LiveMsg::Turn(turn)))
    });
}

impl Surface {
    fn nearest(&self, place: Point) -> Option<SolutionId> {
        let distances = self.targets.iter().map(|(target, id)| (squared_distance(target, &place), *id));
        distances
            .filter(|(distance, _)| *distance < REACH * REACH)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, id)| id)
    }
}
