//! ANTLR lexer rules to regular expressions.

use rustc_hash::FxHashMap;

use super::syntax::{AntlrRule, complement_length};
use crate::notation::draft::{Alternative, Item, Marking, Repeat, Word};
use crate::notation::{body, words};

/// Rules may use rules and groups this deep, and all the patterns together may be this long.
const DEEPEST: usize = 60;
const LONGEST: usize = 4 << 20;

/// Why a rule has no pattern.
type Reason = &'static str;

pub(crate) struct Translator<'a> {
    rules: FxHashMap<&'a str, &'a AntlrRule>,
    budget: usize,
}

fn literal(text: &str) -> String {
    let one = |character: char| match character {
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if character.is_control() => format!("\\x{{{:x}}}", character as u32),
        _ => regex_syntax::escape(&character.to_string()),
    };
    text.chars().map(one).collect()
}

/// The inside of an ANTLR set as the inside of a regex class.
fn class(set: &str) -> String {
    let mut translated = String::new();
    let mut characters = set.chars();
    while let Some(character) = characters.next() {
        let mut member = String::new();
        match (character, characters.clone().next()) {
            ('\\', Some('p' | 'P')) => {
                let (property, rest) = characters
                    .as_str()
                    .split_once('}')
                    .unwrap_or((characters.as_str(), ""));
                translated.extend(["\\", property, "}"]);
                characters = rest.chars();
            }
            ('\\', Some('u' | 'n' | 'r' | 't')) => {
                words::unescape(&mut characters, &mut member);
                // Half of a surrogate pair is no character; the nearest one keeps the range in order.
                if member == "\\" && characters.nth(4).is_some() {
                    member = "\u{e000}".to_owned();
                }
            }
            ('\\', Some(_)) => member.extend(characters.next().map(|escaped| match escaped {
                'f' => '\u{c}',
                'b' => '\u{8}',
                _ => escaped,
            })),
            ('-', Some(_)) if !translated.is_empty() => translated.push('-'),
            _ => member.push(character),
        }
        translated.push_str(&literal(&member));
    }
    translated
}

/// The members of the sets, ranges and single characters in `words`, as the inside of a regex class.
fn members(words: &[Word]) -> Result<String, Reason> {
    let member = |word: &Word| match word.marking {
        Marking::Regex => Ok(class(&word.text)),
        Marking::Quoted if word.text.chars().count() == 1 => Ok(literal(&word.text)),
        Marking::Operator => Ok(if word.text == ".." { "-" } else { "" }.to_owned()),
        _ => Err("`~` or `..` is used on more than single characters"),
    };
    words.iter().map(member).collect()
}

/// Turns each set, range, complement and dot into one word that is a regular expression.
fn with_classes(words: &[Word]) -> Result<Vec<Word>, Reason> {
    let mut done = Vec::new();
    let mut rest = words;
    while let Some(word) = rest.first() {
        let (length, regex) = match rest {
            _ if word.is_operator("~") => (
                complement_length(rest),
                Some(format!("[^{}]", members(&rest[..complement_length(rest)])?)),
            ),
            [_, range, _, ..] if range.is_operator("..") => {
                (3, Some(format!("[{}]", members(&rest[..3])?)))
            }
            _ if word.is_operator("..") => return Err("a range has no start or no end"),
            _ if word.is_operator(".") => (1, Some("(?s:.)".to_owned())),
            _ => (
                1,
                (word.marking == Marking::Regex).then(|| format!("[{}]", class(&word.text))),
            ),
        };
        done.push(regex.map_or_else(
            || word.clone(),
            |regex| Word::new(&regex, Marking::Regex, word.span),
        ));
        rest = &rest[length..];
    }
    Ok(done)
}

impl<'a> Translator<'a> {
    pub(crate) fn new(rules: &'a [AntlrRule]) -> Self {
        Self {
            rules: rules
                .iter()
                .map(|rule| (rule.head.text.as_str(), rule))
                .collect(),
            budget: LONGEST,
        }
    }

    pub(crate) fn pattern(&mut self, rule: &AntlrRule) -> Result<String, Reason> {
        if rule.needs_antlr {
            return Err("it uses a mode, a predicate or a command");
        }
        let regex = self.rule(rule, 0)?;
        regex_syntax::parse(&regex).map_err(|_| "a set in it is not valid")?;
        Ok(regex)
    }

    fn rule(&mut self, rule: &AntlrRule, depth: usize) -> Result<String, Reason> {
        let size = rule.words.iter().map(|word| word.text.len() + 1).sum();
        self.budget = self.budget.checked_sub(size).ok_or("it is too large")?;
        let alternatives = body::alternatives(with_classes(&rule.words)?, rule.colon)
            .map_err(|_| "its brackets do not match")?;
        self.choice(&alternatives, depth)
    }

    fn choice(&mut self, alternatives: &[Alternative], depth: usize) -> Result<String, Reason> {
        if depth > DEEPEST {
            return Err("it is recursive");
        }
        let sequence = |alternative: &Alternative| {
            alternative
                .items
                .iter()
                .map(|item| self.item(item, depth))
                .collect()
        };
        Ok(alternatives
            .iter()
            .map(sequence)
            .collect::<Result<Vec<String>, _>>()?
            .join("|"))
    }

    fn item(&mut self, item: &Item, depth: usize) -> Result<String, Reason> {
        Ok(match item {
            Item::Word(word) if word.marking == Marking::Regex => word.text.to_string(),
            Item::Word(word) if word.marking == Marking::Quoted => literal(&word.text),
            Item::Word(word) if word.is("EOF") => r"\z".to_owned(),
            Item::Word(word) => {
                let rule = *self
                    .rules
                    .get(word.text.as_str())
                    .ok_or("it uses a rule that is not in this file")?;
                format!("({})", self.rule(rule, depth + 1)?)
            }
            Item::Group(group) => {
                let repeat = match group.repeat {
                    Repeat::Once => "",
                    Repeat::Optional => "?",
                    Repeat::Any => "*",
                    Repeat::AtLeastOnce => "+",
                };
                format!(
                    "({}){repeat}{}",
                    self.choice(&group.alternatives, depth + 1)?,
                    if group.lazy { "?" } else { "" }
                )
            }
        })
    }
}
