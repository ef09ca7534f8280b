//! One plain sentence for each step, saying why it happened.

use super::errors::{self, SyntaxError, token_label};
use super::looking;
use super::mention::Mention;
use crate::analysis::{Analysis, Change, History, SetKind, Visit};
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use crate::parser::{Action, Construct, Input, Method, Parser, Rival, Step, Workings};
use crate::source::text;

/// A set in a sentence is cut to about this many columns.
const SHORT_SET: usize = 40;

/// The sentence for a set stage before any step.
pub(crate) fn sets_opening(grammar: &Grammar, kind: SetKind) -> String {
    match kind {
        SetKind::Nullable => {
            "A nonterminal is nullable if it can derive ε. To begin with, none is known to be."
                .to_owned()
        }
        SetKind::First => {
            "FIRST(A) holds the terminals that A can start with. Every set begins empty.".to_owned()
        }
        SetKind::Follow => {
            let start = grammar.mention_bare(grammar.start);
            format!(
                "FOLLOW(A) holds what can come right after A. The end marker $ follows the start symbol, {start}."
            )
        }
    }
}

/// What the changes of one visit to one set amount to.
fn gain(grammar: &Grammar, kind: SetKind, changes: &[Change]) -> String {
    let target = grammar.mention_bare(changes[0].target);
    let production = grammar.mention_production(changes[0].visit.production);
    let members: Vec<_> = changes
        .iter()
        .flat_map(|change| change.members.members())
        .map(|member| grammar.mention(member))
        .collect();
    match (kind, members.len()) {
        (SetKind::Nullable, _) => format!("{target} is nullable by {production}."),
        (_, 1) => format!(
            "{} joins {}({target}) by {production}.",
            members[0],
            kind.name()
        ),
        _ => format!(
            "{} join {}({target}) by {production}.",
            text::list(members, "and", 6),
            kind.name()
        ),
    }
}

/// The room for a sentence, and the key that shows what does not fit.
#[derive(Clone, Copy)]
pub(crate) struct Space<'a> {
    pub columns: usize,
    pub finer_key: &'a str,
}

fn gains(grammar: &Grammar, kind: SetKind, changes: &[Change], space: Space<'_>) -> String {
    /// More sentences than this are not taken in at a glance.
    const MOST_SENTENCES: usize = 5;
    let groups = changes.chunk_by(|a, b| (a.visit, a.target) == (b.visit, b.target));
    let sentences: Vec<_> = groups
        .take(MOST_SENTENCES + 1)
        .map(|group| gain(grammar, kind, group))
        .collect();
    let said = sentences.join("  ");
    if sentences.len() == 1
        || sentences.len() <= MOST_SENTENCES && text::width(&said) <= space.columns * 4 / 5
    {
        return said;
    }
    let mut has_changed = grammar.per_nonterminal(false);
    let count = changes
        .iter()
        .filter(|change| !std::mem::replace(&mut has_changed[change.target], true))
        .count();
    let what = match (kind, count) {
        (SetKind::Nullable, _) => {
            format!("{} found to be nullable", text::count(count, "nonterminal"))
        }
        _ => format!(
            "{} grew",
            text::count(count, &format!("{} set", kind.name()))
        ),
    };
    format!(
        "In this step: {what}. The {} key goes one production at a time, and says why.",
        space.finer_key
    )
}

/// The sentence for a whole iteration.
pub(crate) fn iteration(
    grammar: &Grammar,
    history: &History,
    kind: SetKind,
    iteration: u32,
    space: Space<'_>,
) -> String {
    match history
        .log(kind)
        .between(Visit::opening(iteration), Visit::opening(iteration + 1))
    {
        [] => format!(
            "Nothing changed in iteration {iteration}, so nothing ever will: {} is complete.",
            kind.name()
        ),
        changes => gains(grammar, kind, changes, space),
    }
}

/// The sentence for one production within an iteration.
pub(crate) fn visit(
    analysis: &Analysis,
    history: &History,
    kind: SetKind,
    visit: Visit,
    space: Space<'_>,
) -> String {
    let grammar = &analysis.grammar;
    let production = &grammar[visit.production];
    let shown = grammar.mention_production(visit.production);
    let next = Visit {
        production: ProductionId::new(visit.production.index() + 1),
        ..visit
    };
    let changes = history.log(kind).between(visit, next);
    let head = grammar.mention_bare(production.head);
    let blocker = production.body.iter().find(|symbol| {
        symbol
            .nonterminal()
            .is_none_or(|inner| !history.was_nullable(inner, visit))
    });
    match (kind, changes, blocker) {
        (SetKind::Nullable, [_, ..], _) if !production.body.is_empty() => {
            format!("{head} is nullable by {shown}, since every symbol of the body is.")
        }
        (_, [_, ..], _) => gains(grammar, kind, changes, space),
        (SetKind::Nullable, [], None) => {
            format!("{shown} adds nothing: {head} is known to be nullable already.")
        }
        (SetKind::Nullable, [], Some(&symbol @ Symbol::Terminal(_))) => {
            format!(
                "{shown} cannot derive ε: {} is a terminal.",
                grammar.mention(symbol)
            )
        }
        (SetKind::Nullable, [], Some(&symbol)) => {
            format!(
                "{shown} adds nothing: {} is not known to be nullable.",
                grammar.mention_bare(symbol)
            )
        }
        (SetKind::First, [], _) => format!(
            "{shown} adds nothing: its body is not known to start with anything that FIRST({head}) lacks."
        ),
        (SetKind::Follow, [], _) if production.nonterminals().next().is_none() => {
            format!("{shown} adds nothing: there is no nonterminal in its body.")
        }
        (SetKind::Follow, [], _) => format!(
            "{shown} adds nothing: what is known to follow its nonterminals is in their sets already."
        ),
    }
}

