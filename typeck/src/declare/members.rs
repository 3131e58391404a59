//! Declares the fields, methods and constructors of a class, the implicit ones included.

use crate::Declarations;
use crate::calculus::{ClassId, Name, TypeId};
use crate::fault::NameKind;
use crate::limits::{MAX_OVERLOADS, MAX_PARAMETERS};
use crate::symbols::{
    Access, ClassSource, Field, FieldId, FieldSource, Flags, Folding, Members, Method, MethodId, MethodSource, Nesting,
    Signature,
};
use jl5_lang::ast::{self, ClassKind, MethodKind, Modifier};
use jl5_lang::{Code, Diagnostic, Edit};
use std::sync::Arc;

impl Declarations {
    /// What the class itself declares.
    pub fn members(&mut self, class: ClassId) -> Arc<Members> {
        if let Some(members) = &self.class(class).members {
            return members.clone();
        }
        self.complete(class);
        let mut members = match self.class(class).source.clone() {
            ClassSource::Written(decl) => self.written_members(class, &decl),
            ClassSource::Described(..) => Members::default(),
        };
        self.add_described_members(&mut members, class);
        self.classes[class.index()].members.insert(Arc::new(members)).clone()
    }

    fn written_members(&mut self, class: ClassId, decl: &ast::Class) -> Members {
        let mut members = Members::default();
        for (index, component) in decl.components.iter().enumerate() {
            let flags = Flags::of([Modifier::Private, Modifier::Final]);
            self.add_field(&mut members, class, &component.name, flags, FieldSource::RecordComponent(index));
        }
        for member in &decl.members {
            self.add_member(&mut members, class, member);
        }
        match decl.kind {
            ClassKind::Record => self.add_record_members(&mut members, class, decl),
            ClassKind::Enum => {
                let flags = Flags::of([Modifier::Public, Modifier::Static]);
                self.add_implicit(&mut members, class, "values", flags, 0, MethodSource::EnumValues);
                self.add_implicit(&mut members, class, "valueOf", flags, 1, MethodSource::EnumValueOf);
            }
            _ => {}
        }
        let owner = self.class(class);
        if members.constructors.is_empty() && !owner.is_interface() && owner.nesting != Nesting::Anonymous {
            let flags = self.implicit_constructor_flags(class);
            self.add_implicit(&mut members, class, &decl.name.name, flags, 0, MethodSource::DefaultConstructor);
        }
        members
    }

    /// Gives a newly declared anonymous class its one constructor.
    pub(crate) fn add_anonymous_constructor(
        &mut self,
        class: ClassId,
        params: Vec<TypeId>,
        throws: Vec<TypeId>,
    ) -> MethodId {
        drop(self.members(class));
        let taken = self.classes[class.index()].members.take();
        let mut members = taken.and_then(Arc::into_inner).unwrap_or_default();
        let id = self.add_implicit(
            &mut members,
            class,
            "",
            Flags::default(),
            params.len(),
            MethodSource::AnonymousConstructor,
        );
        let signature = Signature { type_params: Vec::new(), params, result: TypeId::VOID, throws };
        self.methods[id.0 as usize].signature = Some(Arc::new(signature));
        self.classes[class.index()].members = Some(Arc::new(members));
        id
    }

    /// Whether `method` is the constructor that takes a record's components.
    pub fn is_canonical(&mut self, method: MethodId) -> bool {
        let owner = self.method(method).owner;
        if self.class(owner).kind != ClassKind::Record
            || !self.method(method).is_constructor
            || self.method(method).arity != self.components(owner).len()
        {
            return false;
        }
        let components = self.component_types(owner);
        let params = self.signature(method).params.clone();
        params
            .into_iter()
            .zip(components)
            .all(|(param, component)| self.types.erase(param) == self.types.erase(component))
    }

    /// The components that a record is written with.
    pub(crate) fn components(&self, record: ClassId) -> &[ast::Param] {
        self.class(record).decl().map_or(&[], |decl| &decl.components)
    }

    /// The names of a record's components, written or described.
    pub fn component_names(&self, record: ClassId) -> Vec<Name> {
        match &self.class(record).source {
            ClassSource::Written(decl) => decl.components.iter().map(|it| it.name.name.clone()).collect(),
            ClassSource::Described(description, _) => description.components.clone(),
        }
    }

    fn add_member(&mut self, members: &mut Members, class: ClassId, member: &ast::Member) {
        let in_interface = self.class(class).is_interface();
        let constant_flags =
            |written: Flags| written.with(Modifier::Public).with(Modifier::Static).with(Modifier::Final);
        match member {
            ast::Member::Constant(decl) => {
                let source =
                    FieldSource::EnumConstant { ordinal: members.enum_constants.len() as u32, decl: decl.clone() };
                let field = self.add_field(members, class, &decl.name, constant_flags(Flags::default()), source);
                members.enum_constants.extend(field);
            }
            ast::Member::Field(decl) => {
                let written = Flags::written(&decl.modifiers);
                let flags = if in_interface { constant_flags(written) } else { written };
                self.add_field(members, class, &decl.name, flags, FieldSource::Written(decl.clone()));
            }
            ast::Member::Method(decl) if self.is_after_release(class, decl) => {}
            ast::Member::Method(decl) => self.add_written_method(members, class, decl),
            ast::Member::Initializer(_) | ast::Member::Class(_) => {}
        }
    }

