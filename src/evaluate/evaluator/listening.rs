//! The Evaluator's side of a [`Listener`].

use std::any::Any;

use super::Evaluator;
use crate::evaluate::Listener;

pub struct Listening {
    listener: Box<dyn Listener>,
    /// The index of the first evaluation that it has not heard of.
    next_index: u64,
}

impl Listening {
    /// A step that is done again repeats its first evaluations exactly, so those are passed over.
    #[inline]
    pub fn report(&mut self, index: u64, spent: u64, x: &[f64], f: &[f64], violation: f64) {
        if index >= self.next_index {
            self.next_index = index + 1;
            self.listener.hear(spent, x, f, violation);
        }
    }
}

impl Evaluator {
    /// Replaces the listener, or removes it.
    pub(crate) fn set_listener(&mut self, listener: Option<Box<dyn Listener>>) {
        self.listening = listener.map(|listener| Listening { listener, next_index: 0 });
    }

    /// The listener, if it is of this type.
    pub(crate) fn listener<L: Listener>(&self) -> Option<&L> {
        (&*self.listening.as_ref()?.listener as &dyn Any).downcast_ref()
    }
}
