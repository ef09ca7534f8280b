//! Common prefixes that show only after other rules are unfolded. Unfolding can go on for ever,
//! so each attempt is bounded, and is kept only if it clears its conflicts.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::factor::factor;
use super::rules::Rules;
use super::steps::{Fix, MOST_NAMES_IN_TITLE, conflicted};
use crate::analysis::{Analysis, Conflict, ConflictKind};
use crate::grammar::{Nonterminal, Production, ProductionId, Symbol, Terminal};
use crate::monitor::Budget;
use crate::source::text;

/// An unfolding copies and analyses the grammar, which goes over each production a few times.
const WORK_PER_PRODUCTION: usize = 4;

/// An attempt that needs more is probably one that never ends.
const MOST_UNFOLDINGS: usize = 16;
/// Productions that one attempt may add.
const MOST_GROWTH: usize = 80;

pub(crate) fn resolve(fix: &mut Fix, budget: &mut Budget<'_>) {
    let mut given_up = BTreeSet::new();
    while !fix.result().health.has_left_recursion() {
        let before = Arc::clone(fix.result());
        let mut names = conflicted(&before)
            .into_iter()
            .map(|head| before.grammar.name(head));
        let Some(name) = names.find(|name| !given_up.contains(*name)) else {
            return;
        };
        if !budget.spend(0) {
            fix.was_cut_short = true;
            return;
        }
        match attempt(fix.clone(), name, budget) {
            Some(better) => *fix = better,
            None => {
                given_up.insert(name.to_owned());
            }
        }
    }
}

/// Unfolds and factors until neither `name` nor any new nonterminal has a conflict.
fn attempt(mut fix: Fix, name: &str, budget: &mut Budget<'_>) -> Option<Fix> {
    let start = Arc::clone(fix.result());
    let other_rules: BTreeSet<_> = start
        .grammar
        .nonterminals()
        .map(|head| start.grammar.name(head))
        .filter(|&other| other != name)
        .collect();
    for _ in 0..=MOST_UNFOLDINGS {
        let now = Arc::clone(fix.result());
        let size = now.grammar.productions().len();
        if size > start.grammar.productions().len() + MOST_GROWTH
            || now.health.has_left_recursion()
            || !budget.spend(WORK_PER_PRODUCTION * size + now.conflicts.len())
        {
            return None;
        }
        let ours =
            |conflict: &&Conflict| !other_rules.contains(now.grammar.name(conflict.nonterminal));
        let Some(conflict) = now.conflicts.unsettled().filter(ours).last() else {
            return (now.conflicts.unsettled().count() < start.conflicts.unsettled().count())
                .then_some(fix);
        };
        let head = [conflict.nonterminal];
        let leaders = leaders_to_inline(&now, conflict);
        let names = text::list(
            leaders.iter().map(|&leader| now.grammar.label(leader)),
            "and",
            MOST_NAMES_IN_TITLE,
        );
        let has_moved = fix.apply("Left-factor {}", &head, factor)
            || !leaders.is_empty()
                && fix.apply(
                    &format!("Substitute {} into {{}}", names.replace("{}", "{ }")),
                    &head,
                    |rules, head| inline(rules, head, &leaders),
                )
            || fix.apply("Move what follows {} into it", &head, |rules, head| {
                absorb(rules, head, conflict.terminal)
            });
        if !has_moved {
            return None;
        }
    }
    None
}

/// The nonterminals at the front of the rivals that may hide a common prefix, less those that others among them start with.
fn leaders_to_inline(analysis: &Analysis, conflict: &Conflict) -> BTreeSet<Nonterminal> {
    let Analysis { grammar, sets, .. } = analysis;
    if conflict.kind == ConflictKind::FirstFollow {
        return BTreeSet::new();
    }
    let leaders: BTreeSet<_> = conflict
        .productions
        .iter()
        .filter_map(|&rival| grammar[rival].body.first()?.nonterminal())
        .collect();
    let corners = |head: Nonterminal| {
        grammar[head]
            .productions
            .iter()
            .flat_map(|&id| sets.left_edge(&grammar[id].body))
            .filter_map(|symbol| symbol.nonterminal())
    };
    let mut below = BTreeSet::new();
    let mut todo = Vec::from_iter(leaders.iter().copied());
    while let Some(head) = todo.pop() {
        for corner in corners(head) {
            if below.insert(corner) {
                todo.push(corner);
            }
        }
    }
    leaders.difference(&below).copied().collect()
}

fn inline(rules: &mut Rules<'_>, head: Nonterminal, leaders: &BTreeSet<Nonterminal>) -> bool {
    let unfolded = |production: &Production| match production.body.first() {
        Some(Symbol::Nonterminal(first)) if leaders.contains(first) => rules.inlined(production),
        _ => vec![production.clone()],
    };
    let alternatives: Vec<_> = rules.of(head).iter().flat_map(unfolded).collect();
    rules.set(head, alternatives);
    true
}

/// Wherever `terminal` comes right after `head`, or after something that ends with `head`, replaces
/// the two by one new nonterminal. The clash with FOLLOW becomes a common prefix in its rule.
fn absorb(rules: &mut Rules<'_>, head: Nonterminal, terminal: Terminal) -> bool {
    let Analysis { grammar, sets, .. } = rules.before;
    let uses = grammar.uses();
    let mut carriers = BTreeSet::from([head]);
    let mut todo = vec![head];
    while let Some(inner) = todo.pop() {
        let ends_with_it =
            |&&id: &&ProductionId| sets.right_edge(&grammar[id].body).contains(&inner.into());
        for &id in uses[inner].iter().filter(ends_with_it) {
            let outer = grammar[id].head;
            if carriers.insert(outer) {
                todo.push(outer);
            }
        }
    }
    let users: BTreeSet<_> = carriers
        .iter()
        .flat_map(|&carrier| &uses[carrier])
        .map(|&id| grammar[id].head)
        .collect();
    let mut undefined = Vec::new();
    let mut changed = false;
    for user in users {
        let mut alternatives = rules.of(user).to_vec();
        for production in &mut alternatives {
            let is_clash = |at: usize| {
                production.body[at].nonterminal().filter(|inner| {
                    carriers.contains(inner) && sets.can_start(&production.body[at + 1..], terminal)
                })
            };
            let Some((at, carrier)) =
                (0..production.body.len()).find_map(|at| Some((at, is_clash(at)?)))
            else {
                continue;
            };
            let following = sets.left_edge(&production.body[at + 1..]).to_vec();
            let suffix = Some(grammar.name(following[0]))
                .filter(|name| name.chars().all(char::is_alphanumeric))
                .map_or("_then".to_owned(), |name| format!("_{name}"));
            let (joined, is_new) = rules.variant(carrier, &suffix, &following);
            production
                .body
                .splice(at..=at + following.len(), [joined.into()]);
            if is_new {
                undefined.push((joined, carrier, following));
            }
            production.preferred = false;
            changed = true;
        }
        rules.set(user, alternatives);
    }
    for (joined, carrier, following) in undefined {
        let extended =
            |production: &Production| match production.body.strip_suffix(&[carrier.into()]) {
                Some(before) => production.with_body([before, &[joined.into()]].concat()),
                None => production.with_body([&production.body[..], &following].concat()),
            };
        // From the rule as it was: the edited one may already lean on `joined`.
        rules.set(
            joined,
            grammar[carrier]
                .productions
                .iter()
                .map(|&id| extended(&grammar[id])),
        );
    }
    changed
}
