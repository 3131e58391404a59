//! Casts and type tests. The JVM tests one class at a time, so an intersection or union takes several.

use jl5_lang::Span;
use jl5_typeck::calculus::{Type, TypeId};
use jl5_typeck::tree::Expr;
use ristretto_classfile::attributes::Instruction;

use super::Emitter;
use crate::jvm::code::{Label, Test};
use crate::jvm::limits;
use crate::plan::{self, Variables};

impl Emitter<'_, '_, '_> {
    /// Casts the top operand to the erased type `to`, if its own type does not promise that.
    pub(super) fn coerce(&mut self, to: TypeId) {
        if !to.is_reference() || self.has_type(to) {
            return;
        }
        // The verifier takes any object for an interface, even for one that cannot be named here.
        let cx = &self.out.cx;
        let is_interface = cx.source.types.class_of(to).is_some_and(|class| cx.source.class(class).is_interface());
        let is_array = cx.component(self.code.top()).is_some();
        match is_interface && !is_array && !cx.can_name(self.class, to) {
            true => self.code.assume(to),
            false => self.code.op(Instruction::Checkcast(self.out.type_index(to)), 1, to),
        }
    }

    pub(super) fn has_type(&mut self, ty: TypeId) -> bool {
        self.out.cx.is_below(self.code.top(), ty)
    }

    /// The type at which a variable or a choice holds a value. Nothing could be cast to a union's hidden superclass.
    pub(super) fn held_type(&mut self, ty: TypeId) -> TypeId {
        let erased = self.erase(ty);
        if self.out.cx.can_name(self.class, erased) || !self.is_union(ty) {
            erased
        } else {
            self.out.cx.nameable(self.class, erased)
        }
    }

    fn is_union(&mut self, ty: TypeId) -> bool {
        let whole = plan::reify(&mut self.out.cx.source.types, ty, Variables::WholeBound);
        matches!(self.out.cx.source.types.kind(whole), Type::Union(_))
    }

    pub(super) fn expr_as(&mut self, expr: &Expr, to: TypeId) {
        self.expr(expr);
        self.coerce_from(expr, to);
    }

    /// Like [`Emitter::coerce`], for the value of `source`.
    pub(super) fn coerce_from(&mut self, source: &Expr, to: TypeId) {
        if self.out.cx.component(to).is_some() && !self.has_type(to) {
            // The array may have been made with the erasure of its type, and then the cast would fail.
            let erased = self.erase(source.ty);
            if self.out.cx.component(erased).is_some() && !self.out.cx.is_below(erased, to) {
                self.whole_type(source.ty, Variables::WholeBound, source.span);
            }
        }
        // A common superclass may be hidden, while the value's own class is not.
        if to.is_reference() && !self.has_type(to) && !self.out.cx.can_name(self.class, to) {
            let own = self.erase(source.ty);
            let own = self.out.cx.nameable(self.class, own);
            self.coerce(own);
            if let Some(class) =
                self.out.cx.source.types.class_of(to).filter(|&it| !self.out.cx.source.class(it).is_interface())
                && !self.has_type(to)
                && self.is_union(source.ty)
            {
                self.refuse_hidden(class, source.span);
            }
        }
        self.coerce(to);
    }

    /// The value at the erasure of its own type, as Java wants of whatever stands before a dot.
    pub(super) fn subject(&mut self, expr: &Expr) {
        let ty = self.erase(expr.ty);
        let ty = self.out.cx.nameable(self.class, ty);
        self.expr_as(expr, ty);
    }

    /// All of `ty` that is tested at run time. Refuses an array whose component the JVM would not keep.
    pub(super) fn whole_type(&mut self, ty: TypeId, variables: Variables, span: Span) -> TypeId {
        let whole = plan::reify(&mut self.out.cx.source.types, ty, variables);
        // Java's own inference gives such types, and javac erases them.
        let is_java =
            self.out.cx.source.sources.file(span.file).name().ends_with(".java") && variables == Variables::WholeBound;
        if !is_java && self.has_compound_array(whole) {
            let error = limits::compound_array(span, &self.out.cx.source.types.show(ty));
            self.out.cx.report(error);
        }
        whole
    }

    fn has_compound_array(&mut self, whole: TypeId) -> bool {
        match self.out.cx.component(whole) {
            Some(_) => self.erase(whole) != whole,
            None => self.out.cx.source.types.components(whole).into_iter().any(|part| self.has_compound_array(part)),
        }
    }

    pub(super) fn cast(&mut self, operand: &Expr, whole: &Expr) {
        self.expr(operand);
        let tested = self.whole_type(whole.ty, Variables::Erasure, whole.span);

        if self.code.top() == TypeId::NULL && tested != TypeId::NULL {
            let erased = self.erase(tested);
            return self.code.assume(erased);
        }
        self.cast_to(tested);
    }

    fn cast_to(&mut self, tested: TypeId) {
        let (before, types) = (self.code.top(), &self.out.cx.source.types);
        match types.kind(tested) {
            _ if self.out.cx.is_below(before, tested) => {}
            Type::Intersection(parts) => {
                self.out.cx.source.types.list(parts).into_iter().rev().for_each(|part| self.cast_to(part))
            }
            Type::Union(members) => {
                // A value that is of no member fails the cast to the last, which lets null pass.
                let (members, done) = (self.out.cx.source.types.list(members), self.code.label());
                let Some((&last, others)) = members.split_last() else { return };
                for &member in others {
                    self.code.dup();
                    self.branch_on_type(member, true, done);
                }
                self.code.dup();
                self.cast_to(last);
                self.code.pop();
                self.code.place(done);
            }
            _ => {
                let erased = self.erase(tested);
                self.coerce(erased);
            }
        }
    }

    /// Takes the top operand, and jumps if its being of the type `tested` is `outcome`.
    pub(super) fn branch_on_type(&mut self, tested: TypeId, outcome: bool, target: Label) {
        let kind = self.out.cx.source.types.kind(tested);
        let (Type::Intersection(parts) | Type::Union(parts)) = kind else {
            self.instance_of(tested);
            return self.code.branch(Test::TRUE.is(outcome), target);
        };
        let (mark, decisive) = (self.code.scope(), matches!(kind, Type::Union(_)));
        let (value, skipped) = (self.code.set_aside(), self.code.label());
        for part in self.out.cx.source.types.list(parts) {
            self.code.load(value);
            self.branch_on_type(part, decisive, if outcome == decisive { target } else { skipped });
        }
        if outcome != decisive {
            self.code.jump(target);
        }
        self.code.end_scope(mark);
        self.code.place(skipped);
    }

    fn instance_of(&mut self, tested: TypeId) {
        let erased = self.erase(tested);
        self.code.op(Instruction::Instanceof(self.out.type_index(erased)), 1, TypeId::BOOLEAN);
    }
}
