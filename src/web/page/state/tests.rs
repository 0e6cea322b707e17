//! The page's logic against a real solver, without a browser.

use std::collections::VecDeque;

use super::*;
use crate::experiment::Link;
use crate::lesson::Course;
use crate::testing::records;
use crate::web::protocol::{Reply, Request};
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
                Effect::Fetch(file) => {
                    let text =
                        if file == "course.txt" { Ok(Course::text()) } else { Err("it is not here".into()) };
                    effects.extend(self.state.update(Msg::Lesson(LessonMsg::Fetched(file, text))));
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

#[test]
fn a_lesson_alone_waits_for_the_course_and_opens_its_first_stage() {
    let mut state = State::default();
    let effects = state.update(Msg::Navigated("lesson=valley&seed=3".into()));
    assert!(!effects.iter().any(|effect| matches!(effect, Effect::Ask(_) | Effect::WriteLink { .. })));
    assert_eq!(state.status(), "loading");
    state
        .update(Msg::Lesson(LessonMsg::Fetched("course.txt", Err("the server could not be reached".into()))));
    assert!(state.error.unwrap().contains("could not be reached"));

    let page = Page::open("lesson=valley&seed=3", Surroundings::default());
    assert_eq!((page.state.link.problems[0].id.as_str(), page.state.link.seed), ("rosenbrock", 3));
    assert_eq!((page.state.status(), page.history.len()), ("running", 1));
    assert!(Page::open("lesson=vally", Surroundings::default()).state.notice.unwrap().contains("no lesson"));
}

#[test]
fn inner_quantities_are_charted_beside_metrics() {
    let link = "problem=sphere,n:5&algo=es&algo=random&budget=500&charts=step-size,diversity&speed=max";
    let page = Page::open(link, Surroundings::default());
    let frame = page.state.live.frame.as_ref().unwrap();
    assert_eq!(frame.metrics, ["error", "diversity", "step-size"]);
    let steps = Vec::from_iter(frame.snapshots[0].samples.iter().map(|sample| sample.values[2].unwrap()));
    assert!(steps[0] == 0.1 && steps[steps.len() - 1] < 1e-3, "{steps:?}");
    assert_eq!(frame.snapshots[1].values[2], None);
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
fn a_slider_keeps_the_landscape_unless_it_changes_the_problem() {
    let mut page = Page::open("problem=sphere,n:2&algo=de&budget=200&autoplay=0", Surroundings::default());
    let first = page.state.live.landscape.clone().unwrap();
    for (list, key, is_kept) in [(List::Algorithms, "f", true), (List::Problems, "shift", false)] {
        page.send(Msg::Slide(Edit::Parameter { list, index: 0, key: key.into(), value: "1".into() }));
        assert_eq!(std::rc::Rc::ptr_eq(page.state.live.landscape.as_ref().unwrap(), &first), is_kept);
    }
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
fn a_race_waits_behind_a_dialog() {
    let mut page = Page::open(RACE, Surroundings::default());
    page.send(Msg::Show(Overlay::Picker(List::Problems, Some(0))));
    let before = page.requests;
    page.send(Msg::Live(LiveMsg::Tick(0.25)));
    page.send(Msg::Live(LiveMsg::Seek(700)));
    assert_eq!(page.requests, before);
    page.send(Msg::Show(Overlay::None));
    page.send(Msg::Live(LiveMsg::Play));
    assert!(page.requests > before && page.state.is_animated());
    page.send(Msg::Show(Overlay::Share));
    assert_eq!((page.state.is_animated(), page.state.status()), (false, "running"));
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
    assert_eq!(
        page.state.link.experiment_text(),
        "v=1&problem=sphere&noise=0.1&algo=de&algo=random,pop:70&seed=1"
    );
    assert_eq!((page.state.status(), page.history.len()), ("running", 2));
    assert!(page.state.notice.is_some_and(|notice| notice.contains("NSGA-II")));
}

#[test]
fn one_slide_of_the_noise_makes_one_history_entry() {
    let mut page = Page::open(RACE, Surroundings::default());
    for level in ["0.15", "0.2", "0.25"] {
        page.send(Msg::Slide(Edit::NoiseLevel { index: 0, level: level.into() }));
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
    assert_eq!((page.state.status(), page.requests), ("done", 2));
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

fn parameter(list: List, key: &str, value: &str) -> Msg {
    Msg::Edit(Edit::Parameter { list, index: 0, key: key.into(), value: value.into() })
}

fn choose_problem(id: &str) -> Msg {
    Msg::Edit(Edit::Choose { list: List::Problems, index: 0, id: id.into() })
}

#[test]
fn a_comma_is_refused_with_what_to_write_and_stays_in_its_field() {
    for (key, text, advice) in [
        ("pop", "20,50,100", "Write 20/50/100 to try each value."),
        ("pop", "1,000", "Write 1000 for one number."),
        ("pc", "0,1", "Write 0.1 for a decimal, or 0/1 to try each value."),
        ("pc", "0.5, 0.9", "Write 0.5/0.9 to try each value."),
    ] {
        let mut page = Page::open(RACE, Surroundings::default());
        page.send(parameter(List::Algorithms, key, text));
        page.send(choose_problem("zdt2"));
        let field = Field::Parameter(List::Algorithms, 0, key.into());
        assert_eq!(page.state.fault_of(&field), Some(&*format!("\"{text}\" has a comma. {advice}")));
        assert_eq!((page.state.rejected_text(&field), page.state.status()), (Some(text), "error"));
        page.send(Msg::RepairLink);
        assert_eq!(page.state.status(), "running");
        assert!(page.state.notice.unwrap().contains(text));
    }
}

#[test]
fn a_slash_is_a_fraction_only_where_it_cannot_be_a_sweep() {
    for (text, read) in
        [("1/20", Some("0.05")), ("1/n", None), ("0/1", Some("0/1")), ("0.1/0.2", Some("0.1/0.2"))]
    {
        let mut page = Page::open(RACE, Surroundings::default());
        page.send(parameter(List::Algorithms, "pm", text));
        assert_eq!((page.state.link.algorithms[0].get("pm"), page.state.status()), (read, "running"));
    }
}

#[test]
fn a_links_error_finds_its_field() {
    for (link, field) in [
        ("problem=zdt1,n:1&algo=nsga2", Field::Parameter(List::Problems, 0, "n".into())),
        (
            "problem=zdt1&algo=nsga2,pop:8&algo=nsga2,pop:8/x",
            Field::Parameter(List::Algorithms, 1, "pop".into()),
        ),
        ("problem=zdt1&noise=-1&algo=nsga2", Field::NoiseLevel(0)),
    ] {
        assert_eq!(Page::open(link, Surroundings::default()).state.faulty_field(), Some(field), "{link}");
    }
}

#[test]
fn what_a_new_problem_drops_is_named() {
    for (link, problem, named) in [
        ("problem=sphere,n:1&algo=de", "rosenbrock", "n 1 of Rosenbrock"),
        ("problem=sphere,n:1&algo=de&budget=70", "zdt1", "n 1 of Sphere, the budget of 70 evaluations"),
        ("problem=zdt1&algo=nsga2,pop:1", "zdt2", "pop 1 of NSGA-II"),
        ("problem=zdt1&noise=-1&algo=nsga2", "zdt2", "noise -1"),
        ("problem=sphere&algo=de&algo=random", "zdt1", "Added: NSGA-II"),
        ("seed=2", "zdt1", "n 2 of ZDT2"),
    ] {
        let mut page = Page::open(link, Surroundings::default());
        page.send(choose_problem(problem));
        assert_eq!(
            (page.state.link.problems[0].to_string(), page.state.status()),
            (problem.into(), "running")
        );
        assert!(
            page.state.notice.as_ref().is_some_and(|notice| notice.contains(named)),
            "{:?}",
            page.state.notice
        );
    }
}

#[test]
fn full_speed_goes_on_from_where_the_run_is() {
    let mut page = Page::open(RACE, Surroundings::default());
    page.send(Msg::Live(LiveMsg::Seek(700)));
    page.send(Msg::Live(LiveMsg::Play));
    page.state.update(Msg::SetView("speed", "max".into()));
    assert!(page.state.live.position() >= 700 && page.state.live.frame.is_some());
    let opened = page.solver.answer(Request::Open(RACE.into()));
    page.send(Msg::Worker(opened));
    assert_eq!(page.digests(), Vec::from_iter(records(RACE).into_iter().map(|run| run.digest)));
}

#[test]
fn stepping_back_visits_every_generation() {
    let mut page = Page::open("problem=zdt1&algo=nsga2,pop:20&budget=2000&at=80", Surroundings::default());
    for position in [60, 40, 20, 20] {
        page.send(Msg::Live(LiveMsg::StepBack));
        assert_eq!(page.state.live.position(), position);
    }
}

#[test]
fn the_landscape_follows_an_unbounded_search_and_a_zoom() {
    let mut page = Page::open("problem=cec2005-f7,n:2&algo=de&budget=300&speed=max", Surroundings::default());
    let optimum = page.state.live.race.as_ref().unwrap().optimum.clone().unwrap().x.unwrap();
    let region = |page: &Page| page.state.live.landscape.as_ref().unwrap().region;
    assert!(region(&page).iter().zip(optimum).all(|(&(lo, hi), x)| lo < x && x < 0.0 && hi >= 600.0));
    let window = [(-300.0, -250.0), (-40.0, 10.0)];
    page.send(Msg::Live(LiveMsg::ZoomVariables(Zoom::Window(window))));
    assert_eq!((region(&page), page.state.status()), (window, "done"));
}

#[test]
fn explain_stays_with_its_algorithm_when_another_is_removed() {
    let link = "problem=zdt1,n:3&algo=random&algo=nsga2&algo=spea2&budget=500&explain=2";
    let mut page = Page::open(link, Surroundings::default());
    for index in [0, 1] {
        page.send(Msg::Edit(Edit::Remove { list: List::Algorithms, index }));
        assert_eq!(page.state.live.frame.as_ref().unwrap().story.len(), 4);
    }
    page.send(Msg::Undo);
    assert_eq!(page.state.link.algorithms[1].id, "spea2");
}
