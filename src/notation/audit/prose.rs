//! Words and arrows within a production that belong to a remark, or to another rule.

use super::{Audit, Smell, is_mark};
use crate::grammar::{Symbol, Terminal};

const ARROWS: [&str; 4] = ["->", "→", "::=", "-->"];
/// Words that describe characters, in several languages.
const PROSE: [&str; 16] = [
    "except",
    "excepto",
    "exceto",
    "sauf",
    "characters",
    "cualquier",
    "qualquer",
    "letters",
    "digits",
    "etc",
    "followed",
    "sequence",
    "containing",
    "anything",
    "zero",
    "the",
];
/// So many words in a row, each used nowhere else, are prose.
const WORDS_IN_PROSE: usize = 6;

impl Audit<'_> {
    fn is_rare_word(&self, symbol: Symbol) -> bool {
        symbol.terminal().is_some_and(|word| {
            self.is_bare(word)
                && self.uses[word] <= 2
                && self.name(word).chars().skip(1).all(char::is_lowercase)
                && !is_mark(self.name(word))
        })
    }

    fn remark(&self, first: Terminal) -> Smell {
        self.smell(
            first,
            "it looks like the start of a remark",
            "put `#` before a remark, and describe a token with a %token line",
        )
    }

    /// `string literal` or `integer constant`.
    fn names_a_class(&self, row: &[Symbol]) -> bool {
        const KINDS: [&str; 7] = ["str", "int", "char", "float", "real", "num", "bool"];
        let &[kind, last] = row else {
            return false;
        };
        matches!(self.terminal_name(last), "literal" | "constant")
            && KINDS
                .iter()
                .any(|stem| self.terminal_name(kind).starts_with(stem))
    }

    /// Prose, and second arrows, within a production.
    pub(super) fn in_rows(&self) -> Vec<Smell> {
        let mut smells = Vec::new();
        let bare = |symbol: &Symbol| symbol.terminal().filter(|&terminal| self.is_bare(terminal));
        for id in self.grammar.productions() {
            let body = &self.grammar[id].body;
            for row in body
                .split(|&symbol| !self.is_rare_word(symbol))
                .filter(|row| row.len() > 1)
            {
                let words = || row.iter().filter_map(bare);
                if row.len() >= WORDS_IN_PROSE
                    || words().any(|word| PROSE.contains(&self.name(word)))
                    || row.len() == body.len() && self.names_a_class(row)
                    || row.len() > 2
                        && words()
                            .next()
                            .is_some_and(|first| self.name(first).eq_ignore_ascii_case("any"))
                {
                    smells.extend(words().next().map(|first| self.remark(first)));
                }
            }
            // Unlike `->`, these are hardly any language's.
            if let Some(arrow) = body
                .first()
                .and_then(bare)
                .filter(|&arrow| ["-->", "::="].contains(&self.name(arrow)))
            {
                smells.push(self.smell(
                    arrow,
                    "it looks like a second arrow",
                    "if it only opens the alternative, remove it",
                ));
            }
            for pair in body.windows(2) {
                let follows_name = pair[0]
                    .terminal()
                    .is_none_or(|before| !is_mark(self.name(before)));
                if let Some(arrow) = bare(&pair[1])
                    .filter(|&arrow| follows_name && ARROWS.contains(&self.name(arrow)))
                {
                    smells.push(self.smell(
                        arrow,
                        "it looks like the arrow of another rule",
                        "put each rule on a line of its own",
                    ));
                }
            }
        }
        smells
    }
}
