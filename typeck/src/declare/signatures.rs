//! Resolves the types of fields and the signatures of methods, each on first use.

use crate::calculus::{ClassId, TypeId, VarId};
use crate::env::{Entry, Env};
use crate::symbols::{FieldId, FieldSource, MethodId, MethodSource, Signature};
use crate::{Declarations, Known};
use jl5_lang::Span;
use jl5_lang::ast::{self, ExprKind, Literal, MethodKind};
use std::sync::Arc;

impl Declarations {
    /// The signature as declared.
    pub fn signature(&mut self, method: MethodId) -> Arc<Signature> {
        if let Some(signature) = &self.method(method).signature {
            return signature.clone();
        }
        let signature = self.deferring(|decls| decls.resolve_signature(method));
        self.methods[method.0 as usize].signature.insert(Arc::new(signature)).clone()
    }

    /// The type as declared.
    pub fn field_type(&mut self, field: FieldId) -> TypeId {
        if let Some(ty) = self.field(field).ty {
            return ty;
        }
        let owner = self.field(field).owner;
        let ty = match self.field(field).source.clone() {
            FieldSource::Written(decl) => self.resolve_value_type(&decl.ty, &self.field_env(field)),
            FieldSource::Described(description) => self.described_field_type(field, &description),
            FieldSource::EnumConstant { .. } => self.types.declared_type(owner),
            FieldSource::RecordComponent(index) => self.component_types(owner)[index],
        };
        self.fields[field.0 as usize].ty = Some(ty);
        ty
    }

    pub(crate) fn resolve_members(&mut self, class: ClassId) {
        let members = self.members(class);
        for &field in &members.fields {
            self.field_type(field);
        }
        for &method in members.constructors.iter().chain(&members.methods) {
            self.signature(method);
        }
    }

    pub(crate) fn component_types(&mut self, record: ClassId) -> Vec<TypeId> {
        let Some(decl) = self.class(record).decl().cloned() else { return Vec::new() };
        let env = self.class_env(record);
        decl.components.iter().map(|component| self.resolve_value_type(&component.ty, &env)).collect()
    }

    pub(crate) fn field_env(&self, field: FieldId) -> Env {
        let field = self.field(field);
        let mut env = self.class_env(field.owner).static_if(field.flags.is_static());
        env.is_quiet |= matches!(&field.source, FieldSource::Written(decl) if suppresses_unchecked(&decl.modifiers));
        env
    }

    pub(crate) fn initializer_env(&self, field: FieldId) -> Env {
        let (is_static, offset) = (self.field(field).flags.is_static(), Some(self.field(field).span.start));
        self.field_env(field).with(Entry::Initializing { is_static, offset })
    }

    /// Where the field's type is written.
    pub(crate) fn field_type_span(&self, field: FieldId) -> Option<Span> {
        match &self.field(field).source {
            FieldSource::Written(decl) => Some(decl.ty.span),
            FieldSource::RecordComponent(index) => Some(self.components(self.field(field).owner)[*index].ty.span),
            FieldSource::Described(_) | FieldSource::EnumConstant { .. } => None,
        }
    }

    /// What is in scope in the method, but for its parameters.
    pub(crate) fn method_env(&self, method: MethodId, type_params: &[VarId]) -> Env {
        let method = self.method(method);
        let mut env = self.class_env(method.owner).static_if(method.flags.is_static() && !method.is_constructor);
        env.is_quiet |= method.decl().is_some_and(|decl| suppresses_unchecked(&decl.modifiers));
        for &param in type_params {
            env.push(Entry::TypeVar(self.types.var_def(param).name.clone(), param));
        }
        env
    }

    fn resolve_signature(&mut self, method: MethodId) -> Signature {
        let owner = self.method(method).owner;
        let (params, result) = match self.method(method).source.clone() {
            MethodSource::Written(decl) => return self.resolve_written_signature(method, &decl),
            MethodSource::Described(description) => return self.described_signature(method, &description),
            MethodSource::Step | MethodSource::DefaultConstructor | MethodSource::AnonymousConstructor => {
                (Vec::new(), TypeId::VOID)
            }
            MethodSource::RecordConstructor => (self.component_types(owner), TypeId::VOID),
            MethodSource::RecordAccessor(field) => (Vec::new(), self.field_type(field)),
            MethodSource::RecordToString => (Vec::new(), self.known_type(Known::String)),
            MethodSource::RecordHashCode => (Vec::new(), TypeId::INT),
            MethodSource::RecordEquals => (vec![TypeId::OBJECT], TypeId::BOOLEAN),
            MethodSource::EnumValues => {
                let this = self.types.declared_type(owner);
                (Vec::new(), self.types.array(this))
            }
            MethodSource::EnumValueOf => (vec![self.known_type(Known::String)], self.types.declared_type(owner)),
        };
        Signature { type_params: Vec::new(), params, result, throws: Vec::new() }
    }

    fn resolve_written_signature(&mut self, method: MethodId, decl: &ast::Method) -> Signature {
        let type_params = self.declare_type_params(&decl.type_params);
        let env = self.method_env(method, &type_params);
        self.resolve_bounds(&type_params, &decl.type_params, &env);
        let params = match decl.kind {
            MethodKind::CompactConstructor => self.component_types(self.method(method).owner),
            _ => decl.params.iter().map(|param| self.resolve_value_type(&param.ty, &env)).collect(),
        };
        let result = match &decl.kind {
            MethodKind::Method(result) => self.resolve_type(result, &env),
            _ => TypeId::VOID,
        };
        let throws = decl.throws.iter().map(|thrown| self.resolve_value_type(thrown, &env)).collect();
        Signature { type_params, params, result, throws }
    }
}

pub(crate) fn suppresses_unchecked(modifiers: &ast::Modifiers) -> bool {
    let is_unchecked = |value: &ast::Expr| matches!(&value.kind, ExprKind::Literal(Literal::String(text)) if text.iter().copied().eq("unchecked".encode_utf16()));
    modifiers.annotation("SuppressWarnings").is_some_and(|annotation| annotation.exprs().into_iter().any(is_unchecked))
}
