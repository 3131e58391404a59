//! Whole methods: declared ones, static initialisers, and those that only pass a call on.

use jl5_lang::ast::ClassKind;
use jl5_typeck::calculus::{ClassId, TypeId};
use jl5_typeck::symbols::{LocalId, MethodId, MethodSource};
use jl5_typeck::tree::{Node, Stmt, StmtKind};
use jl5_typeck::{Known, Launch};
use ristretto_classfile::attributes::{Attribute, Instruction};

use super::{Emitter, add_helper, assemble};
use crate::jvm::class::ClassWriter;
use crate::jvm::code::Var;
use crate::jvm::context::{Accessor, Hidden, Shape};
use crate::jvm::pool::{Entry, HandleKind};
use crate::plan::Capture;

const OBJECT_METHODS: (&str, &str, &str) = (
    "java/lang/runtime/ObjectMethods",
    "bootstrap",
    "Ljava/lang/invoke/TypeDescriptor;Ljava/lang/Class;Ljava/lang/String;[Ljava/lang/invoke/MethodHandle;)Ljava/lang/Object;",
);

pub(in crate::jvm) fn method(out: &mut ClassWriter<'_, '_>, method: MethodId) -> Option<Attribute> {
    let (name, shape, body) = (out.method_name(method), out.cx.shape(method), out.cx.source.body(method));
    assemble(out, &name, shape.result, |this| {
        let symbol = this.out.cx.source.method(method);
        let (is_values, is_static) = (matches!(symbol.source, MethodSource::EnumValues), symbol.flags.is_static());
        this.declare_this(is_static, symbol.is_constructor);
        let Some(body) = &body else {
            let params = this.unnamed_parameters(&shape);
            match () {
                () if is_values => this.enum_values(),
                () if is_static => this.enum_value_of(params[0]),
                () => this.record_method(&shape, &params),
            }
            return this.return_top();
        };
        this.declare_parameters(&shape, &body.params);
        if body
            .constructor_call()
            .is_some_and(|index| matches!(body.stmts[index].kind, StmtKind::ConstructorCall { is_super: true, .. }))
        {
            this.store_captures();
        }
        this.stmts(&body.stmts);
        this.at(body.span.last_byte());
    })
}

/// Nothing if there is nothing to do. All other code of the class must be written by now.
pub(in crate::jvm) fn static_initializer(out: &mut ClassWriter<'_, '_>) -> Option<Attribute> {
    let (class, initializers) = (out.cx.source.class(out.class).kind, out.cx.source.initializers(out.class));
    let mut is_constant = |stmt: &Stmt| matches!(stmt.kind, StmtKind::InitField { field, .. } if out.cx.source.field_constant(field).is_some());

    let stmts: Vec<&Stmt> = initializers.statics.iter().filter(|stmt| !is_constant(stmt)).collect();
    for stmt in stmts.iter().filter(|_| !matches!(class, ClassKind::Interface | ClassKind::Annotation)) {
        Node::Stmt(stmt).walk(&mut |node| {
            out.has_assertions |= matches!(node, Node::Stmt(Stmt { kind: StmtKind::Assert { .. }, .. }));
        });
    }
    if stmts.is_empty() && !out.has_assertions && class != ClassKind::Enum {
        return None;
    }
    let (constants, rest) = stmts.split_at(out.cx.source.members(out.class).enum_constants.len());
    assemble(out, "<clinit>", TypeId::VOID, |this| {
        this.code.begin();
        if this.out.has_assertions {
            this.note_assertion_status();
        }
        constants.iter().for_each(|stmt| this.stmt(stmt));
        if class == ClassKind::Enum {
            this.note_enum_values();
        }
        rest.iter().for_each(|stmt| this.stmt(stmt));
    })
}

/// The code of a method of this shape that calls `target` with its own parameters.
pub(in crate::jvm) fn forwarder(
    out: &mut ClassWriter<'_, '_>,
    shape: &Shape,
    kind: HandleKind,
    through: ClassId,
    target: MethodId,
) -> Option<Attribute> {
    assemble(out, "", shape.result, |this| {
        let receiver = this.declare_this(kind == HandleKind::Static, this.out.cx.source.method(target).is_constructor);
        let params = this.unnamed_parameters(shape);
        receiver.into_iter().for_each(|receiver| this.code.load(receiver));
        this.pass_on(kind, through, target, &params);
        this.return_top();
    })
}

