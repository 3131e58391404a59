//! Declares classes, instance fields and functions in the IR, each when it is first mentioned.
//!
//! Invariant: in a closed world a class has only the fields that reachable code uses. In an open one
//! it gets them all at once, since its layout cannot change later.

use jl5_lang::Span;
use jl5_lang::ast::{self, ClassKind, Modifier};
use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::{FieldId, MethodId, Nesting};

use super::helpers::CONSTRUCTOR;
use super::reach::{Origin, Task};
use super::{Assertions, Context, EraseError};
use crate::ir::{self, Body, ClassFlags, FuncId, Native, Signature, Type};

impl Context<'_> {
    pub(super) fn class(&mut self, class: ClassId) -> ir::ClassId {
        if let Some(&id) = self.tables.classes.get(&class) {
            return id;
        }
        let symbol = self.source.class(class);
        let (superclass, interfaces) =
            (symbol.superclass.filter(|_| !symbol.is_interface()), symbol.interfaces.clone());
        let erased = ir::Class {
            name: symbol.binary_name.clone(),
            simple_name: symbol.name.to_string(),
            canonical_name: self.canonical_name(class),
            flags: self.class_flags(class),
            superclass: superclass.map(|parent| self.class(parent)),
            interfaces: interfaces.into_iter().map(|parent| self.class(parent)).collect(),
            ..ir::Class::default()
        };
        let is_library = erased.flags.is_library;
        let id = self.add_class(erased, Origin::Declared(class));
        self.tables.classes.insert(class, id);
        if !self.ir.closed_world {
            self.schedule(Task::Fields(class));
        }
        if !is_library {
            self.expose(id);
        }
        id
    }

    fn canonical_name(&self, class: ClassId) -> Option<String> {
        let class = self.source.class(class);
        match class.nesting {
            Nesting::TopLevel => Some(class.binary_name.clone()),
            Nesting::Member => Some(format!("{}.{}", self.canonical_name(class.enclosing?)?, class.name)),
            Nesting::Local | Nesting::Anonymous => None,
        }
    }

    fn class_flags(&self, class: ClassId) -> ClassFlags {
        let class = self.source.class(class);
        let has_instance_code = |member: &ast::Member| {
            matches!(member, ast::Member::Method(method)
                if !matches!(method.body, ast::Body::Absent) && !method.modifiers.has(Modifier::Static))
        };
        ClassFlags {
            is_interface: class.is_interface(),
            is_abstract: class.flags.is_abstract(),
            is_final: class.flags.is_final(),
            is_enum: class.kind == ClassKind::Enum,
            is_record: class.kind == ClassKind::Record,
            is_member: class.nesting == Nesting::Member,
            is_local: class.nesting == Nesting::Local,
            is_anonymous: class.nesting == Nesting::Anonymous,
            is_synthetic: false,
            has_default_methods: class.is_interface() && class.written_members().iter().any(has_instance_code),
            is_library: class.is_library,
            runs_assertions: !class.is_library && self.tables.assertions == Assertions::Enabled,
        }
    }

    /// Declares every instance field of the class, the hidden ones included.
    pub(super) fn declare_fields(&mut self, class: ClassId) {
        for &field in &self.source.members(class).fields {
            if !self.source.field(field).flags.is_static() {
                self.field(field);
            }
        }
        self.capture_fields(class);
    }

    pub(super) fn field(&mut self, field: FieldId) -> ir::FieldId {
        if let Some(&id) = self.tables.fields.get(&field) {
            return id;
        }
        let symbol = self.source.field(field);
        let (name, owner, is_final) = (symbol.name.to_string(), symbol.owner, symbol.flags.is_final());
        let erased = ir::Field { name, class: self.class(owner), ty: self.field_type(field), is_final };
        let id = self.ir.add_field(erased);
        self.tables.fields.insert(field, id);
        id
    }

    pub(super) fn field_type(&mut self, field: FieldId) -> Type {
        let ty = self.source.field_type(field);
        self.erase(ty)
    }

    /// The method's function, which is reachable from now on.
    pub(super) fn function(&mut self, method: MethodId) -> FuncId {
        if let Some(&id) = self.tables.functions.get(&method) {
            return id;
        }
        let symbol = self.source.method(method);
        let name = if symbol.is_constructor { CONSTRUCTOR.to_owned() } else { symbol.name.to_string() };
        let (owner, flags, span) = (symbol.owner, symbol.flags, symbol.span);
        let class = self.class(owner);
        let receiver = (!flags.is_static()).then(|| self.ir.class_type(class));
        let signature = self.signature(receiver, method);
        let id = self.add_function(name, class, span, signature);
        self.tables.functions.insert(method, id);
        if flags.has(Modifier::Native) && !self.lacks_method(method) {
            self.link_native(id);
        } else if flags.is_static() {
            self.schedule(Task::Method(id, method));
        } else {
            self.schedule_once_instantiated(class, Task::Method(id, method));
        }
        id
    }

    pub(super) fn signature(&mut self, receiver: Option<Type>, method: MethodId) -> Signature {
        let declared = self.source.signature(method);
        let params = receiver.into_iter().chain(declared.params.iter().map(|&param| self.erase(param))).collect();
        Signature { params, result: self.erase_result(declared.result) }
    }

    /// A function without a body yet, in the file of `span`.
    pub(super) fn add_function(
        &mut self,
        name: String,
        class: ir::ClassId,
        span: Span,
        signature: Signature,
    ) -> FuncId {
        let file = self.tables.files.entry(span.file).or_insert_with(|| {
            let path = self.source.sources.file(span.file).name();
            path.rsplit('/').next().unwrap_or(path).into()
        });
        let file = file.clone();
        self.ir.functions.push(ir::Function { name, class, file, hidden: false, signature, body: Body::Missing })
    }

    fn link_native(&mut self, id: FuncId) {
        let function = &self.ir.functions[id];
        let class = &self.ir.classes[function.class];
        match Native::resolve(self.ir, &class.simple_name, &function.name, &function.signature) {
            Ok(native) => {
                self.ir.functions[id].body = Body::Native(native);
                if native.needs_enum_values() {
                    self.reach_enum_values();
                }
            }
            Err(error) => self.fail(EraseError::Native(error)),
        }
    }
}
