//! The notation `id,key:value,key:value`, before it is checked against the catalog.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::error::{Result, excerpt, refuse};

/// The one key whose value is free text: it is never a sweep, and may hold commas.
const LABEL: &str = "label";
/// The version of a method, which links always state.
pub const EDITION: &str = "edition";
const MOST_VALUES: usize = 100;
const MOST_VARIANTS: usize = 10_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Spec {
    pub id: String,
    pub values: Vec<(String, String)>,
}

impl Spec {
    pub fn new(id: &str) -> Self {
        Self { id: id.into(), values: Vec::new() }
    }

    pub fn parse(text: &str) -> Result<Self> {
        let mut pieces = text.split(',');
        let mut spec = Self::new(&pieces.next().unwrap_or_default().trim().to_ascii_lowercase());
        let id = excerpt(&spec.id);
        if id.is_empty() {
            refuse!("\"{}\" has no id; write id or id,key:value", excerpt(text));
        }
        for piece in pieces.filter(|piece| !piece.trim().is_empty()) {
            match (piece.split_once(':'), spec.values.last_mut()) {
                (Some((key, value)), _) => {
                    let key = key.trim().to_ascii_lowercase();
                    if spec.get(&key).is_some() {
                        refuse!("{id}: {} is given twice", excerpt(&key));
                    }
                    spec.values.push((key, value.trim().into()));
                }
                (None, Some((key, label))) if key == LABEL => {
                    *label = format!("{label},{}", piece.trim_end())
                }
                (None, _) => refuse!("{id}: \"{}\" needs the form key:value", excerpt(piece)),
            }
            if spec.values.len() > MOST_VALUES {
                refuse!("{id}: more than {MOST_VALUES} parameters");
            }
        }
        if let Some((_, label)) = spec.values.iter_mut().find(|(key, _)| key == LABEL) {
            *label = label.replace("%2C", ",").replace("%25", "%");
        }
        Ok(spec)
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.values.iter().find(|(known, _)| known == key).map(|(_, value)| value.as_str())
    }

    /// Sets a value; an empty one brings the default back.
    pub fn set(&mut self, key: &str, value: &str) {
        match self.values.iter().position(|(known, _)| known == key) {
            Some(index) if value.is_empty() => drop(self.values.remove(index)),
            Some(index) => self.values[index].1 = value.into(),
            None if value.is_empty() => {}
            None => self.values.push((key.into(), value.into())),
        }
    }

    pub fn label(&self) -> Option<&str> {
        self.get(LABEL).filter(|label| !label.is_empty())
    }

    /// Whether some of `specs` name different editions.
    pub fn differ_in_edition<'a>(specs: impl IntoIterator<Item = &'a Self>) -> bool {
        let mut editions = specs.into_iter().filter_map(|spec| spec.get(EDITION));
        editions.next().is_some_and(|first| editions.any(|other| other != first))
    }

    /// The values that a name for people has. The edition is of interest only beside another.
    pub fn shown_values(&self, with_edition: bool) -> impl Iterator<Item = &(String, String)> {
        self.values.iter().filter(move |(key, _)| with_edition || key != EDITION)
    }

    /// The keys that hold a list of values.
    pub fn swept_keys(&self) -> impl Iterator<Item = &str> {
        self.values
            .iter()
            .filter(|(key, value)| key != LABEL && value.contains('/'))
            .map(|(key, _)| key.as_str())
    }

    /// How many [`variants`](Self::variants) there are, without making them.
    pub fn variant_count(&self) -> usize {
        let options = |key| self.get(key).unwrap_or_default().split('/').count();
        self.swept_keys().map(options).fold(1, usize::saturating_mul).min(MOST_VARIANTS)
    }

    /// One spec for each combination of swept values; the last key changes fastest.
    pub fn variants(&self) -> Result<Vec<Self>> {
        let mut variants = vec![self.clone()];
        for key in self.swept_keys() {
            let options: Vec<&str> = self.get(key).unwrap_or_default().split('/').map(str::trim).collect();
            if options.contains(&"") {
                refuse!("{}: the list for {} has an empty value", excerpt(&self.id), excerpt(key));
            }
            if variants.len().saturating_mul(options.len()) > MOST_VARIANTS {
                refuse!("{}: the sweep has more than {MOST_VARIANTS} combinations", excerpt(&self.id));
            }
            let with = |base: &Self, option: &str| {
                let mut variant = base.clone();
                variant.set(key, option);
                if let Some(label) = base.label() {
                    variant.set(LABEL, &format!("{label} {key}:{option}"));
                }
                variant
            };
            variants =
                variants.iter().flat_map(|base| options.iter().map(|option| with(base, option))).collect();
        }
        Ok(variants)
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.id)?;
        self.values.iter().try_for_each(|(key, value)| match key.as_str() {
            LABEL => write!(formatter, ",{key}:{}", value.replace('%', "%25").replace(',', "%2C")),
            _ => write!(formatter, ",{key}:{value}"),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_and_keys_are_read_in_any_case() {
        assert_eq!(Spec::parse(" ZDT1, N:30 ").unwrap().to_string(), "zdt1,n:30");
    }

    #[test]
    fn any_label_survives_writing_and_reading() {
        for label in ["a, b", "50%2C", "x,pop:5", "1/2 <b>"] {
            let mut spec = Spec::new("nsga2");
            spec.set(LABEL, label);
            assert_eq!(Spec::parse(&spec.to_string()).unwrap().variants().unwrap(), [spec]);
        }
    }

    #[test]
    fn lists_multiply() {
        let variants = Spec::parse("a,p:1/2,q:3/4").unwrap().variants().unwrap();
        let texts: Vec<String> = variants.iter().map(Spec::to_string).collect();
        assert_eq!(texts, ["a,p:1,q:3", "a,p:1,q:4", "a,p:2,q:3", "a,p:2,q:4"]);
    }

    #[test]
    fn malformed_text_is_refused() {
        for text in ["", ",n:3", "zdt1,n", "zdt1,n:1,N:2"] {
            assert!(Spec::parse(text).is_err(), "{text}");
        }
    }
}
