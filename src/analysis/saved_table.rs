//! The `table` field of a saved result: the choices and the imported files that made its table.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use serde::{Deserialize, Serialize};

use super::ResultStore;
use super::import::{Choices, Import, InputFile};
use crate::error::{Error, Result};
use crate::experiment::Link;

/// The link's keys that shape a table.
pub const TABLE_KEYS: [&str; 7] = ["metric", "control", "summary", "test", "correction", "target", "keep"];

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedTable {
    pub keys: BTreeMap<String, String>,
    pub maximize: bool,
    pub only_imports: bool,
    pub imports: Vec<SavedImport>,
}

/// A file or a folder as it was given, which is read again when the table is reopened.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedImport {
    pub name: String,
    pub choices: Choices,
    files: Vec<SavedFile>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct SavedFile {
    path: String,
    #[serde(flatten)]
    contents: Contents,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Contents {
    Text(String),
    Base64(String),
}

/// A result, with its table unless that is the usual one.
#[derive(Serialize)]
pub struct WithTable<Result> {
    #[serde(flatten)]
    pub result: Result,
    #[serde(skip_serializing_if = "SavedTable::is_usual")]
    pub table: SavedTable,
}

impl SavedTable {
    /// The choices of a link, without imports.
    pub fn of_link(link: &Link) -> Self {
        let given = TABLE_KEYS.iter().filter_map(|&key| Some((key.into(), link.view.get(key)?.into())));
        Self { keys: given.collect(), ..Self::default() }
    }

    /// From the bytes of a saved result.
    pub fn read(result: &[u8]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Saved {
            #[serde(default)]
            table: SavedTable,
        }
        let saved = serde_json::from_str::<Saved>(&crate::sheet::decode(result)?);
        saved
            .map(|saved| saved.table)
            .map_err(|error| Error::new(format!("the result's table is damaged: {error}")))
    }

    pub fn is_usual(&self) -> bool {
        *self == Self::default()
    }

    /// Reads the table's files again, for the experiment of `link`.
    pub fn import_into(&self, store: &mut ResultStore, link: &Link) -> Result<()> {
        self.imports.iter().try_for_each(|saved| {
            let reading = Import::read_files(&saved.files()?, &saved.choices, link);
            store.import(&saved.name, reading.import.map_err(|error| error.within(&saved.name))?)
        })
    }

    pub fn apply_to(&self, link: &mut Link) {
        let known = self.keys.iter().filter(|(key, _)| TABLE_KEYS.contains(&key.as_str()));
        known.for_each(|(key, text)| link.view.set(key, text));
    }
}

impl SavedImport {
    pub fn new(name: &str, choices: Choices, files: &[InputFile]) -> Self {
        let file = |file: &InputFile| SavedFile {
            path: file.path.clone(),
            contents: match str::from_utf8(&file.bytes) {
                // Reading a result takes byte-order marks out of its text.
                Ok(text) if !text.contains('\u{feff}') => Contents::Text(text.into()),
                _ => Contents::Base64(BASE64.encode(&file.bytes)),
            },
        };
        Self { name: name.into(), choices, files: files.iter().map(file).collect() }
    }

    pub fn files(&self) -> Result<Vec<InputFile>> {
        let file = |SavedFile { path, contents }: &SavedFile| {
            let bytes = match contents {
                Contents::Text(text) => text.clone().into_bytes(),
                Contents::Base64(text) => BASE64.decode(text).map_err(|error| {
                    Error::new(format!("the result's copy of {path} is damaged: {error}"))
                })?,
            };
            Ok(InputFile { path: path.clone(), bytes })
        };
        self.files.iter().map(file).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_and_the_choices_come_back_and_other_keys_do_not() {
        let files = [("a.csv", &b"\xef\xbb\xbf1,2\r\n"[..]), ("b.zip", b"PK\x03\x04\xff\x00")]
            .map(|(path, bytes)| InputFile { path: path.into(), bytes: bytes.into() });
        let mut table = SavedTable::of_link(&Link::parse("metric=hv&theme=dark").unwrap());
        table.imports.push(SavedImport::new("mine", Choices { header: true, ..Choices::default() }, &files));
        table.keys.insert("embed".into(), "1".into());
        let saved = WithTable { result: serde_json::json!({"format": 1}), table };
        let read = SavedTable::read(&serde_json::to_vec(&saved).unwrap()).unwrap();
        assert_eq!((&read, &read.imports[0].files().unwrap()[..]), (&saved.table, &files[..]));
        let mut link = Link::default();
        read.apply_to(&mut link);
        assert_eq!(link, Link::parse("metric=hv").unwrap());
        assert!(SavedTable::read(b"{\"format\": 1}").unwrap().is_usual());
    }
}
