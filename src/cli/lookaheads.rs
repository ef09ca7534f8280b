//! The `sets` and `table` commands, where they ask for more than the usual sets.

use super::args::SetsArgs;
use super::console::{Console, Outcome};
use super::inspect;
use crate::analysis::Lookaheads;
use crate::files::Loaded;
use crate::format::{Kind, json};
use crate::grammar::{Grammar, Symbol};
use crate::source::{Diagnostic, limits};
use crate::wording::lookaheads;
use crate::wording::sheet::Sheet;

fn within_limit<T>(loaded: &Loaded, found: Option<T>) -> Result<T, Diagnostic> {
    let help = "take a smaller --k, or a part of the grammar: --start NAME --prune";
    found.ok_or_else(|| {
        limits::exceeded(
            "working out the lookaheads",
            limits::LOOKAHEAD_STRINGS,
            "strings",
            help,
        )
        .within(&loaded.source)
    })
}

fn solved(loaded: &Loaded, k: usize) -> Result<Lookaheads<'_>, Diagnostic> {
    within_limit(
        loaded,
        Lookaheads::new(&loaded.analysis, k, limits::LOOKAHEAD_STRINGS),
    )
}

fn symbols(grammar: &Grammar, words: &str) -> Result<Vec<Symbol>, Diagnostic> {
    let find = |word: &str| {
        grammar
            .find_nonterminal(word)
            .map(Symbol::from)
            .or_else(|| grammar.find_terminal(word).map(Symbol::from))
    };
    let unknown = |word| {
        Diagnostic::error(
            "unknown-symbol",
            format!("the grammar has no symbol `{word}`"),
        )
        .help("put spaces between the symbols; `ll1-tui check` lists them")
    };
    words
        .split_whitespace()
        .filter(|&word| word != "ε")
        .map(|word| find(word).ok_or_else(|| unknown(word)))
        .collect()
}

pub(crate) fn sets(console: &mut Console, loaded: &Loaded, args: &SetsArgs) -> Outcome {
    let grammar = &loaded.analysis.grammar;
    let k = args.lookahead.k.into();
    let of = args
        .of
        .as_deref()
        .map(|words| symbols(grammar, words))
        .transpose()?;
    if console.kind() == Kind::OneTable
        && usize::from(args.iterations) + usize::from(args.predict) + usize::from(of.is_some()) > 1
    {
        return Err(Diagnostic::error("usage", "this format holds one table")
            .help("give only one of --iterations, --predict and --of")
            .into());
    }
    let mut sets = solved(loaded, k)?;
    // People get only what they asked for. Programs can always rely on the usual fields.
    let wants_usual = console.is_json() || args.iterations || !(args.predict || of.is_some());
    if wants_usual && k == 1 {
        inspect::sets(console, loaded, args.iterations)?;
    } else if wants_usual {
        let first: Vec<_> = within_limit(
            loaded,
            grammar
                .nonterminals()
                .map(|head| sets.first_of(&[head.into()]))
                .collect(),
        )?;
        let follow = within_limit(loaded, sets.follow())?;
        if console.is_json() {
            json::string_sets(&mut console.fields()?, grammar, &first, &follow)?;
        } else {
            console.sheet(lookaheads::sets(grammar, k, &first, &follow))?;
        }
    }
    if args.predict {
        let table = within_limit(loaded, sets.table())?;
        if console.is_json() {
            json::predict(&mut console.fields()?, grammar, &table)?;
        } else {
            console.sheet(lookaheads::predict(grammar, k, &table))?;
        }
    }
    if let Some(symbols) = of {
        let first = within_limit(loaded, sets.first_of(&symbols))?;
        if console.is_json() {
            json::first_of(&mut console.fields()?, grammar, &symbols, &first)?;
        } else {
            let row = vec![
                grammar.show(&symbols),
                lookaheads::show_strings(grammar, &first, k),
            ];
            console.sheet(Sheet::new(
                ["String".to_owned(), lookaheads::set_name("FIRST", k)],
                std::iter::once(row),
            ))?;
        }
    }
    Ok(())
}

pub(crate) fn table(console: &mut Console, loaded: &Loaded, k: usize) -> Outcome {
    if k == 1 {
        return inspect::table(console, loaded);
    }
    let grammar = &loaded.analysis.grammar;
    let table = within_limit(loaded, solved(loaded, k)?.table())?;
    Ok(if console.is_json() {
        json::strong_table(&mut console.fields()?, grammar, &table)
    } else {
        console.sheet(lookaheads::table(grammar, &table))
    }?)
}
