//! How a language's text is cut, beside its words and numbers: its comments, sigils and long marks.

use super::prices::Profiles;
use super::vocabulary as known;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Comment {
    pub open: &'static str,
    /// `None` for the end of the line.
    pub close: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Habit<'a> {
    Comment(Comment),
    /// Names may start with this, as in `$count`.
    Sigil(char),
    /// A minus is part of the number after it.
    SignedNumbers,
    /// These characters are one token.
    Whole(&'a str),
}

const fn to_line_end(open: &'static str) -> Comment {
    Comment { open, close: None }
}

const fn between(open: &'static str, close: &'static str) -> Comment {
    Comment {
        open,
        close: Some(close),
    }
}

/// These are comments wherever they stand.
const PLAIN_COMMENTS: [Comment; 3] = [
    to_line_end("//"),
    between("/*", "*/"),
    between("<!--", "-->"),
];
/// These are also operators, brackets or slips, so one of them has to read as prose.
const OTHER_COMMENTS: [Comment; 10] = [
    between("(*", "*)"),
    between("[*", "*]"),
    between("{-", "-}"),
    between("**", "**"),
    between("{", "}"),
    to_line_end("#"),
    to_line_end("--"),
    to_line_end("%"),
    to_line_end(";"),
    to_line_end("!"),
];
const SIGILS: [char; 3] = ['#', '$', '@'];

/// How many uses of a mark are looked at, how many errors, and how many bytes on either side of one.
const MOST_USES: usize = 200;
const MOST_ERRORS: usize = 3;
const REACH: usize = 80;
const LONGEST_MARK: usize = 4;
/// A comment may be only a line of dashes, if that is longer than this.
const SHORTEST_RULER: usize = 8;

impl Comment {
    /// The text inside the comment that `rest` starts with, and the comment's length.
    pub(super) fn read(self, rest: &str) -> Option<(&str, usize)> {
        let after = rest.strip_prefix(self.open)?;
        let end = match self.close {
            Some(close) => after.find(close)?,
            None => after.find('\n').unwrap_or(after.len()),
        };
        Some((
            &after[..end],
            self.open.len() + end + self.close.map_or(0, str::len),
        ))
    }

    fn is_plausible(self, profiles: &Profiles, text: &str) -> bool {
        let is_essential = matches!(self.open, "{" | ";")
            && profiles.knows_mark(self.open)
            && profiles.knows_mark(self.close.unwrap_or(self.open));
        let is_remark = |(at, _): (usize, &str)| {
            let before = text[..at].trim_end_matches([' ', '\t']);
            let starts_line = before.is_empty() || before.ends_with('\n');
            let Some((inside, _)) = self.read(&text[at..]) else {
                return false;
            };
            let is_wordy = inside
                .split_whitespace()
                .collect::<Vec<_>>()
                .windows(2)
                .any(|pair| pair.concat().chars().all(char::is_alphabetic));
            let is_block = self.open == "{"
                && (inside.contains([';', '{'])
                    || profiles.has_open_names() && inside.contains(['=', '(']));
            let is_code = inside.trim_end().ends_with([';', '{', '}'])
                || inside.starts_with('>')
                || is_block
                || self.close.is_none() && reads_as_code(profiles, inside);
            let is_ruler = inside.starts_with(self.open)
                || inside.len() > SHORTEST_RULER && !inside.contains(char::is_alphanumeric);
            let is_set_apart = match self.close {
                Some(_) if self.open.starts_with(['(', '[', '{']) => {
                    self.open == "{" || inside.starts_with([' ', '\n', '*']) || is_wordy
                }
                _ if profiles.knows_mark(self.open) => starts_line || inside.starts_with(self.open),
                _ => starts_line || is_wordy || before.ends_with([';', '{', '}']),
            };
            is_set_apart && !is_code && (is_ruler || inside.contains(char::is_alphabetic))
        };
        !is_essential
            && !profiles.is_literal(self.open)
            && text.match_indices(self.open).take(MOST_USES).any(is_remark)
    }
}

/// Whether `line` is likelier to be a statement behind a stray mark than a remark.
fn reads_as_code(profiles: &Profiles, line: &str) -> bool {
    /// Fewer words than this that start with a keyword are a statement.
    const SENTENCE: usize = 3;
    let words: Vec<_> = line.split_whitespace().collect();
    let is_plain = |word: &&&str| {
        word.trim_end_matches(['.', ',', ':', '!', '?'])
            .chars()
            .all(char::is_alphabetic)
    };
    let starts_with_keyword = words
        .first()
        .is_some_and(|first| profiles.is_keyword(first));
    let is_sentence =
        words.iter().filter(is_plain).count() >= SENTENCE && !line.contains(['"', '=', '<', '>']);
    !is_sentence
        && (starts_with_keyword
            || line.contains(['=', '"'])
            || line.contains('(') && line.contains(')'))
}

pub(super) fn likely(profiles: &Profiles, text: &str) -> Vec<Habit<'static>> {
    let plain = PLAIN_COMMENTS
        .into_iter()
        .filter(|comment| text.contains(comment.open) && !profiles.is_literal(comment.open));
    let may_be_tokens = |comment: &Comment| {
        comment.open.len() == 1
            && comment.open != "#"
            && (profiles.has_open_names() || profiles.knows_mark(comment.open))
    };
    let others = OTHER_COMMENTS
        .into_iter()
        .filter(|comment| !may_be_tokens(comment) && comment.is_plausible(profiles, text));
    let long_marks = known::LONG_MARKS
        .split(' ')
        .filter(|mark| profiles.knows_mark(mark) || profiles.has_open_names());
    plain
        .chain(others)
        .map(Habit::Comment)
        .chain(long_marks.map(Habit::Whole))
        .collect()
}

