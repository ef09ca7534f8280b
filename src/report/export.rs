//! A tree in any format but JSON.

use std::io::{self, Write};

use super::labelled::Labelled;
use super::look::{Format, Look};
use super::sheet::Sheet;
use super::{dot, latex};
use crate::parser::Row;

pub(crate) fn tree(
    tree: Labelled<'_>,
    look: Look,
    columns: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let bracketed = tree
        .outline
        .is_abstract
        .then(|| [String::new(), look.spell(&tree.bracketed()).into_owned()]);
    let mut lines = tree
        .lines(columns, look)
        .chain(bracketed.into_iter().flatten());
    match look.format {
        Format::Dot => dot::tree(tree, out),
        Format::Latex => latex::tree(tree, out),
        // An indented block is the one kind that no text inside can close.
        Format::Markdown => lines.try_for_each(|line| writeln!(out, "    {line}")),
        Format::Csv => {
            let row = |(index, row): (usize, &Row)| {
                let [name, more] = tree.label_parts(row);
                vec![
                    index.to_string(),
                    row.parent()
                        .map_or(String::new(), |parent| parent.to_string()),
                    name,
                    more,
                ]
            };
            Sheet::new(
                ["Node", "Parent", "Symbol", "Text"],
                tree.outline.rows.iter().enumerate().map(row),
            )
            .write(look, out)
        }
        Format::Text | Format::Json => lines.try_for_each(|line| writeln!(out, "{line}")),
    }
}
