//! Lines above the rules that have the shape of rules, and only list or explain the symbols.

use rustc_hash::FxHashSet;

use super::lines::{Line, first_head, heads, starts};
use super::titles;
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{HEADER, Seen};
use crate::notation::textbook::arrows;
use crate::notation::textbook::prose::{BARS, is_most, names};
use crate::source::{Doubt, Span};

/// Where every line has the same arrow, the header is looked for among so many.
const LONGEST_PLAIN_HEADER: usize = 6;
/// So many heads that have their rules further down make a legend.
const SHORTEST_LEGEND: usize = 3;

/// Whether `line` names most of `heads`, and little else.
fn lists(line: &Line<'_>, heads: &FxHashSet<&str>) -> bool {
    let listed: FxHashSet<_> = line.symbols().collect();
    let common = listed.intersection(heads).count();
    is_most(common, heads.len()) && common * 2 >= listed.len() && !line.text.contains('|')
}

/// The lines with `:` or `=` above the first real arrow: `N = S A`, `S = S`, or `expr: an expression`.
fn above_arrows(lines: &[Line<'_>]) -> Option<usize> {
    let length = lines.iter().position(Line::has_strong_arrow)?;
    let (above, rules) = lines.split_at(length);
    let shaped: Vec<_> = above.iter().filter(|line| line.start.is_some()).collect();
    shaped.first()?;
    let strong = rules.iter().filter(|line| line.has_strong_arrow()).count();
    let is_rule = |line: &&Line<'_>| line.start.is_some() && !line.names_itself();
    if strong * 2 <= rules.iter().filter(is_rule).count() {
        return None;
    }
    let heads = heads(rules);
    let explained = shaped
        .iter()
        .filter(|line| line.head().is_some_and(|head| heads.contains(head)))
        .count();
    let is_legend = explained >= SHORTEST_LEGEND && explained * 2 > shaped.len();
    let has_lists = above.iter().filter(|line| !line.is_directive()).count() > 1
        && above.iter().any(|line| lists(line, &heads));
    // `Statement = S` says what a short name stands for.
    let used: FxHashSet<_> = rules.iter().flat_map(Line::symbols).collect();
    let is_gloss = |line: &&&Line<'_>| {
        line.symbols().count() == 1 && line.head().is_some_and(|head| !used.contains(head))
    };
    let names_own_head = |line: &Line<'_>| {
        let is_quoted_start = line.head() == first_head(rules)
            && line
                .symbols()
                .map(|symbol| Some(symbol.trim_matches('"')))
                .eq([line.head()]);
        line.names_itself() || is_quoted_start
    };
    // `N = { S }` and the other sets, with `S = S` below the rules.
    let is_definition = shaped.iter().all(|line| line.text.ends_with('}'))
        && rules
            .last()
            .is_some_and(|last| !last.has_strong_arrow() && last.names_itself());
    let is_glossary =
        shaped.iter().filter(is_gloss).count() >= SHORTEST_LEGEND.max(shaped.len() / 2 + 1);
    let names_start = |line: &&Line<'_>| {
        titles::declared_start(line.text).is_some_and(|name| heads.contains(name))
    };
    (is_legend
        || is_glossary
        || has_lists && strong > 1
        || shaped.iter().any(|line| names_own_head(line))
        || is_definition
        || shaped.len() > 1 && shaped.iter().any(names_start))
    .then_some(length)
}

/// `variables: S, A` and the lines like it, up to the first rule for a name in that list.
fn above_listed_heads(lines: &[Line<'_>]) -> Option<usize> {
    let opens_with_title = |line: &Line<'_>| {
        line.head() == first_head(lines)
            && line.head().is_some_and(titles::is_title)
            && line.symbols().count() > 1
    };
    let is_list = |line: &Line<'_>| {
        line.start.is_some()
            && !line.has_strong_arrow()
            && (line.text.contains(',') || opens_with_title(line))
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
                && !above.iter().any(Line::has_strong_arrow)
                && lists(list, &heads(rules))
                && rules
                    .iter()
                    .flat_map(Line::symbols)
                    .all(|symbol| !unused.contains(symbol));
            is_header.then_some(length)
        })
}

