//! Names such as `id` and `num`, which stand for many texts with no `%token` line.
//!
//! `int` is a number in `F → ( E ) | int`, and only a keyword in `D → int id` or `T → int | float`.

use super::{Grammar, Nonterminal, Production, Symbol, Terminal, TerminalInfo};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Identifier,
    Number,
    String,
}

/// How plainly a name stands for its class. The plainest name in a grammar gets the class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Clarity {
    /// Many languages have it as a keyword.
    Doubtful,
    /// A few languages do.
    Likely,
    Certain,
}

const NAMES: [(&str, Class, Clarity); 14] = [
    ("id", Class::Identifier, Clarity::Certain),
    ("ident", Class::Identifier, Clarity::Certain),
    ("identifier", Class::Identifier, Clarity::Certain),
    ("name", Class::Identifier, Clarity::Likely),
    ("intLiteral", Class::Number, Clarity::Certain),
    ("intConst", Class::Number, Clarity::Certain),
    ("num", Class::Number, Clarity::Likely),
    ("number", Class::Number, Clarity::Likely),
    ("int", Class::Number, Clarity::Doubtful),
    ("integer", Class::Number, Clarity::Doubtful),
    ("stringConst", Class::String, Clarity::Certain),
    ("stringLiteral", Class::String, Clarity::Certain),
    ("string", Class::String, Clarity::Doubtful),
    ("str", Class::String, Clarity::Doubtful),
];

const TYPE_KEYWORDS: [&str; 12] = [
    "record", "float", "double", "real", "char", "bool", "boolean", "void", "long", "short",
    "byte", "unsigned",
];
const TYPE_RULE_NAMES: [&str; 2] = ["typ", "tipo"];
const OPERAND_RULE_NAMES: [&str; 9] = [
    "val", "lit", "const", "fact", "exp", "atom", "primar", "operand", "num",
];
const OPERATORS: [&str; 6] = ["+", "-", "*", "/", "=", ":="];
/// How many rules deep a look at the start of a symbol goes.
const DEEPEST_LOOK: usize = 3;
/// A rule with more alternatives than this is not a list of types or of names.
const MOST_ALTERNATIVES: usize = 24;

impl Class {
    pub(crate) fn regex(self) -> &'static str {
        match self {
            Self::Identifier => r"[\p{XID_Start}_]\p{XID_Continue}*",
            Self::Number => r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?",
            Self::String => r#""([^"\\\n]|\\.)*""#,
        }
    }

    /// The class that `name` stands for, unless a grammar uses it otherwise.
    pub(crate) fn named(name: &str) -> Option<Self> {
        convention(name).map(|(class, _)| class)
    }

    /// Whether `name` is one like `INT_LIT` or `cteString`, which no language has as a keyword.
    fn is_spelled_out_by(self, name: &str) -> bool {
        let kinds: &[&str] = match self {
            Self::Identifier => return false,
            Self::Number => &["int", "num"],
            Self::String => &["str"],
        };
        let name = name.to_ascii_lowercase();
        let has_pair = |kind: &&str, suffix: &&str| {
            let rest = name.replacen(suffix, "", 1);
            rest.len() < name.len()
                && rest.trim_matches(['_', '-']).starts_with(kind)
                && !rest.contains("struct")
        };
        kinds.iter().any(|kind| {
            ["literal", "lit", "const", "cte", "num"]
                .iter()
                .any(|suffix| has_pair(kind, suffix))
        })
    }
}

fn convention(name: &str) -> Option<(Class, Clarity)> {
    let entry = NAMES
        .iter()
        .find(|(known, ..)| known.eq_ignore_ascii_case(name));
    entry.map(|&(_, class, clarity)| (class, clarity))
}

impl Grammar {
    /// Gives the conventional names their classes, except those that `is_literal`.
    pub(crate) fn adopt_conventions(&mut self, is_literal: impl Fn(&TerminalInfo) -> bool) {
        for (terminal, class) in self.conventional_classes() {
            if !is_literal(&self[terminal]) {
                self.terminals[terminal].class = Some(class);
            }
        }
    }

    /// The terminals that stand for a class, going by their names and their places in these rules.
    pub(crate) fn conventional_classes(&self) -> Vec<(Terminal, Class)> {
        let mut named = Vec::new();
        for terminal in self.terminals() {
            if let Some((class, clarity)) = convention(&self[terminal].text)
                && (clarity == Clarity::Certain || !self.is_type_keyword(terminal))
            {
                named.push((terminal, class, clarity));
            }
        }
        let has_better_name = |class: Class, clarity: Clarity| {
            let is_plainer = named.iter().any(|&(_, other_class, other_clarity)| {
                other_class == class && other_clarity > clarity
            });
            is_plainer
                || clarity == Clarity::Doubtful
                    && self
                        .terminals()
                        .any(|other| class.is_spelled_out_by(&self[other].text))
        };
        let mut classes = Vec::new();
        for &(terminal, class, clarity) in &named {
            if self[terminal].matchers.is_empty() && !has_better_name(class, clarity) {
                classes.push((terminal, class));
            }
        }
        classes
    }

