//! Cuts an input into words, numbers, strings and marks, as most languages would.

use super::MOST_TOKENS;
use super::habits::{Comment, Habit};
use crate::grammar::{Grammar, Terminal};
use crate::lexer::{Lexer, Lexing};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Identifier,
    Integer,
    Real,
    String,
    SingleQuoted,
    Character,
}

impl Kind {
    pub(super) fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Real)
    }
}

/// Texts that are all one terminal. Some languages tell kinds of name apart by their looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub kind: Kind,
    /// `a`, `A`, `_` or a sigil for an identifier, and `-` for a negative number; otherwise a space.
    pub lead: char,
    /// For an identifier.
    pub has_digit: bool,
}

impl Shape {
    pub(super) fn of(kind: Kind) -> Self {
        Self {
            kind,
            lead: if kind == Kind::Identifier { 'a' } else { ' ' },
            has_digit: false,
        }
    }

    pub(super) fn of_word(word: &str) -> Self {
        let lead = match word.chars().next() {
            Some(first) if first.is_uppercase() => 'A',
            Some(first) if !first.is_alphabetic() => first,
            _ => 'a',
        };
        Self {
            kind: Kind::Identifier,
            lead,
            has_digit: word.contains(char::is_numeric),
        }
    }

    pub(super) fn sigil(self) -> Option<char> {
        Some(self.lead).filter(|lead| !"aA_ ".contains(*lead))
    }
}

