//! A right side in its smallest pieces: names, quotes, angle names, bars and single marks.
//! Which pieces that touch belong together is decided later, when the file's style is known.

use super::angles::{self, angled_mark};
use super::classes;
use super::misquoted;
use super::quotes;
use super::scanned::{Heads, ScannedRule};
use crate::notation::draft::{Draft, Marking, Word};
use crate::notation::guesses::Evidence;
use crate::notation::questions::{ANGLED_USES, ANGLES, QUOTES, Seen};
use crate::notation::textbook::layout::raw::{Joint, Part, RawRule};
use crate::notation::textbook::prose::{BARS, names};
use crate::notation::words;
use crate::source::{Diagnostic, Doubt, Span};

/// Bytes in which an apostrophe after a name has to close to be a quote, not a prime.
const QUOTE_REACH: usize = 8;
/// Spaces counted on a line to size its list of words; it may be mostly padding.
const MOST_WORDS_RESERVED: usize = 16;
/// So many terminals in one kind of quotes show a habit.
const QUOTES_IN_A_HABIT: usize = 3;

/// The length of the longest head that `rest` starts with, in a file where that may take in marks or spaces.
fn longest_head(rest: &str, heads: &Heads<'_>) -> Option<usize> {
    const LONGEST: usize = 120;
    let splits_a_name = |end: usize| {
        rest[..end].ends_with(words::is_letter)
            && rest[end..].starts_with(|next| words::is_letter(next) || next == '-')
    };
    let farthest = rest.len().min(heads.longest_odd).min(LONGEST);
    (1..=farthest)
        .rfind(|&end| rest.is_char_boundary(end) && !splits_a_name(end) && heads.has(&rest[..end]))
}

/// The length of the name that `rest` starts with: letters, inner hyphens, then primes.
fn name_length(rest: &str, heads: &Heads<'_>) -> usize {
    let ends_name = |&(at, character): &(usize, char)| {
        !(words::is_letter(character)
            || character == '-' && rest[at + 1..].starts_with(words::is_letter))
    };
    let letters = rest
        .char_indices()
        .find(ends_name)
        .map_or(rest.len(), |(at, _)| at);
    let primed = rest.len() - rest[letters..].trim_start_matches(words::is_prime).len();
    if let Some(length) = longest_head(rest, heads).filter(|&length| length > primed) {
        return length;
    }
    // A backtick opens no quote after a name, so it is a prime even where the name has no rule.
    if heads.have_backticks && rest[primed..].starts_with('`') {
        return primed + 1;
    }
    // In `'('expr')'` the apostrophe opens a quote.
    let opens_quote = primed > letters && !heads.has(&rest[..primed]) && {
        let near = &rest[letters..rest.floor_char_boundary(letters + QUOTE_REACH)];
        words::quoted(near).is_some_and(|(inner, _)| {
            !inner.is_empty()
                && inner
                    .chars()
                    .all(|mark| mark.is_ascii_punctuation() && mark != '|')
        })
    };
    if opens_quote { letters } else { primed }
}

/// The pieces of one file.
struct Scanner<'a> {
    text: &'a str,
    heads: &'a Heads<'a>,
    lone_quotes: Seen,
    /// Some quotes stand apart, and no other holds more than a space, as in `" " " text " " "`.
    has_only_lone_quotes: bool,
    angles: Seen,
    angled_uses: Seen,
    /// The terminals that lack a quote, in the order of the file.
    misquoted: Vec<Word>,
}

