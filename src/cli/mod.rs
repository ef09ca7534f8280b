//! Arguments in, output and an exit code out.

mod args;
mod console;
mod explain;
mod inspect;
mod parse;
mod products;
mod stepper;

use std::mem::ManuallyDrop;
use std::process::ExitCode;

use clap::Parser;

use crate::files::Loaded;
use crate::report::{Format, Look};
use crate::source::Diagnostic;
use args::{Cli, Command, GrammarArgs};
use console::{Console, Outcome};

pub(crate) fn run() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(fault) => return refuse(&fault),
    };
    let mut console = Console::new(Look { format: cli.format, ascii: cli.ascii });
    let outcome = dispatch(&cli, &mut console);
    console.finish(outcome)
}

fn dispatch(cli: &Cli, console: &mut Console) -> Outcome {
    let Some(command) = &cli.command else { return stepper::run(console, &cli.stepper) };
    let mut with = |grammar: &GrammarArgs, run: &dyn Fn(&mut Console, &Loaded) -> Outcome| {
        // The process is about to end, and freeing a large grammar piece by piece would only delay that.
        console.load(grammar).map(ManuallyDrop::new).and_then(|loaded| run(console, &loaded))
    };
    match command {
        Command::Check { grammar, explain: false } => with(grammar, &inspect::check),
        Command::Check { grammar, explain: true } => with(grammar, &explain::check),
        Command::Sets { grammar, iterations } => {
            with(grammar, &|console, loaded| inspect::sets(console, loaded, *iterations))
        }
        Command::Table { grammar } => with(grammar, &inspect::table),
        Command::Why { grammar, question } => {
            with(grammar, &|console, loaded| explain::why(console, loaded, question))
        }
        Command::Fix(args) => with(&args.grammar, &|console, loaded| explain::fix(console, loaded, args)),
        Command::Generate { grammar, lang } => {
            with(grammar, &|console, loaded| products::generate(console, loaded, *lang))
        }
        Command::Diagram { grammar, nonterminals } => {
            with(grammar, &|console, loaded| products::diagram(console, loaded, nonterminals))
        }
        Command::Parse(args) => parse::run(console, args),
        Command::Examples { name } => inspect::examples(console, name.as_deref()),
    }
}

/// Prints help, the version or a usage error; the last as JSON if that was asked for.
fn refuse(fault: &clap::Error) -> ExitCode {
    let words: Vec<_> = std::env::args_os().collect();
    let wants_json = words.iter().any(|word| word == "--format=json")
        || words.windows(2).any(|pair| pair == ["--format", "json"]);
    if !(wants_json && fault.use_stderr()) {
        // A closed pipe is no reason to complain.
        let _ = fault.print();
        return ExitCode::from(if fault.use_stderr() { 2 } else { 0 });
    }
    let text = fault.to_string();
    let cause: Vec<_> = text.lines().take_while(|line| !line.is_empty()).map(str::trim).collect();
    let usage = Diagnostic::error("usage", cause.join(" ").trim_start_matches("error: "))
        .help("see `ll1-tui --help`");
    Console::new(Look { format: Format::Json, ascii: false }).finish(Err(usage.into()))
}
