//! The course of a class race. One run goes at a time, so that none can use up another's seconds.

use super::record;
use super::submission::Submission;
use crate::algorithm::custom;
use crate::catalog::Spec;
use crate::error::{Result, excerpt, refuse};
use crate::experiment::Link;
use crate::experiment::link::Texts;
use crate::web::page::state::effect::ClassEffect;
use crate::web::protocol::class::{ClassReply, ClassRequest, Ranking, Standing};
use crate::web::protocol::{Reply, Request};

const MOST_ENTRANTS: usize = 400;
const MOST_LOG_LINES: usize = 300;
const LONGEST_FAILURE: usize = 300;

/// A row of the table.
struct Entrant {
    /// The experiment, with this algorithm alone.
    link: String,
    /// Its place among the submissions, and its code. An algorithm of the catalog has neither.
    submission: Option<(usize, String)>,
    /// Where the tab's memory keeps its standing.
    key: String,
    standing: Standing,
}

pub struct Race {
    /// The experiment as the judge opens it, with a stand-in for the algorithms.
    judged_link: String,
    entrants: Vec<Entrant>,
    /// Whether the judge was last asked for a score, and not for a ranking.
    is_scoring: bool,
    /// Whether the present run has logged anything.
    has_logged: bool,
    /// The entrant whose standing has changed since it was last kept.
    unkept: Option<usize>,
    pub running: bool,
    pub ranking: Option<Ranking>,
    /// What each submission wrote to the console.
    pub logs: Vec<Vec<String>>,
}

impl Race {
    /// The link's own algorithms run too, for comparison. Each row starts with the runs that `memory` has of it.
    pub fn new(link: &Link, submissions: &[Submission], memory: &Texts) -> Result<Self> {
        let link_of = |spec: Spec| {
            let mut link = Link { algorithms: vec![spec], ..link.clone() };
            link.attachments.set("code", "");
            link.experiment_text()
        };
        let ours = link.algorithms.iter().filter(|spec| spec.id != custom::ID).map(|spec| (spec, None));
        let theirs =
            submissions.iter().enumerate().map(|(place, own)| (&own.spec, Some((place, own.code.clone()))));
        let mut entrants = Vec::new();
        for (spec, submission) in theirs.chain(ours) {
            if entrants.len() + spec.variant_count() > MOST_ENTRANTS {
                refuse!("a race has at most {MOST_ENTRANTS} rows, with one for each swept value");
            }
            for spec in spec.variants()? {
                let name = spec.label().map_or_else(|| format!("{spec} (built in)"), String::from);
                let link = link_of(spec);
                let key = record::key(&link, submission.as_ref().map_or("", |(_, code)| code));
                let standing = record::read(name, memory.get(&key).unwrap_or_default());
                entrants.push(Entrant { link, submission: submission.clone(), key, standing });
            }
        }
        Ok(Self {
            judged_link: link_of(Spec::new("random")),
            entrants,
            is_scoring: false,
            has_logged: false,
            unkept: None,
            running: false,
            ranking: None,
            logs: vec![Vec::new(); submissions.len()],
        })
    }

    fn standings(&self) -> impl Iterator<Item = &Standing> {
        self.entrants.iter().map(|entrant| &entrant.standing)
    }

    /// How many runs each row makes. The first ranking tells.
    fn runs(&self) -> Option<usize> {
        self.ranking.as_ref().map(|ranking| ranking.runs)
    }

    /// The first entrant that still has a run to make.
    fn turn(&self) -> Option<usize> {
        self.standings()
            .position(|standing| standing.failure.is_none() && Some(standing.scores.len()) != self.runs())
    }

    /// The name of the row that runs now, or is next.
    pub fn next_name(&self) -> Option<&str> {
        self.turn().map(|turn| self.entrants[turn].standing.name.as_str())
    }

    pub fn has_results(&self) -> bool {
        self.standings().any(|standing| standing.failure.is_some() || !standing.scores.is_empty())
    }

    pub fn is_over(&self) -> bool {
        self.ranking.is_some() && self.turn().is_none()
    }

    /// The runs that are over, and all runs.
    pub fn progress(&self) -> (usize, usize) {
        let runs = self.runs().unwrap_or(0);
        let over =
            |standing: &Standing| if standing.failure.is_some() { runs } else { standing.scores.len() };
        (self.standings().map(over).sum(), runs * self.entrants.len())
    }

