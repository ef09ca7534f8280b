//! Replaces comments with spaces. `#` and `//` are also terminals, so after a rule they need evidence.

use rustc_hash::FxHashSet;

use crate::notation::draft::Draft;
use crate::notation::guesses::Evidence;
use crate::notation::questions::{COMMENTS, Lines};
use crate::notation::textbook::arrows;
use crate::notation::textbook::prose::{blank, names};
use crate::notation::words;
use crate::source::{Diagnostic, Doubt, Span};

/// With this many words that no rule uses, the rest of a line is probably a remark.
const PROBABLY_PROSE: usize = 2;
/// With this many it is one, even if it has a bar or stands where a symbol should.
const SURELY_PROSE: usize = 3;

/// In characters; how far a remark in another script is looked for.
const NEAR: usize = 20;

/// What editors leave in a text, and no reader sees.
const INVISIBLE: [char; 7] = [
    '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}', '\u{1a}', '\u{7f}',
];

/// `（说明：…）`, up to the end of the line.
fn is_bracketed_remark(rest: &str) -> bool {
    /// In characters; so that a line of brackets is not read again for each.
    const LONGEST: usize = 200;
    let line: String = rest
        .chars()
        .take(LONGEST)
        .take_while(|&next| next != '\n')
        .collect();
    line.trim_end().ends_with('）')
        && line.contains(words::is_ideograph)
        && !line.contains(['<', '＜', '|', '｜'])
}

fn says_empty(comment: &str) -> bool {
    names(comment).any(|word| words::means_empty(word) || word.eq_ignore_ascii_case("no"))
}

/// Whether `before` ends with the arrow or a bar of a rule for comments, such as `comment -> /* text */`.
fn is_what_a_rule_defines(before: &str) -> bool {
    /// In bytes.
    const LONGEST_RULE: usize = 200;
    let near = &before[before.ceil_char_boundary(before.len().saturating_sub(LONGEST_RULE))..];
    near.trim_end_matches([' ', '\t'])
        .ends_with(['|', '>', '→', '=', ':'])
        && near
            .lines()
            .rev()
            .find_map(|line| arrows::rule_start(near, arrows::without_number(near, line.trim())))
            .is_some_and(|start| {
                let head = start.head.text.to_lowercase();
                ["comment", "coment", "koment"]
                    .iter()
                    .any(|stem| head.contains(stem))
                    && !head.contains("opt")
                    && !head.ends_with('s')
            })
}

/// A comment that has another's opener in it has lost its own end, and may have swallowed rules.
fn run_on(text: &str, comment: Span) -> Option<Diagnostic> {
    let (opener, inside) = comment.slice(text).split_at("/*".len());
    let (swallowed, _) = inside.split_once(opener)?;
    let has_rule = swallowed
        .lines()
        .skip(1)
        .any(|line| arrows::rule_start(text, line).is_some());
    let warning = Diagnostic::warning(
        "guess-comment",
        "this comment is only closed by the end of a later one, and has rules in it",
    );
    has_rule.then(|| {
        warning
            .at(Span::of(opener, text))
            .help("close it before the rules, if they are meant to be read")
    })
}

struct Found {
    comments: Vec<Span>,
    /// From a `#`, `//` or `（` within a line to its end.
    tails: Vec<Span>,
}

