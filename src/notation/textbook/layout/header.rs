//! Lines above the rules that have the shape of rules, and only list or explain the symbols.

use rustc_hash::FxHashSet;

use super::lines::{Line, heads};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{HEADER, Seen};
use crate::source::{Doubt, Span};

/// Where every line has the same arrow, the header is looked for among so many.
const LONGEST_PLAIN_HEADER: usize = 6;
/// So many heads that have their rules further down make a legend.
const SHORTEST_LEGEND: usize = 3;

/// Whether `line` names most of `heads`, and little else.
fn lists(line: &Line<'_>, heads: &FxHashSet<&str>) -> bool {
    let listed: FxHashSet<_> = line.symbols().collect();
    let common = listed.intersection(heads).count();
    common * 5 >= heads.len() * 4 && common * 2 >= listed.len() && !line.text.contains('|')
}

/// The lines with `:` or `=` above the first real arrow: `N = S A`, `S = S`, or `expr: an expression`.
fn above_arrows(lines: &[Line<'_>]) -> Option<usize> {
    let length = lines.iter().position(Line::has_strong_arrow)?;
    let (above, rules) = lines.split_at(length);
    let shaped: Vec<_> = above.iter().filter(|line| line.start.is_some()).collect();
    shaped.first()?;
    let strong = rules.iter().filter(|line| line.has_strong_arrow()).count();
    if strong * 2 <= rules.iter().filter(|line| line.start.is_some()).count() {
        return None;
    }
    let heads = heads(rules);
    let explained = shaped
        .iter()
        .filter(|line| line.head().is_some_and(|head| heads.contains(head)))
        .count();
    let is_legend = explained >= SHORTEST_LEGEND && explained * 2 > shaped.len();
    let names_itself = |line: &&Line<'_>| line.symbols().eq(line.head());
    let has_lists = above.iter().filter(|line| !line.is_directive()).count() > 1
        && above.iter().any(|line| lists(line, &heads));
    (is_legend || has_lists && strong > 1 || shaped.iter().any(names_itself)).then_some(length)
}

/// `variables: S, A` and the lines like it, up to the first rule for a name in that list.
fn above_listed_heads(lines: &[Line<'_>]) -> Option<usize> {
    let is_list = |line: &Line<'_>| {
        line.start.is_some()
            && !line.has_strong_arrow()
            && line.text.contains(',')
            && !line.text.ends_with([';', '.'])
    };
    let first_lines = || lines.iter().enumerate().take(LONGEST_PLAIN_HEADER);
    first_lines()
        .filter(|(_, line)| is_list(line))
        .find_map(|(at, list)| {
            let listed: FxHashSet<_> = list.symbols().collect();
            let (length, _) = first_lines()
                .skip(at + 1)
                .find(|(_, line)| line.head().is_some_and(|head| listed.contains(head)))?;
            let (above, rules) = lines.split_at(length);
            let unused = heads(above);
            let is_header = unused.len() > 1
                && lists(list, &heads(rules))
                && rules
                    .iter()
                    .flat_map(Line::symbols)
                    .all(|symbol| !unused.contains(symbol));
            is_header.then_some(length)
        })
}

/// Takes the header off `lines`, and gives it.
pub(super) fn take_off<'a>(
    text: &str,
    lines: &mut Vec<Line<'a>>,
    guesses: &mut Guesses,
) -> Vec<Line<'a>> {
    let length = above_arrows(lines)
        .or_else(|| above_listed_heads(lines))
        .unwrap_or(0);
    let evidence = || {
        let first = lines[..length].iter().find(|line| line.start.is_some())?;
        let says =
            "the lines above the rules only list or explain the symbols, so they are passed over";
        Some(Evidence::new(
            Seen::AsNotation,
            Span::of(first.text, text),
            Doubt::Slight,
            says,
        ))
    };
    if guesses.decide(&HEADER, evidence) == Seen::AsText {
        return Vec::new();
    }
    lines
        .extract_if(..length, |line| !line.is_directive())
        .collect()
}
