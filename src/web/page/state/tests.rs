//! The page's logic against a real solver, without a browser.

use std::collections::VecDeque;

use super::*;
use crate::experiment::Link;
use crate::testing::records;
use crate::web::protocol::Reply;
use crate::web::worker::LiveWorker;

struct Page {
    state: State,
    solver: LiveWorker,
    history: Vec<String>,
    published: Option<String>,
    requests: usize,
}

impl Page {
    fn open(fragment: &str, surroundings: Surroundings) -> Self {
        let state = State { surroundings, ..State::default() };
        let mut page = Self {
            state,
            solver: LiveWorker::new(|| 0.0),
            history: vec![fragment.into()],
            published: None,
            requests: 0,
        };
        page.send(Msg::Navigated(fragment.into()));
        page
    }

    fn send(&mut self, message: Msg) {
        let mut effects = VecDeque::from(self.state.update(message));
        while let Some(effect) = effects.pop_front() {
            match effect {
                Effect::Ask(request) => {
                    self.requests += 1;
                    let bytes = postcard::to_allocvec(&self.solver.answer(request)).unwrap();
                    effects.extend(self.state.update(Msg::Worker(postcard::from_bytes(&bytes).unwrap())));
                }
                Effect::WriteLink { fragment, new_entry } => {
                    self.history.truncate(self.history.len() - usize::from(!new_entry));
                    self.history.push(fragment);
                }
                Effect::Publish(json) => self.published = Some(json),
                _ => {}
            }
        }
    }

    fn digests(&self) -> Vec<String> {
        self.state
            .live
            .frame
            .as_ref()
            .unwrap()
            .snapshots
            .iter()
            .map(|snapshot| snapshot.solutions.digest())
            .collect()
    }
}

const RACE: &str = "problem=zdt1,n:5&noise=0.1&algo=nsga2,pop:20&algo=random,pop:70&budget=2000";

#[test]
fn watching_never_changes_the_result() {
    let mut page = Page::open(RACE, Surroundings::default());
    assert_eq!(page.state.status(), "running");
    page.send(Msg::Live(LiveMsg::Seek(700)));
    let at_700 = page.digests();
    for message in [
        Msg::Live(LiveMsg::Step),
        Msg::Live(LiveMsg::Seek(1500)),
        Msg::SetView("charts", "hv".into()),
        Msg::Live(LiveMsg::Seek(700)),
    ] {
        page.send(message);
    }
    assert_eq!((page.digests(), page.state.status()), (at_700, "paused"));
    page.send(Msg::WantResult(ResultUse::Publish));
    page.send(Msg::Live(LiveMsg::Play));
    (0..60).for_each(|_| page.send(Msg::Live(LiveMsg::Tick(0.2))));
    assert_eq!(page.state.status(), "done");
    assert!(records(RACE).iter().all(|run| page.published.as_ref().unwrap().contains(&run.digest)));
}

#[test]
fn a_figure_out_of_view_asks_for_nothing() {
    let hidden = Surroundings { framed: true, out_of_view: true, ..Surroundings::default() };
    let mut page = Page::open(&format!("{RACE}&speed=max"), hidden);
    assert_eq!((page.requests, page.state.status()), (0, "paused"));
    page.send(Msg::Surroundings(Surroundings { out_of_view: false, ..hidden }));
    assert_eq!(page.state.status(), "done");
    page.send(Msg::Edit(Edit::Key("seed", "2".into())));
    assert_eq!(page.history.len(), 1);
}

#[test]
fn a_cut_link_is_reported_and_can_still_run() {
    let fragment = Link::parse(RACE).unwrap().fragment();
    let mut page = Page::open(&fragment[..fragment.len() - 9], Surroundings::default());
    assert!(page.state.error.as_ref().unwrap().contains("cut short"));
    page.send(Msg::RepairLink);
    assert_eq!((page.state.status(), page.state.link.budget), ("done", Some(20)));
}

#[test]
fn choosing_a_problem_swaps_out_algorithms_that_cannot_take_it() {
    let mut page = Page::open(RACE, Surroundings::default());
    page.send(Msg::Edit(Edit::Choose { list: List::Problems, index: 0, id: "sphere".into() }));
    assert_eq!(page.state.link.experiment_text(), "v=1&problem=sphere&noise=0.1&algo=random,pop:70&seed=1");
    assert_eq!((page.state.status(), page.history.len()), ("running", 2));
    assert!(page.state.notice.is_some_and(|notice| notice.contains("NSGA-II")));
}

#[test]
fn one_slide_of_the_noise_makes_one_history_entry() {
    let mut page = Page::open(RACE, Surroundings::default());
    for level in ["0.15", "0.2", "0.25"] {
        page.send(Msg::Edit(Edit::NoiseLevel { index: 0, level: level.into(), sliding: true }));
    }
    assert_eq!(page.history.len(), 2);
    page.send(Msg::Edit(Edit::Parameter {
        list: List::Noises,
        index: 0,
        key: "sd2".into(),
        value: "1".into(),
    }));
    assert_eq!(page.state.link.noises[0].to_string(), "gaussian,sd2:1,sd:0.25");
}

#[test]
fn a_dead_worker_is_restarted_once() {
    let mut page = Page::open(RACE, Surroundings::default());
    page.send(Msg::Worker(Reply::Died("out of memory".into())));
    assert_eq!((page.state.status(), page.state.notice.is_some()), ("running", true));
    page.send(Msg::Worker(Reply::Died("out of memory".into())));
    assert_eq!(page.state.status(), "error");
}

#[test]
fn reduced_motion_shows_the_end_without_the_way() {
    let page = Page::open(RACE, Surroundings { reduced_motion: true, ..Surroundings::default() });
    assert_eq!((page.state.status(), page.requests), ("done", 3));
}

#[test]
fn code_from_a_link_is_handed_out_only_after_a_click() {
    let handed_out = |effects: Vec<Effect>| {
        effects
            .into_iter()
            .find_map(|effect| if let Effect::AllowCode(code) = effect { Some(code) } else { None })
    };
    let mut page = Page::open(&format!("{RACE}&code=theirs"), Surroundings::default());
    let add = Msg::Edit(Edit::Add { list: List::Algorithms, id: "custom".into() });
    assert_eq!((handed_out(page.state.update(add)), page.state.status()), (None, "paused"));
    assert_eq!(
        handed_out(page.state.update(Msg::Own(OwnMsg::RunCode("theirs".into())))),
        Some(Some("theirs".into()))
    );
    let other = Msg::Navigated(format!("{RACE}&algo=custom&code=other"));
    assert_eq!((handed_out(page.state.update(other)), page.state.status()), (Some(None), "paused"));
}

#[test]
fn a_formula_leaves_the_link_with_its_problem_and_comes_back() {
    let choose = |id: &str| Msg::Edit(Edit::Choose { list: List::Problems, index: 0, id: id.into() });
    let mut page = Page::open(RACE, Surroundings::default());
    let text = "var x in [0, 1]; minimize x";
    for message in [choose("formula"), Msg::Own(OwnMsg::Formula(text.into())), choose("sphere")] {
        page.send(message);
        assert_eq!(page.state.status(), "running");
    }
    assert_eq!(page.state.link.attachments.get("formula"), None);
    page.send(choose("formula"));
    assert_eq!(page.state.link.attachments.get("formula"), Some(text));
}
