//! The names of types, as `Class` and Java's exception messages give them.

use crate::image::{TypeInfo, flags};
use crate::types::Types;

/// In the order in which `Vm.className` numbers them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum NameForm {
    Binary,
    Simple,
    Canonical,
    Type,
    Package,
}

impl NameForm {
    pub const ALL: [Self; 5] = [Self::Binary, Self::Simple, Self::Canonical, Self::Type, Self::Package];
}

impl Types {
    pub fn binary_name(&self, ty: u32) -> String {
        self.name(ty, NameForm::Binary).unwrap_or_default()
    }

    pub fn name(&self, ty: u32, form: NameForm) -> Option<String> {
        let join = |parts: &[u32], sign: &str| {
            let names: Option<Vec<_>> = parts.iter().map(|&part| self.name(part, form)).collect();
            Some(format!("({})", names?.join(sign)))
        };
        match (self.info(ty), form) {
            (TypeInfo::Class(class), NameForm::Simple) => Some(class.simple_name.clone()),
            (TypeInfo::Class(class), NameForm::Canonical) => class.canonical_name.clone(),
            (TypeInfo::Class(class), NameForm::Package) => {
                Some(class.name.rsplit_once('.').map_or("", |(package, _)| package).to_owned())
            }
            (TypeInfo::Class(class), _) => Some(class.name.clone()),
            (&TypeInfo::Array(component), NameForm::Package) => self.name(component, form),
            (&TypeInfo::Array(component), NameForm::Binary) => Some(match self.info(component) {
                TypeInfo::Primitive(primitive) => format!("[{}", primitive.letter()),
                TypeInfo::Array(_) => format!("[{}", self.binary_name(component)),
                _ => format!("[L{};", self.binary_name(component)),
            }),
            (&TypeInfo::Array(component), _) => Some(self.name(component, form)? + "[]"),
            (_, NameForm::Package) => Some("java.lang".to_owned()),
            (TypeInfo::Primitive(primitive), _) => Some(primitive.name().to_owned()),
            (TypeInfo::Null, _) => Some("null".to_owned()),
            (TypeInfo::Intersection(parts), _) => join(parts, " & "),
            (TypeInfo::Union(parts), _) => join(parts, " | "),
        }
    }

    /// The message of a `ClassCastException`. Of an intersection, it names the part that fails.
    pub fn cast_message(&self, from: u32, to: u32) -> String {
        if let TypeInfo::Intersection(parts) = self.info(to)
            && let Some(&part) = parts.iter().find(|&&part| !self.is_subtype(from, part))
        {
            return self.cast_message(from, part);
        }
        let (source, target) = (self.binary_name(from), self.binary_name(to));
        let origins = match (self.origin(from), self.origin(to)) {
            (first, second) if first == second => format!("{source} and {target} are in {first}"),
            (first, second) => format!("{source} is in {first}; {target} is in {second}"),
        };
        format!("class {source} cannot be cast to class {target} ({origins})")
    }

    fn origin(&self, ty: u32) -> &'static str {
        match self.component(ty) {
            Some(component) => self.origin(component),
            None if self.flags(ty) & (flags::LIBRARY | flags::PRIMITIVE) != 0 => {
                "module java.base of loader 'bootstrap'"
            }
            None => "unnamed module of loader 'app'",
        }
    }
}
