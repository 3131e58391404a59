//! Turns the cures that the rules for declarations and for flow ask for into edits.

use super::Reporter;
use super::draft::Help;
use crate::calculus::{ClassId, TypeId, VarId};
use crate::declare::MemberSignature;
use crate::fault::Cure;
use crate::symbols::{LocalId, MethodId};
use crate::syntax::edits;
use jl5_lang::ast::{Body, ExprKind, Modifier, Node, Primitive};
use jl5_lang::{Edit, Fix, Span};

impl Reporter<'_> {
    pub(super) fn mend(&mut self, cure: Cure) -> Option<Help> {
        Some(match cure {
            Cure::AddModifier(name, modifier) => Help::fix(
                format!("mark {} `{}`", self.subject(name), modifier.keyword()),
                self.add_modifier(name, modifier),
            ),
            Cure::RemoveModifier(name, modifier) => {
                let edits = edits::remove_modifier(self.syntax.modifiers_of(name)?, modifier);
                Help::fix(format!("remove `{}`", modifier.keyword()), edits)
            }
            Cure::Initialize(local) => {
                let (local, zero) = (self.decls.local(local), zero(self.decls.local(local).ty));
                Help::fix(format!("start it off with `= {zero}`"), edits::wrap(local.span, "", &format!(" = {zero}")))
            }
            Cure::Copy(local) => self.copy_variable(local)?,
            Cure::Throws(method, types) => self.declare_thrown(method, &types)?,
            Cure::Catch(types) => {
                let Some(Node::Stmt(stmt)) = self.syntax.statement_around(self.span) else { return None };
                let caught = self.decls.types.union(types);
                let wrap = |ty: &str| {
                    edits::wrap(
                        stmt.span,
                        "try { ",
                        &format!(" }} catch ({ty} thrown) {{ throw new RuntimeException(thrown); }}"),
                    )
                };
                Help::fix("catch it with `try` and `catch`", self.write_type(caught).edits(wrap))
            }
            Cure::ResultType(method, ty) => {
                let (written, wanted) = (self.decls.method(method).result_span()?, self.plain(ty));
                let also = if ty.is_reference() { ", or a subtype of it" } else { "" };
                Help::fix(format!("return `{wanted}`"), self.write_type(ty).at(written))
                    .or_note(format!("it has to return `{wanted}`{also}"))
            }
            Cure::Bounds { param, upper, lower } => {
                let (text, edits) = self.write_bounds(param, upper, lower)?;
                Help::fix(format!("give it the same bounds: `{text}`"), edits)
            }
            Cure::Implement(class, methods) => self.implement(class, &methods)?,
        })
    }

    /// For the declaration whose name is at `name`.
    pub(super) fn add_modifier(&self, name: Span, modifier: Modifier) -> Vec<Edit> {
        self.syntax.declaration(name).map(|node| edits::add_modifier(node, modifier)).unwrap_or_default()
    }

    /// The declaration of `param` with these bounds, and the edits that put it in place.
    pub(super) fn write_bounds(&mut self, param: VarId, upper: TypeId, lower: TypeId) -> Option<(String, Vec<Edit>)> {
        let (mut text, mut edits) = (self.decls.types.var_def(param).name.to_string(), Vec::new());
        for (word, bound, default) in [(" extends ", upper, TypeId::OBJECT), (" super ", lower, TypeId::NULL)] {
            if bound != default {
                text += &format!("{word}{}", self.write_type(bound).into_text(&mut edits));
            }
        }
        edits.push(Edit::replace(self.decls.var_span(param)?, &text));
        Some((text, edits))
    }

    /// How a help names the declaration that it marks.
    fn subject(&self, name: Span) -> String {
        match self.syntax.declaration(name) {
            Some(Node::Class(class)) => format!("`{}` as", class.name.name),
            _ => "it".to_owned(),
        }
    }

    fn copy_variable(&self, local: LocalId) -> Option<Help> {
        let local = self.decls.local(local);
        let captors = self.syntax.around(self.span).take_while(|node| !node.span().contains(local.span)).filter(
            |node| match node {
                Node::Expr(expr) => matches!(expr.kind, ExprKind::Lambda(_)),
                node => matches!(node, Node::Class(_)),
            },
        );
        let user = captors.last().map_or(self.span, Node::span);
        let stmt = self.syntax.around(user).find(|node| matches!(node, Node::Stmt(_)))?;
        let ways = ["current".to_owned(), format!("{}Now", local.name)].map(|copy| {
            let declaration = format!("var {copy} = {};", local.name);
            let edits = vec![Edit::before(stmt.span(), format!("{declaration}\n")), Edit::replace(self.span, copy)];
            Fix::new(format!("copy it first, as in `{declaration}`, and use the copy"), edits)
        });
        Some(Help::first_of(ways).or_note("a copy in a variable that never changes could be used"))
    }

    fn declare_thrown(&mut self, method: MethodId, types: &[TypeId]) -> Option<Help> {
        let (decl, list) = (self.decls.method(method).decl()?.clone(), self.decls.types.show_list(types));
        let Body::Parsed(body) = &decl.body else { return None };
        let edits = self.write_types(types).edits(|types| match decl.throws.last() {
            Some(last) => vec![Edit::after(last.span, format!(", {types}"))],
            None => vec![Edit::before(body.span, format!("throws {types} "))],
        });
        let name = &decl.name.name;
        Some(
            Help::fix(format!("add `throws {list}` to `{name}`"), edits)
                .or_note(format!("with `throws {list}`, `{name}` would leave it to its callers")),
        )
    }

    fn implement(&mut self, class: ClassId, methods: &[MemberSignature]) -> Option<Help> {
        let (end, mut edits) = (self.decls.class(class).decl()?.span.last_byte(), Vec::new());
        let stubs: String = methods.iter().map(|method| self.stub(method, &mut edits)).collect();
        edits.push(Edit::before(end, stubs));
        Some(Help::fix(if methods.len() == 1 { "implement it" } else { "implement them" }, edits))
    }

    fn stub(&mut self, MemberSignature { method, signature, .. }: &MemberSignature, imports: &mut Vec<Edit>) -> String {
        let (name, decl) = (self.decls.method(*method).name.clone(), self.decls.method(*method).decl().cloned());
        let generics: Vec<String> =
            signature.type_params.iter().map(|&param| self.decls.describe_parameter(param)).collect();
        let generics = if generics.is_empty() { String::new() } else { format!("<{}> ", generics.join(", ")) };
        let param = |(index, &ty): (usize, &TypeId)| {
            let written =
                decl.as_ref().and_then(|decl| decl.params.get(index)).map(|param| param.name.name.to_string());
            format!("{} {}", self.write_type(ty).into_text(imports), written.unwrap_or(format!("arg{index}")))
        };
        let params: Vec<String> = signature.params.iter().enumerate().map(param).collect();
        let result = self.write_type(signature.result).into_text(imports);
        format!(
            "@Override public {generics}{result} {name}({}) {{ throw new UnsupportedOperationException(); }}\n",
            params.join(", ")
        )
    }
}

fn zero(ty: TypeId) -> &'static str {
    match ty.as_primitive() {
        Some(Primitive::Boolean) => "false",
        Some(_) => "0",
        None => "null",
    }
}
