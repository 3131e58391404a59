//! Prints types as a programmer would write them.

use super::{ClassId, Type, TypeId, Types};

/// Longer spellings end in an ellipsis.
const MAX_LENGTH: usize = 400;

/// How tightly the surroundings bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Free,
    InBound,
    InIntersection,
    InArray,
}

impl Types {
    pub fn show(&self, ty: TypeId) -> String {
        self.show_with(ty, &|_| None)
    }

    /// As [`Types::show`], but `rename` may give its own spelling for any class, variable or unknown.
    /// A class is offered to it as a raw type.
    pub fn show_with(&self, ty: TypeId, rename: &dyn Fn(Type) -> Option<String>) -> String {
        let mut printer = Printer { types: self, rename, max_length: MAX_LENGTH, out: String::new() };
        printer.print(ty, Place::Free);
        if printer.out.len() > MAX_LENGTH {
            printer.out.truncate(printer.out.floor_char_boundary(MAX_LENGTH));
            printer.out.push('…');
        }
        printer.out
    }

    /// As [`Types::show_with`], however long the spelling gets.
    pub fn show_in_full(&self, ty: TypeId, rename: &dyn Fn(Type) -> Option<String>) -> String {
        let mut printer = Printer { types: self, rename, max_length: usize::MAX, out: String::new() };
        printer.print(ty, Place::Free);
        printer.out
    }

    /// The types with commas between them.
    pub fn show_list(&self, types: &[TypeId]) -> String {
        types.iter().map(|&ty| self.show(ty)).collect::<Vec<_>>().join(", ")
    }
}

struct Printer<'a> {
    types: &'a Types,
    rename: &'a dyn Fn(Type) -> Option<String>,
    max_length: usize,
    out: String,
}

impl Printer<'_> {
    fn print(&mut self, ty: TypeId, place: Place) {
        let types = self.types;
        match types.kind(ty) {
            _ if self.out.len() > self.max_length => {}
            Type::Error => self.out.push('_'),
            Type::Null => self.out.push_str("null"),
            Type::Void => self.out.push_str("void"),
            Type::Primitive(primitive) => self.out.push_str(primitive.keyword()),
            Type::Class(class, args) => self.class(class, types.slice(args)),
            Type::Raw(class) => self.class(class, &[]),
            Type::Array(component) => {
                self.print(component, Place::InArray);
                self.out.push_str("[]");
            }
            kind @ (Type::Var(_) | Type::Unknown(_)) if let Some(name) = (self.rename)(kind) => {
                let is_phrase = name == "?" || (name.starts_with('?') && name.contains(' '));
                self.grouped(is_phrase && place > Place::Free, |printer| printer.out.push_str(&name))
            }
            Type::Var(var) => match types.var_def(var).source {
                Some((wildcard, _)) => self.grouped(place > Place::InBound, |printer| {
                    printer.out.push_str("capture of ");
                    printer.print(wildcard, Place::Free);
                }),
                None => self.out.push_str(&types.var_def(var).name),
            },
            Type::Unknown(_) => self.out.push('_'),
            Type::Intersection(parts) => self.grouped(place == Place::InArray, |printer| {
                printer.separated(types.slice(parts), " & ", Place::InIntersection)
            }),
            Type::Union(members) => self.grouped(place > Place::InBound, |printer| {
                printer.separated(types.slice(members), " | ", Place::InBound)
            }),
            Type::Wildcard { upper, lower } => {
                self.out.push('?');
                for (word, bound, default) in [(" extends ", upper, TypeId::OBJECT), (" super ", lower, TypeId::NULL)] {
                    if bound != default {
                        self.out.push_str(word);
                        self.print(bound, Place::InBound);
                    }
                }
            }
            Type::WildcardRef(_) => self.out.push('…'),
        }
    }

    fn class(&mut self, class: ClassId, args: &[TypeId]) {
        let def = self.types.class_def(class);
        let (inherited, own) = args.split_at(args.len().saturating_sub(self.types.own_params(class).len()));
        if let Some(outer) = def.outer.filter(|_| !inherited.is_empty()) {
            self.class(outer, inherited);
            self.out.push('.');
        }
        self.out.push_str((self.rename)(Type::Raw(class)).as_deref().unwrap_or(&def.name));
        if !own.is_empty() {
            self.out.push('<');
            self.separated(own, ", ", Place::Free);
            self.out.push('>');
        }
    }

    fn separated(&mut self, types: &[TypeId], separator: &str, place: Place) {
        for (index, &ty) in types.iter().enumerate() {
            if index > 0 {
                self.out.push_str(separator);
            }
            self.print(ty, place);
        }
    }

    fn grouped(&mut self, is_needed: bool, inside: impl FnOnce(&mut Self)) {
        self.out.extend(is_needed.then_some('('));
        inside(self);
        self.out.extend(is_needed.then_some(')'));
    }
}
