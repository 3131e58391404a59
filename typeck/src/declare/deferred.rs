//! Checks on written types that must wait until all headers involved are resolved.

use crate::Declarations;
use crate::calculus::{ClassId, IllFormed, System, TypeId, VarId};
use crate::env::UnitId;
use crate::fault::{Unsound, ValueFault};
use jl5_lang::{Code, Diagnostic, Span};

pub(super) enum Obligation {
    Complete(ClassId),
    NotExpansive(ClassId),
    OrderedBounds(VarId),
    /// `args` are the places of the last arguments: those written after the class's own name.
    WellFormed {
        ty: TypeId,
        span: Span,
        args: Vec<Span>,
        unit: UnitId,
        is_quiet: bool,
    },
}

#[derive(Default)]
pub(super) struct Deferred {
    pub(super) depth: u32,
    /// How many classes are waiting for another to be linked.
    pub(super) open_links: u32,
    obligations: Vec<Obligation>,
}

impl Deferred {
    pub fn push(&mut self, obligation: Obligation) {
        self.obligations.push(obligation);
    }
}

impl Declarations {
    /// Runs `work`. The outermost such call then meets all obligations that have gathered.
    pub(crate) fn deferring<T>(&mut self, work: impl FnOnce(&mut Declarations) -> T) -> T {
        self.deferred.depth += 1;
        let result = work(self);
        if self.deferred.depth == 1 && !self.deferred.obligations.is_empty() {
            self.meet_obligations();
        }
        self.deferred.depth -= 1;
        result
    }

    fn meet_obligations(&mut self) {
        let mut checks = Vec::new();
        while !self.deferred.obligations.is_empty() {
            for obligation in std::mem::take(&mut self.deferred.obligations) {
                match obligation {
                    Obligation::Complete(class) => self.complete(class),
                    check => checks.push(check),
                }
            }
        }
        // Subtyping is safe to use only once expansive classes are defused.
        checks.sort_by_key(|check| !matches!(check, Obligation::NotExpansive(_)));
        for check in checks {
            match check {
                Obligation::Complete(_) => {}
                Obligation::NotExpansive(class) => self.check_not_expansive(class),
                Obligation::OrderedBounds(var) => {
                    self.with_budget(self.var_spans[&var], |decls| decls.check_ordered_bounds(var));
                }
                Obligation::WellFormed { ty, span, args, unit, is_quiet } => self.with_budget(span, |decls| {
                    let system = decls.system_of(unit);
                    if let Err(fault) = decls.under(system, |decls| decls.types.check_arguments(ty)) {
                        let skipped = decls.types.args(ty).len() - args.len();
                        let (IllFormed::OutOfBounds { index, .. } | IllFormed::Crossed { index, .. }) = fault;
                        let place = index.checked_sub(skipped).map_or(span, |index| args[index]);
                        if system != System::Java || !decls.under(system, |decls| decls.is_well_formed_in_java(ty)) {
                            decls.report_ill_formed(fault, place);
                        } else if !is_quiet {
                            decls.fault(place, Unsound::Arguments { ty, fault });
                        }
                    }
                }),
            }
        }
    }

    fn check_not_expansive(&mut self, class: ClassId) {
        let Some(part) = self.types.expansive_part(class) else { return };
        let message = format!("the supertypes of `{}` grow without end", self.class(class).name);
        let diagnostic = Diagnostic::new(Code::ExpansiveInheritance, self.class(class).span(), message)
            .here(format!("in `{}`, a parameter comes back wrapped in a larger type", self.spell(part)))
            .note("a subtype test could unfold such a class for ever");
        self.report(diagnostic);
        let supertypes = self.types.class_def(class).supertypes.clone();
        let defused: Vec<TypeId> =
            supertypes.iter().map(|&supertype| self.types.map_components(supertype, |_, _| TypeId::ERROR)).collect();
        self.types.set_supertypes(class, &defused);
    }

    fn check_ordered_bounds(&mut self, var: VarId) {
        if self.types.has_ordered_bounds(var) {
            return;
        }
        let def = self.types.var_def(var).clone();
        let (lower, upper) = (self.spell(def.lower), self.spell(def.upper));
        let diagnostic = Diagnostic::new(
            Code::CrossedBounds,
            self.var_spans[&var],
            format!("no type fits the bounds of `{}`", def.name),
        )
        .here(format!("the lower bound `{lower}` is not a subtype of the upper bound `{upper}`"));
        self.report(diagnostic);
        self.types.set_bounds(var, TypeId::ERROR, TypeId::ERROR);
    }

    pub(crate) fn report_ill_formed(&mut self, fault: IllFormed, span: Span) {
        let (diagnostic, param) = match fault {
            IllFormed::OutOfBounds { param, arg, side, bound, .. } => {
                return self.fault(span, ValueFault::OutOfBounds { param, arg, side, bound });
            }
            IllFormed::Crossed { param, lower, upper, .. } => {
                let (lower, upper) = (self.spell(lower), self.spell(upper));
                let diagnostic = Diagnostic::new(Code::CrossedBounds, span, "no type fits this wildcard")
                    .here(format!("it would be at least `{lower}`, but at most `{upper}`"))
                    .note(format!("`{lower}` is not a subtype of `{upper}`"));
                (diagnostic, param)
            }
        };
        let is_bounded = (self.types.upper(param), self.types.lower(param)) != (TypeId::OBJECT, TypeId::NULL);
        let declared = format!("the bounds of `{}` are declared here", self.types.var_def(param).name);
        self.report(if is_bounded { diagnostic.label(self.var_spans[&param], declared) } else { diagnostic });
    }
}
