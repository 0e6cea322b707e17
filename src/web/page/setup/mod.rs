//! The controls that say what to run, for the live view and for comparisons.

mod code_editor;
mod editor;
mod formula_editor;
mod spec_card;

use self::spec_card::SpecCard;
use crate::evaluate::CostRule;
use crate::report::chart::Theme;
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{Edit, List, Msg, State, View};
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::field::{Fields, add_entries, objections};
use crate::web::page::widgets::{Component, Parts};
use crate::web::protocol::Objection;

/// More cards than this are edited in the link.
const MOST_CARDS: usize = 60;

pub fn mount(sender: Sender) -> Parts {
    vec![
        Box::new(Setup::mount(sender)),
        Box::new(formula_editor::FormulaEditor::mount(sender)),
        Box::new(code_editor::CodeEditor::mount(sender)),
    ]
}

struct Setup {
    sections: [Section; 3],
    run: Fields,
    budget: El,
    runs: El,
}

struct Section {
    list: List,
    root: El,
    cards: Vec<SpecCard>,
    listeners: Listeners,
    built: Built<(Vec<usize>, bool, Theme, Vec<Objection>)>,
}

impl Setup {
    fn mount(sender: Sender) -> Self {
        let section = |list, id| Section {
            list,
            root: El::by_id(id),
            cards: Vec::new(),
            listeners: Listeners::new(sender),
            built: Built::default(),
        };
        let (mut run, parent) = (Fields::new(sender), El::by_id("run-fields"));
        let budget = run.key(&parent, "Evaluations", "budget", |state| {
            state.link.budget.map(|budget| budget.to_string()).unwrap_or_default()
        });
        let runs = parent.add("div", "");
        run.key(&runs, "Runs", "runs", |state| state.link.runs.to_string());
        run.key(&parent, "Seed", "seed", |state| state.link.seed.to_string());
        let label = parent.add("label", "field");
        label.add("span", "").text("A gradient costs");
        let cost = label.add("select", "").set("name", "cost");
        for (rule, text) in
            CostRule::ALL.into_iter().zip(["1 evaluation", "n evaluations", "nothing (paper)"])
        {
            cost.add_option(rule.id(), text);
        }
        run.bind(&cost, |state| state.link.cost.id().into(), |rule| Edit::Key("cost", rule));
        let sections = [
            section(List::Problems, "problems"),
            section(List::Noises, "noises"),
            section(List::Algorithms, "algorithms"),
        ];
        Self { sections, run, budget, runs }
    }
}

impl Component for Setup {
    fn render(&mut self, state: &State) {
        if state.listing.is_none() || state.options().embedded() {
            return;
        }
        let comparing = state.options().view() == View::Compare;
        self.sections.iter_mut().for_each(|section| section.render(state, comparing));
        let usual =
            state.live.race.as_ref().filter(|_| !comparing).map(|race| race.definition.budget.to_string());
        self.budget.set("placeholder", usual.as_deref().unwrap_or("the problem's"));
        self.runs.show(comparing);
        self.run.render(state);
    }
}

impl Section {
    fn render(&mut self, state: &State, comparing: bool) {
        let (list, specs) = (self.list, self.list.of(&state.link));
        let algorithms = list == List::Algorithms;
        let colours_taken =
            specs.iter().map(|spec| if algorithms { spec.variants().map_or(1, |all| all.len()) } else { 1 });
        let mut shape: Vec<usize> = colours_taken.collect();
        shape.resize(specs.len().clamp(usize::from(!algorithms), MOST_CARDS), 1);
        let unsuited = if algorithms { objections(state).to_vec() } else { Vec::new() };
        if self.built.outdated_by((shape.clone(), comparing, state.theme(), unsuited)) {
            let had_focus = self.root.matches(":focus-within");
            self.root.clear();
            self.listeners.clear();
            self.cards = (0..shape.len())
                .map(|index| {
                    SpecCard::mount(&self.root, list, index, specs.len() > 1, state, self.listeners.sender)
                })
                .collect();
            if comparing || algorithms {
                let adder = self.add_adder(state);
                if had_focus {
                    let _ = adder.0.focus();
                }
            }
        }
        self.cards.iter_mut().for_each(|card| card.render(state));
    }

    fn add_adder(&mut self, state: &State) -> El {
        let list = self.list;
        let text = match list {
            List::Problems => "Add a problem",
            List::Noises => "Add a noise level",
            List::Algorithms => "Add an algorithm",
        };
        let select = self.root.add("select", "adder").set("aria-label", text);
        select.add_option("", &format!("+ {text}")).flag("hidden", true);
        add_entries(&select, list, state);
        self.listeners.change(&select, move |id| Msg::Edit(Edit::Add { list, id }));
        select
    }
}
