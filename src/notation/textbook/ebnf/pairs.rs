//! The brackets of a rule that match, and the marks that could repeat something.

use crate::notation::body::closer;
use crate::notation::draft::{Marking, Word};
use crate::source::Span;

/// Whether `words[at]` is a `?`, `*` or `+` that touches its operand and no symbol after it.
pub(super) fn is_postfix(words: &[Word], at: usize) -> bool {
    let (Some(operand), Some(mark)) = (
        at.checked_sub(1).and_then(|before| words.get(before)),
        words.get(at),
    ) else {
        return false;
    };
    let can_repeat = !operand.is_mark() && operand.marking != Marking::Operator
        || matches!(&operand.text[..], ")" | "]" | "}");
    let is_free = words.get(at + 1).is_none_or(|next| {
        !mark.touches(next) || next.marking == Marking::Operator || next.is_one_of(")]};,")
    });
    mark.is_one_of("?*+") && operand.touches(mark) && can_repeat && is_free
}

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub open: usize,
    pub close: usize,
    /// It holds a bar of its own, with something on either side.
    pub has_choice: bool,
}

impl Pair {
    pub(super) fn before(self, words: &[Word]) -> Option<&Word> {
        words[..self.open].last()
    }

    pub(super) fn inside(self, words: &[Word]) -> &[Word] {
        &words[self.open + 1..self.close]
    }

    pub(super) fn after(self, words: &[Word]) -> Option<&Word> {
        words.get(self.close + 1)
    }

    pub(super) fn span(self, words: &[Word]) -> Span {
        words[self.open].span.to(words[self.close].span)
    }
}

/// A bracket that is a whole alternative, as in `op -> ( | )`, is a terminal and so in no pair.
pub(super) fn pairs(words: &[Word]) -> Vec<Pair> {
    pairs_among(words, &[Marking::Bare])
}

/// The same, for brackets with any of `markings`.
pub(super) fn pairs_among(words: &[Word], markings: &[Marking]) -> Vec<Pair> {
    let is_one_of = |word: &Word, marks: [&str; 3]| {
        markings.contains(&word.marking) && marks.contains(&word.text.as_str())
    };
    let mut open: Vec<Pair> = Vec::new();
    let mut pairs = Vec::new();
    let is_edge = |at: Option<usize>| at.and_then(|at| words.get(at)).is_none_or(Word::is_bar);
    for (at, word) in words.iter().enumerate() {
        if word.is_bar()
            && let Some(innermost) = open.last_mut()
        {
            innermost.has_choice = true;
        } else if is_one_of(word, ["(", "[", "{"]) && !is_edge(Some(at + 1)) {
            open.push(Pair {
                open: at,
                close: at,
                has_choice: false,
            });
        } else if is_one_of(word, [")", "]", "}"])
            && let Some(pair) = open.pop_if(|pair| {
                // In `(x | ) y` it closes a choice with an empty alternative.
                let ends_choice = words[pair.open].touches(&words[pair.open + 1])
                    && pair.open > 0
                    && !is_edge(Some(at + 1));
                closer(&words[pair.open].text) == Some(&word.text)
                    && (!is_edge(at.checked_sub(1)) || ends_choice)
            })
        {
            pairs.push(Pair { close: at, ..pair });
        }
    }
    pairs
}

/// Whether `{ }` or `[ ]` hold what no block or index could: `{ + T }`, `[ , x ]`, `[ - ]`, `T { op T }` or a choice.
pub(super) fn is_bare_repetition(words: &[Word], pair: Pair) -> bool {
    let opener = &words[pair.open];
    let before = pair.before(words);
    match pair.inside(words) {
        _ if opener.is("(") => false,
        [_, ..] if pair.has_choice => is_real_choice(words, pair),
        [sign] => opener.is("[") && sign.is_one_of("+-;,"),
        [operator, operand, ..]
            if opener.text == "{"
                && before
                    .is_some_and(|before| !before.is_mark() && before.text == operand.text)
                && !operator.is_bar() =>
        {
            true
        }
        [first, second, ..] => {
            before.is_some()
                && (first.is_one_of(",;+*/")
                    || first.is(".") && opener.is("[")
                    || first.is("else")
                    || first.is("(") && second.is_mark())
        }
        [] => false,
    }
}