fn find(text: &str, draft: &mut Draft) -> Found {
    let mut found = Found {
        comments: Vec::new(),
        tails: Vec::new(),
    };
    if !text.contains(['#', '/', '*', '（']) && !text.contains(INVISIBLE) {
        return found;
    }
    let last_closers = [text.rfind("*/"), text.rfind("*)")];
    let mut at = 0;
    let mut previous = '\n';
    let mut at_line_start = true;
    let mut may_quote = true;
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        let line = || Span::new(at, rest.find('\n').map_or(text.len(), |end| at + end));
        let block = |kind: usize, closer| {
            let end = last_closers[kind]
                .filter(|&last| last >= at + 2)
                .and_then(|_| rest[2..].find(closer))?;
            Some(Span::new(at, at + end + 4))
        };
        let mut next = at + character.len_utf8();
        match character {
            '#' | '/' if character == '#' || rest.starts_with("//") => {
                // Between two bars, a lone `#` is an alternative.
                if at_line_start
                    && line().slice(text).trim_end() == "# |"
                    && text[..at].trim_end().ends_with(" |")
                    && !text[..at].trim_end().ends_with("# |")
                {
                    next = line().end;
                } else if at_line_start {
                    found.comments.push(line());
                    next = line().end;
                } else if (previous.is_whitespace()
                    || previous == ';'
                    || character == '/'
                        && (words::is_quote(previous)
                            || words::is_letter(previous) && rest.starts_with("// "))
                    || character == '/'
                        && rest
                            .chars()
                            .take(NEAR)
                            .take_while(|&next| next != '\n')
                            .any(words::is_ideograph))
                    && found.tails.last().is_none_or(|last| {
                        last.end < at || character == '/' && text[last.start..].starts_with('#')
                    })
                {
                    found.tails.push(line());
                }
            }
            '（' if previous.is_whitespace()
                && found.tails.last().is_none_or(|last| last.end < at)
                && is_bracketed_remark(rest) =>
            {
                found.tails.push(line())
            }
            // A directive has patterns in it, and reads its own comments.
            '%' if at_line_start => next = line().end,
            '/' | '(' if rest[1..].starts_with('*') => {
                let is_operator_list = character == '('
                    && rest[2..]
                        .trim_start_matches(' ')
                        .starts_with(['|', ')', ',']);
                let comment = if character == '/' {
                    block(0, "*/")
                } else {
                    block(1, "*)")
                };
                // In `(+=/*=)` the marks are operators, whatever a later line has.
                let is_within_symbol = |comment: &Span| {
                    !previous.is_whitespace()
                        && previous != ';'
                        && comment
                            .slice(text)
                            .lines()
                            .skip(1)
                            .any(arrows::has_strong_arrow)
                };
                if let Some(comment) = comment.filter(|comment| {
                    !is_operator_list
                        && !is_within_symbol(comment)
                        && (says_empty(comment.slice(text)) || !is_what_a_rule_defines(&text[..at]))
                }) {
                    draft.diagnostics.extend(run_on(text, comment));
                    found.comments.push(comment);
                    at = comment.end;
                    previous = ' ';
                    continue;
                } else if at_line_start {
                    draft.diagnostics.push(
                        Diagnostic::error("unclosed-comment", "this comment is never closed")
                            .at(Span::new(at, at + 2))
                            .help("close it, or remove it"),
                    );
                }
            }
            _ if INVISIBLE.contains(&character) => {
                found.comments.push(Span::new(at, next));
                at = next;
                continue;
            }
            _ if may_quote
                && words::is_quote(character)
                && !words::is_letter(previous)
                && !words::is_prime(previous) =>
            {
                match words::quoted(rest) {
                    Some((_, length)) => next = at + length,
                    None => may_quote = false,
                }
            }
            _ => {}
        }
        at_line_start = character == '\n' || (at_line_start && character.is_whitespace());
        may_quote |= character == '\n';
        at = next;
        previous = character;
    }
    found
}

