//! Turns a more general signature into edits of the method's declaration.

use super::Reporter;
use super::draft::Help;
use crate::calculus::VarId;
use crate::fault::SignatureChange;
use crate::symbols::{MethodId, Signature};
use crate::syntax::edits;
use jl5_lang::ast::{self, Node, TypeKind};
use jl5_lang::{Edit, Fix};

impl Reporter<'_> {
    pub(super) fn cure_signature(&mut self, method: MethodId, changes: &[SignatureChange]) -> Option<Help> {
        let decl = self.decls.method(method).decl()?.clone();
        let way = |change: &SignatureChange| match *change {
            SignatureChange::Parameter { index, ty } => {
                let param = &decl.params[index];
                let message = format!("declare the parameter as `{} {}`", self.plain(ty), param.name.name);
                Fix::new(message, self.write_type(ty).at(param.ty.span))
            }
            SignatureChange::LowerBound { param, ref signature } => {
                let message =
                    format!("let it widen with a lower bound: `{}`", self.decls.describe_in_full(method, signature));
                Fix::new(message, self.widen(&decl, param, signature))
            }
        };
        Some(Help::first_of(changes.iter().map(way)))
    }

    /// Declares the last type parameter of `signature`, and puts it in the place of `param` in all of the method.
    fn widen(&self, decl: &ast::Method, param: VarId, signature: &Signature) -> Vec<Edit> {
        let Some(&wider) = signature.type_params.last() else { return Vec::new() };
        let [old, new] = [param, wider].map(|var| &self.decls.types.var_def(var).name);
        let parts = Node::Method(decl).children().into_iter().filter(|node| !matches!(node, Node::TypeParam(_)));
        let uses = parts.flat_map(Node::descendants).filter_map(|node| match node {
            Node::Type(ast::Type { kind: TypeKind::Named(path), span, .. })
                if path.len() == 1 && path[0].name.name == *old =>
            {
                Some(Edit::replace(*span, new.as_str()))
            }
            _ => None,
        });
        [edits::add_type_parameter(decl, &self.decls.describe_parameter(wider))].into_iter().chain(uses).collect()
    }
}