pub(in crate::jvm) fn accessor(out: &mut ClassWriter<'_, '_>, accessor: Accessor) {
    let (name, shape) = (out.cx.request(out.class, accessor), out.cx.accessor_shape(out.class, accessor));
    let own = out.cx.class_type(out.class);
    add_helper(out, &name, &shape, |this, params| {
        params.iter().for_each(|&param| this.code.load(param));
        match accessor {
            Accessor::Get(field) | Accessor::Set(field) => {
                let through = this.field_holder(field, Some(own));
                if accessor == Accessor::Get(field) {
                    this.get_field(through, field)
                } else {
                    this.put_field(through, field)
                }
            }
            Accessor::CallSuper(method) => {
                let callee = this.super_callee(method);
                this.invoke(callee, params.len(), shape.result);
            }
            Accessor::Call(method) => {
                let is_static = this.out.cx.source.method(method).flags.is_static();
                let kind = if is_static { HandleKind::Static } else { HandleKind::Virtual };
                let callee = this.out.callee(kind, this.class, method);
                this.invoke(callee, params.len(), shape.result);
            }
        }
        this.return_top();
    });
}

pub(in crate::jvm) fn launcher(out: &mut ClassWriter<'_, '_>, launch: Launch, shape: &Shape) -> Option<Attribute> {
    assemble(out, "main", TypeId::VOID, |this| {
        let params = this.unnamed_parameters(shape);
        if let Some(constructor) = launch.constructor {
            let (ty, callee) = (this.own_type(), this.out.callee(HandleKind::Special, launch.class, constructor));
            this.code.new_object(this.out.type_index(ty));
            this.code.construct(callee.member, 0, ty);
        }
        let kind = if launch.constructor.is_some() { HandleKind::Virtual } else { HandleKind::Static };
        this.pass_on(kind, launch.class, launch.main, &params[..this.out.cx.source.method(launch.main).arity]);
    })
}

impl Emitter<'_, '_, '_> {
    pub(super) fn declare_this(&mut self, is_static: bool, is_constructor: bool) -> Option<Var> {
        let (ty, this) = (self.own_type(), Capture::This(self.class));
        let var = match (is_static, is_constructor) {
            (true, _) => return None,
            (_, true) => self.code.fresh_this(self.class, ty),
            (_, false) => self.code.parameter(ty, Some(this)),
        };
        self.variables.insert(this, var);
        Some(var)
    }

    fn declare_parameters(&mut self, shape: &Shape, locals: &[LocalId]) {
        let declared = locals.iter().zip(&shape.declared).map(|(&it, &ty)| (Hidden::Captured(Capture::Local(it)), ty));
        for (param, ty) in shape.before.iter().copied().chain(declared).chain(shape.after.iter().copied()) {
            match param {
                Hidden::Captured(name) => _ = self.variables.insert(name, self.code.parameter(ty, Some(name))),
                Hidden::EnumName | Hidden::EnumOrdinal => self.enum_parameters.push(self.code.parameter(ty, None)),
            }
        }
        self.code.begin();
    }

    /// A receiver is on the stack already.
    fn pass_on(&mut self, kind: HandleKind, through: ClassId, target: MethodId, params: &[Var]) {
        let shape = self.out.cx.shape(target);
        for (&param, ty) in params.iter().zip(shape.params()) {
            self.code.load(param);
            self.coerce(ty);
        }
        let callee = self.out.callee(kind, through, target);
        self.invoke(callee, self.code.height(), shape.result);
    }

    /// The JDK supplies a record's `toString`, `hashCode` and `equals`.
    fn record_method(&mut self, shape: &Shape, params: &[Var]) {
        let (source, own) = (&mut *self.out.cx.source, self.class);
        let mut fields = source.members(own).fields.clone();
        fields.retain(|&field| !source.field(field).flags.is_static());
        let names: Vec<&str> = fields.iter().map(|&field| &*source.field(field).name).collect();
        let text = self.out.pool.text(&names.join(";"));
        let mut arguments = vec![self.out.class_index(own), self.out.pool.add(Entry::String { text })];
        for field in fields {
            let member = self.out.field_index(own, field);
            arguments.push(self.out.pool.add(Entry::Handle { kind: HandleKind::GetField, member }));
        }
        let call = Shape::plain([self.own_type()].into_iter().chain(shape.params()), shape.result);
        let site = self.out.call_site(OBJECT_METHODS, arguments, self.name, &call);
        self.read(Capture::This(own));
        params.iter().for_each(|&param| self.code.load(param));
        self.code.op(Instruction::Invokedynamic(site), call.count(), call.result);
    }

    pub(super) fn class_constant(&mut self, ty: TypeId) {
        let (index, class) = (self.out.type_index(ty), self.known(Known::Class));
        self.load_constant(index, class);
    }
}
