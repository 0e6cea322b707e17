//! What a reviewed table says, in words and figures.

use super::entry::range_text;
use super::{Review, Status};
use crate::algorithm::bayesian::MOST_MODELLED_ROWS;
use crate::error::listed;
use crate::math::short_text;
use crate::report::chart::Figure;
use crate::report::counted;

#[derive(Debug)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub struct Findings {
    /// The variables, then the measured values.
    pub columns: Vec<String>,
    /// What each of those columns takes.
    pub hints: Vec<String>,
    pub rows: Vec<Remark>,
    /// The first is the headline.
    pub sentences: Vec<String>,
    /// Each with its summary in words.
    pub figures: Vec<(Figure, String)>,
}

#[derive(Debug)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub struct Remark {
    pub text: String,
    /// The column whose cell needs mending.
    pub fault: Option<usize>,
    pub waiting: bool,
    pub best: bool,
}

fn row_numbers(rows: &[usize]) -> String {
    listed(rows.iter().map(|row| (row + 1).to_string()))
}

impl Review<'_> {
    pub fn findings(&self) -> Findings {
        let (lab, guess) = (self.lab, self.guess());
        let (columns, single) = (lab.names(), lab.definition().objectives.len() == 1);
        let mut hints: Vec<String> = lab.variables().iter().map(range_text).collect();
        hints.resize(columns.len(), "measured".into());
        let remark = |row: usize| {
            let (entry, best) = (&self.entries[row], self.best.contains(&row));
            let (mut text, fault) = lab.describe(&entry.status);
            if best {
                text = if single { "best so far" } else { "a best trade-off" }.into();
            } else if entry.status == Status::Measured {
                text.extend(lab.broken_constraint(&entry.outputs).map(|name| format!("breaks {name}")));
            }
            Remark { text, fault, waiting: entry.status == Status::Waiting, best }
        };
        let mut sentences = self.sentences(guess.as_deref());
        sentences.extend(self.left_out());
        Findings {
            rows: (0..self.entries.len()).map(remark).collect(),
            sentences,
            figures: self.figures(guess.as_deref()),
            columns,
            hints,
        }
    }

    /// Names the rows that the model cannot use, since a long table hides their remarks.
    fn left_out(&self) -> Option<String> {
        let is_left_out =
            |&row: &usize| matches!(self.entries[row].status, Status::Faulty(..) | Status::Unset(_));
        let rows = Vec::from_iter((0..self.entries.len()).filter(is_left_out));
        let noun = if rows.len() == 1 { "row" } else { "rows" };
        (!rows.is_empty()).then(|| format!("Left out until mended: {noun} {}.", row_numbers(&rows)))
    }

    /// The settings that the model thinks best, for a single objective.
    pub fn guess(&self) -> Option<Vec<f64>> {
        let lab = Some(self.lab).filter(|lab| lab.definition().objectives.len() == 1)?;
        self.adviser.best_guess(&|x| lab.admit(x), &mut self.rng()).map(|position| lab.settings_at(&position))
    }

    /// An objective with its own sign: the low end of its 95% range, the prediction, and the high end.
    pub(super) fn prediction(&self, objective: usize, x: &[f64]) -> Option<[f64; 3]> {
        let [low, middle, high] = self.adviser.predict(objective, &self.lab.position(x))?;
        Some(if self.lab.definition().objectives[objective].maximize {
            [-high, -middle, -low]
        } else {
            [low, middle, high]
        })
    }

    fn settings_text(&self, x: &[f64]) -> String {
        let pairs = self.lab.variables().iter().zip(x);
        Vec::from_iter(
            pairs.map(|(variable, &value)| format!("{} = {}", variable.name, variable.text(value))),
        )
        .join(", ")
    }

    pub fn sentences(&self, guess: Option<&[f64]>) -> Vec<String> {
        let objectives = &self.lab.definition().objectives;
        let used = self.entries.iter().filter(|entry| entry.status.has_results()).count();
        let name = &objectives[0].name;
        let mut sentences = Vec::new();
        if let Some((x, prediction)) = guess.and_then(|x| Some((x, self.prediction(0, x)?))) {
            let [low, middle, high] = prediction.map(short_text);
            let settings = self.settings_text(x);
            sentences.push(format!("Best guess: {settings}. There the model expects {name} = {middle} (95% range {low} to {high})."));
        }
        sentences.push(match self.best[..] {
            [] if used == 0 => "There are no results yet.".into(),
            [] => "No row is complete and meets every constraint yet.".into(),
            [row] if objectives.len() == 1 => {
                let entry = &self.entries[row];
                let sign = objectives[0].sign();
                let luckier = self.entries.iter().any(|other| {
                    other.status == Status::Measured
                        && self.lab.broken_constraint(&other.outputs).is_none()
                        && other.outputs[0].is_finite()
                        && sign * other.outputs[0] < sign * entry.outputs[0]
                });
                format!(
                    "Best so far: row {}, with {name} = {} at {}.{}",
                    row + 1,
                    short_text(entry.outputs[0]),
                    self.settings_text(&entry.x),
                    if luckier {
                        " Another row measured better, which the model puts down to noise."
                    } else {
                        ""
                    }
                )
            }
            _ => {
                let mut rows = self.best.clone();
                rows.sort_unstable();
                let rows = row_numbers(&rows);
                format!("Best trade-offs so far, by row: {rows}. No other row is better in every objective.")
            }
        });
        let noise = |index: usize| {
            Some(format!("{} in {}", short_text(self.adviser.noise(index)?), objectives[index].name))
        };
        sentences.push(match (0..objectives.len()).map(noise).collect::<Option<Vec<_>>>() {
            Some(noises) => {
                format!("The model puts the noise of one measurement at {}.", noises.join(" and "))
            }
            None => format!(
                "The model needs {}. Until then, suggestions are spread evenly.",
                counted(self.adviser.rows_lacking(), if used == 0 { "result" } else { "more result" })
            ),
        });
        if used > MOST_MODELLED_ROWS {
            sentences.push(format!("To stay quick, it uses {MOST_MODELLED_ROWS} of the {used} rows: the best, and an even share of the rest."));
        }
        sentences
    }
}
