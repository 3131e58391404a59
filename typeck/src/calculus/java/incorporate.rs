//! What Java concludes from two bounds of one unknown, beyond that the lower lies below the upper (JLS §18.3.1).

use crate::calculus::java5::uncaptured_supertype;
use crate::calculus::{Bound, Formula, Side, Type, TypeId, Types};

/// The arguments that have to be equal if one type is to lie below both `a` and `b`, since a Java class
/// instantiates each of its ancestors once.
pub(in crate::calculus) fn shared_arguments(types: &mut Types, a: TypeId, b: TypeId) -> Vec<(TypeId, TypeId)> {
    let (Type::Class(left, _), Type::Class(right, _)) = (types.kind(a), types.kind(b)) else { return Vec::new() };
    let (mut pairs, mut shared) = (Vec::new(), Vec::new());
    for &class in types.ancestors(left).iter() {
        if types.class_def(class).params.is_empty()
            || !types.is_subclass(right, class)
            || shared.iter().any(|&lower| types.is_subclass(lower, class))
        {
            continue;
        }
        shared.push(class);
        let [a, b] =
            [a, b].map(|ty| uncaptured_supertype(types, ty, class).map(|it| types.args(it)).unwrap_or_default());
        pairs.extend(a.into_iter().zip(b).filter(|&(a, b)| a != b && !types.is_wildcard(a) && !types.is_wildcard(b)));
    }
    pairs
}

/// `sub <: sup` by a capture of `sub`, if an unknown can only be that capture: `Box<?> <: Box<T>`.
pub(in crate::calculus) fn opened_below(types: &mut Types, sub: TypeId, sup: TypeId) -> Option<Formula> {
    if !types.has_wildcards(sub) || !types.is_proper(sub) {
        return None;
    }
    if types.is_proper(sup) {
        // The unknown has got that value by now.
        let opened = *types.java.opened.get(&sub).filter(|_| types.summary(sup).has_capture)?;
        return types.is_subtype(opened, sup).then_some(Formula::True);
    }
    let opened = types.opened(sub);
    let (formula, written, captured) = (types.reduce(opened, sup), types.args(sub), types.args(opened));
    let is_fresh = |var| captured.iter().any(|arg| types.kind(*arg) == Type::Var(var) && !written.contains(arg));
    let is_pinned = |bound: Bound| {
        bound.side == Side::Upper
            && types.mentions(bound.ty, &is_fresh)
            && formula.has_bound(&|other| other == Bound { side: Side::Lower, ..bound })
    };
    formula.has_bound(&is_pinned).then_some(formula)
}

impl Types {
    /// The capture of `ty` that Java's inference uses wherever it meets that type as a bound.
    pub fn opened(&mut self, ty: TypeId) -> TypeId {
        if let Some(&known) = self.java.opened.get(&ty) {
            return known;
        }
        let captured = self.capture(ty);
        self.java.opened.insert(ty, captured);
        captured
    }
}
