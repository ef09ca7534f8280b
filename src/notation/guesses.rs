//! The one shape of every guess: a question, the evidence, the choice, the other choices, and the
//! directive that sets each. `questions` lists the questions; a reader only weighs evidence.

use crate::source::{Diagnostic, Doubt, Span};

pub(super) struct Question<C: 'static> {
    /// As in `%read name word`.
    pub name: &'static str,
    pub asks: &'static str,
    /// Of the message that reports a guess.
    pub code: &'static str,
    /// The first is taken when there is no evidence.
    pub choices: &'static [Choice<C>],
}

pub(super) struct Choice<C> {
    pub value: C,
    pub word: &'static str,
    pub meaning: &'static str,
}

/// What in a file speaks for a choice.
pub(super) struct Evidence<C> {
    pub choice: C,
    pub reason: Reason,
}

#[derive(Clone, Debug)]
pub(crate) struct Reason {
    pub span: Span,
    pub doubt: Doubt,
    pub says: String,
}

impl<C> Evidence<C> {
    pub(super) fn new(choice: C, span: Span, doubt: Doubt, says: impl Into<String>) -> Self {
        Self {
            choice,
            reason: Reason {
                span,
                doubt,
                says: says.into(),
            },
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub meaning: String,
    /// The line that gives this answer.
    pub directive: String,
}

/// A question, as it was settled for one file.
#[derive(Clone, Debug)]
pub(crate) struct Guess {
    pub question: &'static str,
    pub code: &'static str,
    /// `None` if the user gave the answer.
    pub reason: Option<Reason>,
    pub choice: Answer,
    pub others: Vec<Answer>,
}

impl Guess {
    pub(super) fn report(&self) -> Option<Diagnostic> {
        let reason = self
            .reason
            .as_ref()
            .filter(|reason| reason.doubt != Doubt::None)?;
        let others: Vec<_> = self
            .others
            .iter()
            .map(|other| format!("the line `{}` says: {}", other.directive, other.meaning))
            .collect();
        Some(
            Diagnostic::guess(reason.doubt, self.code, &reason.says)
                .at(reason.span)
                .help(others.join("\n")),
        )
    }
}

/// The answer of a `%read` line, or one that a notation's name implies.
#[derive(Debug)]
struct Stated {
    question: String,
    word: String,
    is_implied: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Guesses {
    /// A later one overrides an earlier.
    stated: Vec<Stated>,
    pub made: Vec<Guess>,
}

impl Guesses {
    pub(super) fn imply(&mut self, question: &str, word: &str) {
        self.stated.push(Stated {
            question: question.to_owned(),
            word: word.to_owned(),
            is_implied: true,
        });
    }

    /// Takes what follows `%read`.
    pub(super) fn state(&mut self, answer: &str) {
        let mut words = answer.split_whitespace().map(str::to_owned);
        if let (Some(question), Some(word)) = (words.next(), words.next()) {
            self.stated.push(Stated {
                question,
                word,
                is_implied: false,
            });
        }
    }

    pub(super) fn is_stated<C>(&self, question: &Question<C>) -> bool {
        self.stated
            .iter()
            .any(|stated| stated.question == question.name)
    }

    /// Whether the name of a notation answers it.
    pub(super) fn is_implied<C>(&self, question: &Question<C>) -> bool {
        self.stated
            .iter()
            .any(|stated| stated.question == question.name && stated.is_implied)
    }

    /// The user's answer; or else the one that `weigh` finds evidence for; or else the first.
    pub(super) fn decide<C: Copy + PartialEq>(
        &mut self,
        question: &Question<C>,
        weigh: impl FnOnce() -> Option<Evidence<C>>,
    ) -> C {
        let stated = self
            .stated
            .iter()
            .rev()
            .filter(|stated| stated.question == question.name)
            .find_map(|stated| {
                Some((
                    stated,
                    question
                        .choices
                        .iter()
                        .find(|choice| choice.word == stated.word)?,
                ))
            });
        let (value, reason) = match stated {
            Some((stated, choice)) if stated.is_implied => return choice.value,
            Some((_, choice)) => (choice.value, None),
            None => match weigh() {
                Some(Evidence { choice, reason }) => (choice, Some(reason)),
                None => return question.choices[0].value,
            },
        };
        let answer = |choice: &Choice<C>| Answer {
            meaning: choice.meaning.to_owned(),
            directive: format!("%read {} {}", question.name, choice.word),
        };
        let others = question
            .choices
            .iter()
            .filter(|choice| choice.value != value)
            .map(answer)
            .collect();
        let taken = question
            .choices
            .iter()
            .find(|choice| choice.value == value)
            .unwrap_or(&question.choices[0]);
        self.made.push(Guess {
            question: question.asks,
            code: question.code,
            reason,
            choice: answer(taken),
            others,
        });
        value
    }
}
