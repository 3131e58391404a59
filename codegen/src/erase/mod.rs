//! Erasure: from the checker's typed tree to the erased IR, for as much of a program as can run.
//!
//! Invariant: a method is checked and erased only once rapid type analysis has reached it from an
//! entry point. Every desugaring happens here, so the IR knows no lambda, inner class or generic.

mod captures;
mod declare;
mod dispatch;
mod emit;
mod helpers;
mod lacks;
mod reach;
mod statics;
#[cfg(test)]
mod tests;
mod types;

use std::fmt;
use std::sync::Arc;

use jl5_lang::{Diagnostic, FileId};
use jl5_typeck::calculus::{ClassId, TypeId};
use jl5_typeck::symbols::{FieldId, MethodId};
use jl5_typeck::{Launch, Program};
use rustc_hash::FxHashMap;

use crate::ir::{self, FuncId, KnownClass, NativeError, SelectorId, Table, Type};
use crate::plan;

/// Grows one erased program, an entry point at a time. Every call must be given the same source program.
pub struct Eraser {
    ir: ir::Program,
    tables: Tables,
}

/// Whether the `assert` statements of the user's classes run. The library's never do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Assertions {
    #[default]
    Disabled,
    Enabled,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EraseError {
    /// Reachable code does not check; the source program holds the diagnostics.
    Unchecked,
    Native(NativeError),
    /// The entry point reaches parts that have no native code.
    NoCode(Vec<Diagnostic>),
    /// Code in this class needs a variable or an enclosing instance that it has no way to reach.
    OutOfReach {
        class: String,
        name: String,
    },
}

impl fmt::Display for EraseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unchecked => f.write_str("code that the program needs has errors"),
            Self::Native(error) => error.fmt(f),
            Self::NoCode(_) => f.write_str("the program needs parts that have no native code"),
            Self::OutOfReach { class, name } => write!(f, "static code in `{class}` cannot reach `{name}`"),
        }
    }
}

impl std::error::Error for EraseError {}

impl Eraser {
    /// With `closed_world`, all entry points must be added before the program first runs.
    pub fn new(source: &mut Program, closed_world: bool, assertions: Assertions) -> Self {
        let mut eraser =
            Self { ir: ir::Program::new(closed_world), tables: Tables { assertions, ..Tables::default() } };
        eraser.context(source).declare_known();
        eraser.tables.uses.awaken_all();
        eraser
    }

    /// Erases all that the static `method`, which takes nothing, can reach. The result is a function that
    /// initialises `class` and calls it.
    pub fn entry(&mut self, source: &mut Program, class: ClassId, method: MethodId) -> Result<FuncId, EraseError> {
        self.reach_from(source, |cx| emit::entry(cx, class, method))
    }

    /// Erases all that a program can reach. The result is a function that takes its arguments and runs it.
    pub fn launch(&mut self, source: &mut Program, launch: Launch) -> Result<FuncId, EraseError> {
        self.reach_from(source, |cx| emit::launch(cx, launch))
    }

    pub fn program(&self) -> &ir::Program {
        &self.ir
    }

    pub fn into_program(self) -> ir::Program {
        self.ir
    }

    fn reach_from(
        &mut self,
        source: &mut Program,
        start: impl FnOnce(&mut Context<'_>) -> FuncId,
    ) -> Result<FuncId, EraseError> {
        let mut cx = self.context(source);
        let entry = start(&mut cx);
        cx.finish_tasks();
        if let Some(error) = cx.tables.error.take() {
            return Err(error);
        }
        let lacks = cx.lacks_from(entry);
        if lacks.is_empty() { Ok(entry) } else { Err(EraseError::NoCode(lacks)) }
    }

    fn context<'a>(&'a mut self, source: &'a mut Program) -> Context<'a> {
        Context { source, ir: &mut self.ir, tables: &mut self.tables }
    }
}

/// What each source entity has become.
#[derive(Default)]
struct Tables {
    assertions: Assertions,
    types: FxHashMap<TypeId, Type>,
    classes: FxHashMap<ClassId, ir::ClassId>,
    fields: FxHashMap<FieldId, ir::FieldId>,
    statics: FxHashMap<FieldId, statics::StaticSlot>,
    /// For a library class whose statics are initialised together.
    holders: FxHashMap<ClassId, ir::ClassId>,
    functions: FxHashMap<MethodId, FuncId>,
    files: FxHashMap<FileId, Arc<str>>,
    helpers: FxHashMap<helpers::Helper, MethodId>,
    captures: plan::Captures,
    capture_fields: FxHashMap<ClassId, Arc<[(plan::Capture, ir::FieldId)]>>,
    idle_constructors: FxHashMap<MethodId, bool>,
    callees: FxHashMap<(Type, MethodId), dispatch::Callee>,
    implementations: FxHashMap<(ClassId, MethodId), Option<MethodId>>,
    selector_methods: Table<SelectorId, MethodId>,
    bridges: FxHashMap<(FuncId, ir::Signature), FuncId>,
    lambda_numbers: plan::LambdaNumbers,
    reach: reach::Reach,
    uses: lacks::Uses,
    /// The first one since the last entry point.
    error: Option<EraseError>,
}

struct Context<'a> {
    source: &'a mut Program,
    ir: &'a mut ir::Program,
    tables: &'a mut Tables,
}

impl Context<'_> {
    fn fail(&mut self, error: EraseError) {
        self.tables.error.get_or_insert(error);
    }

    /// Declares what the runtime itself relies on.
    fn declare_known(&mut self) {
        let classes: Vec<_> = KnownClass::all().map(|known| (known, self.library_class(known.name()))).collect();
        for &(known, class) in &classes {
            let id = self.class(class);
            self.ir.known.set_class(known, id);
        }
        for (known, class) in classes {
            self.declare_fields(class);
            if known.is_instantiated() {
                let id = self.class(class);
                self.instantiate(id);
            }
        }
        self.ir.known.report_uncaught = Some(self.helper_function(helpers::Helper::ReportUncaught));
    }
}
