//! Spells types and classes for edits, where a name has to mean the right class at its place.

use super::Reporter;
use crate::calculus::{ClassId, Type, TypeId};
use crate::declare::TypeName;
use crate::symbols::Nesting;
use jl5_lang::ast::Ident;
use jl5_lang::{Edit, Span};
use rustc_hash::FxHashMap;

/// Source text, and the imports that it needs.
#[derive(Default)]
pub(super) struct Written {
    pub text: String,
    imports: Vec<Edit>,
}

impl Written {
    /// The edits that `build` makes from the text, and the imports.
    pub fn edits(self, build: impl FnOnce(&str) -> Vec<Edit>) -> Vec<Edit> {
        [self.imports, build(&self.text)].concat()
    }

    pub fn at(self, span: Span) -> Vec<Edit> {
        self.edits(|text| vec![Edit::replace(span, text)])
    }

    /// Leaves the imports in `edits`, each once.
    pub fn into_text(mut self, edits: &mut Vec<Edit>) -> String {
        self.imports.retain(|import| !edits.contains(import));
        edits.append(&mut self.imports);
        self.text
    }
}

impl Reporter<'_> {
    pub(super) fn write_type(&mut self, ty: TypeId) -> Written {
        self.write_types(&[ty])
    }

    /// With commas between them.
    pub(super) fn write_types(&mut self, types: &[TypeId]) -> Written {
        let types: Vec<TypeId> =
            types.iter().map(|&ty| self.unknowns.solver.apply(&mut self.decls.types, ty)).collect();
        let (mut unseen, mut names, mut imports) = (types.clone(), FxHashMap::default(), Vec::new());
        while let Some(next) = unseen.pop() {
            unseen.extend(self.decls.types.components(next));
            if let Some(class) = self.decls.types.class_of(next).filter(|class| !names.contains_key(class)) {
                names.insert(class, self.class_name(class, &mut imports));
            }
        }
        let table = &self.decls.types;
        // An inner class is shown after its outer class already.
        let rename = |kind| match kind {
            Type::Raw(class) if table.class_def(class).outer.is_none() => names.get(&class).cloned(),
            _ => None,
        };
        let texts: Vec<String> = types.iter().map(|&ty| table.show_in_full(ty, &rename)).collect();
        Written { text: texts.join(", "), imports }
    }

    pub(super) fn write_class(&mut self, class: ClassId) -> Written {
        let mut imports = Vec::new();
        Written { text: self.class_name(class, &mut imports), imports }
    }

    /// A class of the library.
    pub(super) fn write_library_class(&mut self, package: &str, name: &str) -> Written {
        self.decls.find_class(package, name).map(|class| self.write_class(class)).unwrap_or_default()
    }

    fn class_name(&mut self, class: ClassId, imports: &mut Vec<Edit>) -> String {
        let symbol = self.decls.class(class);
        let (name, outer) = (symbol.name.clone(), symbol.enclosing.filter(|_| symbol.nesting == Nesting::Member));
        match (self.decls.lookup_type(&Ident { name: name.clone(), span: self.span }, &self.env), outer) {
            (Some(TypeName::Class(found) | TypeName::Member { class: found, .. }), _) if found == class => name.into(),
            (_, Some(outer)) => format!("{}.{name}", self.class_name(outer, imports)),
            (None, None) if !self.decls.class(class).package.is_empty() => {
                let import = self.syntax.import(self.span, &self.decls.qualified_name(class));
                imports.extend(import.filter(|import| !imports.contains(import)));
                name.into()
            }
            (_, None) => self.decls.qualified_name(class),
        }
    }
}
