//! Java 5's `lub`: the lowest erased supertypes that all types share, with arguments fitted to each.
//!
//! The specification leaves its infinite types undefined; here they are wildcards that refer to themselves.

use super::uncaptured_supertype;
use crate::calculus::{ClassId, Type, TypeId, TypeList, Types};

/// Wildcards nested deeper than this become `?`. Only bounds that never repeat get so far.
const MAX_NESTING: usize = 6;

/// The upper bounds of the wildcards that enclose the current place, each sorted, innermost last.
type Enclosing = Vec<TypeList>;

/// Not always least, and in one case not even an upper bound.
pub fn lub(table: &mut Types, types: &[TypeId]) -> TypeId {
    lub_within(table, types, &mut Enclosing::new())
}

fn lub_within(table: &mut Types, types: &[TypeId], enclosing: &mut Enclosing) -> TypeId {
    let mut distinct = TypeList::new();
    for &ty in types.iter().filter(|&&ty| ty != TypeId::NULL) {
        if !distinct.contains(&ty) {
            distinct.push(ty);
        }
    }
    match distinct[..] {
        [] => return TypeId::NULL,
        [only] => return only,
        _ if distinct.contains(&TypeId::ERROR) => return TypeId::ERROR,
        _ => {}
    }
    if let Some(variable) = evident_variable(table, &distinct) {
        return variable;
    }
    // Fault: working on erasures loses variables, and the arguments of an array's components.
    let erased = common_erasure(table, &distinct);
    let mut fit = |part: TypeId| match table.kind(part) {
        Type::Raw(class) => least_containing(table, class, &distinct, enclosing).unwrap_or(part),
        _ => part,
    };
    let parts: TypeList = erased.into_iter().map(&mut fit).collect();
    table.intersection(parts)
}

/// A variable that is above all `types`, and is one of them or bounds a capture among them. The
/// specification would lose this one too, but javac never did, and ordinary programs rely on it.
fn evident_variable(table: &mut Types, types: &[TypeId]) -> Option<TypeId> {
    let declared = |&ty: &TypeId| match table.kind(ty) {
        Type::Var(var) if table.var_def(var).source.is_some() => table.upper(var),
        _ => ty,
    };
    let candidates = types.iter().copied().chain(types.iter().map(declared));
    let variables: TypeList = candidates.filter(|&ty| matches!(table.kind(ty), Type::Var(_))).collect();
    variables.into_iter().find(|&variable| types.iter().all(|&ty| table.is_subtype(ty, variable)))
}

/// The minimal erased candidates, classes first.
fn common_erasure(table: &mut Types, types: &[TypeId]) -> TypeList {
    let erased: TypeList = types.iter().map(|&ty| table.erase(ty)).collect();
    let component = |&ty: &TypeId| match table.kind(ty) {
        Type::Array(component) if component.is_reference() => Some(component),
        _ => None,
    };
    if let Some(components) = erased.iter().map(component).collect::<Option<TypeList>>() {
        let parts = common_erasure(table, &components);
        let component = table.intersection(parts);
        return TypeList::from_slice(&[table.array(component)]);
    }
    let mut candidates = classes_above(table, types[0]);
    for &ty in &types[1..] {
        let above = classes_above(table, ty);
        candidates.retain(|class| above.contains(class));
    }
    candidates.retain(|&class| !table.overlooks(class) || erased.iter().any(|&ty| table.class_of(ty) == Some(class)));
    let parts: TypeList = candidates.into_iter().map(|class| table.raw(class)).collect();
    let lowest = table.meet(&parts);
    table.conjuncts(lowest)
}

pub(in crate::calculus) fn classes_above(table: &mut Types, ty: TypeId) -> Vec<ClassId> {
    let parts = table.member_types(ty).into_iter();
    let above = parts.flat_map(|part| match table.class_of(part) {
        Some(class) => table.ancestors(class).to_vec(),
        None => vec![ClassId::CLONEABLE, ClassId::SERIALIZABLE, ClassId::OBJECT],
    });
    above.collect()
}

/// `lci`. Nothing if one of the types reaches the class only as a raw type.
fn least_containing(table: &mut Types, class: ClassId, types: &[TypeId], enclosing: &mut Enclosing) -> Option<TypeId> {
    let mut arguments = |&ty: &TypeId| {
        let invocation = uncaptured_supertype(table, ty, class)?;
        Some(table.args(invocation)).filter(|args| !args.is_empty())
    };
    let rows: Vec<TypeList> = types.iter().map(&mut arguments).collect::<Option<_>>()?;
    let mut fit = |index: usize| {
        let column: TypeList = rows.iter().map(|row| row[index]).collect();
        table.nested(|types| containing_argument(types, &column, enclosing)).unwrap_or(TypeId::UNBOUNDED)
    };
    let args: TypeList = (0..rows[0].len()).map(&mut fit).collect();
    Some(table.class(class, &args))
}

/// `lcta`, for any number of arguments.
fn containing_argument(table: &mut Types, args: &[TypeId], enclosing: &mut Enclosing) -> TypeId {
    if args.iter().all(|&arg| arg == args[0]) {
        return args[0];
    }
    let (mut exact, mut uppers, mut lowers) = (TypeList::new(), TypeList::new(), TypeList::new());
    for &arg in args {
        match table.kind(arg) {
            Type::Wildcard { lower: TypeId::NULL, .. } => uppers.push(table.unrolled_upper(arg)),
            Type::Wildcard { lower, .. } => lowers.push(lower),
            _ => exact.push(arg),
        }
    }
    match (uppers.first(), lowers.first()) {
        // Fault: `List<Object>` and `List<String>` give `List<?>`, never a lower bound.
        (_, None) => extending(table, uppers.into_iter().chain(exact).collect(), enclosing),
        (None, Some(_)) => {
            let lower = table.meet(&[lowers, exact].concat());
            table.wildcard(TypeId::OBJECT, lower)
        }
        // Fault: `? extends A` and `? super A` give `A`, which contains neither.
        (Some(&bound), Some(_)) if uppers.iter().chain(&lowers).chain(&exact).all(|&other| other == bound) => bound,
        (Some(_), Some(_)) => TypeId::UNBOUNDED,
    }
}

fn extending(table: &mut Types, bounds: TypeList, enclosing: &mut Enclosing) -> TypeId {
    let mut key = bounds.clone();
    key.sort();
    key.dedup();
    if let Some(index) = enclosing.iter().rev().position(|outer| *outer == key) {
        return table.intern(Type::WildcardRef(index as u32));
    }
    if enclosing.len() >= MAX_NESTING {
        return TypeId::UNBOUNDED;
    }
    enclosing.push(key);
    let upper = lub_within(table, &bounds, enclosing);
    enclosing.pop();
    table.wildcard(upper, TypeId::NULL)
}
