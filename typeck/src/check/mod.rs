//! Checks bodies: from statements and expressions of the syntax tree to those of the typed tree.
//!
//! A [`Checker`] is made for one body, run and dropped. It reads declarations, and all that it finds is in its
//! result, so a trial is a check whose result nobody keeps.
//!
//! Invariant: each expression is visited once (but see `widening` and `unions`). One whose type depends on its target is first
//! taken as far as it can go alone, as a [`poly::Poly`]. Overloads then only try constraints against it, so no
//! nesting of calls and lambdas makes the work multiply.

// Whole classes and bodies.
mod annotations;
mod batch;
mod bodies;
mod constant_fields;
mod notes;
mod steps;

// Statements.
mod bindings;
mod coverage;
mod exceptions;
mod jumps;
mod labels;
mod loops;
mod patterns;
mod shape;
mod stmt;
mod switch;

// Expressions.
mod arrays;
mod assign;
mod cast;
mod choice;
mod convert;
mod expr;
mod fields;
mod names;
mod operators;

// Calls.
mod applicable;
mod asked;
mod call;
mod call_finish;
mod call_lookup;
mod creation;
mod erased;
mod overload;
mod place;
mod record;
mod rejection;
mod strategy;
mod unions;

// Lambdas and method references.
mod function;
mod lambda;
mod reference;
mod specific;

// Inference.
mod poly;
mod problem;
mod wide_reduce;
mod widening;

pub(crate) use annotations::{annotation, element_value};
pub(crate) use asked::ask_call;
pub(crate) use batch::{Batch, Focus};
pub(crate) use constant_fields::field_constant;
pub use record::{CallRecord, Trace, Verdict};
pub use steps::{PromptStep, Shown};
pub(crate) use strategy::Oversight;
pub use strategy::{Strategy, StrategyProblem};

use crate::Declarations;
use crate::calculus::{ClassId, Name, System, ThroughUnion, TypeId};
use crate::env::Env;
use crate::fault::{Context, Fault, Log, Provenance, Refusal, Target, Unknowns};
use crate::symbols::FieldId;
use crate::tree::{Code, Expr, JumpId};
use jl5_lang::Span;
use poly::Poly;
use rustc_hash::FxHashMap;
use strategy::Calls;
use unions::Uniting;

/// What checking has found, apart from what it has logged.
#[derive(Default)]
pub(crate) struct Findings {
    pub code: Code,
    /// The classes that are declared in bodies, outer ones first.
    pub local_classes: Vec<ClassId>,
    pub provenance: Provenance,
    pub calls: Vec<CallRecord<Refusal>>,
}

impl Findings {
    pub fn append(&mut self, mut other: Findings) {
        self.code.append(other.code);
        self.local_classes.append(&mut other.local_classes);
        self.provenance.append(other.provenance);
        self.calls.append(&mut other.calls);
    }
}

/// The result of one checker.
struct Checked<T> {
    value: T,
    found: Findings,
    log: Log,
    /// Where the variables are declared that it assigns.
    assigned: Vec<Span>,
}

/// Why a body is checked.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Result,
    /// Only to see whether that succeeds. Probes do not nest, so that they cannot multiply.
    Probe,
    /// To try a call on a signature that nobody wrote, of which hosts are to see nothing.
    Advice,
    /// For the record of a call that a host asks about.
    Question,
    /// For the value of a constant field.
    Constant,
}

/// The rules for one attempt at a body.
#[derive(Clone, Default)]
struct Rules {
    /// Nothing for that of the file.
    system: Option<System>,
    uniting: Uniting,
}

/// What `return` means in the code being checked.
#[derive(Default)]
enum Returns {
    /// In an initialiser or a compact constructor.
    #[default]
    Forbidden,
    /// In a statement typed at a prompt.
    AtPrompt,
    /// In a constructor, up to the end of its `this(…)` or `super(…)`.
    InPrologue,
    To(Target),
    /// In a lambda whose result type is still being inferred.
    Collected(Vec<Poly>),
}

enum JumpKind {
    Loop,
    Switch,
    /// Holds the values yielded so far.
    SwitchExpression(Vec<Poly>),
    Label {
        name: Name,
        is_loop: bool,
    },
}

/// The method, initialiser or lambda being checked.
#[derive(Default)]
struct Frame {
    returns: Returns,
    /// The statements that a jump could leave, innermost last.
    jumps: Vec<(JumpId, JumpKind)>,
    has_patterns: bool,
}

