//! What is left of a type at run time, beyond its plain erasure, and where Java casts a generic value.

use jl5_typeck::Program;
use jl5_typeck::calculus::{Type, TypeId, TypeList, Types};
use jl5_typeck::tree::Invocation;

/// What a type variable stands for in a type that is kept whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Variables {
    /// As in Java, where a cast to a variable tests only its first bound.
    Erasure,
    /// An array must be usable at each bound of its component.
    WholeBound,
}

/// The erasure of `ty`, but with every part of an intersection or union that no other part makes needless.
pub(crate) fn reify(types: &mut Types, ty: TypeId, variables: Variables) -> TypeId {
    reify_within(types, ty, variables, &mut Vec::new())
}

/// `open` holds the variables being unfolded, since capture can close a cycle of bounds.
fn reify_within(types: &mut Types, ty: TypeId, variables: Variables, open: &mut Vec<TypeId>) -> TypeId {
    match types.kind(ty) {
        Type::Array(component) => {
            let component = reify_within(types, component, variables, open);
            types.array(component)
        }
        Type::Var(var) if variables == Variables::WholeBound && !open.contains(&ty) => {
            open.push(ty);
            let bound = reify_within(types, types.upper(var), variables, open);
            open.pop();
            bound
        }
        kind @ (Type::Intersection(list) | Type::Union(list)) => {
            let (is_union, mut kept) = (matches!(kind, Type::Union(_)), TypeList::new());
            for part in types.list(list) {
                let part = reify_within(types, part, variables, open);
                let mut absorbs = |a, b| if is_union { is_below(types, b, a) } else { is_below(types, a, b) };
                if !kept.iter().any(|&other| absorbs(other, part)) {
                    kept.retain(|&mut other| !absorbs(part, other));
                    kept.push(part);
                }
            }
            if is_union { types.union(kept) } else { types.intersection(kept) }
        }
        _ => types.erase(ty),
    }
}

/// Subtyping among erased or reified types.
pub(crate) fn is_below(types: &mut Types, sub: TypeId, sup: TypeId) -> bool {
    match (types.kind(sub), types.kind(sup)) {
        _ if sub == sup => true,
        _ if !sub.is_reference() || !sup.is_reference() => false,
        _ if sub == TypeId::NULL || sup == TypeId::OBJECT => true,
        (Type::Class(sub, _) | Type::Raw(sub), Type::Class(sup, _) | Type::Raw(sup)) => types.is_subclass(sub, sup),
        (Type::Array(sub), Type::Array(sup)) => is_below(types, sub, sup),
        _ => types.is_subtype(sub, sup),
    }
}

/// The erased array type at which a value of `ty` is indexed. It need not be the first part of an intersection.
pub(crate) fn array_view(types: &mut Types, ty: TypeId) -> Option<TypeId> {
    let erased = types.erase(ty);
    if matches!(types.kind(erased), Type::Array(_)) {
        return Some(erased);
    }
    let array = types.member_types(ty).into_iter().find(|&part| matches!(types.kind(part), Type::Array(_)))?;
    Some(types.erase(array))
}

/// What `param` stands for in this call, if it is a variable. Java checks a generic result against that when it
/// is passed on. `site` is the type of which the method is a member.
pub(crate) fn argument_check(
    source: &mut Program,
    param: TypeId,
    invocation: &Invocation,
    site: Option<TypeId>,
) -> Option<TypeId> {
    let Type::Var(var) = source.types.kind(param) else { return None };
    if let Some(index) = source.signature(invocation.method).type_params.iter().position(|&own| own == var) {
        return invocation.type_args.get(index).copied();
    }
    let owner = source.method(invocation.method).owner;
    let index = source.types.class_def(owner).params.iter().position(|&own| own == var)?;
    let parts = source.types.member_types(site?);
    let views: Vec<TypeId> = parts.into_iter().flat_map(|part| source.types.instantiations(part, owner)).collect();
    if let [only] = views[..] { source.types.args(only).get(index).copied() } else { None }
}
