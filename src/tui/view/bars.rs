//! The header, the sentence and the footer.

use ratatui::layout::{Margin, Rect};

use super::canvas::{Canvas, columns, row};
use super::input;
use crate::parser::{Action, Halt, Method};
use crate::report::{diagnostics, findings, narration};
use crate::source::{Severity, text};
use crate::tui::app::{App, Pane, Purpose, Stage, Target};
use crate::tui::keys::{self, Command};
use crate::tui::page::Link;
use crate::tui::rich::{Rich, Tone};

pub(crate) fn header(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    let (analysis, width) = (app.session.analysis(), usize::from(area.width));
    let badge = Rich::new(
        format!(" {} ", findings::badge(analysis)),
        if analysis.is_settled() { Tone::Good } else { Tone::Error },
    );
    let counter = Rich::plain(format!(" {} ", counter(app)));
    let short_counter = Rich::plain(counter.0[0].0.replace("step ", ""));
    let tabs = |named: bool, roomy: bool| {
        Stage::ALL.map(|stage| match (stage.index() + 1, stage.name()) {
            (number, name) if stage == app.stage => {
                Rich::plain(if roomy { "" } else { " " }).then(format!("[{number} {name}]"), Tone::Lit)
            }
            (number, name) => {
                let name = if named { format!(" {name}") } else { String::new() };
                Rich::new(format!(" {number}"), Tone::Key)
                    .then(name, Tone::Plain)
                    .then(if roomy { " " } else { "" }, Tone::Plain)
            }
        })
    };
    let used = |(tabs, counter): &([Rich; 5], &Rich)| {
        tabs.iter().chain([&badge, *counter]).map(|part| canvas.width(part)).sum::<usize>() + 2
    };
    let least_name = canvas.width_of(app.session.loaded.name()).min(7);
    let forms =
        [(tabs(true, true), &counter), (tabs(true, false), &counter), (tabs(true, false), &short_counter)];
    let form = forms
        .into_iter()
        .find(|form| used(form) + least_name <= width)
        .unwrap_or_else(|| (tabs(false, false), &short_counter));
    let name = text::clip(app.session.loaded.name(), width.saturating_sub(used(&form)).max(4));
    let (tabs, counter) = form;
    let title = Rich::new(format!(" {name} "), Tone::Strong).join(badge);
    let area_left = columns(area, 0, width.saturating_sub(canvas.width(counter)));
    canvas.line(area_left, &title);
    let mut left = canvas.width(&title);
    for (stage, tab) in Stage::ALL.into_iter().zip(tabs) {
        let place = columns(area_left, left, canvas.width(&tab));
        canvas.line(place, &tab);
        canvas.drawn.targets.push((place, Target::Stage(stage)));
        left += canvas.width(&tab);
    }
    canvas.line_right(area, counter);
}

fn counter(app: &App) -> String {
    let (place, last) = (app.place().div_ceil(app.stride()), app.last_place(app.stage) / app.stride());
    match app.stage {
        _ if let Some(score) = &app.practice => format!("score {}/{}", score.right, score.asked.len()),
        Stage::Parse if app.session.timeline.is_none() => "no input".to_owned(),
        Stage::Parse if app.is_exploring() => format!("step {place}/…"),
        _ => format!("step {place}/{last}"),
    }
}

/// Why the last step happened, in about `columns` columns.
fn sentence(app: &App, columns: usize) -> String {
    let (analysis, history) = (app.session.analysis(), &app.session.history);
    match (app.stage, app.place()) {
        (Stage::Sets(kind), 0) => narration::sets_opening(&analysis.grammar, kind),
        (Stage::Sets(kind), _) => match app.fine_visit() {
            Some(visit) => narration::visit(analysis, history, kind, visit, columns),
            None => narration::iteration(&analysis.grammar, history, kind, app.iteration(), columns),
        },
        (Stage::Table, 0) => narration::TABLE_OPENING.to_owned(),
        (Stage::Table, _) => match app.production_in_use() {
            Some(production) => narration::placement(analysis, production),
            None => format!("{} The grammar {}.", narration::SYNCH, findings::verdict(analysis)),
        },
        (Stage::Parse, _) => match app.moment() {
            Some(moment) if matches!(moment.step.action, Action::Halt(Halt::LeftRecursion(_))) => {
                format!("{} Press f to fix it.", moment.sentence)
            }
            Some(moment) => moment.sentence.clone(),
            None if app.method() == Method::Backtrack && app.session.timeline.is_some() => {
                "Backtracking needs no table: it tries the alternatives in order, and backs up from each dead end.".to_owned()
            }
            None if !analysis.is_settled() => {
                format!("This grammar {}. Press c to see why, or f to fix it.", findings::verdict(analysis))
            }
            None if app.session.timeline.is_none() => "There is no input yet.".to_owned(),
            None => format!(
                "The parser starts with {} on the stack, above the end marker $.",
                analysis.grammar.label(analysis.grammar.start)
            ),
        },
    }
}

