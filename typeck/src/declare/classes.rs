//! Declares classes: their names, flags and type parameters.

use super::suppresses_unchecked;
use crate::Program;
use crate::calculus::{ClassId, Name, VarId};
use crate::env::{Entry, Env, UnitId};
use crate::program::Unit;
use crate::resolve::dotted;
use crate::symbols::{Class, Flags, Nesting, Progress};
use jl5_lang::ast::{self, ClassKind, Modifier};
use jl5_lang::{Code, Diagnostic};
use std::sync::Arc;

impl Program {
    pub(crate) fn declare_file(&mut self, file: &ast::File, is_library: bool) -> Vec<ClassId> {
        let package = Name::from(dotted(&file.package));
        if !is_library && let Some(first) = file.package.first() {
            let is_reserved = first.name == "java" || self.library.iter().any(|file| file.package == package);
            if is_reserved {
                let message = format!("package `{package}` belongs to the class library");
                self.report(
                    Diagnostic::new(Code::Inaccessible, first.span, message).help("choose another package name"),
                );
                return Vec::new();
            }
        }
        let imports = file.imports.as_slice().into();
        self.units.push(Unit { package: package.clone(), imports, is_library, found: Default::default() });
        let env = Env::new(UnitId(self.units.len() as u32 - 1), is_library);
        let mut classes = Vec::new();
        for decl in &file.classes {
            if let Some(&first) = self.packages.get(&package).and_then(|classes| classes.get(&decl.name.name)) {
                self.report_duplicate("class", &decl.name, self.class(first).span());
                continue;
            }
            let class = self.declare_class(decl, Nesting::TopLevel, &env);
            self.packages.entry(package.clone()).or_default().insert(decl.name.name.clone(), class);
            classes.push(class);
        }
        classes
    }

    /// The id that the next declared class will get.
    pub(crate) fn next_class_id(&self) -> ClassId {
        ClassId(self.classes.len() as u32)
    }

    pub(crate) fn declare_class(&mut self, decl: &Arc<ast::Class>, nesting: Nesting, outside: &Env) -> ClassId {
        let (name, enclosing) = (decl.name.name.clone(), outside.class);
        let in_interface =
            nesting == Nesting::Member && enclosing.is_some_and(|outer| self.class(outer).is_interface());
        let flags = class_flags(decl, nesting, in_interface);
        let unit = self.unit(outside.unit);
        let (package, is_library) = (unit.package.clone(), unit.is_library);
        let mut outside = outside.static_if(flags.is_static());
        outside.is_quiet |= suppresses_unchecked(&decl.modifiers);
        let class = Class {
            binary_name: self.binary_name(&package, enclosing, nesting, &name),
            name: name.clone(),
            package,
            kind: decl.kind,
            flags,
            nesting,
            enclosing,
            superclass: None,
            interfaces: Vec::new(),
            is_library,
            decl: decl.clone(),
            progress: Progress::Declared,
            depth: 0,
            is_broken: false,
            outside,
            members: None,
            nested: None,
            initializers: None,
        };
        let id = self.next_class_id();
        if id > ClassId::SERIALIZABLE {
            let shown = if name.is_empty() { self.anonymous_name(decl) } else { name };
            self.types.declare_class(shown, class.is_interface());
        }
        let params = self.declare_type_params(&decl.type_params);
        self.types.set_params(id, enclosing.filter(|_| class.is_inner_member()), &params);
        self.classes.push(class);
        id
    }

    pub(crate) fn declare_type_params(&mut self, params: &[ast::TypeParam]) -> Vec<VarId> {
        let declare = |(index, param): (usize, &ast::TypeParam)| {
            if let Some(first) = params[..index].iter().find(|other| other.name.name == param.name.name) {
                self.report_duplicate("type parameter", &param.name, first.name.span);
            }
            let var = self.types.declare_var(param.name.name.clone());
            self.var_spans.insert(var, param.span);
            var
        };
        params.iter().enumerate().map(declare).collect()
    }

    /// The member classes that `class` itself declares. Their headers may be unresolved.
    pub(crate) fn nested_classes(&mut self, class: ClassId) -> Arc<[ClassId]> {
        if let Some(nested) = &self.class(class).nested {
            return nested.clone();
        }
        let (decl, inside) = (self.class(class).decl.clone(), self.class_env(class));
        let mut nested: Vec<ClassId> = Vec::new();
        for member in &decl.members {
            let ast::Member::Class(member) = member else { continue };
            let key = (class, member.name.name.clone());
            if let Some(&first) = self.member_classes.get(&key) {
                self.report_duplicate("class", &member.name, self.class(first).span());
                continue;
            }
            let declared = self.declare_class(member, Nesting::Member, &inside);
            self.member_classes.insert(key, declared);
            nested.push(declared);
        }
        self.classes[class.index()].nested.insert(nested.into()).clone()
    }

    /// The class and its member classes at any depth, outer ones first.
    pub fn with_nested(&mut self, class: ClassId) -> Vec<ClassId> {
        let mut all = vec![class];
        for &member in self.nested_classes(class).iter() {
            all.extend(self.with_nested(member));
        }
        all
    }

    /// What is in scope in the class's body.
    pub(crate) fn class_env(&self, class: ClassId) -> Env {
        self.class(class).outside.with(Entry::Class(class))
    }

    /// The top-level class that holds `class`, or is it.
    pub fn outermost(&self, class: ClassId) -> ClassId {
        std::iter::successors(Some(class), |&class| self.class(class).enclosing).last().unwrap_or(class)
    }

    fn binary_name(&mut self, package: &str, enclosing: Option<ClassId>, nesting: Nesting, name: &Name) -> String {
        match enclosing {
            None if package.is_empty() => name.to_string(),
            None => format!("{package}.{name}"),
            Some(outer) if nesting == Nesting::Member => format!("{}${name}", self.class(outer).binary_name),
            Some(outer) => {
                let count = self.local_class_counts.entry((outer, name.clone())).or_default();
                *count += 1;
                format!("{}${count}{name}", self.classes[outer.index()].binary_name)
            }
        }
    }

    fn anonymous_name(&self, decl: &ast::Class) -> Name {
        let written = self.sources.text(decl.name.span);
        format!("<anonymous {}>", written.split('<').next().unwrap_or(written).trim()).into()
    }
}

fn class_flags(decl: &ast::Class, nesting: Nesting, in_interface: bool) -> Flags {
    let has_body = |member: &ast::Member| matches!(member, ast::Member::Constant(constant) if constant.body.is_some());
    let is_plain_enum = decl.kind == ClassKind::Enum && !decl.members.iter().any(has_body);
    Flags::written(&decl.modifiers)
        .with_if(in_interface, Modifier::Public)
        .with_if(in_interface || (decl.kind != ClassKind::Class && nesting != Nesting::TopLevel), Modifier::Static)
        .with_if(matches!(decl.kind, ClassKind::Interface | ClassKind::Annotation), Modifier::Abstract)
        .with_if(decl.kind == ClassKind::Record || is_plain_enum, Modifier::Final)
}