    /// Why the submission at this place is out of the race.
    pub fn failure_of(&self, place: usize) -> Option<String> {
        let is_own = |entrant: &&Entrant| entrant.submission.as_ref().is_some_and(|own| own.0 == place);
        self.entrants.iter().filter(is_own).find_map(|entrant| entrant.standing.why_out())
    }

    /// The key and the text of a standing that has changed.
    pub fn take_unkept(&mut self) -> Option<(String, String)> {
        let entrant = &self.entrants[self.unkept.take()?];
        Some((entrant.key.clone(), record::text(&entrant.standing)))
    }

    pub fn rank(&mut self) -> ClassEffect {
        self.is_scoring = false;
        let (link, standings) = (self.judged_link.clone(), self.standings().cloned().collect());
        ClassEffect::AskJudge(Request::Class(ClassRequest::Rank { link, standings }))
    }

    fn attempt(&mut self, turn: usize, seconds: u32) -> ClassEffect {
        let Entrant { link, submission, standing, .. } = &self.entrants[turn];
        self.has_logged = false;
        ClassEffect::Attempt {
            code: submission.clone().map(|(_, code)| code),
            seconds,
            request: Request::Class(ClassRequest::Attempt { link: link.clone(), run: standing.scores.len() }),
        }
    }

    fn retire(&mut self, turn: usize, failure: &str) -> ClassEffect {
        self.entrants[turn].standing.failure = Some(failure.chars().take(LONGEST_FAILURE).collect());
        self.unkept = Some(turn);
        self.rank()
    }

    /// A sandbox can send anything, so only points are taken from it.
    pub fn hear_attempt(&mut self, reply: Reply) -> ClassEffect {
        let Some(turn) = self.turn() else { return self.rank() };
        match reply {
            Reply::Class(ClassReply::Points(points)) => {
                self.is_scoring = true;
                ClassEffect::AskJudge(Request::Class(ClassRequest::Score {
                    link: self.judged_link.clone(),
                    run: self.entrants[turn].standing.scores.len(),
                    points,
                    capped: self.entrants[turn].submission.is_some(),
                }))
            }
            Reply::Refused(error) => self.retire(turn, &error.to_string()),
            Reply::Died(cause) => self.retire(turn, &cause),
            _ => self.retire(turn, "the code sent a message of its own"),
        }
    }

    /// The next run gets `seconds`. An error is about the experiment, not about one entrant.
    pub fn hear_judge(&mut self, reply: Reply, seconds: u32) -> Result<ClassEffect> {
        Ok(match (reply, self.turn().filter(|_| self.is_scoring)) {
            (Reply::Class(ClassReply::Ranked(ranking)), _) => {
                self.ranking = Some(ranking);
                let turn = self.turn().filter(|_| self.running);
                self.running = turn.is_some();
                turn.map_or(ClassEffect::Stop, |turn| self.attempt(turn, seconds))
            }
            (Reply::Class(ClassReply::Score(score)), Some(turn)) => {
                self.entrants[turn].standing.scores.push(score);
                self.unkept = Some(turn);
                if self.turn() == Some(turn) { self.attempt(turn, seconds) } else { self.rank() }
            }
            (Reply::Refused(error), Some(turn)) => self.retire(turn, &error.to_string()),
            (Reply::Refused(error), None) => return Err(error),
            (Reply::Died(cause), _) => refuse!("the scoring stopped unexpectedly ({})", excerpt(&cause)),
            _ => refuse!("the scoring gave no answer"),
        })
    }

    pub fn log(&mut self, line: String) {
        let Some(Entrant { submission: Some((place, _)), standing, .. }) =
            self.turn().map(|turn| &self.entrants[turn])
        else {
            return;
        };
        let log = &mut self.logs[*place];
        let heading = (!std::mem::replace(&mut self.has_logged, true))
            .then(|| format!("[{}, run {}]", standing.name, standing.scores.len() + 1));
        for line in heading.into_iter().chain([line]) {
            match log.len() {
                ..MOST_LOG_LINES => log.push(line),
                MOST_LOG_LINES => log.push("[Later lines are left out.]".into()),
                _ => {}
            }
        }
    }
}
