//! How a program can know the catalog without holding its code.
//!
//! An entry points to the code that builds it, so a program that reads the entries at run time links all that code.

use std::sync::OnceLock;

/// Whether this is the part of the site that is built for size. Its programs start with only the solvers of the
/// opening race, and the one that wants all calls [`Linked::widen`].
pub const STARTS_NARROW: bool = cfg!(first_load);

/// The entries of one kind that this program can build.
pub struct Linked<E: 'static> {
    at_start: &'static [&'static [E]],
    widened: OnceLock<&'static [&'static [E]]>,
}

impl<E> Linked<E> {
    pub const fn new(at_start: &'static [&'static [E]]) -> Self {
        Self { at_start, widened: OnceLock::new() }
    }

    pub fn widen(&self, families: &'static [&'static [E]]) {
        self.widened.get_or_init(|| families);
    }

    pub fn entries(&self) -> impl Iterator<Item = &'static E> + use<E> {
        self.widened.get().unwrap_or(&self.at_start).iter().copied().flatten()
    }
}

pub const fn entry_count<E>(families: &[&[E]]) -> usize {
    match families {
        [] => 0,
        [first, rest @ ..] => first.len() + entry_count(rest),
    }
}

/// An array with one part of every entry in `families`. It is copied at compile time, so the rest is not linked.
macro_rules! part_of_each {
    ($families:expr, |$entry:ident| $part:expr) => {
        &const {
            let $entry = &$families[0][0];
            let mut parts = [$part; $crate::catalog::linking::entry_count($families)];
            let (mut families, mut filled): (&[&[_]], _) = ($families, 0);
            while let [family, later_families @ ..] = families {
                let mut entries = *family;
                while let [$entry, later_entries @ ..] = entries {
                    parts[filled] = $part;
                    (entries, filled) = (later_entries, filled + 1);
                }
                families = later_families;
            }
            parts
        }
    };
}
pub(crate) use part_of_each;
