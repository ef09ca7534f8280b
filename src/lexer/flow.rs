//! Many tokens at once, with no branch that depends on the text.
//!
//! The end of one token and the start of the next are folded into a single edge, so lexing is one
//! table lookup for each byte. Anything unusual ends the batch and is left to [`super::Lexer::token`].

use super::automaton::{Automaton, Edge, START, StateId};
use super::patterns::Meaning;
use crate::grammar::Terminal;

/// The most bytes in a batch, and so the most tokens.
pub(crate) const BATCH: usize = 4096;

/// In `next`, which otherwise is the index of a state's row.
const UNKNOWN: u32 = u32::MAX;
const UNUSUAL: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
struct Move {
    next: u32,
    /// The terminal that ends before this byte; 0, the end marker, stands for none.
    ended: u32,
}

/// A terminal, and how far from the start of its batch it ends.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    pub terminal: Terminal,
    pub end: u32,
}

pub(super) struct Flow {
    /// 256 for each state.
    moves: Vec<Move>,
    pub endings: Box<[Ending; BATCH]>,
}

impl Flow {
    pub(super) fn new() -> Self {
        Self { moves: Vec::new(), endings: Box::new([Ending { terminal: Terminal::END, end: 0 }; BATCH]) }
    }

    /// To be called when the automaton renumbers its states.
    pub(super) fn forget(&mut self) {
        self.moves.clear();
    }

    /// Puts the tokens that end within `text` in `endings`, and gives their number.
    pub(super) fn run(&mut self, text: &[u8], automaton: &mut Automaton, meanings: &[Meaning]) -> usize {
        let text = &text[..text.len().min(BATCH)];
        let (mut row, mut at, mut count) = (START as usize * 256, 0, 0);
        loop {
            let (moves, endings) = (&self.moves[..], &mut *self.endings);
            while let Some(&byte) = text.get(at)
                && let Some(&step) = moves.get(row + usize::from(byte)).filter(|step| step.next < UNUSUAL)
            {
                endings[count % BATCH] =
                    Ending { terminal: Terminal::new(step.ended as usize), end: at as u32 };
                count += usize::from(step.ended != 0);
                (row, at) = (step.next as usize, at + 1);
            }
            let Some(&byte) = text.get(at) else { return count };
            let index = row + usize::from(byte);
            self.moves.resize(self.moves.len().max(row + 256), Move { next: UNKNOWN, ended: 0 });
            if self.moves[index].next == UNUSUAL || automaton.is_full() {
                return count;
            }
            self.moves[index] = work_out((row / 256) as StateId, byte, automaton, meanings)
                .unwrap_or(Move { next: UNUSUAL, ended: 0 });
        }
    }
}

fn work_out(state: StateId, byte: u8, automaton: &mut Automaton, meanings: &[Meaning]) -> Option<Move> {
    let Edge { matched, next } = automaton.edge(state, Some(byte));
    if let Some(next) = next {
        return Some(Move { next: next * 256, ended: 0 });
    }
    let ended = match meanings[matched?] {
        Meaning::Terminal(terminal) => terminal.index() as u32,
        Meaning::Skip => 0,
        Meaning::Stray => return None,
    };
    Some(Move { next: automaton.edge(START, Some(byte)).next? * 256, ended })
}
