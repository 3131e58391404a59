//! Reports on classes and packages that are not found.

use super::draft::Help;
use super::spelling::{closest, did_you_mean, is_within_two_edits};
use super::{Draft, Reporter};
use crate::calculus::{ClassId, Name};
use crate::declare::dotted;
use crate::env::Entry;
use crate::fault::PathKind;
use crate::symbols::Access;
use crate::syntax::edits;
use jl5_lang::ast::{Ident, Node, Primitive};
use jl5_lang::{Code, Edit, Fix};

/// What other languages call Java's types.
const FOREIGN: [(&str, &str); 5] =
    [("bool", "boolean"), ("str", "String"), ("Int", "Integer"), ("Char", "Character"), ("Bool", "Boolean")];

impl Reporter<'_> {
    pub(super) fn unknown_path(&mut self, path: &[Ident], kind: PathKind) -> Option<Draft> {
        let (first, last, name) = (path.first()?, path.last()?, dotted(path));
        self.span = first.span.to(last.span);
        if let Some(draft) = self.missing_module(path) {
            return Some(draft);
        }
        let is_import = self.decls.unit(self.env.unit).imports.iter().any(|import| import.span.contains(self.span));
        if !is_import && self.decls.has_refused_import(&first.name, self.env.unit) {
            return None;
        }
        if let Some((outer, _)) = self.decls.class_in_package(path).filter(|&(_, used)| used + 1 == path.len()) {
            self.span = last.span;
            return Some(self.unknown_member_class(outer, &last.name));
        }

        let (noun, mut known): (_, Vec<String>) = match kind {
            PathKind::Class if path.len() == 1 || (!is_import && first.name.starts_with(char::is_uppercase)) => {
                self.span = first.span;
                return Some(self.unknown_class(&first.name));
            }
            PathKind::Class => {
                let is_near =
                    |(package, class): &(&str, &str)| (package.len() + 1 + class.len()).abs_diff(name.len()) <= 2;
                (
                    "class",
                    self.outside_classes()
                        .filter(is_near)
                        .map(|(package, class)| format!("{package}.{class}"))
                        .collect(),
                )
            }
            PathKind::Package => ("package", self.outside_classes().map(|(package, _)| package.into()).collect()),
        };
        known.dedup();
        known.retain(|other| is_within_two_edits(other, &name));
        let meant = self.importable(&last.name).into_iter().next().or_else(|| closest(&name, known));
        let draft = self.draft(Code::UnknownType, format!("there is no {noun} `{name}`")).here("not found");
        Some(draft.with(meant.map(|meant| did_you_mean(self.span, meant))))
    }

    pub(super) fn unknown_qualifier(&mut self, path: &[Ident]) -> Option<Draft> {
        let Ident { name, span } = path.first()?;
        if self.decls.has_package(name) {
            return self.unknown_path(path, PathKind::Class);
        }
        let is_variable = !name.starts_with(char::is_uppercase)
            || (self.importable(name).is_empty()
                && closest(name, self.visible_types()).is_none()
                && closest(name, self.visible_variables()).is_some());
        self.span = *span;
        if is_variable { self.unknown_variable(name) } else { self.unknown_path(&path[..1], PathKind::Class) }
    }

    pub(super) fn unknown_member_class(&mut self, outer: ClassId, name: &str) -> Draft {
        let owner = self.decls.class(outer).name.clone();
        if let Some(draft) = self.flawed(outer) {
            return draft;
        }
        let close = closest(name, self.nested_names(outer)).map(|close| did_you_mean(self.span, close));
        self.draft(Code::UnknownType, format!("`{owner}` has no member class `{name}`")).here("not found").with(close)
    }

    fn unknown_class(&mut self, name: &Name) -> Draft {
        let draft = self.draft(Code::UnknownType, format!("there is no class `{name}` here")).here("not found");
        let imports = self.importable(name);
        if !imports.is_empty() {
            let add = |class: &String| {
                let edits = self.syntax.import(self.span, class).into_iter().collect();
                Help::fix(format!("add `import {class};`"), edits).or_note(format!("its full name is `{class}`"))
            };
            return draft.here("not imported").with(imports.iter().map(add));
        }
        if let Some(class) =
            self.decls.named_user_classes().into_iter().find(|&class| self.decls.class(class).name == *name)
        {
            let written = self.write_class(class);
            let (message, note) = (format!("write `{}`", written.text), format!("from here it is `{}`", written.text));
            return draft.with([Help::fix(message, written.at(self.span)).or_note(note)]);
        }
        if name.len() == 1 && name.starts_with(char::is_uppercase) && self.env.class.is_some() {
            return draft.with([self.declare_type_parameter(name)]);
        }
        let foreign = FOREIGN.iter().find(|(foreign, _)| name == foreign).map(|&(_, java)| Name::from(java));
        match foreign.or_else(|| closest(name, self.visible_types())) {
            Some(close) => draft.with([did_you_mean(self.span, close)]),
            None => {
                let close = closest(name, self.public_library().map(|(_, class)| class));
                let full = close.and_then(|close| self.importable(close).into_iter().next());
                draft.with(full.map(|full| did_you_mean(self.span, full)))
            }
        }
    }

    fn declare_type_parameter(&self, name: &str) -> Help {
        let ways = self.syntax.around(self.span).filter_map(|node| match node {
            Node::Method(method) => Some(("before the method's result", edits::add_type_parameter(method, name))),
            Node::Class(class) => Some(match class.type_params.last() {
                Some(last) => ("after the class's name", Edit::after(last.span, format!(", {name}"))),
                None => ("after the class's name", Edit::after(class.name.span, format!("<{name}>"))),
            }),
            _ => None,
        });
        let fix =
            |(place, edit)| Fix::new(format!("if it is a type parameter, declare `<{name}>` {place}"), vec![edit]);
        Help::first_of(ways.map(fix)).or_note("a type parameter has to be declared, on its class or its method")
    }

    /// The package and name of each class of the library that programs may use.
    fn public_library(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let is_public = |text: &str| text.contains("\npublic ");
        let files =
            self.decls.library().iter().filter(move |file| file.package != "jl5.internal" && is_public(file.text));
        files.map(|file| (file.package, file.class))
    }

    /// Those, and the classes of `java.base` and of the class path.
    fn outside_classes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.decls
            .described_names()
            .chain(self.public_library().map(|(package, class)| -> (&str, &str) { (package, class) }))
    }

    /// The full names of the accessible classes with this simple name.
    fn importable(&mut self, name: &str) -> Vec<String> {
        let mut packages = self.decls.packages_with(name);
        packages.retain(|package| {
            self.decls.load_class(package, name).is_some_and(|class| self.decls.can_access_class(class, &self.env))
        });
        let nested = [("Entry", "java.util.Map"), ("SimpleEntry", "java.util.AbstractMap")];
        let owners = nested.iter().filter(|(member, _)| *member == name).map(|&(_, owner)| Name::from(owner));
        packages.into_iter().chain(owners).map(|package| format!("{package}.{name}")).collect()
    }

    fn nested_names(&mut self, class: ClassId) -> Vec<Name> {
        let nested = self.decls.nested_classes(class);
        let visible = nested
            .iter()
            .map(|&member| self.decls.class(member))
            .filter(|member| !member.is_library || member.flags.access() == Access::Public);
        visible.map(|member| member.name.clone()).collect()
    }

    /// The simple names of types that can be written here.
    pub(super) fn visible_types(&mut self) -> Vec<Name> {
        let mut names: Vec<Name> = Primitive::ALL.iter().map(|primitive| primitive.keyword().into()).collect();
        for entry in self.env.clone().entries() {
            match entry {
                Entry::TypeVar(name, _) | Entry::LocalClass(name, _) => names.push(name.clone()),
                &Entry::Class(class) => {
                    names.extend(self.nested_names(class));
                    names.extend(
                        self.decls
                            .types
                            .own_params(class)
                            .iter()
                            .map(|&param| self.decls.types.var_def(param).name.clone()),
                    );
                }
                _ => {}
            }
        }
        let unit = self.decls.unit(self.env.unit);
        let mut packages = vec!["java.lang".to_owned()];
        packages.extend(self.decls.module_packages(self.env.unit).into_iter().map(str::to_owned));
        for import in unit.imports.iter() {
            match import.name() {
                None => packages.push(dotted(&import.path)),
                Some(last) => names.push(last.name.clone()),
            }
        }
        names.extend(
            self.outside_classes()
                .filter(|(package, _)| packages.iter().any(|open| open == package))
                .map(|(_, class)| class.into()),
        );
        names.extend(self.decls.class_names_in(&unit.package).cloned());
        names
    }
}