/// What must be said before the sentence: a notice, a broken save, or work in progress.
fn alert(app: &App) -> Option<Rich> {
    let progress = app.seek.and(app.session.timeline.as_ref()).zip(app.session.input.as_ref()).map(
        |(timeline, input)| {
            let percent = timeline.known().lookahead.span.end * 100 / input.text.len().max(1);
            Rich::new(format!("Working… {percent}% of the input is parsed. Esc stops."), Tone::Strong)
        },
    );
    let broken = app.session.broken().find(|diagnostic| diagnostic.is_error()).map(|fault| {
        let place = diagnostics::one_line(fault);
        let short = fault.source.as_ref().and_then(|source| place.get(source.name.rfind(['/', '\\'])? + 1..));
        Rich::new(format!("✗ {}.", short.unwrap_or(&place)), Tone::Error)
            .then(" Showing the last good version; d has the details.", Tone::Plain)
    });
    let warning = app
        .session
        .loaded
        .diagnostics
        .iter()
        .find(|diagnostic| diagnostic.severity == Severity::Warning)
        .filter(|_| app.is_untouched);
    let warning = warning.map(|warning| {
        Rich::new(
            format!(
                "Line {}: {}.",
                warning.position().map_or(1, |at| at.line),
                text::clip(&warning.message, 110)
            ),
            Tone::Warning,
        )
        .then(" d has the details.", Tone::Plain)
    });
    let searching = app.job.as_ref().map(|job| {
        Rich::new(format!("Searching… {}% of the bound. Esc stops.", job.monitor.percent()), Tone::Strong)
    });
    progress.or(searching).or_else(|| app.notice.clone()).or(broken).or(warning)
}

pub(crate) fn status(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    let area = area.inner(Margin::new(1, 0));
    if let Some(Purpose::Answer(quiz, _)) = app.prompt.as_ref().map(|prompt| &prompt.purpose) {
        return canvas.paragraph(area, &Rich::new(quiz.question(&app.session), Tone::Strong));
    }
    let alert = alert(app);
    let taken =
        alert.as_ref().map_or(0, |alert| canvas.wrap(alert, area.width.into()).len().min(area.height.into()))
            as u16;
    if let Some(alert) = alert {
        canvas.paragraph(Rect { height: taken, ..area }, &alert);
    }
    if app.pages.is_empty() {
        let area = Rect { y: area.y + taken, height: area.height - taken, ..area };
        canvas.paragraph(area, &Rich::plain(sentence(app, area.area() as usize)));
    }
}

