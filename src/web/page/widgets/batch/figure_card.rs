//! One figure of a report. Its canvases exist only while it is wanted, since a report may have hundreds.

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

use super::table::TableCard;
use crate::report::chart::{Figure, Point, Theme, Window, svg};
use crate::report::csv::Grid;
use crate::report::files::file_stem;
use crate::report::{Report, Table, reading};
use crate::web::page::browser::dom::{self, Built, El};
use crate::web::page::state::{Effect, Msg, State};
use crate::web::page::widgets::canvas::Canvas;
use crate::web::page::widgets::chart::Chart;
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::legend::Legend;
use crate::web::page::widgets::plot::Plot;
use crate::web::protocol::Draft;

/// A PNG has this many pixels for each of the sheet's, which suits print.
const PNG_RATIO: f64 = 3.0;
const FORMATS: [&str; 3] = ["SVG", "PNG", "CSV"];

pub struct FigureCard {
    root: El,
    title: El,
    holder: El,
    legend: Legend,
    buttons: [El; 3],
    /// A fold with the figure's numbers.
    data: El,
    table: TableCard,
    tabled: Built<u32>,
    plot: Option<Plot>,
    /// The zoomed window, which a saved picture shows too.
    window: Rc<Cell<Option<Window>>>,
    painted: Built<(u32, Point, f64, Theme)>,
    listeners: Listeners,
}

impl FigureCard {
    /// `number` counts from 0 among the figures of the report that `report` gives.
    pub fn mount(parent: &El, number: usize, report: fn(&State) -> Option<Report>, sender: Sender) -> Self {
        let root = parent.add("div", "chart");
        let head = root.add("div", "chart-head");
        let (title, tools) = (head.add("h3", ""), head.add("div", "tools"));
        let buttons = FORMATS.map(|format| tools.add_button("", format));
        let window = Rc::new(Cell::new(None));
        let shown_window = window.clone();
        let figure = move |state: &State| {
            let report = report(state)?;
            let figure = report.figures().nth(number)?.clone().through(shown_window.get());
            Some((format!("evoscope-{}", file_stem(&figure.title)), figure, report.source()))
        };
        let [for_svg, for_png] = [figure.clone(), figure.clone()];
        let mut listeners = Listeners::new(sender);
        listeners.with_state(&buttons[0], "click", move |state| {
            let (stem, figure, source) = for_svg(state)?;
            Some(Msg::Perform(Effect::Save {
                name: format!("{stem}.svg"),
                text: svg::render(&figure, &source),
            }))
        });
        listeners.with_state(&buttons[1], "click", move |state| {
            let (stem, figure, source) = for_png(state)?;
            Some(match png(&figure, &source) {
                Some(image) => Msg::Perform(Effect::WriteFile {
                    name: format!("{stem}.png"),
                    draft: Draft::Png { image, comment: source },
                }),
                None => Msg::Notice(Some(
                    "This browser does not let a page read its canvas; save the figure as SVG.".into(),
                )),
            })
        });
        listeners.with_state(&buttons[2], "click", move |state| {
            let (stem, figure, source) = figure(state)?;
            Some(Msg::Perform(Effect::WriteFile {
                name: format!("{stem}.csv"),
                draft: Draft::Csv(Grid::of_table(&reading::table(&figure), &source)),
            }))
        });
        let (holder, legend) = (root.add("div", "plot-holder"), Legend::mount(&root));
        let data = root.add("details", "");
        data.add("summary", "").text("Data");
        listeners.on(&data, "toggle", |_| Some(Msg::Repaint));
        Self {
            table: TableCard::mount(&data),
            tabled: Built::default(),
            data,
            root,
            title,
            holder,
            legend,
            buttons,
            plot: None,
            window,
            painted: Built::default(),
            listeners,
        }
    }

    pub fn render_text(&mut self, figure: &Figure, theme: Theme) {
        self.title.text(&figure.title);
        for (button, format) in self.buttons.iter().zip(FORMATS) {
            button.set("aria-label", &format!("Save as {format}: {}", figure.title));
        }
        self.legend.render(figure, theme);
    }

    /// How many screens it is from the visible part of the page.
    pub fn distance(&self) -> f64 {
        let (place, screen) =
            (self.root.0.get_bounding_client_rect(), f64::from(El::root().0.client_height()).max(1.0));
        (place.top() - screen).max(-place.bottom()).max(0.0) / screen
    }

    pub fn release(&mut self) {
        if self.plot.take().is_some() {
            self.holder.clear();
            self.painted = Built::default();
        }
    }

    /// `edition` changes with the report.
    pub fn paint(&mut self, figure: &Figure, edition: u32, theme: Theme) {
        let plot = self.plot.get_or_insert_with(|| Plot::mount(&self.holder, self.listeners.sender));
        if self.painted.outdated_by((edition, plot.size(), dom::window().device_pixel_ratio(), theme)) {
            let summary = reading::summary(figure);
            plot.paint(&Chart { figure: figure.clone(), summary, ..Chart::default() }, theme);
        }
        self.window.set(plot.window());
        if self.data.is("open") && self.tabled.outdated_by(edition) {
            self.table.render(&Table { title: figure.title.clone(), ..reading::table(figure) });
        }
    }
}

fn png(figure: &Figure, source: &str) -> Option<Vec<u8>> {
    let element = El::new("canvas", "");
    svg::paint_sheet(&mut Canvas::new(&element).begin([svg::WIDTH, svg::HEIGHT], PNG_RATIO), figure, source);
    let address = element.0.unchecked_ref::<HtmlCanvasElement>().to_data_url().ok()?;
    let decoded = dom::window().atob(address.split_once(',')?.1).ok()?;
    Some(decoded.chars().map(|byte| byte as u8).collect())
}
