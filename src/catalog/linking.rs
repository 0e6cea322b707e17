//! How a program can know the catalog without holding its code.
//!
//! An entry points to the code that builds it, so a program that reads the entries at run time links all that code.

/// Whether this build is the page's first load, whose catalog has only the solvers of the opening race.
pub const FIRST_LOAD: bool = cfg!(first_load);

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
