//! Spells types and methods for people.

use super::Declarations;
use super::symbols::{MethodId, Signature};
use crate::calculus::{Type, TypeId, VarId};

impl Declarations {
    /// A type without unknowns, each capture in it spelled as its wildcard.
    pub(crate) fn spell(&self, ty: TypeId) -> String {
        self.types.show_with(ty, &|kind| match kind {
            Type::Var(var) => self.types.var_def(var).source.map(|(wildcard, _)| self.spell(wildcard)),
            _ => None,
        })
    }

    /// Like `S extends Number super T`.
    pub(crate) fn describe_parameter(&self, param: VarId) -> String {
        let def = self.types.var_def(param);
        let bounds = [(" extends ", def.upper, TypeId::OBJECT), (" super ", def.lower, TypeId::NULL)];
        let written = bounds.into_iter().filter(|(_, bound, default)| bound != default);
        written.fold(def.name.to_string(), |text, (word, bound, _)| text + word + &self.spell(bound))
    }

    /// Like `add(int, E)`.
    pub fn describe_method(&mut self, method: MethodId) -> String {
        let signature = self.signature(method);
        self.describe_with(method, &signature)
    }

    /// Like `<S super T> S orElse(S)`.
    pub fn describe_signature(&mut self, method: MethodId) -> String {
        let signature = self.signature(method);
        self.describe_in_full(method, &signature)
    }

    pub(crate) fn describe_in_full(&self, method: MethodId, signature: &Signature) -> String {
        let params: Vec<String> = signature.type_params.iter().map(|&param| self.describe_parameter(param)).collect();
        let params = if params.is_empty() { String::new() } else { format!("<{}> ", params.join(", ")) };
        let result =
            if self.method(method).is_constructor { String::new() } else { self.spell(signature.result) + " " };
        let (described, symbol) = (self.describe_with(method, signature), self.method(method));
        let own: Vec<&str> =
            self.types.own_params(symbol.owner).iter().map(|&param| self.types.var_def(param).name.as_str()).collect();
        match described.split_once('(') {
            Some((class, rest)) if symbol.is_constructor && !own.is_empty() => {
                format!("new {class}<{}>({rest}", own.join(", "))
            }
            _ => format!("{params}{result}{described}"),
        }
    }

    pub(crate) fn describe_with(&self, method: MethodId, signature: &Signature) -> String {
        let mut params: Vec<String> = signature.params.iter().map(|&param| self.spell(param)).collect();
        let last = signature.params.last().map(|&last| self.types.kind(last));
        if let (true, Some(Type::Array(component)), Some(last)) =
            (self.method(method).is_varargs, last, params.last_mut())
        {
            *last = self.spell(component) + "...";
        }
        format!("{}({})", self.method(method).name, params.join(", "))
    }
}
