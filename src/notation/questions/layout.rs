//! Questions about where each rule starts and ends.

use super::{Grammars, Lines, Question, Seen, Unbarred, choice};

pub(in crate::notation) const SPACED_HEADS: Question<Seen> = Question {
    name: "spaced-heads",
    asks: "What are several words before an arrow?",
    code: "guess-rule",
    choices: &[
        choice(
            Seen::AsText,
            "symbols",
            "they are several symbols, and so no head",
        ),
        choice(Seen::AsNotation, "name", "they are one name"),
    ],
};

pub(in crate::notation) const ARROWS: Question<Seen> = Question {
    name: "arrows",
    asks: "Does a rule need an arrow?",
    code: "guess-rule",
    choices: &[
        choice(Seen::AsText, "needed", "a line without an arrow is no rule"),
        choice(
            Seen::AsNotation,
            "none",
            "the first name of each line is its head",
        ),
    ],
};

pub(in crate::notation) const ODD_ARROWS: Question<Lines> = Question {
    name: "odd-arrows",
    asks: "Is a line with another `:` or `=` than the rest a rule?",
    code: "guess-rule",
    choices: &[
        choice(Lines::None, "never", "such lines are no rules"),
        choice(
            Lines::Likely,
            "some",
            "it is one if its head is used elsewhere",
        ),
        choice(Lines::All, "always", "every such line is a rule"),
    ],
};

pub(in crate::notation) const LINES: Question<Seen> = Question {
    name: "lines",
    asks: "Can a line hold several rules?",
    code: "guess-terminator",
    choices: &[
        choice(Seen::AsText, "one", "each line has one rule"),
        choice(
            Seen::AsNotation,
            "several",
            "`;`, `.` or `,` parts the rules of a line",
        ),
    ],
};

pub(in crate::notation) const UNBARRED: Question<Unbarred> = Question {
    name: "unbarred",
    asks: "What is a further line of a rule that has no `|`?",
    code: "guess-continuation",
    choices: &[
        choice(
            Unbarred::GoesOn,
            "wrapped",
            "it is more of the alternative above",
        ),
        choice(
            Unbarred::Alternative,
            "alternative",
            "it is an alternative of its own",
        ),
    ],
};

pub(in crate::notation) const COLONS: Question<Seen> = Question {
    name: "colons",
    asks: "What is a `:` or `=` that opens a further line of a rule?",
    code: "guess-continuation",
    choices: &[
        choice(Seen::AsText, "terminals", "it is a terminal"),
        choice(Seen::AsNotation, "bars", "it opens another alternative"),
    ],
};

pub(in crate::notation) const TERMINATOR: Question<Seen> = Question {
    name: "terminator",
    asks: "What is the `;` or `.` at the end of a rule?",
    code: "guess-terminator",
    choices: &[
        choice(Seen::AsText, "terminal", "it is a terminal"),
        choice(Seen::AsNotation, "punctuation", "it only ends the rule"),
    ],
};

pub(in crate::notation) const SENTENCE: Question<Seen> = Question {
    name: "sentence",
    asks: "What are the commas and the full stop after the rules?",
    code: "guess-terminator",
    choices: &[
        choice(Seen::AsText, "terminals", "they are terminals"),
        choice(
            Seen::AsNotation,
            "punctuation",
            "they only make a sentence of the rules",
        ),
    ],
};

pub(in crate::notation) const HEADER: Question<Seen> = Question {
    name: "header",
    asks: "What are lines like `N = S A` above the rules?",
    code: "guess-passed-over",
    choices: &[
        choice(Seen::AsText, "rules", "they may be rules"),
        choice(
            Seen::AsNotation,
            "lists",
            "they only list or explain the symbols",
        ),
    ],
};

pub(in crate::notation) const GRAMMARS: Question<Grammars> = Question {
    name: "grammars",
    asks: "Does this file hold several grammars?",
    code: "guess-grammars",
    choices: &[
        choice(Grammars::One, "one", "all the rules are one grammar"),
        choice(Grammars::First, "first", "only the first grammar is read"),
        choice(Grammars::Last, "last", "only the last grammar is read"),
    ],
};

pub(in crate::notation) const LABELS: Question<Seen> = Question {
    name: "labels",
    asks: "What is a word before the head of a rule?",
    code: "guess-rule",
    choices: &[
        choice(
            Seen::AsText,
            "symbols",
            "it is a symbol, so the line is no rule",
        ),
        choice(Seen::AsNotation, "skipped", "it only labels the rule"),
    ],
};

pub(in crate::notation) const LONG_ARROWS: Question<Seen> = Question {
    name: "long-arrows",
    asks: "What is the `-` in `S :- a`?",
    code: "guess-rule",
    choices: &[
        choice(Seen::AsText, "terminal", "it is a terminal"),
        choice(Seen::AsNotation, "arrow", "it is a part of the arrow"),
    ],
};

pub(in crate::notation) const LOST_ARROWS: Question<Seen> = Question {
    name: "lost-arrows",
    asks: "What is a line among the rules that lacks only an arrow?",
    code: "guess-rule",
    choices: &[
        choice(Seen::AsText, "strays", "it is no rule"),
        choice(Seen::AsNotation, "rules", "its first name is its head"),
    ],
};

pub(in crate::notation) const HEADINGS: Question<Seen> = Question {
    name: "headings",
    asks: "What is a line like `Statements:`, whose name no rule uses?",
    code: "guess-passed-over",
    choices: &[
        choice(Seen::AsText, "rules", "it is a rule"),
        choice(Seen::AsNotation, "skipped", "it is a heading"),
    ],
};
