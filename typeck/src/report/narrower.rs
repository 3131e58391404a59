//! Says why a type lacks a member that a narrower type has.

use super::Reporter;
use super::draft::Help;
use crate::Known;
use crate::calculus::{ClassId, Name, Type, TypeId, VarId};
use crate::fault::MemberKind;
use crate::syntax::edits;
use jl5_lang::ast::{Expr, ExprKind, Ident, LambdaParam};
use jl5_lang::{Fix, Span};

/// More types than this are not tried for a lambda's parameter.
const MAX_GUESSES: usize = 4;

impl<'a> Reporter<'a> {
    /// Says why `ty` lacks a member that a narrower type has. False if there is none such.
    pub(super) fn explain_missing(&mut self, ty: TypeId, name: &Name, kind: MemberKind) -> bool {
        if let Some((lambda, param)) = self.untyped_receiver().filter(|_| ty == TypeId::OBJECT) {
            self.type_the_parameter(lambda, param, name, kind);
            return true;
        }
        let candidates = match self.decls.types.kind(ty) {
            Type::Union(members) => self.decls.types.list(members).into_vec(),
            Type::Var(var) => return self.bound_the_parameter(var, name),
            _ => {
                let (mut narrower, wide) = (self.user_types(), self.decls.types.erase(ty));
                narrower.retain(|&other| wide != TypeId::OBJECT && self.decls.types.is_subtype(other, wide));
                narrower
            }
        };
        let (with, without): (Vec<TypeId>, Vec<TypeId>) =
            candidates.into_iter().partition(|&one| self.has_member(one, name, kind));
        let Some(&holder) = with.first() else { return false };
        match (self.decls.types.kind(ty), without.first()) {
            (Type::Union(_), Some(&lacking)) => {
                self.note(format!("{} has it, but this may be {}", self.a(holder), self.a(lacking)))
            }
            (Type::Union(_), None) => {
                self.note(format!(
                    "each member of the union has its own `{name}`, but none comes from a supertype that they share"
                ));
                self.advise("declare it in an interface that they all implement");
                return true;
            }
            _ => self.note(format!("{} has it, but this may be any {}", self.a(holder), self.show(ty))),
        }
        // What a lambda is passed depends on the call around it, which is then the thing to change.
        if self.untyped_receiver().is_none() || self.cure_fold().is_empty() {
            let tested = self.decls.types.erase(holder);
            self.advise(format!("test for it first: `if (… instanceof {} it)`", self.spell(tested)));
        }
        true
    }

    fn bound_the_parameter(&mut self, var: VarId, member: &str) -> bool {
        let (ty, upper) = (self.decls.types.var(var), self.decls.types.upper(var));
        self.note(format!("{} has only the members of {}", self.a(ty), self.show(upper)));
        let Some(declared) =
            self.decls.var_span(var).filter(|_| self.as_capture(ty).is_none() && upper == TypeId::OBJECT)
        else {
            return false;
        };
        self.label(declared, "this has no upper bound");
        let name = self.decls.types.var_def(var).name.clone();
        let bound = match member {
            "compareTo" => format!("Comparable<{name}>"),
            "intValue" | "longValue" | "doubleValue" => "Number".to_owned(),
            "length" | "charAt" => "CharSequence".to_owned(),
            _ => return false,
        };
        let written = Span { end: declared.start + name.len() as u32, ..declared };
        let help = Help::fix(
            format!("give it one: `{name} extends {bound}`"),
            edits::wrap(written, "", &format!(" extends {bound}")),
        );
        self.out.help.push(help.or_note(format!("a `{bound}` would have it")));
        true
    }

    fn type_the_parameter(&mut self, lambda: &Expr, param: &Ident, member: &Name, kind: MemberKind) {
        self.label(param.span, "nothing gives this parameter a narrower type");
        self.note("a call that is followed by a dot has no expected type to pass on to its lambdas");
        let mut guesses = self.user_types();
        guesses.push(self.decls.known_type(Known::String));
        guesses.retain(|&ty| self.has_member(ty, member, kind));
        let (open, close) = if lambda.span.start == param.span.start { ("(", ")") } else { ("", "") };
        let way = |&ty: &TypeId| {
            let message = format!("write the parameter's type: `({} {}) -> …`", self.plain(ty), param.name);
            Fix::new(message, self.write_type(ty).edits(|ty| edits::wrap(param.span, &format!("{open}{ty} "), close)))
        };
        let help = Help::first_of(guesses.iter().take(MAX_GUESSES).map(way));
        self.out.help.push(help.or_note(format!("a lambda may say what it takes, as in `(Type {}) -> …`", param.name)));
    }

    /// The lambda whose parameter, written without a type, has the missing member selected from it.
    fn untyped_receiver(&self) -> Option<(&'a Expr, &'a Ident)> {
        let receiver = match &self.syntax.exprs_around(self.span).next()?.kind {
            ExprKind::Call(call) => call.target.as_ref()?,
            ExprKind::Field { target, .. } => target,
            _ => return None,
        };
        let ExprKind::Name(receiver) = &receiver.kind else { return None };
        self.syntax.exprs_around(self.span).find_map(|expr| {
            let ExprKind::Lambda(lambda) = &expr.kind else { return None };
            lambda.params.iter().find_map(|param| match param {
                LambdaParam::Bare(name) if name.name == receiver.name => Some((expr, name)),
                _ => None,
            })
        })
    }

    fn user_types(&mut self) -> Vec<TypeId> {
        self.decls.named_user_classes().into_iter().map(|class| self.decls.types.raw(class)).collect()
    }

    fn has_member(&mut self, ty: TypeId, name: &Name, kind: MemberKind) -> bool {
        let classes: Vec<ClassId> =
            self.decls.types.member_types(ty).into_iter().filter_map(|site| self.decls.types.class_of(site)).collect();
        self.member_names(&classes, kind).contains(name)
    }
}
