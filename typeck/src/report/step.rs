//! Follows a failed subtyping down its derivation, and words the step that failed.

use super::Reporter;
use crate::calculus::{Formula, Outcome, Rule, Type, TypeId, VarId};

/// Deeper steps are left out; the types that remain are small enough to compare by eye.
const MAX_STEPS: usize = 8;

/// The step at which a derivation ended.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// Two type arguments differ.
    Invariance {
        found: TypeId,
        wanted: TypeId,
    },
    /// `found` is not below the lower bound of `var`.
    NotBelow {
        found: TypeId,
        var: VarId,
    },
    /// The upper bound of `var` is not below `wanted`.
    NotAbove {
        var: VarId,
        wanted: TypeId,
    },
    NoMember {
        found: TypeId,
        union: TypeId,
    },
    Unrelated,
}

enum Next {
    Goal(TypeId, TypeId),
    End(Cause),
}

impl Reporter<'_> {
    /// Adds the notes and labels that say why `sub` is not a subtype of `sup`.
    pub(super) fn why_not(&mut self, mut sub: TypeId, mut sup: TypeId) -> Cause {
        for _ in 0..MAX_STEPS {
            match self.step(sub, sup) {
                Next::Goal(below, above) => (sub, sup) = (below, above),
                Next::End(cause) => return cause,
            }
        }
        Cause::Unrelated
    }

    fn step(&mut self, sub: TypeId, sup: TypeId) -> Next {
        let (_, steps) = self.decls.types.derive(sub, sup);
        let Some(first) = steps.first() else { return Next::End(Cause::Unrelated) };
        let mut inner = steps[1..].iter().take_while(|step| step.depth > first.depth);
        let premise = inner.find(|step| step.depth == first.depth + 1 && step.outcome == Outcome::Fails);
        let premise = premise.map(|step| (step.sub, step.sup));
        let (left, right) = (self.decls.types.kind(sub), self.decls.types.kind(sup));
        match (first.rule, premise, left, right) {
            (Rule::UnionSup, Some((member, _)), ..) => {
                self.note(format!("{} may be {}, which is not {}", self.a(sub), self.a(member), self.a(sup)));
                Next::Goal(member, sup)
            }
            (Rule::InterSub, Some((_, part)), ..) => {
                self.note(format!(
                    "it must have every part of the intersection, but {} is not {}",
                    self.a(sub),
                    self.a(part)
                ));
                Next::Goal(sub, part)
            }
            (.., Type::Var(var), _) if self.as_capture(sub).is_some() && self.as_capture(sup).is_none() => {
                self.above_variable(sub, var, sup)
            }
            (.., Type::Var(var)) => self.below_variable(sub, sup, var),
            (.., Type::Var(var), _) => self.above_variable(sub, var, sup),
            (.., Type::Union(_)) => {
                self.note(format!("{} fits no member of the union", self.show(sub)));
                Next::End(Cause::NoMember { found: sub, union: sup })
            }
            (Rule::InterSup, ..) => {
                self.related_part(sub, sup).map_or(Next::End(Cause::Unrelated), |part| Next::Goal(part, sup))
            }
            (Rule::ArrCovar, Some((from, to)), ..) if !from.is_reference() || !to.is_reference() => {
                self.note("the elements of an array are never boxed, unboxed or widened");
                Next::End(Cause::Unrelated)
            }
            (Rule::ArrCovar | Rule::ClassCapt, Some((from, to)), ..) => Next::Goal(from, to),
            (Rule::ClassSup, Some((view, _)), ..) => {
                if self.decls.types.args(view) != self.decls.types.args(sub) {
                    self.note(format!("{} is {}", self.a(sub), self.a(view)));
                }
                Next::Goal(view, sup)
            }
            (Rule::ClassEquiv | Rule::ClassContain, ..) => self.arguments(sub, sup),
            _ => {
                self.unrelated(sub, sup);
                Next::End(Cause::Unrelated)
            }
        }
    }

    fn unrelated(&mut self, sub: TypeId, sup: TypeId) {
        let types = &mut self.decls.types;
        let (Some(class), Some(wanted)) = (types.class_of(sub), types.class_of(sup)) else { return };
        let (narrow, wide) = (types.raw(wanted), types.raw(class));
        if class != wanted && types.is_subclass(wanted, class) {
            self.note(format!("not every {} is {}", self.show(wide), self.a(narrow)));
        } else if !types.is_subclass(class, wanted) && !self.decls.class(class).is_library {
            let is_implemented = self.decls.class(wanted).is_interface() && !self.decls.class(class).is_interface();
            let verb = if is_implemented { "implement" } else { "extend" };
            if is_implemented || !self.decls.class(wanted).is_library {
                self.label(self.decls.class(class).span(), format!("this does not {verb} {}", self.show(narrow)));
                if self.decls.class(wanted).binary_name == "java.lang.Comparable"
                    && !self.decls.class(class).is_interface()
                {
                    let own = self.decls.types.declared_type(class);
                    self.advise(format!(
                        "give it an order: implement `Comparable<{}>`, with its `compareTo`",
                        self.spell(own)
                    ));
                }
            }
        }
    }

    fn below_variable(&mut self, sub: TypeId, sup: TypeId, var: VarId) -> Next {
        let lower = self.decls.types.lower(var);
        let sure = match lower {
            TypeId::NULL => "only `null` is".to_owned(),
            _ => format!("only {} is", self.a(lower)),
        };
        if self.as_capture(sup).is_some() {
            self.note(format!(
                "the type behind {} need not include {}; {sure} sure to fit it",
                self.show(sup),
                self.show(sub)
            ));
        } else if let Some(declared) = self.decls.var_span(var) {
            self.label(
                declared,
                format!("{} is chosen by whoever uses this, and need not include {}", self.show(sup), self.show(sub)),
            );
        }
        Next::End(Cause::NotBelow { found: sub, var })
    }

    fn above_variable(&mut self, sub: TypeId, var: VarId, sup: TypeId) -> Next {
        let upper = self.decls.types.upper(var);
        if self.as_capture(sub).is_some() {
            self.note(format!("{} is only known to be {}", self.a(sub), self.a(upper)));
        } else if let Some(declared) = self.decls.var_span(var) {
            let any =
                if upper == TypeId::OBJECT { "type".to_owned() } else { format!("subtype of {}", self.show(upper)) };
            self.label(declared, format!("{} could be any {any}", self.show(sub)));
        }
        self.related_part(upper, sup)
            .map_or(Next::End(Cause::NotAbove { var, wanted: sup }), |part| Next::Goal(part, sup))
    }

    /// The part of `sub` that has the right class, and so can only have the wrong arguments.
    fn related_part(&mut self, sub: TypeId, sup: TypeId) -> Option<TypeId> {
        let types = &mut self.decls.types;
        let wanted = types.class_of(sup)?;
        types
            .conjuncts(sub)
            .into_iter()
            .find(|&part| types.class_of(part).is_some_and(|class| types.is_subclass(class, wanted)))
    }

    /// Finds the first argument of `sub` that `sup` does not admit.
    fn arguments(&mut self, sub: TypeId, sup: TypeId) -> Next {
        for (found, wanted) in self.decls.types.args(sub).into_iter().zip(self.decls.types.args(sup)) {
            let types = &mut self.decls.types;
            let Type::Wildcard { lower, .. } = types.kind(wanted) else {
                if types.reduce_equivalent(found, wanted) == Formula::False {
                    return self.invariance((sub, sup), found, wanted);
                }
                continue;
            };
            let upper = types.unrolled_upper(wanted);
            for (below, above, bound, relation) in
                [(found, upper, upper, "subtype"), (lower, found, lower, "supertype")]
            {
                if self.decls.types.reduce(below, above) == Formula::False {
                    let (wildcard, bound, found) = (self.show(wanted), self.show(bound), self.show(found));
                    if self.as_capture(above).is_some() {
                        return Next::Goal(below, above);
                    }
                    self.note(format!("{wildcard} admits only {relation}s of {bound}, and {found} is not one"));
                    return if relation == "subtype" { Next::Goal(below, above) } else { Next::End(Cause::Unrelated) };
                }
            }
        }
        Next::End(Cause::Unrelated)
    }

    fn invariance(&mut self, (sub, sup): (TypeId, TypeId), found: TypeId, wanted: TypeId) -> Next {
        let types = &mut self.decls.types;
        let (is_narrower, is_alike) =
            (types.is_subtype(found, wanted), types.class_of(found) == types.class_of(wanted));
        let has_wildcards = is_alike && types.has_wildcards(found) && !types.is_proper(wanted);
        let (this, that) = (self.show(found), self.show(wanted));
        let difference = match (self.as_capture(found), self.as_capture(wanted)) {
            (Some(_), Some(_)) => format!("{this} and {that} may be different types"),
            (Some(_), None) => format!("the type behind {this} need not be {that}"),
            (None, Some(_)) => format!("the type behind {that} need not be {this}"),
            _ if has_wildcards => format!("each {this} may hide a different type, so none is {that}"),
            _ if is_narrower => format!("{this} is only a subtype of {that}"),
            _ => format!("{this} is not {that}"),
        };
        self.note(format!("type arguments must match exactly, and {difference}"));
        if is_narrower
            && self.as_capture(found).is_none()
            && self.takes_values(sup)
            && !self.decls.types.has_wildcards(wanted)
        {
            self.note(format!("otherwise any {that} could be put into {}", self.a(sub)));
        }
        Next::End(Cause::Invariance { found, wanted })
    }

    /// Whether this is a container with one argument and a method that stores values of it.
    fn takes_values(&mut self, ty: TypeId) -> bool {
        let class = self.decls.types.class_of(ty).filter(|_| self.decls.types.args(ty).len() == 1);
        class.is_some_and(|class| {
            ["add", "set", "put", "push"].iter().any(|&name| !self.decls.methods_named(class, name).is_empty())
        })
    }
}
