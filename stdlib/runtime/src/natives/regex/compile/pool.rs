//! Collects the data of a program.
//!
//! Invariant: equal lists are stored once.

use rustc_hash::FxHashMap;

use crate::natives::regex::chars::CharSet;
use crate::natives::regex::program::Data;
use crate::natives::regex::{Budget, NoRoom};

pub(super) struct Pool {
    pub budget: Budget,
    words: Vec<i32>,
    offsets: FxHashMap<Vec<i32>, usize>,
}

impl Pool {
    pub fn new(budget: Budget) -> Self {
        Self { budget, words: Vec::new(), offsets: FxHashMap::default() }
    }

    pub fn data(&self) -> Data<'_> {
        Data(&self.words)
    }

    pub fn list(&mut self, items: Vec<i32>) -> Result<usize, NoRoom> {
        if let Some(&offset) = self.offsets.get(&items) {
            return Ok(offset);
        }
        self.budget.spend(1 + items.len())?;
        let offset = self.words.len();
        self.words.push(items.len() as i32);
        self.words.extend(&items);
        self.offsets.insert(items, offset);
        Ok(offset)
    }

    pub fn text(&mut self, points: &[u32]) -> Result<usize, NoRoom> {
        self.list(points.iter().map(|&point| point as i32).collect())
    }

    /// Stores what `Data::set` reads.
    pub fn set(&mut self, set: &CharSet) -> Result<usize, NoRoom> {
        let mut words = vec![0; 8];
        for &(first, last) in set.ranges() {
            for point in first..=last.min(0xFF) {
                words[point as usize / 32] |= 1 << (point % 32);
            }
            if last > 0xFF {
                words.extend([first as i32, last as i32]);
            }
        }
        self.list(words)
    }
}
