//! How the grammar was read: its guesses, each of which can be flipped, and its messages.

use rustc_hash::FxHashSet;

use super::listings::add_diagnostic;
use super::page::{Link, Page};
use crate::grammar::Grammar;
use crate::notation::Guess;
use crate::source::text::{self, Charset};
use crate::source::{Doubt, Source};
use crate::tui::effect::Effect;
use crate::tui::keys::Command;
use crate::tui::rich::{Rich, Tone};
use crate::tui::session::Session;
use crate::wording::findings;

/// Productions shown of those that a flip took away, and of those that it brought.
const MOST_CHANGES_SHOWN: usize = 5;
const INDENT: usize = 4;

fn add_guess(page: &mut Page, guess: &Guess, source: &Source) {
    page.heading(guess.question);
    page.prose(match &guess.reason {
        Some(reason) => {
            let tone = if reason.doubt == Doubt::Real {
                Tone::Warning
            } else {
                Tone::Plain
            };
            Rich::sentence(
                &format!(
                    "Line {}: {}.",
                    source.position(reason.span.start).line,
                    text::escape(&reason.says)
                ),
                tone,
            )
        }
        None => Rich::plain("You have answered this."),
    });
    page.prose(Rich::plain("  ✓ ").join(Rich::sentence(
        &text::escape(&guess.choice.meaning),
        Tone::Plain,
    )));
    page.hang(INDENT);
    for other in &guess.others {
        let line = Rich::plain("    ")
            .join(Rich::sentence(&text::escape(&other.meaning), Tone::Plain))
            .then(format!("  {}", text::escape(&other.directive)), Tone::Faint);
        page.link(
            line,
            Link {
                verb: "read it so",
                effect: Effect::ReadWith(other.directive.clone()),
            },
        );
        page.hang(INDENT);
    }
}

fn add_messages(page: &mut Page, session: &Session, charset: Charset) {
    let loaded = &session.loaded;
    let is_shown_as_guess = |message: &str| {
        loaded
            .guesses
            .iter()
            .filter_map(|guess| guess.reason.as_ref())
            .any(|reason| reason.says == message)
    };
    for diagnostic in loaded
        .diagnostics
        .iter()
        .filter(|diagnostic| !is_shown_as_guess(&diagnostic.message))
    {
        add_diagnostic(page, diagnostic, charset);
    }
}

fn add_understanding(page: &mut Page, session: &Session) {
    page.gap();
    for line in findings::understanding(session.grammar(), &session.loaded.notation) {
        page.prose(Rich::plain(line));
        page.hang(findings::LABEL_WIDTH);
    }
}

fn titled(session: &Session) -> Page {
    let mut page = Page::new(format!("How {} was read", session.loaded.name()));
    page.toggle = Some(Command::Messages);
    page
}

pub(crate) fn messages(session: &Session, charset: Charset) -> Page {
    let mut page = titled(session);
    session
        .broken()
        .for_each(|diagnostic| add_diagnostic(&mut page, diagnostic, charset));
    for guess in &session.loaded.guesses {
        add_guess(&mut page, guess, &session.loaded.source);
    }
    add_understanding(&mut page, session);
    add_messages(&mut page, session, charset);
    page
}

/// Adds the productions of `grammar` that `other` lacks, and says how many there are.
fn add_own_productions(
    page: &mut Page,
    grammar: &Grammar,
    other: &Grammar,
    sign: &str,
    tone: Tone,
) -> usize {
    let theirs: FxHashSet<_> = other
        .productions()
        .map(|id| other.show_production(id))
        .collect();
    let own: Vec<_> = grammar
        .productions()
        .map(|id| grammar.show_production(id))
        .filter(|shown| !theirs.contains(shown))
        .collect();
    for shown in own.iter().take(MOST_CHANGES_SHOWN) {
        page.prose(Rich::new(format!("  {sign} {shown}"), tone));
        page.hang(INDENT);
    }
    if own.len() > MOST_CHANGES_SHOWN {
        page.prose(Rich::faint(format!(
            "    and {} more",
            own.len() - MOST_CHANGES_SHOWN
        )));
    }
    own.len()
}

/// The same page, opening with what `directive` did to the rules and with the guess that it answers.
pub(crate) fn after_flip(
    session: &Session,
    before: &Grammar,
    directive: &str,
    charset: Charset,
) -> Page {
    let mut page = titled(session);
    page.heading("What changed");
    let gone = add_own_productions(&mut page, before, session.grammar(), "-", Tone::Faint);
    let new = add_own_productions(&mut page, session.grammar(), before, "+", Tone::Strong);
    if gone + new == 0 {
        page.prose(Rich::plain("Nothing: the rules are the same either way."));
    }
    let (flipped, others): (Vec<_>, Vec<_>) = session
        .loaded
        .guesses
        .iter()
        .partition(|guess| guess.choice.directive == directive);
    flipped
        .into_iter()
        .chain(others)
        .for_each(|guess| add_guess(&mut page, guess, &session.loaded.source));
    add_understanding(&mut page, session);
    add_messages(&mut page, session, charset);
    page
}