impl Scanner<'_> {
    fn angled_name<'t>(&self, rest: &'t str, stands_apart: bool) -> Option<(&'t str, usize)> {
        let heads = self.heads;
        let (inner, length) =
            words::angled(rest).filter(|&(inner, _)| inner != "_" || heads.has(inner))?;
        let is_name = inner.trim() == inner
            && inner.chars().all(|inner| {
                words::is_letter(inner) || words::is_prime(inner) || " -.".contains(inner)
            });
        let is_padded_head = || {
            heads.has(&Word::new(inner, Marking::Angled, Span::default()).text)
                && (inner.starts_with(' ') == inner.ends_with(' ')
                    || !stands_apart
                    || !heads.are_short)
        };
        // Unless the heads are padded too, it could be the `a < b > c` of a language.
        let is_padded_name = || {
            heads.are_padded
                && inner
                    .trim()
                    .chars()
                    .all(|inner| words::is_letter(inner) || inner == '-')
        };
        let is_meant = match heads.has_angled {
            true => is_name || is_padded_head() || is_padded_name(),
            false if self.angles == Seen::AsNotation || self.angled_uses == Seen::AsNotation => {
                is_name
            }
            false
                if is_name
                    && !heads.are_short
                    && heads.has(inner)
                    && !self.text[..Span::of(rest, self.text).start]
                        .ends_with(words::is_letter) =>
            {
                true
            }
            false => {
                is_name
                    && stands_apart
                    && !inner.contains(' ')
                    && !(heads.are_short && heads.has(inner))
                    && !rest[length..].starts_with(words::is_letter)
            }
        };
        is_meant.then_some((inner, length))
    }

    /// Whether `rest` starts with either quote of `'<letter>'`, where both are terminals.
    fn quotes_a_head(&self, rest: &str, before: Option<&Word>) -> bool {
        let Some(quote) = rest
            .chars()
            .next()
            .filter(|&first| self.heads.has_angled && words::is_quote(first))
        else {
            return false;
        };
        let inside = &rest[quote.len_utf8()..];
        let touches_name = before.filter(|last| {
            last.marking == Marking::Angled && last.span.end == Span::of(rest, self.text).start
        });
        let stands_first = self.text[..Span::of(rest, self.text).start]
            .ends_with(|last: char| last.is_whitespace() || BARS.contains(&last));
        match touches_name {
            Some(name) => is_after_lone_quote(self.text, name),
            None => {
                stands_first
                    && words::angled(inside).is_some_and(|(name, length)| {
                        self.heads.has(name) && inside[length..].starts_with(words::is_quote)
                    })
            }
        }
    }

    /// The piece that `rest` starts with. `line` is the whole of its line, and `before` the piece before it.
    fn piece(
        &self,
        rest: &str,
        first: char,
        line: &str,
        before: Option<&Word>,
    ) -> Result<Word, Diagnostic> {
        let span = |length| Span::of(&rest[..length], self.text);
        let whole = |length, marking| Word::new(&rest[..length], marking, span(length));
        if let Ok(at) = self
            .misquoted
            .binary_search_by_key(&span(0).start, |word| word.span.start)
        {
            return Ok(self.misquoted[at].clone());
        }
        if words::is_letter(first) {
            return Ok(whole(name_length(rest, self.heads), Marking::Bare));
        }
        let stands_apart = before.is_none_or(|last| {
            last.span.end < span(0).start
                || last.marking == Marking::Operator
                || last.is_one_of("([{")
        });
        let is_spaced = |operator: &&str| {
            rest.strip_prefix(operator).is_some_and(|after| {
                stands_apart && after.chars().next().is_none_or(char::is_whitespace)
            })
        };
        // In `op -> < |=`, no operator can follow the `<`.
        let is_in_list_of_marks =
            || rest.trim_end() == "|=" && before.is_some_and(|last| last.is_one_of("<>+-*/%=!"));
        // In `|< n |> n`, each bar merely touches an operator.
        let bars_touch = || {
            line.len() < 4096
                && ["|<", "|>=", "|!=", "|=="]
                    .iter()
                    .any(|touching| line.contains(touching))
        };
        // In `&&|||` the first bar parts two operators.
        let has_bar_first =
            || rest.starts_with("|||") && before.is_some_and(|last| last.is_one_of("&+-*/%=<>!^"));
        Ok(
            if self.angles == Seen::AsNotation
                && let Some(mark) = angled_mark(rest)
            {
                Word::new(mark, Marking::Quoted, span(mark.len() + 2))
            } else if let Some(operator) = ["||=", "|=", "|>", "<|"]
                .into_iter()
                .find(is_spaced)
                .filter(|_| !bars_touch() && !is_in_list_of_marks())
                .or((rest.starts_with("||") && !has_bar_first()).then_some("||"))
            {
                whole(operator.len(), Marking::Bare)
            } else if rest.starts_with("\\|") && !before.is_some_and(Word::is_bar)
                || is_spaced(&"\\|")
            {
                Word::new("|", Marking::Quoted, span(2))
            } else if BARS.contains(&first) {
                Word::operator("|", span(first.len_utf8()))
            } else if self.lone_quotes == Seen::AsText
                && (quotes::stands_apart(rest)
                    || self.has_only_lone_quotes && words::is_quote(first)
                    || self.quotes_a_head(rest, before))
            {
                whole(first.len_utf8(), Marking::Quoted)
            } else if let Some((inner, length)) = quotes::quoted(rest) {
                Word::new(&inner, Marking::Quoted, span(length))
            } else if words::is_quote(first) {
                return Err(words::unclosed_quote(span(first.len_utf8())));
            } else if let Some((inner, length)) = self.angled_name(rest, stands_apart) {
                Word::new(inner, Marking::Angled, span(length))
            } else if let Some(length) = classes::class_with_quotes(rest) {
                whole(length, Marking::Bare)
            } else if let Some(length) = special_sequence(rest).filter(|_| {
                stands_apart && before.is_none_or(|last| last.is_bar() || last.is_one_of("([{,-"))
            }) {
                Word::new(rest[1..length - 1].trim(), Marking::Angled, span(length))
            } else {
                whole(first.len_utf8(), Marking::Bare)
            },
        )
    }

    fn rule(&self, rule: &RawRule) -> Result<Vec<Word>, Diagnostic> {
        let spaces = |part: &Part| {
            part.span
                .slice(self.text)
                .bytes()
                .filter(|&byte| byte == b' ')
                .take(MOST_WORDS_RESERVED)
                .count()
        };
        let mut words = Vec::with_capacity(rule.parts.iter().map(|part| 1 + spaces(part)).sum());
        for &part in &rule.parts {
            self.part(part, &mut words)?;
        }
        Ok(words)
    }

    fn part(&self, part: Part, words: &mut Vec<Word>) -> Result<(), Diagnostic> {
        let line = part.span.slice(self.text);
        if part.joint == Joint::Alternative {
            words.push(Word::operator("|", Span::at(part.span.start)));
        }
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next() {
            let word = self.piece(rest, first, line, words.last())?;
            rest = rest[word.span.end - word.span.start..].trim_start();
            words.push(word);
        }
        Ok(())
    }
}

