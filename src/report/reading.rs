//! A figure in words and as a table, for those who cannot see it or want its numbers.

use super::{Cell, Table};
use crate::math::short_text;
use crate::report::chart::{Axis, AxisKind, Figure, Geometry, Layer};

const SPREAD_COLUMNS: [&str; 4] = ["Lower quartile", "Upper quartile", "Lower whisker", "Upper whisker"];

/// What is plotted against what, and where each series ends.
pub fn summary(figure: &Figure) -> String {
    let mut text = format!("{}.", figure.title);
    if !figure.x.label.is_empty() && !figure.y.label.is_empty() {
        text += &format!(" {} against {}.", figure.y.label, figure.x.label);
    }
    for layer in data_layers(figure) {
        let (name, Some(&[x, y])) = (&layer.label, layer.points.last()) else { continue };
        text += &match &layer.geometry {
            Geometry::Curve => format!(" {name} ends at {}.", short_text(y)),
            Geometry::Box => {
                format!(
                    " {} has a median of {}.",
                    coordinate(&figure.x, x).shown(),
                    short_text(layer.points[0][1])
                )
            }
            Geometry::Markers if matches!(figure.y.kind, AxisKind::Categories(_)) => {
                format!(" {} is at {}.", coordinate(&figure.y, y).shown(), short_text(x))
            }
            Geometry::Markers if !name.is_empty() => {
                format!(" {name}: {}.", super::counted(layer.points.len(), "point"))
            }
            _ => continue,
        };
    }
    text
}

/// A row for each plotted point.
pub fn table(figure: &Figure) -> Table {
    if let Some(Geometry::Values(names, values)) = figure.layers.last().map(|layer| &layer.geometry) {
        let mut table = Table::new("", &[], &Vec::from_iter(names.iter().map(String::as_str)));
        values.chunks(names.len()).for_each(|row| table.row(row.iter().map(|&value| value.into())));
        return table;
    }
    let [x, y] = [&figure.x, &figure.y].map(|axis| if axis.label.is_empty() { "Name" } else { &axis.label });
    let mut table = Table::new("", &["Series"], &[&[x, y, "Value"], &SPREAD_COLUMNS[..]].concat());
    for layer in data_layers(figure) {
        let mut row = |[x, y]: [f64; 2], value: &str, spread: &[[f64; 2]]| {
            let start =
                [Cell::text(&layer.label), coordinate(&figure.x, x), coordinate(&figure.y, y), value.into()];
            table.row(start.into_iter().chain(spread.iter().map(|point| point[1].into())));
        };
        let band = figure.layers.iter().find(|band| band.geometry == Geometry::Band && band.ink == layer.ink);
        match &layer.geometry {
            Geometry::Box => row(layer.points[0], "", &layer.points[1..]),
            Geometry::Texts(texts, _) => {
                layer.points.iter().zip(texts).for_each(|(&point, text)| row(point, text, &[]))
            }
            _ => {
                let mut quartiles = band.map_or(&[][..], |band| &band.points).chunks(2);
                layer.points.iter().for_each(|&point| row(point, "", quartiles.next().unwrap_or_default()));
            }
        }
    }
    table.without_empty_columns()
}

/// Leaves out shading, contours and guide lines, and markers that only dress a named series.
fn data_layers(figure: &Figure) -> impl Iterator<Item = &Layer> {
    figure.layers.iter().filter(|layer| match layer.geometry {
        Geometry::Curve | Geometry::Box | Geometry::Texts(..) => true,
        Geometry::Path | Geometry::Markers | Geometry::Rectangles if !layer.label.is_empty() => true,
        Geometry::Markers => {
            figure.layers.iter().all(|other| other.ink != layer.ink || other.label.is_empty())
        }
        _ => false,
    })
}

fn coordinate(axis: &Axis, value: f64) -> Cell {
    match &axis.kind {
        AxisKind::Categories(names) => Cell::text(names.get(value as usize).cloned().unwrap_or_default()),
        _ => value.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::stats::Summary;
    use crate::report::chart::{Ink, statistical};
    use crate::report::csv;

    fn categories(label: &str, names: &[&str]) -> Axis {
        Axis::new(label, AxisKind::Categories(names.iter().map(|&name| name.into()).collect()))
    }

    fn rows(figure: &Figure) -> Vec<String> {
        csv::single(&table(figure), "").lines().skip(1).map(String::from).collect()
    }

    #[test]
    fn a_curve_has_its_quartiles_beside_it() {
        let mut figure = Figure::new("ZDT1", Axis::linear("Evaluations"), Axis::linear("IGD"));
        let at = |x, values: [f64; 3]| (x, Summary::of(&values).unwrap());
        figure.add_band("A", Ink::Series(0), &[at(10.0, [2.0, 4.0, 8.0]), at(20.0, [0.0, 1.0, 2.0])]);
        figure.layers.push(Layer::new(Geometry::Markers, Ink::Series(0), [[10.0, 4.0]]));
        assert_eq!(summary(&figure), "ZDT1. IGD against Evaluations. A ends at 1.");
        assert_eq!(
            rows(&figure),
            ["Series,Evaluations,IGD,Lower quartile,Upper quartile", "A,10,4,3,6", "A,20,1,0.5,1.5"]
        );
    }

    #[test]
    fn a_box_gives_its_five_numbers_and_its_outliers() {
        let mut figure = Figure::new("ZDT1", categories("", &["A", "B"]), Axis::linear("IGD"));
        figure.add_box(1.0, Ink::Series(1), &[1.0, 2.0, 3.0, 4.0, 99.0]);
        assert_eq!(summary(&figure), "ZDT1. B has a median of 3.");
        assert_eq!(rows(&figure)[1..], ["B,3,2,4,1,4", "B,99,,,,"]);
    }

    #[test]
    fn a_heat_map_gives_each_cell() {
        let (x, y) = (categories("pop", &["10", "20"]), categories("cr", &["0.5"]));
        let figure = statistical::heat_map("DE", x, y, &|column, _| Some(column as f64 + 7.0));
        assert_eq!(rows(&figure), ["pop,cr,Value", "10,0.5,7", "20,0.5,8"]);
    }
}
