//! The members and classes that no source declares.

use jl5_lang::ast::ClassKind;
use jl5_typeck::calculus::{ClassId, TypeId};
use jl5_typeck::symbols::Access;
use jl5_typeck::{Known, Launch};
use ristretto_classfile::{ClassAccessFlags, FieldAccessFlags, MethodAccessFlags};

use super::{ClassWriter, Header};
use crate::jvm::context::{Context, Shape};
use crate::jvm::{ClassFile, emit};

impl<'c, 'a> ClassWriter<'c, 'a> {
    /// Before Java 25, `java` starts only a `public static void main(String[])`. This class has one for any other.
    pub fn launcher(cx: &'c mut Context<'a>, launch: Launch) -> Option<ClassFile> {
        let main = cx.source.method(launch.main);
        if main.flags.is_static() && main.flags.access() == Access::Public && main.arity == 1 {
            return None;
        }
        let (span, name) = (main.span, cx.internal_name(launch.class) + "$$Launcher");
        let string = cx.source.known_type(Known::String);
        let shape = Shape::plain([cx.source.types.array(string)], TypeId::VOID);
        let mut out = ClassWriter::new(cx, launch.class, span);
        let (code, descriptor) = (emit::launcher(&mut out, launch, &shape), out.method_descriptor(&shape));
        out.add_method(
            MethodAccessFlags::PUBLIC | MethodAccessFlags::STATIC,
            "main",
            &descriptor,
            Vec::from_iter(code),
        );
        let flags = ClassAccessFlags::FINAL | ClassAccessFlags::SUPER | ClassAccessFlags::SYNTHETIC;
        Some(out.finish(Header { name, flags, superclass: ClassId::OBJECT, interfaces: Vec::new() }, Vec::new()))
    }

    pub(super) fn write_synthetic_members(&mut self) {
        self.begin_member(self.cx.source.class(self.class).span());
        if let Some(code) = emit::static_initializer(self) {
            self.add_method(MethodAccessFlags::STATIC, "<clinit>", "()V", vec![code]);
        }
        let constant = FieldAccessFlags::STATIC | FieldAccessFlags::FINAL | FieldAccessFlags::SYNTHETIC;
        if self.has_assertions {
            let name = self.cx.unused_name(self.class, emit::ASSERTIONS_DISABLED);
            self.add_field(constant, &name, TypeId::BOOLEAN, Vec::new());
        }
        if self.cx.source.class(self.class).kind == ClassKind::Enum {
            let own = self.cx.class_type(self.class);
            let array = self.cx.source.types.array(own);
            let name = self.cx.unused_name(self.class, emit::ENUM_VALUES);
            self.add_field(constant | FieldAccessFlags::PRIVATE, &name, array, Vec::new());
            emit::enum_array(self);
        }
        for accessor in self.cx.accessors(self.class) {
            emit::accessor(self, accessor);
        }
        emit::deserializer(self);
        if self.has_match_failure {
            emit::match_failure(self);
        }
    }
}
