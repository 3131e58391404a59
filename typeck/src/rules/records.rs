//! The rules that only records have (JLS §8.10).

use super::enums::constructor_call;
use super::overriding::access_name;
use super::{Rules, Verdict, refuse};
use crate::symbols::{Access, MethodId};
use jl5_lang::ast::{self, MethodKind};
use jl5_lang::{Code, Diagnostic, Span};

/// The methods of `Object` that an accessor would override.
const RESERVED_NAMES: [&str; 8] =
    ["clone", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait"];

impl Rules<'_> {
    pub(super) fn record_components(&mut self) {
        for component in self.decl.components.iter().filter(|component| is_reserved(&component.name.name)) {
            self.decls.report(reserved_name(&component.name));
        }
    }

    pub(super) fn record_method(&mut self, method: MethodId, decl: &ast::Method) -> Verdict {
        if self.decls.is_canonical(method) {
            return self.canonical_constructor(method, decl);
        }
        if self.decls.method(method).is_constructor {
            let is_delegating =
                constructor_call(decl).is_some_and(|(call, _)| !call.is_super) || self.has_unresolved_params(method);
            return if is_delegating { Ok(()) } else { refuse(must_delegate(&decl.name)) };
        }
        match self.decl.components.iter().position(|component| component.name.name == decl.name.name) {
            Some(index) if decl.params.is_empty() => self.accessor(method, decl, index),
            _ => Ok(()),
        }
    }

    fn accessor(&mut self, method: MethodId, decl: &ast::Method, index: usize) -> Verdict {
        let (flags, result) = (self.decls.method(method).flags, self.decls.signature(method).result);
        let wanted = self.decls.component_types(self.class)[index];
        let demand = match () {
            () if flags.access() != Access::Public => "has to be `public`".to_owned(),
            () if flags.is_static() => "cannot be `static`".to_owned(),
            () if !decl.type_params.is_empty() => "cannot have type parameters".to_owned(),
            () if !decl.throws.is_empty() => "cannot have a `throws` clause".to_owned(),
            () if !self.decls.types.is_equivalent(result, wanted) => {
                format!("has to return `{}`", self.decls.types.show(wanted))
            }
            () => return Ok(()),
        };
        refuse(bad_accessor(&decl.name, &demand, self.decl.components[index].name.span))
    }

    fn canonical_constructor(&mut self, method: MethodId, decl: &ast::Method) -> Verdict {
        let (symbol, least) = (self.decls.method(method), self.symbol().flags.access());
        let (access, is_varargs) = (symbol.flags.access(), symbol.is_varargs);
        let (params, wanted) = (self.decls.signature(method).params.clone(), self.decls.component_types(self.class));
        let components = &self.decl.components;
        let misnamed =
            decl.params.iter().zip(components).find(|(param, component)| param.name.name != component.name.name);
        let has_same_types =
            params.into_iter().zip(wanted).all(|(param, wanted)| self.decls.types.is_equivalent(param, wanted))
                && is_varargs == components.last().is_some_and(|last| last.is_varargs);
        let demand = match misnamed {
            _ if access < least => format!("has to be at least {}, like its record", access_name(least)),
            _ if !decl.type_params.is_empty() => "cannot have type parameters".to_owned(),
            _ if !decl.throws.is_empty() => "cannot have a `throws` clause".to_owned(),
            _ if !has_same_types => "has to take exactly the types of the components".to_owned(),
            Some((param, component)) => {
                format!("has to call its parameter `{}`, not `{}`", component.name.name, param.name.name)
            }
            None => match constructor_call(decl) {
                Some((_, span)) => return refuse(bad_canonical(decl, "cannot call another constructor", span)),
                None => return Ok(()),
            },
        };
        refuse(bad_canonical(decl, &demand, decl.name.span))
    }
}

pub(super) fn is_reserved(component: &str) -> bool {
    RESERVED_NAMES.contains(&component)
}

fn reserved_name(name: &ast::Ident) -> Diagnostic {
    Diagnostic::new(Code::BadRecord, name.span, format!("a record's component cannot be called `{}`", name.name))
        .here(format!("its accessor would override `{}()` of `Object`", name.name))
        .help("choose another name")
}

fn must_delegate(name: &ast::Ident) -> Diagnostic {
    Diagnostic::new(
        Code::BadRecord,
        name.span,
        format!("this constructor of `{}` has to start with `this(…)`", name.name),
    )
    .note("only the canonical constructor, which takes the record's components, can fill its fields")
    .help("work out the components, and pass them to `this(…)`")
}

fn bad_accessor(name: &ast::Ident, demand: &str, component: Span) -> Diagnostic {
    Diagnostic::new(Code::BadRecord, name.span, format!("accessor `{}` {demand}", name.name))
        .label(component, "a method with the name of this component is its accessor")
}

fn bad_canonical(decl: &ast::Method, demand: &str, span: Span) -> Diagnostic {
    let diagnostic =
        Diagnostic::new(Code::BadRecord, span, format!("the canonical constructor of `{}` {demand}", decl.name.name));
    match decl.kind {
        MethodKind::CompactConstructor => diagnostic,
        _ => diagnostic.note("the canonical constructor is the one that takes the record's components"),
    }
}
