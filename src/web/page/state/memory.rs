//! What outlasts a reload and a visit to another view: unsent text in the editors, and each view's experiment.

use super::effect::Effect;
use super::model::{State, TEMPLATE};
use super::options::View;
use crate::experiment::Link;
use crate::math::Digest;

/// The link of the comparison or study whose cell was opened last, and that cell's experiment.
const ORIGIN: &str = "origin";
const CELL: &str = "cell";

/// Other seeds are other runs of the same cell.
fn cell_of(link: &Link) -> String {
    Link { seed: 0, ..link.clone() }.experiment_text()
}

impl State {
    /// `pairs` has each remembered key, followed by its text.
    pub fn recalling(pairs: &[String]) -> Self {
        let mut state = Self::default();
        pairs.chunks_exact(2).for_each(|pair| state.memory.set(&pair[0], &pair[1]));
        state.recall_class();
        state
    }

    pub(super) fn remember(&mut self, key: &str, text: &str, effects: &mut Vec<Effect>) {
        self.memory.set(key, text);
        // An embed shares its storage with the tab around it, such as the one that previews it.
        if !self.options().embedded() {
            effects.push(Effect::Remember { key: key.into(), text: text.into() });
        }
    }

    /// The link's `formula`, `code` or `front`.
    pub fn sent_text(&self, key: &str) -> &str {
        let key = if key == super::LAB_EDITOR { "formula" } else { key };
        self.link.attachments.get(key).unwrap_or(if key == "code" { TEMPLATE } else { "" })
    }

    /// A draft belongs to the text that it started from, so it never shows over another link's.
    fn draft_key(&self, key: &str) -> String {
        let mut digest = Digest::default();
        digest.add_bytes(self.sent_text(key).as_bytes());
        format!("{key} {}", digest.hex())
    }

    /// What the editor of such a text holds.
    pub fn editor_text(&self, key: &str) -> &str {
        self.memory
            .get(&self.draft_key(key))
            .map_or(self.sent_text(key), |marked| marked.get(1..).unwrap_or_default())
    }

    /// `None` discards the draft. A draft is kept behind a mark, since an empty one counts too.
    pub(super) fn set_draft(&mut self, key: &str, draft: Option<&str>, effects: &mut Vec<Effect>) {
        let draft = draft.filter(|draft| *draft != self.sent_text(key));
        self.remember(
            &self.draft_key(key),
            &draft.map(|draft| format!(">{draft}")).unwrap_or_default(),
            effects,
        );
    }

    /// A lesson and a comparison's cell are visits, which leave the view's own experiment alone.
    pub(super) fn remember_view(&mut self, effects: &mut Vec<Effect>) {
        let (view, is_lesson) = (self.options().view(), !self.options().text("lesson").is_empty());
        if view != View::Lessons && !is_lesson && self.origin().is_none() {
            self.remember(view.id(), &self.link.fragment(), effects);
        }
    }

    /// The link that a view showed last, in the present theme.
    pub(super) fn remembered_view(&self, id: &str) -> Option<String> {
        let mut link = Link::read(self.memory.get(id)?).link;
        link.view.set("theme", self.options().text("theme"));
        Some(link.fragment())
    }

    /// Notes that the table on show is about to open the cell at this fragment.
    pub(super) fn remember_origin(&mut self, fragment: &str, effects: &mut Vec<Effect>) {
        self.remember(ORIGIN, &self.link.fragment(), effects);
        self.remember(CELL, &cell_of(&Link::read(fragment).link), effects);
    }

    /// The fragment of the comparison or study that the watched run is a cell of.
    pub fn origin(&self) -> Option<&str> {
        let cell = self.memory.get(CELL).filter(|_| self.options().view() == View::Live)?;
        self.memory.get(ORIGIN).filter(|_| cell == cell_of(&self.link))
    }
}
