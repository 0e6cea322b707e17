//! The choices that change how runs are compared, and never the runs.

use crate::error::{Error, Result, excerpt, refuse};
use crate::experiment::Link;
use crate::math::Matrix;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// By default, and on a problem that lacks it, the problem's usual one.
    pub metric: Option<String>,
    /// By default the first algorithm.
    pub control: Option<String>,
    pub centre: Centre,
    pub test: Test,
    pub correction: Correction,
    /// The value of the metric that counts as success.
    pub target: Option<f64>,
    /// Some benchmarks prescribe one. Smaller values count as 0, and larger ones are rounded to it, so
    /// that rounding errors on a plateau decide no test.
    pub resolution: Option<f64>,
    /// Whether larger is better where all runs are imported, and so do not say.
    pub maximize: bool,
    /// Named fronts to draw among the runs' own.
    pub fronts: Vec<(String, Front)>,
    /// The experiment, so that a cell can link to its runs.
    pub link: Option<Link>,
}

#[derive(Clone, Debug)]
pub struct Front {
    /// The one problem that it belongs to, as the link writes it.
    pub problem: Option<String>,
    pub points: Matrix,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Centre {
    #[default]
    Median,
    Mean,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Test {
    #[default]
    RankSum,
    /// Pairs the runs that have the same seed.
    SignedRank,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Correction {
    /// Over the algorithms that are tested against the control on one problem.
    #[default]
    Holm,
    None,
}

impl Options {
    /// Reads a link's `metric`, `control`, `summary`, `test`, `correction` and `target`.
    pub fn of_link(link: &Link) -> Result<Self> {
        let target = |text: &str| match text.trim().parse::<f64>() {
            Ok(target) if target.is_finite() => Ok(target),
            _ => refuse!("target must be a number, not \"{}\"", excerpt(text)),
        };
        Ok(Self {
            metric: link.view.get("metric").map(super::metric_id),
            control: link.view.get("control").map(Into::into),
            centre: [Centre::Median, Centre::Mean][choice(link, "summary", ["median", "mean"])?],
            test: [Test::RankSum, Test::SignedRank][choice(link, "test", ["rank-sum", "signed-rank"])?],
            correction: [Correction::Holm, Correction::None][choice(link, "correction", ["holm", "none"])?],
            target: link.view.get("target").map(target).transpose()?,
            link: Some(link.clone()),
            ..Self::default()
        })
    }
}

/// The position of the key's word; the first is the default.
fn choice(link: &Link, key: &str, words: [&str; 2]) -> Result<usize> {
    let given = link.view.get(key).unwrap_or(words[0]);
    words
        .iter()
        .position(|word| word.eq_ignore_ascii_case(given))
        .ok_or_else(|| Error::unknown(key, given, words))
}

impl Centre {
    pub fn words(self) -> &'static str {
        match self {
            Self::Median => "median (IQR)",
            Self::Mean => "mean (standard deviation)",
        }
    }
}

impl Test {
    pub fn words(self) -> &'static str {
        match self {
            Self::RankSum => "Wilcoxon rank-sum",
            Self::SignedRank => "Wilcoxon signed-rank",
        }
    }
}
