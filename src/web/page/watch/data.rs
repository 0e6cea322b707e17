//! The numbers behind the charts: a sortable table of solutions to pick from, the curves, and downloads.

use super::figures::Scene;
use super::figures::tables::{self, Table};
use crate::math::short_text;
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{Effect, LiveMsg, Msg, ResultUse, SolutionId, Sorting, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::protocol::Draft;

/// The page shows this much of a table; its CSV has all.
const MOST_ROWS: usize = 400;
const MOST_COLUMNS: usize = 40;

pub struct Data {
    _listeners: Listeners,
    table_listeners: Listeners,
    boxes: Vec<(SolutionId, El)>,
    built: Built<(String, u64, Vec<String>, Sorting)>,
    brushed: Built<Vec<(f64, f64)>>,
}

impl Data {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        listeners.on(&El::by_id("data"), "toggle", |_| {
            reveal();
            Some(Msg::Repaint)
        });
        let mut download = |id, name: &'static str, table: fn(Scene) -> Table| {
            listeners.with_state(&El::by_id(id), "click", move |state| {
                Scene::of(state).map(|scene| {
                    Msg::Perform(Effect::WriteFile {
                        name: name.into(),
                        draft: Draft::Csv(table(scene).csv(scene)),
                    })
                })
            });
        };
        download("save-solutions", "evoscope-solutions.csv", solutions_in_ranges);
        download("save-picked", "evoscope-picked.csv", |scene| {
            sorted_solutions(scene, |id| scene.state.live.picked.contains(&id))
        });
        download("save-curves", "evoscope-curves.csv", tables::curves);
        listeners.click(&El::by_id("save-result"), || Msg::WantResult(ResultUse::Save));
        Self {
            _listeners: listeners,
            table_listeners: Listeners::new(sender),
            boxes: Vec::new(),
            built: Built::default(),
            brushed: Built::default(),
        }
    }

    fn fill(&mut self, id: &str, table: &Table, scene: Scene, pickable: bool) {
        let root = El::by_id(id);
        root.clear();
        if table.rows.len() > MOST_ROWS || table.columns.len() > MOST_COLUMNS {
            root.add("caption", "").text(&format!(
                "At most {MOST_ROWS} rows and {MOST_COLUMNS} columns are shown here. The CSV file has all."
            ));
        }
        let head = root.add("thead", "").add("tr", "");
        head.add("th", "").set("scope", "col").text("Algorithm");
        for (column, name) in table.columns.iter().enumerate().take(MOST_COLUMNS) {
            let cell = head.add("th", "").set("scope", "col");
            if !pickable {
                cell.text(name);
                continue;
            }
            let order = scene.state.live.sort.filter(|(sorted, _)| *sorted == column);
            cell.attribute(
                "aria-sort",
                order.map(|(_, descending)| if descending { "descending" } else { "ascending" }),
            );
            let button = cell.add_button("", name);
            self.table_listeners.click(&button, move || Msg::Live(LiveMsg::Sort(column)));
        }
        let body = root.add("tbody", "");
        for row in table.rows.iter().take(MOST_ROWS) {
            let (line, id) = (body.add("tr", ""), row.id);
            let mut name = line.add("td", "");
            if pickable {
                let label = name.add("label", "");
                let pick = label.add("input", "").set("type", "checkbox");
                self.table_listeners.change(&pick, move |_| Msg::Live(LiveMsg::Pick(id)));
                self.boxes.push((id, pick));
                name = label.add("span", "");
            }
            name.text(&scene.race.series[id.0]);
            for (column, &number) in row.numbers.iter().enumerate().take(MOST_COLUMNS) {
                let text = if number.is_nan() { "–".into() } else { short_text(number) };
                line.add("td", "").text(table.label(scene, row, column).unwrap_or(&text));
            }
        }
    }
}

fn solutions_in_ranges(scene: Scene) -> Table {
    sorted_solutions(scene, |id| scene.keeps(id))
}

fn sorted_solutions(scene: Scene, is_wanted: impl Fn(SolutionId) -> bool) -> Table {
    let mut table = tables::solutions(scene, is_wanted);
    match scene.state.live.sort {
        Some((column, descending)) => table.sort(column, descending),
        None => table.sort_along_fronts(),
    }
    table
}

impl Component for Data {
    fn render(&mut self, state: &State) {
        if !El::by_id("data").is("open") {
            return;
        }
        let live = &state.live;
        El::by_id("save-solutions").text(if live.brush.is_empty() {
            "All solutions (CSV)"
        } else {
            "Solutions in the ranges (CSV)"
        });
        El::by_id("save-picked")
            .text(&format!("{} picked (CSV)", live.picked.len()))
            .flag("disabled", live.picked.is_empty());
        El::by_id("save-result").flag("disabled", !live.finished());
        // Tables that changed sixty times a second could not be read.
        let scene = Scene::of(state).filter(|_| !live.moving() && live.sought.is_none());
        El::by_id("tables").show(scene.is_some());
        El::by_id("tables-wait").show(scene.is_none());
        let Some(scene) = scene else { return };
        if self.brushed.outdated_by(live.brush.clone())
            | self.built.outdated_by((
                state.link.experiment_text(),
                scene.frame.target,
                scene.frame.metrics.clone(),
                live.sort,
            ))
        {
            self.table_listeners.clear();
            self.boxes.clear();
            El::by_id("solutions")
                .keeping_focus(|| self.fill("solutions", &solutions_in_ranges(scene), scene, true));
            self.fill("curves", &tables::curves(scene), scene, false);
        }
        self.boxes.iter().for_each(|(id, pick)| pick.set_checked(live.picked.contains(id)));
    }
}

/// The section opens below the fold. `scrollIntoView` would also scroll the page that hosts an embed.
fn reveal() {
    let data = El::by_id("data");
    let Some(main) = data.0.closest("main").ok().flatten().filter(|_| data.is("open")) else { return };
    let (section, view) = (data.0.get_bounding_client_rect(), main.get_bounding_client_rect());
    let too_low = section.top() - (view.top() + view.height() / 2.0);
    main.set_scroll_top(main.scroll_top() + too_low.max(0.0) as i32);
}