    /// Whether some rule has `terminal` where the name of a type stands.
    pub(crate) fn is_type_keyword(&self, terminal: Terminal) -> bool {
        let symbol = Symbol::Terminal(terminal);
        let text = &self[terminal].text;
        // `num id` is as likely to be `3 apples` as a declaration.
        let may_declare = convention(text).is_none_or(|(_, clarity)| clarity == Clarity::Doubtful);
        let mut rules: Vec<_> = self
            .productions
            .iter()
            .filter(|production| production.body.first() == Some(&symbol))
            .map(|production| production.head)
            .collect();
        rules.dedup();
        let is_type_rule = |&head: &Nonterminal| {
            self.is_named_like(head, &TYPE_RULE_NAMES)
                || !self.is_operand_rule(head)
                    && (self.lists_types(head) || may_declare && self.declares(head.into()))
        };
        let is_name = Class::named(text) == Some(Class::Identifier);
        let is_whole_type = |head: &&Nonterminal| {
            self.bodies(**head).any(|body| {
                body == [symbol] || body.first() == Some(&symbol) && self.lists_types(**head)
            })
        };
        !is_name
            && (may_declare && self.declares(symbol)
                || rules
                    .iter()
                    .take(MOST_ALTERNATIVES)
                    .filter(is_whole_type)
                    .any(is_type_rule))
    }

    /// Whether `terminal` is an alternative of a rule for operands.
    pub(crate) fn is_operand(&self, terminal: Terminal) -> bool {
        let alone = self
            .productions
            .iter()
            .filter(|production| production.body == [terminal.into()]);
        alone
            .take(MOST_ALTERNATIVES)
            .any(|production| self.is_operand_rule(production.head))
    }

    fn bodies(&self, head: Nonterminal) -> impl Iterator<Item = &[Symbol]> {
        self[head]
            .productions
            .iter()
            .take(MOST_ALTERNATIVES)
            .map(|&id| &self[id].body[..])
    }

    fn is_named_like(&self, head: Nonterminal, parts: &[&str]) -> bool {
        let name = self[head].name.to_ascii_lowercase();
        parts.iter().any(|part| name.contains(part))
    }

    fn is_one_of(&self, symbol: Symbol, texts: &[&str]) -> bool {
        symbol.terminal().is_some_and(|terminal| {
            texts
                .iter()
                .any(|text| text.eq_ignore_ascii_case(&self[terminal].text))
        })
    }

    fn lists_types(&self, head: Nonterminal) -> bool {
        self.bodies(head).any(|body| {
            body.first()
                .is_some_and(|&first| self.is_one_of(first, &TYPE_KEYWORDS))
        })
    }

    fn is_operand_rule(&self, head: Nonterminal) -> bool {
        let is_group = |body: &[Symbol]| {
            body.first()
                .is_some_and(|&first| self.is_one_of(first, &["("]))
        };
        let follows_operator = |production: &Production| {
            production
                .body
                .windows(2)
                .any(|pair| pair[1] == head.into() && self.is_one_of(pair[0], &OPERATORS))
        };
        self.is_named_like(head, &OPERAND_RULE_NAMES)
            || self.bodies(head).any(is_group)
            || self.productions.iter().any(follows_operator)
    }

    /// Whether `symbol` stands where a type does in a declaration: `symbol x`, or `var x : symbol`.
    fn declares(&self, symbol: Symbol) -> bool {
        self.productions.iter().any(|production| {
            let is_variable = || self.is_one_of(production.body[0], &["var"]);
            production.body.windows(2).any(|pair| {
                pair[0] == symbol && self.starts_with_name(pair[1], DEEPEST_LOOK)
                    || pair[1] == symbol && self.is_one_of(pair[0], &[":"]) && is_variable()
            })
        })
    }

    fn starts_with_name(&self, symbol: Symbol, depth: usize) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => {
                self.is_one_of(symbol, &["main"])
                    || Class::named(&self[terminal].text) == Some(Class::Identifier)
            }
            Symbol::Nonterminal(head) => {
                let starts = |body: &[Symbol]| {
                    body.first().is_some_and(|&first| {
                        first == symbol || self.starts_with_name(first, depth - 1)
                    })
                };
                depth > 0 && self.bodies(head).all(starts)
            }
        }
    }
}
