//! JFLAP's `.jff` files: XML, with one character a symbol.

use roxmltree::{Document, Node};

use crate::notation::draft::{Alternative, Draft, Item, Marking, Rule, Word};
use crate::source::{Diagnostic, Span};

/// The XML parser recurses on nesting, which a grammar file hardly has.
const DEEPEST: usize = 64;

pub(crate) fn is_jflap(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with("<?xml")
        || (text.starts_with("<!--") || text.starts_with("<structure>"))
            && text.contains("</structure>")
}

pub(crate) fn read(text: &str) -> Draft {
    let mut draft = Draft {
        notation: "JFLAP".to_owned(),
        capitals_are_nonterminals: true,
        ..Draft::default()
    };
    draft.rules = draft.note(rules(text)).unwrap_or_default();
    draft
}

fn fault(message: String, span: Span) -> Diagnostic {
    Diagnostic::error("not-a-rule", message)
        .at(span)
        .help("in JFLAP, save a context-free grammar from the Grammar editor")
}

/// Where the nesting first passes [`DEEPEST`], counting tags without understanding them.
fn too_deep(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    text.match_indices('<').map(|(at, _)| at).find(|&at| {
        let tag = text[at + 1..].split(['<', '>']).next().unwrap_or("");
        let is_flat =
            tag.starts_with(['?', '!']) || (tag.ends_with('/') && !tag.contains(['"', '\'']));
        depth = if tag.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!is_flat)
        };
        depth > DEEPEST
    })
}

fn rules(text: &str) -> Result<Vec<Rule>, Diagnostic> {
    if let Some(at) = too_deep(text) {
        return Err(fault(
            "this XML is nested too deeply for a grammar".to_owned(),
            Span::at(at),
        ));
    }
    let document = Document::parse(text).map_err(|error| {
        let line = text
            .split_inclusive('\n')
            .nth(error.pos().row as usize - 1)
            .unwrap_or(text);
        let column = line
            .char_indices()
            .nth(error.pos().col as usize - 1)
            .map_or(0, |(at, _)| at);
        fault(
            format!("this XML is not well formed: {error}"),
            Span::at(Span::of(line, text).start + column),
        )
    })?;
    let span = |node: Node<'_, '_>| Span::new(node.range().start, node.range().end);
    if let Some(kind) = document
        .descendants()
        .find(|node| node.has_tag_name("type") && node.text() != Some("grammar"))
    {
        return Err(fault(
            format!(
                "this JFLAP file holds a `{}`, not a grammar",
                kind.text().unwrap_or("")
            ),
            span(kind),
        ));
    }
    let rule = |production: Node<'_, '_>| {
        let side = |name| {
            production
                .children()
                .find(|child| child.has_tag_name(name))
                .map_or(("", span(production)), |side| {
                    (side.text().unwrap_or("").trim(), span(side))
                })
        };
        let (left, left_span) = side("left");
        let (right, span) = side("right");
        if left.chars().count() != 1 {
            return Err(fault(
                format!("the left side `{left}` is not one nonterminal"),
                left_span,
            ));
        }
        let word = |symbol: char| {
            Word::new(
                &symbol.to_string(),
                if "$|".contains(symbol) {
                    Marking::Quoted
                } else {
                    Marking::Bare
                },
                span,
            )
        };
        let items = right
            .chars()
            .filter(|symbol| !symbol.is_whitespace())
            .map(word)
            .map(Item::Word)
            .collect();
        Ok(Rule {
            head: Word::new(left, Marking::Bare, left_span),
            alternatives: vec![Alternative::new(items, span)],
        })
    };
    document
        .descendants()
        .filter(|node| node.has_tag_name("production"))
        .map(rule)
        .collect()
}
