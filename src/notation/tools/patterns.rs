//! Lexer rules to regular expressions.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::grammar::Matcher;
use crate::notation::body;
use crate::notation::draft::{Alternative, Item, Marking, Repeat, Word};
use crate::source::Source;

/// Rules may use rules and groups this deep.
const DEEPEST: usize = 110;
/// One pattern may take this much text to write, and all of them together this much.
const LONGEST: usize = 1 << 19;
const LONGEST_IN_ALL: usize = 16 << 20;
/// No pattern can nest without end, so a rule that uses itself is written out to the first of these depths that fits.
const NESTINGS: [usize; 4] = [16, 8, 4, 2];

pub(super) const ANY_CHARACTER: &str = "(?s:.)";

#[derive(Clone)]
pub(super) enum Role {
    Token,
    /// Its text is a token of this other name.
    TokenOf(Word),
    Skipped,
    /// It is only a part of other rules.
    Fragment,
}

#[derive(Clone)]
pub(super) struct LexerRule {
    pub head: Word,
    /// A set of characters is one [`Marking::Regex`] word.
    pub words: Vec<Word>,
    pub role: Role,
    pub ignore_case: bool,
    /// The file that the rule stands in, if that is not the grammar's.
    pub file: Option<Arc<Source>>,
}

impl LexerRule {
    pub(super) fn new(head: Word, words: Vec<Word>, role: Role) -> Self {
        Self {
            head,
            words,
            role,
            ignore_case: false,
            file: None,
        }
    }

    /// One without a name has its quoted text for a head.
    pub(super) fn has_name(&self) -> bool {
        self.head.marking != Marking::Quoted
    }

    /// The one text that the rule matches, if it is written as just that.
    pub(super) fn literal(&self) -> Option<&Word> {
        match &self.words[..] {
            [only] if only.marking == Marking::Quoted => Some(only),
            _ => None,
        }
    }
}

pub(super) struct Pattern {
    pub regex: String,
    /// How deep it can nest, if its rule has no such limit.
    pub nesting: Option<usize>,
}

/// Why a rule has no pattern.
type Reason = &'static str;

pub(super) fn literal(text: &str) -> String {
    let one = |character: char| match character {
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if character.is_control() => format!("\\x{{{:x}}}", character as u32),
        _ => regex_syntax::escape(&character.to_string()),
    };
    text.chars().map(one).collect()
}

pub(super) struct Translator<'a> {
    rules: FxHashMap<&'a str, &'a LexerRule>,
    budget: usize,
    /// What is left of it for the pattern in hand.
    room: usize,
    /// The rules that are being written out, the outermost first.
    open: Vec<&'a str>,
    nesting: usize,
    was_cut: bool,
}

impl<'a> Translator<'a> {
    pub(super) fn new(rules: &'a [LexerRule]) -> Self {
        Self {
            rules: rules
                .iter()
                .rev()
                .filter(|rule| rule.has_name())
                .map(|rule| (rule.head.text.as_str(), rule))
                .collect(),
            budget: LONGEST_IN_ALL,
            room: 0,
            open: Vec::new(),
            nesting: 0,
            was_cut: false,
        }
    }

    pub(super) fn pattern(&mut self, rule: &'a LexerRule) -> Result<Pattern, Reason> {
        let mut outcome = Err("it is too large");
        for nesting in NESTINGS {
            self.room = LONGEST.min(self.budget);
            self.budget -= self.room;
            self.open.clear();
            self.nesting = nesting;
            self.was_cut = false;
            outcome = self
                .rule(rule, 0)
                .and_then(|regex| match regex_syntax::parse(&regex) {
                    Ok(_) => Ok(regex),
                    Err(_) => Err("a set in it is not valid"),
                });
            self.budget += self.room;
            if outcome.is_ok() {
                break;
            }
        }
        Ok(Pattern {
            regex: outcome?,
            nesting: self.was_cut.then_some(self.nesting),
        })
    }

    fn rule(&mut self, rule: &'a LexerRule, depth: usize) -> Result<String, Reason> {
        let name = rule.head.text.as_str();
        if self.open.iter().filter(|&&open| open == name).count() == self.nesting {
            self.was_cut = true;
            return Ok(Matcher::NO_CHARACTER.to_owned());
        }
        let size = rule.words.iter().map(|word| word.text.len() + 1).sum();
        self.room = self.room.checked_sub(size).ok_or("it is too large")?;
        let alternatives = body::alternatives(rule.words.clone(), rule.head.span)
            .map_err(|_| "its brackets do not match")?;
        self.open.push(name);
        let regex = self.choice(&alternatives, depth);
        self.open.pop();
        regex
    }

    fn choice(&mut self, alternatives: &[Alternative], depth: usize) -> Result<String, Reason> {
        if depth > DEEPEST {
            return Err("it is too deep");
        }
        let mut regex = String::new();
        for (index, alternative) in alternatives.iter().enumerate() {
            if index > 0 {
                regex.push('|');
            }
            for item in &alternative.items {
                regex.push_str(&self.item(item, depth)?);
            }
        }
        Ok(regex)
    }

    fn item(&mut self, item: &Item, depth: usize) -> Result<String, Reason> {
        Ok(match item {
            Item::Word(word) if word.marking == Marking::Regex => word.text.to_string(),
            Item::Word(word) if word.marking == Marking::Quoted => literal(&word.text),
            Item::Word(word) => match self.rules.get(word.text.as_str()) {
                Some(rule) => format!("({})", self.rule(rule, depth + 1)?),
                None if word.is("EOF") => r"\z".to_owned(),
                None => return Err("it uses a rule that is not defined"),
            },
            Item::Group(group) => {
                let repeat = match group.repeat {
                    Repeat::Once => "",
                    Repeat::Optional => "?",
                    Repeat::Any => "*",
                    Repeat::AtLeastOnce => "+",
                };
                let laziness = if group.lazy { "?" } else { "" };
                format!(
                    "({}){repeat}{laziness}",
                    self.choice(&group.alternatives, depth + 1)?
                )
            }
        })
    }
}
