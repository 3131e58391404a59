//! What earlier inputs have defined.
//!
//! Invariant: no two definitions compete; a new one takes the place of its rival.

use crate::Declarations;
use crate::calculus::{ClassId, Name, Type};
use crate::symbols::{FieldId, MethodId};
use jl5_lang::ast::{Import, ImportKind};

#[derive(Clone, Debug)]
pub enum Definition {
    Import(Import),
    Class(ClassId),
    Method(MethodId),
    Variable(FieldId),
}

#[derive(Default)]
pub struct PromptScope {
    definitions: Vec<Definition>,
    /// How many results have been given a name.
    results: u32,
}

impl PromptScope {
    /// Oldest first.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    pub(crate) fn next_result_name(&self) -> Name {
        format!("${}", self.results + 1).into()
    }

    /// Adds a definition for later inputs, and tells whether it replaces one.
    pub fn define(&mut self, decls: &mut Declarations, definition: Definition) -> bool {
        if let Definition::Variable(field) = definition
            && decls.field(field).name == self.next_result_name()
        {
            self.results += 1;
        }
        let rival = self.definitions.iter().position(|known| decls.compete(known, &definition));
        let replaced = rival.map(|index| self.definitions.remove(index));
        if let Some(Definition::Class(class)) = replaced {
            // Its values live on, and a report must not call two classes by one name.
            for class in decls.with_nested(class) {
                let name = format!("<earlier {}>", decls.class(class).name);
                decls.types.rename_class(class, name.into());
            }
        }
        self.definitions.push(definition);
        replaced.is_some()
    }
}

impl Declarations {
    pub(super) fn compete(&mut self, old: &Definition, new: &Definition) -> bool {
        match (old, new) {
            (&Definition::Variable(old), &Definition::Variable(new)) => self.field(old).name == self.field(new).name,
            (&Definition::Method(old), &Definition::Method(new)) => {
                self.method(old).name == self.method(new).name && self.erased_params(old) == self.erased_params(new)
            }
            (Definition::Import(old), Definition::Import(new)) if old.kind != ImportKind::Class => {
                let [old_path, new_path] = [old, new].map(|import| import.path.iter().map(|part| &part.name));
                old.kind == new.kind && old_path.eq(new_path)
            }
            _ => self.class_name(old).is_some_and(|name| self.class_name(new) == Some(name)),
        }
    }

    /// The simple name that the definition gives to a class.
    fn class_name<'a>(&'a self, definition: &'a Definition) -> Option<&'a Name> {
        match definition {
            &Definition::Class(class) => Some(&self.class(class).name),
            Definition::Import(import) if import.kind == ImportKind::Class => Some(&import.path.last()?.name),
            _ => None,
        }
    }

    /// By name, so that a method on a redefined class replaces the one on the class that it replaced.
    fn erased_params(&mut self, method: MethodId) -> Vec<String> {
        let signature = self.signature(method);
        let spell = |&param: &_| {
            let erased = self.types.erase(param);
            let full_name =
                |ty| if let Type::Raw(class) = ty { Some(self.class(class).binary_name.clone()) } else { None };
            self.types.show_in_full(erased, &full_name)
        };
        signature.params.iter().map(spell).collect()
    }
}