/// Whether `quotes` are two of a kind, with one name and its spaces between them.
fn wrap_a_name(text: &str, quotes: &[&Word]) -> bool {
    let [open, close] = quotes else {
        return false;
    };
    let between = text.get(open.span.end..close.span.start);
    let name = between.and_then(|inner| inner.strip_prefix(' ')?.strip_suffix(' '));
    let name = name.unwrap_or_default().trim_matches([' ', '<', '>']);
    open.text == close.text && !name.is_empty() && name.chars().all(words::is_letter)
}

fn is_after_lone_quote(text: &str, word: &Word) -> bool {
    let mut before = text[..word.span.start].chars().rev();
    before.next().is_some_and(words::is_quote)
        && before
            .next()
            .is_none_or(|earlier| earlier.is_whitespace() || BARS.contains(&earlier))
}

/// The length of ISO's `? any letter ?`, which describes a terminal.
fn special_sequence(rest: &str) -> Option<usize> {
    const LONGEST: usize = 200;
    let inner = rest[..rest.floor_char_boundary(LONGEST)].strip_prefix('?')?;
    let (description, after) = inner.split_once('?')?;
    let ends_item = after
        .trim_start()
        .chars()
        .next()
        .is_none_or(|next| ",|)]}-".contains(next));
    (ends_item
        && description.contains(char::is_alphabetic)
        && !description.contains(['|', ':', '<']))
    .then_some(description.len() + 2)
}

