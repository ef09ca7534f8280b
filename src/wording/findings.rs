//! The verdict on a grammar, and the warnings about its rules.

use super::mention::Mention;
use crate::analysis::{Analysis, Conflict};
use crate::grammar::{Grammar, Nonterminal, ProductionId};
use crate::source::{Diagnostic, text};

/// Conflicts or cycles listed before the rest are only counted.
pub(crate) const MOST_LISTED: usize = 20;

/// The width of the words before what `understanding` says.
pub(crate) const LABEL_WIDTH: usize = 14;

/// "LL(1)", "3 conflicts".
pub(crate) fn badge(analysis: &Analysis) -> String {
    let conflicts = text::count(analysis.conflicts.unsettled().count(), "conflict");
    match (
        analysis.is_ll1(),
        analysis.is_settled(),
        analysis.conflicts.unsettled().next(),
    ) {
        (true, _, _) => "LL(1)".to_owned(),
        (_, true, _) => "settled".to_owned(),
        (_, _, None) => "left recursive".to_owned(),
        (_, _, Some(_)) => conflicts,
    }
}

/// What follows the grammar's name in a sentence.
pub(crate) fn verdict(analysis: &Analysis) -> String {
    let cells = text::count(analysis.conflicts.len(), "conflicting cell");
    match (
        analysis.is_settled(),
        analysis.conflicts.is_empty(),
        analysis.health.has_left_recursion(),
    ) {
        (true, true, _) => "is LL(1)".to_owned(),
        (true, false, _) => format!("is not LL(1), but %prefer settles its {cells}"),
        (false, true, _) => "is not LL(1): it is left recursive".to_owned(),
        (false, false, true) => format!("is not LL(1): it is left recursive and has {cells}"),
        (false, false, false) => format!("is not LL(1): it has {cells}"),
    }
}

/// "(4) T → F T'".
pub(crate) fn numbered(grammar: &Grammar, production: ProductionId) -> String {
    format!(
        "({}) {}",
        production.number(),
        grammar.show_production(production)
    )
}

pub(crate) fn cycle(analysis: &Analysis, start: Nonterminal) -> String {
    let productions = analysis
        .health
        .left_cycle(&analysis.grammar, &analysis.sets, start);
    text::list(
        productions
            .iter()
            .map(|&production| analysis.grammar.mention_production(production)),
        "and",
        6,
    )
}

/// "E on `(` and id: first/first", for a group of cells with the same rivals.
pub(crate) fn group_title(grammar: &Grammar, cells: &[&Conflict]) -> String {
    let terminals = text::list(
        cells.iter().map(|cell| grammar.mention(cell.terminal)),
        "and",
        5,
    );
    let settled = if cells[0].settled {
        ", settled by %prefer"
    } else {
        ""
    };
    format!(
        "{} on {terminals}: {}{settled}",
        grammar.mention(cells[0].nonterminal),
        cells[0].kind.name()
    )
}

/// How the grammar was read.
pub(crate) fn understanding(grammar: &Grammar, notation: &str) -> Vec<String> {
    let terminals = grammar
        .terminals()
        .take(grammar.terminals().len() - 1)
        .map(|terminal| grammar.label(terminal));
    let mut lines = vec![
        format!("Notation      {notation}"),
        format!("Start         {}", grammar.label(grammar.start)),
        format!(
            "Productions   {}",
            text::thousands(grammar.productions().len() as u64)
        ),
        format!(
            "Nonterminals  {}",
            text::fit(grammar.nonterminals().map(|head| grammar.label(head)), 600)
        ),
        format!("Terminals     {}", text::fit(terminals, 600)),
    ];
    lines.extend(super::spellings::lexing(grammar));
    lines
}

pub(crate) fn cycles(analysis: &Analysis) -> Vec<String> {
    let recursive_groups = &analysis.health.recursive_groups;
    let mut lines = Vec::new();
    if !recursive_groups.is_empty() {
        lines.push("Left recursion".to_owned());
        lines.extend(
            recursive_groups
                .iter()
                .take(MOST_LISTED)
                .map(|group| format!("  {}", cycle(analysis, group[0]))),
        );
        lines.extend((recursive_groups.len() > MOST_LISTED).then(|| {
            format!(
                "  and {}",
                text::count(recursive_groups.len() - MOST_LISTED, "more cycle")
            )
        }));
    }
    lines
}

