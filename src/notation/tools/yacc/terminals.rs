//! Which words of a yacc file are one terminal, and what it matches.

use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::{Alias, Declarations};
use crate::grammar::Matcher;
use crate::notation::draft::{Directive, Marking, Word};
use crate::notation::tools::vocabulary::{set_apart, token};

/// Aliases that tell what a token is, for messages, and not how it is spelled.
const DESCRIPTIONS: [&str; 8] = [
    "identifier",
    "ident",
    "id",
    "name",
    "number",
    "num",
    "literal",
    "constant",
];

pub(super) struct Terminals<'a> {
    declarations: &'a Declarations,
    /// The names that the rules use.
    named: FxHashSet<CompactString>,
    by_text: FxHashMap<&'a str, &'a Alias>,
    by_name: FxHashMap<&'a str, &'a Alias>,
}

impl<'a> Terminals<'a> {
    pub(super) fn new(declarations: &'a Declarations, used: &[&Word]) -> Self {
        let aliases = || declarations.aliases.iter();
        let is_token = |word: &&&Word| word.marking == Marking::Bare;
        Self {
            declarations,
            named: used
                .iter()
                .filter(is_token)
                .map(|word| word.text.clone())
                .collect(),
            by_text: aliases()
                .map(|alias| (alias.text.text.as_str(), alias))
                .collect(),
            by_name: aliases()
                .map(|alias| (alias.name.text.as_str(), alias))
                .collect(),
        }
    }

    fn is_end(&self, name: &Word) -> bool {
        self.declarations
            .end
            .as_ref()
            .is_some_and(|end| name.is(&end.text))
    }

    /// A token with an alias is one terminal: its name if the rules use that, else its text.
    pub(super) fn of(&self, word: &Word, is_token: impl Fn(&str) -> bool) -> Word {
        let text = word.text.as_str();
        match word.marking {
            Marking::Quoted => match self.by_text.get(text) {
                Some(alias)
                    if self.named.contains(&alias.name.text)
                        || self.is_end(&alias.name)
                        || alias.name.marking == Marking::Quoted =>
                {
                    alias.name.at(word.span)
                }
                _ if self.named.contains(text) && is_token(text) => set_apart(word),
                _ => word.clone(),
            },
            Marking::Bare
                if !self.named.contains(text)
                    && let Some(alias) = self.by_name.get(text) =>
            {
                alias.text.at(word.span)
            }
            _ => word.clone(),
        }
    }

    /// The lines that say what the named tokens match.
    pub(super) fn directives(&self) -> Vec<Directive> {
        let mut directives = Vec::new();
        for Alias { name, text } in &self.declarations.aliases {
            let describes = text.text.trim().contains(' ')
                || DESCRIPTIONS
                    .iter()
                    .any(|word| word.eq_ignore_ascii_case(&text.text))
                || matches!(text.text.as_str(), "string" | "integer")
                    && name.text.eq_ignore_ascii_case(&text.text);
            if self.named.contains(&name.text)
                && !describes
                && !self.is_end(name)
                && !text.text.is_empty()
            {
                directives.push(token(
                    Some(name.clone()),
                    Matcher::Spelling(text.text.to_string()),
                    text.span,
                ));
            }
        }
        directives.extend(self.declarations.end.clone().map(Directive::End));
        directives
    }
}
