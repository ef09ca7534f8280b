//! The Tree pane: the parse tree, the abstract tree, or a derivation.

use ratatui::layout::Rect;

use super::pane::{Export, Pane, Reply, Size, no_input};
use super::tree_view::{Extent, TreeKind, TreeView};
use crate::parser::{Forms, Mark, Side};
use crate::source::Diagnostic;
use crate::tui::canvas::{Canvas, Cursor, Frame, columns, row, window};
use crate::tui::keys::{Command, Hints};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::wording::labelled::Labelled;
use crate::wording::sheet::Room;
use crate::wording::top_down::{self, Stroke};

fn tone(model: &Model, view: &TreeView, index: usize) -> Tone {
    let row = &view.outline.rows[index];
    match (row.mark, row.symbol) {
        (Mark::Missing | Mark::Inserted, _) => Tone::Warning,
        (Mark::Abandoned, _) => Tone::Abandoned,
        _ if view.outline.latest == Some(index) => Tone::Lit,
        (Mark::Pending, _) => Tone::Faint,
        (Mark::Done, Some(symbol)) => Tone::of(symbol, model.hit),
        (Mark::Done, None) => Tone::Plain,
    }
}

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
            stroke.row.map_or(Tone::Faint, |row| tone(model, view, row)),
        );
        canvas.line(
            columns(row(inner, index), left + stroke.column, usize::MAX),
            &text,
        );
    }
}

fn draw_outline(
    canvas: &mut Canvas<'_>,
    model: &Model,
    frame: Frame,
    inner: Rect,
    view: &TreeView,
    tree: Labelled<'_>,
) {
    let rows = &view.outline.rows;
    let in_view = frame.in_view.row;
    // A deep branch slides to the left, so that what is in view keeps its room.
    let levels = (usize::from(inner.width).saturating_sub(16) / 3).max(2);
    let hidden = view
        .visible
        .get(in_view)
        .map_or(0, |&index| rows[index].depth as usize)
        .saturating_sub(levels);
    canvas.list(frame, inner, view.visible.len(), |position| {
        let index = view.visible[position];
        let shown_levels = (rows[index].depth as usize)
            .saturating_sub(hidden)
            .min(inner.width.into());
        let is_folded = view.outline.has_children(index)
            && view.visible.get(position + 1) != Some(&(index + 1));
        Rich::faint(format!(
            "{}{}",
            if hidden > 0 { "‹" } else { " " },
            tree.guides(index, shown_levels)
        ))
        .then(tree.label(&rows[index]), tone(model, view, index))
        .then(if is_folded { " […]" } else { "" }, Tone::Key)
        .then(
            if rows[index].mark == Mark::Pending {
                " …"
            } else {
                ""
            },
            Tone::Faint,
        )
        .then(
            if view.outline.latest == Some(index) {
                " ◂"
            } else {
                ""
            },
            Tone::Key,
        )
    });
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
        let reaches = [64, 12, 8, 6, 4, 3, 2]
            .into_iter()
            .map(|reach| forms.show(reach));
        let form = reaches.reduce(|wider, narrower| {
            if canvas.width_of(&wider) + 3 > inner.width.into() {
                narrower
            } else {
                wider
            }
        });
        let tone = if index + 1 == count {
            Tone::Strong
        } else {
            Tone::Plain
        };
        lines.push(
            Rich::faint(if index == 0 { "   " } else { " ⇒ " })
                .then(form.unwrap_or_default(), tone),
        );
        forms.next();
    }
    canvas.list(frame, inner, count, |index| {
        lines[index - shown.start].clone()
    });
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
    if view.kind == TreeKind::Abstract && inner.height > 3 && view.outline.rows.len() < 200 {
        let line = Rich::plain(format!(" {}", tree.bracketed()));
        let height = canvas
            .ruler()
            .wrap(&line, inner.width.into())
            .len()
            .min(usize::from(inner.height) / 4) as u16;
        inner.height -= height;
        canvas.paragraph(
            Rect {
                y: inner.bottom(),
                height,
                ..inner
            },
            &line,
        );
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
        None => draw_outline(canvas, model, frame, inner, view, tree),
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
            _ if is_open => self.folds.insert(node),
            _ => self.folds.remove(&node),
        };
        view.fold(&self.folds);
        Some(row)
    }
}

impl Pane for TreePane {
    fn prepare(&mut self, model: &Model) {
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
        let folds = matches!(command, Command::Left | Command::Right | Command::Enter);
        folds.then(|| {
            Reply::MoveTo(Cursor {
                row: self.fold(cursor.row, command).unwrap_or(cursor.row),
                column: 0,
            })
        })
    }

    fn hints(&self, _: &Model, hints: Hints) -> Hints {
        hints
            .with(Command::Enter, "fold")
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