/// The state of one body while it is checked.
struct Checker<'a> {
    decls: &'a mut Declarations,
    oversight: &'a mut Oversight,
    purpose: Purpose,
    uniting: Uniting,
    env: Env,
    frame: Frame,
    unknowns: Unknowns,
    /// Each expression captures a type once, however many overloads look at it.
    captures: FxHashMap<(Span, TypeId), TypeId>,
    calls: Calls,
    /// For a constant: the fields that it names and that have not been tried.
    awaited_fields: Vec<FieldId>,
    assigned: Vec<Span>,
    /// Whether any value has needed an unchecked conversion.
    has_unchecked_value: bool,
    found: Findings,
}

impl Checker<'_> {
    /// Has a new checker do `work` at `env`.
    fn run<T>(
        decls: &mut Declarations,
        oversight: &mut Oversight,
        (purpose, Rules { system, uniting }): (Purpose, Rules),
        env: Env,
        work: impl FnOnce(&mut Checker<'_>) -> T,
    ) -> Checked<T> {
        let system = system.unwrap_or_else(|| decls.system_of(env.unit));

        let outer_rule = std::mem::replace(&mut decls.types.through_union, uniting.through_union());
        let check = |decls: &mut Declarations| {
            let (frame, unknowns, captures, calls, awaited_fields, assigned, found) = Default::default();
            let mut checker = Checker {
                decls,
                oversight,
                purpose,
                uniting,
                env,
                frame,
                unknowns,
                captures,
                calls,
                awaited_fields,
                assigned,
                has_unchecked_value: false,
                found,
            };
            if checker.is_recording() {
                checker.unknowns.solver.keep_journal();
            }
            (work(&mut checker), checker.found, checker.assigned)
        };
        let ((value, found, assigned), log) = decls.under(system, |decls| decls.with_log(decls.log().branch(), check));
        decls.types.through_union = outer_rule;
        Checked { value, found, log, assigned }
    }

    /// Has a copy of this checker go on with `work`, and drops all but the answer.
    fn trial<T>(&mut self, purpose: Purpose, work: impl FnOnce(&mut Checker<'_>) -> T) -> T {
        let (unknowns, captures) = (self.unknowns.clone(), self.captures.clone());
        let copy = |checker: &mut Checker<'_>| {
            (checker.unknowns, checker.captures) = (unknowns, captures);
            work(checker)
        };
        let uniting = match self.decls.types.through_union {
            ThroughUnion::United => self.uniting.clone(),
            ThroughUnion::Joined => Uniting::NotYet,
        };
        let rules = Rules { system: Some(self.decls.types.system), uniting };
        Checker::run(self.decls, self.oversight, (purpose, rules), self.env.clone(), copy).value
    }

    /// Whether Java's choices hold here.
    fn is_java(&self) -> bool {
        self.decls.types.system == System::Java
    }

    /// Runs `work` in the body of a lambda, and gives back what its `return` statements came to.
    fn in_function<T>(&mut self, env: Env, returns: Returns, work: impl FnOnce(&mut Self) -> T) -> (T, Returns) {
        let outer_env = std::mem::replace(&mut self.env, env);
        let outer_frame = std::mem::replace(&mut self.frame, Frame { returns, ..Frame::default() });
        let result = work(self);
        self.env = outer_env;
        (result, std::mem::replace(&mut self.frame, outer_frame).returns)
    }

    /// Runs `work`, and ends the scope of whatever it declares.
    fn in_scope<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.env.clone();
        let result = work(self);
        self.env = outer;
        result
    }

    fn with_budget<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> T) -> T {
        let budget = self.decls.begin_budget();
        let result = work(self);
        self.decls.end_budget(budget, span);
        result
    }

    fn fault(&mut self, span: Span, fault: impl Into<Fault>) {
        let fault = fault.into();
        if !fault.is_error() {
            self.decls.fault(span, fault);
        } else if self.decls.types.is_exhausted() || self.decls.log().is_full() {
            self.leave_hole();
        } else {
            let context = self.context();
            self.decls.log_mut().add(span, fault, Some(context));
        }
    }

    /// Logs a fault, and gives an expression to stand in the place of the faulty one.
    fn refuse_expr(&mut self, span: Span, fault: impl Into<Fault>) -> Expr {
        self.fault(span, fault);
        Expr::error(span)
    }

    fn refuse_type(&mut self, span: Span, fault: impl Into<Fault>) -> TypeId {
        self.fault(span, fault);
        TypeId::ERROR
    }

    /// Notes that an error elsewhere has spoilt this part, which needs no report of its own.
    fn leave_hole(&mut self) {
        self.decls.log_mut().add_hole();
    }

    fn holes(&self) -> usize {
        self.decls.log().holes()
    }

    fn context(&self) -> Box<Context> {
        Box::new(Context {
            scope: self.env.clone(),
            unknowns: self.unknowns.frozen(),
            choice: self.calls.last_choice(),
        })
    }
}