/// The conflicts, grouped so that a large grammar gets a page and not a book.
pub(crate) fn conflict_summary(analysis: &Analysis) -> Vec<String> {
    let grammar = &analysis.grammar;
    let groups = analysis.conflicts.groups();
    let mut lines = Vec::new();
    lines.extend((!groups.is_empty()).then(|| "Conflicts".to_owned()));
    for group in groups.iter().take(MOST_LISTED) {
        let rivals = &group[0].productions;
        lines.push(format!("  {}", group_title(grammar, group)));
        lines.extend(rivals.iter().take(4).map(|&rival| {
            format!(
                "    {}",
                text::fit(numbered(grammar, rival).split(' '), 100)
            )
        }));
        lines.extend((rivals.len() > 4).then(|| {
            format!(
                "    and {}",
                text::count(rivals.len() - 4, "more production")
            )
        }));
    }
    lines.extend(
        groups
            .get(MOST_LISTED..)
            .and_then(|rest| remainder(grammar, rest))
            .map(|line| format!("  {line}")),
    );
    lines
}

/// A line for the groups that were not listed, naming the rows with the most cells.
pub(crate) fn remainder(grammar: &Grammar, groups: &[Vec<&Conflict>]) -> Option<String> {
    let rows = groups.chunk_by(|a, b| a[0].nonterminal == b[0].nonterminal);
    let mut rows: Vec<(usize, Nonterminal)> = rows
        .map(|row| {
            (
                row.iter().map(|group| group.len()).sum(),
                row[0][0].nonterminal,
            )
        })
        .collect();
    rows.sort_by_key(|&(cells, head)| (std::cmp::Reverse(cells), head));
    let cells = text::count(
        rows.iter().map(|&(cells, _)| cells).sum(),
        "more conflicting cell",
    );
    let worst = rows
        .iter()
        .map(|&(cells, head)| format!("{} ({cells})", grammar.label(head)));
    (!rows.is_empty()).then(|| format!("and {cells}, in {}", text::list(worst, "and", 5)))
}

pub(crate) fn derives_nothing(grammar: &Grammar) -> Diagnostic {
    Diagnostic::error(
        "empty-language",
        format!(
            "the grammar derives no sentence: no derivation from `{}` ever ends",
            grammar.label(grammar.start)
        ),
    )
    .at(grammar[grammar.start].span)
    .help("give each recursive rule an alternative that ends the recursion")
}

/// `%error` lines for cells that are not empty.
pub(crate) fn useless_messages(analysis: &Analysis) -> impl Iterator<Item = Diagnostic> {
    let filled = analysis
        .grammar
        .declarations
        .messages
        .iter()
        .filter(|message| !analysis.cell(message.head, message.terminal).is_empty());
    filled.map(|message| {
        Diagnostic::warning(
            "unused-message",
            "this cell has a production, so its message is never shown",
        )
        .at(message.span)
        .help("`ll1-tui table` shows the empty cells")
    })
}

pub(crate) fn useless_rules(analysis: &Analysis) -> Vec<Diagnostic> {
    let Analysis {
        grammar, health, ..
    } = analysis;
    let warn = |useful: &Vec<bool>, code, message: &dyn Fn(String) -> String, help: &str| {
        let useless: Vec<_> = grammar
            .nonterminals()
            .filter(|&head| !useful[head] && grammar[head].owner.is_none_or(|owner| useful[owner]))
            .collect();
        let names = text::list(
            useless
                .iter()
                .map(|&head| format!("`{}`", grammar.label(head))),
            "and",
            8,
        );
        Some(
            Diagnostic::warning(code, message(names))
                .at(grammar[*useless.first()?].span)
                .help(help),
        )
    };
    let start = grammar.label(grammar.start);
    let unproductive = |names| format!("no string of terminals can be derived from {names}");
    let unreachable = |names| format!("{names} cannot be reached from the start symbol `{start}`");
    let warnings = [
        warn(
            &health.productive,
            "unproductive",
            &unproductive,
            "add an alternative that ends the recursion, or leave such rules out with --prune",
        ),
        warn(
            &health.reachable,
            "unreachable",
            &unreachable,
            "such rules still count in the sets; --prune leaves them out, and --start changes the start",
        ),
    ];
    warnings.into_iter().flatten().collect()
}
