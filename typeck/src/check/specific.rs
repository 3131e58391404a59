//! Which of two unrelated functional interfaces suits a lambda or method reference better.

use super::Checker;
use super::function::{Form, Function};
use super::poly::Poly;
use crate::calculus::{TypeId, TypeList, Types};
use crate::declare::FunctionType;
use crate::fault::Origin;

impl Checker<'_> {
    pub(super) fn is_better_function(&mut self, narrow: TypeId, wide: TypeId, arg: &Poly, origin: Origin) -> bool {
        match arg {
            Poly::Choice(choice) => {
                choice.results.iter().all(|result| self.is_better_function(narrow, wide, result, origin))
            }
            Poly::Function(function) => self.has_better_result(narrow, wide, function, origin),
            Poly::Done(_) | Poly::Call(_) => false,
        }
    }

    /// Only a function whose results are known without a target can prefer one. It prefers a result to
    /// none, a narrower one to a wider, and one that needs no boxing or unboxing.
    fn has_better_result(&mut self, narrow: TypeId, wide: TypeId, function: &Function, origin: Origin) -> bool {
        let body = function.body.borrow();
        let (exact, results) = match (&*function.form, &*body) {
            (Form::Reference(reference), _) if reference.exact.is_some() => {
                (reference.exact.as_ref().map(|exact| exact.result), &[][..])
            }
            (Form::Lambda(_), Some(body)) => (None, &body.results[..]),
            _ => return false,
        };
        let Some((narrow, wide)) = self.comparable_results(narrow, wide, origin) else { return false };
        if wide == TypeId::VOID || narrow == TypeId::VOID {
            return wide == TypeId::VOID;
        }
        if narrow.is_reference() != wide.is_reference() {
            let needs_no_conversion = |result: &Poly| is_primitive(result) != narrow.is_reference();
            return exact.map_or(!results.is_empty() && results.iter().all(needs_no_conversion), |result| {
                result.is_reference() == narrow.is_reference()
            });
        }
        match results {
            [] => self.is_better_target(narrow, wide, None, origin),
            _ => results.iter().all(|result| self.is_better_target(narrow, wide, Some(result), origin)),
        }
    }

    /// The results of two function types, if these take the same parameters with capture and without (JLS §15.12.2.5).
    fn comparable_results(&mut self, narrow: TypeId, wide: TypeId, origin: Origin) -> Option<(TypeId, TypeId)> {
        let captured = self.decls.types.capture(narrow);
        let [narrow, captured, wide] = [narrow, captured, wide].map(|ty| self.decls.function_type(ty, None));
        let (narrow, captured, wide) = (narrow?, captured?, wide?);
        if !narrow.type_params.is_empty() || !wide.type_params.is_empty() {
            return self.comparable_generic_results(&narrow, &wide, origin);
        }
        let (solver, types) = (&mut self.unknowns.solver, &mut self.decls.types);
        for ((&own, &captured), &other) in narrow.params.iter().zip(&captured.params).zip(&wide.params) {
            solver.equate(types, own, other, origin).ok()?;
            if captured != own {
                solver.constrain(types, other, captured, origin).ok()?;
            }
        }
        Some((captured.result, wide.result))
    }

    /// The functions must have the same type parameters, and no unknown may come to name one of these.
    fn comparable_generic_results(
        &mut self,
        narrow: &FunctionType,
        wide: &FunctionType,
        origin: Origin,
    ) -> Option<(TypeId, TypeId)> {
        let (solver, types) = (&mut self.unknowns.solver, &mut self.decls.types);
        let ours: TypeList = narrow.type_params.iter().map(|&param| types.var(param)).collect();
        let renaming =
            (ours.len() == wide.type_params.len()).then(|| wide.context.clone().with(&wide.type_params, &ours))?;
        let [own, other] = [narrow, wide].map(|function| {
            let bounds = function.type_params.iter().map(|&param| types.upper(param));
            bounds.chain(function.params.iter().copied()).collect::<TypeList>()
        });
        let escapes = |types: &Types, own, other| {
            !types.is_proper(other) && types.mentions(own, &|var| narrow.type_params.contains(&var))
        };
        for (own, other) in own.into_iter().zip(other) {
            let (own, other) = (types.subst(own, &narrow.context), types.subst(other, &renaming));
            (!escapes(types, own, other)).then(|| solver.equate(types, own, other, origin).ok())??;
        }
        (!escapes(types, narrow.result, wide.result)).then(|| (narrow.result, types.subst(wide.result, &renaming)))
    }
}

fn is_primitive(poly: &Poly) -> bool {
    match poly {
        Poly::Done(expr) => !expr.ty.is_reference(),
        Poly::Choice(choice) => choice.results.iter().all(is_primitive),
        Poly::Call(_) | Poly::Function(_) => false,
    }
}