    fn add_written_method(&mut self, members: &mut Members, class: ClassId, decl: &Arc<ast::Method>) {
        let owner = self.class(class);
        let is_constructor = !matches!(decl.kind, MethodKind::Method(_));
        if is_constructor && (decl.name.name != owner.name || owner.is_interface()) {
            let diagnostic = Diagnostic::new(
                Code::Syntax,
                decl.name.span,
                format!("method `{}` has no result type", decl.name.name),
            );
            return self.report(diagnostic.fix(
                "write `void` before the name if it returns nothing",
                vec![Edit::before(decl.name.span, "void ")],
            ));
        }
        let namesakes = if is_constructor { &members.constructors } else { members.methods_named(&decl.name.name) };
        if namesakes.len() >= MAX_OVERLOADS {
            let message = format!("`{}` has more than {MAX_OVERLOADS} overloads", decl.name.name);
            self.report(Diagnostic::new(Code::TooLarge, self.method(namesakes[0]).span, message));
            self.classes[class.index()].is_broken = true;
            return;
        }
        let written = Flags::written(&decl.modifiers);
        let has_code =
            [Modifier::Default, Modifier::Static, Modifier::Private].into_iter().any(|modifier| written.has(modifier));
        let flags = written
            .with_if(owner.is_interface() && !written.has(Modifier::Private), Modifier::Public)
            .with_if(owner.is_interface() && !has_code, Modifier::Abstract)
            .with_if(is_constructor && owner.kind == ClassKind::Enum, Modifier::Private);
        let params =
            if matches!(decl.kind, MethodKind::CompactConstructor) { self.components(class) } else { &decl.params };
        let method = Method {
            name: decl.name.name.clone(),
            owner: class,
            flags,
            is_constructor,
            arity: params.len(),
            is_varargs: params.last().is_some_and(|param| param.is_varargs),
            source: MethodSource::Written(decl.clone()),
            span: decl.name.span,
            signature: None,
            is_clashing: false,
        };
        self.add_method(members, method);
    }

    fn add_record_members(&mut self, members: &mut Members, class: ClassId, decl: &ast::Class) {
        let public = Flags::of([Modifier::Public]);
        let mut implied = vec![
            ("toString", 0, MethodSource::RecordToString),
            ("hashCode", 0, MethodSource::RecordHashCode),
            ("equals", 1, MethodSource::RecordEquals),
        ];
        for component in &decl.components {
            implied.extend(
                members
                    .field(&component.name.name)
                    .map(|field| (&*component.name.name, 0, MethodSource::RecordAccessor(field))),
            );
        }
        for (name, arity, source) in implied {
            let is_written = members.methods_named(name).iter().any(|&method| {
                self.method(method).arity == arity
                    && self.signature(method).params.iter().all(|&param| param == TypeId::OBJECT)
            });
            if !is_written {
                self.add_implicit(members, class, name, public, arity, source);
            }
        }
        if !members.constructors.iter().any(|&constructor| self.is_canonical(constructor)) {
            let (flags, arity) = (self.implicit_constructor_flags(class), decl.components.len());
            let id = self.add_implicit(members, class, &decl.name.name, flags, arity, MethodSource::RecordConstructor);
            self.methods[id.0 as usize].is_varargs = decl.components.last().is_some_and(|last| last.is_varargs);
        }
    }

    fn implicit_constructor_flags(&self, class: ClassId) -> Flags {
        let class = self.class(class);
        Flags::of(match if class.kind == ClassKind::Enum { Access::Private } else { class.flags.access() } {
            Access::Private => Some(Modifier::Private),
            Access::Package => None,
            Access::Protected => Some(Modifier::Protected),
            Access::Public => Some(Modifier::Public),
        })
    }

    fn add_implicit(
        &mut self,
        members: &mut Members,
        owner: ClassId,
        name: &str,
        flags: Flags,
        arity: usize,
        source: MethodSource,
    ) -> MethodId {
        use MethodSource::{AnonymousConstructor, DefaultConstructor, RecordConstructor};
        let is_constructor = matches!(source, DefaultConstructor | AnonymousConstructor | RecordConstructor);
        let (name, span) = (Name::from(name), self.class(owner).span());
        let method = Method {
            name,
            owner,
            flags,
            is_constructor,
            arity,
            is_varargs: false,
            source,
            span,
            signature: None,
            is_clashing: false,
        };
        self.add_method(members, method)
    }

    pub(super) fn add_method(&mut self, members: &mut Members, method: Method) -> MethodId {
        if method.arity > MAX_PARAMETERS {
            let message = format!("`{}` has more than {MAX_PARAMETERS} parameters", method.name);
            self.report(Diagnostic::new(Code::TooLarge, method.span, message).help("pass an array or an object"));
        }
        let id = MethodId(self.methods.len() as u32);
        if method.is_constructor {
            members.constructors.push(id);
        } else {
            members.methods.push(id);
            members.methods_by_name.entry(method.name.clone()).or_default().push(id);
        }
        self.methods.push(method);
        id
    }

    pub(super) fn add_field(
        &mut self,
        members: &mut Members,
        owner: ClassId,
        name: &ast::Ident,
        flags: Flags,
        source: FieldSource,
    ) -> Option<FieldId> {
        if let Some(first) = members.field(&name.name) {
            self.report_duplicate(NameKind::Field, name, self.field(first).span);
            return None;
        }
        let id = FieldId(self.fields.len() as u32);
        self.fields.push(Field {
            name: name.name.clone(),
            owner,
            flags,
            source,
            span: name.span,
            ty: None,
            folding: Folding::NotTried,
        });
        members.fields.push(id);
        members.fields_by_name.insert(name.name.clone(), id);
        Some(id)
    }
}
