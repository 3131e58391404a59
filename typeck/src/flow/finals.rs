//! Refuses the assignments to final variables that are wrong on every path.
//!
//! What is left are blank finals, in the code that has to fill them; definite assignment judges those.
//! No path is followed here, so this also runs on code that has type errors.

use super::code::{ClassCode, assigned_target, is_blank_final};
use crate::Declarations;
use crate::calculus::ClassId;
use crate::fault::{Cure, WithCures, Worded};
use crate::symbols::{FieldId, FieldSource, LocalId, LocalKind};
use crate::syntax::edits;
use crate::tree::{Expr, ExprKind, Node, Stmt, StmtKind};
use jl5_lang::ast::{MethodKind, Modifier};
use jl5_lang::{Code, Diagnostic, Span};
use rustc_hash::FxHashSet;

/// What kind of code an assignment stands in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    StaticInitializer,
    /// Also an instance initialiser.
    Constructor,
    CompactConstructor,
    Method,
    Lambda,
}

/// Gives the fields that were assigned in the wrong place.
pub(super) fn check(decls: &mut Declarations, code: &ClassCode) -> Vec<FieldId> {
    let mut finals = Finals { decls, class: code.class, blanks: FxHashSet::default(), misassigned: Vec::new() };
    finals.stmts(&code.initializers.statics, Place::StaticInitializer);
    finals.stmts(&code.initializers.instance, Place::Constructor);
    for constructor in &code.constructors {
        let decl = finals.decls.method(constructor.method).decl();
        let is_compact = decl.is_some_and(|decl| matches!(decl.kind, MethodKind::CompactConstructor));
        finals.stmts(&constructor.body.stmts, if is_compact { Place::CompactConstructor } else { Place::Constructor });
    }
    for method in &code.methods {
        finals.stmts(&method.body.stmts, Place::Method);
    }
    finals.misassigned
}

struct Finals<'p> {
    decls: &'p mut Declarations,
    class: ClassId,
    /// The local variables that were declared without a value.
    blanks: FxHashSet<LocalId>,
    misassigned: Vec<FieldId>,
}

impl Finals<'_> {
    fn stmts(&mut self, stmts: &[Stmt], place: Place) {
        stmts.iter().for_each(|stmt| self.node(Node::Stmt(stmt), place));
    }

    fn node(&mut self, node: Node<'_>, mut place: Place) {
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Local { local, init: None }, .. }) => {
                self.blanks.insert(*local);
            }
            Node::Expr(Expr { kind: ExprKind::Lambda(lambda), .. }) if !lambda.is_method_ref => place = Place::Lambda,
            _ => {}
        }
        if let Some(diagnostic) = assigned_target(node).and_then(|target| self.refusal(target, place)) {
            self.decls.report(diagnostic);
        }
        node.for_each_child(&mut |child| self.node(child, place));
    }

    fn refusal(&mut self, target: &Expr, place: Place) -> Option<Worded> {
        match target.kind {
            ExprKind::Local(local) if self.decls.local(local).is_final && !self.blanks.contains(&local) => {
                Some(final_local(self.decls, local, target.span))
            }
            ExprKind::Field { field, is_simple, .. } if self.decls.field(field).flags.is_final() => {
                let symbol = self.decls.field(field);
                let home = if symbol.flags.is_static() { Place::StaticInitializer } else { Place::Constructor };
                let is_at_home = place == home && symbol.owner == self.class;
                let may_fill = is_at_home && is_simple && is_blank_final(self.decls, field);
                self.misassigned.extend((!may_fill).then_some(field));
                (!may_fill).then(|| final_field(self.decls, field, target.span, place, is_at_home))
            }
            ExprKind::Field { field, .. } if self.is_standard_stream(field) => {
                Some(standard_stream(self.decls, field, target.span).into())
            }
            _ => None,
        }
    }

    /// `System.out` and its kin are final to everyone but their setters.
    fn is_standard_stream(&self, field: FieldId) -> bool {
        let field = self.decls.field(field);
        let owner = self.decls.class(field.owner);
        owner.is_library && owner.name == "System" && field.owner != self.class
    }
}

fn standard_stream(decls: &Declarations, field: FieldId, span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::FinalAssigned,
        span,
        format!("`System.{}` is final, so it cannot be assigned", decls.field(field).name),
    )
    .here("this would change it")
    .help("call `System.setIn`, `System.setOut` or `System.setErr`")
}

fn final_local(decls: &Declarations, local: LocalId, span: Span) -> Worded {
    let local = decls.local(local);
    let name = &local.name;
    let why = match local.kind {
        LocalKind::Resource => "a resource is always final, so that the right one is closed",
        LocalKind::MultiCatch => "a parameter that catches several types is always final",
        _ => "declared `final` here",
    };
    Diagnostic::new(Code::FinalAssigned, span, format!("`{name}` is final, so it cannot be assigned again"))
        .here("this would change it")
        .label(local.span, why)
        .help("use a new variable")
        .cures([Cure::RemoveModifier(local.span, Modifier::Final)])
}

fn final_field(decls: &Declarations, id: FieldId, span: Span, place: Place, is_at_home: bool) -> Worded {
    let field = decls.field(id);
    let (name, owner) = (&field.name, decls.class(field.owner));
    let diagnostic =
        Diagnostic::new(Code::FinalAssigned, span, format!("field `{name}` is final, so it cannot be assigned here"));
    let declared = match field.source {
        FieldSource::EnumConstant { .. } => "an enum constant is always final",
        FieldSource::RecordComponent(_) => "a record's component is always final",
        _ if owner.is_interface() => "a field of an interface is always final",
        FieldSource::Written(_) | FieldSource::Described(_) => "declared `final` here",
    };
    let diagnostic = diagnostic.here("this would change it").label(field.span, declared);
    let diagnostic = match field.source {
        _ if owner.is_library || owner.is_interface() => diagnostic,
        FieldSource::RecordComponent(_) if place == Place::CompactConstructor => diagnostic
            .note("a compact constructor stores its parameters in the fields when it ends")
            .fix(format!("assign the parameter instead: `{name} = …`"), edits::replace(span, name.as_str())),
        FieldSource::RecordComponent(_) => {
            diagnostic.help(format!("create a new `{}` with the changed value", owner.name))
        }
        _ if !is_blank_final(decls, id) => diagnostic,
        _ if is_at_home => diagnostic
            .fix(format!("write just `{name}` to give the field its value"), edits::replace(span, name.as_str())),
        _ => {
            let home = if field.flags.is_static() { "a `static` block" } else { "a constructor or initialiser" };
            diagnostic.note(format!("only {home} of its own class can give it a value"))
        }
    };
    diagnostic.cures([Cure::RemoveModifier(field.span, Modifier::Final)])
}
