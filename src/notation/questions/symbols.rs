//! Questions about what a right side is made of.

use super::{Bracket, Brackets, LeadingBar, Lines, Parentheses, Question, Seen, Spacing, choice};

pub(in crate::notation) const PATTERNS: Question<Seen> = Question {
    name: "patterns",
    asks: "What is a right side that looks like a regular expression?",
    code: "guess-pattern",
    choices: &[
        choice(Seen::AsText, "rules", "it is a row of symbols"),
        choice(
            Seen::AsNotation,
            "tokens",
            "it is the pattern of a terminal",
        ),
    ],
};

pub(in crate::notation) const QUOTES: Question<Seen> = Question {
    name: "quotes",
    asks: "What is a quote that stands apart?",
    code: "guess-quotes",
    choices: &[
        choice(Seen::AsNotation, "pairs", "it opens a quoted terminal"),
        choice(Seen::AsText, "terminals", "it is a terminal itself"),
    ],
};

pub(in crate::notation) const ANGLES: Question<Seen> = Question {
    name: "angles",
    asks: "What are the angle brackets in `<(>`?",
    code: "guess-quotes",
    choices: &[
        choice(Seen::AsText, "terminals", "they are parts of the terminal"),
        choice(Seen::AsNotation, "quotes", "they quote the terminal"),
    ],
};

pub(in crate::notation) const WIDTH: Question<Seen> = Question {
    name: "width",
    asks: "What is full-width punctuation?",
    code: "guess-width",
    choices: &[
        choice(Seen::AsText, "kept", "it differs from ASCII's"),
        choice(Seen::AsNotation, "ascii", "it is the same as ASCII's"),
    ],
};

pub(in crate::notation) const BARS: Question<Seen> = Question {
    name: "bars",
    asks: "What is a `|` right after the arrow?",
    code: "guess-leading-bar",
    choices: &[
        choice(Seen::AsNotation, "separators", "it parts two alternatives"),
        choice(Seen::AsText, "terminals", "it is a terminal"),
    ],
};

pub(in crate::notation) const LEADING_BAR: Question<LeadingBar> = Question {
    name: "leading-bar",
    asks: "What stands before a `|` that opens a rule's second line?",
    code: "guess-leading-bar",
    choices: &[
        choice(
            LeadingBar::AfterEmpty,
            "empty",
            "an empty alternative stands before it",
        ),
        choice(
            LeadingBar::Nothing,
            "nothing",
            "it only opens the first alternative, unless the rule could then never end",
        ),
    ],
};

pub(in crate::notation) const DOUBLED_BARS: Question<LeadingBar> = Question {
    name: "doubled-bars",
    asks: "What stands between a `|` that ends a line and one that opens the next?",
    code: "guess-empty",
    choices: &[
        choice(
            LeadingBar::AfterEmpty,
            "empty",
            "an empty alternative stands between them",
        ),
        choice(LeadingBar::Nothing, "nothing", "they are one bar"),
    ],
};

pub(in crate::notation) const RANGES: Question<Seen> = Question {
    name: "ranges",
    asks: "What are `[a-z]` and `0 | ... | 9`?",
    code: "guess-range",
    choices: &[
        choice(
            Seen::AsText,
            "terminals",
            "they are terminals as they stand",
        ),
        choice(
            Seen::AsNotation,
            "characters",
            "they are a choice of single characters",
        ),
    ],
};

pub(in crate::notation) const BRACKETS: Question<Brackets> = Question {
    name: "brackets",
    asks: "What are bare brackets and `? * +`?",
    code: "guess-ebnf",
    choices: &[
        choice(Brackets::Terminals, "terminals", "they are all terminals"),
        choice(
            Brackets::Operators,
            "operators",
            "they are all EBNF's operators",
        ),
        choice(
            Brackets::Slides,
            "slides",
            "they are operators where they repeat or hold a choice",
        ),
    ],
};

pub(in crate::notation) const COMMAS: Question<Seen> = Question {
    name: "commas",
    asks: "What is a bare `,`?",
    code: "guess-ebnf",
    choices: &[
        choice(Seen::AsText, "terminals", "it is a terminal"),
        choice(
            Seen::AsNotation,
            "separators",
            "it only parts symbols, as in ISO EBNF",
        ),
    ],
};

