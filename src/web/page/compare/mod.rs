//! The Compare view: many runs of each algorithm, with their tables and figures.

mod choices;
mod import_card;
mod imports;
mod memory;

use super::browser::dom::El;
use super::widgets::Parts;
use super::widgets::batch::files::Files;
use super::widgets::batch::report::ReportView;
use super::widgets::batch::run_bar::RunBar;
use super::widgets::events::Sender;

pub fn mount(sender: Sender) -> Parts {
    let root = El::by_id("compare-view");
    let run_bar = RunBar::mount(&root, sender);
    let memory = memory::MemoryWarning::mount(&root, sender);
    let tools = root.add("div", "batch-tools");
    vec![
        Box::new(run_bar),
        Box::new(memory),
        Box::new(choices::Choices::mount(&tools, sender)),
        Box::new(Files::mount(&tools, &root, false, sender)),
        Box::new(imports::Imports::mount(&tools, sender)),
        Box::new(ReportView::mount(&root, Some(&tools), sender)),
    ]
}
