//! Says why a type lacks a member that a narrower type has.

use super::writer::Writer;
use crate::Program;
use crate::calculus::{ClassId, Name, Type, TypeId};
use crate::env::Entry;
use jl5_lang::Span;
use jl5_lang::ast::Ident;

impl Writer<'_> {
    /// Says why `ty` lacks a member that a narrower type has. False if there is none such.
    pub fn explain_missing(&mut self, ty: TypeId, name: &Ident, is_method: bool) -> bool {
        if let Some((parameter, declared)) = self.program.untyped_receiver(name.span).filter(|_| ty == TypeId::OBJECT) {
            self.label(declared, "nothing gives this parameter a narrower type");
            self.note("a call that is followed by a dot has no expected type to pass on to its lambdas");
            self.help(format!("write the parameter's type: `(Type {parameter}) -> …`"));
            return true;
        }
        let program = &mut *self.program;
        let candidates = match program.types.kind(ty) {
            Type::Union(members) => program.types.list(members).into_vec(),
            Type::Var(var) => {
                let upper = program.types.upper(var);
                let declared = program.var_spans.get(&var).copied().filter(|_| program.as_capture(ty).is_none());
                self.note(format!("{} has only the members of {}", self.a(ty), self.show(upper)));
                let Some(declared) = declared.filter(|_| upper == TypeId::OBJECT) else { return false };
                self.label(declared, "this has no upper bound");
                let bound = match name.name.as_str() {
                    "compareTo" => format!("Comparable<{}>", self.spell(ty)),
                    "intValue" | "longValue" | "doubleValue" => "Number".to_owned(),
                    "length" | "charAt" => "CharSequence".to_owned(),
                    _ => return false,
                };
                self.help(format!("give it one: `{} extends {bound}`", self.spell(ty)));
                return true;
            }
            _ => {
                let classes = program
                    .user_classes()
                    .to_vec()
                    .into_iter()
                    .flat_map(|class| program.with_nested(class))
                    .collect::<Vec<_>>();
                let mut narrower: Vec<TypeId> = classes.into_iter().map(|class| program.types.raw(class)).collect();
                let wide = program.types.erase(ty);
                narrower.retain(|&other| wide != TypeId::OBJECT && program.types.is_subtype(other, wide));
                narrower
            }
        };
        let (with, without): (Vec<TypeId>, Vec<TypeId>) =
            candidates.into_iter().partition(|&one| self.program.has_member(one, &name.name, is_method));
        let Some(&holder) = with.first() else { return false };
        match (self.program.types.kind(ty), without.first()) {
            (Type::Union(_), Some(&lacking)) => {
                self.note(format!("{} has it, but this may be {}", self.a(holder), self.a(lacking)))
            }
            (Type::Union(_), None) => {
                self.note(format!(
                    "each member of the union has its own `{}`, but none comes from a supertype that they share",
                    name.name
                ));
                self.help("declare it in an interface that they all implement");
                return true;
            }
            _ => self.note(format!("{} has it, but this may be any {}", self.a(holder), self.show(ty))),
        }
        let tested = self.program.types.erase(holder);
        self.help(format!("test for it first: `if (… instanceof {} it)`", self.spell(tested)));
        true
    }
}

impl Program {
    /// The lone parameter of a lambda, written without a type, that stands before the dot before `member`.
    fn untyped_receiver(&self, member: Span) -> Option<(Name, Span)> {
        let text = self.sources.file(member.file).text();
        let receiver = text[..member.start as usize].trim_end().strip_suffix('.')?.trim_end();
        let receiver = receiver.rsplit(|c: char| !c.is_alphanumeric() && c != '_' && c != '.').next()?;
        let local = self.env.entries().find_map(|entry| match entry {
            Entry::Local(name, local) if name == receiver => Some(self.local(*local)),
            _ => None,
        })?;
        let is_bare = local.span.file == member.file && text[local.span.end as usize..].trim_start().starts_with("->");
        is_bare.then(|| (local.name.clone(), local.span))
    }

    fn has_member(&mut self, ty: TypeId, name: &Name, is_method: bool) -> bool {
        let classes: Vec<ClassId> =
            self.types.member_types(ty).into_iter().filter_map(|site| self.types.class_of(site)).collect();
        self.member_names(&classes, is_method).contains(name)
    }
}
