//! What stands in and beside each field. A text that the link cannot hold stays in its field, and nothing
//! runs until it is mended.

use super::edit::{Edit, Field, List, level_parameter, noise_model};
use super::model::{Rejected, State};
use super::wording::sentence;
use crate::error::{Result, excerpt};

impl State {
    /// The text of a field whose value is not in the link.
    pub fn rejected_text(&self, field: &Field) -> Option<&str> {
        Some(&self.rejected.iter().find(|rejected| rejected.field == *field)?.text)
    }

    /// The error that stands beside a field.
    pub fn fault_of(&self, field: &Field) -> Option<&str> {
        match self.rejected.iter().find(|rejected| rejected.field == *field) {
            Some(rejected) => Some(&rejected.reason),
            None => self.error.as_deref().filter(|_| self.faulty_field().as_ref() == Some(field)),
        }
    }

    /// The field that the error is about: the one whose value it quotes, or else the one whose edit raised it.
    pub fn faulty_field(&self) -> Option<Field> {
        let error = self.error.as_deref()?;
        let rejected = self.rejected.first().map(|rejected| rejected.field.clone());
        rejected.or_else(|| self.quoted_field(error)).or_else(|| self.last_typed.clone())
    }

    fn quoted_field(&self, error: &str) -> Option<Field> {
        let quotes = |value: &str| {
            value.split('/').any(|item| error.contains(&format!("\"{}\"", excerpt(item.trim()))))
        };
        for list in [List::Problems, List::Noises, List::Algorithms] {
            for (index, spec) in list.of(&self.link).iter().enumerate() {
                let id = if list == List::Noises { noise_model(spec) } else { &spec.id };
                let is_named = |key: &str| error.contains(&format!("{id}: {key} "));
                let named = spec.values.iter().find(|(key, value)| is_named(key) && quotes(value));
                match (named, level_parameter(spec).filter(|_| list == List::Noises)) {
                    (Some((key, _)), Some(level)) if *key == level.key => {
                        return Some(Field::NoiseLevel(index));
                    }
                    (Some((key, _)), _) => return Some(Field::Parameter(list, index, key.clone())),
                    (None, Some(level)) if is_named(&level.key) && quotes(&spec.id) => {
                        return Some(Field::NoiseLevel(index));
                    }
                    _ => {}
                }
            }
        }
        None
    }

    /// Says when the field's value is not the one in use.
    pub fn remark_on(&self, field: &Field) -> Option<String> {
        let mut own = self.link.problems.iter().filter_map(|spec| Some((&spec.id, spec.get("budget")?)));
        let (id, budget) = own.next().filter(|_| *field == Field::Key("budget"))?;
        Some(match own.count() {
            0 => format!(
                "Not used for {}, which has its own budget of {} among its parameters.",
                excerpt(id),
                excerpt(budget)
            ),
            others => format!("Not used for the {} problems that have their own budget.", others + 1),
        })
    }

    /// Notes whether the link took an edit, and follows the fields to their new places.
    pub(super) fn settle_fields(&mut self, edit: &Edit, outcome: Result<()>) {
        let typed = edit.typed();
        if self.error.is_none() || typed.is_none() {
            self.last_typed = typed.as_ref().map(|(field, _)| field.clone());
        }
        self.error = None;
        if let Some((field, text)) = typed {
            self.rejected.retain(|rejected| rejected.field != field);
            self.rejected.extend(outcome.err().map(|error| Rejected {
                field,
                text: text.into(),
                reason: sentence(&error.to_string()),
            }));
        }
        let (Edit::Choose { list, index, .. } | Edit::Remove { list, index }) = edit else { return };
        self.rejected.retain_mut(|rejected| {
            let (own_list, place) = match &mut rejected.field {
                Field::Parameter(list, place, _) => (*list, place),
                Field::NoiseLevel(place) => (List::Noises, place),
                Field::Key(_) => return true,
            };
            let is_gone = (own_list, *place) == (*list, *index);
            *place -=
                usize::from(own_list == *list && *place > *index && matches!(edit, Edit::Remove { .. }));
            !is_gone
        });
    }

    /// Takes the rejected texts out of their fields, and names them.
    pub(super) fn drop_rejected(&mut self) {
        let texts: Vec<String> =
            self.rejected.drain(..).map(|rejected| format!("\"{}\"", excerpt(&rejected.text))).collect();
        self.add_notice(
            (!texts.is_empty()).then(|| format!("Left out, as not understood: {}.", texts.join(", "))),
        );
    }
}