/// `digit { digit }`, `( [ args ] )`, `return [ value ]` and `[ else_part ]`.
pub(super) fn stands_as_in_ebnf(words: &[Word], pair: Pair) -> bool {
    let ([only], Some(before)) = (pair.inside(words), pair.before(words)) else {
        return false;
    };
    let fills_parentheses = before.is("(")
        && pair.after(words).is_some_and(|after| after.is(")"))
        && !is_postfix(words, pair.close + 2);
    match words[pair.open].text.as_str() {
        "{" => {
            before.text == only.text && only.text.len() > 1 && !is_postfix(words, pair.close + 1)
        }
        "[" => {
            (fills_parentheses || before.is("return")) && only.marking == Marking::Angled
                || only.text.to_lowercase().starts_with("else")
        }
        _ => false,
    }
}

/// In `( R | R )` and `{ x | x }` the bar must be a terminal, since nobody chooses between a thing and itself.
pub(super) fn is_real_choice(words: &[Word], pair: Pair) -> bool {
    pair.has_choice && !matches!(pair.inside(words), [left, _, right] if left.text == right.text)
}

fn has_any(word: &Word, stems: &[&str]) -> bool {
    let name = word.text.to_lowercase();
    stems.iter().any(|stem| name.contains(stem))
}

/// Square brackets that are neither an index nor a list, by the names before and in them.
pub(super) fn looks_optional(head: &Word, words: &[Word], pair: Pair) -> bool {
    const INDEXED: [&str; 22] = [
        "id",
        "var",
        "name",
        "nom",
        "typ",
        "tip",
        "arr",
        "vec",
        "vet",
        "list",
        "exp",
        "term",
        "fact",
        "fat",
        "prim",
        "int",
        "]",
        "=",
        "标识符",
        "数组",
        "变量",
        "类型",
    ];
    const INDEXES: [&str; 21] = [
        "exp",
        "num",
        "int",
        "const",
        "cte",
        "ind",
        "size",
        "dim",
        "digit",
        "id",
        "lit",
        "val",
        "tam",
        "ent",
        "elem",
        "item",
        "list",
        "range",
        "表达式",
        "数",
        "常",
    ];
    let inside = pair.inside(words);
    let (Some(first), Some(last)) = (inside.first(), inside.last()) else {
        return false;
    };
    let before = pair.before(words).filter(|before| !before.is_bar());
    let is_last = pair.after(words).is_none_or(Word::is_bar);
    let is_plain_name =
        |word: &Word| (word.text.len() > 2 || !word.text.is_ascii()) && !word.text.contains("-z");
    let is_tail = before.is_some_and(|before| !before.is_mark() && before.text != head.text)
        && is_last
        && last.text == head.text
        && !has_any(head, &INDEXES);
    words[pair.open].is("[")
        && is_plain_name(first)
        && (is_tail
            || !has_any(first, &INDEXES)
                && before.map_or(!is_last, |before| {
                    before.text != head.text && !has_any(before, &INDEXED)
                }))
}

/// `id [ expr ]`, `array [ … ]` and `if ( x ) { … }`: the language's own brackets, whatever the others are.
pub(super) fn is_index_or_block(words: &[Word], pair: Pair) -> bool {
    let Some(before) = pair.before(words).filter(|before| !before.is_bar()) else {
        let is_whole = pair.after(words).is_none_or(Word::is_bar);
        return is_whole
            && words[pair.open].text == "{"
            && matches!(pair.inside(words), [only] if has_any(only, &["list", "stmts", "statements"]));
    };
    let starts_like = |word: &Word, stems: &[&str]| {
        stems
            .iter()
            .any(|stem| word.text.to_lowercase().starts_with(stem))
    };
    /// In words, with the keyword before it.
    const LONGEST_CONDITION: usize = 30;
    let is_body = || {
        let ends_statement = pair
            .after(words)
            .is_none_or(|after| after.is_bar() || after.is("else"));
        before.is(")")
            && ends_statement
            && words[..pair.open]
                .iter()
                .rev()
                .take(LONGEST_CONDITION)
                .any(|word| {
                    ["if", "while", "for"]
                        .iter()
                        .any(|keyword| word.is(keyword))
                })
    };
    match pair.inside(words) {
        [_] if words[pair.open].text == "{" && is_body() => true,
        _ if words[pair.open].text == "[" && before.text.eq_ignore_ascii_case("array") => true,
        [only] if words[pair.open].text == "[" => {
            starts_like(before, &["id"]) && starts_like(only, &["exp", "num", "int", "const"])
        }
        [only] => {
            words[pair.open].text == "{"
                && (before.text == ")" || before.is("else"))
                && starts_like(only, &["stat", "stmt", "block", "body", "prog"])
                && (only.text.ends_with('s')
                    || !starts_like(only, &["st"])
                    || only.text.to_lowercase().ends_with("list"))
        }
        _ => false,
    }
}
