//! The Tree pane: the parse tree, the abstract tree, or a derivation.

use ratatui::layout::Rect;

use super::outline;
use super::pane::{Export, Pane, Reply, Size, no_input};
use super::tree_view::{Extent, TreeKind, TreeView};
use crate::parser::{Forms, Side};
use crate::source::Diagnostic;
use crate::tui::canvas::{Canvas, Cursor, Frame, columns, row, window};
use crate::tui::effect::Effect;
use crate::tui::keys::{Command, Hints};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::wording::labelled::Labelled;
use crate::wording::sheet::Room;
use crate::wording::top_down::{self, Stroke};

/// Symbols of a sentential form on either side of where it changed. A form is wrapped before it gets fewer than the least.
const REACHES: [usize; 6] = [64, 12, 8, 6, 4, 3];
const LEAST_REACH: usize = 2;
/// A larger abstract tree is not also written on one line.
const MOST_BRACKETED: usize = 200;

fn draw_top_down(
    canvas: &mut Canvas<'_>,
    model: &Model,
    inner: Rect,
    view: &TreeView,
    lines: &[Vec<Stroke>],
) {
    let width = lines
        .iter()
        .flatten()
        .map(|stroke| stroke.column + canvas.width_of(&stroke.text))
        .max()
        .unwrap_or(0);
    let left = usize::from(inner.width).saturating_sub(width) / 2;
    for (index, stroke) in lines
        .iter()
        .enumerate()
        .flat_map(|(index, line)| line.iter().map(move |stroke| (index, stroke)))
    {
        let text = Rich::new(
            stroke.text.as_str(),
            stroke
                .row
                .map_or(Tone::Faint, |row| outline::tone(model, view, row)),
        );
        canvas.line(
            columns(row(inner, index), left + stroke.column, usize::MAX),
            &text,
        );
    }
}

fn draw_derivation(
    canvas: &mut Canvas<'_>,
    model: &Model,
    frame: Frame,
    inner: Rect,
    view: &TreeView,
    side: Side,
) {
    let count = view.rows;
    let mut forms = Forms::new(&view.tree, model.session.grammar(), side);
    let shown = window(frame.in_view.row, count, inner.height.into());
    forms.by_ref().take(shown.start).for_each(drop);
    let mut lines = Vec::new();
    for index in shown.clone() {
        // As many symbols on either side of the change as fit.
        let fitting = REACHES
            .iter()
            .map(|&reach| forms.show(reach))
            .find(|form| canvas.width_of(form) + 3 <= inner.width.into());
        let form = fitting.unwrap_or_else(|| forms.show(LEAST_REACH));
        let tone = if index + 1 == count {
            Tone::Strong
        } else {
            Tone::Plain
        };
        let line = Rich::faint(if index == 0 { "   " } else { " ⇒ " }).then(form, tone);
        lines.push(
            model
                .ruler()
                .hang(&line.toned(frame.selection(index)), 3, inner.width.into()),
        );
        forms.next();
    }
    canvas.list_ready(frame, inner, count, shown.start, &lines);
}

fn draw(canvas: &mut Canvas<'_>, model: &Model, frame: Frame, view: &TreeView) {
    let Some(source) = &model.session.input else {
        return;
    };
    let detail = match view.kind {
        _ if view.steps_before > 0 => format!("from step {}", view.steps_before + 1),
        TreeKind::Derivation(Side::Right) => "reductions, read upwards".to_owned(),
        _ => String::new(),
    };
    let mut inner = canvas.pane(frame, view.kind.name(), &detail);
    if let TreeKind::Derivation(side) = view.kind {
        return draw_derivation(canvas, model, frame, inner, view, side);
    }
    let tree = Labelled {
        outline: &view.outline,
        grammar: model.session.grammar(),
        source,
    };
    if view.kind == TreeKind::Abstract && view.outline.rows.len() < MOST_BRACKETED {
        // The tree on one line stands below, where it fits with no word broken.
        let bracketed = tree.bracketed();
        let lines = canvas
            .ruler()
            .wrap(&Rich::plain(format!(" {bracketed}")), inner.width.into());
        if lines.len() <= usize::from(inner.height) / 4
            && bracketed
                .split(' ')
                .all(|word| canvas.width_of(word) < inner.width.into())
        {
            let height = lines.len() as u16;
            canvas.lines(
                Rect {
                    y: inner.bottom() - height,
                    height,
                    ..inner
                },
                &lines,
            );
            inner.height -= height;
        }
    }
    let may_be_drawn = view.extent == Extent::Stepping
        && view.visible.len() == view.outline.rows.len()
        && view
            .outline
            .rows
            .iter()
            .all(|row| 2 * row.depth < inner.height.into());
    match may_be_drawn
        .then(|| top_down::draw(tree, inner.width.into(), model.charset))
        .flatten()
        .filter(|lines| lines.len() <= inner.height.into())
    {
        Some(lines) => draw_top_down(canvas, model, inner, view, &lines),
        None => outline::draw(canvas, model, frame, inner, view, tree),
    }
}

