//! Declares described fields and methods, and resolves their types.

use super::types::Scope;
use crate::Declarations;
use crate::calculus::{ClassId, TypeId};
use crate::description::{FieldDescription, FieldValue, MethodDescription, TypeDescription};
use crate::limits::{MAX_OVERLOADS, MAX_PARAMETERS};
use crate::symbols::{FieldId, FieldSource, Folding, Members, Method, MethodId, MethodSource, Signature};
use jl5_lang::ast::Ident;

impl Declarations {
    /// Adds all that the class's description has.
    pub(in crate::declare) fn add_described_members(&mut self, members: &mut Members, class: ClassId) {
        let Some(description) = self.description(class) else { return };
        let span = self.class(class).span();
        for field in &description.members.get().fields {
            // A class file may have two fields of one name, and Java sees the first.
            if members.field(&field.name).is_some() {
                continue;
            }
            let (name, source) = (Ident { name: field.name.clone(), span }, FieldSource::Described(field.clone()));
            let Some(id) = self.add_field(members, class, &name, field.flags, source) else { continue };
            match &field.value {
                FieldValue::Unknown => {}
                FieldValue::Constant(constant) => self.set_folding(id, Folding::Constant(constant.clone())),
                FieldValue::EnumConstant => members.enum_constants.push(id),
            }
        }
        for method in &description.members.get().methods {
            let params = &method.signature.params;
            let namesakes = method.name.as_ref().map_or(&members.constructors[..], |name| members.methods_named(name));
            if params.len() > MAX_PARAMETERS || namesakes.len() >= MAX_OVERLOADS {
                continue;
            }
            let symbol = Method {
                name: method.name.clone().unwrap_or_else(|| self.class(class).name.clone()),
                owner: class,
                flags: method.flags,
                is_constructor: method.name.is_none(),
                arity: params.len(),
                is_varargs: method.is_varargs && matches!(params.last(), Some(TypeDescription::Array(_))),
                source: MethodSource::Described(method.clone()),
                span,
                signature: None,
                is_clashing: false,
            };
            self.add_method(members, symbol);
        }
    }

    pub(in crate::declare) fn described_field_type(&mut self, field: FieldId, described: &FieldDescription) -> TypeId {
        let class = Some(self.field(field).owner).filter(|_| !described.flags.is_static());
        self.deferring(|decls| decls.described_type(&described.ty, Scope { vars: &[], class }))
    }

    pub(in crate::declare) fn described_signature(
        &mut self,
        method: MethodId,
        described: &MethodDescription,
    ) -> Signature {
        let (signature, symbol) = (&described.signature, self.method(method));
        let class = Some(symbol.owner).filter(|_| !described.flags.is_static());
        let type_params = self.describe_parameters(&signature.type_params, symbol.span);
        let scope = Scope { vars: &type_params, class };
        self.bound_parameters(&type_params, &signature.type_params, scope);
        Signature {
            params: self.described_types(&signature.params, scope).into_vec(),
            result: self.described_type(&signature.result, scope),
            throws: self.described_types(&signature.throws, scope).into_vec(),
            type_params,
        }
    }
}
