//! What the general parser saw by looking further.

use super::errors::{place, token_label};
use super::mention::Mention;
use super::sheet::Sheet;
use crate::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId};
use crate::parser::{Fate, Input, Meeting, Need, Rival, Step, WrongTurn};
use crate::source::{Diagnostic, Source, limits, text};

/// A sentence names this many rivals.
const MOST_RIVALS: usize = 3;

/// "2 tokens decide", for a trace.
pub(crate) fn briefly(need: Need) -> String {
    match need {
        Need::Tokens(1) => "1 token decides".to_owned(),
        Need::Tokens(count) => format!("{count} tokens decide"),
        Need::Unknown => "lookahead not found within the bound".to_owned(),
        Need::Ambiguous => "ambiguous".to_owned(),
    }
}

/// Why `taken` wins among productions that all lead to a tree.
fn preference(input: &Input, step: Step, taken: ProductionId, number: u64) -> &'static str {
    let analysis = &input.analysis;
    let usual = step
        .token
        .terminal
        .and_then(|next| analysis.choice(analysis.grammar[taken].head, next));
    if input.settings.choices.get(&(number - 1)) == Some(&taken) {
        "as chosen"
    } else if analysis.grammar[taken].preferred {
        "as %prefer says"
    } else if usual == Some(taken) {
        "as the table parser would"
    } else if analysis.grammar.declarations.levels.is_empty() {
        "the first that works"
    } else {
        "going by precedence and then by order"
    }
}

/// The sentence for step `number`, which takes `taken` from a conflicting cell.
pub(crate) fn choice(
    input: &Input,
    step: Step,
    number: u64,
    taken: ProductionId,
    rivals: &[Rival],
) -> String {
    let grammar = input.grammar();
    let shown = grammar.mention_production(taken);
    let with_fate = |fate: Fate| {
        text::list(
            rivals
                .iter()
                .filter(|rival| rival.fate == fate)
                .map(|rival| grammar.mention_production(rival.production))
                .collect::<Vec<_>>(),
            "and",
            MOST_RIVALS,
        )
    };
    match Need::of(rivals) {
        Need::Ambiguous => format!(
            "The input is ambiguous here: {} would lead to a tree too. The parser takes {shown}, {}.",
            with_fate(Fate::HasTree),
            preference(input, step, taken, number)
        ),
        Need::Unknown => format!(
            "The parser takes {shown}. What rules out {} was not found within {} tokens, or before the next error.",
            with_fate(Fate::Unknown),
            limits::LOOKAHEAD_TOKENS
        ),
        need @ Need::Tokens(_) => {
            let mut deaths: Vec<_> = rivals
                .iter()
                .filter_map(|rival| match rival.fate {
                    Fate::Dies { token, .. } => Some((token, rival.production)),
                    _ => None,
                })
                .collect();
            deaths.sort_by_key(|(token, _)| token.span.start);
            let at_one_token = |deaths: &[(crate::lexer::Token, ProductionId)]| {
                let token = deaths[0].0;
                let name = if token.is_end() {
                    "the end of the input".to_owned()
                } else {
                    text::marked(&token_label(grammar, &input.source, token))
                };
                let dead: Vec<_> = deaths
                    .iter()
                    .map(|&(_, rival)| grammar.mention_production(rival))
                    .collect();
                format!("{name} rules out {}", text::list(dead, "and", MOST_RIVALS))
            };
            let reasons: Vec<_> = deaths
                .chunk_by(|one, other| one.0 == other.0)
                .map(at_one_token)
                .collect();
            let last_few = &reasons[reasons.len().saturating_sub(MOST_RIVALS)..];
            format!(
                "{}: {}. The parser takes {shown}.",
                briefly(need),
                last_few.join(", and ")
            )
        }
    }
}

/// What is said first when a method fails on a sentence.
pub(crate) fn input_is_fine(grammar: &Grammar, turn: Option<WrongTurn>) -> String {
    let opening = "The input is fine, but the grammar is not LL(1)";
    let Some(WrongTurn {
        step,
        taken,
        needed,
        ..
    }) = turn
    else {
        return opening.to_owned();
    };
    let needed = grammar.mention_production(needed);
    match taken {
        Some(taken) => format!(
            "{opening}: step {step} takes {} where {needed} is needed",
            grammar.mention_production(taken)
        ),
        None => format!("{opening}: step {step} stops at left recursion where {needed} is needed"),
    }
}

pub(crate) fn second_opinion(
    grammar: &Grammar,
    source: &Source,
    turn: Option<WrongTurn>,
) -> Diagnostic {
    let message = text::unmarked(&input_is_fine(grammar, turn)).replacen('T', "t", 1);
    let note = Diagnostic::note("not-ll1", message)
        .help("`--method general` parses it; what follows is only about this method");
    match turn {
        Some(turn) => note.at(place(source, turn.token)),
        None => note,
    }
}

/// The longest lookahead that a cell needed.
pub(crate) fn longest(meeting: &Meeting) -> String {
    match meeting.need {
        Need::Tokens(1) if meeting.is_partial => "not measured".to_owned(),
        Need::Tokens(count) if meeting.is_partial => format!("at least {count} tokens"),
        Need::Tokens(count) => text::count(count, "token"),
        Need::Unknown => "not found within the bound".to_owned(),
        Need::Ambiguous => "none decides: ambiguous".to_owned(),
    }
}

pub(crate) fn meetings<'a>(analysis: &'a Analysis, meetings: &'a [Meeting]) -> Sheet<'a> {
    let row = |meeting: &Meeting| {
        vec![
            analysis.grammar.show_cell(meeting.head, meeting.terminal),
            text::thousands(meeting.times),
            longest(meeting),
        ]
    };
    Sheet::new(
        ["Conflict met", "Times", "Longest lookahead"],
        meetings.iter().map(row),
    )
    .right_aligned(&[1])
}
