//! The one table renderer. Rows stream through it, so a table may be longer than memory.

use std::io::{self, Write};

use super::latex;
use super::look::{Format, Look};
use crate::source::text;

/// Text columns are as wide as this many rows need.
const SAMPLE: usize = 2000;
/// A wider cell sticks out of its column, so that it does not pad every other row.
const WIDEST_COLUMN: usize = 240;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Left,
    Right,
}

pub(crate) struct Sheet<'a> {
    columns: Vec<(String, Align)>,
    rows: Box<dyn Iterator<Item = Vec<String>> + 'a>,
}

impl<'a> Sheet<'a> {
    pub(crate) fn new<S: Into<String>>(
        header: impl IntoIterator<Item = S>,
        rows: impl Iterator<Item = Vec<String>> + 'a,
    ) -> Self {
        Self {
            columns: header
                .into_iter()
                .map(|title| (title.into(), Align::Left))
                .collect(),
            rows: Box::new(rows),
        }
    }

    pub(crate) fn right_aligned(mut self, columns: &[usize]) -> Self {
        columns
            .iter()
            .for_each(|&column| self.columns[column].1 = Align::Right);
        self
    }

    /// Sheets of one shape as one, with a first column that tells them apart.
    pub(crate) fn stacked<const N: usize>(title: &str, parts: [(&'a str, Self); N]) -> Self {
        let columns = std::iter::once((title.to_owned(), Align::Left))
            .chain(
                parts
                    .iter()
                    .take(1)
                    .flat_map(|(_, sheet)| sheet.columns.clone()),
            )
            .collect();
        let named = |(name, sheet): (&'a str, Self)| {
            sheet
                .rows
                .map(move |row| std::iter::once(name.to_owned()).chain(row).collect())
        };
        Self {
            columns,
            rows: Box::new(parts.into_iter().flat_map(named)),
        }
    }

    /// Only the first `count` rows.
    pub(crate) fn first(self, count: usize) -> Self {
        Self {
            rows: Box::new(self.rows.take(count)),
            ..self
        }
    }

    pub(crate) fn write(self, look: Look, out: &mut dyn Write) -> io::Result<()> {
        let (header, aligns): (Vec<_>, Vec<_>) = self.columns.into_iter().unzip();
        let spell = |row: Vec<String>| {
            if look.ascii {
                row.iter().map(|cell| text::ascii(cell)).collect()
            } else {
                row
            }
        };
        let rows = std::iter::once(header).chain(self.rows).map(spell);
        match look.format {
            Format::Markdown => markdown(rows, &aligns, out),
            Format::Latex => longtable(rows, &aligns, out),
            Format::Csv => csv(rows, out),
            Format::Text | Format::Json | Format::Dot => aligned(rows, &aligns, look, out),
        }
    }
}

/// `words` with nothing in them that Markdown would take for markup or for the end of a cell.
pub(crate) fn markdown_text(words: &str) -> String {
    words
        .chars()
        .flat_map(|character| {
            "\\`*_[]<>|&~$#"
                .contains(character)
                .then_some('\\')
                .into_iter()
                .chain([character])
        })
        .collect()
}

fn markdown(
    rows: impl Iterator<Item = Vec<String>>,
    aligns: &[Align],
    out: &mut dyn Write,
) -> io::Result<()> {
    for (index, row) in rows.enumerate() {
        writeln!(
            out,
            "| {} |",
            row.iter()
                .map(|cell| markdown_text(cell))
                .collect::<Vec<_>>()
                .join(" | ")
        )?;
        if index == 0 {
            writeln!(
                out,
                "|{}",
                aligns
                    .iter()
                    .map(|&align| if align == Align::Left { "---|" } else { "--:|" })
                    .collect::<String>()
            )?;
        }
    }
    Ok(())
}

fn longtable(
    rows: impl Iterator<Item = Vec<String>>,
    aligns: &[Align],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(
        out,
        "\\begin{{longtable}}{{{}}}",
        aligns
            .iter()
            .map(|&align| if align == Align::Left { "l" } else { "r" })
            .collect::<Vec<_>>()
            .join("|")
    )?;
    for (index, row) in rows.enumerate() {
        let cells: Vec<_> = row.iter().map(|cell| latex::typewriter(cell)).collect();
        writeln!(
            out,
            "{} \\\\{}",
            cells.join(" & "),
            if index == 0 {
                " \\hline\n\\endhead"
            } else {
                ""
            }
        )?;
    }
    writeln!(out, "\\end{{longtable}}")
}

/// A cell that a spreadsheet would take for a formula gets an apostrophe before it, which marks it as text.
fn csv(rows: impl Iterator<Item = Vec<String>>, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    for row in rows {
        let cells = row.into_iter().map(|cell| {
            if cell.trim_start().starts_with(['=', '+', '-', '@']) {
                format!("'{cell}")
            } else {
                cell
            }
        });
        writer
            .write_record(cells)
            .map_err(|fault| match fault.into_kind() {
                csv::ErrorKind::Io(fault) => fault,
                other => io::Error::other(format!("{other:?}")),
            })?;
    }
    writer.flush()
}

fn aligned(
    mut rows: impl Iterator<Item = Vec<String>>,
    aligns: &[Align],
    look: Look,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut sample: Vec<Vec<String>> = rows
        .by_ref()
        .take(SAMPLE.min(1 + 400_000 / aligns.len()))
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
            .map(|&width| look.spell("─").repeat(width))
            .collect(),
    );
    let mut line = String::new();
    for row in sample.into_iter().chain(rows) {
        line.clear();
        for ((cell, align), width) in row.iter().zip(aligns).zip(&mut widths) {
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
