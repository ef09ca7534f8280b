//! A second opinion on an input that a method did not accept.

use std::sync::Arc;

use super::machine::Fate;
use super::method::{Parser, Workings};
use super::settings::{Method, Recovery, Settings};
use super::step::Action;
use crate::analysis::Analysis;
use crate::grammar::ProductionId;
use crate::lexer::Token;
use crate::source::Source;

/// So many of the table parser's choices are followed where they differ from the general parser's and are not wrong.
const MOST_DETOURS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opinion {
    Sentence(Option<WrongTurn>),
    NoSentence,
    /// The bound was passed.
    Unknown,
}

/// The step after which the table parser could no longer accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WrongTurn {
    pub step: u64,
    pub token: Token,
    /// `None` where it stopped at left recursion.
    pub taken: Option<ProductionId>,
    pub needed: ProductionId,
}

impl Opinion {
    pub(crate) fn derives(self) -> Option<bool> {
        match self {
            Self::Sentence(_) => Some(true),
            Self::NoSentence => Some(false),
            Self::Unknown => None,
        }
    }
    /// Asks the general parser, which may take about this much `work`.
    pub(crate) fn ask(
        analysis: &Arc<Analysis>,
        source: &Arc<Source>,
        settings: &Settings,
        work: usize,
    ) -> Self {
        let mut general_settings = Settings {
            method: Method::General,
            recovery: Recovery::None,
            choices: Default::default(),
            ..settings.clone()
        };
        let table_settings = Settings {
            method: Method::Table,
            recovery: Recovery::None,
            ..settings.clone()
        };
        let mut turn = None;
        for detour in 0..=MOST_DETOURS {
            let parsers = Parser::new(analysis, source, &general_settings)
                .ok()
                .zip(Parser::new(analysis, source, &table_settings).ok());
            let Some((mut general, table)) =
                parsers.filter(|(general, _)| general.study(work).is_none())
            else {
                return Self::Unknown;
            };
            match general.clone().run_to(u64::MAX).ending {
                Some(Action::Accept) if settings.method.workings() == Workings::Search => {
                    return Self::Sentence(None);
                }
                Some(Action::Accept) => {}
                _ if detour > 0 => break,
                Some(Action::Reject) => return Self::NoSentence,
                _ => return Self::Unknown,
            }
            let Some((theirs, ours)) = table
                .zip(general.by_ref())
                .find(|(theirs, ours)| theirs.action != ours.action)
            else {
                break;
            };
            let Some(needed) = ours.action.production() else {
                break;
            };
            let taken = theirs.action.production();
            turn = Some(WrongTurn {
                step: general.steps(),
                token: ours.token,
                taken,
                needed,
            });
            // Precedence may have led the general parser away from a production that works too.
            let could_work = general.rivals(ours).into_iter().flatten().any(|rival| {
                Some(rival.production) == taken && !matches!(rival.fate, Fate::Dies { .. })
            });
            match taken.filter(|_| could_work && !analysis.grammar.declarations.levels.is_empty()) {
                Some(taken) => general_settings.choices.insert(general.steps() - 1, taken),
                None => break,
            };
        }
        Self::Sentence(turn)
    }
}
