//! What the Java code after a token's expression does to the lexer. The code is searched, and never run.

use super::DEFAULT;
use crate::notation::draft::Word;
use crate::notation::tools::scanner::Scanner;
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Effect {
    #[default]
    None,
    /// It calls `SwitchTo` under a condition, as one that counts nested comments does.
    MaySwitch,
    /// It gives text back, or changes the token's kind.
    Rewrites(Span),
}

#[derive(Default)]
pub(super) struct Action {
    /// The state that it switches to; the default one, if a condition may choose that.
    pub switch: Option<Word>,
    pub effect: Effect,
}

impl Action {
    /// Steps over the block of code that comes next, if one does.
    pub(super) fn read(scanner: &mut Scanner<'_>) -> Result<Self, Diagnostic> {
        let mut code = scanner.clone();
        scanner.skip_code("{", "}")?;
        let end = scanner.here().start;
        let mut action = Self::default();
        let mut has_condition = false;
        while code.here().start < end {
            let is_field = code.eat(".").is_some();
            let Some(name) = code.name() else {
                code.skip_token();
                continue;
            };
            let is_assigned = code.rest().starts_with('=') && !code.rest().starts_with("==");
            match name.text.as_str() {
                "if" => has_condition = true,
                "backup" => action.effect = Effect::Rewrites(name.span),
                "kind" if is_field && is_assigned => action.effect = Effect::Rewrites(name.span),
                "SwitchTo" if action.switch.is_none() && code.eat("(").is_some() => {
                    action.switch = code.name().filter(|state| !state.is("curLexState"));
                    // As in `SwitchTo(depth == 0 ? DEFAULT : COMMENT)`.
                    has_condition |= code.eat(")").is_none();
                    if has_condition && action.effect == Effect::None {
                        action.effect = Effect::MaySwitch;
                    }
                }
                DEFAULT if action.effect == Effect::MaySwitch => action.switch = Some(name),
                _ => {}
            }
        }
        Ok(action)
    }
}
