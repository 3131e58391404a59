//! What Java concludes from two upper bounds of one unknown (JLS §18.3.1).

use crate::calculus::java5::uncaptured_supertype;
use crate::calculus::{Type, TypeId, Types};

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
