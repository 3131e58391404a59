//! Finds the classes and static members that a file's package and imports bring in.

use super::{TypeName, dotted};
use crate::Declarations;
use crate::calculus::ClassId;
use crate::env::{Env, UnitId};
use crate::fault::{NameFault, PathKind, Symbol};
use jl5_lang::ast::{Ident, Import, ImportKind};
use jl5_lang::{Code, Diagnostic, Edit, Span};

/// The class that a single import brings in, or why not.
enum Imported {
    Class(ClassId),
    /// The import has this name but was refused, so its uses need no report.
    Refused,
    Nothing,
}

impl Declarations {
    /// The class that a simple name means at the top of a file.
    pub(crate) fn lookup_in_unit(&mut self, name: &Ident, unit: UnitId) -> Option<TypeName> {
        if let Some(&found) = self.unit(unit).found.get(&name.name) {
            return found.map(TypeName::Class);
        }
        let (package, holes) = (self.unit(unit).package.clone(), self.log.holes());
        let found = match self.single_import(name, unit) {
            Imported::Class(class) => Some(class),
            Imported::Refused => return Some(TypeName::Error),
            Imported::Nothing => self.load_class(&package, &name.name).or_else(|| self.on_demand_import(name, unit)),
        };
        if let Some(class) = found.filter(|&class| self.class(class).own_flaw(class).is_some()) {
            self.fault(name.span, NameFault::Inaccessible(Symbol::Class(class)));
            return Some(TypeName::Error);
        }
        // An ambiguous name is not remembered, since the log that has its fault may be dropped.
        if self.log.holes() == holes {
            self.units[unit.0 as usize].found.insert(name.name.clone(), found);
        }
        found.map(TypeName::Class)
    }

    /// The classes from which static members called `name` are imported: by name, and on demand.
    pub(crate) fn static_import_sources(&mut self, name: &str, unit: UnitId) -> [Vec<ClassId>; 2] {
        let mut sources = [Vec::new(), Vec::new()];
        for import in self.unit(unit).imports.clone().iter() {
            let path = match (import.kind, import.path.split_last()) {
                (ImportKind::AllStatic, _) => &import.path[..],
                (ImportKind::Static, Some((last, path))) if last.name == name => path,
                _ => continue,
            };
            if let Some(class) = self.canonical_class(path) {
                self.complete(class);
                sources[usize::from(import.kind == ImportKind::AllStatic)].push(class);
            }
        }
        sources
    }

    /// Whether the file has an import of `name` that could not be resolved, and was reported.
    pub(crate) fn has_refused_import(&self, name: &str, unit: UnitId) -> bool {
        let mut refused = self.unit(unit).refused.iter().map(|&index| &self.unit(unit).imports[index]);
        refused.any(|import| import.name().is_none_or(|last| last.name == name))
    }

    pub(crate) fn check_imports(&mut self, unit: UnitId) {
        let imports = self.unit(unit).imports.clone();
        let env = Env::new(unit, false);
        for (index, import) in imports.iter().enumerate() {
            let holes = self.log.holes();
            match import.path.split_last() {
                Some(_) if import.kind == ImportKind::Module => self.check_module_import(import),
                Some((member, path)) if import.kind == ImportKind::Static => {
                    self.check_static_import(path, member, &env)
                }
                Some(_) if import.kind == ImportKind::AllClasses && self.is_visible_package(&dotted(&import.path)) => {}
                Some(_) => {
                    if let Some(class) = self.imported_class(&import.path, PathKind::of(import), &env) {
                        self.check_import_clash(import, class, &imports[..index], unit);
                    }
                }
                None => {}
            }
            if self.log.holes() > holes {
                self.units[unit.0 as usize].refused.push(index);
            }
        }
    }

    fn is_visible_package(&self, package: &str) -> bool {
        self.packages.contains_key(package)
            || self.library().iter().any(|file| file.package == package)
            || (package.contains('.') && self.has_package(package))
            || self.search.has_package(package)
            || self.is_on_class_path(package)
    }

    fn check_static_import(&mut self, path: &[Ident], member: &Ident, env: &Env) {
        let Some(class) = self.imported_class(path, PathKind::Class, env) else { return };
        self.complete(class);
        let is_declared = self
            .member_class(class, member)
            .is_some_and(|nested| self.class(nested).flags.is_static() && self.can_access_class(nested, env))
            || self.types.ancestors(class).iter().any(|&ancestor| {
                let members = self.members(ancestor);
                let fields = members.field(&member.name).map(|field| self.field(field).flags);
                let flags =
                    members.methods_named(&member.name).iter().map(|&method| self.method(method).flags).chain(fields);
                let flags: Vec<_> = flags.filter(|flags| flags.is_static()).collect();
                flags.into_iter().any(|flags| self.can_access(flags, ancestor, None, env))
            });
        if !is_declared && !self.class(class).is_broken {
            self.fault(member.span, NameFault::UnknownStaticMember { class, name: member.name.clone() });
        }
    }

    fn imported_class(&mut self, path: &[Ident], kind: PathKind, env: &Env) -> Option<ClassId> {
        let span = path.first()?.span.to(path.last()?.span);
        let Some(class) = self.canonical_class(path) else {
            self.fault(span, NameFault::UnknownPath { path: path.to_vec(), kind, scope: env.clone() });
            return None;
        };
        if !self.can_access_class(class, env) {
            self.fault(span, NameFault::Inaccessible(Symbol::Class(class)));
        }
        if let Some(diagnostic) = self.roundabout_import(path, class, span) {
            self.report(diagnostic);
        }
        Some(class)
    }

