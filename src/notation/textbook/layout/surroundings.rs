//! Where the rules end and the rest of a document begins, though some of its lines have the shape of rules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::Line;
use crate::notation::draft::Marking;
use crate::notation::textbook::prose::{BARS, names};
use crate::notation::words;
use crate::source::Doubt;

/// How a rule opens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Style<'a> {
    /// A strong arrow is as good as any other.
    weak_arrow: Option<&'a str>,
    is_angled: bool,
}

/// A line with an arrow, and those that plainly go on with it.
struct Stretch<'l> {
    /// The place of the line after its last.
    end: usize,
    head: &'l str,
    style: Style<'l>,
    names: FxHashSet<&'l str>,
}

/// The names in `text`, whole and in their parts. A capital may be stuck to other letters.
pub(super) fn mentions(text: &str) -> impl Iterator<Item = &str> {
    const LONGEST_COMPACT_WORD: usize = 8;
    let angled = text
        .match_indices(words::ANGLES)
        .filter_map(|(at, _)| Some(words::angled(&text[at..])?.0.trim()));
    let hyphenated = text.split(|next| !words::is_letter(next) && next != '-');
    let capitals = names(text)
        .filter(|name| name.len() <= LONGEST_COMPACT_WORD)
        .flat_map(|name| name.matches(char::is_uppercase));
    names(text).chain(angled).chain(hyphenated).chain(capitals)
}

fn stretches<'l>(lines: &'l [Line<'_>]) -> Vec<Stretch<'l>> {
    let mut found: Vec<Stretch<'_>> = Vec::new();
    let mut indent = 0;
    for (at, line) in lines.iter().enumerate() {
        if let Some(start) = &line.start {
            indent = line.indent;
            found.push(Stretch {
                end: at + 1,
                head: start.head.text.trim_end_matches('\''),
                style: Style {
                    weak_arrow: start.arrow.is_weak().then_some(start.arrow.text),
                    is_angled: start.head.marking == Marking::Angled,
                },
                names: mentions(start.body).collect(),
            });
        } else if let Some(last) = found.last_mut().filter(|last| last.end == at) {
            let is_barred = line.text.starts_with(BARS) || lines[at - 1].text.ends_with(BARS);
            let is_heading = line.text.starts_with(['-', '=']) && line.indent <= indent;
            if is_barred
                || line.is_under_head
                || line.is_directive()
                || matches!(line.text, ";" | ".")
                || !line.follows_gap && !is_heading
            {
                last.end = at + 1;
                last.names.extend(mentions(line.text));
            }
        }
    }
    found
}

/// Where a part of a file starts that is no part of the grammar above it.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    /// Among the file's lines.
    pub at: usize,
    pub doubt: Doubt,
}

/// The first line below the grammar, if there are arrows further down and yet most lines there are no rules.
///
/// The grammar goes on as long as rules in the usual style use, or are used by, those above them.
pub(super) fn start_of_the_rest(lines: &[Line<'_>]) -> Option<Cut> {
    let stretches = stretches(lines);
    let mut counts = FxHashMap::<_, usize>::default();
    for stretch in &stretches {
        *counts.entry(stretch.style).or_default() += 1;
    }
    let usual = stretches
        .iter()
        .map(|stretch| stretch.style)
        .rev()
        .max_by_key(|style| counts[style])?;
    let is_usual =
        |stretch: &Stretch<'_>| stretch.style == usual && stretch.head.contains(words::is_letter);
    // Each cut would have the rules above it read, and the others passed over.
    let is_cut = |&cut: &usize| {
        let (above, below) = stretches.split_at(cut);
        let end = above[cut - 1].end;
        if lines[end].start.is_some() {
            return false;
        }
        let heads: FxHashSet<_> = above.iter().map(|stretch| stretch.head).collect();
        let is_used = |head: &str| above.iter().any(|stretch| stretch.names.contains(head));
        let belongs = |stretch: &Stretch<'_>| {
            let is_tied = heads.contains(stretch.head)
                || stretch.names.iter().any(|name| heads.contains(name));
            is_usual(stretch) && is_tied
                || is_used(stretch.head)
                    && !heads.contains(stretch.head)
                    && stretch.head.contains(words::is_letter)
        };
        let is_ruled = |line: &&Line<'_>| {
            line.text.starts_with(BARS)
                || line
                    .head()
                    .is_some_and(|head| head.contains(words::is_letter))
        };
        let ruled = lines[end..].iter().filter(is_ruled).count();
        heads.len() > 1
            && above.iter().filter(|stretch| is_usual(stretch)).count() * 2 > counts[&usual]
            && ruled * 2 < lines.len() - end
            && !below.iter().any(belongs)
    };
    let cut = (1..stretches.len()).find(is_cut)?;
    Some(Cut {
        at: stretches[cut - 1].end,
        doubt: Doubt::real_if(stretches[cut..].iter().any(is_usual)),
    })
}
