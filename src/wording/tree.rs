//! Trees and derivations as text.

use super::labelled::Labelled;
use super::sheet::Sheet;
use super::{findings, top_down};
use crate::grammar::{Grammar, Symbol};
use crate::parser::{Forms, Side, Tree};
use crate::source::text::Charset;

/// Levels of indentation before a row gives its depth as a number, which keeps the output linear.
const MOST_LEVELS: usize = 40;
/// Symbols of a sentential form shown on either side of where it changed.
const FORM_REACH: usize = 40;

impl<'a> Labelled<'a> {
    /// The branches to the left of row `index`, for its innermost `levels` levels.
    pub(crate) fn guides(self, index: usize, levels: usize) -> String {
        let rows = &self.outline.rows;
        let lineage = self
            .outline
            .lineage(index)
            .take(levels.min(rows[index].depth as usize));
        let mut parts: Vec<_> = lineage
            .map(|row| match (row == index, rows[row].is_last) {
                (true, true) => "└─ ",
                (true, false) => "├─ ",
                (false, true) => "   ",
                (false, false) => "│  ",
            })
            .collect();
        parts.reverse();
        parts.concat()
    }

    /// The tree from the top down if that fits in `columns`, and as an outline otherwise.
    pub(crate) fn lines(
        self,
        columns: usize,
        charset: Charset,
    ) -> Box<dyn Iterator<Item = String> + 'a> {
        if let Some(drawing) = top_down::draw(self, columns, charset) {
            return Box::new(drawing.into_iter().map(|line| top_down::as_text(&line)));
        }
        Box::new(
            self.outline
                .rows
                .iter()
                .enumerate()
                .map(move |(index, row)| {
                    let line = match row.depth as usize {
                        depth @ ..=MOST_LEVELS => {
                            format!("{}{}", self.guides(index, depth), self.label(row))
                        }
                        depth => format!(
                            "[{depth}] {}{}",
                            self.guides(index, 1 + (depth - 1) % MOST_LEVELS),
                            self.label(row)
                        ),
                    };
                    charset.spell(&line).into_owned()
                }),
        )
    }

    /// An abstract tree on one line: `((a - b) - c)`, `call(f, (- x))`.
    pub(crate) fn bracketed(self) -> String {
        let outline = self.outline;
        let mut line = String::new();
        let is_operator =
            |index: usize| matches!(outline.rows[index].symbol, Some(Symbol::Terminal(_)));
        for (index, row) in outline.rows.iter().enumerate() {
            let is_first = index == 0 || row.parent() == Some(index - 1);
            match row.parent().map(|parent| (parent, is_operator(parent))) {
                Some((parent, true)) if is_first && row.is_last => {
                    line.extend([&self.label(&outline.rows[parent]), " "])
                }
                Some((parent, true)) if !is_first => {
                    line.extend([" ", &self.label(&outline.rows[parent]), " "])
                }
                _ if !is_first => line.push_str(", "),
                _ => {}
            }
            if !(outline.has_children(index) && is_operator(index)) {
                let label = self.label(row);
                let is_syntax = matches!(label.as_str(), "(" | ")" | ",");
                line.push_str(&if is_syntax {
                    format!("'{label}'")
                } else {
                    label
                });
            }
            let next_depth = outline.rows.get(index + 1).map_or(0, |next| next.depth);
            line.push_str(&if next_depth > row.depth {
                "(".to_owned()
            } else {
                ")".repeat((row.depth - next_depth) as usize)
            });
        }
        line
    }
}

pub(crate) fn derivation<'a>(tree: &'a Tree, grammar: &'a Grammar, side: Side) -> Sheet<'a> {
    let mut forms = Forms::new(tree, grammar, side);
    let first = vec![format!("  {}", forms.show(FORM_REACH)), String::new()];
    let rows = std::iter::from_fn(move || {
        let production = forms.next()?;
        Some(vec![
            format!("⇒ {}", forms.show(FORM_REACH)),
            findings::numbered(grammar, production),
        ])
    });
    let title = if side == Side::Left {
        "Leftmost derivation"
    } else {
        "Rightmost derivation"
    };
    Sheet::new(
        [
            title,
            if side == Side::Left {
                "By"
            } else {
                "By; upwards, a bottom-up parser's reductions"
            },
        ],
        std::iter::once(first).chain(rows),
    )
}
