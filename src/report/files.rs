//! A report as a set of named files.

use serde::{Deserialize, Serialize};

use super::{Format, Report};
use crate::report::chart::{Figure, svg};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct File {
    /// A relative path with `/` between folders.
    pub name: String,
    pub text: String,
}

impl Report {
    pub fn file(&self, format: Format) -> File {
        let name = match format {
            Format::Text => "report.txt",
            Format::Markdown => "report.md",
            Format::Csv => "tables.csv",
            Format::Latex => "tables.tex",
        };
        File { name: name.into(), text: self.write(format) }
    }

    /// The tables in every format, and each figure as SVG.
    pub fn files(&self) -> Vec<File> {
        let figures = self.figures().enumerate().map(|(index, figure)| File {
            name: format!("figures/{}", figure_file_name(index, figure)),
            text: svg::render(figure, &self.source()),
        });
        [Format::Markdown, Format::Csv, Format::Latex]
            .map(|format| self.file(format))
            .into_iter()
            .chain(figures)
            .collect()
    }
}

/// For a report's figure with this index.
pub fn figure_file_name(index: usize, figure: &Figure) -> String {
    format!("{:02}-{}.svg", index + 1, file_stem(&figure.title))
}

/// Any name, reduced to what is safe in a path on every system.
pub fn file_stem(name: &str) -> String {
    let words =
        name.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut stem = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
    stem.truncate(60);
    stem
}
