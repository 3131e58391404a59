//! Finds what lets a search pass over places at which no match starts.
//!
//! Invariant: an attempt that is left out would have failed without changing the match that is found.

use super::pool::Pool;
use crate::natives::regex::NoRoom;
use crate::natives::regex::program::{Op, Starts, Step};
use crate::natives::regex::syntax::{Anchor, Greed, Node, Pattern, UNBOUNDED};

pub(super) fn places(pattern: &Pattern) -> Starts {
    let first = match &pattern.root {
        Node::Sequence(parts) => parts.first(),
        root => Some(root),
    };
    match (first, pattern.step) {
        (Some(Node::Anchor(Anchor::TextStart)), _) => Starts::First,
        (_, Step::Unit) => Starts::EachUnit,
        (_, Step::CodePoint) => Starts::EachCodePoint,
    }
}

/// A literal that every match holds, and the set of the run before it, as in `\w+@`.
#[derive(Clone, Copy)]
pub(super) struct Landmark {
    pub text: usize,
    pub lead: Option<usize>,
}

pub(super) fn landmark(code: &[Op], pool: &mut Pool) -> Result<Option<Landmark>, NoRoom> {
    let mut lead = None;
    for &op in code {
        match op {
            Op::Open { .. } | Op::Close { .. } => {}
            Op::Anchor { anchor: Anchor::LineStart | Anchor::UnixLineStart | Anchor::WordEdge } => {}
            Op::Run { set, max: UNBOUNDED, greed: Greed::Greedy, .. } if lead.is_none() => lead = Some(set),
            Op::Unit { unit } => return Ok(Some(Landmark { text: pool.text(&[unit])?, lead })),
            Op::Units { text } => return Ok(Some(Landmark { text, lead })),
            _ => break,
        }
    }
    Ok(None)
}

/// An attempt from within a leading `x*` goes on only from places that the attempt before it has tried.
pub(super) fn leading_run(code: &[Op]) -> Option<usize> {
    let pc = code.iter().take_while(|op| matches!(op, Op::Open { .. })).count();
    let is_open = matches!(code[pc], Op::Run { max: UNBOUNDED, greed: Greed::Greedy, .. });
    (is_open && !attempts_interact(code)).then_some(pc)
}

/// Whether an attempt can depend on where it started, or leave a capture behind when it fails.
fn attempts_interact(code: &[Op]) -> bool {
    let mut atomic_depth = 0_usize;
    code.iter().any(|op| {
        match op {
            Op::Mark { .. } | Op::Look { .. } | Op::Rounds { .. } => atomic_depth += 1,
            Op::Cut { .. } | Op::EndLook { .. } | Op::EndRound { .. } => atomic_depth -= 1,
            _ => {}
        }
        match op {
            Op::Backreference { .. } | Op::Anchor { anchor: Anchor::GraphemeEdge } => true,
            Op::Close { .. } => atomic_depth > 0,
            Op::Rounds { group: Some(_), .. } => atomic_depth > 1,
            _ => false,
        }
    })
}
