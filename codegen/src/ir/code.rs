//! The body of a function.
//!
//! Invariant: a value is defined once, and its definition dominates its uses. The edge to a handler
//! counts as leaving from the *start* of its block, so a handler sees no result of that block.

use smallvec::SmallVec;

use super::{Block, FuncId, Op, Pos, Table, Type, Value};

#[derive(Clone, Debug, Default)]
pub struct Code {
    /// Blocks that cannot be reached from [`Code::ENTRY`] are ignored.
    pub blocks: Table<Block, BasicBlock>,
    pub values: Table<Value, Type>,
    pub sites: Table<Pos, Site>,
}

impl Code {
    /// Its parameters are the function's, and no edge leads to it.
    pub const ENTRY: Block = Block(0);
}

/// A line of `function`, which was inlined at `caller` if there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub function: FuncId,
    pub line: u32,
    pub caller: Option<Pos>,
}

#[derive(Clone, Debug)]
pub struct BasicBlock {
    pub params: Vec<Value>,
    pub insts: Vec<Inst>,
    pub terminator: Terminator,
    /// Where anything thrown in this block goes, by its terminator too. The target's first parameter is
    /// the `Throwable`, and the edge's arguments fill the others.
    pub handler: Option<Edge>,
    /// If a profile has shown it, how likely a [`Terminator::Branch`] is to take `then`.
    pub odds: Option<f32>,
}

#[derive(Clone, Debug)]
pub struct Inst {
    pub op: Op,
    pub result: Option<Value>,
    pub pos: Pos,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub target: Block,
    pub args: SmallVec<[Value; 4]>,
}

impl From<Block> for Edge {
    fn from(target: Block) -> Self {
        Self { target, args: SmallVec::new() }
    }
}

#[derive(Clone, Debug)]
pub enum Terminator {
    Jump(Edge),
    Branch {
        condition: Value,
        then: Edge,
        otherwise: Edge,
    },
    /// On an `int`; the keys are distinct.
    Switch {
        value: Value,
        cases: Vec<(i32, Edge)>,
        default: Edge,
    },
    Return(Option<Value>),
    /// Throws a `Throwable` that is not null. Its stack trace is left as it is.
    Throw(Value),
    /// To get here is an internal error.
    Unreachable,
}

impl Default for BasicBlock {
    fn default() -> Self {
        Self { params: Vec::new(), insts: Vec::new(), terminator: Terminator::Unreachable, handler: None, odds: None }
    }
}

impl BasicBlock {
    /// The terminator's edges, then the handler's.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.terminator.edges().chain(&self.handler)
    }

    pub fn edges_mut(&mut self) -> impl Iterator<Item = &mut Edge> {
        self.terminator.edges_mut().chain(&mut self.handler)
    }

    /// Visits every use of a value, arguments of edges included.
    pub fn for_each_use_mut(&mut self, mut visit: impl FnMut(&mut Value)) {
        for inst in &mut self.insts {
            inst.op.for_each_operand_mut(&mut visit);
        }
        self.terminator.operand_mut().into_iter().for_each(&mut visit);
        self.edges_mut().flat_map(|edge| &mut edge.args).for_each(visit);
    }
}

impl Terminator {
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        let (cases, first, second): (&[_], _, _) = match self {
            Self::Jump(edge) => (&[], Some(edge), None),
            Self::Branch { then, otherwise, .. } => (&[], Some(then), Some(otherwise)),
            Self::Switch { cases, default, .. } => (cases, Some(default), None),
            Self::Return(_) | Self::Throw(_) | Self::Unreachable => (&[], None, None),
        };
        cases.iter().map(|(_, edge)| edge).chain(first).chain(second)
    }

    pub fn edges_mut(&mut self) -> impl Iterator<Item = &mut Edge> {
        let (cases, first, second): (&mut [_], _, _) = match self {
            Self::Jump(edge) => (&mut [], Some(edge), None),
            Self::Branch { then, otherwise, .. } => (&mut [], Some(then), Some(otherwise)),
            Self::Switch { cases, default, .. } => (cases, Some(default), None),
            Self::Return(_) | Self::Throw(_) | Self::Unreachable => (&mut [], None, None),
        };
        cases.iter_mut().map(|(_, edge)| edge).chain(first).chain(second)
    }

    /// The value that it tests, returns or throws.
    pub fn operand(&self) -> Option<Value> {
        match *self {
            Self::Branch { condition: value, .. } | Self::Switch { value, .. } | Self::Throw(value) => Some(value),
            Self::Return(value) => value,
            Self::Jump(_) | Self::Unreachable => None,
        }
    }

    pub fn operand_mut(&mut self) -> Option<&mut Value> {
        match self {
            Self::Branch { condition: value, .. } | Self::Switch { value, .. } | Self::Throw(value) => Some(value),
            Self::Return(value) => value.as_mut(),
            Self::Jump(_) | Self::Unreachable => None,
        }
    }
}
