//! Seeded workloads for the benchmarks, and ways to run the program on them.
//!
//! Read [`time`] first, then the workloads: [`json`], [`expressions`] and [`language`].

// Each benchmark uses its own part of this.
#![allow(dead_code)]

pub(crate) mod c_like;

use std::ffi::OsStr;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// From this depth on only scalars are made, so that a record ends.
const DEEPEST_JSON: usize = 5;
/// Brackets nest this deep, so that an expression ends.
const DEEPEST_EXPRESSION: usize = 4;
/// About how many [`language`] has.
const PRODUCTIONS: usize = 10_000;

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_ll1-tui");
pub(crate) const MB: usize = 1_000_000;
pub(crate) const OPERATORS: &str = "|^&=<>+-*/";

pub(crate) fn save(name: &str, text: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, text).expect("the target folder is writable");
    path
}

pub(crate) struct Run {
    pub exit_code: Option<i32>,
    pub seconds: f64,
}

/// Runs a command to its end.
pub(crate) fn time<S: AsRef<OsStr>>(command: &[S]) -> Run {
    let started = Instant::now();
    let status = Command::new(&command[0])
        .args(&command[1..])
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status();
    Run {
        exit_code: status.expect("the command starts").code(),
        seconds: started.elapsed().as_secs_f64(),
    }
}

pub(crate) fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// A linear congruential generator, so that every run has the same workload.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn word(&mut self, out: &mut String) {
        for _ in 0..2 + self.below(8) {
            out.push(char::from(b'a' + self.below(26) as u8));
        }
    }

    fn separated(
        &mut self,
        out: &mut String,
        count: usize,
        separator: &str,
        mut item: impl FnMut(&mut Self, &mut String),
    ) {
        for index in 0..count {
            out.push_str(if index == 0 { "" } else { separator });
            item(self, out);
        }
    }

    fn json(&mut self, out: &mut String, depth: usize) {
        let kind = if depth == 0 {
            0
        } else if depth < DEEPEST_JSON {
            self.below(20)
        } else {
            // The first four kinds are objects and arrays.
            4 + self.below(16)
        };
        let count = self.below(7);
        match kind {
            0 | 1 => {
                out.push('{');
                self.separated(
                    out,
                    if depth == 0 { count * 2 } else { count },
                    ", ",
                    |random, out| {
                        out.push('"');
                        random.word(out);
                        out.push_str("\": ");
                        random.json(out, depth + 1);
                    },
                );
                out.push('}');
            }
            2 | 3 => {
                out.push('[');
                self.separated(out, count, ", ", |random, out| random.json(out, depth + 1));
                out.push(']');
            }
            4..=10 => {
                out.push('"');
                self.separated(out, [1, 1, 1, 2, 2, 3, 14][count], " ", Self::word);
                out.push_str(if kind == 4 && count == 0 {
                    " é\\n\""
                } else {
                    "\""
                });
            }
            11..=13 => write!(out, "{}", self.below(1_000_000)).expect("a string takes anything"),
            14..=16 => write!(out, "-{}.{}", self.below(200), self.below(10_000))
                .expect("a string takes anything"),
            _ => out.push_str(["true", "false", "null"][count % 3]),
        }
    }

    fn expression(&mut self, out: &mut String, depth: usize) {
        for index in 0..=self.below(5) {
            if index > 0 {
                out.extend([
                    ' ',
                    char::from(OPERATORS.as_bytes()[self.below(OPERATORS.len())]),
                    ' ',
                ]);
            }
            match self.below(20) {
                0..3 if depth < DEEPEST_EXPRESSION => {
                    out.push('(');
                    self.expression(out, depth + 1);
                    out.push(')');
                }
                0..9 => out.push_str(&self.below(10_000).to_string()),
                _ => self.word(out),
            }
        }
    }
}

/// An array of records, one to a line.
pub(crate) fn json(bytes: usize) -> String {
    let mut random = Random(1);
    let mut out = String::from("[null");
    while out.len() < bytes {
        out.push_str(",\n");
        random.json(&mut out, 0);
    }
    out + "]\n"
}

pub(crate) fn expressions(bytes: usize) -> String {
    let mut random = Random(1);
    let mut out = String::new();
    while out.len() < bytes {
        random.expression(&mut out, 0);
        out.push_str(";\n");
    }
    out
}

/// One level of precedence for each of [`OPERATORS`].
pub(crate) fn expression_grammar() -> String {
    let level = |(level, operator)| {
        format!(
            "e{level} -> e{0} r{level}\nr{level} -> '{operator}' e{0} r{level} | ε\n",
            level + 1
        )
    };
    let levels: String = OPERATORS.chars().enumerate().map(level).collect();
    format!(
        "%token word /[a-z]+/\n%token digits /[0-9]+/\nlines -> e0 ; lines | ε\n{levels}e10 -> word | digits | ( e0 )\n"
    )
}

/// About 10,000 productions, LL(1): `levels` of precedence, and kinds of statement for the rest.
/// Heads start with a small letter and terminals with a capital.
pub(crate) fn language(levels: usize) -> Vec<(String, Vec<String>)> {
    // A level takes three productions, and a kind of statement five.
    let kinds = (PRODUCTIONS - 3 * levels) / 5;
    let mut rules = vec![
        (
            "statements".to_owned(),
            vec!["statement statements".to_owned(), String::new()],
        ),
        (
            "statement".to_owned(),
            (0..kinds).map(|kind| format!("kind{kind}")).collect(),
        ),
    ];
    for kind in 0..kinds {
        rules.push((
            format!("kind{kind}"),
            vec![format!("WORD{kind} part{kind} option{kind} END")],
        ));
        rules.push((
            format!("part{kind}"),
            vec![["level0", "NAME IS level0", "OPEN statements CLOSE"][kind % 3].to_owned()],
        ));
        rules.push((
            format!("option{kind}"),
            vec!["ELSE level0".to_owned(), String::new()],
        ));
    }
    for level in 0..levels {
        rules.push((
            format!("level{level}"),
            vec![format!("level{} rest{level}", level + 1)],
        ));
        rules.push((
            format!("rest{level}"),
            vec![
                format!("SIGN{level} level{} rest{level}", level + 1),
                String::new(),
            ],
        ));
    }
    rules.push((
        format!("level{levels}"),
        vec!["NAME".to_owned(), "OPEN level0 CLOSE".to_owned()],
    ));
    rules
}

/// Levels for a grammar that is nearly all statements.
pub(crate) const WIDE: usize = 15;
/// Levels for a grammar that is half precedence, whose sets take many rounds.
pub(crate) const LADDER: usize = 1666;

pub(crate) fn native(rules: &[(String, Vec<String>)]) -> String {
    rules
        .iter()
        .flat_map(|(head, bodies)| {
            bodies.iter().map(move |body| {
                format!("{head} -> {}\n", if body.is_empty() { "ε" } else { body })
            })
        })
        .collect()
}

/// The language of [`expression_grammar`], with one rule for all the operators.
pub(crate) fn ambiguous_grammar() -> String {
    let each = |form: fn(char) -> String| OPERATORS.chars().map(form).collect::<String>();
    let levels = each(|operator| format!("%left '{operator}'\n"));
    let joined = each(|operator| format!(" | x '{operator}' x"));
    format!(
        "%token WORD /[a-z]+/\n%token DIGITS /[0-9]+/\n{levels}lines -> lines x ';' | ε\nx -> '(' x ')' | WORD | DIGITS{joined}\n"
    )
}
