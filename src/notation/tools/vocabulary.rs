//! The terminals of a tool that has lexer rules beside its parser rules.
//!
//! `PLUS : '+' ;` makes one terminal, which is called `PLUS` if the parser rules say so, and `+` if they
//! only write `'+'`. Of two rules that match the same text, the earlier wins.

use compact_str::{CompactString, format_compact};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{Config, WhichCaptures};
use regex_automata::{Anchored, Input};
use rustc_hash::{FxHashMap, FxHashSet};

use super::patterns::{self, LexerRule, Role, Translator};
use crate::grammar::Matcher;
use crate::notation::body::FlatRule;
use crate::notation::draft::{Directive, Draft, Marking, Word};
use crate::source::{Diagnostic, Span, limits};

/// Past this many bytes of patterns, nobody looks whether one of them hides a later keyword.
const MOST_SEARCHED: usize = 1 << 18;

pub(super) struct Vocabulary<'a> {
    rules: &'a [LexerRule],
    /// The names and the literals that the parser rules write.
    names: FxHashSet<CompactString>,
    literals: FxHashSet<CompactString>,
    /// For a literal, the first rule that is just that.
    owners: FxHashMap<&'a str, &'a LexerRule>,
    tokens: FxHashMap<&'a str, &'a LexerRule>,
    /// Every terminal that an input can hold.
    pub all: Vec<Word>,
    /// How many more alternatives `all_but` may write.
    budget: usize,
}

/// Keeps a literal apart from the token that has its text as a name: `'INT'` beside `INT`.
pub(super) fn set_apart(literal: &Word) -> Word {
    Word {
        text: format_compact!("'{}'", literal.text),
        ..literal.clone()
    }
}

pub(super) fn token(name: Option<Word>, matcher: Matcher, span: Span) -> Directive {
    Directive::Token {
        name,
        matchers: vec![matcher],
        span,
        file: None,
    }
}

impl<'a> Vocabulary<'a> {
    /// Writes what the tokens match into `draft`.
    pub(super) fn new(
        rules: &'a [LexerRule],
        parser_rules: &[FlatRule],
        ignore_case: bool,
        draft: &mut Draft,
    ) -> Self {
        let words = || parser_rules.iter().flat_map(|rule| &rule.words);
        let heads: FxHashSet<_> = parser_rules.iter().map(|rule| &rule.head.text).collect();
        let is_token_name = |word: &&Word| {
            word.marking == Marking::Bare && !heads.contains(&word.text) && !word.is("EOF")
        };
        let is_literal = |word: &&Word| word.marking == Marking::Quoted;
        let whole_rules = || {
            rules
                .iter()
                .rev()
                .filter(|rule| !matches!(rule.role, Role::Fragment))
        };
        let mut vocabulary = Self {
            rules,
            names: words()
                .filter(is_token_name)
                .map(|word| word.text.clone())
                .collect(),
            literals: words()
                .filter(is_literal)
                .map(|word| word.text.clone())
                .collect(),
            owners: whole_rules()
                .filter_map(|rule| Some((rule.literal()?.text.as_str(), rule)))
                .collect(),
            tokens: whole_rules()
                .filter(|rule| rule.has_name())
                .map(|rule| (rule.head.text.as_str(), rule))
                .collect(),
            all: Vec::new(),
            budget: limits::PRODUCTIONS,
        };
        draft
            .directives
            .extend(ignore_case.then_some(Directive::IgnoreCase));
        let mut spelled = vocabulary.spell_rules(ignore_case, draft);
        for word in words().filter(|word| is_token_name(word) || is_literal(word)) {
            let terminal = vocabulary.terminal(word);
            if !spelled.insert(terminal.text.clone()) {
                continue;
            }
            if vocabulary
                .rule_of(word)
                .is_some_and(|rule| matches!(rule.role, Role::Skipped | Role::TokenOf(_)))
            {
                draft
                    .directives
                    .push(token(Some(terminal), Matcher::nothing(), word.span));
                continue;
            }
            if is_token_name(&word)
                && vocabulary.rule_of(word).is_none()
                && draft.declared.insert(word.text.clone())
            {
                draft.diagnostics.push(super::undefined(word));
            }
            if is_literal(&word)
                && terminal.marking == Marking::Quoted
                && terminal.text != word.text
            {
                draft.directives.push(token(
                    Some(terminal.clone()),
                    Matcher::Spelling(word.text.to_string()),
                    word.span,
                ));
            }
            vocabulary.all.push(terminal);
        }
        vocabulary
    }

