//! One table of a report.

use super::links::point_to;
use crate::report::{Cell, Table};
use crate::web::page::browser::dom::El;

/// The page shows this much of a table; the exports have all.
const MOST_ROWS: usize = 400;
const MOST_ROOMY_COLUMNS: usize = 7;

pub struct TableCard {
    title: El,
    frame: El,
    table: El,
    notes: El,
}

impl TableCard {
    pub fn mount(parent: &El) -> Self {
        let root = parent.add("div", "table-card");
        let title = root.add("h3", "");
        let frame = root.add("div", "table").set("tabindex", "0").set("role", "group");
        Self { title, table: frame.add("table", ""), frame, notes: root.add("p", "note") }
    }

    pub fn render(&self, table: &Table) {
        self.title.text(&table.title).show(!table.title.is_empty());
        self.frame.set("aria-label", &table.title);
        self.table.flag("data-wide", table.columns.len() > MOST_ROOMY_COLUMNS).clear();
        let marked: Vec<bool> = (0..table.columns.len())
            .map(|column| table.rows.iter().any(|row| row[column].verdict.is_some()))
            .collect();
        let head = self.table.add("thead", "").add("tr", "");
        for (column, name) in table.columns.iter().enumerate() {
            let class = if column < table.labels {
                "name"
            } else if marked[column] {
                "marked"
            } else {
                ""
            };
            head.add(if name.is_empty() { "td" } else { "th" }, class).text(name);
        }
        for (section, rows) in [("tbody", &table.rows), ("tfoot", &table.footer)]
            .into_iter()
            .filter(|(_, rows)| !rows.is_empty())
        {
            let section = self.table.add(section, "");
            for (index, cells) in rows.iter().enumerate().take(MOST_ROWS) {
                let line = section.add("tr", "");
                // A row that goes on under the same name belongs to the one above.
                let is_kin =
                    |other: usize| table.labels > 1 && rows.get(other).is_some_and(|row| row[0] == cells[0]);
                line.flag("data-continues", index > 0 && is_kin(index - 1))
                    .flag("data-continued", is_kin(index + 1));
                for (column, cell) in cells.iter().enumerate() {
                    let is_header = column == 0 && !cell.text.is_empty() && table.labels > 0;
                    let element = line.add(
                        if is_header { "th" } else { "td" },
                        if column < table.labels { "name" } else { "" },
                    );
                    fill(&element.attribute("scope", is_header.then_some("row")), cell, marked[column]);
                }
            }
        }
        let mut notes = table.notes.clone();
        if table.rows.iter().flatten().any(|cell| cell.opens.is_some()) {
            notes.push("The best is in bold. A cell opens its runs, the median one first.".into());
        }
        if table.rows.len() > MOST_ROWS {
            notes.push(format!(
                "The first {MOST_ROWS} of {} rows are shown; the exports have all.",
                table.rows.len()
            ));
        }
        self.notes.text(&notes.join(" "));
    }
}

/// `marked` keeps room for a verdict, so that the numbers of a column stay aligned.
fn fill(element: &El, cell: &Cell, marked: bool) {
    let holder = cell.opens.as_ref().map_or_else(
        || element.add("span", "value"),
        |fragment| point_to(&element.add("a", "value"), fragment),
    );
    let main = Cell { value: cell.value, precise: cell.precise, ..Cell::default() }.shown();
    let rest = Cell { spread: cell.spread, text: cell.text.clone(), ..Cell::default() }.shown();
    element.flag("data-best", cell.best);
    // The best is marked up as such for screen readers. The others get no element of their own, as a table may be long.
    let words = if cell.best { holder.add("strong", "") } else { holder.clone() };
    words.text(if main.is_empty() { &rest } else { &main });
    if !main.is_empty() && !rest.is_empty() {
        holder.add("span", "spread").text(&format!(" {rest}"));
    }
    if marked {
        let mark = element.add("span", "verdict");
        if let Some(verdict) = cell.verdict {
            let words = verdict.words();
            mark.set("role", "img")
                .set("aria-label", words)
                .set("title", words)
                .text(&verdict.sign().replace('-', "−"));
        }
    }
}
