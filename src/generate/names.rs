//! Identifiers for any symbol, and the filling in of templates.

use rustc_hash::FxHashSet;

use crate::grammar::{Grammar, Symbol, Terminal};
use crate::lexer::{Cell, Tables};

/// Characters of a name that go into its identifier, to keep that readable.
const LONGEST_NAME: usize = 60;
/// With the space and the comma around an item, a line stays under 100 columns.
const LINE_WIDTH: usize = 98;

const MARKS: &str = "!bang \"quote #hash $dollar %percent &amp 'prime (lparen )rparen *star +plus ,comma -minus .dot /slash :colon ;semicolon <less =equals >greater ?question @at [lbracket \\backslash ]rbracket ^caret `backtick {lbrace |bar }rbrace ~tilde";

/// The lower-case ASCII words of a name: `stmtList'` is `stmt list prime`, and `<=` is `less equals`.
fn words(name: &str) -> Vec<String> {
    let mut spelled = String::new();
    let mut previous = ' ';
    let has_letters = name.contains(char::is_alphanumeric);
    for character in name.chars().take(LONGEST_NAME) {
        match character {
            '_' | '-' | ' ' if has_letters => spelled.push(' '),
            _ if character.is_ascii_alphanumeric() => {
                if character.is_ascii_uppercase() && previous.is_ascii_lowercase() {
                    spelled.push(' ');
                }
                spelled.push(character.to_ascii_lowercase());
            }
            _ => match MARKS
                .split(' ')
                .find_map(|mark| mark.strip_prefix(character))
            {
                Some(word) => spelled.extend([" ", word, " "]),
                None => spelled.push_str(&format!(" u{:x} ", character as u32)),
            },
        }
        previous = character;
    }
    spelled.split_whitespace().map(str::to_owned).collect()
}

/// A distinct identifier for each symbol.
pub(crate) struct Names {
    functions: Vec<String>,
    tokens: Vec<String>,
}

impl Names {
    /// `token_style` turns a token's words into its identifier.
    pub(crate) fn new(grammar: &Grammar, token_style: fn(&[String]) -> String) -> Self {
        let reserved =
            ["end", "stray", "self", "count"].map(|word| token_style(&[word.to_owned()]));
        let mut taken: FxHashSet<_> = reserved.iter().cloned().collect();
        let mut distinct = |mut words: Vec<String>, style: fn(&[String]) -> String| {
            let base = words.len();
            for attempt in 1.. {
                if taken.insert(style(&words)) {
                    break;
                }
                words.truncate(base);
                words.push(if attempt == 1 {
                    "symbol".to_owned()
                } else {
                    format!("symbol{attempt}")
                });
            }
            style(&words)
        };
        let functions = grammar
            .nonterminals()
            .map(|head| {
                distinct(words(grammar.name(head)), |words| {
                    format!("parse_{}", words.join("_"))
                })
            })
            .collect();
        let others = (1..grammar.terminals().len())
            .map(|index| distinct(words(&grammar[Terminal::new(index)].text), token_style));
        Self {
            functions,
            tokens: std::iter::once(reserved[0].clone()).chain(others).collect(),
        }
    }

    pub(crate) fn of(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.tokens[terminal],
            Symbol::Nonterminal(head) => &self.functions[head],
        }
    }
}

/// `template` with each `@@name@@` replaced by its part. The parts themselves are never looked into.
pub(crate) fn fill(template: &str, parts: &[(&str, String)]) -> String {
    let part = |name| {
        parts
            .iter()
            .find(|&&(known, _)| known == name)
            .map_or("", |(_, text)| text.trim_end())
    };
    template
        .split("@@")
        .enumerate()
        .map(|(index, piece)| if index % 2 == 0 { piece } else { part(piece) })
        .collect()
}

/// `items`, each with a comma, in lines of a comfortable length indented by four spaces.
pub(crate) fn wrapped(items: impl IntoIterator<Item = String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines
            .last_mut()
            .filter(|line| line.len() + item.len() < LINE_WIDTH)
        {
            Some(line) => line.extend([" ", &item, ","]),
            None => lines.push(format!("    {item},")),
        }
    }
    lines.join("\n")
}

/// The parts that hold the lexer's tables, with rows between `open` and `close`. Absent entries are -1.
pub(crate) fn table_parts(lexer: &Tables, [open, close]: [char; 2]) -> [(&'static str, String); 5] {
    let table = |entry: fn(&Cell) -> Option<usize>| {
        let row = |cells: &Vec<Cell>| {
            cells
                .iter()
                .map(|cell| entry(cell).map_or("-1".to_owned(), |number| number.to_string()))
                .collect::<Vec<_>>()
                .join(", ")
        };
        lexer
            .cells
            .iter()
            .map(|cells| format!("    {open}{}{close},\n", row(cells)))
            .collect()
    };
    [
        ("class_count", lexer.cells[0].len().to_string()),
        (
            "class_starts",
            wrapped(lexer.classes.iter().map(|range| range.start.to_string())),
        ),
        (
            "classes",
            wrapped(lexer.classes.iter().map(|range| range.class.to_string())),
        ),
        ("next", table(|cell| cell.next)),
        ("ends", table(|cell| cell.matched)),
    ]
}

/// Lines of code, indented by four spaces a level.
#[derive(Default)]
pub(crate) struct Code {
    pub text: String,
    pub level: usize,
}

impl Code {
    pub(crate) fn line(&mut self, line: impl AsRef<str>) {
        let indent = if line.as_ref().is_empty() {
            0
        } else {
            self.level
        };
        self.text
            .extend([&"    ".repeat(indent), line.as_ref(), "\n"]);
    }

    pub(crate) fn open(&mut self, line: impl AsRef<str>) {
        self.line(line);
        self.level += 1;
    }

    pub(crate) fn close(&mut self, line: &str) {
        self.level -= 1;
        self.line(line);
    }
}
