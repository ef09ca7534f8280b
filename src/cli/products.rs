//! The commands that make something from a grammar: `generate` and `diagram`.

use super::console::{Console, Outcome};
use crate::files::Loaded;
use crate::format::json;
use crate::generate::{self, Language};
use crate::source::Diagnostic;
use crate::wording::{diagnostics, errors};

pub(crate) fn generate(console: &mut Console, loaded: &Loaded, language: Language) -> Outcome {
    let analysis = &loaded.analysis;
    let code =
        generate::parser(analysis, language).map_err(|fault| fault.within(&loaded.source))?;
    let warnings = analysis
        .conflicts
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
    if console.is_json() {
        return Ok(json::diagrams(&mut console.fields()?, grammar, &heads)?);
    }
    let format = console.format;
    let page = console.page();
    Ok(format.diagrams(grammar, &heads, page, console.block()?)?)
}
