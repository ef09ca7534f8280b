//! Files whose rules have no arrow, or one of their own: `S a B`, `S ~ aB`, `<S> _> a <B>`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::Line;
use crate::notation::draft::Word;
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{ARROWS, Seen};
use crate::notation::textbook::arrows::{self, Arrow, RuleStart, Strength};
use crate::notation::textbook::prose::{BARS, is_most, names};
use crate::notation::words;
use crate::source::{Doubt, Span};

/// Fewer lines than this show no habit.
const FEWEST_LINES: usize = 3;
/// So many lines, whose heads the others use, leave no doubt.
const SURE_LINES: usize = 10;
/// What arrows are drawn with.
const SHAFT: &str = "-=>~:_,.";
/// After the first name of every line, these can hardly be anything but an arrow.
const ARROW_LIKE: [&str; 5] = [">", "~", "=", "<-", "←"];

const WORDS_FOR_ARROW: [&str; 4] = ["to", "is", "produces", "derives"];

/// The first name of `line`, where the hyphen in `S-aB` is no part of it.
fn first_name<'a>(text: &str, line: &'a str) -> Option<(Word, &'a str)> {
    match line.as_bytes() {
        [head, b'-', ..] if head.is_ascii_uppercase() => {
            Some((arrows::first_name(text, &line[..1])?.0, &line[1..]))
        }
        _ => arrows::first_name(text, line),
    }
}

/// The marks that follow the first name of most lines, as `~` does in `S~aB`.
fn usual_mark<'a>(text: &str, lines: &[Line<'a>]) -> Option<&'a str> {
    let unruled = lines.iter().filter(|line| line.start.is_none());
    let rests: Vec<_> = unruled
        .filter_map(|line| Some(first_name(text, line.text)?.1.trim_start()))
        .filter(|rest| !rest.is_empty())
        .collect();
    let mut counts = FxHashMap::<_, usize>::default();
    for rest in &rests {
        if let Some(word) = rest
            .split_whitespace()
            .next()
            .filter(|word| WORDS_FOR_ARROW.contains(word))
        {
            *counts.entry(word).or_default() += 1;
        }
        let is_mark = |&first: &char| {
            SHAFT.contains(first)
                || !words::is_letter(first) && (first != '<' || rest.starts_with("<-"))
        };
        let Some(first) = rest.chars().next().filter(is_mark) else {
            continue;
        };
        let shaft = rest[first.len_utf8()..]
            .bytes()
            .take(4)
            .take_while(|byte| SHAFT.as_bytes().contains(byte));
        for more in 0..=shaft.count() {
            *counts.entry(&rest[..first.len_utf8() + more]).or_default() += 1;
        }
    }
    let usual = counts.into_iter().filter(|&(mark, count)| {
        mark != "_"
            && arrows::arrow(mark).is_none_or(|known| known.text != mark)
            && (is_most(count, rests.len())
                || ARROW_LIKE.contains(&mark) && count * 3 >= rests.len() * 2)
    });
    usual.map(|(mark, _)| mark).max_by_key(|mark| mark.len())
}

/// `line` as a rule whose first name is its head, with `mark` or only a space after it.
pub(super) fn headed<'a>(text: &str, line: &'a str, mark: Option<&str>) -> Option<RuleStart<'a>> {
    let (head, rest) = first_name(text, line)?;
    let body = match mark {
        Some(mark) => rest.trim_start().strip_prefix(mark)?,
        None if rest.is_empty() => rest,
        None => rest.strip_prefix(char::is_whitespace)?,
    };
    let arrow = Arrow {
        text: &rest[..rest.len() - body.len()],
        strength: Strength::Strong,
    };
    Some(RuleStart { head, arrow, body })
}

