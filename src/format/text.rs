//! Plain text, for a terminal.

use std::io::{self, Write};

use super::{About, Content, Kind, Page, Writer};
use crate::grammar::{Grammar, Nonterminal};
use crate::source::text;
use crate::wording::diagram::Diagram;
use crate::wording::labelled::Labelled;
use crate::wording::sheet::{Align, Room, Sheet};

/// Columns are as wide as this many rows need, or as the rows that hold this many cells.
const SAMPLE_ROWS: usize = 2000;
const SAMPLE_CELLS: usize = 400_000;
/// A wider cell sticks out of its column, so that it does not pad every other row.
const WIDEST_COLUMN: usize = 240;

pub(super) struct Text;

/// The drawing, and under an abstract tree its one-line form.
pub(super) fn tree_lines(tree: Labelled<'_>, page: Page) -> impl Iterator<Item = String> {
    let bracketed = tree.outline.is_abstract.then(|| {
        [
            String::new(),
            page.charset.spell(&tree.bracketed()).into_owned(),
        ]
    });
    tree.lines(page.columns, page.charset)
        .chain(bracketed.into_iter().flatten())
}

impl Writer for Text {
    fn about(&self) -> About {
        About {
            name: "text",
            ending: "txt",
            kind: Kind::Report,
            contents: Content::ALL,
            room: Room::SCREEN,
        }
    }

    fn sheet(&self, sheet: Sheet<'_>, page: Page, out: &mut dyn Write) -> io::Result<()> {
        let aligns = sheet.aligns();
        let mut rows = sheet.into_rows(page.charset);
        let mut sample: Vec<Vec<String>> = rows
            .by_ref()
            .take(SAMPLE_ROWS.min(1 + SAMPLE_CELLS / aligns.len()))
            .collect();
        let width_of = |column: usize| {
            sample
                .iter()
                .map(|row| text::width(&row[column]))
                .max()
                .unwrap_or(0)
                .min(WIDEST_COLUMN)
        };
        let mut widths: Vec<usize> = (0..aligns.len()).map(width_of).collect();
        sample.insert(
            1,
            widths
                .iter()
                .map(|&width| page.charset.spell("─").repeat(width))
                .collect(),
        );
        let mut line = String::new();
        for row in sample.into_iter().chain(rows) {
            line.clear();
            for ((cell, align), width) in row.iter().zip(&aligns).zip(&mut widths) {
                let used = text::width(cell).min(WIDEST_COLUMN);
                *width = used.max(*width);
                let (before, after) = if *align == Align::Right {
                    (*width - used, 0)
                } else {
                    (0, *width - used)
                };
                line.extend(std::iter::repeat_n(' ', before));
                line.push_str(cell);
                line.extend(std::iter::repeat_n(' ', after + 2));
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }

    fn tree(&self, tree: Labelled<'_>, page: Page, out: &mut dyn Write) -> io::Result<()> {
        tree_lines(tree, page).try_for_each(|line| writeln!(out, "{line}"))
    }

    fn diagrams(
        &self,
        grammar: &Grammar,
        heads: &[Nonterminal],
        page: Page,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        for (index, &head) in heads.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            writeln!(out, "{}", page.charset.spell(grammar.label(head)))?;
            for line in Diagram::new(grammar, head).lines(grammar, page.charset) {
                writeln!(out, "{line}")?;
            }
        }
        Ok(())
    }
}
