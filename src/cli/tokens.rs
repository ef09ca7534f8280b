//! The `tokens` command.

use super::args::{MOST_ERRORS, TokensArgs};
use super::console::{Console, Outcome};
use super::input::{self, Subject};
use crate::files::Origin;
use crate::format::json;
use crate::lexer::Lexer;
use crate::wording::{diagnostics, errors, spellings};

pub(crate) fn run(console: &mut Console, args: &TokensArgs) -> Outcome {
    let options = args.grammar.reading.options();
    let origin = input::origin(&args.input)?;
    let loaded = console.load_for(
        &Origin::grammar(&args.grammar.grammar),
        Some(&origin),
        &options,
    )?;
    let subject = Subject::read(console, &loaded, &args.input, &options)?;
    let grammar = &subject.loaded.analysis.grammar;
    let source = &subject.source;
    let mut lexer =
        Lexer::new(grammar, args.input.lexing()).map_err(|fault| fault.within(&loaded.source))?;

    let mut has_said_white_space = false;
    let mut strays = Vec::new();
    for token in lexer
        .tokens(&source.text)
        .filter(|token| token.terminal.is_none())
    {
        let is_repeat = errors::is_refused_white_space(token, source)
            && std::mem::replace(&mut has_said_white_space, true);
        if !is_repeat && strays.len() < MOST_ERRORS {
            strays.push(errors::stray_text(token, None, grammar, source).within(source));
        }
    }
    console.answer = strays.is_empty().into();
    if let Some(first) = strays.first_mut() {
        subject.offer_guess(first);
    }
    diagnostics::thin_out(strays.into_iter())
        .into_iter()
        .for_each(|error| console.say(error));

    if console.is_json() {
        let mut fields = console.fields()?;
        json::tokens(&mut fields, grammar, source, &mut lexer)?;
        return Ok(fields.put("guessed", subject.guessed_lines())?);
    }
    Ok(console.sheet(spellings::tokens(grammar, source, &mut lexer))?)
}
