//! The `parse` command.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::args::{InputArgs, ParseArgs, TreeKind, ViewArgs};
use super::console::{Answer, Console, Outcome};
use super::input::{self, Subject};
use crate::files::{LoadOptions, Loaded, Origin};
use crate::format::{Content, Kind, json};
use crate::grammar::{Nonterminal, ProductionId, Terminal};
use crate::parser::{
    Action, Forms, Meeting, Method, Opinion, Parser, Progress, Settings, Step, Timeline, Tree,
    Workings, stream,
};
use crate::source::{Diagnostic, Source, limits, text};
use crate::wording::errors::{self, SyntaxError};
use crate::wording::labelled::Labelled;
use crate::wording::{diagnostics, looking, trace, tree};

/// What one run of the parser came to.
#[derive(Default)]
struct Run {
    steps: u64,
    error_count: u64,
    /// Those at white space, which have one cause and get one message.
    white_space_errors: u64,
    /// The first few.
    errors: Vec<SyntaxError>,
    conflicts_used: BTreeSet<(Nonterminal, Terminal)>,
    /// Why there is no answer.
    halt: Option<Diagnostic>,
    tree: Option<Tree>,
    /// How the table parser fares, to set beside backtracking.
    predictive: Option<Progress>,
    /// The general parser's, where another method has failed on a grammar that is not LL(1).
    opinion: Option<Opinion>,
    /// What the general parser found, if that was the method.
    survey: Option<Survey>,
}

#[derive(Default)]
struct Survey {
    is_ambiguous: bool,
    meetings: Vec<Meeting>,
}

/// The work that a second opinion may take: so much, and so much more for each byte.
const OPINION_WORK: usize = 30_000_000;
const OPINION_WORK_PER_BYTE: usize = 30;

pub(crate) fn run(console: &mut Console, args: &ParseArgs) -> Outcome {
    let input = input::origin(&args.input)?;
    let options = args.grammar.reading.options();
    let loaded = console.load_for(
        &Origin::grammar(&args.grammar.grammar),
        Some(&input),
        &options,
    )?;
    let mut views = args.views.clone();
    let has_table = views.trace || views.derivation.is_some();
    if !console.format.holds(Content::Sheet) {
        if has_table {
            let refusal = format!(
                "only a tree can be written as {}",
                console.format.about().name.to_uppercase()
            );
            return Err(Diagnostic::error("usage", refusal)
                .help("leave out --trace and --derivation")
                .into());
        }
        views.tree = views.tree.or(Some(TreeKind::Parse));
    } else if matches!(console.kind(), Kind::Document | Kind::OneTable) {
        views.trace |= !has_table && views.tree.is_none();
    }
    if views.tree.is_some() {
        console.contents.retain(|_| has_table);
        console.contents.push(Content::Tree);
    }
    report(
        console,
        &loaded,
        &args.input,
        &options,
        &args.method.settings(args.input.lexing()),
        &views,
    )
}