/// `text` without its comments, every other character staying in its place.
pub(super) fn blank_out(text: &str, draft: &mut Draft) -> String {
    let Found { comments, tails } = find(text, draft);
    let slashes = |spans: &[Span]| {
        spans
            .iter()
            .filter(|span| span.slice(text).starts_with("//"))
            .count()
    };
    let has_slashed_lines = slashes(&comments) > 0 && slashes(&tails) > 2;
    let text = without(text, &comments);
    if tails.is_empty() {
        return text;
    }
    let rules_alone = blank(&text, &tails);
    let symbols: FxHashSet<_> = names(&rules_alone).collect();
    // A `#` may be a terminal that a `//` follows, and is then judged by what stands before that.
    let ends = tails
        .iter()
        .skip(1)
        .map(|next| next.start)
        .chain([text.len()]);
    let tails: Vec<_> = tails
        .iter()
        .zip(ends)
        .map(|(span, next)| Tail::new(&text, Span::new(span.start, span.end.min(next)), &symbols))
        .collect();
    // Where punctuation is quoted, a bare `//` can be no terminal.
    let quotes_punctuation = ["'('", "\"(\""]
        .iter()
        .any(|quoted| rules_alone.contains(quoted))
        && ![" / ", " + ", " - ", " * "]
            .iter()
            .any(|bare| rules_alone.contains(bare));
    let likely = match quotes_punctuation {
        true => {
            // One operator needs a rule or two.
            let is_habit = tails.iter().filter(|tail| tail.mark == "//").count() > 3;
            tails
                .iter()
                .filter(|tail| {
                    tail.mark == "//" && (is_habit || !tail.has_operand()) || tail.is_comment()
                })
                .collect()
        }
        false => likely_comments(&tails, has_slashed_lines),
    };
    let evidence = || {
        let shown = likely
            .iter()
            .find(|tail| tail.doubt() == Doubt::Real)
            .or(likely.first())?;
        Some(Evidence::new(
            Lines::Likely,
            shown.span,
            shown.doubt(),
            format!(
                "`{}` and the rest of the line are read as a comment",
                shown.mark
            ),
        ))
    };
    let comments: Vec<_> = match draft.guesses.decide(&COMMENTS, evidence) {
        Lines::None => Vec::new(),
        Lines::Likely => likely.iter().map(|tail| tail.span).collect(),
        Lines::All => tails.iter().map(|tail| tail.span).collect(),
    };
    without(&text, &comments)
}

/// A comment that says "empty", as all of a rule's first alternative, leaves an ε: the bar under it would seem only to open the rule.
fn without(text: &str, comments: &[Span]) -> String {
    let mut rest = blank(text, comments);
    for comment in comments
        .iter()
        .filter(|comment| names(comment.slice(text)).any(words::means_empty))
    {
        let before = text[..comment.start].trim_end_matches([' ', '\t']);
        let follows_arrow =
            before.ends_with([':', '=', '→']) || before.ends_with("->") || before.ends_with("=>");
        let after = text[comment.end..].trim_start_matches([' ', '\t']);
        let mark = comment.start..comment.start + 'ε'.len_utf8();
        if follows_arrow
            && after.starts_with('\n')
            && after.trim_start().starts_with('|')
            && text.is_char_boundary(mark.end)
        {
            rest.replace_range(mark, "ε");
        }
    }
    rest
}

/// `has_whole_lines` says that `//` also opens lines of the file.
fn likely_comments<'t, 'a>(tails: &'t [Tail<'a>], has_whole_lines: bool) -> Vec<&'t Tail<'a>> {
    /// So many terminals like `#push` show a habit.
    const HABIT: usize = 2;
    let has_hash_names = tails.iter().filter(|tail| tail.is_hash_name()).count() > HABIT
        && tails
            .iter()
            .any(|tail| tail.has_its_like() || tail.is_hash_name() && !tail.is_comment());
    let has_slashes = has_whole_lines
        || tails
            .iter()
            .any(|tail| tail.mark == "//" && tail.is_comment());
    let mut likely: Vec<&Tail<'_>> = Vec::new();
    for tail in tails {
        let is_within_comment = likely
            .last()
            .is_some_and(|comment| comment.span.end == tail.span.start);
        let is_blank_remark = has_slashes
            && tail.mark == "//"
            && names(tail.remark).next().is_none()
            && !tail.remark.contains(" | ")
            && !tail.opens_alternative();
        let is_in_margin = tail.mark == "//"
            && !tail.opens_alternative()
            && (has_slashes && tail.follows_gap() || tail.remark.starts_with("//"));
        if is_within_comment
            || is_blank_remark
            || is_in_margin
            || tail.is_comment() && !(has_hash_names && tail.is_hash_name())
        {
            likely.push(tail);
        }
    }
    likely
}

