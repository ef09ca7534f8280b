//! What a document puts around its rules. It is replaced with spaces, so every place stays the user's.

use rustc_hash::FxHashSet;

use super::annotations;
use super::commented;
use super::comments;
use super::escapes;
use super::fences;
use super::frames;
use super::latex;
use super::markup;
use super::tables;
use super::wrappers;
use crate::notation::draft::{Directive, Draft};
use crate::notation::guesses::{Evidence, Guesses, Question};
use crate::notation::questions::{ACTIONS, FRAME, HASHES, LATEX, MARKUP, NUMBERS, REMARKS, Seen};
use crate::notation::textbook::arrows;
use crate::notation::textbook::prose::blank;
use crate::notation::words;
use crate::source::{Diagnostic, Doubt, Span};

const RULES_IN_A_HABIT: usize = 5;

pub(in crate::notation) fn rules_alone(
    original: &str,
    file_name: &str,
    draft: &mut Draft,
) -> String {
    let mut text = fences::without_prose(original, &mut draft.guesses);
    tables::settle(&mut text, &mut draft.guesses);
    if latex::first_arrow(&text).is_none() {
        escapes::settle(&mut text, file_name, &mut draft.guesses);
    }
    MARKS.settle(&mut text, &mut draft.guesses);
    wrappers::settle(&mut text, &mut draft.guesses);
    let evidence = || {
        Some(Evidence::new(
            Seen::AsNotation,
            latex::first_arrow(&text)?,
            Doubt::None,
            "this is a LaTeX command",
        ))
    };
    if draft.guesses.decide(&LATEX, evidence) == Seen::AsNotation {
        text = latex::translate(&text);
    }
    if text.contains("\"Start Symbol\"") {
        text = without_gold_header(&text, draft);
    }
    if text.contains('#') {
        let Hashed {
            hashes,
            other_rules,
        } = hashes_before_rules(&text);
        let evidence = || {
            if other_rules > 0 {
                let says = "most rules start with `#`, which makes their lines comments";
                return (hashes.len() > other_rules + 1)
                    .then(|| Evidence::new(Seen::AsText, hashes[0], Doubt::Real, says));
            }
            Some(Evidence::new(
                Seen::AsNotation,
                *hashes.first()?,
                Doubt::real_if(hashes.len() < RULES_IN_A_HABIT),
                "every rule starts with `#`, so that is not read as a comment",
            ))
        };
        if draft.guesses.decide(&HASHES, evidence) == Seen::AsNotation {
            text = blank(&text, &hashes);
        }
    }
    commented::settle(&mut text, &mut draft.guesses);
    let mut text = comments::blank_out(&text, draft);
    for extra in [CODE, MARGINS, COUNTS, SET] {
        extra.settle(&mut text, &mut draft.guesses);
    }
    text
}

/// Something beside the rules, which is passed over where it is found.
struct Extra {
    question: &'static Question<Seen>,
    find: fn(&str) -> Vec<Span>,
    /// A file needs one of these to have it.
    needles: &'static [&'static str],
    doubt: Doubt,
    says: &'static str,
}

const MARKS: Extra = Extra {
    question: &MARKUP,
    find: markup::find,
    needles: &["`", "*", "<", "\n\"", "\"\"\"", "'''", "\\\n", "{-"],
    doubt: Doubt::Slight,
    says: "this mark, and others that only set off the text, are passed over",
};
const CODE: Extra = Extra {
    question: &ACTIONS,
    find: annotations::actions,
    needles: &["#", "@", "{"],
    doubt: Doubt::Real,
    says: "this and others like it are read as semantic actions, and passed over",
};
const MARGINS: Extra = Extra {
    question: &REMARKS,
    find: annotations::remarks,
    needles: &["  ", "\t", "--", "(", " / "],
    doubt: Doubt::Real,
    says: "the rest of this line is read as a remark",
};
const COUNTS: Extra = Extra {
    question: &NUMBERS,
    find: numbers_on_the_right,
    needles: &[")"],
    doubt: Doubt::Slight,
    says: "the numbers at the ends of the lines are passed over",
};
const SET: Extra = Extra {
    question: &FRAME,
    find: frames::find,
    needles: &["}"],
    doubt: Doubt::Slight,
    says: "the braces around the rules are passed over",
};

