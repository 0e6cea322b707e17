//! The worker's side of the Papers view: the papers with their pictures, and a study's runs beside its record.

use super::landscape::survey;
use crate::algorithm::sketch::{Mark, Plane, Shape};
use crate::algorithm::{Role, Sketch};
use crate::analysis::ResultStore;
use crate::error::Result;
use crate::experiment::job::Workload;
use crate::experiment::{Link, Session};
use crate::papers::{Claim, PAPERS, Paper, Record, Study};
use crate::report::chart::{Axis, AxisKind, Figure, Geometry, Ink, Layer};
use crate::report::{Report, Table, counted};
use crate::web::protocol::batch::Shown;
use crate::web::protocol::papers::{ListedPaper, Papers, Picture};

/// Nodes along each side of a picture's landscape.
const SIDE: usize = 81;

pub fn listed() -> Papers {
    let claim = |claim: &Claim| (claim.listed(), claim.studies.iter().map(|&id| id.into()).collect());
    let paper = |paper: &Paper| ListedPaper {
        name: paper.name.into(),
        citation: paper.citation.into(),
        doi: paper.doi.map(String::from),
        idea: paper.idea.into(),
        picture: paper.picture.and_then(|(link, caption)| picture(link, caption).ok()),
        claims: paper.claims.iter().map(claim).collect(),
    };
    Papers { papers: PAPERS.iter().map(paper).collect(), studies: Study::listed() }
}

/// The decision space at the end of a link's run.
fn picture(link: &str, caption: &str) -> Result<Picture> {
    let link = Link::parse(link)?;
    let fragment = link.fragment();
    let mut run = Session::open(link, None, Default::default())?.start(0)?.without_history();
    run.finish();
    let (instance, mut sketch) = (&run.setup.instance, Sketch::new([0, 1]));
    if let Some(members) = run.algorithm().population() {
        sketch.add(Plane::Decision, Shape::Points, Role::Plain, "", members.x.rows());
    }
    run.algorithm().draw(&mut sketch);
    let space = &instance.definition.space;
    let region = [0, 1].map(|axis| (space.lower()[axis], space.upper()[axis]));
    let [across, up] = region.map(|(lo, hi)| Axis::new("", AxisKind::Hidden).range(lo, hi));
    let layers = sketch.marks.iter().filter(|mark| mark.plane == Plane::Decision).map(layer).collect();
    Ok(Picture {
        link: fragment,
        figure: Figure { layers, ..Figure::new(caption, across, up) },
        landscape: (instance.definition.objectives.len() == 1)
            .then(|| survey(instance, space.lower(), ([0, 1], region), SIDE)),
    })
}

/// Bolder than in the live view, since the picture is small and has no legend.
fn layer(mark: &Mark) -> Layer {
    let geometry = match mark.shape {
        Shape::Points => Geometry::Markers,
        Shape::Segments => Geometry::Segments,
        Shape::Arrows => Geometry::Arrows,
        Shape::Path => Geometry::Path,
    };
    let ink = match mark.role {
        Role::Group(group) => Ink::Series(group),
        Role::Model | Role::Focus => Ink::Series(1),
        Role::Faint | Role::Jump => Ink::Muted,
        _ => Ink::Series(0),
    };
    let layer = Layer::new(geometry, ink, mark.points.rows().map(|x| [x[0], x[1]]));
    match mark.shape {
        Shape::Points => layer.size(2.4),
        _ if mark.role == Role::Jump => layer.open().opacity(0.6),
        _ => layer.size(1.6),
    }
}

/// The page supplies an empty file where it could not fetch the record.
fn record_of(study: &str) -> Result<Option<Record>> {
    // Natively this code runs only in tests, where no page supplies files.
    let file = match crate::problem::assets::supplied(&Record::file_name(study)) {
        Err(_) if cfg!(test) => return Ok(None),
        supplied => supplied?,
    };
    Ok(serde_json::from_str(std::str::from_utf8(&file).unwrap_or_default()).ok())
}

/// The recorded tables, then the report on this browser's runs. The headline says whether the two agree.
pub fn beside_record(store: &ResultStore, measured: Report) -> Result<Shown> {
    let Workload::Study { id, .. } = &store.jobs.workload else { return Ok(Shown::default()) };
    let (mut report, mut headline) = (Report::new(measured.title, measured.link), String::new());
    report.heading("Our recorded full result");
    match record_of(id)? {
        None => report.say(format!(
            "This copy of Evoscope has no record of the full form, or could not load it. To see that result, choose Full form above or run: evoscope study {id}"
        )),
        Some(record) => {
            let check = record.check(&store.jobs, store.results());
            headline = match (check.compared, check.different) {
                (0, _) => String::new(),
                (compared, 0) => format!("{} checked in this browser, with the same bits as our record.", counted(compared, "run")),
                (compared, different) => format!("{different} of the {compared} runs checked in this browser differ from our record."),
            };
            let advice = match record.shared_jobs(&store.jobs) {
                0 => "The full form checks it in your browser.",
                _ => "Each run that you make here is checked against it.",
            };
            let drawn = if record.tables.is_empty() { " This study has only figures, which are drawn below." } else { "" };
            report.say(format!(
                "Recorded from {} by Evoscope {}, with the command \"{}\". {advice}{drawn}",
                counted(record.run_count(), "run"),
                record.version,
                record.command,
            ));
            for table in record.tables {
                report.table(Table { title: format!("Recorded: {}", table.title), ..table });
            }
        }
    }
    report.heading("The runs in this browser");
    report.blocks.extend(measured.blocks);
    Ok(Shown { headline, report, ..Shown::default() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_of_the_five_papers_has_a_picture_of_its_algorithms_inner_state() {
        let pictures = Vec::from_iter(listed().papers.into_iter().filter_map(|paper| paper.picture));
        assert_eq!(pictures.len(), 5);
        for Picture { link, figure, .. } in pictures {
            let lines = figure.layers.iter().filter(|layer| layer.geometry != Geometry::Markers);
            assert!(lines.flat_map(|layer| &layer.points).count() > 1, "{link}");
        }
    }
}
