//! The order of imports that the architecture page gives.

use std::path::{Path, PathBuf};

use crate::run::project;

/// The names in the first column of the page's first table.
fn layers() -> Vec<String> {
    let page = std::fs::read_to_string(project("docs/architecture.md")).unwrap();
    let table = page.split("\n## ").next().unwrap();
    let names = table
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split(['/', '.']).next());
    names.map(str::to_owned).collect()
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        _ if path.file_stem().is_some_and(|name| name == "tests") => Vec::new(),
        Ok(entries) => entries
            .flat_map(|entry| sources(&entry.unwrap().path()))
            .collect(),
        Err(_) => Vec::from_iter(
            path.extension()
                .is_some_and(|ending| ending == "rs")
                .then(|| path.to_owned()),
        ),
    }
}

#[test]
fn a_folder_imports_only_from_those_above_it() {
    let layers = layers();
    let root = project("src");
    for path in sources(&root) {
        let top = path
            .strip_prefix(&root)
            .unwrap()
            .iter()
            .next()
            .unwrap()
            .to_str()
            .unwrap()
            .trim_end_matches(".rs");
        if ["lib", "main", "testing"].contains(&top) {
            continue;
        }
        let own = layers
            .iter()
            .position(|layer| layer == top)
            .unwrap_or_else(|| panic!("the page lacks {top}"));
        let text = std::fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]").next().unwrap();
        for rest in code.split("crate::").skip(1) {
            // `crate::{a, b}` names several.
            let names = match rest.strip_prefix('{') {
                Some(group) => group.split('}').next(),
                None => rest.split(|next: char| !next.is_alphanumeric()).next(),
            };
            for name in names.unwrap().split(',').map(str::trim) {
                assert!(
                    layers[..=own].iter().any(|layer| layer == name),
                    "{} imports {name}",
                    path.display()
                );
            }
        }
        let touches_the_world = [
            "std::fs",
            "io::stdout",
            "io::stdin",
            "io::stderr",
            "std::env",
        ]
        .iter()
        .any(|word| code.contains(word));
        assert!(
            !touches_the_world || ["files", "tui", "cli"].contains(&top),
            "{}",
            path.display()
        );
        assert!(
            !code.contains("ratatui") || top == "tui",
            "{}",
            path.display()
        );
    }
}
