//! The order of imports that `docs/architecture.md` draws: a module uses only those before it. Tests may use any.

use std::fs;
use std::path::Path;

/// A folder under `src/`, with its modules in their order.
const ORDERS: &[(&str, &[&str])] = &[
    (
        "",
        &[
            "error",
            "math",
            "catalog",
            "sheet",
            "problem",
            "evaluate",
            "algorithm",
            "metric",
            "experiment",
            "analysis",
            "report",
            "papers",
            "lesson",
            "library",
            "cli",
            "web",
        ],
    ),
    ("web", &["protocol", "worker", "page"]),
];

type ModulePath = Vec<String>;

/// The paths in a `use` tree or an expression that starts at `text`, each appended to `base`.
fn read_paths(text: &mut &str, mut base: ModulePath, paths: &mut Vec<ModulePath>) {
    loop {
        *text = text.trim_start();
        if let Some(inside) = text.strip_prefix('{') {
            *text = inside;
            while !text.trim_start().starts_with('}') {
                read_paths(text, base.clone(), paths);
                *text = text[text.find([',', '}']).unwrap()..].trim_start_matches(',');
            }
            *text = &text.trim_start()[1..];
            return;
        }
        let (word, rest) =
            text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
        match word {
            "crate" => base.clear(),
            "super" => drop(base.pop()),
            _ => base.push(word.into()),
        }
        let Some(further) = rest.strip_prefix("::") else {
            *text = rest;
            return paths.push(base);
        };
        *text = further;
    }
}

/// What a file's code names through `crate` or `super`, without its comments and tests.
fn imports(source: &str, module: &ModulePath) -> Vec<ModulePath> {
    let lines = source.lines().take_while(|line| !line.trim().starts_with("mod tests {"));
    let code = lines.filter(|line| !line.trim().starts_with("//")).collect::<Vec<_>>().join("\n");
    let (mut rest, mut paths) = (code.as_str(), Vec::new());
    while let Some(start) = ["crate::", "super::"].iter().filter_map(|root| rest.find(root)).min() {
        rest = &rest[start..];
        read_paths(&mut rest, module.clone(), &mut paths);
    }
    paths
}

/// Each module under `folder` with its imports.
fn modules(folder: &Path, parent: &ModulePath) -> Vec<(ModulePath, Vec<ModulePath>)> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = if name == "mod" { parent.clone() } else { [&parent[..], &[name.into()]].concat() };
        if ["tests", "testing", "claims", "bin", "lib"].contains(&name) {
            continue;
        } else if path.is_dir() {
            found.extend(modules(&path, &module));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push((module.clone(), imports(&fs::read_to_string(&path).unwrap(), &module)));
        }
    }
    found
}

fn faults(module: &ModulePath, imports: &[ModulePath]) -> Vec<String> {
    let mut faults = Vec::new();
    for (folder, order) in ORDERS {
        let folder: ModulePath = folder.split_terminator('/').map(String::from).collect();
        let child = |path: &ModulePath| path.strip_prefix(&folder[..])?.first().cloned();
        let place = |name: String| order.iter().position(|known| *known == name);
        let Some(own) = child(module) else { continue };
        let Some(own_place) = place(own) else {
            faults.push(format!("{} has no place in the order", module.join("::")));
            continue;
        };
        let is_later =
            |import: &&ModulePath| child(import).and_then(place).is_some_and(|place| place > own_place);
        faults.extend(
            imports
                .iter()
                .filter(is_later)
                .map(|import| format!("{} uses {}", module.join("::"), import.join("::"))),
        );
    }
    faults
}

#[test]
fn imports_point_one_way() {
    let modules = modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Vec::new());
    assert!(modules.len() > 200);
    let faults: Vec<String> = modules.iter().flat_map(|(module, imports)| faults(module, imports)).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_import_of_a_later_module_is_found_in_any_spelling() {
    let module: ModulePath = vec!["web".into(), "worker".into(), "race".into()];
    for (source, count) in [
        ("use crate::math::Rng;\n// crate::web::page", 0),
        ("use crate::web::{\n    protocol::{self, Reply},\n    page::app as a,\n};", 1),
        ("fn f() { super::super::page::app::main() }", 1),
    ] {
        assert_eq!(faults(&module, &imports(source, &module)).len(), count, "{source}");
    }
}
