//! Reports on classes and packages that are not found.

use super::jdk;
use super::spelling::{closest, did_you_mean};
use crate::Program;
use crate::calculus::{ClassId, Name};
use crate::env::{Entry, Env};
use crate::resolve::dotted;
use crate::symbols::Access;
use jl5_lang::ast::{ClassKind, Ident, Primitive};
use jl5_lang::{Code, Diagnostic};

/// What other languages call Java's types.
const FOREIGN: [(&str, &str); 5] =
    [("bool", "boolean"), ("str", "String"), ("Int", "Integer"), ("Char", "Character"), ("Bool", "Boolean")];

impl Program {
    /// A type name or import of which no prefix is a class, or whose member class is missing.
    pub(crate) fn report_unknown_path(&mut self, path: &[Ident], is_package: bool, env: &Env) {
        let (Some(first), Some(last)) = (path.first(), path.last()) else { return };
        let (name, span) = (dotted(path), first.span.to(last.span));
        let is_import = self.unit(env.unit).imports.iter().any(|import| import.span.contains(span));
        if !is_import && self.has_refused_import(&first.name, env.unit) {
            self.error_count += 1;
            return;
        }
        if let Some((outer, used)) = self.class_in_package(path).filter(|&(_, used)| used + 1 == path.len()) {
            return self.report_unknown_member_class(outer, &path[used]);
        }
        if is_package && jdk::has_package(&name) {
            return self.report_not_provided(&format!("the package `{name}`"), span);
        }
        if let Some(class) = self.jdk_class(path, env) {
            return self.report_not_provided(&format!("`{class}`"), span);
        }
        let is_simple = path.len() == 1 || (!is_import && first.name.starts_with(char::is_uppercase));
        let diagnostic = if is_simple && !is_package {
            self.unknown_class(first, env)
        } else {
            let kind = if is_package { "package" } else { "class" };
            let mut diagnostic = Diagnostic::new(Code::UnknownType, span, format!("there is no {kind} `{name}`"));
            let mut known: Vec<String> = match is_package {
                true => self.library.iter().map(|file| file.package.to_owned()).collect(),
                false => self.public_library().map(|(package, class)| format!("{package}.{class}")).collect(),
            };
            known.retain(|other| {
                !other.starts_with("jl5.internal")
                    && other.len() < 2 * name.len()
                    && strsim::damerau_levenshtein(other, &name) <= 2
            });
            let moved = self.importable(&last.name, env).into_iter().next();
            diagnostic.help.extend(moved.or_else(|| closest(&name, known)).map(did_you_mean));
            diagnostic.here("not found")
        };
        self.report(diagnostic);
    }

    /// The part before a dot in an expression, which is neither a variable nor a class.
    pub(crate) fn report_unknown_qualifier(&mut self, path: &[Ident]) {
        let env = self.env.clone();
        match path.first() {
            Some(first) if self.has_package(&first.name) || first.name == "javax" => {
                self.report_unknown_path(path, false, &env)
            }
            Some(first) if !first.name.starts_with(char::is_uppercase) => self.report_unknown_variable(first),
            Some(first)
                if jdk::package_of(&first.name).is_none()
                    && self.importable(&first.name, &env).is_empty()
                    && closest(&first.name, self.visible_types(&env)).is_none()
                    && closest(&first.name, self.visible_variables()).is_some() =>
            {
                self.report_unknown_variable(first)
            }
            Some(_) => self.report_unknown_path(&path[..1], false, &env),
            None => {}
        }
    }

    pub(crate) fn report_unknown_member_class(&mut self, outer: ClassId, name: &Ident) {
        let owner = self.class(outer).name.clone();
        if self.class(outer).is_library && jdk::names_in(&self.class(outer).binary_name).any(|other| name.name == other)
        {
            return self.report_not_provided(&format!("`{owner}.{}`", name.name), name.span);
        }
        let mut diagnostic =
            Diagnostic::new(Code::UnknownType, name.span, format!("`{owner}` has no member class `{}`", name.name));
        diagnostic.help.extend(closest(&name.name, self.nested_names(outer)).map(did_you_mean));
        self.report(diagnostic.here("not found"));
    }

    /// Help for `new` on an interface or abstract class: a class below it that can have instances.
    pub(crate) fn suggest_subclass(&mut self, class: ClassId) -> String {
        let usual = ["ArrayList", "HashSet", "HashMap", "ArrayDeque", "TreeSet", "TreeMap"];
        let mut classes: Vec<ClassId> = usual.iter().filter_map(|name| self.find_class("java.util", name)).collect();
        classes.extend(self.user_classes().to_vec().into_iter().flat_map(|class| self.with_nested(class)));
        let is_concrete = |&other: &ClassId| {
            let symbol = self.class(other);
            !symbol.flags.is_abstract() && symbol.kind != ClassKind::Enum && self.types.is_subclass(other, class)
        };
        match classes.into_iter().find(is_concrete) {
            Some(other) => format!("make an object of a class below it, such as `{}`", self.class(other).name),
            None => "write a class below it, or give it a body here: `new …() { … }`".to_owned(),
        }
    }

