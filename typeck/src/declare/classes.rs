//! Declares classes: their names, flags and type parameters.

use super::suppresses_unchecked;
use crate::Declarations;
use crate::calculus::{ClassId, Name, VarId};
use crate::declare::dotted;
use crate::env::{Entry, Env, UnitId};
use crate::fault::{NameFault, NameKind};
use crate::symbols::{Class, ClassSource, Flags, Nesting, Progress};
use jl5_lang::ast::{self, ClassKind, Modifier};
use jl5_lang::{Code, Diagnostic, Origin, Span};
use std::sync::Arc;

impl Declarations {
    /// Declares the classes of one of the user's files.
    pub(crate) fn add_file(&mut self, file: &ast::File) -> Option<UnitId> {
        let package = dotted(&file.package);
        if let Some(first) = file.package.first()
            && (first.name == "java" || self.library().iter().any(|file| file.package == package))
        {
            let message = format!("package `{package}` belongs to the class library");
            self.report(Diagnostic::new(Code::Inaccessible, first.span, message).help("choose another package name"));
            return None;
        }
        let (unit, classes) = match &file.classes[..] {
            [class] if file.is_compact => self.declare_compact_file(file, class),
            _ => self.declare_file(file, Origin::User),
        };
        self.note_kind_of_file(unit, file.id);
        self.user_classes.extend(classes);
        Some(unit)
    }

    pub(super) fn declare_file(&mut self, file: &ast::File, origin: Origin) -> (UnitId, Vec<ClassId>) {
        let package = Name::from(dotted(&file.package));
        let unit = self.add_unit(package.clone(), file.imports.as_slice().into(), origin);
        let env = Env::new(unit, origin == Origin::Library);
        let mut classes = Vec::new();
        for decl in &file.classes {
            if let Some(&first) = self.packages.get(&package).and_then(|classes| classes.get(&decl.name.name)) {
                self.report_duplicate(NameKind::Class, &decl.name, self.class(first).span());
                continue;
            }
            let class = self.declare_class(decl, Nesting::TopLevel, &env);
            self.packages.entry(package.clone()).or_default().insert(decl.name.name.clone(), class);
            classes.push(class);
        }
        (unit, classes)
    }

    /// The class is named after the file, but no code can refer to it.
    fn declare_compact_file(&mut self, file: &ast::File, decl: &ast::Class) -> (UnitId, Vec<ClassId>) {
        let span = decl.name.span;
        let path = ["java", "base"].map(|name| ast::Ident { name: name.into(), span }).into();
        let base = ast::Import { kind: ast::ImportKind::Module, path, span: Span { end: span.start, ..span } };
        let unit = self.add_unit(Name::default(), file.imports.iter().cloned().chain([base]).collect(), Origin::User);
        let stem = std::path::Path::new(self.sources.file(file.id).name()).file_stem().unwrap_or_default();
        let named = ast::Class { name: ast::Ident { name: stem.to_string_lossy().into(), span }, ..decl.clone() };
        let (source, flags) = (ClassSource::Written(Arc::new(named)), Flags::of([Modifier::Final]));
        let class = self.add_class(source, flags, Nesting::TopLevel, Env::new(unit, false), &[]);
        self.classes[class.index()].is_implicit = true;
        (unit, vec![class])
    }

    pub(crate) fn report_duplicate(&mut self, kind: NameKind, name: &ast::Ident, first: Span) {
        self.fault(name.span, NameFault::Duplicate { kind, name: name.name.clone(), first });
    }

    /// The id that the next declared class will get.
    pub(crate) fn next_class_id(&self) -> ClassId {
        ClassId(self.classes.len() as u32)
    }

    pub(crate) fn declare_class(&mut self, decl: &Arc<ast::Class>, nesting: Nesting, outside: &Env) -> ClassId {
        let in_interface =
            nesting == Nesting::Member && outside.class.is_some_and(|outer| self.class(outer).is_interface());
        let flags = class_flags(decl, nesting, in_interface);
        let mut outside = outside.static_if(flags.is_static());
        outside.is_quiet |= suppresses_unchecked(&decl.modifiers);
        let params = self.declare_type_params(&decl.type_params);
        self.add_class(ClassSource::Written(decl.clone()), flags, nesting, outside, &params)
    }

