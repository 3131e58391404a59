//! The body of a loop over primitive arrays that can run several iterations at a time.
//!
//! Invariant: all its arrays have one component type, and all its lanes that type promoted.

use super::{BinaryOp, Comparison, Type};

/// The size of a vector.
const VECTOR_BYTES: u32 = 16;

/// Its instruction's first operand is the number of iterations, a multiple of [`Kernel::width`]. Every access is
/// within bounds, and those of one array either coincide or lie at least that width apart, unless all are loads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Kernel {
    pub component: Type,
    /// Whether the indices go down rather than up, by one in each iteration.
    pub descends: bool,
    /// A step's inputs are earlier steps, by their index.
    pub steps: Vec<Step>,
    pub reduction: Option<Reduction>,
}

/// The operands, by their index, that give an array and its index in the first iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub array: usize,
    pub start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// An operand, in every lane.
    Splat(usize),
    Load(Access),
    Store(Access, usize),
    Combine(Combiner, usize, usize),
    /// The count is an operand.
    Shift {
        operator: BinaryOp,
        lanes: usize,
        count: usize,
    },
    Choose {
        test: Comparison,
        compared: [usize; 2],
        then: usize,
        otherwise: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Combiner {
    Operator(BinaryOp),
    Min,
    Max,
}

/// The instruction's result: the operand `first`, combined with the step `lanes` of every iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reduction {
    pub combiner: Combiner,
    pub first: usize,
    pub lanes: usize,
}

impl Kernel {
    /// How many iterations run at a time.
    pub fn width(&self) -> u32 {
        VECTOR_BYTES
            / match self.component {
                Type::BOOLEAN | Type::BYTE => 1,
                Type::CHAR | Type::SHORT => 2,
                Type::INT | Type::FLOAT => 4,
                _ => 8,
            }
    }

    /// Each access, and whether it is a store.
    pub fn accesses(&self) -> impl Iterator<Item = (Access, bool)> {
        self.steps.iter().filter_map(|step| match *step {
            Step::Load(access) => Some((access, false)),
            Step::Store(access, _) => Some((access, true)),
            _ => None,
        })
    }
}
