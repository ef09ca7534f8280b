//! Typing or pasting a grammar, with its verdict beside it.

use crossterm::event::KeyEvent;
use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::widgets::Widget;
use ratatui_textarea::TextArea;

use super::{Prompt, PromptReply};
use crate::files::{LoadOptions, Loaded, Origin};
use crate::source::{Diagnostic, Severity, Source, text};
use crate::tui::canvas::{Border, Canvas};
use crate::tui::effect::Effect;
use crate::tui::keys::{self, Command, Hints};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::tui::session::Draft;
use crate::wording::findings;

/// A longer text is read only when the editor is left, so that typing stays quick.
const LONGEST_LIVE: usize = 100_000;
/// From this width on, the verdict stands beside the text and not under it.
const SIDE_BY_SIDE: u16 = 110;
const VERDICT_HEIGHT: u16 = 8;
const MOST_REMARKS: usize = 12;

pub(crate) struct Editor {
    name: String,
    area: TextArea<'static>,
    verdict: Vec<Rich>,
}

fn remark(diagnostic: &Diagnostic) -> Rich {
    let tone = if diagnostic.is_error() {
        Tone::Error
    } else {
        Tone::Warning
    };
    let line = diagnostic.position().map_or(1, |at| at.line);
    let help = diagnostic
        .help
        .as_ref()
        .map_or(String::new(), |help| format!("; {help}"));
    Rich::new(format!("Line {line}: "), tone).join(Rich::sentence(
        &format!("{}{help}.", diagnostic.message),
        Tone::Plain,
    ))
}

fn verdict(draft: &Draft) -> Vec<Rich> {
    if draft.text.trim().is_empty() {
        return vec![Rich::sentence(
            "Type or paste rules, one to a line, such as `S -> ( S ) S | eps`. Most other notations are read too.",
            Tone::Plain,
        )];
    }
    if draft.text.len() > LONGEST_LIVE {
        return vec![Rich::plain(
            "This is long, so it is read when you are done.",
        )];
    }
    let origin = Origin::Memory(Source::new(draft.name.as_str(), draft.text.as_str()));
    let loaded = match Loaded::new(&origin, &LoadOptions::default()) {
        Ok(loaded) => loaded,
        Err(faults) => {
            return faults
                .iter()
                .filter(|fault| fault.is_error())
                .take(MOST_REMARKS)
                .map(remark)
                .collect();
        }
    };
    let analysis = &loaded.analysis;
    let tone = if analysis.is_settled() {
        Tone::Good
    } else {
        Tone::Error
    };
    let size = format!(
        " {}, read as {}.",
        text::count(analysis.grammar.productions().len(), "production"),
        loaded.notation
    );
    let mut lines = vec![
        Rich::new(format!("It {}.", findings::verdict(analysis)), tone).then(size, Tone::Faint),
    ];
    lines.extend(
        loaded
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.severity > Severity::Note)
            .take(MOST_REMARKS)
            .map(remark),
    );
    for group in analysis.conflicts.groups().iter().take(MOST_REMARKS) {
        lines.push(Rich::sentence(
            &format!(
                "Conflict in {}",
                findings::group_title(&analysis.grammar, group)
            ),
            Tone::Plain,
        ));
    }
    lines
}

/// `text` with every line end a line feed, and other control characters written out.
fn printable(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    text.split('\n')
        .map(text::escape_line)
        .collect::<Vec<_>>()
        .join("\n")
}

impl Editor {
    pub(crate) fn new(draft: &Draft) -> Self {
        let mut area = TextArea::from(printable(&draft.text).lines());
        area.set_cursor_line_style(Style::new());
        area.set_line_number_style(Style::new());
        Self {
            name: draft.name.clone(),
            area,
            verdict: verdict(draft),
        }
    }

    fn draft(&self) -> Draft {
        Draft {
            name: self.name.clone(),
            text: self.area.lines().join("\n") + "\n",
        }
    }
}

impl Prompt for Editor {
    fn key(&mut self, key: KeyEvent, _: &Model) -> PromptReply {
        match keys::prompt_command(key) {
            Some(Command::Escape) => {
                return PromptReply::Done(Effect::TakeDraft {
                    draft: self.draft(),
                    then_save: false,
                });
            }
            Some(Command::SaveGrammar) => {
                return PromptReply::Done(Effect::TakeDraft {
                    draft: self.draft(),
                    then_save: true,
                });
            }
            _ => {}
        }
        // Windows reports AltGr, with which `|` is typed on many keyboards, as Ctrl and Alt.
        let is_alt_gr = key
            .modifiers
            .contains(crossterm::event::KeyModifiers::CONTROL)
            && !keys::is_control(key);
        let key = if is_alt_gr {
            KeyEvent::from(key.code)
        } else {
            key
        };
        if self.area.input(key) {
            self.verdict = verdict(&self.draft());
        }
        PromptReply::Stay
    }

    fn paste(&mut self, text: &str) {
        self.area.insert_str(printable(text));
        self.verdict = verdict(&self.draft());
    }

    fn draw(&self, canvas: &mut Canvas<'_>, footer: Rect) {
        let done = Rich::hints(&Hints::default().with(Command::Escape, "step through it").0);
        canvas.line(
            footer,
            &done
                .then(
                    format!(" {}", keys::prompt_key(Command::SaveGrammar)),
                    Tone::Key,
                )
                .then(" save ", Tone::Plain),
        );
    }

    fn draw_over_all(&self, canvas: &mut Canvas<'_>, area: Rect) -> bool {
        let [text, verdict] = if area.width >= SIDE_BY_SIDE {
            Layout::horizontal([Fill(1), Percentage(38)]).areas(area)
        } else {
            Layout::vertical([Fill(1), Length(VERDICT_HEIGHT.min(area.height / 3))]).areas(area)
        };
        let inner = canvas.frame(
            text,
            Rich::new("Grammar", Tone::Strong)
                .then(format!(" · {}, not saved", self.name), Tone::Plain),
            Border::Thick,
        );
        self.area.render(inner, canvas.buffer);
        let inner = canvas.frame(verdict, Rich::new("Verdict", Tone::Strong), Border::Thin);
        let inner = crate::tui::canvas::columns(inner, 1, usize::MAX);
        let lines: Vec<_> = self
            .verdict
            .iter()
            .flat_map(|line| canvas.ruler().hang(line, 2, inner.width.into()))
            .collect();
        canvas.lines(inner, &lines);
        true
    }

    fn holds_files(&self) -> bool {
        true
    }
}
