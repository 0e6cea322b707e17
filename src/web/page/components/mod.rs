//! The page's parts. Each builds its elements once in `mount`, and patches them from the state in
//! `render`. They send messages and never call one another.

mod chart_card;
mod charts;
mod code_editor;
mod data;
mod editor;
mod embed_controls;
mod explain;
mod field;
mod formula_editor;
pub mod legend;
mod lessons;
pub mod plot;
mod qr_code;
mod scores;
mod setup;
mod share;
mod shell;
mod spec_card;
mod transport;

use super::state::State;

pub trait Component {
    fn render(&mut self, state: &State);
}

pub struct Page(Vec<Box<dyn Component>>);

impl Page {
    pub fn mount() -> Self {
        Self(vec![
            Box::new(shell::Shell::mount()),
            Box::new(setup::Setup::mount()),
            Box::new(formula_editor::FormulaEditor::mount()),
            Box::new(code_editor::CodeEditor::mount()),
            Box::new(embed_controls::EmbedControls::default()),
            Box::new(transport::Transport::mount()),
            Box::new(scores::Scores::default()),
            Box::new(explain::Explain::mount()),
            Box::new(data::Data::mount()),
            Box::new(share::Share::mount()),
            Box::new(lessons::Lessons::mount()),
            Box::new(super::compare::BatchView::default()),
            // Last, since it measures the room that the others leave.
            Box::new(charts::Charts::default()),
        ])
    }

    pub fn render(&mut self, state: &State) {
        self.0.iter_mut().for_each(|component| component.render(state));
    }
}

/// 50000 as "50,000".
pub fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}