    pub(super) fn add_class(
        &mut self,
        source: ClassSource,
        flags: Flags,
        nesting: Nesting,
        outside: Env,
        params: &[VarId],
    ) -> ClassId {
        let (name, kind) = match &source {
            ClassSource::Written(decl) => (decl.name.name.clone(), decl.kind),
            ClassSource::Described(description, _) => (description.simple_name(), description.kind),
        };
        let (unit, enclosing) = (self.unit(outside.unit), outside.class);
        let (package, is_library) = (unit.package.clone(), unit.is_library);
        let binary_name = match enclosing.map(|outer| &self.class(outer).binary_name) {
            None if package.is_empty() => name.to_string(),
            None => format!("{package}.{name}"),
            Some(outer) if nesting == Nesting::Member && !outer.is_empty() => format!("{outer}${name}"),
            Some(_) => String::new(),
        };
        let has_gaps = is_library && matches!(source, ClassSource::Written(_));
        let class = Class {
            described: has_gaps.then(|| self.find_gaps(&binary_name)).flatten(),
            flaw: None,
            binary_name,
            name: name.clone(),
            package,
            kind,
            flags,
            nesting,
            enclosing,
            superclass: None,
            interfaces: Vec::new(),
            is_library,
            source,
            progress: Progress::Declared,
            depth: 0,
            is_broken: false,
            is_implicit: false,
            outside,
            members: None,
            nested: None,
        };
        let id = self.next_class_id();
        if id > ClassId::SERIALIZABLE {
            let shown = if name.is_empty() { self.anonymous_name(class.span()) } else { name };
            self.types.declare_class(shown, class.is_interface());
        }
        if is_library && class.decl().is_some_and(|decl| decl.modifiers.annotation("Covariant").is_some()) {
            self.types.make_covariant(id);
        }
        self.types.set_params(id, enclosing.filter(|_| class.is_inner_member()), params);
        self.classes.push(class);
        id
    }

    pub(crate) fn declare_type_params(&mut self, params: &[ast::TypeParam]) -> Vec<VarId> {
        let declare = |(index, param): (usize, &ast::TypeParam)| {
            if let Some(first) = params[..index].iter().find(|other| other.name.name == param.name.name) {
                self.report_duplicate(NameKind::TypeParameter, &param.name, first.name.span);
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
        let (decl, inside) = match self.class(class).source.clone() {
            ClassSource::Written(decl) => (decl, self.class_env(class)),
            ClassSource::Described(description, _) => {
                let names = description.member_classes.iter();
                let nested = names.filter_map(|name| self.declared_member_class(class, name)).collect();
                return self.classes[class.index()].nested.insert(nested).clone();
            }
        };
        let mut nested: Vec<ClassId> = Vec::new();
        for member in &decl.members {
            let ast::Member::Class(member) = member else { continue };
            let key = (class, member.name.name.clone());
            if let Some(&first) = self.member_classes.get(&key) {
                self.report_duplicate(NameKind::Class, &member.name, self.class(first).span());
                continue;
            }
            let declared = self.declare_class(member, Nesting::Member, &inside);
            self.member_classes.insert(key, declared);
            nested.push(declared);
        }
        self.classes[class.index()].nested.insert(nested.into()).clone()
    }

    /// The member class of this name that `class` itself declares.
    pub(crate) fn declared_member_class(&mut self, class: ClassId, name: &Name) -> Option<ClassId> {
        let symbol = self.class(class);
        let (is_written, is_described) = (symbol.decl().is_some(), symbol.described.is_some());
        if is_written && self.nested_classes(class).is_empty() && !is_described {
            return None;
        }
        self.member_classes.get(&(class, name.clone())).copied().or_else(|| self.load_described_member(class, name))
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

    /// Gives a class within a body its binary name, now that the body is kept. Outer classes come first.
    pub(crate) fn adopt(&mut self, class: ClassId) {
        let Class { name, package, nesting, enclosing: Some(outer), .. } = &self.classes[class.index()] else { return };
        let prefix = &self.classes[outer.index()].binary_name;
        self.classes[class.index()].binary_name = match nesting {
            Nesting::Member => format!("{prefix}${name}"),
            _ => {
                let count = self.local_class_counts.entry((*outer, name.clone())).or_default();
                // A top-level class may have been given such a name.
                let is_taken = |binary: &String| {
                    self.packages
                        .get(package)
                        .is_some_and(|all| all.contains_key(binary.rsplit('.').next().unwrap_or(binary)))
                };
                let next = || {
                    *count += 1;
                    format!("{prefix}${count}{name}")
                };
                std::iter::repeat_with(next).find(|binary| !is_taken(binary)).unwrap_or_default()
            }
        };
    }

    /// How deeply the class is nested, and how many members of the class around it start before it.
    pub(crate) fn naming_order(&self, class: ClassId) -> (usize, usize) {
        let mut around = std::iter::successors(self.class(class).enclosing, |&outer| self.class(outer).enclosing);
        let members = around.next().map_or(&[][..], |outer| self.class(outer).written_members());
        let start = |member: &ast::Member| match member {
            ast::Member::Initializer(initializer) => initializer.block.span.start,
            _ => member.name().map_or(0, |name| name.span.start),
        };
        (around.count(), members.partition_point(|member| start(member) <= self.class(class).span().start))
    }

    /// The user's top-level classes and their member classes.
    pub(crate) fn named_user_classes(&mut self) -> Vec<ClassId> {
        self.user_classes.clone().into_iter().flat_map(|class| self.with_nested(class)).collect()
    }

    /// The linked classes that name `parent` as a supertype. Those declared after it come first.
    pub(crate) fn direct_subclasses(&self, parent: ClassId) -> impl Iterator<Item = ClassId> {
        let (first, count) = (parent.0, self.classes.len() as u32);
        (first..count).chain(0..first).map(ClassId).filter(move |&class| {
            self.class(class).superclass == Some(parent) || self.class(class).interfaces.contains(&parent)
        })
    }

    fn anonymous_name(&self, created: Span) -> Name {
        let written = self.sources.text(created);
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