impl Extra {
    fn settle(&self, text: &mut String, guesses: &mut Guesses) {
        if !self.needles.iter().any(|needle| text.contains(needle)) {
            return;
        }
        let spans = (self.find)(text);
        let evidence = || {
            Some(Evidence::new(
                Seen::AsNotation,
                *spans.first()?,
                self.doubt,
                self.says,
            ))
        };
        if guesses.decide(self.question, evidence) == Seen::AsNotation {
            *text = blank(text, &spans);
        }
    }
}

struct Hashed {
    /// The `#` marks that stand right before a rule, if several do.
    hashes: Vec<Span>,
    other_rules: usize,
}

fn hashes_before_rules(text: &str) -> Hashed {
    let mut hashes = Vec::new();
    let mut in_remarks = Vec::new();
    let mut other_rules = 0;
    for line in text.lines().map(str::trim) {
        let rest = line.trim_start_matches('#');
        if rest.len() == line.len() {
            let is_rule = !line.starts_with('|')
                && arrows::rule_start(text, arrows::without_number(text, line)).is_some();
            other_rules += usize::from(is_rule);
        } else if let Some(start) = arrows::rule_start(text, rest)
            && start.has_one_name()
        {
            let could_be_remark = rest.starts_with("  ") || start.arrow.is_weak();
            let list = if could_be_remark {
                &mut in_remarks
            } else {
                &mut hashes
            };
            list.push(Span::of(&line[..line.len() - rest.len()], text));
        }
    }
    // Beside other rules, an indented one or one with a `:` is part of a remark.
    if other_rules == 0 {
        hashes.append(&mut in_remarks);
        hashes.sort();
    }
    // Where one mark opens a rule, two put an old version of it aside.
    let head = |marks: &Span| text[marks.end..].split_whitespace().next();
    let is_single = |marks: &&Span| marks.slice(text) == "#";
    let current: FxHashSet<_> = hashes.iter().filter(is_single).map(head).collect();
    if other_rules == 0 {
        hashes.retain(|marks| is_single(&marks) || !current.contains(&head(marks)));
    }
    if hashes.len() == 1 {
        hashes.clear();
    }
    Hashed {
        hashes,
        other_rules,
    }
}

/// A GOLD file names its start symbol in a parameter, has `!` before remarks, and defines its tokens with `=`.
fn without_gold_header(text: &str, draft: &mut Draft) -> String {
    let mut passed = Vec::new();
    let mut first_token = None;
    for line in text.lines().map(str::trim) {
        let is_definition = line.contains('=')
            && !line.starts_with(['<', '|', '!', '%'])
            && !arrows::has_strong_arrow(line);
        if let Some(value) = line.strip_prefix("\"Start Symbol\"") {
            let start = words::split(text, value.trim_start_matches([' ', '\t', '=']))
                .ok()
                .and_then(|words| words.into_iter().next());
            draft.directives.extend(start.map(Directive::Start));
        } else if is_definition && !line.starts_with(['"', '{']) {
            first_token.get_or_insert(Span::of(line, text));
        }
        let remark = if is_definition || line.starts_with('!') {
            Some(line)
        } else {
            line.find(" !").map(|at| &line[at..])
        };
        passed.extend(remark.map(|remark| Span::of(remark, text)));
    }
    draft.diagnostics.extend(first_token.map(|span| {
        Diagnostic::note(
            "guess-passed-over",
            "GOLD's definitions of terminals are passed over",
        )
        .at(span)
        .help("to parse, say what they match with %token lines")
    }));
    blank(text, &passed)
}

/// `(1)`, `(2)` and so on at the ends of lines, if they count up.
fn numbers_on_the_right(text: &str) -> Vec<Span> {
    let number = |line: &str| {
        let (_, last) = line.trim_end().rsplit_once(char::is_whitespace)?;
        let digits = last
            .strip_prefix('(')?
            .strip_suffix(')')?
            .trim_start_matches(['r', 'R', 'p', 'P']);
        Some((digits.parse::<u32>().ok()?, Span::of(last, text)))
    };
    let (numbers, spans): (Vec<_>, Vec<_>) = text
        .lines()
        .filter(|line| line.trim_end().ends_with(')'))
        .filter_map(number)
        .unzip();
    let count_up = numbers.len() > 1
        && numbers
            .windows(2)
            .all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    if count_up { spans } else { Vec::new() }
}
