//! CSV, for spreadsheets.

use std::io::{self, Write};

use super::{About, Content, Kind, Page, Writer};
use crate::wording::labelled::Labelled;
use crate::wording::sheet::{Room, Sheet};

pub(super) struct Csv;

impl Writer for Csv {
    fn about(&self) -> About {
        About {
            name: "csv",
            ending: "csv",
            kind: Kind::OneTable,
            contents: &[Content::Sheet, Content::Tree],
            room: Room::UNBOUNDED,
        }
    }

    /// A cell that a spreadsheet would take for a formula gets an apostrophe before it, which marks it as text.
    fn sheet(&self, sheet: Sheet<'_>, page: Page, out: &mut dyn Write) -> io::Result<()> {
        let rows = sheet.into_rows(page.charset);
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

    fn tree(&self, tree: Labelled<'_>, page: Page, out: &mut dyn Write) -> io::Result<()> {
        let rows = tree.outline.rows.iter().enumerate().map(|(index, row)| {
            let [name, more] = tree.label_parts(row);
            let parent = row
                .parent()
                .map_or(String::new(), |parent| parent.to_string());
            vec![index.to_string(), parent, name, more]
        });
        self.sheet(
            Sheet::new(["Node", "Parent", "Symbol", "Text"], rows),
            page,
            out,
        )
    }
}
