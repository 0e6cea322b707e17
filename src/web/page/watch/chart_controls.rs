//! The switches and menus in the heads of the live charts.

use super::chart_card::ChartCard;
use super::figures::{Scene, panels};
use crate::web::page::browser::dom::El;
use crate::web::page::state::{Msg, Values};
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::protocol::RaceInfo;

/// A menu of more variables than this is slow to open; the link's `axes` reaches the rest.
pub const MOST_AXIS_OPTIONS: usize = 500;

/// More curves side by side would be too narrow to read.
const MOST_CURVES: usize = 4;

/// The curve to add: an inner quantity, or else a metric from the end of the list, where the population's are.
fn next_curve(charts: &[String], race: &RaceInfo) -> Option<String> {
    let has_room = charts.iter().filter(|id| race.metrics.contains(id)).count() < MOST_CURVES;
    let (metrics, quantities) = race.metrics.split_at(race.metrics.len() - race.quantities.len());
    quantities.iter().chain(metrics.iter().rev()).find(|id| has_room && !charts.contains(id)).cloned()
}

/// A switch's button: its text, its value in the link, and whether it is the chosen one.
type Position = (&'static str, &'static str, fn(Scene) -> bool);
type Update = Box<dyn Fn(Scene)>;

pub struct ChartControls {
    /// One for each control, to keep it in step with the link.
    updates: Vec<Update>,
    listeners: Listeners,
}

impl ChartControls {
    pub fn new(sender: Sender) -> Self {
        Self { updates: Vec::new(), listeners: Listeners::new(sender) }
    }

    pub fn render(&self, scene: Scene) {
        self.updates.iter().for_each(|update| update(scene));
    }

    /// Gives new cards their controls. `ids` has the chart of each card.
    pub fn build(&mut self, ids: &[String], cards: &[ChartCard], scene: Scene) {
        self.listeners.clear();
        self.updates.clear();
        let mut curve_slot = 0;
        for (id, card) in ids.iter().zip(cards) {
            let offered = |control| scene.state.options().offers(control);
            let is_first_map = id == "decision" || panels::series_of(id) == Some(0);
            if is_first_map && panels::are_possible(scene) && offered("panels") {
                self.add_panels_button(&card.tools);
            }
            match id.as_str() {
                "objective" if scene.race.noisy && offered("values") => self.add_values_switch(&card.tools),
                _ if is_first_map && scene.race.definition.space.dimension() > 2 && offered("axes") => {
                    self.add_axis_menus(&card.tools, scene.race)
                }
                _ if scene.race.metrics.contains(id) && offered("metric") => {
                    self.add_metric_menu(card, curve_slot, scene);
                    curve_slot += 1;
                }
                _ => {}
            }
        }
    }

    fn add_switch(&mut self, tools: &El, name: &str, key: &'static str, options: &[Position]) {
        let group = tools.add("div", "segments").set("role", "group").set("aria-label", name);
        for &(text, value, chosen) in options {
            let button = group.add_button("", text);
            self.listeners.click(&button, move || Msg::SetView(key, value.into()));
            self.updates.push(Box::new(move |scene| {
                let fixed = key == "values" && scene.explains_objectives();
                button.state("aria-pressed", chosen(scene)).flag("disabled", fixed && !chosen(scene));
            }));
        }
    }

    fn add_panels_button(&mut self, tools: &El) {
        let button = tools.add_button("panels", "A panel each").set("title", "A panel for each algorithm");
        self.listeners.with_state(&button, "click", |state| {
            Some(Msg::SetView("panels", if panels::are_chosen(Scene::of(state)?) { "" } else { "1" }.into()))
        });
        self.updates
            .push(Box::new(move |scene| drop(button.state("aria-pressed", panels::are_chosen(scene)))));
    }

    fn add_values_switch(&mut self, tools: &El) {
        self.add_switch(
            tools,
            "Values shown",
            "values",
            &[
                ("True", "", |scene| scene.values() == Values::True),
                ("Observed", "observed", |scene| scene.values() == Values::Observed),
                ("Both", "both", |scene| scene.values() == Values::Both),
            ],
        );
    }

    fn add_axis_menus(&mut self, tools: &El, race: &RaceInfo) {
        for (place, name) in ["Variable across", "Variable up"].into_iter().enumerate() {
            let menu = tools.add("select", "").set("aria-label", name);
            for (index, variable) in
                race.definition.space.variables().iter().enumerate().take(MOST_AXIS_OPTIONS)
            {
                menu.add_option(&index.to_string(), &variable.name);
            }
            let field = menu.clone();
            self.listeners.with_state(&menu, "change", move |state| {
                let chosen: usize = field.value().parse().ok()?;
                let mut axes = state.options().axes(state.live.race.as_ref()?);
                if axes[1 - place] == chosen {
                    axes[1 - place] = axes[place];
                }
                axes[place] = chosen;
                Some(Msg::SetView("axes", format!("{},{}", axes[0] + 1, axes[1] + 1)))
            });
            self.updates.push(Box::new(move |scene| {
                menu.set_value(&scene.state.options().axes(scene.race)[place].to_string())
            }));
        }
    }

    /// `slot` counts the curves from 0. The menu stands in for the card's title.
    fn add_metric_menu(&mut self, card: &ChartCard, slot: usize, scene: Scene) {
        card.root.flag("data-menu-title", true);
        let menu = card
            .tools
            .add("select", "title-menu")
            .set("aria-label", &format!("Metric of curve {}", slot + 1));
        let mut group = menu.clone();
        for id in &scene.race.metrics {
            if scene.race.quantities.first().is_some_and(|first| first.id == *id) {
                group = menu.add("optgroup", "").set("label", "Inside the algorithms");
            }
            group.add_option(id, scene.state.metric_name(id));
        }
        let place = move |charts: &[String], race: &RaceInfo| {
            (0..charts.len()).filter(|&place| race.metrics.contains(&charts[place])).nth(slot)
        };
        let field = menu.clone();
        self.listeners.with_state(&menu, "change", move |state| {
            let race = state.live.race.as_ref()?;
            let mut charts = state.options().charts(race);
            let place = place(&charts, race)?;
            charts[place] = field.value();
            Some(Msg::SetView("charts", charts.join(",")))
        });
        self.updates.push(Box::new(move |scene| {
            let charts = scene.state.options().charts(scene.race);
            place(&charts, scene.race).into_iter().for_each(|place| menu.set_value(&charts[place]));
        }));
        if slot == 0 {
            self.add_switch(
                &card.tools,
                "Scale of the curves",
                "scale",
                &[
                    ("Log", "", |scene| scene.state.options().log_scale()),
                    ("Linear", "linear", |scene| !scene.state.options().log_scale()),
                ],
            );
        }
        if !scene.state.options().embedded() {
            let (class, name) =
                if slot == 0 { ("icon add", "Add a curve") } else { ("icon remove", "Remove this curve") };
            let button = card.tools.add_button(class, "").set("title", name).set("aria-label", name);
            self.listeners.with_state(&button, "click", move |state| {
                let race = state.live.race.as_ref()?;
                let mut charts = state.options().charts(race);
                match slot {
                    0 => charts.push(next_curve(&charts, race)?),
                    _ => drop(charts.remove(place(&charts, race)?)),
                }
                Some(Msg::SetView("charts", charts.join(",")))
            });
            self.updates.push(Box::new(move |scene| {
                let charts = scene.state.options().charts(scene.race);
                button.show(slot > 0 || next_curve(&charts, scene.race).is_some());
            }));
        }
    }
}
