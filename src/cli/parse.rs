//! The `parse` command.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::args::{ParseArgs, TreeKind, ViewArgs};
use super::console::{Answer, Console, Outcome};
use crate::files::{LoadOptions, Loaded, Origin};
use crate::grammar::ProductionId;
use crate::parser::{Action, Context, Forms, Method, Parser, Progress, Settings, Tree};
use crate::report::errors::{self, SyntaxError};
use crate::report::tree::{self, Labelled};
use crate::report::{diagnostics, json, trace};
use crate::source::{Decoded, Diagnostic, Source, text};

/// What one run of the parser came to.
struct Run {
    end: Progress,
    errors: Vec<SyntaxError>,
    /// Warnings about conflicts, or else the reason for a halt.
    remarks: Vec<Diagnostic>,
    tree: Option<Tree>,
}

pub(crate) fn run(console: &mut Console, args: &ParseArgs) -> Outcome {
    let no_input = Diagnostic::error("usage", "there is no input to parse");
    let input = args
        .input
        .origin()
        .ok_or_else(|| no_input.help("name a file, give - for standard input, or use -e TEXT"))?;
    let options = args.grammar.reading.options();
    let loaded = console.load_for(&Origin::grammar(&args.grammar.grammar), Some(&input), &options)?;
    report(console, &loaded, &input, &options, &args.input.settings(), &args.views)
}

pub(crate) fn report(
    console: &mut Console,
    loaded: &Loaded,
    input: &Origin,
    options: &LoadOptions,
    settings: &Settings,
    views: &ViewArgs,
) -> Outcome {
    let Decoded { source, remark } = options.read_input(input)?;
    remark.into_iter().for_each(|remark| console.say(remark));
    let context =
        || Context::new(&loaded.analysis, &source, settings).map_err(|fault| fault.within(&loaded.source));
    let run = parse(context()?, views);
    console.answer = match run.end.ending {
        Some(Action::Accept) => Answer::Yes,
        Some(Action::Reject) => Answer::No,
        _ => Answer::None,
    };
    say_errors(console, &run, loaded, &source);
    let grammar = &loaded.analysis.grammar;
    let shaped = |(tree, kind): (&Tree, TreeKind)| {
        if kind == TreeKind::Ast { tree.abstracted(grammar) } else { tree.outline(grammar, false) }
    };
    let (outline, derivation) =
        (run.tree.as_ref().zip(views.tree).map(shaped), run.tree.as_ref().zip(views.derivation));
    let table_settings = Settings { method: Method::Table, ..settings.clone() };
    let predictive = (settings.method == Method::Backtrack)
        .then(|| Parser::outcome(&loaded.analysis, &source, &table_settings, u64::MAX))
        .transpose()?;
    let bracketed = outline
        .as_ref()
        .filter(|outline| outline.is_abstract)
        .map(|outline| Labelled { outline, grammar, source: &source }.bracketed());
    let tree = outline.as_ref().map(|outline| Labelled { outline, grammar, source: &source });
    if console.is_json() {
        let accepted = console.answer == Answer::Yes;
        let mut fields = console.fields()?;
        fields.put("accepted", accepted)?;
        json::errors(&mut fields, grammar, &run.errors)?;
        fields.put("error_count", run.end.errors)?;
        fields.put("step_count", run.end.steps)?;
        predictive.map_or(Ok(()), |end| fields.put("predictive_step_count", end.steps))?;
        if views.trace {
            json::steps(&mut fields, context()?)?;
        }
        derivation.map_or(Ok(()), |(tree, side)| {
            fields.put("derivation", json::list(Forms::new(tree, grammar, side).map(ProductionId::number)))
        })?;
        bracketed.map_or(Ok(()), |line| fields.put("bracketed", line))?;
        return Ok(tree.map_or(Ok(()), |tree| json::tree(&mut fields, tree))?);
    }
    if views.trace {
        console.sheet(trace::sheet(context()?))?;
    }
    if let Some((tree, side)) = derivation {
        console.sheet(tree::derivation(tree, grammar, side))?;
    }
    if let Some(tree) = tree {
        console.lines(tree.lines(console.columns(), console.look))?;
        console.lines(bracketed)?;
    }
    let comparison = predictive.map(|end| format!("; {}", errors::predictive_comparison(&end)));
    let steps = text::count(run.end.steps as usize, "step") + &comparison.unwrap_or_default();
    Ok(console.lines(match console.answer {
        Answer::Yes => Some(format!("Accepted in {steps}.")),
        Answer::No => {
            Some(format!("Rejected with {}, in {steps}.", text::count(run.end.errors as usize, "error")))
        }
        Answer::None => None,
    })?)
}

fn parse(mut context: Context, views: &ViewArgs) -> Run {
    let analysis = Arc::clone(&context.input.analysis);
    let grammar = &analysis.grammar;
    let mut parser = Parser::new(&mut context);
    let mut tree =
        (views.tree.is_some() || views.derivation.is_some()).then(|| Tree::new(grammar.start.into()));
    let (mut errors, mut remarks, mut warned) = (Vec::new(), Vec::new(), BTreeSet::new());
    while let Some(step) = parser.step(&mut context) {
        if let Some(tree) = &mut tree {
            tree.grow(grammar, step);
        }
        if step.error && errors.len() < views.max_errors {
            errors.push(SyntaxError::new(step, &parser, &context));
        }
        if step.conflict
            && let Some((head, found)) = step.top.nonterminal().zip(step.token.terminal)
            && warned.insert((head, found))
        {
            let unsettled = analysis.conflict(head, found).filter(|conflict| !conflict.settled);
            remarks.extend(unsettled.map(|conflict| errors::conflict_used(grammar, conflict)));
        }
        if let Action::Halt(halt) = step.action {
            remarks = vec![errors::halted(halt, step.token, &context)];
        }
    }
    Run { end: *parser.progress(), errors, remarks, tree }
}

fn say_errors(console: &mut Console, run: &Run, loaded: &Loaded, source: &Arc<Source>) {
    let remarks = run.remarks.iter().map(|remark| remark.clone().within(&loaded.source));
    let hidden = run.end.errors as usize - run.errors.len();
    let more = Diagnostic::note("more", format!("{} not shown", text::count(hidden, "more error")));
    let more = (hidden > 0).then(|| more.help("--max-errors N shows more").within(source));
    let errors = run.errors.iter().map(|error| error.diagnostic.clone());
    errors.chain(more).chain(diagnostics::thin_out(remarks)).for_each(|one| console.say(one));
}