pub(in crate::notation) const SLASHES: Question<Seen> = Question {
    name: "slashes",
    asks: "What is a space or a mark like `/`, in a file without `|`?",
    code: "guess-slash",
    choices: &[
        choice(Seen::AsText, "terminals", "it parts no alternatives"),
        choice(Seen::AsNotation, "bars", "it parts alternatives"),
    ],
};

pub(in crate::notation) const SPACING: Question<Spacing> = Question {
    name: "spacing",
    asks: "Where does one symbol end and the next begin?",
    code: "guess-spacing",
    choices: &[
        choice(
            Spacing::Mixed,
            "mixed",
            "a word is one symbol, unless heads are stuck in it",
        ),
        choice(Spacing::Words, "words", "a word is always one symbol"),
        choice(
            Spacing::Compact,
            "compact",
            "each mark is a symbol, and a word is one unless heads are stuck in it",
        ),
        choice(Spacing::Letters, "letters", "each letter is a symbol"),
    ],
};

pub(in crate::notation) const DESCRIPTIONS: Question<Seen> = Question {
    name: "descriptions",
    asks: "What is a right side like `any character but a quote`?",
    code: "guess-pattern",
    choices: &[
        choice(Seen::AsText, "rules", "it is a row of symbols"),
        choice(Seen::AsNotation, "tokens", "it describes a terminal"),
    ],
};

pub(in crate::notation) const SUBSCRIPTS: Question<Seen> = Question {
    name: "subscripts",
    asks: "What is `E1` or `Eopt`, where the rule is for `E`?",
    code: "guess-name",
    choices: &[
        choice(
            Seen::AsText,
            "symbols",
            "the ending is a symbol, or a part of a name",
        ),
        choice(
            Seen::AsNotation,
            "notation",
            "it is that nonterminal: a digit only labels it, and `opt` makes it optional",
        ),
    ],
};

pub(in crate::notation) const BARE_NAMES: Question<Lines> = Question {
    name: "bare-names",
    asks: "What is `name`, where the rule is for `<name>`?",
    code: "guess-name",
    choices: &[
        choice(Lines::None, "never", "it is a terminal"),
        choice(
            Lines::Likely,
            "some",
            "it is `<name>`, unless it looks like a keyword",
        ),
        choice(Lines::All, "always", "it is `<name>`"),
    ],
};

pub(in crate::notation) const QUOTED_EMPTY: Question<Seen> = Question {
    name: "quoted-empty",
    asks: "What is a quoted `ε` or space that stands alone?",
    code: "guess-empty",
    choices: &[
        choice(Seen::AsText, "terminal", "it is a terminal"),
        choice(Seen::AsNotation, "empty", "it is the empty string"),
    ],
};

pub(in crate::notation) const PARENTHESES: Question<Parentheses> = Question {
    name: "parentheses",
    asks: "What are parentheses that hold no choice and are not repeated?",
    code: "guess-ebnf",
    choices: &[
        choice(
            Parentheses::ByStyle,
            "usual",
            "they are as this style of EBNF has them",
        ),
        choice(Parentheses::Terminals, "terminals", "they are terminals"),
        choice(Parentheses::Groups, "groups", "they only group"),
    ],
};

pub(in crate::notation) const BRACES: Question<Bracket> = Question {
    name: "braces",
    asks: "What is `{ x }`, in a file that also has `{ x }?`?",
    code: "guess-ebnf",
    choices: &[
        choice(Bracket::Repeats, "repeat", "it is any number of `x`"),
        choice(Bracket::Groups, "group", "it is `x` once"),
    ],
};

pub(in crate::notation) const SQUARES: Question<Bracket> = Question {
    name: "squares",
    asks: "What is `[ + | - ]` between two operands?",
    code: "guess-ebnf",
    choices: &[
        choice(
            Bracket::Repeats,
            "option",
            "it is one of the operators, or none",
        ),
        choice(Bracket::Groups, "choice", "it is one of the operators"),
    ],
};

