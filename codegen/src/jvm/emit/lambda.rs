//! Lambdas and method references, through `LambdaMetafactory`.
//!
//! Invariant: the types that a site states lie below those of every method that it implements, and the class can
//! name them. A body casts its parameters further where it needs to.

use std::rc::Rc;

use jl5_lang::Span;
use jl5_typeck::calculus::{ClassId, TypeId};
use jl5_typeck::symbols::MethodId;
use jl5_typeck::tree::{Conversion, Dispatch, Expr, ExprKind, Lambda, Stmt, StmtKind};
use ristretto_classfile::MethodAccessFlags;
use ristretto_classfile::attributes::Instruction;
use rustc_hash::FxHashMap;

use super::call::Route;
use super::serial::Serializable;
use super::{Emitter, HELPER, assemble};
use crate::jvm::context::Shape;
use crate::jvm::pool::{Entry, HandleKind};
use crate::plan::{self, Capture};

const FACTORY: &str = "java/lang/invoke/LambdaMetafactory";
const PLAIN: (&str, &str, &str) = (
    FACTORY,
    "metafactory",
    "Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodHandle;\
     Ljava/lang/invoke/MethodType;)Ljava/lang/invoke/CallSite;",
);
const WITH_FLAGS: (&str, &str, &str) =
    (FACTORY, "altMetafactory", "Ljava/lang/invoke/MethodType;[Ljava/lang/Object;)Ljava/lang/invoke/CallSite;");
const FLAG_SERIALIZABLE: i32 = 1;
const FLAG_MARKERS: i32 = 2;
const FLAG_BRIDGES: i32 = 4;

/// Those of one class. Code that is written twice makes its lambdas once.
#[derive(Default)]
pub(in crate::jvm) struct Lambdas {
    sites: FxHashMap<Span, Rc<Site>>,
    /// How many method references have needed a method of their own.
    references: usize,
    pub(super) serializable: Vec<Serializable>,
}

pub(super) struct Site {
    pub index: u16,
    captures: Vec<Capture>,
    /// From the captures to the interface.
    pub shape: Shape,
}

/// The method that a site runs.
pub(super) struct Implementation {
    pub kind: HandleKind,
    pub class: ClassId,
    /// The class that declares it, which `class` is or extends.
    pub declarer: ClassId,
    pub name: String,
    pub shape: Shape,
}

