//! The cards of one list, with the menu that adds another. Cards are kept, so edits move neither the focus
//! nor a fold.

use super::spec_card::SpecCard;
use crate::catalog::Spec;
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{Edit, List, Msg, Overlay, State, View};
use crate::web::page::widgets::entries::{add_entries, objections};
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::protocol::Objection;

/// More cards than this are edited in the link.
const MOST_CARDS: usize = 60;

pub struct Section {
    list: List,
    holder: El,
    cards: Vec<SpecCard>,
    /// What the cards showed last.
    specs: Vec<Spec>,
    adder_row: El,
    adder: El,
    adder_built: Built<(Vec<Objection>, View)>,
    listeners: Listeners,
}

fn invitation(list: List) -> &'static str {
    match list {
        List::Problems => "Add a problem",
        List::Noises => "Add a noise level",
        List::Algorithms => "Add an algorithm",
    }
}

impl Section {
    pub fn mount(root: &El, list: List, sender: Sender) -> Self {
        let (holder, mut listeners) = (root.add("div", ""), Listeners::new(sender));
        let row = root.add("div", if list == List::Noises { "" } else { "split adding" }).show(false);
        if list != List::Noises {
            let button = row.add_button("browse", &format!("+ {}", invitation(list)));
            listeners.click(&button.set("aria-haspopup", "dialog"), move || {
                Msg::Show(Overlay::Picker(list, None))
            });
        }
        let adder = row.add("select", "adder");
        listeners.choose(&adder, move |id| (!id.is_empty()).then_some(Msg::Edit(Edit::Add { list, id })));
        Self {
            list,
            holder,
            cards: Vec::new(),
            specs: Vec::new(),
            adder_row: row,
            adder,
            adder_built: Built::default(),
            listeners,
        }
    }

    pub fn render(&mut self, state: &State, comparing: bool) {
        let (list, specs) = (self.list, self.list.of(&state.link));
        let count = specs.len().clamp(usize::from(list != List::Algorithms), MOST_CARDS);
        let removes_with_focus = count < self.cards.len() && self.holder.matches(":focus-within");
        if count < self.cards.len() {
            // The later cards move up by one, and their folds with them.
            let removed = self.specs.iter().zip(specs).take_while(|(old, new)| old == new).count();
            self.cards.windows(2).skip(removed).for_each(|pair| pair[0].unfold(pair[1].is_unfolded()));
            self.cards.drain(count..).for_each(|card| card.root.0.remove());
        }
        for index in self.cards.len()..count {
            self.cards.push(SpecCard::mount(&self.holder, list, index, state, self.listeners.sender));
        }
        self.specs.clone_from(specs);
        self.cards.iter_mut().for_each(|card| card.render(state));
        self.render_adder(state, comparing);
        // The cross that was pressed has gone with the last card, or is hidden on the only one.
        if removes_with_focus && (count == 1 || !self.holder.matches(":focus-within")) {
            self.adder.focus();
        }
    }

    fn render_adder(&mut self, state: &State, comparing: bool) {
        if self.adder_built.outdated_by((objections(state).to_vec(), state.options().view())) {
            let text = invitation(self.list);
            self.adder.set("aria-label", text).clear();
            self.adder.add_option("", &format!("+ {text}")).flag("hidden", true);
            add_entries(&self.adder, self.list, state);
            self.adder.forget_value();
        }
        self.adder_row.show(comparing || self.list == List::Algorithms);
        self.adder.follow_value("");
    }
}