pub(in crate::notation) const ANGLED_CHOICES: Question<Seen> = Question {
    name: "angled-choices",
    asks: "What is `<a | b>`?",
    code: "guess-ebnf",
    choices: &[
        choice(
            Seen::AsText,
            "terminals",
            "its angle brackets are terminals",
        ),
        choice(
            Seen::AsNotation,
            "groups",
            "it is a choice, like `( <a> | <b> )`",
        ),
    ],
};

pub(in crate::notation) const ALPHABETS: Question<Seen> = Question {
    name: "alphabets",
    asks: "What is `E` in a list of the letters, if `E` is also a head?",
    code: "guess-name",
    choices: &[
        choice(Seen::AsText, "heads", "it is the nonterminal"),
        choice(Seen::AsNotation, "letters", "it is the letter"),
    ],
};

pub(in crate::notation) const KEYWORDS: Question<Seen> = Question {
    name: "keywords",
    asks: "What is the second `while` in `while -> while ( test ) body`?",
    code: "guess-name",
    choices: &[
        choice(Seen::AsText, "recursive", "it is the nonterminal"),
        choice(Seen::AsNotation, "terminals", "it is a keyword"),
    ],
};

pub(in crate::notation) const ODD_QUOTES: Question<Seen> = Question {
    name: "odd-quotes",
    asks: "What is a word like `'or\"` or `(\"`, with a quote wrong or missing?",
    code: "guess-quotes",
    choices: &[
        choice(
            Seen::AsText,
            "unclosed",
            "its quote goes on to the next one",
        ),
        choice(Seen::AsNotation, "terminal", "it is one quoted terminal"),
    ],
};

pub(in crate::notation) const ANGLED_USES: Question<Seen> = Question {
    name: "angled-uses",
    asks: "What is `<name>`, where the heads have no angle brackets?",
    code: "guess-name",
    choices: &[
        choice(
            Seen::AsText,
            "some",
            "it is one name only where it can hardly be three symbols",
        ),
        choice(Seen::AsNotation, "names", "it is always one name"),
    ],
};

pub(in crate::notation) const OWN_BRACKETS: Question<Seen> = Question {
    name: "own-brackets",
    asks: "What are the brackets in `id [ expr ]` and `type [ ]`, among EBNF's?",
    code: "guess-ebnf",
    choices: &[
        choice(
            Seen::AsNotation,
            "operators",
            "they are operators like the others",
        ),
        choice(Seen::AsText, "terminals", "they are terminals"),
    ],
};

pub(in crate::notation) const PLUS: Question<Bracket> = Question {
    name: "plus",
    asks: "What is `{ x }+`?",
    code: "guess-ebnf",
    choices: &[
        choice(
            Bracket::Repeats,
            "any",
            "it is any number of `x`, also none",
        ),
        choice(Bracket::Groups, "some", "it is one `x` or more"),
    ],
};

pub(in crate::notation) const PLAIN_BRACES: Question<Seen> = Question {
    name: "plain-braces",
    asks: "What is `{ x }`, in EBNF with bare terminals?",
    code: "guess-ebnf",
    choices: &[
        choice(Seen::AsText, "terminals", "the braces are terminals"),
        choice(Seen::AsNotation, "repeat", "it is any number of `x`"),
    ],
};

pub(in crate::notation) const PLAIN_SQUARES: Question<Seen> = Question {
    name: "plain-squares",
    asks: "What is `[ x ]`, in EBNF with bare terminals?",
    code: "guess-ebnf",
    choices: &[
        choice(Seen::AsText, "terminals", "the brackets are terminals"),
        choice(Seen::AsNotation, "option", "it is one `x` or none"),
    ],
};

pub(in crate::notation) const IDLE_BARS: Question<Seen> = Question {
    name: "idle-bars",
    asks: "What is a `|` that would only repeat an alternative?",
    code: "guess-terminal",
    choices: &[
        choice(Seen::AsNotation, "separators", "it parts two alternatives"),
        choice(Seen::AsText, "terminals", "it is a terminal"),
    ],
};