/// The habits that show near the first `errors`, and so may be their cause, whether they are assumed or not.
pub(super) fn suspects<'a>(profiles: &Profiles, text: &'a str, errors: &[usize]) -> Vec<Habit<'a>> {
    let mut found = Vec::new();
    for &error in errors.iter().take(MOST_ERRORS) {
        let near = &text[text.floor_char_boundary(error.saturating_sub(REACH))
            ..text.floor_char_boundary(error + REACH)];
        let comments = OTHER_COMMENTS
            .into_iter()
            .filter(|comment| near.contains(comment.open) && comment.is_plausible(profiles, text));
        found.extend(comments.map(Habit::Comment));
        let starts = |sigil: char, next: fn(char) -> bool| {
            near.split(sigil).skip(1).any(|rest| rest.starts_with(next))
        };
        let sigils = SIGILS.into_iter().filter(|&sigil| {
            starts(sigil, char::is_alphabetic) && !profiles.is_literal(&sigil.to_string())
        });
        for sigil in sigils {
            found.push(Habit::Sigil(sigil));
        }
        found.extend(
            (starts('-', char::is_numeric) && !profiles.is_literal("-"))
                .then_some(Habit::SignedNumbers),
        );
        let is_dotted_keyword = |word: &&str| {
            word.rsplit_once('.').is_some_and(|(_, last)| {
                known::are_synonyms(last, "print") || known::are_synonyms(last, "read")
            })
        };
        found.extend(
            near.split(|letter: char| !letter.is_alphanumeric() && letter != '.')
                .filter(is_dotted_keyword)
                .map(Habit::Whole),
        );
        let runs = near
            .split(|character| !is_operator(character))
            .filter(|run| (2..=LONGEST_MARK).contains(&run.len()));
        // Brackets are marks by themselves, except right at the error, as in `|[`.
        let pairs = [error.saturating_sub(1), error]
            .into_iter()
            .filter_map(|at| text.get(at..at + 2));
        let runs = runs.chain(pairs.filter(|pair| {
            pair.contains(['[', ']'])
                && pair
                    .chars()
                    .all(|part| is_operator(part) || "[]".contains(part))
        }));
        found.extend(
            runs.filter(|run| profiles.has_open_names() || profiles.knows_mark(run))
                .map(Habit::Whole),
        );
    }
    found
}

fn is_operator(character: char) -> bool {
    character.is_ascii_punctuation() && !"()[]{},;\"'_".contains(character)
}

pub(super) fn toggled<'a>(habits: &[Habit<'a>], habit: Habit<'a>) -> Vec<Habit<'a>> {
    let mut others: Vec<_> = habits
        .iter()
        .copied()
        .filter(|&other| other != habit)
        .collect();
    if others.len() == habits.len() {
        others.push(habit);
    }
    others
}
