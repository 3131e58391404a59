//! The optimiser of the erased IR, and what the back end tells it. It has no passes yet.

use crate::ir::{ClassId, Code, Constant, FuncId, Program, SelectorId, Site, StaticId};

/// What a running program has shown. The defaults know nothing.
pub trait Facts {
    fn is_initialized(&self, _class: ClassId) -> bool {
        false
    }

    /// The value of a primitive final static of an initialised class.
    fn final_static(&self, _field: StaticId) -> Option<Constant> {
        None
    }

    /// Whether the function has never been called.
    fn is_cold(&self, _function: FuncId) -> bool {
        false
    }

    /// The classes that a virtual call has seen, most frequent first. `site` has no caller.
    fn receivers(&self, _site: Site, _selector: SelectorId) -> &[ClassId] {
        &[]
    }
}

#[derive(Default)]
pub struct Optimizer {}

impl Optimizer {
    /// `code` is the function's body, or a variant of it with other parameters.
    pub fn optimize(&mut self, _program: &Program, _function: FuncId, code: &Code, _facts: &dyn Facts) -> Code {
        code.clone()
    }
}
