//! Laws of the calculus, tried on random well-formed class tables. See `docs/soundness.md`.
//!
//! Invariant: a run depends on its seeds alone. `JL5_LAWS=N` tries N times as many tables, and
//! `JL5_LAWS_SEED=S` starts at seed S.

mod declarative;
mod inference;
mod join;
mod random;
mod subtyping;
mod unification;
mod uniting;
mod world;

use std::collections::BTreeMap;
use world::{Forms, World};

/// What a law has seen so far.
#[derive(Default)]
struct Tally {
    counts: BTreeMap<&'static str, u64>,
    /// The counter-examples in the current table.
    broken: Vec<String>,
}

impl Tally {
    fn count(&mut self, what: &'static str) {
        *self.counts.entry(what).or_default() += 1;
    }

    /// Counts one check of this kind, and keeps the counter-example if it fails.
    fn check(&mut self, what: &'static str, holds: bool, example: impl FnOnce() -> String) {
        self.count(what);
        if !holds {
            self.broken.push(format!("{what}: {}", example()));
        }
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// Tries `law` on this many tables. Every kind of check in `expected` must come up, so that none is vacuous.
fn try_law(tables: u64, forms: Forms, expected: &[&str], law: fn(&mut World, &mut Tally)) {
    let (first, tables) = (setting("JL5_LAWS_SEED", 0), tables * setting("JL5_LAWS", 1));
    let run = move || {
        let (mut tally, mut failures) = (Tally::default(), Vec::new());
        for seed in first..first + tables {
            let mut world = World::new(seed, forms);
            law(&mut world, &mut tally);
            let shortest = std::mem::take(&mut tally.broken).into_iter().min_by_key(String::len);
            if world.types.is_exhausted() {
                tally.count("tables on which the budget ran out");
            } else if let Some(example) = shortest {
                failures.push(format!("seed {seed}, {example}\n{}", world.describe()));
            }
        }
        (tally.counts, failures)
    };
    let thread = std::thread::Builder::new().stack_size(256 << 20).spawn(run).unwrap();
    let (counts, mut failures) = thread.join().unwrap();
    println!("{}: {tables} tables, {counts:?}", std::thread::current().name().unwrap_or_default());
    failures.sort_by_key(String::len);
    assert!(
        failures.is_empty(),
        "broken in {} tables:\n{}",
        failures.len(),
        failures[..failures.len().min(5)].join("\n")
    );
    assert!(expected.iter().all(|what| counts.contains_key(what)), "some of {expected:?} never came up");
    let exhausted = counts.get("tables on which the budget ran out").copied().unwrap_or_default();
    assert!(exhausted <= tables / 10, "the budget ran out on {exhausted} tables");
}
