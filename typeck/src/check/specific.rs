//! Which of two unrelated functional interfaces suits a lambda or method reference better.

use super::Checker;
use super::function::{Form, Function};
use super::poly::Poly;
use crate::calculus::TypeId;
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
        let (Some(narrow), Some(wide)) = (self.decls.function_type(narrow, None), self.decls.function_type(wide, None))
        else {
            return false;
        };
        if !narrow
            .params
            .iter()
            .zip(&wide.params)
            .all(|(&a, &b)| self.unknowns.solver.equate(&mut self.decls.types, a, b, origin).is_ok())
        {
            return false;
        }
        let (narrow, wide) = (narrow.result, wide.result);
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
}

fn is_primitive(poly: &Poly) -> bool {
    match poly {
        Poly::Done(expr) => !expr.ty.is_reference(),
        Poly::Choice(choice) => choice.results.iter().all(is_primitive),
        Poly::Call(_) | Poly::Function(_) => false,
    }
}