    /// An import has to name a member class through the class that declares it.
    fn roundabout_import(&self, path: &[Ident], class: ClassId, span: Span) -> Option<Diagnostic> {
        self.class(class).enclosing?;
        let around = std::iter::successors(Some(class), |&inner| self.class(inner).enclosing);
        let mut names: Vec<&str> = around.map(|class| &*self.class(class).name).collect();
        names.push(&self.class(class).package);
        names.reverse();
        let canonical = names.join(".");
        (canonical != dotted(path)).then(|| {
            Diagnostic::new(Code::UnknownType, span, format!("an import has to call this class `{canonical}`"))
                .fix("write that name", vec![Edit::replace(span, &canonical)])
        })
    }

    fn check_import_clash(&mut self, import: &Import, class: ClassId, earlier: &[Import], unit: UnitId) {
        let Some(name) = import.name() else { return };
        let is_rival = |other: &&Import| {
            other.kind == ImportKind::Class && other.path.last().is_some_and(|last| last.name == name.name)
        };
        let imported = earlier
            .iter()
            .filter(is_rival)
            .find(|other| self.canonical_class(&other.path).is_some_and(|other| other != class));
        let declared = self.packages.get(&self.unit(unit).package).and_then(|classes| classes.get(&name.name));
        let declared = declared.filter(|&&other| other != class && self.class(other).outside.unit == unit);
        if let Some(rival) = imported.map(|other| other.span).or(declared.map(|&other| self.class(other).span())) {
            let diagnostic = Diagnostic::new(
                Code::Duplicate,
                import.span,
                format!("`{}` already names another class in this file", name.name),
            );
            self.report(diagnostic.label(rival, "the other one"));
        }
    }

    /// The class with this fully qualified name.
    fn canonical_class(&mut self, path: &[Ident]) -> Option<ClassId> {
        let (class, used) = self.class_in_package(path)?;
        path[used..].iter().try_fold(class, |outer, name| self.member_class(outer, name))
    }

    fn single_import(&mut self, name: &Ident, unit: UnitId) -> Imported {
        let mut imported = Imported::Nothing;
        for import in self.unit(unit).imports.clone().iter() {
            if import.name().is_some_and(|last| last.name == name.name) {
                match self.canonical_class(&import.path) {
                    Some(class) if self.class(class).own_flaw(class).is_some() => return Imported::Refused,
                    Some(class) => return Imported::Class(class),
                    None if import.kind == ImportKind::Class => imported = Imported::Refused,
                    None => {}
                }
            }
        }
        imported
    }

    fn on_demand_import(&mut self, name: &Ident, unit: UnitId) -> Option<ClassId> {
        let mut found: Vec<ClassId> = self.load_class("java.lang", &name.name).into_iter().collect();
        // javac leaves out what a class only inherits, unless the import is static.
        let mut inherited = Vec::new();
        for import in self.unit(unit).imports.clone().iter() {
            if matches!(import.kind, ImportKind::AllClasses | ImportKind::AllStatic) {
                let Some(outer) = self.canonical_class(&import.path) else {
                    found.extend(self.load_class(&dotted(&import.path), &name.name));
                    continue;
                };
                match self.member_class(outer, name) {
                    Some(class) if import.kind == ImportKind::AllStatic => {
                        found.extend(self.class(class).flags.is_static().then_some(class))
                    }
                    Some(class) if self.class(class).enclosing == Some(outer) => found.push(class),
                    class => inherited.extend(class),
                }
            }
        }
        self.only_class(found, name, unit).or_else(|| self.only_class(inherited, name, unit)).or_else(|| {
            let packages = self.module_packages(unit);
            let found = packages.iter().filter_map(|package| self.load_class(package, &name.name)).collect();
            self.only_class(found, name, unit)
        })
    }

    /// The one accessible class among those that imports of equal rank offer.
    fn only_class(&mut self, mut found: Vec<ClassId>, name: &Ident, unit: UnitId) -> Option<ClassId> {
        // An unreadable class stays, so that its use is refused for that reason.
        found.retain(|&class| {
            self.class(class).own_flaw(class).is_some() || self.can_access_class(class, &Env::new(unit, false))
        });
        if found.iter().any(|&class| !self.is_recent_class(class)) {
            found.retain(|&class| !self.is_recent_class(class));
        }
        let first = *found.first()?;
        if let Some(second) = found.into_iter().find(|&other| other != first) {
            self.fault(name.span, NameFault::AmbiguousClass { name: name.name.clone(), first, second });
        }
        Some(first)
    }

    /// The packages that the file's `import module` declarations bring in.
    pub(crate) fn module_packages(&self, unit: UnitId) -> Vec<&'static str> {
        let modules = self.unit(unit).imports.iter().filter(|import| import.kind == ImportKind::Module);
        modules.filter_map(|import| self.library.packages_of(&dotted(&import.path))).flatten().collect()
    }

    fn check_module_import(&mut self, import: &Import) {
        let name = dotted(&import.path);
        let Some(packages) = self.library.packages_of(&name) else {
            let diagnostic = Diagnostic::new(Code::UnknownType, import.span, format!("there is no module `{name}`"));
            return self.report(diagnostic.note("only the modules of the JDK can be imported"));
        };
        if packages.iter().all(|package| self.missing_module(package).is_some()) {
            self.report(needs_jdk(import.span, format!("the module `{name}` needs a JDK")));
        }
    }
}

pub(crate) fn needs_jdk(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Code::NotProvided, span, message)
        .here("jl5 found no JDK that has this module")
        .note("only `java.base` is built in")
        .help("install a JDK, and name it in `JAVA_HOME` or put its `java` on the `PATH`")
}
