//! The optimiser of the erased IR: the order of its passes, and what the back end tells it.
//!
//! Invariant: a profile only guides. Code is right for every run, whatever the profile said.

mod analysis;
mod boxes;
mod dead;
mod duplicate;
mod hoist;
mod inline;
mod loads;
mod ranges;
mod rotate;
mod scalars;
mod select;
mod simplify;
mod sink;
mod speculate;
mod thread;
mod tidy;
mod unroll;
mod vectorize;
mod work;

pub(crate) use analysis::Placement;
use analysis::{Effects, Flow, Hierarchy};
use work::Work;

use crate::ir::{
    Block, ClassId, Code, Constant, FuncId, Program, SelectorId, Site, StaticId, Type, VerifyError, verify_code,
};

/// Each round inlines one more level of large or virtual calls.
const MAX_ROUNDS: usize = 20;
/// Each round replaces, or moves, the objects that only those of the round before held.
const MAX_SCALAR_ROUNDS: usize = 4;
/// How many levels of a nest of short loops are unrolled.
const MAX_UNROLLED_DEPTH: usize = 2;
/// Passes that copy code leave a function of more instructions than this alone.
const MAX_SIZE_TO_GROW: usize = 4000;

/// What a running program has shown. The defaults know nothing.
pub trait Facts {
    fn is_initialized(&self, _class: ClassId) -> bool {
        false
    }

    /// The value of a primitive final static of an initialised class.
    fn final_static(&self, _field: StaticId) -> Option<Constant> {
        None
    }

    /// What a final static of an initialised class refers to, unless that is `null`.
    fn final_object(&self, _field: StaticId) -> Option<FinalObject> {
        None
    }

    /// Whether calls, branches and receivers have been counted.
    fn has_profile(&self) -> bool {
        false
    }

    /// Whether the function has never been called.
    fn is_cold(&self, _function: FuncId) -> bool {
        false
    }

    /// How likely the branch that ends a block of the function's own body is to take its first edge.
    fn odds(&self, _function: FuncId, _block: Block) -> Option<f32> {
        None
    }

    /// The classes that a virtual call has seen and how often, most frequent first. `site` has no caller.
    fn receivers(&self, _site: Site, _selector: SelectorId) -> Vec<(ClassId, u32)> {
        Vec::new()
    }
}

#[derive(Clone, Copy)]
pub struct FinalObject {
    pub exact_type: Type,
    /// Of an array.
    pub length: Option<i32>,
}

/// A copy of a function's own body, with the odds that its branches have shown.
pub(crate) fn with_odds(function: FuncId, body: &Code, facts: &dyn Facts) -> Code {
    let mut code = body.clone();
    code.blocks.ids().for_each(|block| code.blocks[block].odds = facts.odds(function, block));
    code
}

/// Keeps what it has learnt of a program, so it must be replaced when the program grows.
pub struct Optimizer {
    verify: bool,
    hierarchy: Hierarchy,
    effects: Effects,
}

/// Whether the pass changed anything.
type Progress = Result<bool, VerifyError>;

impl Optimizer {
    /// With `verify`, the verifier follows every pass.
    pub fn new(verify: bool) -> Self {
        Self { verify, hierarchy: Hierarchy::default(), effects: Effects::default() }
    }

    /// Drops what was learnt of a program that has since grown.
    pub fn forget(&mut self) {
        *self = Self::new(self.verify);
    }

    /// `code` is the function's body, or a variant of it with other parameters.
    pub fn optimize(
        &mut self,
        program: &Program,
        function: FuncId,
        code: &Code,
        facts: &dyn Facts,
    ) -> Result<Code, String> {
        if !Flow::new(code).is_reducible(code) {
            return Ok(code.clone());
        }
        let work = Work::new(program, facts, &mut self.hierarchy, &mut self.effects, code);
        let mut pipeline = Pipeline { work, function, verify: self.verify };
        pipeline.run().map_err(|error| format!("internal error: {error}"))?;
        Ok(pipeline.work.code)
    }
}

struct Pipeline<'a> {
    work: Work<'a>,
    function: FuncId,
    verify: bool,
}

impl Pipeline<'_> {
    fn run(&mut self) -> Result<(), VerifyError> {
        self.clean()?;
        if self.work.size() > MAX_SIZE_TO_GROW {
            return self.pass("dead", dead::run).map(drop);
        }
        self.expand()?;
        for _ in 0..MAX_UNROLLED_DEPTH {
            if !self.pass("unroll", unroll::run)? {
                break;
            }
            self.clean()?;
        }
        self.remove_allocations()?;
        for _ in 0..MAX_SCALAR_ROUNDS {
            if !self.pass("sink", sink::run)? {
                break;
            }
        }
        if self.pass("inline boxes", inline::boxes)? {
            self.clean()?;
        }
        if self.pass("ranges", ranges::run)? {
            self.simplify()?;
        }
        self.pass("dead", dead::run)?;
        self.pass("tidy", tidy::run)?;
        self.pass("select", select::run)?;
        if self.pass("hoist", hoist::run)? {
            self.clean()?;
            self.pass("ranges", ranges::run)?;
        }
        self.simplify()?;
        self.pass("dead", dead::run)?;
        self.pass("tidy", tidy::run)?;
        if self.pass("vectorize", vectorize::run)? | self.pass("rotate", rotate::run)? {
            self.simplify()?;
        }
        Ok(())
    }

    /// Inlines until nothing more is worth it. A guard is the last resort, since inlining may yet prove a class.
    fn expand(&mut self) -> Result<(), VerifyError> {
        let (mut inliner, mut speculator) = (inline::Inliner::default(), speculate::Speculator::default());
        for _ in 0..MAX_ROUNDS {
            let guarded = self.pass("speculate", |work| speculator.run(work, speculate::Receivers::Settled))?;
            let progress = self.pass("inline", |work| inliner.run(work))?
                || guarded
                || self.remove_allocations()?
                || self.pass("speculate", |work| speculator.run(work, speculate::Receivers::All))?;
            if !progress {
                break;
            }
            self.clean()?;
        }
        Ok(())
    }

    fn remove_allocations(&mut self) -> Progress {
        let mut changed = false;
        for _ in 0..MAX_SCALAR_ROUNDS {
            self.pass("dead", dead::run)?;
            if !(self.pass("scalars", scalars::run)? | self.pass("boxes", boxes::run)?) {
                break;
            }
            changed = true;
            self.simplify()?;
        }
        Ok(changed)
    }

    fn clean(&mut self) -> Result<(), VerifyError> {
        self.simplify()?;
        if self.pass("loads", loads::run)? {
            self.simplify()?;
        }
        if self.work.size() <= MAX_SIZE_TO_GROW && self.pass("thread", thread::run)? {
            self.simplify()?;
        }
        Ok(())
    }

    fn simplify(&mut self) -> Progress {
        self.pass("simplify", simplify::run)?;
        self.pass("tidy", tidy::run)
    }

    fn pass(&mut self, name: &str, pass: impl FnOnce(&mut Work) -> bool) -> Progress {
        let changed = pass(&mut self.work);
        if self.verify {
            verify_code(self.work.program, self.function, &self.work.code)
                .map_err(|error| VerifyError { message: format!("after `{name}`: {}", error.message), ..error })?;
        }
        Ok(changed)
    }
}
