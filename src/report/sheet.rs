//! The one table renderer. Rows stream through it, so a table may be longer than memory.

use std::io::{self, Write};

use super::Look;
use crate::source::text;

/// Text columns are as wide as this many rows need.
const SAMPLE: usize = 2000;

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
            columns: header.into_iter().map(|title| (title.into(), Align::Left)).collect(),
            rows: Box::new(rows),
        }
    }

    pub(crate) fn right_aligned(mut self, columns: &[usize]) -> Self {
        columns.iter().for_each(|&column| self.columns[column].1 = Align::Right);
        self
    }

    pub(crate) fn write(self, look: Look, out: &mut dyn Write) -> io::Result<()> {
        self.write_text(look, out)
    }

    fn write_text(self, look: Look, out: &mut dyn Write) -> io::Result<()> {
        let (header, aligns): (Vec<_>, Vec<_>) = self.columns.into_iter().unzip();
        let spell = |row: Vec<String>| {
            if look.ascii { row.iter().map(|cell| text::ascii(cell)).collect() } else { row }
        };
        let mut rows = std::iter::once(header).chain(self.rows).map(spell);
        let mut sample: Vec<Vec<String>> =
            rows.by_ref().take(SAMPLE.min(1 + 400_000 / aligns.len())).collect();
        let width_of = |column: usize| sample.iter().map(|row| text::width(&row[column])).max().unwrap_or(0);
        let mut widths: Vec<usize> = (0..aligns.len()).map(width_of).collect();
        sample.insert(1, widths.iter().map(|&width| look.spell("─").repeat(width)).collect());
        let mut line = String::new();
        for row in sample.into_iter().chain(rows) {
            line.clear();
            for ((cell, align), width) in row.iter().zip(&aligns).zip(&mut widths) {
                let used = text::width(cell);
                *width = used.max(*width);
                let (before, after) =
                    if *align == Align::Right { (*width - used, 0) } else { (0, *width - used) };
                line.extend(std::iter::repeat_n(' ', before));
                line.push_str(cell);
                line.extend(std::iter::repeat_n(' ', after + 2));
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }
}
