//! Measures what a part of a pattern can match.
//!
//! Invariant: lengths count characters as the pattern writes them, so `shortest` never exceeds the units matched.

use super::{Greed, Node, Repeat, UNBOUNDED};

impl Node {
    pub fn shortest(&self) -> usize {
        let length = match self {
            Self::Set(_) | Self::Canonical(..) | Self::Composed(_) | Self::LineBreak | Self::Grapheme => 1,
            Self::Literal(text, _) => text.len(),
            Self::Anchor(_) | Self::Backreference(..) | Self::Look(..) => 0,
            Self::Sequence(parts) => parts.iter().map(Self::shortest).sum(),
            Self::Alternatives(choices) => choices.iter().map(Self::shortest).min().unwrap_or(0),
            Self::Group(_, body) | Self::Atomic(body) => body.shortest(),
            Self::Repeat(repeat, body) => repeat.min * body.shortest(),
        };
        length.min(UNBOUNDED)
    }

    /// Whether it has no alternatives and no varying count. Java never backtracks into a repeated group of this kind.
    pub fn is_straight(&self) -> bool {
        match self {
            Self::Alternatives(_) | Self::Canonical(..) | Self::Composed(_) | Self::Grapheme => false,
            Self::Sequence(parts) => parts.iter().all(Self::is_straight),
            Self::Group(_, body) | Self::Atomic(body) => body.is_straight(),
            Self::Repeat(repeat, body) => repeat.min == repeat.max && body.is_straight(),
            _ => true,
        }
    }

    /// The longest match as Java reckons it for a look-behind, or `None` where Java sees no limit.
    pub(super) fn longest(&self) -> Option<i32> {
        self.reach(Reach::default()).map(Reach::total)
    }

    fn reach(&self, so_far: Reach) -> Option<Reach> {
        Some(match self {
            Self::Set(_) => so_far.plus(1),
            Self::LineBreak => so_far.plus(2),
            Self::Literal(text, _) => so_far.plus(text.len() as i32),
            Self::Canonical(text, _) => so_far.after_choice(text.len() as i32),
            Self::Anchor(_) | Self::Look(..) | Self::Composed(_) | Self::Grapheme => so_far,
            Self::Backreference(..) => return None,
            Self::Sequence(parts) => parts.iter().try_fold(so_far, |so_far, part| part.reach(so_far))?,
            Self::Alternatives(choices) => {
                so_far.after_choice(choices.iter().try_fold(-1, |most, choice| Some(choice.longest()?.max(most)))?)
            }
            Self::Group(_, body) => body.reach(so_far)?,
            Self::Atomic(body) => body.reach_as_a_whole(so_far)?,
            Self::Repeat(repeat, body) => body.reach_repeated(*repeat, so_far)?,
        })
    }

    fn reach_as_a_whole(&self, so_far: Reach) -> Option<Reach> {
        Some(Reach { recent: self.reach(Reach { settled: 0, ..so_far })?.total(), ..so_far })
    }

    fn reach_repeated(&self, repeat: Repeat, so_far: Reach) -> Option<Reach> {
        let backtracks = matches!(self, Self::Group(..)) && repeat.greed != Greed::Possessive;
        match self {
            Self::Set(_) if repeat.is_open_and_greedy() => Some(so_far.plus(i32::MAX)),
            _ if repeat.is_optional() && backtracks => Some(so_far.after_choice(self.longest()?.max(0))),
            _ if repeat.is_optional() => self.reach_as_a_whole(so_far),
            _ if backtracks && !self.is_straight() => None,
            _ => {
                let reach = so_far.plus(self.longest()?.wrapping_mul(repeat.max as i32));
                (reach.recent >= so_far.recent).then_some(reach)
            }
        }
    }
}

/// A length that wraps around. Java notices that only at a count, and only in the part since the last alternatives.
#[derive(Clone, Copy, Default)]
struct Reach {
    settled: i32,
    recent: i32,
}

impl Reach {
    fn total(self) -> i32 {
        self.settled.wrapping_add(self.recent)
    }

    fn plus(self, length: i32) -> Self {
        Self { recent: self.recent.wrapping_add(length), ..self }
    }

    fn after_choice(self, length: i32) -> Self {
        Self { settled: self.plus(length).total(), recent: 0 }
    }
}