impl Emitter<'_, '_, '_> {
    pub(super) fn lambda(&mut self, lambda: &Lambda, whole: &Expr) {
        let site = self.out.lambdas.sites.get(&whole.span).cloned().unwrap_or_else(|| self.add_site(lambda, whole));
        for (&capture, ty) in site.captures.iter().zip(site.shape.params()) {
            match &lambda.receiver {
                Some((local, receiver)) if capture == Capture::Local(*local) => {
                    self.expr_as(receiver, ty);
                    if !matches!(receiver.kind, ExprKind::This(_)) {
                        self.null_check();
                    }
                }
                _ => self.read(capture),
            }
            self.coerce(ty);
        }
        self.code.op(Instruction::Invokedynamic(site.index), site.captures.len(), site.shape.result);
    }

    fn add_site(&mut self, lambda: &Lambda, whole: &Expr) -> Rc<Site> {
        let mut interfaces = plan::lambda_interfaces(&mut self.out.cx.source.types, whole.ty);
        let methods = self.implemented(&mut interfaces, whole.ty, lambda.method);
        let (stated, mut captures) =
            (self.stated_shape(lambda, &methods), self.out.cx.captures.of_lambda(self.out.cx.source, lambda));
        captures.sort_by_key(|&capture| capture != Capture::This(self.class));
        let mut shape = Shape::plain([], self.out.cx.class_type(interfaces[0]));
        for &capture in &captures {
            let ty = self.out.cx.capture_type(capture);
            shape.declared.push(self.out.cx.nameable(self.class, ty));
        }
        let direct = self.direct_reference(lambda, &shape, &stated);
        let target = direct.unwrap_or_else(|| self.add_body(lambda, whole.span, &captures, &shape, &stated));
        let callee = self.out.callee_by_shape(target.kind, target.class, &target.name, &target.shape);
        let mut arguments = vec![self.method_type(&methods[0]), self.out.handle(callee), self.method_type(&stated)];
        let is_serializable =
            interfaces.iter().any(|&it| self.out.cx.source.types.is_subclass(it, ClassId::SERIALIZABLE));
        let markers: Vec<u16> = interfaces[1..]
            .iter()
            .filter(|&&it| it != ClassId::SERIALIZABLE)
            .map(|&it| self.out.class_index(it))
            .collect();
        let bridges: Vec<u16> = methods[1..].iter().map(|shape| self.method_type(shape)).collect();
        let is_plain = !is_serializable && markers.is_empty() && bridges.is_empty();
        if !is_plain {
            let flags = if is_serializable { FLAG_SERIALIZABLE } else { 0 };
            arguments.push(self.out.pool.add(Entry::Int(flags | FLAG_MARKERS | FLAG_BRIDGES)));
            for list in [markers, bridges] {
                arguments.push(self.out.pool.add(Entry::Int(list.len() as i32)));
                arguments.extend(list);
            }
        }
        let name = self.out.method_name(lambda.method);
        let index = self.out.call_site(if is_plain { PLAIN } else { WITH_FLAGS }, arguments, &name, &shape);
        let site = Rc::new(Site { index, captures, shape });
        if is_serializable {
            let entry = Serializable::new(self.out, site.clone(), &target, interfaces[0], &stated);
            self.out.lambdas.serializable.push(entry);
        }
        self.out.lambdas.sites.insert(whole.span, site.clone());
        site
    }

    fn method_type(&mut self, shape: &Shape) -> u16 {
        let descriptor = self.out.method_descriptor(shape);
        self.out.pool.method_type(&descriptor)
    }

    /// The erasures of the methods that a lambda of type `ty` stands for. That of `method` comes first, and so
    /// does its interface.
    fn implemented(&mut self, interfaces: &mut [ClassId], ty: TypeId, method: MethodId) -> Vec<Rc<Shape>> {
        let cx = &mut *self.out.cx;
        let owner = cx.source.method(method).owner;
        interfaces.sort_by_key(|&interface| !cx.source.types.is_subclass(interface, owner));
        let mut others = cx.source.defaults_replaced_by_lambda(ty, method);
        interfaces.iter().for_each(|&it| others.extend(cx.source.abstract_methods_of_interface(it).iter()));
        let mut shapes = vec![cx.shape(method)];
        for other in others {
            let shape = cx.shape(other);
            let is_same =
                cx.source.method(other).name == cx.source.method(method).name && shape.count() == shapes[0].count();
            if is_same && !shapes.contains(&shape) {
                shapes.push(shape);
            }
        }
        shapes
    }

    fn stated_shape(&mut self, lambda: &Lambda, methods: &[Rc<Shape>]) -> Shape {
        let (cx, class) = (&mut *self.out.cx, self.class);
        let lowest = |cx: &mut crate::jvm::context::Context<'_>, own: TypeId, of: &dyn Fn(&Shape) -> TypeId| {
            let own = cx.erase(own);
            let own = cx.nameable(class, own);
            methods.iter().fold(own, |best, method| if cx.is_below(best, of(method)) { best } else { of(method) })
        };
        let result = lowest(cx, lambda.result, &|method| method.result);
        let params = lambda.params.iter().enumerate();
        Shape::plain(
            params.map(|(index, &it)| lowest(cx, cx.source.local(it).ty, &|method| method.declared[index])),
            result,
        )
    }

    /// The method itself, if a reference does no more with its parameters than the factory would.
    fn direct_reference(&mut self, lambda: &Lambda, site: &Shape, stated: &Shape) -> Option<Implementation> {
        let [Stmt { kind: StmtKind::Return(Some(value)) | StmtKind::Expr(value), .. }] = &lambda.body[..] else {
            return None;
        };
        let (kind, class, invocation, receiver) = match &without_boxing(value).kind {
            _ if !lambda.is_method_ref => return None,
            ExprKind::Call(call) if !self.is_polymorphic(call.invocation.method) => {
                let Route::Plain(kind, class) = self.route(call, call.invocation.method) else { return None };
                (kind, class, &call.invocation, call.receiver.as_ref().filter(|_| call.dispatch != Dispatch::Static))
            }
            ExprKind::New(new) => (HandleKind::New, new.class, &new.invocation, None),
            _ => return None,
        };
        let shape = self.out.cx.shape(invocation.method);
        let wanted: Vec<TypeId> =
            receiver.map(|_| self.out.cx.class_type(class)).into_iter().chain(shape.params()).collect();
        let operands = receiver.into_iter().chain(&invocation.args);
        let given: Vec<TypeId> = site.params().chain(stated.params()).collect();
        let cx = &mut *self.out.cx;
        let declarer = cx.source.method(invocation.method).owner;
        let is_direct = wanted.len() == given.len()
            && cx.can_name_class(self.class, declarer)
            && shape.count() == shape.declared.len()
            && site.count() == lambda.receiver.iter().len()
            && operands.into_iter().all(|operand| matches!(operand.kind, ExprKind::Local(_)))
            && shape.params().chain([shape.result]).all(|ty| cx.can_name(self.class, ty))
            && given.into_iter().zip(wanted).all(|(given, wanted)| cx.is_below(given, wanted));
        let name = self.out.method_name(invocation.method).to_string();

        is_direct.then(|| Implementation { kind, class, declarer, name, shape: Shape::clone(&shape) })
    }

    /// Puts the body into a private method, which takes the captures first.
    fn add_body(
        &mut self,
        lambda: &Lambda,
        span: Span,
        captures: &[Capture],
        site: &Shape,
        stated: &Shape,
    ) -> Implementation {
        let (cx, class) = (&mut *self.out.cx, self.class);
        let number = if lambda.is_method_ref {
            self.out.lambdas.references += 1;
            cx.lambda_numbers.count(cx.source, class) + self.out.lambdas.references - 1
        } else {
            cx.lambda_numbers.of(cx.source, class, span)
        };
        let (name, skipped) = (
            self.out.cx.unused_name(class, plan::lambda_name(self.name, number)),
            usize::from(captures.first() == Some(&Capture::This(class))),
        );
        let shape = Shape::plain(site.params().skip(skipped).chain(stated.params()), stated.result);
        let outer = self.out.place;
        self.out.move_to(span);
        self.out.check_parameters(&shape, skipped);
        let code = assemble(self.out, &name, shape.result, |this| {
            let names = captures.iter().copied().chain(lambda.params.iter().map(|&param| Capture::Local(param)));
            for (name, ty) in names.zip(site.params().chain(stated.params())) {
                this.variables.insert(name, this.code.parameter(ty, Some(name)));
            }
            this.code.begin();
            this.stmts(&lambda.body);
            this.at(span.last_byte());
        });
        let (kind, flags) = if skipped == 0 {
            (HandleKind::Static, HELPER | MethodAccessFlags::STATIC)
        } else {
            (HandleKind::Virtual, HELPER)
        };
        let descriptor = self.out.method_descriptor(&shape);
        self.out.add_method(flags, &name, &descriptor, Vec::from_iter(code));
        self.out.move_to(outer);
        Implementation { kind, class, declarer: class, name, shape }
    }
}

fn without_boxing(value: &Expr) -> &Expr {
    if let ExprKind::Convert { conversion: Conversion::Box, operand } = &value.kind { operand } else { value }
}
