//! The complete items that are yet to be passed on.
//!
//! A tree must be final before it becomes part of another. So the item for the shorter text goes
//! first, and of two for the same text the inner rule's.

use super::dots::Dots;
use super::item::{Item, Items};

#[inline(always)]
pub(super) fn urgency(dots: &Dots, complete: Item) -> u64 {
    u64::from(complete.origin) << u32::BITS | u64::from(!dots[complete.dot].unit_order)
}

#[derive(Default)]
pub(super) struct Agenda {
    /// The most urgent last.
    entries: Vec<Entry>,
    /// That of the item taken last.
    now: u64,
    /// Only a cycle can bring an item back after its turn. These have had theirs.
    passed: Items,
}

#[derive(Clone, Copy)]
struct Entry {
    urgency: u64,
    item: Item,
}

impl Agenda {
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.passed.clear();
        self.now = u64::MAX;
    }

    /// Adds `item`, or else gives the one like it that is here already.
    #[inline(always)]
    pub(super) fn add(&mut self, dots: &Dots, item: Item) -> Option<&mut Item> {
        let urgency = urgency(dots, item);
        self.entries.push(Entry { urgency, item });
        if self.entries.len() == 1 && urgency < self.now {
            None
        } else {
            self.sort_in_last()
        }
    }

    #[inline(never)]
    fn sort_in_last(&mut self) -> Option<&mut Item> {
        let entry = self.entries.pop()?;
        let order = |entry: &Entry| (entry.urgency, entry.item.dot, entry.item.edges);
        match self.entries.binary_search_by_key(&order(&entry), order) {
            Ok(index) => return Some(&mut self.entries[index].item),
            Err(_) if entry.urgency >= self.now && self.passed.add(entry.item).is_some() => {}
            Err(index) => self.entries.insert(index, entry),
        }
        None
    }

    #[inline(always)]
    pub(super) fn take(&mut self, dots: &Dots) -> Option<Item> {
        if dots[self.entries.last()?.item.dot].is_cyclic {
            self.note_last_passed();
        }
        let Entry { urgency, item } = self.entries.pop()?;
        self.now = urgency;
        Some(item)
    }

    #[inline(never)]
    fn note_last_passed(&mut self) {
        if let Some(last) = self.entries.last() {
            self.passed.add(last.item);
        }
    }
}
