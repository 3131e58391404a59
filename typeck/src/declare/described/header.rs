//! Gives a described class its parents, bounds and supertypes.

use super::types::Scope;
use crate::Declarations;
use crate::calculus::{ClassId, TypeId};
use crate::declare::Obligation;
use crate::description::{ClassDescription, TypeDescription};
use crate::limits::MAX_INHERITANCE_DEPTH;
use crate::symbols::{Cause, Progress};
use jl5_lang::ast::ClassKind;

impl Declarations {
    pub(in crate::declare) fn link_described(&mut self, class: ClassId, description: &ClassDescription) {
        let named = description.header.superclass.as_ref().filter(|_| !self.class(class).is_interface());
        let superclass = named.and_then(|parent| self.described_parent(class, parent, ClassKind::Class));
        let mut interfaces = Vec::new();
        self.link_described_interfaces(class, &mut interfaces);
        self.set_parents(class, superclass.or((class != ClassId::OBJECT).then_some(ClassId::OBJECT)), interfaces);
    }

    /// Adds those that the class's description has and `interfaces` lacks.
    pub(in crate::declare) fn link_described_interfaces(&mut self, class: ClassId, interfaces: &mut Vec<ClassId>) {
        for supertype in self.description(class).iter().flat_map(|description| &description.header.interfaces) {
            let parent = self.described_parent(class, supertype, ClassKind::Interface);
            interfaces.extend(parent.filter(|parent| !interfaces.contains(parent)));
        }
    }

    pub(in crate::declare) fn complete_described(&mut self, class: ClassId, description: &ClassDescription) {
        let (header, params) = (&description.header, self.types.own_params(class).to_vec());
        self.bound_parameters(&params, &header.type_params, Scope::of(class));
        let mut supertypes = Vec::new();
        self.add_described_supertypes(class, header.superclass.iter().chain(&header.interfaces), &mut supertypes);
        self.types.set_supertypes(class, &supertypes);
        self.deferred.push(Obligation::NotExpansive(class));
    }

    /// Adds each of `described` that is of a parent which has none among the given `supertypes`.
    pub(in crate::declare) fn add_described_supertypes<'a>(
        &mut self,
        class: ClassId,
        described: impl Iterator<Item = &'a TypeDescription>,
        supertypes: &mut Vec<TypeId>,
    ) {
        let written = supertypes.len();
        for supertype in described {
            let ty = self.described_type(supertype, Scope::of(class));
            let (Some(parent), symbol) = (self.types.class_of(ty), self.class(class)) else { continue };
            let is_parent = symbol.superclass == Some(parent) || symbol.interfaces.contains(&parent);
            let is_new = supertypes[..written].iter().all(|&other| self.types.class_of(other) != Some(parent));
            if is_parent && is_new && !supertypes.contains(&ty) && parent != ClassId::OBJECT {
                supertypes.push(if self.types.has_wildcards(ty) { self.types.raw(parent) } else { ty });
            }
        }
    }

    /// The permitted subclasses of a described class.
    pub(in crate::declare) fn described_permits(&mut self, description: &ClassDescription) -> Vec<ClassId> {
        description.permits.iter().map(|name| self.described_class(name, ClassKind::Class)).collect()
    }

    fn described_parent(&mut self, class: ClassId, supertype: &TypeDescription, kind: ClassKind) -> Option<ClassId> {
        let parent = self.described_class(supertype.class_name()?, kind);
        let is_cyclic = self.class(parent).progress == Progress::Linking;
        let is_too_deep = self.deferred.open_links > MAX_INHERITANCE_DEPTH;
        if !is_too_deep {
            self.deferred.open_links += 1;
            self.link(parent);
            self.deferred.open_links -= 1;
        }
        let symbol = self.class(parent);
        let is_of_kind = symbol.is_interface() == (kind == ClassKind::Interface);
        let cause = match () {
            () if is_cyclic => Cause::Cyclic,
            () if is_too_deep || symbol.depth >= MAX_INHERITANCE_DEPTH => Cause::TooDeep,
            () if is_of_kind => return Some(parent),
            () if symbol.own_flaw(parent).is_some() => {
                self.classes[class.index()].flaw = symbol.flaw.clone();
                return None;
            }
            () => Cause::ChangedParent(parent),
        };
        self.set_flaw(class, cause);
        None
    }
}
