//! Reduces `A << F`, `A = F` and `A >> F` to bounds.
//!
//! Invariant: only `F` mentions unknowns. There is no `false`: a hopeless constraint gives no bound.

use super::{Source, uncaptured_supertype};
use crate::calculus::{Bound, Side, Type, TypeId, TypeList, Types, UnknownId};

/// How the actual type stands to the formal one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    Below,
    Equal,
    Above,
}

type Constraint = (TypeId, Relation, TypeId);

#[derive(Default)]
pub(super) struct Reduction {
    pub bounds: Vec<(Bound, Source)>,
    equalities: Vec<(UnknownId, TypeId)>,
}

impl Reduction {
    pub fn types_on(&self, unknown: UnknownId, side: Side) -> TypeList {
        let is_wanted = |bound: &Bound| (bound.unknown, bound.side) == (unknown, side);
        self.bounds.iter().map(|&(bound, _)| bound).filter(is_wanted).map(|bound| bound.ty).collect()
    }

    pub fn equal_to(&self, unknown: UnknownId) -> Option<TypeId> {
        self.equalities.iter().find(|&&(other, _)| other == unknown).map(|&(_, ty)| ty)
    }

    pub fn reduce(&mut self, types: &mut Types, (actual, relation, formal): Constraint, source: Source) {
        // Fault: `null >> T` should give `T <: null`.
        if actual == TypeId::NULL || !actual.is_reference() || types.is_proper(formal) || !types.spend() {
            return;
        }
        match types.kind(formal) {
            Type::Unknown(unknown) => {
                let sides = [(Side::Lower, Relation::Above), (Side::Upper, Relation::Below)];
                for (side, _) in sides.into_iter().filter(|&(_, excluded)| relation != excluded) {
                    self.bounds.push((Bound { unknown, side, ty: actual }, source));
                }
                self.equalities.extend((relation == Relation::Equal).then_some((unknown, actual)));
            }
            Type::Array(formal) => {
                // Fault: a variable stands for its upper bound in all three relations, and an
                // intersection is never taken for an array.
                let array = if let Type::Var(var) = types.kind(actual) { types.upper(var) } else { actual };
                if let Type::Array(actual) = types.kind(array) {
                    self.reduce(types, (actual, relation, formal), source);
                }
            }
            Type::Class(..) => {
                let Some((actual, formal)) = same_class(types, (actual, relation, formal)) else { return };
                for (actual, formal) in types.args(actual).into_iter().zip(types.args(formal)) {
                    for implied in compare_arguments(types, (actual, relation, formal)) {
                        self.reduce(types, implied, source);
                    }
                }
            }
            _ => {}
        }
    }
}

/// Both sides as instantiations of one class.
fn same_class(types: &mut Types, (actual, relation, formal): Constraint) -> Option<(TypeId, TypeId)> {
    match relation {
        Relation::Below => Some((uncaptured_supertype(types, actual, types.class_of(formal)?)?, formal)),
        Relation::Equal => (types.class_of(actual) == types.class_of(formal)).then_some((actual, formal)),
        // Fault: a variable gives nothing here, though its lower bound could.
        Relation::Above => Some((actual, uncaptured_supertype(types, formal, types.class_of(actual)?)?)),
    }
}

fn compare_arguments(types: &mut Types, (actual, relation, formal): Constraint) -> Vec<Constraint> {
    let both = |(upper, lower), on_upper, on_lower, (formal_upper, formal_lower)| {
        let upper = Option::map(upper, |upper| (upper, on_upper, formal_upper));
        upper.into_iter().chain(Option::map(lower, |lower| (lower, on_lower, formal_lower))).collect()
    };
    let formal_bounds = match types.kind(formal) {
        Type::Wildcard { upper, lower } => Some((upper, lower)),
        _ => None,
    };
    match (written_bounds(types, actual), relation, formal_bounds) {
        (None, _, None) => vec![(actual, Relation::Equal, formal)],
        (None, Relation::Below, Some(formal)) => {
            both((Some(actual), Some(actual)), Relation::Below, Relation::Above, formal)
        }
        (Some(actual), Relation::Below, Some(formal)) => both(actual, Relation::Below, Relation::Above, formal),
        (Some(actual), Relation::Equal, Some(formal)) => both(actual, Relation::Equal, Relation::Equal, formal),
        (Some(actual), Relation::Above, _) => {
            both(actual, Relation::Above, Relation::Below, formal_bounds.unwrap_or((formal, formal)))
        }
        _ => Vec::new(),
    }
}

/// Nothing unless `arg` is a wildcard. Fault: its default bounds, `Object` and `null`, are ignored.
fn written_bounds(types: &mut Types, arg: TypeId) -> Option<(Option<TypeId>, Option<TypeId>)> {
    let Type::Wildcard { lower, .. } = types.kind(arg) else { return None };
    let upper = types.unrolled_upper(arg);
    Some(((upper != TypeId::OBJECT).then_some(upper), (lower != TypeId::NULL).then_some(lower)))
}
