//! What people write into their rules beside the symbols: remarks in the margin, and semantic actions.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::notation::textbook::arrows;
use crate::notation::textbook::prose::{BARS, names, sets_attribute};
use crate::notation::words;
use crate::source::Span;

/// A row of dashes that leads to the margin.
const LEADER: &str = "-----";
/// What may open a remark, and may also be a terminal.
const OPENERS: [&str; 7] = ["--", "%", ";", "(", "←", "<-", "（"];
const FEWEST_NOTES: usize = 3;
/// So many words make a remark after one of those.
const FEWEST_WORDS: usize = 3;
/// So many different names like `#push` show a habit.
const FEWEST_ACTION_NAMES: usize = 5;
/// Fewer names like `@2` may be an assembler's operands.
const FEWEST_NUMBERED_ACTIONS: usize = 12;
/// In bytes.
const LONGEST_GLOSS: usize = 60;
/// In bytes, between its braces.
const LONGEST_ACTION: usize = 200;

/// The right side of the rule that `line` starts or goes on with.
fn body<'a>(text: &str, line: &'a str) -> Option<&'a str> {
    let line = arrows::without_number(text, line.trim());
    let body = line
        .strip_prefix(BARS)
        .or_else(|| Some(arrows::rule_start(text, line)?.body))?;
    Some(body.trim_start())
}

/// What follows the first wide gap in `body` after which there are no more bars.
fn margin(body: &str) -> Option<&str> {
    let last = body.rsplit(BARS).next()?.trim_start();
    let gap = [last.find("  "), last.find('\t'), last.find(" -- ")]
        .into_iter()
        .flatten()
        .min()?;
    Some(last[gap..].trim_start())
}

/// The `margins` that are sets like `{ id, ( }` or equations like `E.val = 0`, if most rules have one.
fn column_of_notes<'a>(text: &str, margins: &[&'a str]) -> Vec<&'a str> {
    if margins.len() < FEWEST_NOTES {
        return Vec::new();
    }
    let starts = text
        .lines()
        .filter_map(|line| arrows::rule_start(text, arrows::without_number(text, line.trim())));
    let heads: FxHashSet<_> = starts.map(|start| start.head.text).collect();
    // A repetition or a block has a nonterminal or a quoted terminal in it.
    let is_set = |margin: &str| {
        margin.starts_with('{')
            && margin.ends_with('}')
            && !margin.contains(['\'', '"', '<'])
            && !names(margin).any(|name| heads.contains(name))
    };
    let notes: Vec<_> = margins
        .iter()
        .copied()
        .filter(|margin| is_set(margin) || sets_attribute(margin))
        .collect();
    // Braces that repeat nothing but `prec = 1` are a note even if few rules have one.
    let is_setting = |note: &&str| {
        note.split_once('=')
            .is_some_and(|(_, value)| value.trim_matches([' ', '}']).parse::<i32>().is_ok())
    };
    let are_most = || {
        notes.len() * 3
            >= text
                .lines()
                .filter(|line| body(text, line).is_some())
                .count()
                * 2
    };
    let is_column = notes.len() >= FEWEST_NOTES
        && notes.iter().any(|note| note.contains([',', '=']))
        && (notes.iter().all(is_setting) || are_most());
    if is_column { notes } else { Vec::new() }
}

/// The `/ a b` after each production of a list, which gives the tokens that select it.
fn selection_sets(text: &str) -> Vec<&str> {
    const SLASH: &str = " / ";
    if !text.contains(SLASH) || text.contains(BARS) {
        return Vec::new();
    }
    let rows: Vec<_> = text
        .lines()
        .map(str::trim)
        .filter_map(|line| arrows::first_name(text, line))
        .collect();
    let heads: FxHashSet<_> = rows.iter().map(|(head, _)| head.text.as_str()).collect();
    let set = |rest: &&str| {
        rest.rfind(SLASH)
            .filter(|&at| !names(&rest[at..]).any(|name| heads.contains(name)))
    };
    let sets = rows.iter().map(|(_, rest)| Some(&rest[set(rest)? + 1..]));
    // As a bar, the slash in `A -> a / a` would only repeat the alternative.
    let repeats = |rest: &str| {
        let (before, set) = rest.rsplit_once(SLASH).unwrap_or((rest, ""));
        before.split_whitespace().skip(1).eq(set.split_whitespace())
    };
    let is_list =
        rows.len() > FEWEST_NOTES && heads.len() > 1 && rows.iter().any(|(_, rest)| repeats(rest));
    sets.collect::<Option<_>>()
        .filter(|_| is_list)
        .unwrap_or_default()
}

