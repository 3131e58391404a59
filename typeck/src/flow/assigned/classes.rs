//! Follows a class's code in the order in which it runs, so that each blank final field is filled once.

use super::{Captor, Slot, Target, Variable, Walk, errors};
use crate::calculus::ClassId;
use crate::flow::code::{ClassCode, MethodCode, delegates, is_blank_final};
use crate::symbols::{FieldId, MethodId, Nesting};
use crate::tree::{Body, Stmt};
use jl5_lang::Span;
use jl5_lang::ast::ClassKind;

impl Walk<'_> {
    pub(super) fn class(&mut self, class: ClassId) {
        let code = ClassCode::of(self.decls, self.checked, class);
        let symbol = self.decls.class(class);
        let closure = Some((Captor::Class, symbol.decl().map_or(symbol.span(), |decl| decl.span)));
        // An anonymous class is initialised on the spot, while fields around it may still be empty.
        let first_field = if symbol.nesting == Nesting::Anonymous { self.frame.first_field } else { self.slot_count };
        self.in_frame(closure, first_field, |walk| walk.initialization(&code));
        for method in code.methods.iter().filter(|method| method.is_whole) {
            self.in_frame(closure, self.slot_count, |walk| walk.stmts(&method.body.stmts));
        }
    }

    /// A local or anonymous class, and its member classes.
    pub(super) fn local_class(&mut self, class: ClassId) {
        for class in self.decls.with_nested(class) {
            self.class(class);
        }
    }

    fn initialization(&mut self, code: &ClassCode) {
        let mut fields = self.decls.members(code.class).fields.clone();
        fields.retain(|&field| is_blank_final(self.decls, field));
        let (mut blanks, mut empty_statics, mut initializers) = (Vec::new(), Vec::new(), &[][..]);
        let errors = self.decls.log().error_count();
        if code.has_whole_initializers {
            let (statics, instance): (Vec<_>, Vec<_>) =
                fields.iter().partition(|&&field| self.decls.field(field).flags.is_static());
            blanks.extend(statics.into_iter().map(|field| (field, self.declare(Variable::Field(field)))));
            self.stmts(&code.initializers.statics);
            empty_statics = self.empty_among(&blanks);
            // As in javac, an empty static field is otherwise reported at each constructor.
            if self.decls.class(code.class).kind == ClassKind::Record {
                self.require_filled(&std::mem::take(&mut blanks), None);
            }
            blanks.extend(instance.into_iter().map(|field| (field, self.declare(Variable::Field(field)))));
            initializers = &code.initializers.instance;
        }
        // Without statements before `super(…)`, every constructor finds the initialisers in the same state.
        let has_prologue = |code: &MethodCode| code.body.constructor_call().is_some_and(|index| index > 0);
        let initializers = code.constructors.iter().any(has_prologue).then_some(initializers).or_else(|| {
            self.stmts(initializers);
            None
        });
        for MethodCode { method, body, .. } in code.constructors.iter().filter(|constructor| constructor.is_whole) {
            self.in_frame(self.frame.closure, self.frame.first_field, |walk| {
                walk.constructor(*method, body, &blanks, initializers)
            });
        }
        // No constructor has ended, and so none has reported it.
        if self.decls.log().error_count() == errors {
            empty_statics.into_iter().for_each(|field| self.report(errors::never_filled(self.decls, field)));
        }
        for field in fields {
            self.slots.remove(&Variable::Field(field));
        }
    }

    /// `initializers` are the instance initialisers, unless they have been followed already.
    fn constructor(
        &mut self,
        constructor: MethodId,
        body: &Body,
        blanks: &[(FieldId, Slot)],
        initializers: Option<&[Stmt]>,
    ) {
        let (prologue, rest) = body.stmts.split_at(body.constructor_call().map_or(0, |index| index + 1));
        self.stmts(prologue);
        if let Some(call) = prologue.last().filter(|_| delegates(body)) {
            for &(field, slot) in blanks {
                if initializers.is_some() && self.state.may_be_set.contains(slot) {
                    self.overwrite(Variable::Field(field), call.span, false);
                }
                self.state.assign(slot);
            }
        } else {
            self.stmts(initializers.unwrap_or_default());
        }
        self.stmts(rest);
        let is_written = self.decls.method(constructor).decl().is_some();
        self.require_filled(blanks, is_written.then_some(body.span.last_byte()));
        for exit in std::mem::take(&mut self.frame.exits).into_iter().filter(|exit| exit.target == Target::Return) {
            self.state = exit.state;
            self.require_filled(blanks, Some(exit.span));
        }
    }

    /// A constructor ends here, at `end` if it was written.
    fn require_filled(&mut self, blanks: &[(FieldId, Slot)], end: Option<Span>) {
        let empty = self.empty_among(blanks);
        match end {
            _ if empty.is_empty() => {}
            Some(end) => self.report(errors::left_empty(self.decls, &empty, end)),
            None => empty.into_iter().for_each(|field| self.report(errors::never_filled(self.decls, field))),
        }
    }

    fn empty_among(&self, blanks: &[(FieldId, Slot)]) -> Vec<FieldId> {
        let is_empty = |&&(field, slot): &&(FieldId, Slot)| {
            self.state.may_be_empty.contains(slot) && !self.misassigned.contains(&field)
        };
        blanks.iter().filter(is_empty).map(|&(field, _)| field).collect()
    }
}