/// How many of the first lines only count or list the symbols, as files for a course's own program do.
fn lists_above(text: &str, lines: &[Line<'_>]) -> usize {
    const MOST: usize = 5;
    let firsts: Vec<_> = lines
        .iter()
        .map(|line| first_name(text, line.text).map(|(name, _)| name.text))
        .collect();
    let heads_from = |index: usize| -> FxHashSet<&str> {
        let names = firsts.iter().skip(index).flatten();
        names.map(|name| name.as_str()).collect()
    };
    let is_list = |&index: &usize| {
        let later = heads_from(index + 1);
        let words: FxHashSet<_> = lines[index].symbols().collect();
        let first = firsts[index].as_deref();
        let are_letters = later.iter().all(|head| head.len() == 1);
        let stuck_letters = lines[index]
            .text
            .matches(char::is_uppercase)
            .filter(|_| are_letters);
        let has_no_head = first.is_none_or(|first| !later.contains(first))
            && names(lines[index].text)
                .chain(stuck_letters)
                .all(|name| !later.contains(name))
            && !firsts[..index].contains(&firsts[index]);
        let is_one_name = first.is_some_and(|first| first.len() == lines[index].text.len());
        // The list of terminals may come next.
        let further = heads_from(index + 2);
        let has_all = |heads: &FxHashSet<&str>| {
            heads.len() > 2
                && heads.iter().filter(|head| words.contains(*head)).count() * 10 >= heads.len() * 9
                && first.is_none_or(|first| heads.contains(first))
        };
        let is_above_terminals = lines
            .get(index + 1)
            .is_some_and(|next| next.symbols().all(|name| !further.contains(name)));
        let has_all_heads = has_all(&later) || is_above_terminals && has_all(&further);
        has_no_head || is_one_name || has_all_heads
    };
    (0..lines.len().min(MOST)).take_while(is_list).count()
}

/// A file's lines, as they would be read without the usual arrows.
struct Attempt<'a> {
    mark: Option<&'a str>,
    /// How many lines above the rules are lists.
    lists: usize,
    /// One for each line after those.
    starts: Vec<Option<RuleStart<'a>>>,
}

