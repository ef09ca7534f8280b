//! Grammars as people type them. A few fixed rules, listed in the manual, decide how a file is read,
//! and each decision that could change the language is reported.

mod arrows;
mod atoms;
mod comments;
mod ebnf;
mod latex;
mod layout;
mod marks;
mod spacing;
mod terminators;

use super::body;
use super::draft::Draft;
use super::options::Notation;
use atoms::Heads;

pub(crate) fn read(original: &str, notation: Option<Notation>, epsilon_is_given: bool) -> Draft {
    let mut draft = Draft::default();
    let text = comments::blank_out(&latex::translate(original), &mut draft);
    let mut laid_out = layout::rules(&text, &mut draft);
    if laid_out.is_empty() {
        draft.diagnostics.extend(comments::rules_in_comments(original));
    }
    let terminator =
        terminators::strip(&text, &mut laid_out, notation == Some(Notation::Grammophone), &mut draft);
    let heads = Heads::new(&laid_out);
    let mut rules: Vec<_> =
        laid_out.iter().map(|rule| atoms::scan(&text, rule, &heads, &mut draft)).collect();

    let is_compact = match notation {
        None => spacing::looks_compact(&rules, &heads),
        Some(notation) => notation == Notation::Compact,
    };
    let style = ebnf::mark_operators(&mut rules, &heads, notation, is_compact, &mut draft);
    let is_compact = is_compact && style.is_none();
    if style.is_none() && matches!(notation, None | Some(Notation::Compact)) {
        marks::slashes(&mut rules, &heads, &mut draft);
    }
    spacing::form_symbols(&text, &mut rules, &heads, is_compact, notation.is_none(), &mut draft);
    marks::stray_arrows(&rules, &mut draft);
    marks::empty(&rules, &heads, epsilon_is_given, &mut draft);

    draft.notation = style.unwrap_or(if is_compact { "compact BNF" } else { "BNF" }).to_owned();
    draft.notation.extend(terminator.map(|mark| format!(", rules end in {mark}")));
    draft.notation.extend(draft.empty_mark.as_ref().map(|mark| format!(", {mark} is empty")));
    draft.capitals_are_nonterminals = is_compact;
    for rule in rules {
        if rule.is_broken {
            draft.rules.push(super::draft::Rule { head: rule.head, alternatives: Vec::new() });
        } else {
            body::add_rule(&mut draft, rule.head, rule.arrow, rule.words);
        }
    }
    draft
}
