//! What `fix` did, and what it could not do.

use rustc_hash::FxHashSet;

use super::prose::Prose;
use super::{conflicts, findings};
use crate::analysis::Analysis;
use crate::explain::{self, Cause};
use crate::grammar::{Grammar, Nonterminal};
use crate::rewrite::Fix;
use crate::source::{Diagnostic, text};

const MOST_RULES: usize = 12;

/// "4 conflicts and left recursion left", "LL(1)".
pub(crate) fn standing(analysis: &Analysis) -> String {
    let count = analysis.table.unsettled().count();
    let problems = (count > 0)
        .then(|| text::count(count, "conflict"))
        .into_iter()
        .chain(analysis.health.has_left_recursion().then(|| "left recursion".to_owned()));
    match (analysis.is_ll1(), analysis.is_settled()) {
        (true, _) => "now LL(1)".to_owned(),
        (_, true) => "every conflict is settled".to_owned(),
        _ => format!("{} left", text::list(problems, "and", 2)),
    }
}

fn rule(grammar: &Grammar, head: Nonterminal) -> String {
    let bodies: Vec<_> =
        grammar[head].productions.iter().map(|&id| grammar.show(&grammar[id].body)).collect();
    format!("{} → {}", grammar.label(head), bodies.join(" | "))
}

/// The rules that a step took away, and those that it put in their place.
pub(crate) fn changed_rules(before: &Grammar, after: &Grammar) -> [Vec<String>; 2] {
    let [old, new] = [before, after]
        .map(|grammar| grammar.nonterminals().map(|head| rule(grammar, head)).collect::<Vec<_>>());
    [(&old, &new), (&new, &old)].map(|(ours, theirs)| {
        let theirs: FxHashSet<_> = theirs.iter().collect();
        ours.iter().filter(|rule| !theirs.contains(rule)).cloned().collect()
    })
}

pub(crate) fn before_and_after(before: &Grammar, after: &Grammar) -> Prose {
    let mut prose = Prose::default();
    for (label, rules) in ["before", "after"].into_iter().zip(changed_rules(before, after)) {
        let more = (rules.len() > MOST_RULES)
            .then(|| format!("and {}", text::count(rules.len() - MOST_RULES, "more rule")));
        for (index, rule) in rules.iter().take(MOST_RULES).chain(&more).enumerate() {
            prose.drawing(format!("   {:8}{}", if index == 0 { label } else { "" }, text::clip(rule, 400)));
        }
    }
    prose
}

/// What stands between the result and LL(1), each with its cause and a way out.
pub(crate) fn remaining(fix: &Fix) -> Vec<Diagnostic> {
    let (result, original) = (fix.result(), &fix.original.grammar);
    let mut groups = result.table.groups();
    groups.retain(|group| !group[0].settled);
    let remains = |group: &Vec<&crate::analysis::Conflict>| {
        let (conflict, cause) = (group[0], Cause::of(result, group[0]));
        let message = format!(
            "a conflict remains in {}. {}",
            findings::group_title(&result.grammar, group),
            conflicts::cause(result, conflict, &cause)
        );
        let advice: Vec<_> = conflicts::advice(result, conflict, &cause, true)
            .0
            .into_iter()
            .map(|passage| passage.text)
            .collect();
        Diagnostic::warning("conflict", message)
            .at(result.grammar[conflict.choice].span)
            .help(advice.join(" "))
    };
    let mut all: Vec<_> = groups.iter().take(findings::MOST_LISTED).map(remains).collect();
    all.extend(
        groups
            .get(findings::MOST_LISTED..)
            .and_then(|rest| findings::remainder(&result.grammar, rest))
            .map(|rest| Diagnostic::note("more", rest)),
    );
    for head in original.nonterminals().filter(|_| !result.is_settled()).take(5000) {
        let (operators, name) = (explain::undeclared_operators(original, head), original.label(head));
        let note =
            |message: String, help| Diagnostic::note("ambiguous", message).at(original[head].span).help(help);
        if !operators.is_empty() {
            all.push(note(
                format!("`{name}` is ambiguous: its operators have no precedence"),
                conflicts::precedence_advice(original, &operators),
            ));
        } else if explain::has_prefix_and_infix(original, head) {
            let help = "`ll1-tui examples minus-tighter` and `ll1-tui examples minus-looser` show the two ways to decide";
            all.push(note(
                format!("`{name}` is ambiguous: one operator is both a prefix and an infix"),
                help.to_owned(),
            ));
        }
    }
    all.extend((fix.was_cut_short && !result.is_settled()).then(|| {
        Diagnostic::note(
            "bound",
            format!("no further rewrite was found within the bound on work and size: {}", standing(result)),
        )
    }));
    all
}