    fn rule_of(&self, word: &Word) -> Option<&'a LexerRule> {
        let rules = if word.marking == Marking::Quoted {
            &self.owners
        } else {
            &self.tokens
        };
        rules.get(word.text.as_str()).copied()
    }

    /// What `word`, in a parser rule, is called here.
    pub(super) fn terminal(&self, word: &Word) -> Word {
        // A rule without a name leaves its text to be the terminal.
        let Some(rule) = self
            .rule_of(word)
            .filter(|rule| word.marking != Marking::Operator && rule.has_name())
        else {
            return if word.marking == Marking::Quoted && self.is_taken(word) {
                set_apart(word)
            } else {
                word.clone()
            };
        };
        let is_written_instead = |literal: &&Word| {
            !self.names.contains(&rule.head.text)
                && self.literals.contains(&literal.text)
                && !self.is_taken(literal)
                && self
                    .rule_of(literal)
                    .is_some_and(|owner| std::ptr::eq(owner, rule))
        };
        rule.literal()
            .filter(is_written_instead)
            .unwrap_or(&rule.head)
            .at(word.span)
    }

    /// Whether a literal's text is the name of some other token.
    fn is_taken(&self, literal: &Word) -> bool {
        match self.tokens.get(literal.text.as_str()) {
            Some(rule) => rule.literal().is_none_or(|own| own.text != literal.text),
            None => self.names.contains(&literal.text),
        }
    }

    /// The terminals other than `excluded`.
    pub(super) fn all_but(
        &mut self,
        excluded: &[Word],
        span: Span,
    ) -> Result<Vec<Word>, Diagnostic> {
        self.budget = self.budget.checked_sub(self.all.len()).ok_or_else(|| {
            limits::exceeded(
                "the grammar",
                limits::PRODUCTIONS,
                "productions",
                "list the tokens that can stand here",
            )
            .at(span)
        })?;
        let excluded: FxHashSet<_> = excluded
            .iter()
            .filter(|word| word.marking != Marking::Operator)
            .map(|word| self.terminal(word).text)
            .collect();
        Ok(self
            .all
            .iter()
            .filter(|terminal| !excluded.contains(&terminal.text))
            .cloned()
            .collect())
    }

    /// Gives each lexer rule its directive, and returns the terminals that have one.
    fn spell_rules(&mut self, ignore_case: bool, draft: &mut Draft) -> FxHashSet<CompactString> {
        let matchers = matchers(self.rules, ignore_case, draft);
        let mut spelled = FxHashSet::default();
        for (rule, matcher) in matchers {
            let name = match &rule.role {
                Role::Token => Some(self.terminal(&rule.head)),
                Role::TokenOf(other) => Some(self.terminal(other)),
                Role::Skipped | Role::Fragment => None,
            };
            if let Some(name) = name
                .as_ref()
                .filter(|name| spelled.insert(name.text.clone()))
            {
                self.all.push(name.clone());
            }
            let is_evident = matches!((&name, &matcher, &rule.role), (Some(name), Matcher::Spelling(text), Role::Token)
                if name.marking == Marking::Quoted && name.text == text);
            if !is_evident {
                draft.directives.push(Directive::Token {
                    name,
                    matchers: vec![matcher],
                    span: rule.head.span,
                    file: rule.file.clone(),
                });
            }
        }
        spelled
    }
}

