//! JavaCC's lexical states, as far as they are the usual way to write a comment or a string:
//! one rule enters the state, some stay in it, and others leave it. A comment may count how deep it is nested.

use super::DEFAULT;
use super::actions::Effect;
use crate::grammar::Matcher;
use crate::notation::draft::{Draft, Marking, Word};
use crate::notation::tools::USE_TOKEN_NAMES;
use crate::notation::tools::patterns::{LexerRule, Role};
use crate::source::Diagnostic;

pub(super) struct StateRule {
    pub rule: LexerRule,
    /// The states in which it applies; `*` is all of them.
    pub states: Vec<Word>,
    pub next: Option<Word>,
    pub action: Effect,
    /// Its text begins the next token.
    pub is_more: bool,
    /// It is only a text like `"if"` in a production.
    pub is_implied: bool,
}

impl StateRule {
    fn applies_in(&self, state: &str) -> bool {
        self.states
            .iter()
            .any(|own| own.text == state || own.text == "*")
            || self.states.is_empty() && state == DEFAULT
    }

    fn leads_out_of(&self, state: &str) -> Option<&Word> {
        self.next.as_ref().filter(|next| next.text != state)
    }

    fn words(&self) -> &[Word] {
        &self.rule.words
    }

    fn text(&self) -> Vec<&str> {
        self.words().iter().map(|word| word.text.as_str()).collect()
    }

    fn makes_no_token(&self) -> bool {
        self.is_more || matches!(self.rule.role, Role::Skipped)
    }
}

/// `( a | b )`, or nothing that can match if there are no choices.
fn any_of<'w>(choices: impl IntoIterator<Item = &'w [Word]>, at: &Word) -> Vec<Word> {
    let choices: Vec<_> = choices.into_iter().collect();
    let inner = match choices[..] {
        [] => vec![Word::new(Matcher::NO_CHARACTER, Marking::Regex, at.span)],
        _ => choices.join(&Word::operator("|", at.span)),
    };
    [
        vec![Word::operator("(", at.span)],
        inner,
        vec![Word::operator(")", at.span)],
    ]
    .concat()
}

/// The rules for all that is read from `opener` until the lexer is back in the default state. `None` if it is not that simple.
fn excursion(opener: &StateRule, state: &Word, all: &[StateRule]) -> Option<Vec<LexerRule>> {
    let inside = all
        .iter()
        .filter(|rule| rule.applies_in(&state.text) && !matches!(rule.rule.role, Role::Fragment));
    let (leaving, staying): (Vec<_>, Vec<_>) =
        inside.partition(|rule| rule.leads_out_of(&state.text).is_some());
    let comes_back = |rule: &&StateRule| {
        !rule.is_more && rule.next.as_ref().is_some_and(|next| next.text == DEFAULT)
    };
    let is_simple = opener.makes_no_token()
        && staying.iter().all(|rule| rule.makes_no_token())
        && !leaving.is_empty()
        && leaving.iter().all(comes_back);
    if !is_simple {
        return None;
    }
    // With a counter, the state's own rule for the opener starts an inner comment.
    let opens_again = |rule: &&StateRule| rule.text() == opener.text();
    let counts = |rule: &&StateRule| rule.action == Effect::MaySwitch;
    let is_nested = leaving.iter().any(counts)
        && staying.iter().any(opens_again)
        && leaving.iter().all(|rule| rule.makes_no_token());
    let comment = [Word::new(
        &format!("<{}> {}", state.text, opener.rule.head.text),
        Marking::Bare,
        opener.rule.head.span,
    )];
    let inner = is_nested.then_some(&comment[..]).into_iter();
    let within = any_of(inner.chain(staying.iter().map(|rule| rule.words())), state);
    let up_to = |end: Vec<Word>| {
        [
            any_of([opener.words()], state),
            within.clone(),
            vec![Word::operator("*?", state.span)],
            end,
        ]
        .concat()
    };

    let (skipped, tokens): (Vec<_>, Vec<_>) =
        leaving.into_iter().partition(|rule| rule.makes_no_token());
    let mut rules: Vec<_> = tokens
        .iter()
        .map(|closer| LexerRule {
            words: up_to(any_of([closer.words()], state)),
            ..closer.rule.clone()
        })
        .collect();
    if let Some(closer) = skipped.first() {
        // Text that is skipped piece by piece may also end with the input.
        let input_end = [Word::new(r"\z", Marking::Regex, state.span)];
        let can_run_out = !opener.is_more && staying.iter().all(|rule| !rule.is_more);
        let ends = skipped
            .iter()
            .map(|rule| rule.words())
            .chain(can_run_out.then_some(&input_end[..]));
        rules.push(LexerRule {
            head: comment[0].clone(),
            words: up_to(any_of(ends, state)),
            ..closer.rule.clone()
        });
    }
    Some(rules)
}

/// Rules that need no states. `draft` is told of what had to be left out.
pub(super) fn flatten(all: &[StateRule], draft: &mut Draft) -> Vec<LexerRule> {
    /// Each looks at every rule.
    const MOST_EXCURSIONS: usize = 64;
    let mut rules = Vec::new();
    let mut excursions = 0;
    let mut left_out = None;
    for own in all {
        let as_fragment = || LexerRule {
            role: Role::Fragment,
            ..own.rule.clone()
        };
        if !own.applies_in(DEFAULT) {
            rules.push(as_fragment());
            continue;
        }
        let state = own.leads_out_of(DEFAULT);
        excursions += usize::from(state.is_some());
        if let Some(whole) = state
            .filter(|_| excursions <= MOST_EXCURSIONS && own.action != Effect::MaySwitch)
            .and_then(|state| excursion(own, state, all))
        {
            rules.extend(whole);
            continue;
        }
        if state.is_some() || own.is_more {
            left_out.get_or_insert(own.rule.head.span);
        }
        rules.push(if own.is_more {
            as_fragment()
        } else {
            own.rule.clone()
        });
    }
    let warning = left_out.map(|span| {
        Diagnostic::warning(
            "lexer-modes",
            "this lexical state or `MORE` is not followed: only the default state's rules are used",
        )
        .at(span)
        .help(USE_TOKEN_NAMES)
    });
    let rewrite = all.iter().find_map(|own| match own.action {
        Effect::Rewrites(span) => Some(span),
        Effect::None | Effect::MaySwitch => None,
    });
    let rewrite = rewrite.map(|span| {
        Diagnostic::warning(
            "embedded-code",
            "this code changes a token or gives its text back, and is not run",
        )
        .at(span)
        .help(USE_TOKEN_NAMES)
    });
    draft.diagnostics.extend(warning.into_iter().chain(rewrite));
    rules
}