pub(crate) const TABLE_OPENING: &str = "The table begins empty. A production of A goes under FIRST of its body, and also under FOLLOW(A) if its body is nullable.";
pub(crate) const SYNCH: &str = "Each empty cell under FOLLOW(A) is marked synch: after an error, the parser may give up on A there.";

/// The sentence for entering a production in the table.
pub(crate) fn placement(analysis: &Analysis, production: ProductionId) -> String {
    let Analysis { grammar, sets, .. } = analysis;
    let head = grammar[production].head;
    let body = &grammar[production].body;
    let first = analysis.first_of(body);
    let short = |set| grammar.mention_set(set, SHORT_SET);
    let by_first = format!(
        "FIRST({}) = {}",
        grammar.mention_string(body),
        short(&first)
    );
    let by_follow = format!(
        "FOLLOW({}) = {}",
        grammar.mention_bare(head),
        short(&sets.follow[head])
    );
    let place = match (first.is_empty(), sets.all_nullable(body)) {
        (true, false) => "goes in no cell, since its body starts no string".to_owned(),
        (false, false) => format!("goes under {by_first}"),
        (true, true) => format!("goes under {by_follow}, since its body is nullable"),
        (false, true) => {
            format!("goes under {by_first} and, since its body is nullable, under {by_follow}")
        }
    };
    let columns = analysis.columns(production);
    let mut taken = columns
        .iter()
        .filter(|&terminal| analysis.cell(head, terminal)[0] != production)
        .peekable();
    let clash = match taken.peek() {
        None => String::new(),
        Some(_) => format!(
            " Conflict: another is there under {}.",
            text::list(taken.map(|terminal| grammar.mention(terminal)), "and", 4)
        ),
    };
    format!("{} {place}.{clash}", grammar.mention_production(production))
}

/// Why `production` is in the cell for `terminal`.
pub(crate) fn entry_reason(
    analysis: &Analysis,
    production: ProductionId,
    terminal: Terminal,
) -> String {
    let grammar = &analysis.grammar;
    let head = grammar[production].head;
    let body = &grammar[production].body;
    let terminal_label = grammar.mention(terminal);
    if analysis.sets.can_start(body, terminal) {
        format!(
            "{terminal_label} is in FIRST({})",
            grammar.mention_string(body)
        )
    } else {
        format!(
            "the body is nullable and {terminal_label} is in FOLLOW({})",
            grammar.mention_bare(head)
        )
    }
}

fn prediction(
    analysis: &Analysis,
    production: ProductionId,
    head: Nonterminal,
    terminal: Terminal,
) -> String {
    let grammar = &analysis.grammar;
    let cell = grammar.mention_cell(head, terminal);
    let shown = grammar.mention_production(production);
    let reason = entry_reason(analysis, production, terminal);
    let Some(conflict) = analysis.conflicts.at(head, terminal) else {
        return format!("{cell} = {shown}, because {reason}.");
    };
    let rule = match () {
        () if production != conflict.choice => "as chosen",
        () if conflict.settled => "as %prefer says",
        () if analysis.sets.can_start(&grammar[production].body, terminal) => {
            "the first that is there through FIRST"
        }
        () => "the first of them",
    };
    format!(
        "{cell} is a conflict of {} productions. The parser takes {shown}, {rule}.",
        conflict.productions.len()
    )
}

