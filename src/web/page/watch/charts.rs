//! The grid of live charts.

use std::rc::Rc;

use super::chart_card::ChartCard;
use super::chart_controls::{ChartControls, MOST_AXIS_OPTIONS};
use super::figures::{self, Scene, panels};
use crate::experiment::link::Texts;
use crate::report::chart::{Point, Theme};
use crate::web::page::browser::dom::{self, Built, El};
use crate::web::page::state::{Editing, SolutionId, State, View};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::chart::Chart;
use crate::web::page::widgets::events::Sender;
use crate::web::protocol::Frame;

/// All that the pictures depend on.
#[derive(PartialEq)]
struct Painted {
    frame: SameFrame,
    view: Texts,
    towns: Option<Editing>,
    marked: (Option<SolutionId>, Vec<SolutionId>),
    brush: Vec<(f64, f64)>,
    pose: ([f64; 2], usize, bool),
    screen: (Theme, f64, Vec<Point>),
}

struct SameFrame(Rc<Frame>);

impl PartialEq for SameFrame {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

pub struct Charts {
    cards: Vec<ChartCard>,
    controls: ChartControls,
    sender: Sender,
    built: Built<([Vec<String>; 3], [bool; 3])>,
    painted: Built<Option<Painted>>,
}

impl Component for Charts {
    fn render(&mut self, state: &State) {
        let Some(scene) = Scene::of(state).filter(|_| state.options().view() == View::Live) else {
            if self.painted.outdated_by(None) {
                self.cards.iter().for_each(ChartCard::blank);
            }
            return;
        };
        let painted = self.painted_by(state);
        if self.painted.outdated_by(painted) {
            self.paint(scene);
        }
        self.cards.iter().for_each(|card| card.render_pointed(scene));
    }
}

impl Charts {
    fn paint(&mut self, scene: Scene) {
        let (state, options, race) = (scene.state, scene.state.options(), scene.race);
        // A metric's card stays while the worker replays for its values.
        let drawable = |id: String| {
            Some((
                figures::chart(scene, &id).or_else(|| race.metrics.contains(&id).then(Chart::default))?,
                id,
            ))
        };
        let (charts, ids): (Vec<Chart>, Vec<String>) = options
            .charts(race)
            .into_iter()
            .flat_map(|id| figures::per_series(scene, id))
            .flat_map(|id| panels::expand(scene, id))
            .filter_map(drawable)
            .unzip();
        // Only the menus of a decision chart name variables. A map must outlast a change in the number of towns.
        let has_menus = ids.iter().any(|id| id == "decision" || panels::series_of(id).is_some());
        let names = race
            .definition
            .space
            .variables()
            .iter()
            .take(if has_menus { MOST_AXIS_OPTIONS } else { 0 })
            .map(|variable| variable.name.clone())
            .collect();
        let slots =
            ids.iter().map(|id| if race.metrics.contains(id) { String::new() } else { id.clone() }).collect();
        if self.built.outdated_by((
            [slots, names, race.metrics.clone()],
            [race.noisy, options.offers("values"), panels::are_possible(scene)],
        )) {
            El::by_id("charts").keeping_focus(|| self.build(&ids, scene));
        }
        self.controls.render(scene);
        for ((card, chart), id) in self.cards.iter_mut().zip(&charts).zip(&ids) {
            card.root.set("data-chart", id);
            card.render_text(chart, state.theme());
        }
        self.cards.iter_mut().zip(&charts).for_each(|(card, chart)| card.paint(chart, scene));
    }

    pub fn mount(sender: Sender) -> Self {
        Self {
            cards: Vec::new(),
            controls: ChartControls::new(sender),
            sender,
            built: Built::default(),
            painted: Built::default(),
        }
    }

    fn painted_by(&self, state: &State) -> Option<Painted> {
        let live = &state.live;
        Some(Painted {
            frame: SameFrame(live.frame.clone()?),
            view: state.link.view.clone(),
            towns: state.town_editing().cloned(),
            marked: (live.pointed, live.picked.iter().copied().collect()),
            brush: live.brush.clone(),
            pose: (live.turn, live.phase, live.on_front),
            screen: (
                state.theme(),
                dom::window().device_pixel_ratio(),
                self.cards.iter().map(ChartCard::size).collect(),
            ),
        })
    }

    fn build(&mut self, ids: &[String], scene: Scene) {
        let root = El::by_id("charts").set("data-count", &ids.len().to_string());
        root.clear();
        let (spaces, curves) = (root.add("div", "spaces"), root.add("div", "curves"));
        let is_curve = |id: &String| scene.race.metrics.contains(id);
        let panel_count = ids.iter().filter_map(|id| panels::series_of(id)).count();
        root.attribute("data-panels", (panel_count > 0).then(|| panel_count.to_string()).as_deref());
        let cards: Vec<ChartCard> = ids
            .iter()
            .map(|id| ChartCard::mount(if is_curve(id) { &curves } else { &spaces }, id, self.sender))
            .collect();
        self.controls.build(ids, &cards, scene);
        self.cards = cards;
    }
}