/// What a terminal can be said to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Text<'a> {
    Word(&'a str),
    Mark(&'a str),
    Shape(Shape),
}

impl<'a> Text<'a> {
    pub(super) fn spelling(self) -> Option<&'a str> {
        match self {
            Self::Word(text) | Self::Mark(text) => Some(text),
            Self::Shape(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme<'a> {
    pub text: Text<'a>,
    pub source: &'a str,
    pub offset: usize,
    /// The terminal that the grammar already says this is.
    pub declared: Option<Terminal>,
}

/// An input, cut by some habits.
pub(super) struct Cut<'a> {
    pub habits: Vec<Habit<'a>>,
    pub lexemes: Vec<Lexeme<'a>>,
    /// The offset of the input's end, if the lexemes reach it.
    pub end: Option<usize>,
    /// The kinds of comment that were met.
    pub comments: Vec<Comment>,
    /// It has white space that the grammar's `%skip` lines refuse.
    pub has_refused_space: bool,
}

pub(super) struct Cutter<'a> {
    pub text: &'a str,
    is_whole: bool,
    grammar: &'a Grammar,
    lexer: Lexer,
    /// Some terminal is named after the line end.
    pub keeps_line_ends: bool,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(grammar: &'a Grammar, text: &'a str, is_whole: bool) -> Option<Self> {
        Some(Self {
            text,
            is_whole,
            grammar,
            lexer: Lexer::new(grammar, Lexing::Text).ok()?,
            keeps_line_ends: false,
        })
    }

    pub(super) fn cut(&mut self, habits: Vec<Habit<'a>>) -> Cut<'a> {
        let mut comments: Vec<_> = habits
            .iter()
            .filter_map(|habit| match habit {
                Habit::Comment(comment) => Some(*comment),
                _ => None,
            })
            .collect();
        comments.sort_by_key(|comment| std::cmp::Reverse(comment.open.len()));
        let mut cut = Cut {
            habits,
            lexemes: Vec::new(),
            end: None,
            comments: Vec::new(),
            has_refused_space: false,
        };
        let mut offset = 0;
        while let Some(first) = self.text[offset..].chars().next() {
            let rest = &self.text[offset..];
            if cut.lexemes.len() == MOST_TOKENS {
                cut.comments.extend(
                    comments
                        .iter()
                        .filter(|comment| comment.open.len() > 1 && rest.contains(comment.open)),
                );
                return cut;
            }
            let known = self.lexer.match_at(self.text, offset);
            let is_line_end = first == '\n' && self.keeps_line_ends;
            if let Some((None, end)) = known
                && !is_line_end
            {
                offset = end;
            } else if let Some(index) = comments
                .iter()
                .position(|comment| rest.starts_with(comment.open))
            {
                match comments[index].read(rest) {
                    Some((_, length)) => {
                        cut.comments.push(comments[index]);
                        offset += length;
                    }
                    // It is not closed anywhere, so no later one is.
                    None => drop(comments.remove(index)),
                }
            } else if first.is_whitespace() && known.is_none() && !is_line_end {
                cut.has_refused_space = true;
                offset += first.len_utf8();
            } else {
                let lexeme = self.lexeme(offset, known, &cut.habits);
                offset += lexeme.source.len();
                cut.lexemes.push(lexeme);
            }
        }
        cut.end = self.is_whole.then_some(offset);
        cut
    }

    /// The lexeme at `offset`, where the grammar's own lexer has found what is `known`.
    fn lexeme(
        &self,
        offset: usize,
        known: Option<(Option<Terminal>, usize)>,
        habits: &[Habit<'a>],
    ) -> Lexeme<'a> {
        let rest = &self.text[offset..];
        let (text, length) = usual(rest, habits);
        if let Some((Some(terminal), end)) = known {
            let info = &self.grammar[terminal];
            let source = &self.text[offset..end];
            let is_declared =
                !info.matchers.is_empty() || !info.text.contains(char::is_alphanumeric);
            // A grammar that has the quote as a terminal spells its strings out.
            let is_quote = is_declared && source.starts_with(['"', '\'']);
            if is_declared && source.len() == length {
                return Lexeme {
                    text,
                    source,
                    offset,
                    declared: Some(terminal),
                };
            }
            if is_quote || source.len() > length && (is_declared || source == info.text) {
                return Lexeme {
                    text: Text::Mark(source),
                    source,
                    offset,
                    declared: Some(terminal),
                };
            }
        }
        Lexeme {
            text,
            source: &rest[..length],
            offset,
            declared: None,
        }
    }
}

/// What `rest` starts with, and its length.
fn usual<'a>(rest: &'a str, habits: &[Habit<'a>]) -> (Text<'a>, usize) {
    let first = rest.chars().next().unwrap_or(' ');
    let after = &rest[first.len_utf8()..];
    let is_letter = |character: char| character.is_alphabetic() || character == '_';
    let wholes = habits.iter().filter_map(|habit| match habit {
        Habit::Whole(text) if rest.starts_with(text) => Some(text.len()),
        _ => None,
    });
    let whole = wholes.max();
    if is_letter(first) || habits.contains(&Habit::Sigil(first)) && after.starts_with(is_letter) {
        let length = rest.len()
            - after
                .trim_start_matches(|next: char| next.is_alphanumeric() || next == '_')
                .len();
        let length = length.max(whole.unwrap_or(0));
        return (Text::Word(&rest[..length]), length);
    }
    let is_negative = first == '-' && habits.contains(&Habit::SignedNumbers);
    if let Some((kind, length)) = number(if is_negative { after } else { rest }) {
        let shape = if is_negative {
            Shape {
                lead: '-',
                ..Shape::of(kind)
            }
        } else {
            Shape::of(kind)
        };
        return (Text::Shape(shape), length + usize::from(is_negative));
    }
    if let Some((kind, length)) = quoted(rest) {
        return (Text::Shape(Shape::of(kind)), length);
    }
    let length = whole.unwrap_or(first.len_utf8());
    (Text::Mark(&rest[..length]), length)
}

fn number(text: &str) -> Option<(Kind, usize)> {
    fn after_digits(text: &str, radix: u32) -> Option<&str> {
        Some(text.trim_start_matches(|digit: char| digit.is_digit(radix)))
            .filter(|rest| rest.len() < text.len())
    }
    if let Some(rest) = text
        .strip_prefix("0x")
        .or(text.strip_prefix("0X"))
        .and_then(|digits| after_digits(digits, 16))
    {
        return Some((Kind::Integer, text.len() - rest.len()));
    }
    let after_whole = after_digits(text, 10)?;
    let after_fraction = after_whole
        .strip_prefix('.')
        .and_then(|rest| after_digits(rest, 10))
        .unwrap_or(after_whole);
    let exponent = after_fraction
        .strip_prefix(['e', 'E'])
        .map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    let rest = exponent
        .and_then(|rest| after_digits(rest, 10))
        .unwrap_or(after_fraction);
    Some((
        if rest.len() == after_whole.len() {
            Kind::Integer
        } else {
            Kind::Real
        },
        text.len() - rest.len(),
    ))
}

fn quoted(text: &str) -> Option<(Kind, usize)> {
    let mut characters = text.chars();
    let quote = characters
        .next()
        .filter(|&first| first == '"' || first == '\'')?;
    let mut count = 0;
    loop {
        match characters.next().filter(|&next| next != '\n')? {
            '\\' => drop(characters.next()?),
            next if next == quote => break,
            _ => {}
        }
        count += 1;
    }
    let kind = match (quote, count) {
        ('"', _) => Kind::String,
        (_, 1) => Kind::Character,
        _ => Kind::SingleQuoted,
    };
    Some((kind, text.len() - characters.as_str().len()))
}
