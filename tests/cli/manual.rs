//! Runs the commands that the manual shows. `UPDATE_MANUAL=1 cargo test manual` writes their output back.
//!
//! A block marked `file=NAME` is saved under that name, and each `$` line of a `console` block is run.

use std::path::Path;
use std::process::Command;

use crate::run::{Folder, PROGRAM, project};

fn output(folder: &Folder, command: &str) -> String {
    let path = format!(
        "{}:{}",
        Path::new(PROGRAM).parent().unwrap().display(),
        std::env::var("PATH").unwrap_or_default()
    );
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", path)
        .current_dir(folder.path(""))
        .output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

/// `page` as it would be with today's output.
fn rerun(page: &str) -> String {
    let mut folder = Folder::new();
    let mut parts: Vec<String> = page.split("\n```").map(str::to_owned).collect();
    for block in parts.iter_mut().skip(1).step_by(2) {
        let (kind, text) = block.split_once('\n').unwrap();
        if let Some((_, name)) = kind.split_once("file=") {
            folder = folder.with(name, format!("{text}\n"));
        } else if kind == "console" {
            let runs: String = text
                .lines()
                .filter_map(|line| line.strip_prefix("$ "))
                .map(|command| format!("$ {command}\n{}", output(&folder, command)))
                .collect();
            *block = format!("console\n{}", runs.trim_end());
        }
    }
    parts.join("\n```")
}

#[test]
fn the_commands_print_what_the_pages_say() {
    let pages = std::fs::read_dir(project("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([project("README.md")]);
    for path in pages.filter(|path| path.extension().is_some_and(|ending| ending == "md")) {
        let old = std::fs::read_to_string(&path).unwrap();
        let new = rerun(&old);
        if std::env::var_os("UPDATE_MANUAL").is_none() {
            assert!(
                old == new,
                "{} is out of date; run UPDATE_MANUAL=1 cargo test manual",
                path.display()
            );
        } else if old != new {
            std::fs::write(path, new).unwrap();
        }
    }
}