#[derive(Default)]
pub(crate) struct TreePane {
    kind: TreeKind,
    /// Rows whose branches are hidden.
    folds: std::collections::BTreeSet<usize>,
    view: Option<TreeView>,
    /// The revision of the model that `view` is for, and the parse that `folds` are for.
    revision: Option<u64>,
    parse: u64,
}

impl TreePane {
    pub(crate) fn show_next_kind(&mut self) {
        self.kind = self.kind.next();
    }

    pub(crate) fn unfold(&mut self) {
        self.folds.clear();
        self.revision = None;
    }

    fn rebuild(&mut self, model: &Model, extent: Extent) {
        if std::mem::replace(&mut self.parse, model.session.parses) != model.session.parses {
            self.folds.clear();
        }
        self.revision = Some(model.revision());
        self.view = model
            .session
            .timeline
            .as_ref()
            .map(|timeline| TreeView::grow(model, timeline, self.kind, extent));
        self.view.iter_mut().for_each(|view| view.fold(&self.folds));
    }

    /// Builds more of the tree than stepping needs. Gives the row that is as far from the last step as `row` was.
    fn browse(&mut self, model: &Model, row: usize) -> usize {
        if self
            .view
            .as_ref()
            .is_none_or(|view| view.extent == Extent::Browsing)
        {
            return row;
        }
        let offset = row as isize - self.spotlight(model).row as isize;
        self.rebuild(model, Extent::Browsing);
        self.spotlight(model).row.saturating_add_signed(offset)
    }

    /// Folds or unfolds a branch; Left on a leaf goes to its parent. Gives the cursor's new row.
    fn fold(&mut self, row: usize, command: Command) -> Option<usize> {
        let view = self.view.as_mut()?;
        let node = *view.visible.get(row)?;
        let is_open = view.outline.has_children(node) && !self.folds.contains(&node);
        match command {
            Command::Left if !is_open => {
                let parent = view.outline.rows[node].parent()?;
                return Some(view.visible.partition_point(|&other| other < parent));
            }
            Command::Right if is_open => return Some(row + 1),
            Command::Left => self.folds.insert(node),
            _ => self.folds.remove(&node),
        };
        view.fold(&self.folds);
        Some(row)
    }
}

impl Pane for TreePane {
    fn prepare(&mut self, model: &Model, _: usize) {
        if self.revision != Some(model.revision()) {
            self.rebuild(model, Extent::Stepping);
        }
    }

    fn size(&self, _: &Model, _: usize) -> Size {
        Size {
            rows: self.view.as_ref().map_or(0, |view| view.rows),
            columns: 1,
        }
    }

    fn spotlight(&self, _: &Model) -> Cursor {
        Cursor {
            row: self.view.as_ref().map_or(0, TreeView::latest),
            column: 0,
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        if let Some(view) = &self.view {
            draw(canvas, model, frame, view);
        }
    }

    fn follows_steps(&self) -> bool {
        true
    }

    fn start_moving(&mut self, model: &Model, cursor: Cursor) -> Cursor {
        Cursor {
            row: self.browse(model, cursor.row),
            column: 0,
        }
    }

    fn key(&mut self, command: Command, _: &Model, cursor: Cursor) -> Option<Reply> {
        if command == Command::Enter {
            let view = self.view.as_ref()?;
            let step = view.visible.get(cursor.row).and_then(|&index| {
                view.outline
                    .lineage(index)
                    .find_map(|index| view.outline.rows[index].step())
            });
            return Some(step.map_or(Reply::MoveTo(cursor), |step| {
                Reply::Do(Effect::GoTo(view.steps_before + step))
            }));
        }
        let folds = matches!(command, Command::Left | Command::Right);
        folds.then(|| {
            Reply::MoveTo(Cursor {
                row: self.fold(cursor.row, command).unwrap_or(cursor.row),
                column: 0,
            })
        })
    }

    fn hints(&self, _: &Model, hints: Hints) -> Hints {
        hints
            .with(Command::Enter, "its step")
            .with(Command::Left, "fold")
            .with(Command::TreeKind, "other views")
    }

    fn file_name(&self, _: &Model) -> Option<String> {
        Some(
            if matches!(self.kind, TreeKind::Derivation(_)) {
                "derivation.md"
            } else {
                "tree.dot"
            }
            .to_owned(),
        )
    }

    fn export<'a>(&'a mut self, model: &'a Model, _: Room) -> Result<Export<'a>, Diagnostic> {
        self.browse(model, 0);
        let grammar = model.session.grammar();
        let (view, source) = self
            .view
            .as_ref()
            .zip(model.session.input.as_ref())
            .ok_or_else(no_input)?;
        Ok(match view.kind {
            TreeKind::Derivation(side) => {
                Export::Sheet(crate::wording::tree::derivation(&view.tree, grammar, side))
            }
            TreeKind::Parse | TreeKind::Abstract => Export::Tree(Labelled {
                outline: &view.outline,
                grammar,
                source,
            }),
        })
    }
}
