//! Puts definitions into words.

use super::{Session, Turn};
use jl5_lang::ast::ClassKind;
use jl5_lang::ast::ImportKind;
use jl5_typeck::Definition;

impl Turn<'_> {
    /// Defines an import, class or method, and says so.
    pub(super) fn announce(&mut self, definition: &Definition) {
        let replaces = self.session.scope.define(&mut self.session.program, definition.clone());
        if !matches!(definition, Definition::Import(_)) {
            let line =
                format!("{} {}", if replaces { "replaced" } else { "defined" }, self.session.describe(definition));
            self.say(&line);
        }
    }

    pub(super) fn list(&mut self) {
        let definitions = self.session.scope.definitions().to_vec();
        let mut lines: Vec<String> = definitions.iter().map(|definition| self.session.describe(definition)).collect();
        lines.extend(self.session.waiting.iter().map(ToString::to_string));
        self.say(&lines.join("\n"));
    }
}

impl Session {
    pub(super) fn describe(&mut self, definition: &Definition) -> String {
        let program = &mut self.program;
        match *definition {
            Definition::Import(ref import) => {
                let path: Vec<&str> = import.path.iter().map(|part| part.name.as_str()).collect();
                let (before, after) = match import.kind {
                    ImportKind::Class => ("", ""),
                    ImportKind::AllClasses => ("", ".*"),
                    ImportKind::Static => ("static ", ""),
                    ImportKind::AllStatic => ("static ", ".*"),
                    ImportKind::Module => ("module ", ""),
                };
                format!("import {before}{}{after}", path.join("."))
            }
            Definition::Class(class) => {
                let keyword = match program.class(class).kind {
                    ClassKind::Class => "class",
                    ClassKind::Interface => "interface",
                    ClassKind::Enum => "enum",
                    ClassKind::Record => "record",
                    ClassKind::Annotation => "@interface",
                };
                let ty = program.types.declared_type(class);
                format!("{keyword} {}", program.types.show(ty))
            }
            Definition::Method(method) => format!("method {}", program.describe_signature(method)),
            Definition::Variable(field) => {
                let ty = program.field_type(field);
                format!("{}: {}", program.field(field).name, program.types.show(ty))
            }
        }
    }
}
