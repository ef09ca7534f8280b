//! A tree drawn from the root down, as in a textbook.

use super::labelled::Labelled;
use crate::source::text;
use crate::source::text::Charset;

/// No screen shows a tree with more rows than this from the top down.
const MOST_ROWS: usize = 1000;

/// Some text at a column of a line; `row` is the row of the outline that it labels, or `None` for branches.
pub(crate) struct Stroke {
    pub column: usize,
    pub text: String,
    pub row: Option<usize>,
}

/// The lines of the drawing, each with its strokes from left to right; `None` if it is wider than `columns`.
pub(crate) fn draw(
    tree: Labelled<'_>,
    columns: usize,
    charset: Charset,
) -> Option<Vec<Vec<Stroke>>> {
    let rows = Some(&tree.outline.rows).filter(|rows| rows.len() <= MOST_ROWS)?;
    let labels: Vec<[String; 2]> = rows
        .iter()
        .map(|row| {
            tree.label_parts(row)
                .map(|part| charset.spell(&part).into_owned())
        })
        .collect();
    let mut children = vec![Vec::new(); rows.len()];
    rows.iter()
        .enumerate()
        .filter_map(|(index, row)| Some((index, row.parent()?)))
        .for_each(|(index, parent)| children[parent].push(index));
    let roots: Vec<_> = (0..rows.len())
        .filter(|&index| rows[index].depth == 0)
        .collect();
    let (widths, gap) = [2, 1]
        .into_iter()
        .map(|gap| (widths(&labels, &children, gap), gap))
        .find(|(widths, gap)| span(&roots, widths, *gap) <= columns)?;

    let mut lefts = vec![0; rows.len()];
    let place = |lefts: &mut [usize], siblings: &[usize], from: usize| {
        siblings.iter().fold(from, |left, &sibling| {
            lefts[sibling] = left;
            left + widths[sibling] + gap
        })
    };
    place(&mut lefts, &roots, 0);
    for index in 0..rows.len() {
        let from = lefts[index] + (widths[index] - span(&children[index], &widths, gap)) / 2;
        place(&mut lefts, &children[index], from);
    }
    let mut centres = vec![0; rows.len()];
    let mut lines = Vec::<Vec<Stroke>>::new();
    for index in (0..rows.len()).rev() {
        let below: Vec<_> = children[index]
            .iter()
            .map(|&child| centres[child])
            .collect();
        centres[index] = match below.len() {
            0 => lefts[index] + (widths[index] - 1) / 2,
            count if count % 2 == 1 => below[count / 2],
            count => usize::midpoint(below[0], below[count - 1]),
        };
        let line = 2 * rows[index].depth as usize;
        lines.resize_with(lines.len().max(line + 2), Vec::new);
        for (offset, part) in labels[index]
            .iter()
            .enumerate()
            .filter(|(offset, part)| !part.is_empty() && (*offset == 0 || below.is_empty()))
        {
            let width = text::width(part).max(1);
            let column = centres[index]
                .saturating_sub((width - 1) / 2)
                .clamp(lefts[index], lefts[index] + widths[index] - width);
            lines[line + offset].push(Stroke {
                column,
                text: part.clone(),
                row: Some(index),
            });
        }
        lines[line + 1].extend(below.first().map(|&column| {
            Stroke {
                column,
                text: charset
                    .spell(&branches(centres[index], &below))
                    .into_owned(),
                row: None,
            }
        }));
    }
    lines.pop_if(|last| last.is_empty());
    lines
        .iter_mut()
        .for_each(|line| line.sort_by_key(|stroke| stroke.column));
    Some(lines)
}

fn span(siblings: &[usize], widths: &[usize], gap: usize) -> usize {
    siblings
        .iter()
        .map(|&sibling| widths[sibling] + gap)
        .sum::<usize>()
        .saturating_sub(gap)
}

fn widths(labels: &[[String; 2]], children: &[Vec<usize>], gap: usize) -> Vec<usize> {
    let mut widths = vec![0; labels.len()];
    for index in (0..labels.len()).rev() {
        widths[index] = labels[index]
            .iter()
            .map(|part| text::width(part))
            .fold(span(&children[index], &widths, gap).max(1), usize::max);
    }
    widths
}

/// The line that joins a parent at column `parent` to children at the columns `below`.
fn branches(parent: usize, below: &[usize]) -> String {
    let first = below[0];
    let last = below[below.len() - 1];
    let glyph = |column| match (column == parent, below.contains(&column)) {
        _ if first == last => '│',
        _ if column == first => '┌',
        _ if column == last => '┐',
        (true, true) => '┼',
        (true, false) => '┴',
        (false, true) => '┬',
        (false, false) => '─',
    };
    (first..=last).map(glyph).collect()
}

pub(crate) fn as_text(line: &[Stroke]) -> String {
    line.iter().fold(String::new(), |line, stroke| {
        text::pad(&line, stroke.column) + &stroke.text
    })
}
