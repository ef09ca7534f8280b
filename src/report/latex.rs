//! Text and trees for pdflatex.

use std::io::{self, Write};

use super::labelled::Labelled;

pub(crate) const TABLE_PACKAGE: &str = "longtable";
pub(crate) const TREE_PACKAGE: &str = "forest";

/// Characters that need math mode, each followed by its command.
const MATH: &str = "εvarepsilon →rightarrow ←leftarrow ⇒Rightarrow ↔leftrightarrow …ldots ×times ÷div ·cdot •bullet ✗times ∪cup ∩cap ∈in \
    ∧wedge ∨vee ¬neg ≤leq ≥geq ≠neq ≡equiv ∀forall ∃exists ⊤top ⊥bot ⊢vdash ⊣dashv ∅emptyset ∘circ ±pm ⊕oplus ⊗otimes ⟨langle ⟩rangle \
    αalpha βbeta γgamma δdelta ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi χchi \
    ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
/// Letters that LaTeX can set with no package.
const ACCENTED: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßœčšžřěňůÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝŒČŠŽŘĚŇŮ";

/// `text` in typewriter type. A character that plain pdflatex has no glyph for is given by its number.
pub(crate) fn typewriter(text: &str) -> String {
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

/// The comment lines with which a fragment opens.
pub(crate) fn preamble(packages: &[&str], out: &mut dyn Write) -> io::Result<()> {
    packages
        .iter()
        .try_for_each(|package| writeln!(out, "% \\usepackage{{{package}}}"))
}

pub(crate) fn tree(tree: Labelled<'_>, out: &mut dyn Write) -> io::Result<()> {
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
            " ".repeat(row.depth.min(40) as usize),
            typewriter(&tree.label(row))
        )?;
        if next_depth == 0 {
            writeln!(out, "\\end{{forest}}")?;
        }
    }
    Ok(())
}
