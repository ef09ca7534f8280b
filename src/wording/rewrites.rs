//! What `fix` did, and what it could not do.

use rustc_hash::FxHashSet;

use super::prose::Prose;
use super::{conflicts, findings};
use crate::analysis::{Analysis, Conflict};
use crate::explain::{self, Cause};
use crate::grammar::{Grammar, Nonterminal};
use crate::rewrite::Fix;
use crate::source::{Diagnostic, text};

const MOST_RULES: usize = 12;
const LONGEST_RULE: usize = 2000;
/// A little further than a rule starts.
const RULE_INDENT: usize = 15;

/// "4 conflicts and left recursion left", "LL(1)".
pub(crate) fn standing(analysis: &Analysis) -> String {
    let count = analysis.conflicts.unsettled().count();
    let problems = (count > 0)
        .then(|| text::count(count, "conflict"))
        .into_iter()
        .chain(
            analysis
                .health
                .has_left_recursion()
                .then(|| "left recursion".to_owned()),
        );
    match (analysis.is_ll1(), analysis.is_settled()) {
        (true, _) => "now LL(1)".to_owned(),
        (_, true) => "every conflict is settled".to_owned(),
        _ => format!("{} left", text::list(problems, "and", 2)),
    }
}

fn rule(grammar: &Grammar, head: Nonterminal) -> String {
    let bodies: Vec<_> = grammar[head]
        .productions
        .iter()
        .map(|&id| grammar.show(&grammar[id].body))
        .collect();
    format!("{} → {}", grammar.label(head), bodies.join(" | "))
}

/// The rules that a step took away, and those that it put in their place.
pub(crate) fn changed_rules(before: &Grammar, after: &Grammar) -> [Vec<String>; 2] {
    let [old, new] = [before, after].map(|grammar| {
        grammar
            .nonterminals()
            .map(|head| rule(grammar, head))
            .collect::<Vec<_>>()
    });
    [(&old, &new), (&new, &old)].map(|(ours, theirs)| {
        let theirs: FxHashSet<_> = theirs.iter().collect();
        ours.iter()
            .filter(|rule| !theirs.contains(rule))
            .cloned()
            .collect()
    })
}

pub(crate) fn before_and_after(before: &Grammar, after: &Grammar) -> Prose {
    let mut prose = Prose::default();
    for (label, rules) in ["before", "after"]
        .into_iter()
        .zip(changed_rules(before, after))
    {
        let more = (rules.len() > MOST_RULES)
            .then(|| format!("and {}", text::count(rules.len() - MOST_RULES, "more rule")));
        for (index, rule) in rules.iter().take(MOST_RULES).chain(&more).enumerate() {
            let label = if index == 0 { label } else { "" };
            prose.hanging(
                format!("   {label:8}{}", text::fit(rule.split(' '), LONGEST_RULE)),
                RULE_INDENT,
            );
        }
    }
    prose
}

/// Ambiguous operators in the user's own rules, which no choice among the rewritten ones will cure.
fn ambiguous_operators(original: &Grammar) -> Vec<Diagnostic> {
    let note = |head: Nonterminal| {
        let operators = explain::undeclared_operators(original, head);
        let name = original.label(head);
        let (what, help) = if !operators.is_empty() {
            (
                "its operators have no precedence",
                conflicts::precedence_advice(original, &operators),
            )
        } else if explain::has_prefix_and_infix(original, head) {
            let examples = "`ll1-tui examples minus-tighter` and `ll1-tui examples minus-looser` show the two ways to decide";
            (
                "one operator is both a prefix and an infix",
                examples.to_owned(),
            )
        } else {
            return None;
        };
        Some(
            Diagnostic::warning("ambiguous", format!("`{name}` is ambiguous: {what}"))
                .at(original[head].span)
                .help(help),
        )
    };
    original
        .nonterminals()
        .filter_map(note)
        .take(findings::MOST_LISTED)
        .collect()
}

/// What stands between the result and LL(1), each with its cause and a way out.
pub(crate) fn remaining(fix: &Fix) -> Vec<Diagnostic> {
    let result = fix.result();
    if result.is_settled() {
        return Vec::new();
    }
    let mut groups = result.conflicts.groups();
    groups.retain(|group| !group[0].settled);
    let remains = |group: &Vec<&Conflict>| {
        let conflict = group[0];
        let cause = Cause::of(result, group[0]);
        let message = format!(
            "a conflict remains in {}. {}",
            findings::group_title(&result.grammar, group),
            conflicts::cause(result, conflict, &cause)
        );
        let advice = conflicts::advice(result, conflict, &cause, true)
            .lines()
            .collect::<Vec<_>>()
            .join(" ");
        Diagnostic::warning("conflict", text::unmarked(&message))
            .at(result.grammar[conflict.choice].span)
            .help(advice)
    };
    let mut all = ambiguous_operators(&fix.original.grammar);
    all.extend(groups.iter().take(findings::MOST_LISTED).map(remains));
    let rest = groups
        .get(findings::MOST_LISTED..)
        .and_then(|rest| findings::remainder(&result.grammar, rest));
    all.extend(rest.map(|rest| Diagnostic::note("more", rest)));
    if fix.was_cut_short {
        all.push(Diagnostic::note(
            "bound",
            format!(
                "no further rewrite was found within the bound on work and size: {}",
                standing(result)
            ),
        ));
    }
    all
}