    /// The full name of the JDK class that the path starts with here, if it does.
    fn jdk_class(&self, path: &[Ident], env: &Env) -> Option<String> {
        let imports = self.unit(env.unit).imports.iter().filter(|import| import.on_demand && !import.is_static);
        let mut packages = imports.map(|import| dotted(&import.path)).chain(["java.lang".to_owned()]);
        let simple = packages.find(|package| jdk::has_class(package, &path[0].name));
        simple.map(|package| format!("{package}.{}", path[0].name)).or_else(|| {
            let end = (1..path.len().min(8)).find(|&end| jdk::has_class(&dotted(&path[..end]), &path[end].name))?;
            Some(dotted(&path[..=end]))
        })
    }

    fn unknown_class(&mut self, name: &Ident, env: &Env) -> Diagnostic {
        let message = format!("there is no class `{}` here", name.name);
        let mut diagnostic = Diagnostic::new(Code::UnknownType, name.span, message).here("not found");
        let imports = self.importable(&name.name, env);
        if !imports.is_empty() {
            diagnostic.help.extend(imports.iter().take(3).map(|class| format!("add `import {class};`")));
            return diagnostic.here("not imported");
        }
        if let Some(owner) = self
            .classes
            .iter()
            .find(|class| !class.is_library && class.name == name.name)
            .and_then(|class| class.enclosing)
            && self.nested_names(owner).contains(&name.name)
        {
            return diagnostic.help(format!("write `{}.{}`", self.class(owner).name, name.name));
        }
        if name.name.len() == 1 && name.name.starts_with(char::is_uppercase) && env.class.is_some() {
            return diagnostic.help(format!(
                "if it is a type parameter, declare `<{}>` after the class's name or before the method's result",
                name.name
            ));
        }
        let foreign = FOREIGN.iter().find(|(foreign, _)| name.name == *foreign).map(|&(_, java)| Name::from(java));
        let close = foreign.or_else(|| closest(&name.name, self.visible_types(env)));
        match (close, jdk::package_of(&name.name)) {
            (_, Some(package)) => {
                diagnostic.note(format!("Java has `{package}.{}`, but jl5 does not provide it", name.name))
            }
            (Some(close), _) => diagnostic.help(did_you_mean(close)),
            (None, None) => {
                let close = closest(&name.name, self.public_library().map(|(_, class)| class));
                let import = close.and_then(|close| self.importable(close, env).into_iter().next());
                diagnostic.help.extend(import.map(did_you_mean));
                diagnostic
            }
        }
    }

    /// The package and name of each class of the library that programs may use.
    fn public_library(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let is_public = |text: &str| text.contains("\npublic ");
        let files = self.library.iter().filter(move |file| file.package != "jl5.internal" && is_public(file.text));
        files.map(|file| (file.package, file.class))
    }

    /// The full names of the accessible classes with this simple name.
    fn importable(&mut self, name: &str, env: &Env) -> Vec<String> {
        let mut packages: Vec<Name> =
            self.library.iter().filter(|file| file.class == name).map(|file| file.package.into()).collect();
        packages.extend(
            self.packages
                .iter()
                .filter(|(package, classes)| !package.is_empty() && classes.contains_key(name))
                .map(|(package, _)| package.clone()),
        );
        packages.sort();
        packages.dedup();
        packages
            .retain(|package| self.load_class(package, name).is_some_and(|class| self.can_access_class(class, env)));
        let nested = [("Entry", "java.util.Map"), ("SimpleEntry", "java.util.AbstractMap")];
        let owners = nested.iter().filter(|(member, _)| *member == name).map(|&(_, owner)| Name::from(owner));
        packages.into_iter().chain(owners).map(|package| format!("{package}.{name}")).collect()
    }

    fn nested_names(&mut self, class: ClassId) -> Vec<Name> {
        let nested = self.nested_classes(class);
        let visible = nested
            .iter()
            .map(|&member| self.class(member))
            .filter(|member| !member.is_library || member.flags.access() == Access::Public);
        visible.map(|member| member.name.clone()).collect()
    }

    /// The simple names of types that can be written in `env`.
    pub(super) fn visible_types(&mut self, env: &Env) -> Vec<Name> {
        let mut names: Vec<Name> = Primitive::ALL.iter().map(|primitive| primitive.keyword().into()).collect();
        for entry in env.entries() {
            match entry {
                Entry::TypeVar(name, _) | Entry::LocalClass(name, _) => names.push(name.clone()),
                &Entry::Class(class) => {
                    names.extend(self.nested_names(class));
                    names.extend(
                        self.types.own_params(class).iter().map(|&param| self.types.var_def(param).name.clone()),
                    );
                }
                _ => {}
            }
        }
        let unit = self.unit(env.unit);
        let mut packages = vec!["java.lang".to_owned()];
        for import in unit.imports.iter() {
            match import.on_demand {
                true => packages.push(dotted(&import.path)),
                false => names.extend(import.path.last().map(|last| last.name.clone())),
            }
        }
        names.extend(
            self.public_library()
                .filter(|(package, _)| packages.iter().any(|open| open == package))
                .map(|(_, class)| class.into()),
        );
        names.extend(self.packages.get(&unit.package).into_iter().flat_map(|classes| classes.keys().cloned()));
        names
    }
}
