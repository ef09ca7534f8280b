//! The grammars and inputs that are built into the program.

use std::sync::Arc;

use crate::source::Source;

pub(crate) struct Example {
    pub name: &'static str,
    pub text: &'static str,
    /// File names with their texts; the first has no mistakes.
    pub samples: &'static [(&'static str, &'static str)],
}

macro_rules! example {
    ($name:literal, $($sample:literal),+) => {
        Example {
            name: $name,
            text: include_str!(concat!("../../grammars/", $name, ".g")),
            samples: &[$(($sample, include_str!(concat!("../../samples/", $sample)))),+],
        }
    };
}

pub(crate) const ALL: &[Example] = &[
    example!("expr", "expr.txt", "expr-mistakes.txt"),
    example!("expr-left-recursive", "expr-left-recursive.txt"),
    example!("expr-ambiguous", "expr-ambiguous.txt"),
    example!("cyclic-first", "cyclic-first.txt"),
    example!("nullable-chain", "nullable-chain.txt"),
    example!("parens", "parens.txt"),
    example!("zeros-ones", "zeros-ones.txt"),
    example!("dangling-else", "dangling-else.txt"),
    example!("dangling-else-matched", "dangling-else-matched.txt"),
    example!("minus-tighter", "minus-tighter.txt"),
    example!("minus-looser", "minus-looser.txt"),
    example!("named-blocks", "named-blocks.txt"),
    example!("backtrack", "backtrack.txt"),
    example!("backtrack-into", "backtrack-into.txt"),
    example!("json", "json.json", "json-mistakes.json"),
    example!("while", "while.txt", "while-mistakes.txt"),
    example!("pl0", "pl0.txt", "pl0-mistakes.txt"),
];

/// The example called `name`, with or without `.g`.
pub(crate) fn find(name: &str) -> Option<&'static Example> {
    ALL.iter()
        .find(|example| example.name == name.strip_suffix(".g").unwrap_or(name))
}

/// The built-in input with this file name.
pub(crate) fn find_sample(name: &str) -> Option<Arc<Source>> {
    let mut samples = ALL.iter().flat_map(|example| example.samples);
    samples
        .find(|&&(file, _)| file == name)
        .map(|&(file, text)| Source::new(file, text))
}

impl Example {
    /// The first line of its opening comment.
    pub(crate) fn summary(&self) -> &'static str {
        self.text
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches("# ")
    }

    pub(crate) fn source(&self) -> Arc<Source> {
        Source::new(format!("{}.g", self.name), self.text)
    }
}
