//! Implicit conversions: widening, boxing, unboxing and unchecked conversion.

use super::Checker;
use super::problem::Problem;
use crate::calculus::{Primitive, Type, TypeId};
use crate::fault::{Failure, Origin, Role, Target, Unchecked, Unsound, ValueFault};
use crate::tree::{Constant, Conversion, Expr, ExprKind};
use jl5_lang::Span;

/// Which conversions a place allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Context {
    /// Widening only.
    Strict,
    /// Also boxing and unboxing.
    Loose,
    /// Also the narrowing of constants.
    Assignment,
}

/// Wraps `operand` in a conversion, which folds on a constant.
pub(super) fn convert(conversion: Conversion, operand: Expr, ty: TypeId) -> Expr {
    let span = operand.span;
    let folded = operand.constant().zip(ty.as_primitive()).and_then(|(constant, to)| constant.convert(to));
    Expr::new(
        folded.map_or_else(|| ExprKind::Convert { conversion, operand: Box::new(operand) }, ExprKind::Constant),
        ty,
        span,
    )
}

impl Checker<'_> {
    /// Converts `expr` for assignment to `target`, or reports that it does not fit.
    pub(super) fn coerce(&mut self, expr: Expr, target: Target) -> Expr {
        let (found, wanted) = (expr.ty, target.ty);
        if found == TypeId::ERROR || wanted == TypeId::ERROR {
            self.leave_hole();
            return expr;
        }
        if found == wanted && found != TypeId::VOID {
            return expr;
        }
        if let Some(primitive) = self.narrowed_constant(&expr, wanted) {
            let narrow = self.converted(expr, primitive);
            return if wanted.is_reference() { self.box_value(narrow) } else { narrow };
        }
        match wanted.as_primitive() {
            Some(to) if self.decls.operand_primitive(found).is_some_and(|from| from.widens_to(to)) => {
                return self.converted(expr, to);
            }
            None if found != TypeId::VOID => {
                let boxed = self.decls.boxed(found);
                let (fits, lax_step) = self.decls.types.watching_lax_steps(|types| types.is_subtype(boxed, wanted));
                if let Some(step) = lax_step.filter(|_| fits && !self.env.is_quiet) {
                    self.fault(expr.span, Unsound::Supertype(step));
                }
                if fits || self.is_opened_subtype((boxed, expr.span), wanted) {
                    return self.box_value(expr);
                }
                if self.decls.types.is_unchecked_subtype(found, wanted) {
                    self.warn_unchecked_conversion(expr.span, found, wanted);
                    return expr;
                }
            }
            _ => {}
        }
        if let Some(narrowed) = self.narrowed_beside_null(&expr, wanted) {
            return narrowed;
        }
        match expr.kind {
            ExprKind::Operand => self.fault(expr.span, ValueFault::Element { found, target }),
            _ => self.fault(self.anchor(&expr), ValueFault::Mismatch { value: expr.span, found, target }),
        }
        Expr::error(expr.span)
    }

    /// Adds what a value of type `found` needs in order to fit `wanted`. Either may mention unknowns.
    pub(super) fn constrain_type(
        &mut self,
        (found, span): (TypeId, Span),
        wanted: TypeId,
        context: Context,
        origin: Origin,
        problem: &mut Problem,
    ) -> Result<(), Failure> {
        let mismatch = Failure::Mismatch { span, found, wanted };
        if found == TypeId::VOID {
            return Err(mismatch);
        }
        if found == wanted || wanted == TypeId::ERROR || (found == TypeId::ERROR && self.decls.types.is_proper(wanted))
        {
            return Ok(());
        }
        if context == Context::Strict && found.is_reference() != wanted.is_reference() {
            return Err(mismatch);
        }
        if let Some(to) = wanted.as_primitive() {
            let fits = self.decls.operand_primitive(found).is_some_and(|from| from.widens_to(to));
            // Unboxing a union could take a call away from an overload of variable arity.
            let is_plain = self.decls.unboxed(found).is_some() || context == Context::Assignment;
            return if fits && (is_plain || self.decls.types.unites_members()) { Ok(()) } else { Err(mismatch) };
        }
        if found == TypeId::ERROR {
            // Whatever the broken argument would have told about is unknowable, and must cause no second error.
            for unknown in self.unknowns.solver.unsolved_in(&self.decls.types, wanted) {
                let unknown = self.decls.types.unknown(unknown);
                self.unknowns.solver.constrain(&mut self.decls.types, found, unknown, origin)?;
            }
            return Ok(());
        }
        let boxed = self.decls.boxed(found);
        let snapshot = self.unknowns.solver.snapshot();
        if self.is_java() && origin.role == Role::Argument && self.pass_as_upper_bound(boxed, wanted, origin) {
            return Ok(());
        }
        let is_open = !self.decls.types.is_proper(wanted) && matches!(self.decls.types.kind(wanted), Type::Class(..));
        let sub = if is_open { self.opened((boxed, span)) } else { boxed };
        let Err(conflict) = self.unknowns.solver.constrain(&mut self.decls.types, sub, wanted, origin) else {
            return Ok(());
        };
        if self.decls.types.is_unchecked_subtype(boxed, wanted) {
            self.unknowns.solver.roll_back(snapshot);
            problem.is_unchecked |= !self.decls.types.is_reifiable(wanted);
            return Ok(());
        }
        Err(if self.decls.types.is_proper(found) && self.decls.types.is_proper(wanted) {
            mismatch
        } else {
            conflict.into()
        })
    }

    /// The primitive to which assignment to `wanted` narrows this constant, as in `byte b = 1`.
    pub(super) fn narrowed_constant(&mut self, expr: &Expr, wanted: TypeId) -> Option<Primitive> {
        let constant = expr.constant().filter(|constant| matches!(constant, Constant::Int(_)))?;
        let to = self.decls.primitive_for(wanted)?;
        (matches!(to, Primitive::Byte | Primitive::Short | Primitive::Char)
            && constant.convert(to).as_ref() == Some(constant))
        .then_some(to)
    }

    /// Unboxes `expr` if need be, and converts it to `to`.
    pub(super) fn converted(&mut self, mut expr: Expr, to: Primitive) -> Expr {
        if expr.ty.is_reference() {
            let primitives =
                self.decls.unboxed(expr.ty).map_or_else(|| self.decls.wrapped_primitives(expr.ty), |only| vec![only]);
            match primitives[..] {
                [] => {}
                [from] => expr = convert(Conversion::Unbox, expr, TypeId::primitive(from)),
                ref several => return self.unbox_union(expr, several, to),
            }
        }
        let to = TypeId::primitive(to);
        if expr.ty == to { expr } else { convert(Conversion::Primitive, expr, to) }
    }

    /// Boxes `expr` if it is primitive.
    pub(super) fn box_value(&mut self, expr: Expr) -> Expr {
        let wrapper = self.decls.boxed(expr.ty);
        if wrapper == expr.ty { expr } else { convert(Conversion::Box, expr, wrapper) }
    }

    pub(super) fn require_value(&mut self, expr: Expr) -> Expr {
        if expr.ty != TypeId::VOID {
            return expr;
        }
        self.fault(self.anchor(&expr), ValueFault::Void);
        Expr::error(expr.span)
    }

    /// Where to point at `expr`: at all of it, or at the last call of a chain that runs over several lines.
    pub(super) fn anchor(&self, expr: &Expr) -> Span {
        let file = self.decls.sources.file(expr.span.file);
        match &expr.kind {
            ExprKind::Call(call) if file.line(expr.span.start) != file.line(call.invocation.name_span.start) => {
                call.invocation.name_span.to(expr.span)
            }
            _ => expr.span,
        }
    }

    /// A value's type together with the captures of the wildcard types that it lies below, so that
    /// an `X extends List<?>` can be passed as a `List<T>`.
    fn opened(&mut self, (ty, span): (TypeId, Span)) -> TypeId {
        let above = match self.decls.types.kind(ty) {
            _ if !self.decls.types.is_proper(ty) => return ty,
            Type::Var(var) => self.decls.types.upper(var),
            Type::Intersection(_) => ty,
            Type::Union(members)
                if self.decls.types.slice(members).iter().any(|&member| !self.decls.types.args(member).is_empty()) =>
            {
                self.decls.types.common_supertype(&self.decls.types.list(members))
            }
            _ => return ty,
        };
        let mut parts = vec![ty];
        for part in self.decls.types.conjuncts(above) {
            if self.decls.types.has_wildcards(part) {
                parts.push(self.capture_at(span, part));
            }
        }
        self.decls.types.intersection(parts)
    }

    /// Has the upper bound of a capture stand for it, where javac would and that fits.
    fn pass_as_upper_bound(&mut self, found: TypeId, wanted: TypeId, origin: Origin) -> bool {
        let Type::Unknown(unknown) = self.decls.types.kind(wanted) else { return false };
        let (passed, snapshot) = (self.decls.types.passed_as(found), self.unknowns.solver.snapshot());
        // Java's own signature has a proper type where jl5's has a lower-bounded parameter.
        if passed == found || self.decls.types.lower(self.unknowns.solver.param(unknown)) != TypeId::NULL {
            return false;
        }
        let attempt = self.unknowns.solver.constrain(&mut self.decls.types, passed, wanted, origin);
        attempt.inspect_err(|_| self.unknowns.solver.roll_back(snapshot)).is_ok()
    }

    fn is_opened_subtype(&mut self, value: (TypeId, Span), wanted: TypeId) -> bool {
        let opened = self.opened(value);
        opened != value.0 && self.decls.types.is_subtype(opened, wanted)
    }

    fn warn_unchecked_conversion(&mut self, span: Span, found: TypeId, wanted: TypeId) {
        self.has_unchecked_value = true;
        if !self.decls.types.is_reifiable(wanted) && !self.env.is_quiet {
            self.fault(span, Unchecked::Conversion(found));
        }
    }
}