impl<'a> Attempt<'a> {
    fn new(text: &str, lines: &[Line<'a>]) -> Self {
        let mark = usual_mark(text, lines);
        let lists = if mark.is_some() {
            0
        } else {
            lists_above(text, lines)
        };
        let mark = if lists > 0 {
            usual_mark(text, &lines[lists..])
        } else {
            mark
        };
        let mut starts: Vec<_> = lines[lists..]
            .iter()
            .map(|line| headed(text, line.text, mark))
            .collect();
        // A name alone is an empty alternative, if it is next to others of that name.
        let head_at = |at: usize| Some(&starts.get(at)?.as_ref()?.head.text);
        let is_stray = |&at: &usize| {
            starts[at]
                .as_ref()
                .is_some_and(|start| start.arrow.text.is_empty())
                && head_at(at) != head_at(at.wrapping_sub(1))
                && head_at(at) != head_at(at + 1)
        };
        for at in (0..starts.len()).filter(is_stray).collect::<Vec<_>>() {
            starts[at] = None;
        }
        Self {
            mark,
            lists,
            starts,
        }
    }

    /// Most lines start with a name, and most of those names stand in other lines too.
    fn evidence(&self, lines: &[Line<'_>]) -> Option<Evidence<Seen>> {
        let starts: Vec<_> = self.starts.iter().flatten().collect();
        let first = starts.first()?.head.span;
        let is_counted = |line: &&Line<'_>| {
            line.start.is_none() && !line.is_directive() && !line.text.starts_with(BARS)
        };
        let count = lines[self.lists..].iter().filter(is_counted).count();
        let ordinary = lines.iter().filter(|line| line.start.is_some()).count();
        let is_usual = match self.mark {
            Some(_) => starts.len() * 3 >= count * 2 && starts.len() > ordinary,
            None => is_most(starts.len(), count) && ordinary * 10 <= count,
        };
        let heads: FxHashSet<_> = starts
            .iter()
            .map(|start| start.head.text.trim_end_matches('\''))
            .collect();
        let mut used: FxHashSet<_> = starts.iter().flat_map(|start| names(start.body)).collect();
        if heads
            .iter()
            .all(|head| head.trim_end_matches(char::is_numeric).len() == 1)
        {
            used.extend(
                starts
                    .iter()
                    .flat_map(|start| start.body.matches(char::is_uppercase)),
            );
        }
        let used_heads = heads
            .iter()
            .filter(|head| names(head).all(|part| used.contains(part)))
            .count();
        // So few heads have to be used, and to come again unless a mark follows them.
        let is_small_grammar = used_heads == heads.len()
            && match self.mark {
                Some(_) => heads.len() == 2,
                None => starts.len() > heads.len() && heads.iter().all(|head| head.len() == 1),
            };
        let is_grammar = starts.len() >= FEWEST_LINES
            && (heads.len() > 2 || is_small_grammar)
            && is_most(used_heads + 1, heads.len());
        let is_arrow = self
            .mark
            .is_some_and(|mark| ARROW_LIKE.iter().any(|end| mark.ends_with(end)))
            && ordinary == 0;
        let says = match self.mark {
            Some(mark) => format!("`{mark}` is read as the arrow"),
            None => {
                "no line has an arrow, so the first name of each is read as its head".to_owned()
            }
        };
        let fewest = if is_arrow { FEWEST_LINES } else { SURE_LINES };
        let doubt = Doubt::real_if(starts.len() < fewest);
        (is_usual && (is_grammar || is_arrow))
            .then(|| Evidence::new(Seen::AsNotation, first, doubt, says))
    }
}

/// Each rule is a block: its head alone, a line for each alternative, and perhaps a line like `;;`.
fn blocks(text: &str, lines: &[Line<'_>]) -> Option<Vec<usize>> {
    let is_name =
        |line: &Line<'_>| first_name(text, line.text).is_some_and(|(_, rest)| rest.is_empty());
    let is_directive = |at: usize| lines[at].is_directive();
    let is_indented = lines.iter().filter(|line| line.indent > 0).count() * 3 > lines.len()
        && lines.iter().any(|line| line.indent == 0 && is_name(line));
    let is_top = |at: usize| match is_indented {
        true => lines[at].indent == 0,
        false => at == 0 || lines[at].follows_gap || is_directive(at - 1),
    };
    let tops: Vec<_> = (0..lines.len())
        .filter(|&at| !is_directive(at) && is_top(at))
        .collect();
    let heads: Vec<_> = tops
        .iter()
        .copied()
        .filter(|&at| {
            is_name(&lines[at]) && lines.get(at + 1).is_some_and(|next| !next.follows_gap)
        })
        .collect();
    if heads.len() < FEWEST_LINES || !is_most(heads.len(), tops.len()) {
        return None;
    }
    let used: FxHashSet<_> = (0..lines.len())
        .filter(|&at| !is_top(at))
        .flat_map(|at| names(lines[at].text))
        .collect();
    let used_heads = heads
        .iter()
        .filter(|&&at| names(lines[at].text).all(|name| used.contains(name)))
        .count();
    is_most(used_heads + 1, heads.len()).then_some(heads)
}

fn read_as_blocks(text: &str, lines: &mut Vec<Line<'_>>, heads: &[usize]) {
    let closer = heads
        .last()
        .map(|&at| lines[at - 1].text)
        .filter(|closer| names(closer).next().is_none());
    let closer = closer.filter(|&closer| heads[1..].iter().all(|&at| lines[at - 1].text == closer));
    for line in lines.iter_mut().filter(|line| !line.is_directive()) {
        line.start = None;
        line.is_under_head = true;
    }
    for &at in heads {
        lines[at].start = headed(text, lines[at].text, None);
        lines[at].is_under_head = false;
    }
    lines.retain(|line| Some(line.text) != closer);
}

pub(super) fn settle(text: &str, lines: &mut Vec<Line<'_>>, guesses: &mut Guesses) {
    let ruled = lines.iter().filter(|line| line.start.is_some()).count();
    let is_odd = ruled * 2 < lines.len();

    let blocks = (ruled * 10 < lines.len())
        .then(|| blocks(text, lines))
        .flatten();
    let mut attempt = None;
    let evidence = || match &blocks {
        Some(heads) => {
            let says = "no line has an arrow, so each block is read as a head and its alternatives";
            Some(Evidence::new(
                Seen::AsNotation,
                Span::of(lines[heads[0]].text, text),
                Doubt::real_if(heads.len() < SURE_LINES),
                says,
            ))
        }
        None if is_odd => attempt.insert(Attempt::new(text, lines)).evidence(lines),
        None => None,
    };
    if guesses.decide(&ARROWS, evidence) == Seen::AsText {
        return;
    }
    if let Some(heads) = blocks {
        return read_as_blocks(text, lines, &heads);
    }
    // No evidence is weighed if the file states the answer.
    let Attempt {
        mark,
        lists,
        starts,
    } = attempt.unwrap_or_else(|| Attempt::new(text, lines));
    for (line, start) in lines[lists..].iter_mut().zip(starts) {
        if mark.is_none() || line.start.is_none() {
            line.start = start;
        }
    }
}
