//! The join (thesis §5.1.5): the least upper bound that has no union at its top.
//!
//! Table 5.1 climbs from both classes one step at a time. This goes straight to their common
//! ancestors, which gives an equivalent type without the repeated work.

use super::{ClassId, Type, TypeId, TypeList, Types};

/// Wildcards nested deeper than this become `?`. Only joins that never repeat a pair get so far.
const MAX_NESTING: usize = 12;

/// A union among the arguments of a supertype starts a join of its own, which may meet that union again.
const MAX_OPEN_JOINS: u32 = 4;

/// θ: the pairs of arguments whose wildcards enclose the current place, innermost last.
type Enclosing = Vec<(TypeId, TypeId)>;

impl Types {
    pub fn join_all(&mut self, types: &[TypeId]) -> TypeId {
        types.iter().fold(TypeId::NULL, |joined, &next| self.join(joined, next))
    }

    pub fn join(&mut self, a: TypeId, b: TypeId) -> TypeId {
        if let Some(&known) = self.memo.joins.get(&(a, b)) {
            return known;
        }
        if self.memo.open_joins >= MAX_OPEN_JOINS {
            return TypeId::OBJECT;
        }
        let first = self.next_var();
        self.memo.open_joins += 1;
        let joined = self.join_within(a, b, &mut Enclosing::new());
        self.memo.open_joins -= 1;
        let joined = self.project_up(joined, &|var| var >= first);
        if !self.is_exhausted() && self.memo.open_joins == 0 {
            self.memo.joins.insert((a, b), joined);
        }
        joined
    }

    fn join_within(&mut self, a: TypeId, b: TypeId, theta: &mut Enclosing) -> TypeId {
        let joined = self.nested(|types| types.join_step(a, b, theta)).unwrap_or(TypeId::OBJECT);
        // Climbing one side at a time can step past a variable that is above the other by its lower bound.
        let mut parts = self.lower_bounded_above(a, b);
        parts.retain(|var| self.is_subtype(a, *var) && self.is_subtype(b, *var));
        if parts.is_empty() {
            return joined;
        }
        parts.insert(0, joined);
        self.meet(&parts)
    }

    /// The variables with a lower bound that VAR-SUP and INTER-SUP reach from either type.
    fn lower_bounded_above(&self, a: TypeId, b: TypeId) -> TypeList {
        let (mut found, mut unseen) = (TypeList::new(), TypeList::from_slice(&[a, b]));
        while let Some(ty) = unseen.pop() {
            match self.kind(ty) {
                Type::Var(var) if !found.contains(&ty) => {
                    found.push(ty);
                    unseen.push(self.upper(var));
                }
                Type::Intersection(parts) => unseen.extend_from_slice(self.slice(parts)),
                _ => {}
            }
        }
        found.retain(|ty| matches!(self.kind(*ty), Type::Var(var) if self.lower(var) != TypeId::NULL));
        found
    }

    fn join_step(&mut self, a: TypeId, b: TypeId, theta: &mut Enclosing) -> TypeId {
        let each = |types: &mut Types, parts: TypeList, other: TypeId, theta: &mut Enclosing| {
            let joins: TypeList = parts.into_iter().map(|part| types.join_within(part, other, theta)).collect();
            types.meet(&joins)
        };
        match (self.kind(a), self.kind(b)) {
            (Type::Union(members), _) => {
                let a = self.join_all(&self.list(members));
                self.join_within(a, b, theta)
            }
            (_, Type::Union(_)) => self.join_within(b, a, theta),
            _ if self.is_subtype(b, a) => a,
            _ if self.is_subtype(a, b) => b,
            (Type::Intersection(parts), _) => each(self, self.list(parts), b, theta),
            (_, Type::Intersection(parts)) => {
                let joins: TypeList =
                    self.list(parts).into_iter().map(|part| self.join_within(a, part, theta)).collect();
                self.meet(&joins)
            }
            (Type::Var(var), _) => self.join_within(self.upper(var), b, theta),
            (_, Type::Var(var)) => self.join_within(a, self.upper(var), theta),
            (Type::Array(a), Type::Array(b)) if a.is_reference() && b.is_reference() => {
                let component = self.join_within(a, b, theta);
                self.array(component)
            }
            (Type::Array(_), _) => {
                let above = [ClassId::CLONEABLE, ClassId::SERIALIZABLE].map(|class| self.class(class, &[]));
                each(self, TypeList::from_slice(&above), b, theta)
            }
            (_, Type::Array(_)) => self.join_within(b, a, theta),
            (Type::Class(left, _) | Type::Raw(left), Type::Class(right, _) | Type::Raw(right)) => {
                let (a, b) = (self.capture(a), self.capture(b));
                self.join_classes((a, left), (b, right), theta)
            }
            _ => TypeId::OBJECT,
        }
    }

    fn join_classes(
        &mut self,
        (a, left): (TypeId, ClassId),
        (b, right): (TypeId, ClassId),
        theta: &mut Enclosing,
    ) -> TypeId {
        let mut joined: Vec<ClassId> = Vec::new();
        let mut parts = TypeList::new();
        for &common in self.ancestors(left).iter() {
            if !self.is_subclass(right, common) || self.overlooks(common) {
                continue;
            }
            let (lefts, rights) = (self.instantiations(a, common), self.instantiations(b, common));
            // With one instantiation on each side, a subclass that was joined already says it all.
            if lefts.len() + rights.len() <= 2 && joined.iter().any(|&lower| self.is_subclass(lower, common)) {
                continue;
            }
            joined.push(common);
            for &left in &lefts {
                for &right in &rights {
                    parts.push(self.join_instantiations(common, left, right, theta));
                }
            }
        }
        self.meet(&parts)
    }

    /// Case \[1\] of Table 5.1.
    fn join_instantiations(&mut self, class: ClassId, a: TypeId, b: TypeId, theta: &mut Enclosing) -> TypeId {
        let (lefts, rights) = (self.args(a), self.args(b));
        if lefts.is_empty() || rights.is_empty() {
            return self.raw(class);
        }
        let args: TypeList = lefts.into_iter().zip(rights).map(|(a, b)| self.join_arguments(a, b, theta)).collect();
        self.class(class, &args)
    }

    fn join_arguments(&mut self, a: TypeId, b: TypeId, theta: &mut Enclosing) -> TypeId {
        if self.is_equivalent(a, b) {
            return a;
        }
        let is_pair = |x, y| self.has_same_source(x, a) && self.has_same_source(y, b);
        if let Some(index) = theta.iter().rev().position(|&(x, y)| is_pair(x, y) || is_pair(y, x)) {
            return self.intern(Type::WildcardRef(index as u32));
        }
        if theta.len() >= MAX_NESTING {
            return TypeId::UNBOUNDED;
        }
        theta.push((a, b));
        let upper = self.join_within(a, b, theta);
        theta.pop();
        let lower = self.meet(&[a, b]);
        self.wildcard(upper, lower)
    }
}
