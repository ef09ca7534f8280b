//! Where the new members of a set came from.

use crate::analysis::{Analysis, Change, History, SetKind};
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};

/// Only this many symbols of a body are looked at for the source of a member.
const LONGEST_BODY: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    /// The member is written in the production.
    Body,
    Set(SetKind, Nonterminal),
}

/// Members that one production brought from one source.
pub(crate) struct Gain {
    pub members: Vec<Terminal>,
    pub production: ProductionId,
    pub source: Source,
}

fn source(
    analysis: &Analysis,
    history: &History,
    kind: SetKind,
    change: &Change,
    member: Terminal,
) -> Source {
    let Analysis { grammar, sets, .. } = analysis;
    let production = &grammar[change.visit.production];
    let body = &production.body[..production.body.len().min(LONGEST_BODY)];
    let had_it = |inner: Nonterminal| {
        history.log(SetKind::First).of(inner).any(|earlier| {
            earlier.visit < change.visit && earlier.members.members().any(|other| other == member)
        })
    };
    let supplies = |&&symbol: &&Symbol| match symbol {
        Symbol::Terminal(terminal) => terminal == member,
        Symbol::Nonterminal(inner) => {
            sets.first[inner].contains(member) && (kind == SetKind::Follow || had_it(inner))
        }
    };
    let supplier = if kind == SetKind::Follow {
        let mut places = (0..body.len()).filter(|&at| body[at] == change.target.into());
        places.find_map(|at| sets.left_edge(&body[at + 1..]).iter().find(supplies))
    } else {
        sets.left_edge(body).iter().find(supplies)
    };
    match supplier {
        Some(&Symbol::Nonterminal(inner)) => Source::Set(SetKind::First, inner),
        None if kind == SetKind::Follow => Source::Set(SetKind::Follow, production.head),
        Some(Symbol::Terminal(_)) | None => Source::Body,
    }
}

/// What `changes` to one set amount to, for at most `most` members. Becoming nullable is a gain of no members.
pub(crate) fn gains<'a>(
    analysis: &Analysis,
    history: &History,
    kind: SetKind,
    changes: impl Iterator<Item = &'a Change>,
    mut most: usize,
) -> Vec<Gain> {
    let mut gains: Vec<Gain> = Vec::new();
    for change in changes {
        let production = change.visit.production;
        if kind == SetKind::Nullable {
            gains.push(Gain {
                members: Vec::new(),
                production,
                source: Source::Body,
            });
        }
        for member in change.members.members().take(most) {
            most -= 1;
            let source = source(analysis, history, kind, change, member);
            match gains
                .iter_mut()
                .find(|gain| gain.production == production && gain.source == source)
            {
                Some(gain) => gain.members.push(member),
                None => gains.push(Gain {
                    members: vec![member],
                    production,
                    source,
                }),
            }
        }
    }
    gains
}