/// The end of a line, which may be a comment.
struct Tail<'a> {
    span: Span,
    mark: &'static str,
    remark: &'a str,
    /// The file up to the last symbol before it.
    before: &'a str,
    /// Its words that no rule uses.
    unknown_words: usize,
    /// Its first word is one that the rules use.
    opens_with_symbol: bool,
}

impl<'a> Tail<'a> {
    fn new(text: &'a str, span: Span, symbols: &FxHashSet<&str>) -> Self {
        let tail = span.slice(text);
        let mark = ["#", "//"]
            .into_iter()
            .find(|mark| tail.starts_with(mark))
            .unwrap_or("（");
        let remark = &tail[mark.len()..];
        let is_unknown = |name: &&str| {
            !symbols.contains(name) && name.chars().count() > 1 && !words::is_empty_mark(name)
        };
        let weight = |name: &str| {
            if name.contains(words::is_ideograph) {
                PROBABLY_PROSE
            } else {
                1
            }
        };
        Self {
            span,
            mark,
            remark,
            before: text[..span.start].trim_end_matches([' ', '\t']),
            unknown_words: names(remark).filter(is_unknown).map(weight).sum(),
            opens_with_symbol: names(remark)
                .next()
                .is_some_and(|first| symbols.contains(first)),
        }
    }

    fn is_hash_name(&self) -> bool {
        self.mark == "#"
            && self
                .remark
                .starts_with(|first: char| first.is_ascii_alphabetic())
            && !self.follows_gap()
    }

    /// As in `lda #imm | ldx #byte`.
    fn has_its_like(&self) -> bool {
        self.is_hash_name() && self.remark.contains(" #")
    }

    /// As in `a // b`.
    fn has_operand(&self) -> bool {
        self.opens_with_symbol && self.unknown_words == 0 && self.remark.starts_with(' ')
    }

    fn follows_gap(&self) -> bool {
        self.span.start - self.before.len() > 1
    }

    fn is_set_apart(&self) -> bool {
        self.follows_gap()
            || self.before.ends_with([';', '.', '\'', '"']) && !self.remark.trim().is_empty()
    }

    fn opens_alternative(&self) -> bool {
        self.before.ends_with(['|', '→', '=', ':']) || self.before.ends_with("->")
    }

    fn is_first_symbol(&self) -> bool {
        self.mark == "#" && (self.opens_alternative() || self.before.ends_with('>'))
    }

    fn is_comment(&self) -> bool {
        let remark = self.remark.trim_start();
        let stands_as_symbol = self.is_first_symbol() && !self.is_set_apart();
        let rule_goes_on = remark.starts_with(['|', '<'])
            || remark.contains(" | ")
                && (self.unknown_words < SURELY_PROSE || stands_as_symbol || self.has_its_like());
        let is_operator = self.opens_alternative()
            && self.mark == "//"
            && self.remark.starts_with(' ')
            && names(remark).count() > 1;
        let has_only_symbols = self.unknown_words == 0 && (!self.is_set_apart() || is_operator);
        let is_a_terminal = rule_goes_on
            || has_only_symbols
            || stands_as_symbol && self.unknown_words < SURELY_PROSE;
        names(remark).next().is_some() && !is_a_terminal
    }

    fn doubt(&self) -> Doubt {
        let has_symbols =
            self.mark == "#" && !self.remark.starts_with(' ') && self.remark.contains(['\'', '"']);
        let looks_like_rule = (self.remark.contains(" | ") || has_symbols) && !self.follows_gap();
        let is_unsure =
            !self.is_set_apart() && (self.unknown_words < PROBABLY_PROSE || self.is_first_symbol());
        Doubt::real_if(self.is_comment() && (looks_like_rule || is_unsure))
    }
}
