//! The inference of the Java Language Specification, third edition, §15.12.2.7 and §15.12.2.8.
//!
//! It keeps the faults that §2.3 of the paper and §6.1 of the thesis list, each marked "Fault" where
//! it arises. Invariant: it always answers, and its answer means nothing until it has been verified.

mod lub;
mod reduce;

use super::{Bound, Side, Subst, Type, TypeId, TypeList, Types, UnknownId, VarId};
pub(super) use lub::classes_above;
pub use lub::lub;
use reduce::{Reduction, Relation};

/// One call. All types are as declared, before `context` is applied.
pub struct Question<'a> {
    pub params: &'a [VarId],
    /// Gives the parameters of the method's class their arguments.
    pub context: &'a Subst,
    /// Each argument's type, boxed, and the type that it is passed as.
    pub args: &'a [(TypeId, TypeId)],
    pub result: TypeId,
    /// Boxed. Present only in an assignment context.
    pub expected: Option<TypeId>,
}

/// What a bound was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Argument(usize),
    Declared(VarId),
    Expected,
}

pub struct Answer {
    pub values: TypeList,
    /// The unknown of a bound is the position of its parameter. An equality is a bound on each side.
    pub bounds: Vec<(Bound, Source)>,
}

pub fn infer(types: &mut Types, question: &Question<'_>) -> Answer {
    let Question { params, context, args, result, expected } = *question;
    let ids = || (0..params.len() as u32).map(UnknownId);
    let unknowns: TypeList = ids().map(|id| types.unknown(id)).collect();
    let open = context.clone().with(params, &unknowns);
    let mut reduction = Reduction::default();
    let mut has_raw_argument = false;
    for (index, &(actual, formal)) in args.iter().enumerate() {
        let formal = types.subst(formal, &open);
        has_raw_argument |= !types.is_proper(formal) && types.is_unchecked_subtype(actual, formal);
        reduction.reduce(types, (actual, Relation::Below, formal), Source::Argument(index));
    }
    let mut from_lower_bounds = |id| {
        let lowers = reduction.types_on(id, Side::Lower);
        reduction.equal_to(id).or_else(|| (!lowers.is_empty()).then(|| lub(types, &lowers)))
    };
    let inferred: Vec<Option<TypeId>> = ids().map(&mut from_lower_bounds).collect();

    // §15.12.2.8. Only parameters that no argument bounds from below get to see the expected type.
    let known: TypeList = inferred.iter().zip(&unknowns).map(|(value, &unknown)| value.unwrap_or(unknown)).collect();
    let partial = context.clone().with(params, &known);
    if let Some(expected) = expected {
        let result = types.subst(result, &partial);
        reduction.reduce(types, (expected, Relation::Above, result), Source::Expected);
    }
    // Fault: a parameter that a bound mentions is not solved for, and leaks into the caller.
    let leaked: TypeList =
        inferred.iter().zip(params).map(|(value, &param)| value.unwrap_or(types.var(param))).collect();
    let leaking = context.clone().with(params, &leaked);
    let mut values = TypeList::new();
    for ((id, &param), value) in ids().zip(params).zip(inferred) {
        let mut declared = types.subst(types.upper(param), &leaking);
        if value.is_none() && declared != TypeId::OBJECT {
            // An unchecked call has an erased signature, so `sort(rawList)` needs no more than this.
            if has_raw_argument && types.mentions(declared, &|var| params.contains(&var)) {
                declared = erase_parts(types, declared);
            }
            reduction.bounds.push((Bound { unknown: id, side: Side::Upper, ty: declared }, Source::Declared(param)));
        }
        let uppers = reduction.types_on(id, Side::Upper);
        values.push(value.or(reduction.equal_to(id)).unwrap_or_else(|| types.meet(&uppers)));
    }
    Answer { values, bounds: reduction.bounds }
}

fn erase_parts(types: &mut Types, ty: TypeId) -> TypeId {
    match types.kind(ty) {
        Type::Intersection(_) => types.map_components(ty, Types::erase),
        _ => types.erase(ty),
    }
}

/// The instantiation of `ancestor` above `ty`. Fault: wildcards are passed up as they are, so the
/// declared bounds that capture would add are lost. Of several instantiations only the first is seen.
pub(super) fn uncaptured_supertype(table: &mut Types, ty: TypeId, ancestor: super::ClassId) -> Option<TypeId> {
    match table.kind(ty) {
        Type::Class(class, _) | Type::Raw(class) if class == ancestor => Some(ty),
        Type::Class(..) | Type::Raw(_) => {
            let first = table.next_var();
            let captured = table.capture(ty);
            let found = *table.instantiations(captured, ancestor).first()?;
            let restored = table.map_components(found, |types, arg| match types.kind(arg) {
                Type::Var(var) if var >= first => types.var_def(var).source.map_or(arg, |(wildcard, _)| wildcard),
                _ => arg,
            });
            Some(table.project_up(restored, &|var| var >= first))
        }
        Type::Var(var) => table.nested(|types| uncaptured_supertype(types, types.upper(var), ancestor))?,
        Type::Intersection(parts) => {
            table.list(parts).into_iter().find_map(|part| uncaptured_supertype(table, part, ancestor))
        }
        // Unions are written by programs that are not Java 5; their join serves in their place.
        Type::Union(members) => {
            let joined = table.join_all(&table.list(members));
            uncaptured_supertype(table, joined, ancestor)
        }
        _ => None,
    }
}
