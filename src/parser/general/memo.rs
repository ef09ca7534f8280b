//! A map with its latest answers in front of it. Most tokens ask what was asked a moment ago.

use rustc_hash::FxHashMap;

const SLOT_BITS: u32 = 10;
/// No key is this.
const VACANT: u64 = u64::MAX;
/// 2⁶⁴ divided by the golden ratio, which spreads near keys far apart.
const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;

pub(super) struct Memo<V> {
    recent: Box<[(u64, V); 1 << SLOT_BITS]>,
    all: FxHashMap<u64, V>,
}

fn slot(key: u64) -> usize {
    (key.wrapping_mul(SPREAD) >> (u64::BITS - SLOT_BITS)) as usize
}

impl<V: Copy + Default> Memo<V> {
    pub(super) fn new() -> Self {
        Self {
            recent: Box::new([(VACANT, V::default()); 1 << SLOT_BITS]),
            all: FxHashMap::default(),
        }
    }

    #[inline(always)]
    pub(super) fn get(&mut self, key: u64) -> Option<V> {
        let (known, value) = self.recent[slot(key)];
        if known == key {
            Some(value)
        } else {
            self.recall(key)
        }
    }

    #[inline(never)]
    fn recall(&mut self, key: u64) -> Option<V> {
        let value = *self.all.get(&key)?;
        self.recent[slot(key)] = (key, value);
        Some(value)
    }

    pub(super) fn insert(&mut self, key: u64, value: V) {
        self.all.insert(key, value);
    }
}
