//! What every problem, algorithm, noise model and metric declares about itself, and the
//! `id,key:value` notation that selects one.

pub mod linking;
mod parameter;
mod settings;
mod spec;

pub use parameter::{Fallback, Kind, Parameter, Sizes, Value};
pub use settings::Settings;
pub use spec::{EDITION, Spec};

use crate::error::{Error, Result};

/// The part of a catalog entry from which menus, forms, validation and the reference are made.
#[derive(Clone, Copy)]
pub struct About {
    pub id: &'static str,
    pub name: &'static str,
    /// The heading under which menus list it.
    pub group: &'static str,
    /// A sentence or two on the idea.
    pub idea: &'static str,
    /// Authors and title of the source. Says so where the method is ours or a reconstruction.
    pub citation: &'static str,
    pub parameters: &'static [Parameter],
}

pub trait Entry: 'static {
    /// What messages call this kind of entry.
    const NOUN: &'static str;
    /// Parameters that every entry of this kind takes, after its own.
    const COMMON: &'static [Parameter] = &[];

    fn about(&self) -> &About;

    /// Every entry of this kind, in menu order.
    fn all() -> impl Iterator<Item = &'static Self>;

    fn find(id: &str) -> Result<&'static Self> {
        Self::all()
            .find(|entry| entry.about().id.eq_ignore_ascii_case(id))
            .ok_or_else(|| Error::unknown(Self::NOUN, id, Self::all().map(|entry| entry.about().id)))
    }

    fn parameters(&self) -> impl Iterator<Item = &'static Parameter> + Clone {
        self.about().parameters.iter().chain(Self::COMMON)
    }

    /// Whether it also takes numbers under keys that it does not list, and checks those keys itself.
    fn is_open(&self) -> bool {
        false
    }

    /// Checks the values in `spec` and fills in the defaults.
    fn settings(&self, spec: &Spec, sizes: Sizes) -> Result<Settings> {
        Settings::resolve(self.parameters().collect(), self.is_open(), spec, sizes)
            .map_err(|error| error.within(self.about().id))
    }

    /// One text for all the spellings of the same choice. It leaves out fixed defaults, so that it stays
    /// the same when a later release adds a parameter, and the keys in `ignored`.
    fn canonical(&self, spec: &Spec, settings: &Settings, ignored: &[&str]) -> String {
        let is_default = |key: &str, value: &Value| {
            self.parameters().any(|known| known.key == key && known.fallback.fixed().as_ref() == Some(value))
        };
        let chosen = settings.values().filter(|(key, value)| {
            spec.get(key).is_some() && !ignored.contains(key) && !is_default(key, value)
        });
        chosen.fold(self.about().id.into(), |text, (key, value)| format!("{text},{key}:{value}"))
    }
}
