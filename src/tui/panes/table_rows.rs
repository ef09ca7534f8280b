//! A row of the table as a list: each production with the terminals under which it stands.

use super::table_grid::{conflict_tone, entered, has_synch_cells};
use crate::grammar::{Nonterminal, ProductionId, Terminal};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::tui::stages::Stage;

/// Only so many productions of one rule are listed, around the one in use.
const MOST_ENTRIES: usize = 24;

fn terminals(
    model: &Model,
    head: Nonterminal,
    terminals: impl Iterator<Item = Terminal>,
    tone: Tone,
) -> Rich {
    /// Past this many, a row is not listed in any pane.
    const MOST: usize = 100;
    let grammar = model.session.grammar();
    let mut rich = Rich::default();
    for (index, terminal) in terminals.enumerate() {
        if index == MOST {
            return rich.then(" …", Tone::Faint);
        }
        let is_conflict = entered(model, head, terminal).len() > 1;
        let tone = match () {
            () if model.stage() == Stage::Parse
                && model.cell_in_use() == Some((head, terminal)) =>
            {
                Tone::Lit
            }
            () if is_conflict => conflict_tone(model, head, terminal),
            () if model.hit == Some(terminal.into()) => Tone::Hit,
            () => tone,
        };
        rich = rich
            .then(" ", Tone::Plain)
            .then(if is_conflict { "!" } else { "" }, tone)
            .then(grammar.label(terminal), tone);
    }
    rich
}

/// One entry for each production entered so far, and one for the synch cells.
fn entries(model: &Model, head: Nonterminal) -> Vec<Rich> {
    let analysis = model.session.analysis();
    let mut entries = production_entries(model, head);
    let mut synch = analysis.sets.follow[head]
        .iter()
        .filter(|&terminal| analysis.is_synch(head, terminal))
        .peekable();
    if has_synch_cells(model) && synch.peek().is_some() {
        entries.push(Rich::faint(" synch:").join(terminals(model, head, synch, Tone::Faint)));
    }
    entries
}

fn production_entries(model: &Model, head: Nonterminal) -> Vec<Rich> {
    let analysis = model.session.analysis();
    let all = &analysis.grammar[head].productions;
    let in_use = model.production_in_use();
    let before = all
        .partition_point(|&id| Some(id) < in_use)
        .min(all.len())
        .saturating_sub(MOST_ENTRIES / 2)
        .min(all.len().saturating_sub(MOST_ENTRIES));
    let is_entered = |id: &&ProductionId| id.number() as u64 <= model.table_place();
    let mut entries = Vec::new();
    for &id in all
        .iter()
        .skip(before)
        .take(MOST_ENTRIES)
        .filter(is_entered)
    {
        let (mark, tone) = match (in_use == Some(id), model.stage()) {
            (true, Stage::Table) => (Rich::new("•", Tone::New), Tone::New),
            (true, _) => (Rich::new("▸", Tone::Key), Tone::Terminal),
            (false, _) => (Rich::plain(" "), Tone::Terminal),
        };
        let number = mark.then(
            format!("{:>1$}:", id.number(), model.measures.digits),
            Tone::Strong,
        );
        entries.push(number.join(terminals(model, head, analysis.columns(id).iter(), tone)));
    }
    if all.len() > MOST_ENTRIES {
        entries.push(Rich::faint(format!(" … of {} productions", all.len())));
    }
    entries
}

/// The row of `head` with as many whole entries to a line as fit in `width` columns.
pub(super) fn packed(model: &Model, head: Nonterminal, width: usize) -> Vec<Rich> {
    const GAP: &str = "  ";
    let ruler = model.ruler();
    let indent = model.measures.digits + " : ".len();
    let mut lines: Vec<Rich> = Vec::new();
    // Nothing is put after an entry that had to be wrapped, where it would be overlooked.
    let mut is_open = false;
    for entry in entries(model, head) {
        let fits = |last: &mut Rich| {
            is_open && ruler.width(last) + GAP.len() + ruler.width(&entry) <= width
        };
        if let Some(last) = lines.pop_if(fits) {
            lines.push(last.then(GAP, Tone::Plain).join(entry));
        } else {
            let wrapped = ruler.hang(&entry, indent, width);
            is_open = wrapped.len() == 1;
            lines.extend(wrapped);
        }
    }
    lines
}

/// The row of `head` in `width` columns: an entry to a line, or run together if that takes more than `height` lines.
pub(super) fn lines(model: &Model, head: Nonterminal, width: usize, height: usize) -> Vec<Rich> {
    let indent = model.measures.digits + " : ".len();
    let entries = entries(model, head);
    let lines: Vec<_> = entries
        .iter()
        .flat_map(|entry| model.ruler().hang(entry, indent, width))
        .collect();
    if lines.len() <= height {
        return lines;
    }
    let lines = packed(model, head, width);
    if lines.len() <= height {
        return lines;
    }
    let is_in_use = |entry: &Rich| {
        entry
            .0
            .first()
            .is_some_and(|(_, tone)| matches!(tone, Tone::Key | Tone::New))
    };

    let lines = run_together(model, &entries, width);
    if lines.len() <= height {
        return lines;
    }
    // The synch cells give way first. FOLLOW has them too.
    let entries = production_entries(model, head);
    let lines = run_together(model, &entries, width);
    // What does not fit even so starts at the production in use.
    match entries
        .iter()
        .position(is_in_use)
        .filter(|&at| at > 0 && lines.len() > height)
    {
        Some(at) => run_together(
            model,
            &[&[Rich::faint(" …")], &entries[at..]].concat(),
            width,
        ),
        None => lines,
    }
}

/// The fewest lines that show all the productions of the row.
pub(super) fn least_height(model: &Model, head: Nonterminal, width: usize) -> usize {
    run_together(model, &production_entries(model, head), width).len()
}

fn run_together(model: &Model, entries: &[Rich], width: usize) -> Vec<Rich> {
    let joined = entries
        .iter()
        .cloned()
        .reduce(|all, entry| all.then(" ", Tone::Plain).join(entry));
    model.ruler().hang(&joined.unwrap_or_default(), 1, width)
}
