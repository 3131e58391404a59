//! `new`, `this(…)` and `super(…)`.

use jl5_typeck::Known;
use jl5_typeck::calculus::TypeId;
use jl5_typeck::symbols::FieldId;
use jl5_typeck::tree::{Expr, ExprKind, Invocation, New};

use super::Emitter;
use crate::jvm::class::Named;
use crate::jvm::context::Hidden;
use crate::jvm::pool::HandleKind;
use crate::plan::Capture;

const ENUM_CONSTRUCTOR: Named<'static> =
    Named { kind: HandleKind::Special, class: "java/lang/Enum", name: "<init>", descriptor: "(Ljava/lang/String;I)V" };

impl Emitter<'_, '_, '_> {
    pub(super) fn create(&mut self, new: &New, whole: &Expr) {
        let ty = self.out.cx.class_type(new.class);
        self.code.new_object(self.out.type_index(ty));
        let (constructor, count) =
            self.constructor_arguments(&new.invocation, new.outer.as_ref(), new.constant, whole.ty);

        self.code.construct(constructor, count, ty);
    }

    pub(super) fn constructor_call(&mut self, is_super: bool, outer: Option<&Expr>, invocation: &Invocation) {
        self.read(Capture::This(self.class));
        let source = &mut *self.out.cx.source;
        let (site, owner) = (source.types.declared_type(self.class), source.method(invocation.method).owner);
        let (constructor, count) = if source.is_known(owner, Known::Enum) {
            self.enum_parameters.iter().for_each(|&param| self.code.load(param));
            (self.out.named(ENUM_CONSTRUCTOR).member, self.enum_parameters.len())
        } else {
            self.constructor_arguments(invocation, outer, None, site)
        };
        self.at(invocation.name_span);
        let ty = self.own_type();
        self.code.construct(constructor, count, ty);
        if is_super {
            let initializers = self.out.cx.source.initializers(self.class);
            self.stmts(&initializers.instance);
        }
    }

    /// Gives the constructor, and how many arguments it takes.
    fn constructor_arguments(
        &mut self,
        invocation: &Invocation,
        outer: Option<&Expr>,
        constant: Option<(FieldId, u32)>,
        site: TypeId,
    ) -> (u16, usize) {
        let shape = self.out.cx.shape(invocation.method);
        shape.before.iter().for_each(|&param| self.hidden_argument(param, outer, constant));
        self.arguments(invocation, &shape, Some(site));
        shape.after.iter().for_each(|&param| self.hidden_argument(param, None, None));
        let owner = self.out.cx.source.method(invocation.method).owner;
        (self.out.callee(HandleKind::Special, owner, invocation.method).member, shape.count())
    }

    fn hidden_argument(
        &mut self,
        (param, ty): (Hidden, TypeId),
        outer: Option<&Expr>,
        constant: Option<(FieldId, u32)>,
    ) {
        match (param, outer, constant) {
            (Hidden::EnumName, _, Some((field, _))) => self.text(&self.out.cx.source.field(field).name.clone()),
            (Hidden::EnumOrdinal, _, Some((_, ordinal))) => self.int(ordinal as i32),
            (Hidden::EnumName, ..) => self.code.load(self.enum_parameters[0]),
            (Hidden::EnumOrdinal, ..) => self.code.load(self.enum_parameters[1]),
            (Hidden::Captured(capture), None, _) => self.read(capture),
            (Hidden::Captured(_), Some(outer), _) => {
                self.subject(outer);
                if !matches!(outer.kind, ExprKind::This(_) | ExprKind::New(_)) {
                    self.null_check();
                }
            }
        }
        self.coerce(ty);
    }
}
