//! Local variables and enclosing instances, the method's own and captured ones.

use jl5_typeck::calculus::{ClassId, TypeId};
use jl5_typeck::symbols::LocalId;
use ristretto_classfile::attributes::Instruction;

use super::Emitter;
use crate::jvm::code::Var;
use crate::jvm::limits;
use crate::plan::Capture;

impl Emitter<'_, '_, '_> {
    /// Code that is written twice declares its variables twice.
    pub(super) fn declare(&mut self, local: LocalId) -> Var {
        let (name, ty) = (Capture::Local(local), self.held_type(self.out.cx.source.local(local).ty));
        let var = self.code.declare(ty, Some(name));
        self.variables.insert(name, var);
        var
    }

    pub(super) fn store(&mut self, var: Var) {
        self.coerce(self.code.type_of(var));
        self.code.store(var);
    }

    /// Declares the variable, and gives it the top operand.
    pub(super) fn bind(&mut self, local: LocalId) -> Var {
        let var = self.declare(local);
        self.store(var);
        var
    }

    pub(super) fn read(&mut self, wanted: Capture) {
        if let Some(&var) = self.variables.get(&wanted) {
            return self.code.load(var);
        }
        let instances: Vec<ClassId> = self.out.cx.enclosing(self.class).collect();
        for class in instances {
            // A constructor cannot read its own fields at first, but it has the outer instance.
            if let Some(&var) = self.variables.get(&Capture::This(class))
                && self.code.type_of(var) != TypeId::NULL
                && let Some(path) = self.path_from(class, wanted)
            {
                self.code.load(var);
                for (class, capture) in path {
                    let (field, ty) = self.capture_field(class, capture);
                    self.code.op(Instruction::Getfield(field), 1, ty);
                }
                return;
            }
        }
        let name = match wanted {
            Capture::This(class) => format!("{}.this", self.out.cx.source.class(class).name),
            Capture::Local(local) => self.out.cx.source.local(local).name.to_string(),
        };
        self.out.cx.report(limits::out_of_reach(self.out.place, &name));
        self.null();
    }

    /// This comes before `super(…)`, which may call a method that needs them.
    pub(super) fn store_captures(&mut self) {
        for &capture in self.out.cx.captures.of_class(self.out.cx.source, self.class).iter() {
            self.read(Capture::This(self.class));
            self.read(capture);
            let (field, _) = self.capture_field(self.class, capture);
            self.code.op(Instruction::Putfield(field), 2, TypeId::VOID);
        }
    }

    fn capture_field(&mut self, class: ClassId, capture: Capture) -> (u16, TypeId) {
        let (name, ty) = (self.out.cx.capture_name(class, capture), self.out.cx.capture_type(capture));
        (self.out.field_by_name(class, &name, ty), ty)
    }

    /// The fields that lead from an instance of `class` to what is wanted.
    fn path_from(&mut self, mut class: ClassId, wanted: Capture) -> Option<Vec<(ClassId, Capture)>> {
        let (cx, mut path) = (&mut *self.out.cx, Vec::new());
        while !cx.captures.of_class(cx.source, class).contains(&wanted) {
            let outer = cx.source.class(class).outer_instance()?;
            path.push((std::mem::replace(&mut class, outer), Capture::This(outer)));
        }
        path.push((class, wanted));
        Some(path)
    }
}
