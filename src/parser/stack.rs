//! A stack whose copies share their common part, so that a snapshot does not cost its depth.

use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Stack<T> {
    own: Vec<T>,
    shared: Shared<T>,
}

/// The first `depth` items of a chain of chunks. `chunk` holds the topmost of them.
#[derive(Clone)]
struct Shared<T> {
    chunk: Option<Rc<Chunk<T>>>,
    depth: usize,
}

struct Chunk<T> {
    items: Box<[T]>,
    below: Shared<T>,
}

impl<T> Drop for Chunk<T> {
    /// Frees the chain in a loop; the default would recurse once for each chunk.
    fn drop(&mut self) {
        let mut next = self.below.chunk.take();
        while let Some(mut chunk) = next.and_then(Rc::into_inner) {
            next = chunk.below.chunk.take();
        }
    }
}

impl<T> Shared<T> {
    const EMPTY: Self = Self {
        chunk: None,
        depth: 0,
    };

    fn top_items(&self) -> &[T] {
        self.chunk
            .as_ref()
            .map_or(&[], |chunk| &chunk.items[..self.depth - chunk.below.depth])
    }
}

impl<T: Clone> Stack<T> {
    pub(crate) fn new() -> Self {
        Self {
            own: Vec::new(),
            shared: Shared::EMPTY,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.own.len() + self.shared.depth
    }

    pub(crate) fn top(&self) -> Option<&T> {
        self.own.last().or_else(|| self.shared.top_items().last())
    }

    pub(crate) fn push(&mut self, item: T) {
        self.own.push(item);
    }

    /// Pushes `items` so that the first of them is on top.
    pub(crate) fn push_all(&mut self, items: &[T]) {
        self.own.extend(items.iter().rev().cloned());
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        self.own.pop().or_else(|| self.pop_shared())
    }

    #[inline(never)]
    fn pop_shared(&mut self) -> Option<T> {
        let chunk = self.shared.chunk.as_ref()?;
        self.shared.depth -= 1;
        let index = self.shared.depth - chunk.below.depth;
        let item = chunk.items[index].clone();
        if index == 0 {
            self.shared = chunk.below.clone();
        }
        Some(item)
    }

    pub(crate) fn clear(&mut self) {
        self.own.clear();
        self.shared = Shared::EMPTY;
    }

    /// Top first.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &T> {
        let chain = std::iter::successors(Some(&self.shared), |shared| {
            Some(&shared.chunk.as_ref()?.below)
        });
        self.own
            .iter()
            .rev()
            .chain(chain.flat_map(|shared| shared.top_items().iter().rev()))
    }

    /// Makes the next `clone` take constant time and space.
    pub(crate) fn share(&mut self) {
        if !self.own.is_empty() {
            let depth = self.len();
            let below = std::mem::replace(&mut self.shared, Shared::EMPTY);
            self.shared = Shared {
                chunk: Some(Rc::new(Chunk {
                    items: self.own.drain(..).collect(),
                    below,
                })),
                depth,
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
            #![proptest_config(crate::testing::seeded(200))]

            #[test]
            fn snapshots_behave_like_copies_of_a_vector(operations in prop::collection::vec(0..5_u8, 0..80)) {
    let mut stack = Stack::new();
                let mut model = Vec::new();
                let mut snapshots = Vec::new();
                for (item, operation) in operations.into_iter().enumerate() {
                    match operation {
                        0 | 1 => {
                            stack.push(item);
                            model.push(item);
                        }
                        2 | 3 => prop_assert_eq!(stack.pop(), model.pop()),
                        _ => stack.share(),
                    }
                    snapshots.push((stack.clone(), model.clone()));
                }
                for (stack, model) in snapshots {
                    prop_assert!(stack.iter().eq(model.iter().rev()));
                    prop_assert_eq!((stack.len(), stack.top()), (model.len(), model.last()));
                }
            }
        }

    #[test]
    fn a_long_chain_is_freed_without_recursion() {
        let mut stack = Stack::new();
        let item = Rc::new(());
        for _ in 0..300_000 {
            stack.push(Rc::clone(&item));
            stack.share();
        }
        drop(stack);
        assert_eq!(Rc::strong_count(&item), 1);
    }
}