/// The keys that matter now, the most useful first.
fn hints(app: &App) -> Vec<(Command, &'static str)> {
    let session = &app.session;
    let step = app.moment().map(|moment| moment.step).filter(|_| app.stage == Stage::Parse);
    let known =
        session.timeline.as_ref().map(|timeline| timeline.known()).filter(|_| app.stage == Stage::Parse);
    let has_warnings =
        session.loaded.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Warning);
    let can_step = app.stage != Stage::Parse || known.is_some();
    let candidates: &[(bool, Command, &'static str)] = match (app.pages.last(), app.inspecting) {
        (Some(page), _) => &[
            (true, Command::Down, "move"),
            (page.selected.is_some(), Command::Enter, page.selected_link().map_or("", Link::verb)),
            (true, Command::Escape, "back"),
        ],
        (None, Some((pane, _))) => &[
            (true, Command::Down, "move"),
            (!matches!(pane, Pane::Tree | Pane::Parse), Command::Enter, "why"),
            (pane == Pane::Tree, Command::Enter, "fold"),
            (pane == Pane::Tree, Command::TreeKind, "other views"),
            (pane == Pane::Parse && app.method() != Method::Descent, Command::Enter, "go there"),
            (app.hit.is_some(), Command::Next, "next hit"),
            (true, Command::NextPane, "next pane"),
            (true, Command::Zoom, if app.zoomed { "unzoom" } else { "zoom" }),
            (true, Command::Escape, "back"),
            (true, Command::SavePane, "save"),
            (true, Command::Search, "search"),
        ],
        (None, None) if app.practice.is_some() => &[
            (true, Command::Forward, "next question"),
            (true, Command::Back, "back"),
            (true, Command::Stage, "stage"),
            (true, Command::Practice, "end practice"),
        ],
        (None, None) if app.playing.is_some() => &[
            (true, Command::Play, "pause"),
            (true, Command::Faster, "faster"),
            (true, Command::Slower, "slower"),
        ],
        (None, None) => &[
            (can_step, Command::Forward, "step"),
            (app.place() > 0, Command::Back, "back"),
            (
                step.is_some_and(|step| step.conflict && step.action.production().is_some()),
                Command::OtherProduction,
                "other choice",
            ),
            (!session.analysis().is_settled(), Command::Fix, "fix"),
            (!session.analysis().is_settled(), Command::Conflicts, "conflicts"),
            (!can_step, Command::TypeInput, "type an input"),
            (app.hit.is_some(), Command::Next, "next hit"),
            (app.zoomed, Command::Zoom, "unzoom"),
            (true, Command::Stage, "stage"),
            (!app.undo.is_empty(), Command::SaveGrammar, "save"),
            (!app.undo.is_empty(), Command::Undo, "undo"),
            (has_warnings, Command::Messages, "warnings"),
            (app.hit.is_none() && known.is_some_and(|known| known.errors > 0), Command::Next, "next error"),
            (
                step.is_some_and(|step| step.error) && app.method() != Method::Backtrack,
                Command::Recovery,
                "recovery",
            ),
            (app.set_kind().is_some(), Command::FineForward, "one production"),
            (known.is_some() && app.method() != Method::Table, Command::Method, "method"),
            (
                known.is_some() && (app.wants_tree || app.place() > 0),
                Command::TreeKind,
                if app.wants_tree { "other views" } else { "tree" },
            ),
            (true, Command::NextPane, "inspect"),
            (known.is_some(), Command::TypeInput, "input"),
            (known.is_some() && app.method() == Method::Table, Command::Method, "method"),
            (can_step && app.place() == 0, Command::Practice, "practice"),
            (can_step, Command::Play, "play"),
        ],
    };
    candidates.iter().filter(|(wanted, ..)| *wanted).map(|&(_, command, label)| (command, label)).collect()
}

/// However wide the screen, more hints than this are not read.
const MOST_HINTS: usize = 7;

pub(crate) fn footer(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    let hint = |key: &str, label: &str| {
        Rich::new(format!(" {key}"), Tone::Key).then(format!(" {label} "), Tone::Plain)
    };
    if let Some(prompt) = &app.prompt {
        let label = match &prompt.purpose {
            Purpose::Why => "Why (nullable A, first A t, follow A t, cell A t)",
            Purpose::Save(Pane::Grammar) => "Save the grammar as",
            Purpose::Save(Pane::Tree) => "Save as (.dot .tex .md .csv .txt)",
            Purpose::Save(_) => "Save as (.md .tex .csv .txt)",
            Purpose::Answer(..) => "Your answer",
            Purpose::Overwrite(_, path) => {
                return canvas.line(
                    area,
                    &hint("y", "replace it")
                        .join(hint("n", "keep it"))
                        .then(format!(" {} exists.", path.display()), Tone::Warning),
                );
            }
            Purpose::GoTo => "Go to step",
            Purpose::Search => "Search for a symbol",
            Purpose::Input(_) => {
                return canvas.line(
                    area,
                    &hint("enter", "parse it")
                        .join(hint("↑↓", "other line"))
                        .join(hint("ctrl-u", "clear"))
                        .join(hint("esc", "cancel")),
                );
            }
        };
        let label = Rich::new(format!(" {label}: "), Tone::Strong);
        canvas.line(area, &label);
        return input::field(canvas, columns(row(area, 0), canvas.width(&label), usize::MAX), &prompt.field);
    }
    let always = hint(keys::label(Command::Help), "help").join(hint(keys::label(Command::Quit), "quit"));
    let mut line = Rich::default();
    for (command, label) in hints(app).into_iter().take(MOST_HINTS) {
        let next = hint(keys::label(command), label);
        if canvas.width(&line) + canvas.width(&next) + canvas.width(&always) <= area.width.into() {
            line = line.join(next);
        }
    }
    canvas.line(area, &line.join(always));
}
