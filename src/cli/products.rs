//! The commands that make something from a grammar: `generate` and `diagram`.

use super::console::{Console, Outcome};
use crate::files::Loaded;
use crate::report::diagram::Diagram;
use crate::report::generate::{self, Language};
use crate::report::{Format, diagnostics, dot, errors, json};
use crate::source::Diagnostic;

pub(crate) fn generate(console: &mut Console, loaded: &Loaded, language: Language) -> Outcome {
    let analysis = &loaded.analysis;
    let code =
        generate::parser(analysis, language).map_err(|fault| fault.within(&loaded.source))?;
    let warnings = analysis
        .table
        .unsettled()
        .map(|conflict| errors::conflict_used(&analysis.grammar, conflict).within(&loaded.source));
    diagnostics::thin_out(warnings)
        .into_iter()
        .for_each(|warning| console.say(warning));
    if console.is_json() {
        console.fields()?.put("code", code)?
    } else {
        console.block()?.write_all(code.as_bytes())?
    }
    Ok(())
}

pub(crate) fn diagram(console: &mut Console, loaded: &Loaded, names: &[String]) -> Outcome {
    let grammar = &loaded.analysis.grammar;
    let find = |name: &String| {
        let unknown = || {
            Diagnostic::error("usage", format!("the grammar has no nonterminal `{name}`"))
                .help("`ll1-tui check` lists the symbols")
        };
        grammar.find_nonterminal(name).ok_or_else(unknown)
    };
    let heads: Vec<_> = if names.is_empty() {
        grammar.nonterminals().collect()
    } else {
        names.iter().map(find).collect::<Result<_, _>>()?
    };
    match console.look.format {
        Format::Json => json::diagrams(&mut console.fields()?, grammar, &heads)?,
        Format::Dot => dot::diagrams(grammar, &heads, console.block()?)?,
        _ => {
            for head in heads {
                console.lines(
                    std::iter::once(grammar.label(head).to_owned())
                        .chain(Diagram::new(grammar, head).lines(grammar, console.look)),
                )?;
            }
        }
    }
    Ok(())
}