/// The words in `| e (empty)` and `| ε (no more items)`.
fn glosses_of_empty(text: &str) -> impl Iterator<Item = &str> {
    text.match_indices('(').filter_map(|(at, _)| {
        let near = &text[at..text.floor_char_boundary(at + LONGEST_GLOSS)];
        let gloss = &near[..=near.find(')')?];
        let before = &text[text.ceil_char_boundary(at.saturating_sub(LONGEST_GLOSS))..at];
        let (_, mark) = before.rsplit_once(|edge| BARS.contains(&edge) || ">→=".contains(edge))?;
        let mark = mark.trim_matches(' ');
        let is_letter = mark.chars().count() == 1 && mark.starts_with(char::is_alphabetic);
        let ends_line = text[at + gloss.len()..]
            .chars()
            .find(|&next| next != ' ')
            .is_none_or(|next| next == '\n');
        // λ opens an abstraction too.
        let explains_mark = words::is_empty_mark(mark)
            && !matches!(mark, "λ" | "Λ")
            && ends_line
            && !gloss.starts_with("( ");
        let is_gloss = explains_mark
            || is_letter && !gloss.contains(',') && names(gloss).any(words::means_empty);
        (is_gloss && !gloss.contains(['\n', '|'])).then_some(gloss)
    })
}

/// Words that no rule uses, set off from the end of a rule; and whatever a row of dashes leads to.
pub(super) fn remarks(text: &str) -> Vec<Span> {
    let has_gap = |line: &&str| {
        line.trim().contains("  ") || line.trim().contains('\t') || line.contains("--")
    };
    let mut led = Vec::new();
    let mut margins = Vec::new();
    for body in text
        .lines()
        .filter(has_gap)
        .filter_map(|line| body(text, line))
    {
        match body
            .find(LEADER)
            .filter(|&at| at > 0 && !body[..at].ends_with(['"', '|']))
        {
            Some(at) => led.push(&body[at..]),
            None => margins.extend(margin(body)),
        }
    }
    if led.len() == 1 {
        led.clear();
    }
    let columns = column_of_notes(text, &margins);
    let weight = |name: &str| {
        if name.contains(words::is_ideograph) {
            name.chars().count()
        } else {
            1
        }
    };
    // Where `--` opens whole lines or several remarks, it opens one wherever it stands in the margin.
    let is_dashed_remark =
        |margin: &&&str| margin.starts_with("-- ") && names(margin).count() >= FEWEST_WORDS;
    let has_dashed_lines = margins.iter().filter(is_dashed_remark).count() > 1
        || text
            .lines()
            .any(|line| line.trim_start().starts_with("-- ") && names(line).count() > 0);
    led.extend(margins.extract_if(.., |margin| {
        has_dashed_lines
            && margin.strip_prefix("-- ").is_some_and(|remark| {
                remark.starts_with(char::is_uppercase) || names(remark).count() > 1
            })
    }));
    margins.retain(|margin| {
        let is_opened = OPENERS.iter().any(|opener| margin.starts_with(opener))
            && !margin.starts_with("( ")
            || margin.starts_with(words::is_ideograph);
        is_opened
            && !margin.trim_start_matches("<-").contains(['<', '＜', '"'])
            && names(margin).map(weight).sum::<usize>() >= FEWEST_WORDS
    });
    let mut elsewhere = FxHashMap::<_, isize>::default();
    if !margins.is_empty() {
        names(text).for_each(|name| *elsewhere.entry(name).or_default() += 1);
    }
    margins
        .iter()
        .flat_map(|margin| names(margin))
        .for_each(|name| *elsewhere.entry(name).or_default() -= 1);
    let is_prose_word = |name: &&str| {
        elsewhere[name] <= 0
            && name
                .chars()
                .skip(1)
                .all(|letter| letter.is_lowercase() || words::is_ideograph(letter))
    };
    margins.retain(|margin| {
        names(margin).filter(is_prose_word).count() * 4 >= names(margin).count() * 3
    });
    let mut spans: Vec<_> = led
        .into_iter()
        .chain(margins)
        .chain(columns)
        .chain(selection_sets(text))
        .chain(glosses_of_empty(text))
        .map(|remark| Span::of(remark, text))
        .collect();
    spans.sort();
    spans
}

