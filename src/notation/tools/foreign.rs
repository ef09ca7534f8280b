//! Notations that are not read. They look enough like BNF to be misread, so they are refused by name.

use regex_automata::nfa::thompson::pikevm::PikeVM;

use crate::source::{Diagnostic, Span};

/// A notation shows itself well within this many bytes.
const OPENING: usize = 64 << 10;

struct Foreign {
    name: &'static str,
    /// Text that the file must have, which is quick to look for.
    needle: &'static str,
    /// Patterns that it must have; the first is what a message points at.
    signs: &'static [&'static str],
    /// A pattern that rules the notation out.
    unless: Option<&'static str>,
}

const fn foreign(
    name: &'static str,
    needle: &'static str,
    signs: &'static [&'static str],
) -> Foreign {
    Foreign {
        name,
        needle,
        signs,
        unless: None,
    }
}

const EQUALS_RULE: &str = r"^ *[A-Za-z][\w-]* *=[ \t/]";
/// A bar outside quotes, or an arrow.
const BNF_MARK: &str = r#"^[^"';#\n]*(\||->|::=)"#;

/// Another arrow, or a bar between a rule's alternatives, where PEG has a slash.
const NOT_PEG: &str = r#"->|::=|→|^ *\w+ *(<-|←)([\w \t]|"[^"\n]*"|'[^'\n]*')*\|"#;

const NOTATIONS: [Foreign; 21] = [
    foreign("Python", "': [", &[r"^(\w+ *= *)?\{\s*'[^'\n]+': \["]),
    foreign("JSON", "\":", &[r#"\A\s*\{\s*"[^"\n]+" *:"#]),
    foreign("ML-Yacc", "%nonterm", &[r"^ *%nonterm\b", r"^ *%term\b"]),
    foreign(
        "parol",
        "%start",
        &[
            r"^ *%(title|line_comment|block_comment|grammar_type|auto_newline_off|auto_ws_off)\b",
            "^ *%%",
        ],
    ),
    Foreign {
        unless: Some(r"%token|%\{|\$|\{[^}'\x22]*;"),
        ..foreign(
            "parol",
            "%start",
            &[
                r#"['"\w]\^|\{ *['"A-Z][^};(=]*\}|\s[\[(] *['"]"#,
                "^ *%%",
                "^ *%start +[A-Z]",
            ],
        )
    },
    foreign(
        "Lark",
        "%i",
        &[
            r"^%(import +\.?\w+(\.\w| *\()|ignore +[A-Z/\x22])",
            r"^[?!]?[a-z_]\w* *:",
        ],
    ),
    foreign("Lark", "\n?", &[r"^\?[a-z_]\w* *:"]),
    foreign(
        "Lark",
        "start:",
        &[
            r#"^(start:|[a-z_]\w*:| +\|).*[\w")*+?\]] +-> +[a-z_]+ *$"#,
            "^start:",
        ],
    ),
    foreign(
        "lelwel",
        "token ",
        &[r"^token +\w+[^;:]*(='[^;]*)?;", r"^start +\w+ *;"],
    ),
    foreign(
        "BNFC",
        "::=",
        &[r"^ *([A-Z][A-Za-z]*[a-z][A-Za-z]*\d*|[A-Z]{4,}|_) *\. *\[?[A-Z]\w*\]? *::=.*;"],
    ),
    foreign("CUP", "{:", &[r"^ *non ?terminal\b", "::="]),
    Foreign {
        unless: Some(NOT_PEG),
        ..foreign("PEG", "<-", &[r"^ *\w+\s*<-[^>-]"])
    },
    Foreign {
        unless: Some(NOT_PEG),
        ..foreign("PEG", "←", &[r"^ *\w+\s*←"])
    },
    foreign(
        "PEG",
        "return",
        &[r#"^ *(\w+ *)?[=/] .*\b\w+:[\w(\["].*\{\s*return\b"#],
    ),
    Foreign {
        unless: Some(BNF_MARK),
        ..foreign("PEG", "/ ", &[r"^ *\w+ *= .* \w+:[A-Z(]", r"^\s+/ "])
    },
    foreign("pest", "{", &[r"^ *\w+ *= *[_@$!]\{"]),
    foreign("pest", " ~", &[r#"^ *\w+ *= *\{[^}]*[\w")*+?] ~\s"#]),
    foreign(
        "ABNF",
        "%",
        &[r"[\s(\[/*]%(x[0-9A-Fa-f]{2}|d[0-9]+\b)", EQUALS_RULE],
    ),
    Foreign {
        unless: Some(BNF_MARK),
        ..foreign(
            "ABNF",
            "*",
            &[
                r#"^[^"';#\n]*("[^"\n]*"[^"';#\n]*)*\s(\d+\*\d*[A-Za-z("]|\*\()"#,
                EQUALS_RULE,
            ],
        )
    },
    Foreign {
        unless: Some(BNF_MARK),
        ..foreign("ABNF", "=/", &[r"^ *[A-Za-z][\w-]* +=/ "])
    },
    foreign("W3C EBNF", "#x", &[r"[\s(\[|^]#x[0-9A-Fa-f]+\b", "::="]),
];

fn find(pattern: &str, text: &str) -> Option<Span> {
    // Unicode's classes take long to build, and no sign needs them.
    let ascii = pattern
        .replace(r"\w]", "[:word:]]")
        .replace(r"[\w", "[[:word:]")
        .replace(r"\w", "[[:word:]]")
        .replace(r"\b", r"(?-u:\b)")
        .replace(r"\d", "[0-9]");
    let machine = PikeVM::new(&format!("(?m){ascii}")).ok()?;
    let found = machine.find(&mut machine.create_cache(), text)?;
    Some(Span::of(text[found.range()].trim(), text))
}

/// The refusal of `text`, if it is in one of those notations.
pub(crate) fn refusal(text: &str) -> Option<Diagnostic> {
    let text = &text[..text.floor_char_boundary(OPENING)];
    NOTATIONS
        .iter()
        .filter(|notation| text.contains(notation.needle))
        .find_map(|notation| {
            if notation
                .unless
                .is_some_and(|pattern| find(pattern, text).is_some())
            {
                return None;
            }
            let places: Vec<_> = notation
                .signs
                .iter()
                .map(|sign| find(sign, text))
                .collect::<Option<_>>()?;
            let message = format!(
                "this file is in {}, which is not read; BNF, EBNF, yacc, ANTLR 4, Coco/R, JavaCC and JFLAP are",
                notation.name
            );
            Some(
                Diagnostic::error("other-notation", message)
                    .at(places[0])
                    .help("write its rules as `A -> x y | z`; if it is in a notation that is read, name that with --notation"),
            )
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sign_is_a_valid_pattern() {
        for pattern in NOTATIONS
            .iter()
            .flat_map(|notation| notation.signs.iter().chain(&notation.unless))
        {
            assert!(
                find(&format!("(?:{pattern})|x"), "x").is_some(),
                "{pattern}"
            );
        }
    }
}
