//! What passes ask about code. Nothing here changes it.

mod counters;
mod effects;
mod flow;
mod hierarchy;
mod loop_survey;
mod loops;
mod placement;
mod weights;

pub(super) use counters::{Counter, counters};
pub(super) use effects::{Effects, Slot, Writes};
pub(super) use flow::{Flow, Scopes};
pub(super) use hierarchy::Hierarchy;
pub(super) use loop_survey::LoopSurvey;
pub(super) use loops::{Loop, Loops};
pub(crate) use placement::Placement;
pub(super) use weights::{NEVER, Weights};
