//! Graphviz output.

use std::io::{self, Write};

use super::{About, Content, Kind, Page, Writer};
use crate::grammar::{Grammar, Nonterminal};
use crate::wording::diagram::Diagram;
use crate::wording::labelled::Labelled;
use crate::wording::sheet::Room;

/// `text` as a DOT string that Graphviz shows as it is: it gives `\` and `&` meanings too.
fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    )
}

pub(super) struct Dot;

impl Writer for Dot {
    fn about(&self) -> About {
        About {
            name: "dot",
            ending: "dot",
            kind: Kind::Document,
            contents: &[Content::Tree, Content::Diagrams],
            room: Room::UNBOUNDED,
        }
    }

    fn tree(&self, tree: Labelled<'_>, _: Page, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "digraph tree {{\n  ordering=out;\n  node [shape=plaintext];\n  edge [arrowhead=none];"
        )?;
        for (index, row) in tree.outline.rows.iter().enumerate() {
            writeln!(out, "  n{index} [label={}];", quoted(&tree.label(row)))?;
            row.parent()
                .map_or(Ok(()), |parent| writeln!(out, "  n{parent} -> n{index};"))?;
        }
        writeln!(out, "}}")
    }

    /// The transition diagrams of `heads`: a path from the start state to the final one for each production.
    fn diagrams(
        &self,
        grammar: &Grammar,
        heads: &[Nonterminal],
        _: Page,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        writeln!(
            out,
            "digraph diagrams {{\n  rankdir=LR;\n  node [shape=circle];"
        )?;
        // Graphviz stacks clusters from the bottom up.
        for &head in heads.iter().rev() {
            let diagram = Diagram::new(grammar, head);
            let state = |number: usize| format!("n{}_{number}", head.index());
            writeln!(
                out,
                "  subgraph cluster_{} {{\n    label={};\n    labeljust=l;",
                head.index(),
                quoted(grammar.label(head))
            )?;
            for number in 0..=diagram.last {
                writeln!(
                    out,
                    "    {} [label=\"{number}\"{}];",
                    state(number),
                    if number == diagram.last {
                        ", shape=doublecircle"
                    } else {
                        ""
                    }
                )?;
            }
            for edge in diagram.paths.iter().flatten() {
                writeln!(
                    out,
                    "    {} -> {} [label={}];",
                    state(edge.from),
                    state(edge.to),
                    quoted(edge.label(grammar))
                )?;
            }
            writeln!(out, "  }}")?;
        }
        writeln!(out, "}}")
    }
}
