//! The JVM's rules of access, where they are stricter than Java's.
//!
//! A class may name only the classes that it can access. It cannot use what a class around it inherits as
//! `protected` from another package, nor that class's `super`, so it asks that class for an accessor.

use jl5_typeck::calculus::{ClassId, TypeId};
use jl5_typeck::symbols::{Access, FieldId, Flags, MethodId};

use super::{Context, Shape};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::jvm) enum Accessor {
    Call(MethodId),
    CallSuper(MethodId),
    Get(FieldId),
    Set(FieldId),
}

impl Context<'_> {
    pub fn can_name_class(&self, from: ClassId, class: ClassId) -> bool {
        let class = self.source.class(class);
        class.flags.access() >= Access::Protected || class.package == self.source.class(from).package
    }

    pub fn can_name(&self, from: ClassId, ty: TypeId) -> bool {
        let class = self.components(ty).last().and_then(|element| self.source.types.class_of(element));
        class.is_none_or(|class| self.can_name_class(from, class))
    }

    /// The erased type `ty`, or else its nearest superclass that `from` can name.
    pub fn nameable(&mut self, from: ClassId, ty: TypeId) -> TypeId {
        if self.can_name(from, ty) {
            return ty;
        }
        if let Some(component) = self.component(ty) {
            let component = self.nameable(from, component);
            return self.source.types.array(component);
        }
        let mut parents = self.source.types.class_of(ty).into_iter().flat_map(|it| self.source.superclasses(it));
        let parent = parents.find(|&parent| self.can_name_class(from, parent));
        drop(parents);
        self.class_type(parent.unwrap_or(ClassId::OBJECT))
    }

    /// The class by which code in `from` names a method of `owner`, as in JLS §13.1.
    pub fn qualifier(&mut self, from: ClassId, owner: ClassId, name: &str, receiver: Option<TypeId>) -> ClassId {
        let erased = receiver.filter(|_| owner != ClassId::OBJECT).map(|ty| self.erase(ty));
        match erased.and_then(|ty| self.source.types.class_of(ty)) {
            Some(class) if self.can_name_class(from, class) && self.source.types.is_subclass(class, owner) => class,
            _ => self.nearest_heir(from, owner, name, receiver),
        }
    }

    /// `owner`, or if `from` cannot name that, the nearest class that it can and that inherits the member.
    pub fn nearest_heir(&mut self, from: ClassId, owner: ClassId, name: &str, receiver: Option<TypeId>) -> ClassId {
        if self.can_name_class(from, owner) {
            return owner;
        }
        let types = &mut self.source.types;
        let mut heirs: Vec<ClassId> = match receiver {
            Some(ty) => {
                let classes: Vec<ClassId> =
                    types.member_types(ty).iter().filter_map(|&it| types.class_of(it)).collect();
                classes.into_iter().flat_map(|class| types.ancestors(class).to_vec()).collect()
            }
            None => types.class_ids().filter(|&class| !types.class_def(class).supertypes.is_empty()).collect(),
        };
        heirs.retain(|&class| self.can_name_class(from, class) && self.source.types.is_subclass(class, owner));
        let distance = |&class: &ClassId| {
            let members = self.source.members(class);
            let may_hide = members.field(name).is_some() || !members.methods_named(name).is_empty();
            (may_hide, self.source.types.ancestors(class).len())
        };
        heirs.into_iter().min_by_key(distance).unwrap_or(owner)
    }

    /// The class at or around `from` that may use a member of `owner`, if not every class of its package may.
    pub fn privileged(
        &mut self,
        from: ClassId,
        owner: ClassId,
        flags: Flags,
        receiver: Option<TypeId>,
    ) -> Option<ClassId> {
        if flags.access() != Access::Protected || self.source.class(owner).package == self.source.class(from).package {
            return None;
        }
        let around: Vec<ClassId> = self.enclosing(from).collect();
        around.into_iter().find(|&class| {
            let own = self.class_type(class);
            self.source.types.is_subclass(class, owner)
                && receiver.is_none_or(|receiver| self.source.types.is_subtype(receiver, own))
        })
    }

    /// Asks `host` for an accessor, and gives its name.
    pub fn request(&mut self, host: ClassId, accessor: Accessor) -> String {
        let all = self.accessors.entry(host).or_default();
        let index = all.iter().position(|&known| known == accessor).unwrap_or_else(|| {
            all.push(accessor);
            all.len() - 1
        });
        self.unused_name(host, format!("access${index}00"))
    }

    pub fn accessors(&self, host: ClassId) -> Vec<Accessor> {
        self.accessors.get(&host).cloned().unwrap_or_default()
    }

    /// An accessor is static, and takes the operands of the instruction that it stands for.
    pub fn accessor_shape(&mut self, host: ClassId, accessor: Accessor) -> Shape {
        let (flags, mut shape) = match accessor {
            Accessor::Call(method) | Accessor::CallSuper(method) => {
                (self.source.method(method).flags, Shape::clone(&self.shape(method)))
            }
            Accessor::Get(field) => (self.source.field(field).flags, Shape::plain([], self.field_type(field))),
            Accessor::Set(field) => {
                (self.source.field(field).flags, Shape::plain([self.field_type(field)], TypeId::VOID))
            }
        };
        if !flags.is_static() {
            shape.declared.insert(0, self.class_type(host));
        }
        shape
    }

    pub fn field_type(&mut self, field: FieldId) -> TypeId {
        let ty = self.source.field_type(field);
        self.erase(ty)
    }
}
