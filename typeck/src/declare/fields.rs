//! Finds fields through inheritance.

use crate::Declarations;
use crate::calculus::{ClassId, Type, TypeId};
use crate::symbols::FieldId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FieldLookup {
    Missing,
    Found(FieldId),
    /// An ancestor declares it, but does not pass it on.
    NotInherited(FieldId),
    Ambiguous(FieldId, FieldId),
}

impl FieldLookup {
    /// The result of looking in two places of equal rank.
    pub fn merge(self, other: FieldLookup) -> FieldLookup {
        match (self, other) {
            (FieldLookup::Found(a), FieldLookup::Found(b)) if a != b => FieldLookup::Ambiguous(a, b),
            (_, FieldLookup::Ambiguous(..))
            | (FieldLookup::Missing, _)
            | (FieldLookup::NotInherited(_), FieldLookup::Found(_)) => other,
            _ => self,
        }
    }
}

impl Declarations {
    pub(crate) fn lookup_field(&mut self, class: ClassId, name: &str) -> FieldLookup {
        let mut declarers: Vec<ClassId> = Vec::new();
        let mut lookup = FieldLookup::Missing;
        for &ancestor in self.types.ancestors(class).iter() {
            let Some(field) = self.members(ancestor).field(name) else { continue };
            if ancestor == class {
                return FieldLookup::Found(field);
            }
            if !declarers.iter().any(|&nearer| self.types.is_subclass(nearer, ancestor)) {
                let is_inherited = self.is_inherited(self.field(field).flags, ancestor, class);
                lookup = lookup.merge(if is_inherited {
                    FieldLookup::Found(field)
                } else {
                    FieldLookup::NotInherited(field)
                });
            }
            declarers.push(ancestor);
        }
        lookup
    }

    /// The field's type as a member of `site`, a captured class type.
    pub(crate) fn field_type_in(&mut self, field: FieldId, site: TypeId) -> TypeId {
        let declared = self.field_type(field);
        if self.field(field).flags.is_static() {
            return declared;
        }
        match self.types.instantiations(site, self.field(field).owner).first() {
            Some(&owner) if matches!(self.types.kind(owner), Type::Raw(_)) => self.types.erase(declared),
            Some(&owner) => self.types.subst(declared, &self.types.class_subst(owner)),
            None => declared,
        }
    }
}
