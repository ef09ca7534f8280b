//! Diagnostics as rustc shows them: the place, the source line and a caret.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::source::text::{Charset, Colour};
use crate::source::{Diagnostic, Label, Severity, Source, Span, text};

/// Bytes of a long line shown on either side of a label.
const REACH: usize = 90;
/// Diagnostics with one code that are shown before the rest are only counted.
const MOST_OF_A_KIND: usize = 20;

/// One source line, made printable, with the labels that fall on it.
struct Excerpt<'a> {
    line: usize,
    text: String,
    labels: Vec<(std::ops::Range<usize>, &'a Label)>,
}

fn excerpts<'a>(source: &Source, labels: &'a [Label], charset: Charset) -> Vec<Excerpt<'a>> {
    let mut ordered: Vec<_> = labels.iter().collect();
    ordered.sort_by_key(|label| label.span);
    let mut found: Vec<(Span, Excerpt<'a>)> = Vec::new();
    for label in ordered {
        let start = source.text.floor_char_boundary(label.span.start);
        let window = found
            .last()
            .map(|&(window, _)| window)
            .filter(|window| start <= window.end);
        let window = window.unwrap_or_else(|| source.line_around(start, REACH));
        let (cut_before, cut_after) = source.is_cut(window);
        let dots = |cut| if cut { "..." } else { "" };
        let shown = |end| {
            format!(
                "{}{}",
                dots(cut_before),
                charset.spell(&text::escape_line(&source.text[window.start..end]))
            )
        };
        if found.last().is_none_or(|&(last, _)| last != window) {
            let text = shown(window.end) + dots(cut_after);
            found.push((
                window,
                Excerpt {
                    line: source.position(start).line,
                    text,
                    labels: Vec::new(),
                },
            ));
        }
        let end = source
            .text
            .floor_char_boundary(label.span.end)
            .clamp(start, window.end);
        if let Some((_, excerpt)) = found.last_mut() {
            excerpt
                .labels
                .push((shown(start).len()..shown(end).len(), label));
        }
    }
    found.into_iter().map(|(_, excerpt)| excerpt).collect()
}

pub(crate) fn render(diagnostic: &Diagnostic, charset: Charset, colour: Colour) -> String {
    let level = match diagnostic.severity {
        Severity::Note => Level::NOTE,
        Severity::Warning => Level::WARNING,
        Severity::Error => Level::ERROR,
    };
    let mut group = Group::with_title(
        level
            .primary_title(text::escape(&diagnostic.message))
            .id(diagnostic.code),
    );
    if let (Some(source), Some(position)) = (&diagnostic.source, diagnostic.position()) {
        group = group.element(
            Origin::path(text::escape(&source.name))
                .line(position.line)
                .char_column(position.column),
        );
        for excerpt in excerpts(source, &diagnostic.labels, charset) {
            let annotations = excerpt.labels.into_iter().map(|(range, label)| {
                let is_first = std::ptr::eq(label, &diagnostic.labels[0]);
                let kind = if is_first {
                    AnnotationKind::Primary
                } else {
                    AnnotationKind::Context
                };
                kind.span(range)
                    .label((!label.text.is_empty()).then(|| text::escape(&label.text)))
            });
            group = group.element(
                Snippet::source(excerpt.text)
                    .line_start(excerpt.line)
                    .annotations(annotations),
            );
        }
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(
            Level::HELP.message(
                help.lines()
                    .map(text::escape)
                    .collect::<Vec<_>>()
                    .join("\n"),
            ),
        );
    }
    let renderer = if colour == Colour::Coloured {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let rendered = renderer.term_width(4 * REACH).render(&[group]);
    // Each excerpt comes with a line for a file name, which the origin has given already.
    let is_needed = |line: &&str| {
        line.contains('|') || !line.contains("::: ") || line.contains(diagnostic.code)
    };
    charset
        .spell(
            &rendered
                .lines()
                .filter(is_needed)
                .collect::<Vec<_>>()
                .join("\n"),
        )
        .into_owned()
}

/// `file:line:column: message`.
pub(crate) fn one_line(diagnostic: &Diagnostic) -> String {
    match (&diagnostic.source, diagnostic.position()) {
        (Some(source), Some(at)) => {
            format!(
                "{}:{}:{}: {}",
                source.name, at.line, at.column, diagnostic.message
            )
        }
        _ => diagnostic.message.clone(),
    }
}

/// Keeps the first few diagnostics of each code, and says how many it left out.
pub(crate) fn thin_out(diagnostics: impl Iterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    let mut counts = std::collections::BTreeMap::new();
    let mut kept = Vec::new();
    for diagnostic in diagnostics {
        let (count, _) = counts
            .entry(diagnostic.code)
            .or_insert((0, diagnostic.source.clone()));
        *count += 1;
        kept.extend((*count <= MOST_OF_A_KIND).then_some(diagnostic));
    }
    for (code, (count, source)) in counts
        .into_iter()
        .filter(|&(_, (count, _))| count > MOST_OF_A_KIND)
    {
        let message = format!(
            "{} of the kind `{code}` not shown",
            text::count(count - MOST_OF_A_KIND, "more message")
        );
        kept.push(Diagnostic {
            source,
            ..Diagnostic::note("more", message)
        });
    }
    kept
}
