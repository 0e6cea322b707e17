//! What the browser keeps of a comparison besides its runs: its imports, and whether it ran or was paused.
//!
//! Notes are rows of texts, each starting with its kind. Later versions must go on reading these kinds.

use super::files::{Delivery, ImportedFile, Imports};
use super::model::Wish;

pub fn write(imports: &Imports, wish: Option<Wish>) -> Vec<Vec<String>> {
    let any_files = !imports.files.is_empty();
    let flags = [
        ("running", wish == Some(Wish::Run)),
        ("paused", wish == Some(Wish::Wait)),
        ("maximize", any_files && imports.maximize),
        ("only-imports", any_files && imports.only_imports),
    ];
    let file = |file: &ImportedFile| {
        let answers = file.answers.iter().flat_map(|(key, answer)| [key.as_str(), answer]);
        ["file", &file.id, &file.name].into_iter().chain(answers).map(String::from).collect()
    };
    let flags = flags.into_iter().filter(|(_, holds)| *holds).map(|(kind, _)| vec![kind.into()]);
    // A file that the store has not read may be another comparison's.
    let known = imports.files.iter().filter(|file| file.delivery == Delivery::Read);
    flags.chain(known.map(file)).collect()
}

pub fn read(notes: &[Vec<String>]) -> (Imports, Option<Wish>) {
    let (mut imports, mut wish) = (Imports::default(), None);
    for (kind, rest) in notes.iter().filter_map(|row| row.split_first()) {
        match (kind.as_str(), rest) {
            ("running", _) => wish = Some(Wish::Run),
            ("paused", _) => wish = Some(Wish::Wait),
            ("maximize", _) => imports.maximize = true,
            ("only-imports", _) => imports.only_imports = true,
            ("file", [id, name, answers @ ..]) => imports.files.push(ImportedFile {
                id: id.clone(),
                name: name.clone(),
                answers: answers
                    .as_chunks()
                    .0
                    .iter()
                    .map(|[key, answer]| (key.clone(), answer.clone()))
                    .collect(),
                ..ImportedFile::default()
            }),
            _ => {}
        }
    }
    (imports, wish)
}
