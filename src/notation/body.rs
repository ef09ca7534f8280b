//! The words of a right side to its alternatives and groups. The reader has marked the operators.

use super::draft::{Alternative, Draft, Group, Item, Marking, Repeat, Rule, Word};
use crate::source::{Diagnostic, Span, limits};

/// A rule whose right side is still a row of words.
pub(crate) struct FlatRule {
    pub head: Word,
    pub arrow: Span,
    pub words: Vec<Word>,
}

pub(crate) fn closer(opener: &str) -> Option<&'static str> {
    match opener {
        "(" => Some(")"),
        "[" => Some("]"),
        "{" => Some("}"),
        _ => None,
    }
}

/// The words for a choice among `members`, all standing at `span`.
pub(crate) fn choice(members: impl IntoIterator<Item = Word>, span: Span) -> Vec<Word> {
    let mut words = vec![Word::operator("(", span)];
    for member in members {
        if words.len() > 1 {
            words.push(Word::operator("|", span));
        }
        words.push(Word { span, ..member });
    }
    words.push(Word::operator(")", span));
    words
}

/// The alternatives so far of the rule, or of a group that is still open.
struct Open {
    opener: Word,
    done: Vec<Alternative>,
    current: Alternative,
}

impl Open {
    fn new(opener: Word) -> Self {
        Self {
            current: Alternative::new(Vec::new(), opener.span),
            done: Vec::new(),
            opener,
        }
    }

    fn push(&mut self, item: Item) {
        self.current.span = self
            .current
            .items
            .first()
            .unwrap_or(&item)
            .span()
            .to(item.span());
        self.current.items.push(item);
    }

    fn finish(mut self) -> Vec<Alternative> {
        self.done.push(self.current);
        self.done
    }
}

/// `item` under a postfix operator. Two of them on one group make one, so they never deepen the nesting.
fn repeated(item: Item, operator: &Word) -> Item {
    let repeat = match operator.text.as_bytes()[0] {
        b'?' => Repeat::Optional,
        b'*' => Repeat::Any,
        _ => Repeat::AtLeastOnce,
    };
    let span = item.span().to(operator.span);
    let lazy = operator.text.len() > 1;
    Item::Group(Box::new(match item {
        Item::Group(group) if group.repeat == Repeat::Once || group.repeat == repeat => Group {
            repeat,
            lazy,
            span,
            ..*group
        },
        Item::Group(group) => Group {
            repeat: Repeat::Any,
            lazy,
            span,
            ..*group
        },
        Item::Word(Word { span: inner, .. }) => Group {
            alternatives: vec![Alternative::new(vec![item], inner)],
            repeat,
            lazy,
            span,
        },
    }))
}

/// Reads `words`, which follow `arrow`.
pub(crate) fn alternatives(words: Vec<Word>, arrow: Span) -> Result<Vec<Alternative>, Diagnostic> {
    // One plain alternative is by far the commonest rule, and needs no allocation but its list.
    if let [first, .., last] | [first @ last] = &words[..]
        && words.iter().all(|word| word.marking != Marking::Operator)
    {
        let span = first.span.to(last.span);
        return Ok(vec![Alternative::new(
            words.into_iter().map(Item::Word).collect(),
            span,
        )]);
    }
    let fault = |word: &Word, code, what: &str| {
        Diagnostic::error(code, format!("this `{}` {what}", word.text))
            .at(word.span)
            .help(format!("if it is a terminal, quote it: '{}'", word.text))
    };
    let unclosed = |opener: &Word| {
        let closer = closer(&opener.text).unwrap_or_default();
        let help = format!(
            "close it with `{closer}`; if it is a terminal, quote it: '{}'",
            opener.text
        );
        fault(opener, "unclosed-bracket", "is never closed").help(help)
    };
    let mut outer = Vec::new();
    let mut open = Open::new(Word::new("", Marking::Operator, arrow));
    for word in words {
        match word.text.as_str() {
            _ if word.marking != Marking::Operator => open.push(Item::Word(word)),
            "|" => open.done.push(std::mem::replace(
                &mut open.current,
                Alternative::new(Vec::new(), word.span),
            )),
            "(" | "[" | "{" if outer.len() == limits::EBNF_NESTING => {
                return Err(limits::exceeded(
                    "this nesting",
                    limits::EBNF_NESTING,
                    "brackets",
                    "give inner parts rules of their own",
                )
                .at(word.span));
            }
            "(" | "[" | "{" => outer.push(std::mem::replace(&mut open, Open::new(word))),
            ")" | "]" | "}" => {
                let enclosing = outer
                    .pop()
                    .ok_or_else(|| fault(&word, "unclosed-bracket", "closes nothing"))?;
                if closer(&open.opener.text) != Some(&word.text) {
                    return Err(unclosed(&open.opener).label(word.span, "this comes instead"));
                }
                let repeat = match word.text.as_str() {
                    "]" => Repeat::Optional,
                    "}" => Repeat::Any,
                    _ => Repeat::Once,
                };
                let span = open.opener.span.to(word.span);
                let alternatives = std::mem::replace(&mut open, enclosing).finish();
                open.push(Item::Group(Box::new(Group {
                    alternatives,
                    repeat,
                    lazy: false,
                    span,
                })));
            }
            _ => {
                let item = open.current.items.pop().ok_or_else(|| {
                    fault(&word, "bad-operator", "has nothing before it to repeat")
                })?;
                open.push(repeated(item, &word));
            }
        }
    }
    if outer.is_empty() {
        Ok(open.finish())
    } else {
        Err(unclosed(&open.opener))
    }
}

/// Adds a rule. One with a fault keeps its head, so that the rest of the file can still be checked.
pub(crate) fn add_rule(draft: &mut Draft, head: Word, arrow: Span, words: Vec<Word>) {
    let alternatives = draft.note(alternatives(words, arrow)).unwrap_or_default();
    draft.rules.push(Rule { head, alternatives });
}
