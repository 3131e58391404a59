//! The members of a union: those of its join, but with type arguments that stay unions.
//!
//! `List<A> | List<B>` has the members of `List<? extends A | B super A & B>`.

use super::{System, Type, TypeId, TypeList, Types};

/// What type a member has when it is used through a union.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ThroughUnion {
    /// The one that it has in the common supertypes, as in the papers.
    Joined,
    /// The union of those that it has in each member.
    United,
}

impl Types {
    /// The members of a union, also through the bounds of variables and the parts of intersections.
    /// Any other type is its own only alternative.
    pub fn alternatives(&mut self, ty: TypeId) -> TypeList {
        let found = match self.kind(ty) {
            Type::Union(members) => {
                self.list(members).into_iter().flat_map(|member| self.alternatives(member)).collect()
            }
            Type::Var(var) => self.nested(|types| types.alternatives(types.upper(var))).unwrap_or_default(),
            Type::Intersection(parts) => {
                let mut each = self.list(parts).into_iter().map(|part| self.alternatives(part));
                each.find(|alternatives| alternatives.len() > 1).unwrap_or_default()
            }
            _ => TypeList::new(),
        };
        if found.len() > 1 { found } else { TypeList::from_slice(&[ty]) }
    }

    /// Whether the members of a union are to be united here. Counts the question.
    pub fn unites_members(&mut self) -> bool {
        self.unions_met += u64::from(self.system == System::Union);
        self.through_union == ThroughUnion::United && self.system == System::Union
    }

    /// How often [`Types::through_union`] could have made a difference so far.
    pub fn unions_met(&self) -> u64 {
        self.unions_met
    }

    /// The type without a union at its top whose members the union of `members` has.
    pub fn common_supertype(&mut self, members: &[TypeId]) -> TypeId {
        let joined = self.join_all(members);
        if !self.unites_members() {
            return joined;
        }
        let first = self.next_var();
        let parts: TypeList =
            self.conjuncts(joined).into_iter().map(|part| self.narrow_join(part, members).unwrap_or(part)).collect();
        let united = self.intersection(parts);
        let united = self.project_up(united, &|var| var >= first);
        // The join knows better of a member that has no objects, and of types that refer to themselves.
        if self.is_subtype(united, joined) { united } else { joined }
    }

    /// Nothing unless each member is the class or array that `joined` is in just one way.
    fn narrow_join(&mut self, joined: TypeId, members: &[TypeId]) -> Option<TypeId> {
        let class = match self.kind(joined) {
            Type::Array(component) if component.is_reference() => None,
            Type::Class(class, _) if self.has_wildcards(joined) => Some(class),
            _ => return None,
        };
        let mut rows: Vec<TypeList> = Vec::new();
        for &member in members {
            let mut views = self.nested(|types| types.member_types(member))?;
            match class {
                Some(class) => views = views.into_iter().flat_map(|site| self.instantiations(site, class)).collect(),
                None => views.retain(|site| matches!(self.kind(*site), Type::Array(_))),
            }
            let [view] = views[..] else { return None };
            rows.push(self.components(view));
        }
        let mut args = self.components(joined);
        for (index, arg) in args.iter_mut().enumerate() {
            let column: TypeList = rows.iter().map(|row| row.get(index).copied()).collect::<Option<_>>()?;
            let (upper, lower) = (self.least_union(&column), self.meet(&column));
            if class.is_none() {
                return Some(self.array(upper));
            } else if self.is_wildcard(*arg) {
                *arg = self.wildcard(upper, lower);
            }
        }
        Some(self.class(class?, &args))
    }
}
