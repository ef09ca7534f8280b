//! What each function of a generated parser does, whatever the language.

use crate::analysis::Analysis;
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use crate::source::text;

/// From this many bytes on, the comment gives each alternative a line.
const LONGEST_ONE_LINE_RULE: usize = 60;

pub(crate) struct Case<'a> {
    /// The lookaheads that select it.
    pub terminals: Vec<Terminal>,
    /// The body, less a last symbol that is the procedure itself.
    pub steps: &'a [Symbol],
    /// The body ends in the procedure itself, so the loop goes round again.
    pub repeats: bool,
}

pub(crate) struct Procedure<'a> {
    pub head: Nonterminal,
    pub cases: Vec<Case<'a>>,
    /// What is done for any other lookahead, in place of an error. If that lookahead is wrong, the
    /// next match fails on it, and by then everything that could have come is known.
    pub otherwise: Option<&'a [Symbol]>,
}

impl Procedure<'_> {
    pub(crate) fn loops(&self) -> bool {
        self.cases.iter().any(|case| case.repeats)
    }

    /// Whether it can ever return.
    pub(crate) fn ends(&self) -> bool {
        self.otherwise.is_some() || self.cases.iter().any(|case| !case.repeats)
    }

    pub(crate) fn expected(&self) -> impl Iterator<Item = Terminal> + '_ {
        self.cases
            .iter()
            .flat_map(|case| case.terminals.iter().copied())
    }

    /// Its rule, as the lines of a comment.
    pub(crate) fn rule(&self, grammar: &Grammar) -> Vec<String> {
        let head = grammar.label(self.head);
        let bodies: Vec<_> = grammar[self.head]
            .productions
            .iter()
            .map(|&id| grammar.show(&grammar[id].body))
            .collect();
        let bar = if bodies.concat().len() < LONGEST_ONE_LINE_RULE {
            " | ".to_owned()
        } else {
            format!("\n{}  | ", " ".repeat(text::width(head)))
        };
        format!("{head} -> {}", bodies.join(&bar))
            .lines()
            .map(str::to_owned)
            .collect()
    }
}

fn procedure<'a>(analysis: &'a Analysis, head: Nonterminal) -> Procedure<'a> {
    let Analysis { grammar, sets, .. } = analysis;
    let chosen_for = |id: ProductionId| {
        analysis
            .columns(id)
            .iter()
            .filter(|&terminal| analysis.choice(head, terminal) == Some(id))
            .collect::<Vec<_>>()
    };
    let mut chosen: Vec<_> = grammar[head]
        .productions
        .iter()
        .map(|&id| (&grammar[id].body[..], chosen_for(id)))
        .collect();
    // A rule that derives nothing can only fail; written out, it would draw a warning of endless recursion.
    chosen.retain(|(_, terminals)| !terminals.is_empty() && analysis.health.productive[head]);
    let is_only_way = grammar[head].productions.len() == 1;
    let default = chosen
        .iter()
        .position(|(body, _)| sets.all_nullable(body) || is_only_way);
    let otherwise = default.map(|index| chosen.remove(index).0);
    let case = |(body, terminals): (&'a [Symbol], _)| {
        let looped = body.strip_suffix(&[head.into()]);
        Case {
            terminals,
            steps: looped.unwrap_or(body),
            repeats: looped.is_some(),
        }
    };
    Procedure {
        head,
        cases: chosen.into_iter().map(case).collect(),
        otherwise,
    }
}

/// The procedures that can be called, in file order.
pub(crate) fn all(analysis: &Analysis) -> Vec<Procedure<'_>> {
    let mut found: Vec<Option<Procedure<'_>>> =
        analysis.grammar.nonterminals().map(|_| None).collect();
    let mut todo = vec![analysis.grammar.start];
    while let Some(head) = todo.pop() {
        if found[head].is_none() {
            let new = procedure(analysis, head);
            todo.extend(
                new.cases
                    .iter()
                    .map(|case| case.steps)
                    .chain(new.otherwise)
                    .flatten()
                    .filter_map(|symbol| symbol.nonterminal()),
            );
            found[head] = Some(new);
        }
    }
    found.into_iter().flatten().collect()
}
