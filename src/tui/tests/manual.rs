//! The parts of the manual that are made from the stepper. `UPDATE_MANUAL=1 cargo test manual` makes them anew.

use std::path::Path;

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::Modifier;

use super::Driver;
use crate::tui::{keys, theme};

fn keep_true(path: &str, update: impl FnOnce(&str) -> String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    let old = std::fs::read_to_string(&path)
        .unwrap_or_default()
        .replace("\r\n", "\n");
    let new = update(&old);
    if std::env::var_os("UPDATE_MANUAL").is_some() {
        std::fs::write(path, new).unwrap();
    } else {
        assert!(
            old == new,
            "{} is out of date; run UPDATE_MANUAL=1 cargo test manual",
            path.display()
        );
    }
}

#[test]
fn the_keys_page_is_the_key_table() {
    let row = |binding: &keys::Binding| {
        format!(
            "| {} | {} |\n",
            binding
                .keys
                .split(' ')
                .map(|key| format!("`{key}`"))
                .collect::<Vec<_>>()
                .join(" "),
            binding.help
        )
    };
    let section = |(name, bindings): &(&str, &[keys::Binding])| {
        format!(
            "\n## {name}\n\n| Keys | Do |\n|---|---|\n{}",
            bindings.iter().map(row).collect::<String>()
        )
    };
    keep_true("docs/keys.md", |old| {
        old.split("\n## ").next().unwrap().to_owned()
            + &keys::SECTIONS.iter().map(section).collect::<String>()
    });
}

const CELL: (u16, u16) = (9, 19);
const PAPER: &str = "#16181d";

fn ink(cell: &Cell) -> &'static str {
    match cell.fg {
        theme::BLUE => "#2aa5cc",
        theme::GREEN => "#3fae5a",
        theme::RED => "#f0508c",
        theme::PURPLE => "#c07cc0",
        theme::GREY => "#7b828e",
        _ => "#dfe3ea",
    }
}

/// Box characters become paths, which join up in any font.
fn strokes(symbol: &str, x: u16, y: u16) -> Option<String> {
    let centre = x + CELL.0 / 2;
    let middle = y + CELL.1 / 2;
    let arms = [
        ("─┐┘┤┬┴┼╮╯", format!("H{x}")),
        ("─┌└├┬┴┼╭╰", format!("H{}", x + CELL.0)),
        ("│└┘├┤┴┼╰╯", format!("V{y}")),
        ("│┌┐├┤┬┼╭╮", format!("V{}", y + CELL.1)),
    ];
    let path: String = arms
        .iter()
        .filter(|(symbols, _)| symbols.contains(symbol))
        .map(|(_, arm)| format!("M{centre} {middle}{arm}"))
        .collect();
    (!path.is_empty()).then_some(path)
}

fn svg(buffer: &Buffer) -> String {
    let width = buffer.area.width * CELL.0;
    let height = buffer.area.height * CELL.1;
    let mut shapes = String::new();
    let mut boxes = String::new();
    for (row, cells) in (0..).zip(buffer.content.chunks(buffer.area.width.into())) {
        let y = row * CELL.1;
        let mut x = 0;
        for run in cells.chunk_by(|a, b| a.style() == b.style()) {
            let is_reversed = run[0].modifier.contains(Modifier::REVERSED);
            if is_reversed {
                shapes += &format!(
                    "<rect x=\"{x}\" y=\"{y}\" width=\"{}\" height=\"{}\" fill=\"{}\"/>\n",
                    run.len() as u16 * CELL.0,
                    CELL.1,
                    ink(&run[0])
                );
            }
            let weight = if run[0].modifier.contains(Modifier::BOLD) {
                " font-weight=\"bold\""
            } else {
                ""
            };
            let fill = if is_reversed { PAPER } else { ink(&run[0]) };
            // Each word is placed by itself, since fonts differ in width.
            for word in run.chunk_by(|a, b| {
                [a, b]
                    .iter()
                    .all(|cell| cell.symbol().bytes().all(|byte| byte.is_ascii_graphic()))
            }) {
                let text = word
                    .iter()
                    .map(Cell::symbol)
                    .collect::<String>()
                    .replace('&', "&amp;")
                    .replace('<', "&lt;");
                match strokes(&text, x, y) {
                    Some(path) => boxes += &path,
                    None if text == " " => {}
                    None => {
                        shapes += &format!(
                            "<text x=\"{x}\" y=\"{}\" fill=\"{fill}\"{weight}>{text}</text>\n",
                            y + 14
                        )
                    }
                }
                x += word.len() as u16 * CELL.0;
            }
        }
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"-8 -8 {0} {1}\" width=\"{0}\" font-size=\"15\" font-family=\"'DejaVu Sans Mono',Menlo,Consolas,monospace\">\n\
         <rect x=\"-8\" y=\"-8\" width=\"{0}\" height=\"{1}\" rx=\"6\" fill=\"{PAPER}\"/>\n<path stroke=\"#7b828e\" d=\"{boxes}\"/>\n{shapes}</svg>\n",
        width + 16,
        height + 16
    )
}

#[test]
fn the_picture_is_the_program() {
    let mut driver = Driver::new("expr", Some("expr.txt")).sized(110, 30);
    driver.press(":8\n");
    keep_true("docs/stepper.svg", |_| svg(&driver.buffer()));
}