/// The sentence for a parser's step; `parser` has just taken it.
pub(crate) fn step(
    step: Step,
    parser: &Parser,
    construct: Option<Construct>,
    rivals: &[Rival],
) -> String {
    let Input {
        analysis,
        source,
        settings,
        ..
    } = &**parser.input();
    let grammar = &analysis.grammar;
    let top = grammar.mention(step.top);
    let found = text::marked(&token_label(grammar, source, step.token));
    let token = step
        .token
        .terminal
        .map_or_else(String::new, |terminal| grammar.mention(terminal));
    let is_synch = step
        .top
        .nonterminal()
        .zip(step.token.terminal)
        .is_some_and(|(head, found)| analysis.is_synch(head, found));
    let workings = settings.method.workings();
    let is_general = settings.method.quickest(analysis) == Method::General;
    let cell = step
        .top
        .nonterminal()
        .zip(step.token.terminal)
        .map_or(&[][..], |(head, next)| analysis.cell(head, next));
    let reason = match (step.action, step.top) {
        (Action::Predict(production), _) if !rivals.is_empty() => {
            looking::choice(parser.input(), step, parser.steps(), production, rivals)
        }
        (Action::Predict(production), _) if is_general && cell != [production] => format!(
            "{} is predicted on the way past an error.",
            grammar.mention_production(production)
        ),
        (Action::Skip, _) if is_general => {
            format!("{found} is skipped, as part of the shortest way on.")
        }
        (Action::Pop, _) if is_general => format!("{top} is popped, as if it had been there."),
        (Action::Accept, _) if parser.is_ambiguous() => {
            "The input is accepted. It is ambiguous: this is one of its trees.".to_owned()
        }
        (Action::Predict(production), _) if workings == Workings::Procedures && !step.conflict => {
            let reason = entry_reason(
                analysis,
                production,
                step.token.terminal.unwrap_or(Terminal::END),
            );
            format!(
                "{top}() is called, and takes the case for {}, because {reason}.",
                grammar.mention_production(production)
            )
        }
        (Action::Predict(production), _) => prediction(
            analysis,
            production,
            grammar[production].head,
            step.token.terminal.unwrap_or(Terminal::END),
        ),
        (Action::Try(production), _) => {
            let alternatives = &grammar[grammar[production].head].productions;
            let number = alternatives.partition_point(|&other| other <= production);
            let shown = grammar.mention_production(production);
            match alternatives.len() {
                1 => format!("{shown} is the only way to go on with {top}."),
                count if number == count => {
                    format!(
                        "Try {shown}, the last of the {count} alternatives, so this choice closes."
                    )
                }
                count => format!(
                    "Try {shown}, alternative {number} of {count}, without looking at the input. The rest stay open."
                ),
            }
        }
        (Action::Backtrack { matches, .. }, _) => {
            let head = parser
                .stack()
                .top()
                .map_or(String::new(), |&head| grammar.mention(head));
            format!(
                "A dead end: {top} is wanted, but {found} is next. Back to the last open choice, for {head}, giving back {}.",
                text::count(matches as usize, "token")
            )
        }
        (Action::Insert(terminal), _) => format!(
            "Inserting {} is the cheapest repair that lets the parse run on.",
            grammar.mention(terminal)
        ),
        (Action::Delete, _) => {
            "Deleting it is the cheapest repair that lets the parse run on.".to_owned()
        }
        (Action::Replace(_), _) => {
            "Replacing it is the cheapest repair that lets the parse run on.".to_owned()
        }
        (Action::Match, _) if workings == Workings::Procedures => {
            format!("match finds {top} next in the input, and moves past it.")
        }
        (Action::Reject, _) if workings == Workings::Search => {
            "No attempt got further, and no choice is left: the input is rejected.".to_owned()
        }
        (Action::Match, _) => {
            format!("{top} is on top of the stack and next in the input, so both move on.")
        }
        (Action::Skip, _) if step.token.terminal.is_none() => "The text is skipped.".to_owned(),
        (Action::Skip, Symbol::END) => format!("The stack is used up, so {token} is skipped."),
        (Action::Skip, _) if is_synch => format!(
            "M[{top}, {found}] is synch, but without {top} nothing would be left, so {token} is skipped."
        ),
        (Action::Skip, _) => format!("M[{top}, {found}] has no way on, so {token} is skipped."),
        (Action::Pop, Symbol::Terminal(_)) => format!("{top} is popped, as if it had been there."),
        (Action::Pop, _) if is_synch => {
            format!("M[{top}, {found}] is synch: {token} can follow {top}, so {top} is popped.")
        }
        (Action::Pop, _) => format!("The input has ended, so {top} is popped."),
        (Action::Restart, _) => format!(
            "The stack is used up, but {token} can start {}, so the parser starts again.",
            grammar.mention_bare(grammar.start)
        ),
        (Action::Accept, _) => {
            "The stack and the input end together: the input is accepted.".to_owned()
        }
        (Action::Reject, _) if step.error => {
            "The parser stops, and the input is rejected.".to_owned()
        }
        (Action::Reject, _) => format!(
            "The end is reached with {}: the input is rejected.",
            text::count(parser.progress().errors as usize, "error")
        ),
        (Action::Halt(halt), _) => {
            format!(
                "{}.",
                errors::halted(halt, step.token, parser.input()).message
            )
        }
    };
    if step.error {
        let mut error = SyntaxError::new(step, parser);
        error.place_in(construct, grammar, source);
        let message = error.diagnostic.message;
        format!(
            "Error: {message}{} {reason}",
            if message.ends_with(['?', '.']) {
                ""
            } else {
                "."
            }
        )
    } else {
        reason
    }
}
