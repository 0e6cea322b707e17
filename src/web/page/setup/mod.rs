//! The controls that say what to run, for the live view and for comparisons.

mod code_editor;
pub mod editor;
mod formula_editor;
mod picker;
mod pictures;
mod section;
mod spec_card;
mod suites;
mod table_input;
mod town_file;

use self::section::Section;
use crate::evaluate::CostRule;
use crate::web::page::browser::dom::El;
use crate::web::page::state::{Edit, Field, List, State};
use crate::web::page::widgets::events::Sender;
use crate::web::page::widgets::field::Fields;
use crate::web::page::widgets::{Component, Parts};

pub fn mount(sender: Sender) -> Parts {
    vec![
        Box::new(suites::Suites::mount(sender)),
        Box::new(Setup::mount(sender)),
        Box::new(formula_editor::FormulaEditor::mount(sender)),
        Box::new(town_file::TownFile::mount(sender)),
        Box::new(code_editor::CodeEditor::mount(sender)),
        Box::new(picker::Picker::mount(sender)),
    ]
}

struct Setup {
    sections: [Section; 3],
    run: Fields,
    budget: El,
    runs: El,
}

impl Setup {
    fn mount(sender: Sender) -> Self {
        let section = |list, id| Section::mount(&El::by_id(id), list, sender);
        let (mut run, parent) = (Fields::new(sender), El::by_id("run-fields"));
        let budget = run.key(&parent, "Evaluations", "budget", |state| {
            state.link.budget.map(|budget| budget.to_string()).unwrap_or_default()
        });
        let runs = parent.add("div", "");
        run.key(&runs, "Runs", "runs", |state| state.link.runs.to_string());
        run.key(&parent, "Seed", "seed", |state| state.link.seed.to_string());
        let fold = parent.add("details", "");
        fold.add("summary", "").text("More settings");
        let label = fold.add("label", "field");
        label.add("span", "").text("A gradient costs");
        let cost = label.add("select", "").set("name", "cost");
        for (rule, text) in
            CostRule::ALL.into_iter().zip(["1 evaluation", "n evaluations", "nothing (paper)"])
        {
            cost.add_option(rule.id(), text);
        }
        run.bind(
            &cost,
            Field::Key("cost"),
            |state| state.link.cost.id().into(),
            |rule| Edit::Key("cost", rule),
        );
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
        if state.options().embedded() {
            return;
        }
        let comparing = state.takes_many_runs();
        self.sections.iter_mut().for_each(|section| section.render(state, comparing));
        let usual =
            state.live.race.as_ref().filter(|_| !comparing).map(|race| race.definition.budget.to_string());
        self.budget.set("placeholder", usual.as_deref().unwrap_or("the problem's"));
        self.runs.show(comparing);
        self.run.render(state);
    }
}
