//! The one kind of table. Rows stream through it, so a table may be longer than memory.

use crate::source::text::Charset;

/// How wide a format lets a sheet be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Room {
    /// With more terminals than this, the table is a list of cells and not a grid.
    pub most_terminals: usize,
    /// Columns for a trace's matched input, stack and remaining input.
    pub trace: [usize; 3],
}

impl Room {
    pub(crate) const SCREEN: Self = Self {
        most_terminals: 24,
        trace: [32, 40, 32],
    };
    /// A document should show a classroom input whole.
    pub(crate) const PAPER: Self = Self {
        trace: [100; 3],
        ..Self::SCREEN
    };
    pub(crate) const UNBOUNDED: Self = Self {
        most_terminals: usize::MAX,
        ..Self::PAPER
    };
}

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

    pub(crate) fn aligns(&self) -> Vec<Align> {
        self.columns.iter().map(|&(_, align)| align).collect()
    }

    /// The header, then the rows.
    pub(crate) fn into_rows(self, charset: Charset) -> impl Iterator<Item = Vec<String>> {
        let header = self.columns.into_iter().map(|(title, _)| title).collect();
        std::iter::once(header)
            .chain(self.rows)
            .map(move |row: Vec<String>| match charset {
                Charset::Unicode => row,
                Charset::Ascii => row
                    .iter()
                    .map(|cell| charset.spell(cell).into_owned())
                    .collect(),
            })
    }
}
