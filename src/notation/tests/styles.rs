//! A test that layouts combine: each habit is known alone, and a file may have any mix of them.

use proptest::prelude::*;
use proptest::sample::select;

use crate::grammar::{Grammar, Symbol};
use crate::testing::{grammar, seeded};

const GRAMMARS: [&str; 5] = [
    include_str!("../../../grammars/expr.g"),
    include_str!("../../../grammars/expr-left-recursive.g"),
    include_str!("../../../grammars/json.g"),
    include_str!("../../../grammars/pl0.g"),
    include_str!("../../../grammars/while.g"),
];

#[derive(Clone, Copy, Debug)]
enum Alternatives {
    OnOneLine,
    AfterBars,
    BeforeBars,
    UnderTheHead,
    EachWithTheHead,
}

/// In each text, `§` stands for what it is put around.
#[derive(Clone, Debug)]
struct Style {
    arrow: &'static str,
    nonterminal: &'static str,
    terminal: &'static str,
    empty: &'static str,
    alternatives: Alternatives,
    terminator: &'static str,
    number: &'static str,
    remark: &'static str,
    gap: &'static str,
    page: &'static str,
}

prop_compose! {
    fn any_style()(
        arrow in select(&["->", "→", "::=", ":", "=", "=>", ":="][..]),
        nonterminal in select(&["§", "<§>"][..]),
        terminal in select(&["§", "'§'", "\"§\""][..]),
        empty in select(&["ε", "epsilon", "λ", "\"\"", "<empty>"][..]),
        alternatives in select(&[
            Alternatives::OnOneLine,
            Alternatives::AfterBars,
            Alternatives::BeforeBars,
            Alternatives::UnderTheHead,
            Alternatives::EachWithTheHead,
        ][..]),
        terminator in select(&["", "", " ;", " ."][..]),
        number in select(&["", "", "§. ", "(§) "][..]),
        remark in select(&["", "   // see chapter four", "   /* the usual case */"][..]),
        gap in select(&["", "\n"][..]),
        page in select(&[
            "§",
            "My grammar\n\n§",
            "Author: Ana Lima\nDate: 3/4/2021\n\n§\nNotes:\nSpaces are ignored.\n",
            "# Grammar\n\nThe rules are these:\n\n```\n§```\n",
        ][..]),
    ) -> Style {
        Style { arrow, nonterminal, terminal, empty, alternatives, terminator, number, remark, gap, page }
    }
}

impl Style {
    fn symbol(&self, grammar: &Grammar, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterminal(head) => self.nonterminal.replace('§', grammar.name(head)),
            Symbol::Terminal(terminal) => self.terminal.replace('§', &grammar[terminal].text),
        }
    }

    fn body(&self, grammar: &Grammar, body: &[Symbol]) -> String {
        let symbols: Vec<_> = body
            .iter()
            .map(|&symbol| self.symbol(grammar, symbol))
            .collect();
        if symbols.is_empty() {
            self.empty.to_owned()
        } else {
            symbols.join(" ")
        }
    }

    fn write(&self, grammar: &Grammar) -> String {
        let mut rules = Vec::new();
        for head in grammar.nonterminals() {
            let start = format!("{} {}", self.symbol(grammar, head.into()), self.arrow);
            let bodies: Vec<_> = grammar[head]
                .productions
                .iter()
                .map(|&id| self.body(grammar, &grammar[id].body))
                .collect();
            match self.alternatives {
                Alternatives::OnOneLine => rules.push(format!("{start} {}", bodies.join(" | "))),
                Alternatives::AfterBars => {
                    rules.push(format!("{start} {}", bodies.join("\n      | ")))
                }
                Alternatives::BeforeBars => {
                    rules.push(format!("{start} {}", bodies.join(" |\n      ")))
                }
                Alternatives::UnderTheHead => {
                    rules.push(format!("{start}\n      {}", bodies.join("\n    | ")))
                }
                Alternatives::EachWithTheHead => {
                    rules.extend(bodies.iter().map(|body| format!("{start} {body}")))
                }
            }
        }
        let mut text = String::new();
        for (rule, place) in rules.iter().zip(1..) {
            let number = self.number.replace('§', &format!("{place}"));
            let remark = if place % 3 == 0 { self.remark } else { "" };
            text += &format!("{number}{rule}{}{remark}\n{}", self.terminator, self.gap);
        }
        self.page.replace('§', &text)
    }
}

fn productions(grammar: &Grammar) -> Vec<String> {
    grammar
        .productions()
        .map(|id| grammar.show_production(id))
        .collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_grammar_reads_the_same_in_any_style(native in select(&GRAMMARS[..]), style in any_style()) {
        let meant = grammar(native);
        let text = style.write(&meant);
        prop_assert_eq!(productions(&grammar(&text)), productions(&meant), "{}", text);
    }
}