/// What each rule matches. A spelling beats every pattern, so a rule gets one only if no earlier rule takes its text.
fn matchers<'a>(
    rules: &'a [LexerRule],
    ignore_case: bool,
    draft: &mut Draft,
) -> Vec<(&'a LexerRule, Matcher)> {
    let mut translator = Translator::new(rules);
    let mut all = Vec::new();
    let mut searched = Vec::new();
    let mut searched_rules = Vec::new();
    let mut has_told_of_nesting = false;
    for rule in rules
        .iter()
        .filter(|rule| !matches!(rule.role, Role::Fragment))
    {
        let mut warn = |message: String, help| {
            let warning = Diagnostic::warning("untranslated", message)
                .at(rule.head.span)
                .help(help);
            draft.diagnostics.push(Diagnostic {
                source: rule.file.clone(),
                ..warning
            });
        };
        let name = &rule.head.text;
        if let Some(text) = rule
            .literal()
            .filter(|_| rule.ignore_case == ignore_case && !matches!(rule.role, Role::Skipped))
        {
            all.push((
                rule,
                Matcher::Spelling(text.text.to_string()),
                searched.len(),
            ));
            continue;
        }
        match translator.pattern(rule) {
            Ok(pattern) => {
                if let Some(depth) = pattern.nesting
                    && !std::mem::replace(&mut has_told_of_nesting, true)
                {
                    warn(
                        format!(
                            "`{name}` can nest without end, and is matched here only {depth} deep"
                        ),
                        "the sets and the table are not affected",
                    );
                }
                searched_rules.push(rule);
                searched.push(format!(
                    r"(?{}:{})\z",
                    if rule.ignore_case { "i" } else { "" },
                    pattern.regex
                ));
                all.push((
                    rule,
                    Matcher::Pattern {
                        regex: pattern.regex,
                        ignore_case: rule.ignore_case,
                    },
                    0,
                ));
            }
            Err(reason) => warn(
                format!("the lexer rule `{name}` has no pattern here: {reason}"),
                super::USE_TOKEN_NAMES,
            ),
        }
    }
    searched.truncate(
        all.iter()
            .map(|&(_, _, earlier)| earlier)
            .max()
            .unwrap_or(0),
    );
    let is_small = searched.iter().map(String::len).sum::<usize>() < MOST_SEARCHED;
    let mut search = is_small
        .then(|| {
            PikeVM::builder()
                .thompson(Config::new().which_captures(WhichCaptures::None))
                .build_many(&searched)
                .ok()
        })
        .flatten()
        .map(|machine| (machine.create_cache(), machine));
    let mut first_to_match = |text: &str| {
        let (cache, machine) = search.as_mut()?;
        Some(
            machine
                .search_slots(cache, &Input::new(text).anchored(Anchored::Yes), &mut [])?
                .as_usize(),
        )
    };

    let mut seen = FxHashSet::default();
    let mut first_hidden = None;
    let settle = |(rule, matcher, earlier): (&'a LexerRule, Matcher, usize)| {
        let Matcher::Spelling(text) = &matcher else {
            return (rule, matcher);
        };
        let rival = (earlier > 0)
            .then(|| first_to_match(text))
            .flatten()
            .filter(|&first| first < earlier);
        if let Some(rival) = rival {
            first_hidden.get_or_insert_with(|| hidden(rule, text, searched_rules[rival]));
        } else if seen.insert(text.clone()) {
            return (rule, matcher);
        }
        let regex = patterns::literal(text);
        (rule, Matcher::Pattern { regex, ignore_case })
    };
    let settled = all.into_iter().map(settle).collect();
    draft.diagnostics.extend(first_hidden);
    settled
}

fn hidden(rule: &LexerRule, text: &str, rival: &LexerRule) -> Diagnostic {
    let rival = &rival.head.text;
    let text = text.escape_debug();
    let message = format!(
        "`{text}` in an input is never this token, since `{rival}` matches it too and comes first"
    );
    let help = format!("define this token, and any others like it, above `{rival}`");
    Diagnostic {
        source: rule.file.clone(),
        ..Diagnostic::warning("hidden-token", message)
            .at(rule.head.span)
            .help(help)
    }
}

/// These tools skip only what a rule tells them to.
pub(super) fn keep_white_space(draft: &mut Draft, span: Span) {
    let skips = |directive: &Directive| matches!(directive, Directive::Token { name: None, .. });
    if !draft.directives.iter().any(skips) {
        draft.directives.push(token(None, Matcher::nothing(), span));
    }
}