pub(in crate::notation) fn scan(
    text: &str,
    rules: &[RawRule],
    heads: &Heads<'_>,
    draft: &mut Draft,
) -> Vec<ScannedRule> {
    let guesses = &mut draft.guesses;
    let misquoted = misquoted::settle(text, rules, guesses);
    let has_angles = text.contains('<');
    let mut scanner = Scanner {
        text,
        heads,
        lone_quotes: Seen::AsText,
        has_only_lone_quotes: false,
        angles: guesses.decide(&ANGLES, || {
            has_angles.then(|| angles::evidence_of_quoting(text, rules))?
        }),
        angled_uses: guesses.decide(&ANGLED_USES, || {
            has_angles.then(|| {
                angles::evidence_of_uses(text, rules, heads)
                    .or_else(|| angles::evidence_of_tokens(text, rules, heads))
            })?
        }),
        misquoted,
    };
    let mut scanned: Vec<_> = rules.iter().map(|rule| scanner.rule(rule)).collect();
    let is_lone = |word: &&Word| {
        word.marking == Marking::Quoted && word.span.slice(text) == word.text && word.text != "|"
    };
    let lone: Vec<_> = scanned.iter().flatten().flatten().filter(is_lone).collect();
    let has_lone = !lone.is_empty();
    let evidence = || {
        let quote = lone.first()?;
        let is_quoted_so = |word: &&Word| {
            word.marking == Marking::Quoted
                && word.span.slice(text) != word.text
                && word.span.slice(text).starts_with(quote.text.as_str())
        };
        let quoted_so = scanned
            .iter()
            .flatten()
            .flatten()
            .filter(is_quoted_so)
            .count();
        let is_habit = quoted_so > QUOTES_IN_A_HABIT;
        let holds_marks = |lone: &Word| {
            words::quoted(&text[lone.span.start..]).is_some_and(|(inner, _)| {
                let has_angled_name =
                    inner.contains(words::ANGLES) && inner.contains(words::is_letter);
                !names(&inner).any(|name| heads.has(name))
                    && !has_angled_name
                    && !inner.contains(BARS)
            })
        };
        if is_habit
            && lone
                .chunks(2)
                .all(|pair| pair.len() == 2 && holds_marks(pair[0]))
        {
            return Some(Evidence::new(
                Seen::AsNotation,
                quote.span,
                Doubt::Slight,
                "this is read as one quoted terminal, with spaces in it",
            ));
        }
        let ends_line = text[quote.span.end..]
            .lines()
            .next()
            .is_none_or(|rest| rest.trim().is_empty());
        // In `" text "` both are terminals, if the file quotes nothing else.
        let is_confirmed = quoted_so == 0 && lone.chunks(2).all(|pair| wrap_a_name(text, pair));
        Some(Evidence::new(
            Seen::AsText,
            quote.span,
            Doubt::real_if(
                !is_confirmed && !ends_line && !text[quote.span.end..].starts_with(words::ANGLES)
                    || text[..quote.span.start].ends_with(words::is_letter),
            ),
            "this quote stands apart, so it is read as a terminal",
        ))
    };
    scanner.lone_quotes = draft.guesses.decide(&QUOTES, evidence);
    let pairs = || {
        scanned
            .iter()
            .flatten()
            .flatten()
            .filter(|word| word.marking == Marking::Quoted && !is_lone(word))
    };
    scanner.has_only_lone_quotes =
        has_lone && pairs().next().is_some() && pairs().all(|word| word.text == " ");
    if scanner.has_only_lone_quotes
        || scanner.lone_quotes == Seen::AsNotation && (has_lone || draft.guesses.is_stated(&QUOTES))
    {
        scanned = rules.iter().map(|rule| scanner.rule(rule)).collect();
    }
    let finish = |(rule, words): (&RawRule, _)| {
        let words: Option<Vec<Word>> = draft.note(words);
        ScannedRule {
            head: rule.head.clone(),
            arrow: rule.arrow,
            is_broken: words.is_none(),
            words: words.unwrap_or_default(),
        }
    };
    rules.iter().zip(scanned).map(finish).collect()
}
