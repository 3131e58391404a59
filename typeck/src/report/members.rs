//! Reports on variables, fields and methods that are not found.

use super::draft::Help;
use super::renaming::{as_static_call, call_it};
use super::spelling::{closest, did_you_mean};
use super::{Draft, Reporter};
use crate::calculus::{ClassId, Name, Type, TypeId};
use crate::env::Entry;
use crate::fault::{MemberKind, MissingMember, Symbol};
use crate::syntax::edits;
use jl5_lang::ast::{self, ExprKind, LambdaParam, Node};
use jl5_lang::{Code, Edit, Span};

const BOTH_KINDS: [MemberKind; 2] = [MemberKind::Method, MemberKind::Field];

impl Reporter<'_> {
    pub(super) fn unknown_variable(&mut self, name: &Name) -> Option<Draft> {
        let classes: Vec<ClassId> = self.env.classes().map(|(class, _)| class).collect();
        if classes.iter().any(|&class| self.decls.class(class).is_broken())
            || self.decls.has_refused_import(name, self.env.unit)
        {
            return None;
        }
        let draft = self.draft(Code::UnknownVariable, format!("there is no variable `{name}` here")).here("not found");
        if let Some(declared) = self.earlier_local(name) {
            let draft = draft
                .here("used after that")
                .label(declared, "this one ends with the block or statement that declares it");
            return Some(draft.advise(format!("declare `{name}` before that block")));
        }
        if self.member_names(&classes, MemberKind::Method).contains(name) {
            return Some(draft.with([call_it(self.span, name)]));
        }
        let types = self.visible_types();
        if types.contains(name) {
            return self.bare_union_test(name).or(Some(draft.here("this is a type, not a value")));
        }
        let mut known = self.visible_variables();
        known.extend(["null", "true", "false", "this"].map(Name::from));
        let close = closest(name, known).or(types.into_iter().find(|class| class.eq_ignore_ascii_case(name)));
        Some(draft.with(self.qualify(name, MemberKind::Field).or(close.map(|close| did_you_mean(self.span, close)))))
    }

    pub(super) fn no_members(&mut self, ty: TypeId, name: &str) -> Option<Draft> {
        if self.decls.types.erase(ty) == TypeId::ERROR {
            return None;
        }
        let wrapper = self.decls.boxed(ty);
        let draft = self
            .draft(Code::NoMembers, format!("`{}` has no members, so it has no `{name}`", self.plain(ty)))
            .here(if ty.is_reference() { "its only value is `null`" } else { "a primitive value is not an object" });
        let Some((class, (whole, call))) = self.decls.types.class_of(wrapper).zip(self.syntax.call_named(self.span))
        else {
            return Some(draft);
        };
        if let ("equals", Some(receiver), [other]) = (name, &call.target, &call.args[..]) {
            let is_operand = matches!(
                self.syntax.parent_of(whole.span),
                Some(Node::Expr(ast::Expr { kind: ExprKind::Unary { .. } | ExprKind::Binary { .. }, .. }))
            );
            let mut edits = edits::replace(edits::between(receiver.span, other.span), " == ");
            edits.push(if is_operand {
                Edit::before(whole.span, "(")
            } else {
                Edit::replace(whole.span.last_byte(), "")
            });
            return Some(draft.fix("compare with `==`", edits));
        }
        let wanted = if name == "compareTo" { "compare" } else { name };
        let function = format!("{}.{wanted}", self.plain(wrapper));
        let help = Help::fix(format!("pass it to `{function}(…)`"), as_static_call(whole, call, &function));
        Some(draft.with(self.has_static(class, wanted, MemberKind::Method).then_some(help)))
    }

    pub(super) fn unknown_member(&mut self, missing: &MissingMember) -> Option<Draft> {
        let MissingMember { name, kind, receiver, sites, hidden } = missing;
        let mut classes: Vec<ClassId> =
            sites.iter().map(|&site| self.decls.types.class_of(site).unwrap_or(ClassId::OBJECT)).collect();
        if classes.iter().any(|&class| self.decls.class(class).is_broken()) {
            return None;
        }
        if let Some(draft) = classes.iter().find_map(|&class| self.flawed(class)) {
            return Some(draft);
        }
        if let Some(method) = *hidden {
            return Some(self.inaccessible(Symbol::Method(method)));
        }
        let (code, noun) = match kind {
            MemberKind::Method => (Code::UnknownMethod, "method"),
            MemberKind::Field => (Code::UnknownVariable, "field"),
        };
        self.begin(code, receiver.as_slice());
        self.out.headline = match *receiver {
            Some(ty) if self.as_capture(ty).is_some() => {
                format!("the unknown type behind {} may have no {noun} `{name}`", self.show(ty))
            }
            Some(ty) => format!("{} has no {noun} `{name}`", self.show(ty)),
            None => format!("there is no method `{name}` here"),
        };
        self.label(self.span, "not found");
        let is_array = sites.iter().any(|&site| matches!(self.decls.types.kind(site), Type::Array(_)));
        let help = match *receiver {
            Some(ty) if self.explain_missing(ty, name, *kind) => None,
            Some(_) if is_array => self.other_array_member(name),
            Some(_) => self.other_member(&classes, name, *kind),
            None => {
                classes.extend(self.env.classes().map(|(class, _)| class));
                self.other_function(&classes, name)
            }
        };
        self.out.help.extend(help);
        self.deliver()
    }

    pub(super) fn unknown_static_member(&mut self, class: ClassId, name: &Name) -> Draft {
        let known = BOTH_KINDS.map(|kind| self.member_names(&[class], kind)).concat();

        let close =
            closest(name, known).filter(|close| BOTH_KINDS.into_iter().any(|kind| self.has_static(class, close, kind)));
        self.draft(Code::UnknownVariable, format!("`{}` has no static member `{name}`", self.decls.class(class).name))
            .here("not found")
            .with(close.map(|close| did_you_mean(self.span, close)))
    }

    pub(super) fn visible_variables(&mut self) -> Vec<Name> {
        let classes: Vec<ClassId> = self.env.classes().map(|(class, _)| class).collect();
        let mut names = self.member_names(&classes, MemberKind::Field);
        names.extend(
            self.env
                .entries()
                .filter_map(|entry| if let Entry::Local(name, _) = entry { Some(name.clone()) } else { None }),
        );
        names
    }

    /// A variable of this name, declared earlier in the same method.
    fn earlier_local(&self, name: &Name) -> Option<Span> {
        let declared = Node::Method(self.syntax.method_around(self.span)?).descendants().flat_map(|node| match node {
            Node::Variable(ast::Variable { name, .. }) | Node::Param(ast::Param { name, .. }) => vec![name],

            Node::Expr(ast::Expr { kind: ExprKind::Lambda(lambda), .. }) => lambda
                .params
                .iter()
                .filter_map(|param| if let LambdaParam::Bare(name) = param { Some(name) } else { None })
                .collect(),
            _ => Vec::new(),
        });
        declared.filter(|other| other.name == *name && other.span < self.span).map(|other| other.span).max()
    }
}
