//! What patterns need to know of sealed classes and records.

use crate::Declarations;
use crate::calculus::{ClassId, Type, TypeId, TypeList};
use crate::fault::Log;
use crate::symbols::ClassSource;

impl Declarations {
    /// The direct subclasses of a sealed class.
    pub fn permitted_subclasses(&mut self, sealed: ClassId) -> Vec<ClassId> {
        if let ClassSource::Described(description, _) = self.class(sealed).source.clone() {
            let mut children = self.described_permits(&description);
            self.complete_all(&children);
            children.retain(|&child| {
                let symbol = self.class(child);
                symbol.flaw.is_some() || symbol.superclass == Some(sealed) || symbol.interfaces.contains(&sealed)
            });
            return children;
        }
        // All the user's classes are linked by now, but the library's only once they are named.
        if let Some(decl) = self.class(sealed).decl().filter(|_| self.class(sealed).is_library).cloned() {
            let (env, outermost) = (self.class_env(sealed), self.outermost(sealed));
            let resolve =
                |decls: &mut Self| decl.permits.iter().filter_map(|it| decls.resolve_class_name(it, &env)).collect();
            let (mut classes, _): (Vec<ClassId>, _) = self.with_log(Log::default(), resolve);
            classes.extend(self.with_nested(outermost));
            self.complete_all(&classes);
        }
        let mut children: Vec<ClassId> = self.direct_subclasses(sealed).collect();
        children.sort_by_key(|&child| self.class(child).span());
        children
    }

    /// Whether `child` can give its objects the type `parent`, which is of a class that it extends directly.
    /// An object that has this type in some other way is of another permitted subclass too.
    pub(crate) fn can_instantiate_as(&mut self, child: ClassId, parent: TypeId) -> bool {
        let Some(class) = self.types.class_of(parent) else { return true };
        let (declared, parent) = (self.types.declared_type(child), self.types.capture(parent));
        let own = self.types.instantiations(declared, class);
        own.is_empty()
            || own.into_iter().any(|own| {
                let pairs: Vec<_> = self.types.args(own).into_iter().zip(self.types.args(parent)).collect();
                // A parameter that stands in two places makes those two the same.
                self.may_be_same(own, parent)
                    && pairs.iter().all(|&(param, one)| {
                        pairs.iter().all(|&(same, other)| same != param || self.may_be_same(one, other))
                    })
            })
    }

    /// The type of a component of `record`, which is made of instantiations of `class`.
    pub(crate) fn component_in(&mut self, record: TypeId, class: ClassId, index: usize) -> TypeId {
        let each = |decls: &mut Self, parts| -> TypeList {
            decls.types.list(parts).into_iter().map(|part| decls.component_in(part, class, index)).collect()
        };
        match self.types.kind(record) {
            Type::Union(members) => {
                let all = each(self, members);
                if all[0].is_reference() { self.types.least_upper_bound(&all) } else { all[0] }
            }
            Type::Intersection(parts) => {
                let all = each(self, parts);
                if all[0].is_reference() { self.types.meet(&all) } else { all[0] }
            }
            _ => {
                let (members, site) = (self.members(class), self.types.capture(record));
                let field = members.field(&self.component_names(class)[index]);
                field.map_or(TypeId::ERROR, |field| self.field_type_in(field, site))
            }
        }
    }

    /// The closest supertype of `ty` that a run-time test proves of any object.
    pub(crate) fn testable_supertype(&mut self, ty: TypeId) -> TypeId {
        let (kind, mut parts) = (self.types.kind(ty), self.types.components(ty));
        let is_class = matches!(kind, Type::Class(..));
        parts
            .iter_mut()
            .for_each(|part| *part = if is_class { TypeId::UNBOUNDED } else { self.testable_supertype(*part) });
        match kind {
            Type::Class(class, _) => self.types.class(class, &parts),
            Type::Array(_) => self.types.array(parts[0]),
            Type::Intersection(_) => self.types.meet(&parts),
            Type::Union(_) => self.types.least_union(&parts),
            Type::Var(var) if self.types.spend() => self.testable_supertype(self.types.upper(var)),
            _ => ty,
        }
    }

    /// Unlike a cast, this has to count with two variables of unrelated bounds that are both the null type.
    fn may_be_same(&mut self, one: TypeId, other: TypeId) -> bool {
        match (self.types.kind(one), self.types.kind(other)) {
            (Type::Var(left), Type::Var(right))
                if [left, right].iter().all(|&var| self.types.lower(var) == TypeId::NULL) =>
            {
                true
            }
            (Type::Class(left, _), Type::Class(right, _)) if left == right => {
                let mut pairs = self.types.args(one).into_iter().zip(self.types.args(other));
                pairs.all(|(one, other)| {
                    self.types.is_wildcard(one) || self.types.is_wildcard(other) || self.may_be_same(one, other)
                })
            }
            (Type::Array(_), Type::Class(..)) | (Type::Class(..), Type::Array(_)) => false,
            (Type::Array(one), Type::Array(other)) => self.may_be_same(one, other),
            (Type::Raw(left), Type::Class(right, _)) | (Type::Class(left, _), Type::Raw(right)) if left == right => {
                true
            }
            _ => self.could_be_equal(one, other, 0),
        }
    }
}
