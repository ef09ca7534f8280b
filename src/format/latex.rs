//! Text and trees for pdflatex.

use std::io::{self, Write};

use super::{About, Content, Kind, Page, Writer};
use crate::wording::labelled::Labelled;
use crate::wording::sheet::{Align, Room, Sheet};

/// Deeper nodes of a tree are not indented further.
const DEEPEST_INDENT: u32 = 40;

pub(super) struct Latex;

/// Characters that need math mode, each followed by its command.
const MATH: &str = "εvarepsilon →rightarrow ←leftarrow ⇒Rightarrow ↔leftrightarrow …ldots ×times ÷div ·cdot •bullet ✗times ∪cup ∩cap ∈in \
    ∧wedge ∨vee ¬neg ≤leq ≥geq ≠neq ≡equiv ∀forall ∃exists ⊤top ⊥bot ⊢vdash ⊣dashv ∅emptyset ∘circ ±pm ⊕oplus ⊗otimes ⟨langle ⟩rangle \
    αalpha βbeta γgamma δdelta ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi χchi \
    ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
/// Letters that LaTeX can set with no package.
const ACCENTED: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßœčšžřěňůÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝŒČŠŽŘĚŇŮ";

/// `text` in typewriter type. A character that plain pdflatex has no glyph for is given by its number.
fn typewriter(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let mut set = String::from("\\texttt{");
    let mut previous = ' ';
    for character in text.chars() {
        match character {
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' => {
                set.push_str(&format!("\\symbol{{{}}}", character as u32))
            }
            // Some fonts join such pairs into one glyph.
            '-' | '<' | '>' | ',' | '\'' | '`'
                if character == previous || "!?".contains(previous) =>
            {
                set.extend(['{', '}', character])
            }
            ' '..='~' => set.push(character),
            _ if ACCENTED.contains(character) => set.push(character),
            _ => match MATH
                .split(' ')
                .find_map(|entry| entry.strip_prefix(character))
            {
                Some(command) => set.push_str(&format!("$\\{command}$")),
                None => set.push_str(&format!("<U+{:04X}>", character as u32)),
            },
        }
        previous = character;
    }
    set + "}"
}

impl Writer for Latex {
    fn about(&self) -> About {
        About {
            name: "latex",
            ending: "tex",
            kind: Kind::Document,
            contents: &[Content::Sheet, Content::Tree],
            room: Room::PAPER,
        }
    }

    /// A fragment opens with a comment line for each package that it needs.
    fn open(&self, contents: &[Content], out: &mut dyn Write) -> io::Result<()> {
        for content in contents {
            let package = if *content == Content::Tree {
                "forest"
            } else {
                "longtable"
            };
            writeln!(out, "% \\usepackage{{{package}}}")?;
        }
        Ok(())
    }

    fn heading(&self, title: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "\\noindent{}\\nopagebreak", typewriter(title))
    }

    fn sheet(&self, sheet: Sheet<'_>, page: Page, out: &mut dyn Write) -> io::Result<()> {
        let aligns = sheet.aligns();
        let rows = sheet.into_rows(page.charset);
        writeln!(
            out,
            "\\begin{{longtable}}{{{}}}",
            aligns
                .iter()
                .map(|&align| if align == Align::Left { "l" } else { "r" })
                .collect::<Vec<_>>()
                .join("|")
        )?;
        for (index, row) in rows.enumerate() {
            let cells: Vec<_> = row.iter().map(|cell| typewriter(cell)).collect();
            writeln!(
                out,
                "{} \\\\{}",
                cells.join(" & "),
                if index == 0 {
                    " \\hline\n\\endhead"
                } else {
                    ""
                }
            )?;
        }
        writeln!(out, "\\end{{longtable}}")
    }

    fn tree(&self, tree: Labelled<'_>, _: Page, out: &mut dyn Write) -> io::Result<()> {
        let rows = &tree.outline.rows;
        for (index, row) in rows.iter().enumerate() {
            if row.depth == 0 {
                writeln!(out, "\\begin{{forest}}")?;
            }
            let next_depth = rows.get(index + 1).map_or(0, |next| next.depth);
            let closers = "]".repeat((row.depth + 1).saturating_sub(next_depth) as usize);
            writeln!(
                out,
                "{}[{{{}}}{closers}",
                " ".repeat(row.depth.min(DEEPEST_INDENT) as usize),
                typewriter(&tree.label(row))
            )?;
            if next_depth == 0 {
                writeln!(out, "\\end{{forest}}")?;
            }
        }
        Ok(())
    }
}
