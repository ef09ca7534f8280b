//! What is said about tokens: what each terminal matches, the tokens of an input, and guesses.

use super::sheet::Sheet;
use crate::grammar::{Class, Grammar, Matcher, Terminal};
use crate::guess::Guess;
use crate::lexer::{Lexer, Token};
use crate::notation;
use crate::source::{Diagnostic, Source, text};

/// Terminals described before the rest are only counted.
const MOST_DESCRIBED: usize = 200;
const WIDEST_NAME: usize = 24;
const WIDEST_MATCH: usize = 200;

/// What `terminal` matches, unless that is plainly its own name.
pub(crate) fn matches(grammar: &Grammar, terminal: Terminal) -> Option<String> {
    let info = &grammar[terminal];
    Some(match info.class {
        Some(Class::Identifier) => "any identifier".to_owned(),
        Some(Class::Number) => "any number".to_owned(),
        Some(Class::String) => "any string in double quotes".to_owned(),
        None if !info.matchers.is_empty() => info
            .matchers
            .iter()
            .map(notation::write_matcher)
            .collect::<Vec<_>>()
            .join(" "),
        None => Class::named(&info.text).map(|_| format!("only the keyword \"{}\"", info.text))?,
    })
}

/// The lines of `check` that say how an input is cut.
pub(crate) fn lexing(grammar: &Grammar) -> Vec<String> {
    let declarations = &grammar.declarations;
    let described: Vec<_> = grammar
        .terminals()
        .filter_map(|terminal| Some((grammar.label(terminal), matches(grammar, terminal)?)))
        .collect();
    let shown = &described[..described.len().min(MOST_DESCRIBED)];
    let width = shown
        .iter()
        .map(|(name, _)| text::width(name))
        .max()
        .unwrap_or(0)
        .min(WIDEST_NAME);
    let mut rows: Vec<_> = shown
        .iter()
        .map(|(name, what)| {
            format!(
                "{}  {}",
                text::pad(name, width),
                text::clip(what, WIDEST_MATCH)
            )
        })
        .collect();
    rows.extend((described.len() > shown.len()).then(|| {
        format!(
            "and {}",
            text::count(described.len() - shown.len(), "more terminal")
        )
    }));
    rows.extend(
        declarations
            .ignore_case
            .then(|| "spellings in any letter case".to_owned()),
    );
    let titles = std::iter::once("Matches").chain(std::iter::repeat(""));
    let mut lines: Vec<_> = titles
        .zip(rows)
        .map(|(title, row)| format!("{title:14}{row}"))
        .collect();

    let describe = |matcher: &Matcher| match matcher {
        Matcher::Comment { .. } => format!("{} comments", notation::write_matcher(matcher)),
        _ => notation::write_matcher(matcher),
    };
    let skipped: Vec<_> = declarations
        .token_rules
        .iter()
        .filter(|rule| rule.terminal.is_none())
        .map(|rule| describe(&rule.matcher))
        .collect();
    if !skipped.is_empty() {
        let white_space = (!declarations.replaces_white_space()).then(|| "white space".to_owned());
        lines.push(format!(
            "{:14}{}",
            "Skips",
            text::list(
                white_space.into_iter().chain(skipped),
                "and",
                MOST_DESCRIBED
            )
        ));
    }
    lines
}

/// The line, column, terminal and text of a token.
pub(crate) fn token_row(grammar: &Grammar, source: &Source, token: Token) -> [String; 4] {
    let position = source.position(token.span.start);
    let terminal = token
        .terminal
        .map_or("(none)", |terminal| grammar.label(terminal));
    [
        position.line.to_string(),
        position.column.to_string(),
        terminal.to_owned(),
        text::escape(token.span.slice(&source.text)).into_owned(),
    ]
}

pub(crate) fn tokens<'a>(
    grammar: &'a Grammar,
    source: &'a Source,
    lexer: &'a mut Lexer,
) -> Sheet<'a> {
    let rows = lexer
        .tokens(&source.text)
        .map(|token| token_row(grammar, source, token).into());
    Sheet::new(["Line", "Column", "Terminal", "Text"], rows).right_aligned(&[0, 1])
}

/// "the whole input parses", or how far it does.
pub(crate) fn effect(guess: &Guess, source: &Source) -> String {
    match guess
        .stuck_after
        .map(|offset| source.position(offset.min(source.text.trim_end().len())))
    {
        None => "no error is found".to_owned(),
        Some(at) => format!("the first error is at {}:{}", at.line, at.column),
    }
}

/// Adds the offer of `guess` to the first error of an input.
pub(crate) fn offer(error: &mut Diagnostic, guess: &Guess, source: &Source) {
    error.message += "; --guess-tokens gets further";
    let advice = format!(
        "with the spellings and comments that --guess-tokens works out, {}",
        effect(guess, source)
    );
    // Only advice about the user's own lines is still of use.
    let earlier = error.help.take().filter(|_| error.code == "white-space");
    error.help = Some(
        earlier
            .into_iter()
            .chain([advice])
            .collect::<Vec<_>>()
            .join("\n"),
    );
}

/// The report of the lines that were guessed.
pub(crate) fn guessed(guess: &Guess) -> Diagnostic {
    let advice =
        "--save-guesses FILE keeps them; then use --lexer FILE, or copy them into the grammar";
    let lines = guess.lines.iter().map(String::as_str);
    Diagnostic::note(
        "guess-tokens",
        format!(
            "guessed {} for the tokens",
            text::count(guess.lines.len(), "line")
        ),
    )
    .help(
        std::iter::once(advice)
            .chain(lines)
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

pub(crate) fn nothing_guessed() -> Diagnostic {
    Diagnostic::note(
        "guess-tokens",
        "nothing is guessed: no spelling that was tried reads this input better",
    )
}
