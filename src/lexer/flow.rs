//! Many tokens at once, with no branch that depends on the text.
//!
//! The end of one token and the start of the next are folded into a single edge, so lexing is one
//! table lookup for each byte. Anything unusual ends the batch and is left to [`super::Lexer::token`].

use super::automaton::{Automaton, Edge, START, StateId};
use super::patterns::Meaning;
use crate::grammar::Terminal;

/// A state has a move for each byte.
const ROW: usize = 256;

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

type Endings = [Ending; BATCH];

/// A reader's place in the text, its state, and how many tokens it has ended.
#[derive(Clone, Copy)]
struct Reader {
    at: usize,
    row: usize,
    count: usize,
}

impl Reader {
    fn new(at: usize) -> Self {
        Self {
            at,
            row: START as usize * ROW,
            count: 0,
        }
    }

    /// Takes one byte, if there is one and its move is known and usual.
    #[inline(always)]
    fn step(&mut self, text: &[u8], moves: &[Move], endings: &mut Endings) -> bool {
        let step = text
            .get(self.at)
            .and_then(|&byte| moves.get(self.row + usize::from(byte)));
        let Some(step) = step.filter(|step| step.next < UNUSUAL) else {
            return false;
        };
        endings[self.count % BATCH] = Ending {
            terminal: Terminal::new(step.ended as usize),
            end: self.at as u32,
        };
        *self = Self {
            at: self.at + 1,
            row: step.next as usize,
            count: self.count + usize::from(step.ended != 0),
        };
        true
    }
}

pub(super) struct Flow {
    /// A row for each state.
    moves: Vec<Move>,
    pub endings: Box<Endings>,
    second_half: Box<Endings>,
}

impl Flow {
    pub(super) fn new() -> Self {
        let blank = || {
            Box::new(
                [Ending {
                    terminal: Terminal::END,
                    end: 0,
                }; BATCH],
            )
        };
        Self {
            moves: Vec::new(),
            endings: blank(),
            second_half: blank(),
        }
    }

    /// To be called when the automaton renumbers its states.
    pub(super) fn forget(&mut self) {
        self.moves.clear();
    }

    /// Puts the tokens that end within `text` in `endings`, and gives their number.
    pub(super) fn run(
        &mut self,
        text: &[u8],
        automaton: &mut Automaton,
        meanings: &[Meaning],
    ) -> usize {
        let text = &text[..text.len().min(BATCH)];
        let mut reader = self.both_halves(text);
        loop {
            while reader.step(text, &self.moves, &mut self.endings) {}
            let Some(&byte) = text.get(reader.at) else {
                return reader.count;
            };
            let index = reader.row + usize::from(byte);
            self.moves.resize(
                self.moves.len().max(reader.row + ROW),
                Move {
                    next: UNKNOWN,
                    ended: 0,
                },
            );
            if self.moves[index].next == UNUSUAL || automaton.is_full() {
                return reader.count;
            }
            self.moves[index] = work_out((reader.row / ROW) as StateId, byte, automaton, meanings)
                .unwrap_or(Move {
                    next: UNUSUAL,
                    ended: 0,
                });
        }
    }

    /// Each lookup waits for the one before, so a processor has time for two readers at once. The second
    /// guesses that a token starts at a line near the middle, and its work counts only if the first agrees.
    fn both_halves(&mut self, text: &[u8]) -> Reader {
        let moves = &self.moves[..];
        let endings = &mut *self.endings;
        let second_half = &mut *self.second_half;
        let mut first = Reader::new(0);
        let Some(line_end) = memchr::memrchr(b'\n', &text[..text.len() / 2]) else {
            return first;
        };
        let mut second = Reader::new(line_end + 1);
        if !second.step(text, moves, second_half) {
            return first;
        }
        let meeting = second;
        let first_half = &text[..second.at];
        while first.step(first_half, moves, endings) && second.step(text, moves, second_half) {}
        while first.step(first_half, moves, endings) {}
        if (first.at, first.row) != (meeting.at, meeting.row) {
            return first;
        }
        endings[first.count..][..second.count].copy_from_slice(&second_half[..second.count]);
        Reader {
            count: first.count + second.count,
            ..second
        }
    }
}

fn work_out(
    state: StateId,
    byte: u8,
    automaton: &mut Automaton,
    meanings: &[Meaning],
) -> Option<Move> {
    let Edge { matched, next } = automaton.edge(state, Some(byte));
    if let Some(next) = next {
        return Some(Move {
            next: next * ROW as u32,
            ended: 0,
        });
    }
    let ended = match meanings[matched?] {
        Meaning::Terminal(terminal) => terminal.index() as u32,
        Meaning::Skip => 0,
        Meaning::Stray => return None,
    };
    Some(Move {
        next: automaton.edge(START, Some(byte)).next? * ROW as u32,
        ended,
    })
}
