//! The Watch view: one run of each algorithm, drawn as it goes.

mod answer;
mod brush;
mod chart_card;
mod chart_controls;
mod charts;
mod data;
mod explain;
mod figures;
mod heading;
mod scores;
mod town_editor;
mod transport;

use super::widgets::Parts;
use super::widgets::events::Sender;

pub fn mount(sender: Sender) -> Parts {
    vec![
        Box::new(heading::Heading::mount(sender)),
        Box::new(transport::Transport::mount(sender)),
        Box::new(answer::AnswerPanel::mount(sender)),
        Box::new(scores::Scores::default()),
        Box::new(explain::Explain::mount(sender)),
        Box::new(town_editor::TownBar::mount(sender)),
        Box::new(data::Data::mount(sender)),
        // Last, since it measures the room that the others leave.
        Box::new(charts::Charts::mount(sender)),
    ]
}