pub(crate) fn report(
    console: &mut Console,
    loaded: &Loaded,
    input: &InputArgs,
    options: &LoadOptions,
    settings: &Settings,
    views: &ViewArgs,
) -> Outcome {
    let quickest = settings.method.quickest(&loaded.analysis);
    let is_general = settings.method == Method::General;
    let wants_steps = views.trace
        || views.tree.is_some()
        || views.derivation.is_some()
        || quickest != Method::Table;
    let origin = input::origin(input)?;
    let file = origin
        .regular_file()
        .filter(|_| !wants_steps && !input.guess_tokens)
        .and_then(|path| std::fs::File::open(path).ok());
    if let Some(accepted) = file
        .and_then(|file| stream::accept(&loaded.analysis, settings.lexing, file, stream::WINDOW))
    {
        let run = Run {
            steps: accepted.steps,
            conflicts_used: accepted.conflicts_used,
            survey: is_general.then(Survey::default),
            ..Run::default()
        };
        say_what_went_wrong(console, &run, loaded, &loaded.source);
        return print_verdict(console, &run, loaded);
    }
    let subject = Subject::read(console, loaded, input, options)?;
    let Subject { loaded, source, .. } = &subject;
    let start = |method: Method| {
        let settings = Settings {
            method,
            ..settings.clone()
        };
        Parser::new(&loaded.analysis, source, &settings)
            .map_err(|fault| fault.within(&loaded.source))
    };
    let traits = settings.method.traits();
    let mut parser = start(quickest)?;
    parser.keep_tally();
    let mut run = parse(&mut parser, views);
    if is_general {
        run.conflicts_used.clear();
        run.survey = Some(Survey {
            is_ambiguous: parser.is_ambiguous(),
            meetings: parser.meetings(),
        });
    } else if parser
        .progress()
        .ending
        .is_some_and(|ending| ending != Action::Accept)
        && !loaded.analysis.is_ll1()
    {
        run.opinion = Some(Opinion::ask(
            &loaded.analysis,
            source,
            settings,
            OPINION_WORK + OPINION_WORK_PER_BYTE * source.text.len(),
        ));
    }
    drop(parser);
    if traits.workings == Workings::Search {
        run.predictive = Some(start(Method::Table)?.run_to(u64::MAX));
    } else if !run.errors.is_empty() && quickest != Method::General {
        let mut timeline = Timeline::new(start(quickest)?);
        for error in &mut run.errors {
            timeline.explore_to(error.step);
            error.place_in(
                timeline.construct_at(error.step),
                &loaded.analysis.grammar,
                source,
            );
        }
    }
    if let Some(first) = run.errors.first_mut() {
        subject.offer_guess(&mut first.diagnostic);
    }
    say_what_went_wrong(console, &run, loaded, source);
    if input.guess_tokens && console.is_json() {
        console.fields()?.put("guessed", subject.guessed_lines())?;
    }
    match (views.trace, console.is_json()) {
        (false, _) => {}
        (true, true) => json::steps(&mut console.fields()?, start(settings.method)?)?,
        (true, false) => console.sheet(trace::sheet(start(settings.method)?, console.room()))?,
    }
    if let Some(tree) = &run.tree {
        print_tree(console, tree, views, loaded, source)?;
    }
    print_verdict(console, &run, loaded)
}

fn parse(parser: &mut Parser, views: &ViewArgs) -> Run {
    let input = std::rc::Rc::clone(parser.input());
    let analysis = &input.analysis;
    let mut run = Run::default();
    let mut note = |step: Step, parser: &Parser| {
        let is_white_space =
            step.error && errors::is_refused_white_space(step.token, &input.source);
        run.white_space_errors += u64::from(is_white_space);
        let is_repeat = is_white_space && run.white_space_errors > 1;
        if step.error && !is_repeat && run.errors.len() < views.max_errors {
            run.errors.push(SyntaxError::new(step, parser));
        }
        if step.conflict {
            run.conflicts_used
                .extend(step.top.nonterminal().zip(step.token.terminal));
        }
        if let Action::Halt(halt) = step.action {
            run.halt = Some(errors::halted(halt, step.token, &input));
        }
    };
    if views.tree.is_some() || views.derivation.is_some() {
        let mut tree = Tree::new(analysis.grammar.start.into());
        while tree.len() <= limits::TREE_NODES
            && let Some(step) = parser.next()
        {
            tree.grow(&analysis.grammar, step);
            note(step, parser);
        }
        if tree.len() > limits::TREE_NODES {
            let help =
                "--trace and a plain parse keep no tree, and the stepper shows any part of one";
            run.halt = Some(
                limits::exceeded("the tree", limits::TREE_NODES, "nodes", help)
                    .within(&input.source),
            );
        } else {
            run.tree = Some(tree);
        }
    } else {
        while let Some(step) = parser.next_notable(u64::MAX) {
            note(step, parser);
        }
    }
    run.conflicts_used.extend(parser.conflicts_leapt());
    Run {
        steps: parser.progress().steps,
        error_count: parser.progress().errors,
        ..run
    }
}

