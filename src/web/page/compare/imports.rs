//! The imported files: a card for each, which says how it was read and lets the user correct that.

use super::import_card::Card;
use crate::web::page::browser::dom::El;
use crate::web::page::state::{BatchMsg, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

pub struct Imports {
    root: El,
    list: El,
    cards: Vec<Card>,
    switch_row: El,
    switches: [El; 2],
    listeners: Listeners,
}

impl Imports {
    pub fn mount(parent: &El, sender: Sender) -> Self {
        let (root, mut listeners) = (parent.add("div", "imports"), Listeners::new(sender));
        let list = root.add("ul", "").set("aria-label", "Imported files");
        let switch_row = root.add("div", "switches");
        let mut switch = |text, message: fn(bool) -> BatchMsg| {
            let label = switch_row.add("label", "choice");
            let input = label.add("input", "").set("type", "checkbox");
            label.add("span", "").text(text);
            listeners.change(&input, move |value| Msg::Batch(message(value == "on")));
            input
        };
        let switches = [
            switch("Only imported runs", BatchMsg::OnlyImports),
            switch("Larger imported values are better", BatchMsg::Maximize),
        ];
        Self { root, list, cards: Vec::new(), switch_row, switches, listeners }
    }
}

impl Component for Imports {
    fn render(&mut self, state: &State) {
        let imports = &state.batch.imports;
        self.root.show(!imports.files.is_empty());
        self.switch_row.show(imports.have_other_runs());
        self.switches[0].set_checked(imports.only_imports);
        self.switches[1].set_checked(imports.maximize);
        let gone = self.cards.extract_if(.., |card| imports.files.iter().all(|file| file.id != card.id));
        gone.for_each(|card| card.root.0.remove());
        for file in &imports.files {
            match self.cards.iter_mut().find(|card| card.id == file.id) {
                Some(card) => card.render(file),
                None => {
                    self.cards.push_mut(Card::mount(&self.list, file, self.listeners.sender)).render(file)
                }
            }
        }
    }
}
