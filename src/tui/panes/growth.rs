//! The sets of a larger grammar as they grow: first those that this step changed, each with its
//! new members and where they came from, and then the others.

use ratatui::layout::Rect;

use crate::analysis::SetKind;
use crate::grammar::{Nonterminal, Terminal};
use crate::source::text;
use crate::tui::canvas::{Canvas, Frame};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::tui::stages::Growth;
use crate::wording::growth::{self, Gain, Source};

/// New members shown for one set.
const MOST_NEW: usize = 200;
/// The sources stand in a column of their own, this far from the members' start, where that leaves them room.
const SOURCE_COLUMN: usize = 36;
/// The old members of a set that has grown take at most this many lines.
const MOST_OLD_LINES: usize = 2;

#[derive(Default)]
pub(crate) struct GrowthList {
    order: Vec<Nonterminal>,
    changed: usize,
}

fn members(model: &Model, members: impl Iterator<Item = Terminal>, tone: Tone) -> Rich {
    let grammar = model.session.grammar();
    Rich::spaced(members.map(|member| {
        (
            grammar.label(member),
            if model.hit == Some(member.into()) {
                Tone::Hit
            } else {
                tone
            },
        )
    }))
}

fn gain_lines(model: &Model, kind: SetKind, gain: &Gain, width: usize) -> Vec<Rich> {
    let grammar = model.session.grammar();
    let ruler = model.ruler();
    let new = match kind {
        SetKind::Nullable => Rich::new("• nullable", Tone::New),
        SetKind::First | SetKind::Follow => {
            Rich::new("• ", Tone::New).join(members(model, gain.members.iter().copied(), Tone::New))
        }
    };
    let mut source = Rich::faint(format!("by {}", gain.production.number()));
    if let Source::Set(kind, of) = gain.source {
        source = source
            .then(format!(", from {}(", kind.name()), Tone::Faint)
            .then(grammar.label(of), Tone::Plain)
            .then(")", Tone::Faint);
    }
    let mut lines = ruler.hang(&new, 2, width);
    let last = lines.pop().unwrap_or_default();
    let left = SOURCE_COLUMN.min(width.saturating_sub(ruler.width(&source)));
    let gap = left.saturating_sub(ruler.width(&last)).max(2);
    if ruler.width(&last) + gap + ruler.width(&source) <= width {
        lines.push(last.then(" ".repeat(gap), Tone::Plain).join(source));
    } else {
        lines.push(last);
        lines.extend(ruler.hang(&Rich::plain(" ".repeat(left)).join(source), 2, width));
    }
    lines
}

impl GrowthList {
    pub(super) fn new(model: &Model) -> Self {
        let grammar = model.session.grammar();
        let mut is_listed = grammar.per_nonterminal(false);
        let mut order = Vec::new();
        for change in model.fresh_changes() {
            if !std::mem::replace(&mut is_listed[change.target], true) {
                order.push(change.target);
            }
        }
        let changed = order.len();
        order.extend(grammar.nonterminals().filter(|&head| !is_listed[head]));
        Self { order, changed }
    }

    pub(super) fn head_at(&self, row: usize) -> Option<Nonterminal> {
        self.order.get(row).copied()
    }

    pub(super) fn row_of(&self, head: Nonterminal) -> Option<usize> {
        self.order.iter().position(|&other| other == head)
    }

    /// What is said of the set in `row`, in `width` columns.
    fn values(&self, model: &Model, growth: Growth, row: usize, width: usize) -> Vec<Rich> {
        let history = &model.session.history;
        let head = self.order[row];
        let has_changed = row < self.changed;
        let fresh = history
            .log(growth.kind)
            .of(head)
            .filter(|change| (growth.from..growth.until).contains(&change.visit));
        let gains = growth::gains(
            model.session.analysis(),
            history,
            growth.kind,
            fresh,
            MOST_NEW,
        );
        let mut lines: Vec<_> = gains
            .iter()
            .flat_map(|gain| gain_lines(model, growth.kind, gain, width))
            .collect();
        if growth.kind == SetKind::Nullable {
            if !has_changed {
                lines.push(if history.was_nullable(head, growth.until) {
                    Rich::plain("  nullable")
                } else {
                    Rich::faint("  no")
                });
            }
            return lines;
        }
        let old = history.set_before(
            model.session.grammar(),
            growth.kind,
            head,
            growth.from.min(growth.until),
        );
        if !old.is_empty() {
            let lead = Rich::faint(if has_changed { "  had " } else { "  " });
            let mut wrapped = model.ruler().hang(
                &lead.join(members(model, old.iter(), Tone::Terminal)),
                2,
                width,
            );
            if has_changed && wrapped.len() > MOST_OLD_LINES {
                wrapped = vec![Rich::faint(format!(
                    "  had {}",
                    text::count(old.len(), "member")
                ))];
            }
            lines.extend(wrapped);
        } else if !has_changed {
            lines.push(Rich::faint("  { }"));
        }
        lines
    }

    pub(super) fn draw(
        &self,
        canvas: &mut Canvas<'_>,
        model: &Model,
        frame: Frame,
        inner: Rect,
        growth: Growth,
    ) {
        let grammar = model.session.grammar();
        let ruler = model.ruler();
        let width = usize::from(inner.width);
        // Where names would take most of a line, each gets a line of its own.
        let is_beside = model.measures.row_titles() * 3 <= width;
        let indent = if is_beside {
            model.measures.row_titles() + 1
        } else {
            2
        };
        canvas.list(frame, inner, self.order.len(), |row, _| {
            let head = self.order[row];
            let tone = match () {
                () if model.hit == Some(head.into()) => Tone::Hit,
                () if row < self.changed => Tone::Strong,
                () => Tone::Plain,
            };
            let name =
                Rich::plain(" ").then(grammar.label(head), frame.selection(row).unwrap_or(tone));
            let values = self.values(model, growth, row, width.saturating_sub(indent));
            let gap = (model.measures.row_titles() + 1)
                .saturating_sub(ruler.width(&name))
                .max(1);
            let shares_line =
                ruler.width(&name) + gap + values.first().map_or(0, |first| ruler.width(first))
                    <= width
                    && (is_beside || values.len() == 1);
            let mut values = values.into_iter();
            let mut lines = if shares_line {
                vec![
                    name.then(" ".repeat(gap), Tone::Plain)
                        .join(values.next().unwrap_or_default()),
                ]
            } else {
                ruler.wrap(&name, width)
            };
            lines.extend(values.map(|value| Rich::plain(" ".repeat(indent)).join(value)));
            lines
        });
        if self.changed > 0 {
            canvas.caption(
                frame.area,
                Rich::faint(format!(
                    "• new, in {}; those come first",
                    text::count(self.changed, "set")
                )),
            );
        }
    }
}