fn say_what_went_wrong(console: &mut Console, run: &Run, loaded: &Loaded, source: &Arc<Source>) {
    console.answer = if run.halt.is_some() {
        Answer::None
    } else {
        (run.error_count == 0).into()
    };
    if let Some(Opinion::Sentence(turn)) = run.opinion {
        console.say(looking::second_opinion(&loaded.analysis.grammar, source, turn).within(source));
    }
    let hidden =
        (run.error_count - run.white_space_errors.saturating_sub(1)) as usize - run.errors.len();
    let more = Diagnostic::note(
        "more",
        format!("{} not shown", text::count(hidden, "more error")),
    );
    let more = (hidden > 0).then(|| more.help("--max-errors N shows more").within(source));
    let unsettled = run
        .conflicts_used
        .iter()
        .filter_map(|&(head, found)| loaded.analysis.conflicts.at(head, found))
        .filter(|conflict| !conflict.settled && run.halt.is_none());
    let remarks = unsettled
        .map(|conflict| errors::conflict_used(&loaded.analysis.grammar, conflict))
        .chain(run.halt.clone());
    let errors = run
        .errors
        .iter()
        .map(|error| error.diagnostic.clone())
        .chain(more);
    errors
        .chain(diagnostics::thin_out(
            remarks.map(|remark| remark.within(&loaded.source)),
        ))
        .for_each(|one| console.say(one));
}

fn print_tree(
    console: &mut Console,
    tree: &Tree,
    views: &ViewArgs,
    loaded: &Loaded,
    source: &Source,
) -> Outcome {
    let grammar = &loaded.analysis.grammar;
    match (views.derivation, console.is_json()) {
        (None, _) => {}
        (Some(side), true) => console.fields()?.put(
            "derivation",
            json::list(Forms::new(tree, grammar, side).map(ProductionId::number)),
        )?,
        (Some(side), false) => console.sheet(tree::derivation(tree, grammar, side))?,
    }
    let outline = match views.tree {
        None => return Ok(()),
        Some(TreeKind::Parse) => tree.outline(grammar),
        Some(TreeKind::Ast) => tree.abstracted(&loaded.analysis),
    };
    let labelled = Labelled {
        outline: &outline,
        grammar,
        source,
    };
    if console.is_json() {
        let mut fields = console.fields()?;
        json::tree(&mut fields, labelled)?;
        return Ok(outline
            .is_abstract
            .then(|| labelled.bracketed())
            .map_or(Ok(()), |line| fields.put("bracketed", line))?);
    }
    let format = console.format;
    let page = console.page();
    Ok(format.tree(labelled, page, console.block()?)?)
}

fn print_verdict(console: &mut Console, run: &Run, loaded: &Loaded) -> Outcome {
    let answer = console.answer;
    if console.is_json() {
        let mut fields = console.fields()?;
        fields.put("accepted", answer == Answer::Yes)?;
        json::errors(&mut fields, &loaded.analysis.grammar, &run.errors)?;
        fields.put("error_count", run.error_count)?;
        fields.put("step_count", run.steps)?;
        if let Some(opinion) = run.opinion {
            fields.put("derives", opinion.derives())?;
        }
        if let Some(survey) = &run.survey {
            fields.put("ambiguous", survey.is_ambiguous)?;
            json::meetings(&mut fields, &loaded.analysis.grammar, &survey.meetings)?;
        }
        return Ok(run
            .predictive
            .map_or(Ok(()), |end| fields.put("predictive_step_count", end.steps))?);
    }
    let survey = run
        .survey
        .as_ref()
        .filter(|_| console.kind() == Kind::Report);
    if let Some(survey) = survey.filter(|survey| !survey.meetings.is_empty()) {
        console.sheet(looking::meetings(&loaded.analysis, &survey.meetings))?;
    }
    let remark = if survey.is_some_and(|survey| survey.is_ambiguous) {
        " The input has more than one tree."
    } else if matches!(run.opinion, Some(Opinion::Sentence(_))) {
        " The grammar derives the input all the same."
    } else {
        ""
    };
    let comparison = run
        .predictive
        .map(|end| format!("; {}", errors::predictive_comparison(&end)));
    let steps = text::count(run.steps as usize, "step") + &comparison.unwrap_or_default();
    Ok(console.lines(match answer {
        // A document holds its table or tree, and nothing else.
        _ if console.kind() != Kind::Report => None,
        Answer::Yes => Some(format!("Accepted in {steps}.{remark}")),
        Answer::No => Some(format!(
            "Rejected with {}, in {steps}.{remark}",
            text::count(run.error_count as usize, "error")
        )),
        Answer::None => None,
    })?)
}