/// The lines without an arrow above the rules, if one lists the heads, as in files for a course's own program.
fn bare_lists(lines: &[Line<'_>]) -> Option<usize> {
    let length = lines
        .iter()
        .position(|line| line.start.is_some())
        .filter(|&length| length <= LONGEST_PLAIN_HEADER)?;
    let (above, rules) = lines.split_at(length);
    let heads = heads(rules);
    let has_rule = above
        .iter()
        .any(|line| arrows::has_strong_arrow(line.text) && !lists_marks(line));
    // `S A B`, where `S` has no rule, is the first rule without its arrow.
    let is_list = |line: &Line<'_>| {
        lists(line, &heads)
            && line
                .symbols()
                .next()
                .is_some_and(|first| heads.contains(first) || line.text.contains([':', '=']))
    };
    (length > 1 && heads.len() > 1 && !has_rule && above.iter().any(is_list)).then_some(length)
}

/// A list of terminals may have an arrow among them.
fn lists_marks(line: &Line<'_>) -> bool {
    const SHORTEST: usize = 12;
    line.symbols().count() >= SHORTEST
}

/// The head that has a line of the header to itself.
pub(super) fn listed_start<'a>(header: &[Line<'a>], rules: &[Line<'_>]) -> Option<&'a str> {
    let heads = (!header.is_empty()).then(|| heads(rules))?;
    let mut alone = header
        .iter()
        .map(|line| line.text.trim_matches(['<', '>']))
        .filter(|name| heads.contains(name));
    alone.next().filter(|_| alone.next().is_none())
}

fn is_used(lines: &[Line<'_>], name: &str) -> bool {
    starts(lines).any(|start| start.head.text != name && names(start.body).any(|used| used == name))
}

/// Whether the rules bear out that `name` is the start: it is first, or it stands above the first as no other rule does.
pub(super) fn could_be_start(lines: &[Line<'_>], name: &str) -> bool {
    let heads = heads(lines);
    let leads_on = || {
        starts(lines).any(|start| {
            start.head.text == name
                && names(start.body).any(|used| used != name && heads.contains(used))
        })
    };
    first_head(lines).is_some_and(|first| {
        first == name || is_used(lines, first) && !is_used(lines, name) && leads_on()
    })
}

/// Takes off the last line, if it is only a head: under such lists it names the start symbol.
pub(super) fn take_off_last_start<'a>(
    header: &[Line<'_>],
    lines: &mut Vec<Line<'a>>,
) -> Option<&'a str> {
    let end = lines.iter().rposition(|line| !line.is_directive())?;
    let [.., above, last] = &lines[..=end] else {
        return None;
    };
    let name = last.text.trim_matches(['<', '>']);
    let is_start = !header.is_empty()
        && above
            .start
            .as_ref()
            .is_some_and(|start| !start.body.trim().is_empty())
        && !above.text.ends_with(BARS)
        && last.indent <= above.indent
        && heads(lines).contains(name)
        && (first_head(lines) == Some(name) || !is_used(lines, name));
    is_start.then(|| lines.remove(end)).map(|_| name)
}

/// Takes off a head that has a line above the rules to itself, and a bare `%start` that announces it.
pub(super) fn take_off_first_start<'a>(lines: &mut Vec<Line<'a>>) -> Option<&'a str> {
    let first_rule = lines.iter().position(|line| line.start.is_some())?;
    let name = listed_start(&lines[..first_rule], lines)?;
    let at = lines
        .iter()
        .position(|line| line.text.trim_matches(['<', '>']) == name)?;
    let is_announced = at > 0 && lines[at - 1].text == "%start";
    let is_start = is_announced || first_head(lines) != Some(name) && could_be_start(lines, name);
    is_start
        .then(|| lines.drain(at - usize::from(is_announced)..=at))
        .map(|_| name)
}

/// Takes the header off `lines`, and gives it.
pub(super) fn take_off<'a>(
    text: &str,
    lines: &mut Vec<Line<'a>>,
    guesses: &mut Guesses,
) -> Vec<Line<'a>> {
    let length = above_arrows(lines)
        .or_else(|| above_listed_heads(lines))
        .or_else(|| bare_lists(lines))
        .unwrap_or(0);
    let evidence = || {
        let header = &lines[..length];
        let first = header
            .iter()
            .find(|line| line.start.is_some())
            .or(header.first())?;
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
