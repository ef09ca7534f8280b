//! Questions about what a document puts around its rules.

use super::{Fences, Lines, Question, Seen, Tables, choice};

pub(in crate::notation) const MARKDOWN: Question<Fences> = Question {
    name: "markdown",
    asks: "Which part of this Markdown has the rules?",
    code: "guess-passed-over",
    choices: &[
        choice(Fences::Ignored, "all", "all of the text is read"),
        choice(
            Fences::HoldRules,
            "fences",
            "only the fenced blocks are read",
        ),
        choice(
            Fences::HoldExamples,
            "outside",
            "the fenced blocks are passed over",
        ),
    ],
};

pub(in crate::notation) const MARKUP: Question<Seen> = Question {
    name: "markup",
    asks: "What are the backticks, `**` and `<br>`?",
    code: "guess-passed-over",
    choices: &[
        choice(Seen::AsText, "symbols", "they are parts of symbols"),
        choice(Seen::AsNotation, "style", "they are only Markdown's styles"),
    ],
};

pub(in crate::notation) const LATEX: Question<Seen> = Question {
    name: "latex",
    asks: "Is this LaTeX?",
    code: "guess-latex",
    choices: &[
        choice(
            Seen::AsText,
            "no",
            "backslashes and `$` are parts of symbols",
        ),
        choice(
            Seen::AsNotation,
            "yes",
            "its commands stand for arrows, bars and symbols",
        ),
    ],
};

pub(in crate::notation) const NUMBERS: Question<Seen> = Question {
    name: "numbers",
    asks: "What are the numbers at the ends of lines?",
    code: "guess-passed-over",
    choices: &[
        choice(Seen::AsText, "terminals", "they are terminals"),
        choice(Seen::AsNotation, "labels", "they only number the rules"),
    ],
};

pub(in crate::notation) const FRAME: Question<Seen> = Question {
    name: "frame",
    asks: "What are the braces around the rules?",
    code: "guess-passed-over",
    choices: &[
        choice(Seen::AsText, "terminals", "they are terminals"),
        choice(Seen::AsNotation, "set", "they only hold the set of rules"),
    ],
};

pub(in crate::notation) const COMMENTS: Question<Lines> = Question {
    name: "comments",
    asks: "Do `#` and `//` after a rule start comments?",
    code: "guess-comment",
    choices: &[
        choice(Lines::None, "never", "they are terminals"),
        choice(
            Lines::Likely,
            "some",
            "they start a comment where prose follows",
        ),
        choice(Lines::All, "always", "they always start a comment"),
    ],
};

pub(in crate::notation) const HASHES: Question<Seen> = Question {
    name: "hashes",
    asks: "What is a line that starts with `#`?",
    code: "guess-comment",
    choices: &[
        choice(Seen::AsText, "comments", "it is a comment"),
        choice(Seen::AsNotation, "rules", "it is a rule, after the `#`"),
    ],
};

pub(in crate::notation) const WRAPPERS: Question<Seen> = Question {
    name: "wrappers",
    asks: "What are the marks around the heads, as in `[Name]`?",
    code: "guess-rule",
    choices: &[
        choice(Seen::AsText, "symbols", "they mean what they do elsewhere"),
        choice(
            Seen::AsNotation,
            "names",
            "they mark a nonterminal, as `<` and `>` do",
        ),
    ],
};

pub(in crate::notation) const REMARKS: Question<Seen> = Question {
    name: "remarks",
    asks: "What are the words in the margin, after a rule?",
    code: "guess-comment",
    choices: &[
        choice(Seen::AsText, "symbols", "they are symbols of the rule"),
        choice(Seen::AsNotation, "comments", "they are a comment"),
    ],
};

pub(in crate::notation) const ACTIONS: Question<Seen> = Question {
    name: "actions",
    asks: "What are `#push` and `{ E.val = 0 }`?",
    code: "guess-action",
    choices: &[
        choice(Seen::AsText, "symbols", "they are symbols"),
        choice(
            Seen::AsNotation,
            "skipped",
            "they are semantic actions, and passed over",
        ),
    ],
};

pub(in crate::notation) const TABLES: Question<Tables> = Question {
    name: "tables",
    asks: "What is in this Markdown table?",
    code: "guess-passed-over",
    choices: &[
        choice(
            Tables::AreLines,
            "lines",
            "its rows are lines like any other",
        ),
        choice(
            Tables::HoldRules,
            "rules",
            "the rules are in it, and nowhere else",
        ),
        choice(Tables::HoldOtherThings, "skipped", "it is passed over"),
    ],
};

pub(in crate::notation) const ESCAPES: Question<Seen> = Question {
    name: "escapes",
    asks: "What are `&rarr;` and `\\_`?",
    code: "guess-passed-over",
    choices: &[
        choice(Seen::AsText, "symbols", "they are parts of symbols"),
        choice(
            Seen::AsNotation,
            "characters",
            "each stands for one character, as in Markdown",
        ),
    ],
};

pub(in crate::notation) const COMMENTED: Question<Seen> = Question {
    name: "commented",
    asks: "What are rules in comments, in a file that has no others?",
    code: "guess-comment",
    choices: &[
        choice(Seen::AsText, "comments", "they are comments"),
        choice(Seen::AsNotation, "rules", "they are the grammar"),
    ],
};
