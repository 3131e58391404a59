//! `$deserializeLambda$`, which the JDK calls to turn a `SerializedLambda` back into a lambda of this class.

use std::rc::Rc;

use jl5_typeck::Known;
use jl5_typeck::calculus::{ClassId, TypeId};
use ristretto_classfile::attributes::Instruction;

use super::lambda::{Implementation, Site};
use super::{Emitter, add_helper};
use crate::jvm::class::ClassWriter;
use crate::jvm::code::{Label, Var};
use crate::jvm::context::Shape;
use crate::jvm::pool::HandleKind;

const SERIALIZED: &str = "java/lang/invoke/SerializedLambda";
/// What tells sites apart, besides the class of the method.
const GETTERS: [&str; 4] =
    ["getImplMethodName", "getImplMethodSignature", "getFunctionalInterfaceClass", "getInstantiatedMethodType"];

pub(super) struct Serializable {
    /// The results of [`GETTERS`], joined.
    key: Vec<u16>,
    /// The JDK may record either the class that the site names or the one that declares the method.
    classes: Vec<String>,
    site: Rc<Site>,
}

impl Serializable {
    pub fn new(
        out: &mut ClassWriter<'_, '_>,
        site: Rc<Site>,
        target: &Implementation,
        interface: ClassId,
        stated: &Shape,
    ) -> Self {
        let parts = [
            target.name.clone(),
            out.method_descriptor(&target.shape),
            out.cx.internal_name(interface),
            out.method_descriptor(stated),
        ];
        let mut classes = vec![target.class, target.declarer];
        classes.dedup();
        let classes = classes.into_iter().map(|class| out.cx.internal_name(class)).collect();
        Serializable { key: parts.concat().encode_utf16().collect(), classes, site }
    }
}

pub(in crate::jvm) fn deserializer(out: &mut ClassWriter<'_, '_>) {
    let all = std::mem::take(&mut out.lambdas.serializable);
    let Some(class) = all.first().and_then(|_| out.cx.source.find_class("java.lang.invoke", "SerializedLambda")) else {
        return;
    };
    let shape = Shape::plain([out.cx.class_type(class)], TypeId::OBJECT);
    add_helper(out, "$deserializeLambda$", &shape, |this, params| {
        let (bodies, unknown): (Vec<Label>, _) = (all.iter().map(|_| this.code.label()).collect(), this.code.label());
        let mut keys: Vec<(Vec<u16>, Label)> = Vec::new();
        for (entry, &body) in all.iter().zip(&bodies) {
            keys.extend(
                entry
                    .classes
                    .iter()
                    .map(|class| (class.encode_utf16().chain(entry.key.iter().copied()).collect(), body)),
            );
        }
        this.serialized_key(params[0]);
        this.select_string(&keys.iter().map(|(key, body)| (&key[..], *body)).collect::<Vec<_>>(), unknown);
        for (entry, body) in all.iter().zip(bodies) {
            this.code.place(body);
            this.restore(params[0], &entry.site);
        }
        this.code.place(unknown);
        this.throw_new("java/lang/IllegalArgumentException", "(Ljava/lang/String;)V", |this| {
            this.text("this class has no such lambda");
        });
    });
}

impl Emitter<'_, '_, '_> {
    fn serialized_key(&mut self, serialized: Var) {
        let string = self.known(Known::String);
        for (index, getter) in ["getImplClass"].into_iter().chain(GETTERS).enumerate() {
            self.code.load(serialized);
            self.invoke_named(HandleKind::Virtual, (SERIALIZED, getter, "()Ljava/lang/String;"), 1, string);
            if index > 0 {
                let concat = ("java/lang/String", "concat", "(Ljava/lang/String;)Ljava/lang/String;");
                self.invoke_named(HandleKind::Virtual, concat, 2, string);
            }
        }
    }

    fn restore(&mut self, serialized: Var, site: &Site) {
        for (index, ty) in (0..).zip(site.shape.params()) {
            self.code.load(serialized);
            self.int(index);
            self.invoke_named(
                HandleKind::Virtual,
                (SERIALIZED, "getCapturedArg", "(I)Ljava/lang/Object;"),
                2,
                TypeId::OBJECT,
            );
            match ty.as_primitive() {
                Some(primitive) => self.unbox(primitive),
                None => self.coerce(ty),
            }
        }
        self.code.op(Instruction::Invokedynamic(site.index), site.shape.count(), site.shape.result);
        self.return_top();
    }
}