/// `#push` and `@EMIT`. Keywords such as `#define` differ in that they open their alternatives.
fn action_names(text: &str) -> Vec<Span> {
    let mut found = Vec::new();
    let mut keywords = Vec::new();
    let mut opening = 0;
    let starts_with_digit = |rest: &str| rest.starts_with(|first: char| first.is_ascii_digit());
    let has_numbered = text
        .split(" @")
        .skip(1)
        .filter(|rest| starts_with_digit(rest))
        .count()
        >= FEWEST_NUMBERED_ACTIONS;
    for (at, mark) in text
        .match_indices(['#', '@'])
        .filter(|&(at, _)| text[..at].ends_with([' ', '\t']))
    {
        let rest = &text[at + mark.len()..];
        let is_numbered = has_numbered && mark == "@" && starts_with_digit(rest);
        let is_inner =
            |next| words::is_letter(next) || next == '-' || is_numbered && ",#".contains(next);
        let length = rest.len() - rest.trim_start_matches(is_inner).len();
        let is_keyword = mark == "@"
            && rest[..length].contains(char::is_lowercase)
            && !rest[..length].contains('_');
        if (length > 1 || is_numbered)
            && rest[length..]
                .chars()
                .next()
                .is_none_or(|next| next.is_whitespace() || ")]}".contains(next))
        {
            let span = Span::new(at, at + mark.len() + length);
            if is_keyword {
                keywords.push(span);
            } else {
                opening += usize::from(text[..at].trim_end().ends_with(['>', '→', '=', ':', '|']));
                found.push(span);
            }
        }
    }
    if opening * 3 > found.len() * 2 {
        return Vec::new();
    }
    // Among actions like `@push_id`, `@pop` is no keyword.
    if found.len() >= FEWEST_ACTION_NAMES
        && found.iter().any(|name| name.slice(text).starts_with('@'))
    {
        found.append(&mut keywords);
    }
    let different: FxHashSet<_> = found.iter().map(|name| name.slice(text)).collect();
    if different.len() < FEWEST_ACTION_NAMES {
        Vec::new()
    } else {
        found
    }
}

/// Whether `code` gives a rule its value, as `$$ = $1` and `return $1` do.
fn gives_value(code: &str) -> bool {
    code.starts_with("$$") || code.contains("$1") && code.contains("return ")
}

/// Whether `code` computes an attribute or prints, as no right side does.
fn is_action(code: &str) -> bool {
    let code = code.trim_start();

    sets_attribute(code)
        || gives_value(code)
        || ["print(", "printf(", "emit(", "gen("]
            .iter()
            .any(|call| code.starts_with(call))
}

/// Whether `code` has a name like `E.val`.
fn names_attribute(code: &str) -> bool {
    code.match_indices('.').any(|(at, _)| {
        code[..at].ends_with(words::is_letter) && code[at + 1..].starts_with(char::is_alphabetic)
    })
}

fn action_blocks(text: &str) -> Vec<Span> {
    let block = |(at, _): (usize, &str)| {
        let near = &text[at + 1..text.floor_char_boundary(at + LONGEST_ACTION)];
        let code = &near[..near
            .find(['{', '}'])
            .filter(|&end| near[end..].starts_with('}'))?];
        (is_action(code) || names_attribute(code)).then(|| Span::new(at, at + code.len() + 2))
    };
    let blocks: Vec<_> = text.match_indices('{').filter_map(block).collect();
    let sure = blocks
        .iter()
        .filter(|block| is_action(&block.slice(text)[1..]));
    let assigns_result = blocks
        .iter()
        .any(|block| block.slice(text).replace(' ', "").starts_with("{$$="));
    if sure.count() > 1 || assigns_result {
        blocks
    } else {
        Vec::new()
    }
}

pub(super) fn actions(text: &str) -> Vec<Span> {
    let mut spans = [action_names(text), action_blocks(text)].concat();
    spans.sort();
    spans
}
