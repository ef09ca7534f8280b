//! Draws the app. Nothing here changes it, and only what is on screen is worked out.

mod canvas;
mod choices;
mod descent;
mod equations;
mod footer;
mod grammar;
mod grid;
mod header;
mod input;
mod iterations;
mod page;
mod parse;
mod sets;
mod status;
mod table;
mod tree;

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::app::{App, Drawn, Pane, Stage};
use super::rich::Rich;
use super::theme::Theme;
use crate::parser::Method;
use canvas::Canvas;

const SMALLEST: (u16, u16) = (40, 12);
/// From this width on, the tree has room beside the trace.
const TREE_FITS: u16 = 100;

pub(crate) fn draw(app: &App, theme: Theme, buffer: &mut Buffer) -> Drawn {
    let area = buffer.area;
    let mut canvas = Canvas {
        buffer,
        theme,
        drawn: Drawn::default(),
    };
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        canvas.paragraph(
            area,
            &Rich::plain(format!(
                "Too small: needs {}x{}. q quits.",
                SMALLEST.0, SMALLEST.1
            )),
        );
        return canvas.drawn;
    }
    let status_height = if area.height >= 24 { 3 } else { 2 };
    let [header, body, status, footer] =
        Layout::vertical([Length(1), Fill(1), Length(status_height), Length(1)]).areas(area);
    header::draw(&mut canvas, app, header);
    if let Some(page) = app.pages.last() {
        let has_status = app.notice.is_some() || app.job.is_some();
        page::draw(
            &mut canvas,
            page,
            if has_status { body } else { body.union(status) },
        );
        if has_status {
            status::draw(&mut canvas, app, status);
        }
    } else {
        for (pane, area) in arrange(app, body) {
            draw_pane(&mut canvas, app, pane, area);
        }
        status::draw(&mut canvas, app, status);
    }
    footer::draw(&mut canvas, app, footer);
    canvas.drawn
}

fn draw_pane(canvas: &mut Canvas<'_>, app: &App, pane: Pane, area: Rect) {
    match (pane, app.set_kind()) {
        (Pane::Grammar, _) => grammar::draw(canvas, app, area),
        (Pane::Equations, Some(kind)) => equations::draw(canvas, app, kind, area),
        (Pane::Sets, Some(kind)) => iterations::draw(canvas, app, kind, area),
        (Pane::Sets | Pane::Equations, None) => sets::draw(canvas, app, area),
        (Pane::Table, _) => table::draw(canvas, app, area),
        (Pane::Parse, _) => parse::draw(canvas, app, area),
        (Pane::Choices, _) => choices::draw(canvas, app, area),
        (Pane::Tree, _) => tree::draw(canvas, app, area),
    }
}

/// The stage's own pane goes below, next to the sentence about it; the others share the top.
fn arrange(app: &App, body: Rect) -> Vec<(Pane, Rect)> {
    let inspected = app.inspecting.map(|(pane, _)| pane);
    if app.zoomed || body.width < 60 || body.height < 13 {
        return vec![(inspected.unwrap_or(app.main_pane()), body)];
    }
    let grammar = app.session.grammar();
    let wanted = grammar
        .productions()
        .len()
        .max(grammar.nonterminals().len() + 1)
        + 2
        + grammar::FACTS_HEIGHT;
    let height = usize::from(body.height);
    let heads = grammar.nonterminals().len();
    let needed_below = match app.stage {
        Stage::Sets(kind) if !app.sets_are_turned() => {
            app.session.history.log(kind).iterations() as usize + 4
        }
        Stage::Sets(_) | Stage::Table => heads + 3,
        Stage::Parse => height,
    };
    let top_height = wanted
        .clamp(
            8,
            (height * 9 / 20)
                .max(height.saturating_sub(needed_below))
                .max(8),
        )
        .min(height - 7) as u16;
    let [top, bottom] = Layout::vertical([Length(top_height), Fill(1)]).areas(body);
    // The pane being inspected may take more than its share.
    let share = |pane, wanted: usize, percent: usize| {
        let percent = if inspected == Some(pane) {
            percent + 18
        } else {
            percent
        };
        Length(wanted.min(usize::from(body.width) * percent / 100) as u16)
    };
    let grammar_width = share(
        Pane::Grammar,
        grammar::natural_width(app),
        if app.stage == Stage::Parse { 32 } else { 38 },
    );
    match app.stage {
        Stage::Sets(_) => {
            let [left, middle, right] =
                Layout::horizontal([grammar_width, Fill(1), Length(12)]).areas(top);
            let [upper, lower] = Layout::vertical([Fill(1), Fill(1)]).areas(right);
            vec![
                (Pane::Grammar, left),
                (Pane::Equations, middle),
                (Pane::Table, upper),
                (Pane::Parse, lower),
                (Pane::Sets, bottom),
            ]
        }
        Stage::Table => {
            let [left, middle, right] =
                Layout::horizontal([grammar_width, Fill(1), Length(12)]).areas(top);
            vec![
                (Pane::Grammar, left),
                (Pane::Sets, middle),
                (Pane::Parse, right),
                (Pane::Table, bottom),
            ]
        }
        // Backtracking uses neither the sets nor the table, and its tree is what there is to see.
        Stage::Parse if app.method() == Method::Backtrack && app.session.timeline.is_some() => {
            let [left, tree] = Layout::horizontal([Fill(1), Length(body.width / 3)]).areas(body);
            let [upper, trace] = Layout::vertical([Length(top_height), Fill(1)]).areas(left);
            let [rules, choices] = Layout::horizontal([grammar_width, Fill(1)]).areas(upper);
            vec![
                (Pane::Grammar, rules),
                (Pane::Choices, choices),
                (Pane::Parse, trace),
                (Pane::Tree, tree),
            ]
        }
        Stage::Parse if app.wants_tree && app.session.timeline.is_some() => {
            let [left, tree] =
                Layout::horizontal([Fill(1), Length(body.width * 2 / 5)]).areas(body);
            let [upper, trace] = Layout::vertical([Length(top_height), Fill(1)]).areas(left);
            let [rules, other] = Layout::horizontal([grammar_width, Fill(1)]).areas(upper);
            let beside = if inspected == Some(Pane::Sets) {
                Pane::Sets
            } else {
                Pane::Table
            };
            vec![
                (Pane::Grammar, rules),
                (beside, other),
                (Pane::Parse, trace),
                (Pane::Tree, tree),
            ]
        }
        Stage::Parse => {
            let sets_width = share(
                Pane::Sets,
                sets::natural_width(app),
                if inspected == Some(Pane::Table) {
                    22
                } else {
                    32
                },
            );
            let [left, middle, right] =
                Layout::horizontal([grammar_width, sets_width, Fill(1)]).areas(top);
            let mut panes = vec![
                (Pane::Grammar, left),
                (Pane::Sets, middle),
                (Pane::Table, right),
            ];
            let tree_percent = match inspected {
                Some(Pane::Tree) => 50,
                _ if body.width >= TREE_FITS && app.session.timeline.is_some() => 32,
                _ => 0,
            };
            let [trace, tree] = Layout::horizontal([
                Fill(1),
                Length((u32::from(body.width) * tree_percent / 100) as u16),
            ])
            .areas(bottom);
            panes.push((Pane::Parse, trace));
            panes.extend((tree_percent > 0).then_some((Pane::Tree, tree)));
            panes
        }
    }
}
