//! Makes a virtual call direct when the receiver's class is known, or all its possible classes share the method.

use smallvec::SmallVec;

use super::{Outcome, Simplifier};
use crate::ir::{FuncId, KnownClass, Op, SelectorId, Value};

impl Simplifier<'_, '_> {
    pub(super) fn devirtualize(&mut self, selector: SelectorId, args: &[Value]) -> Option<Outcome> {
        let target = self.only_target(selector, args[0])?;
        let mut args = SmallVec::from(args);
        let receiver = self.work.program.functions[target].signature.params[0];
        args[0] = self.insert(Op::Refine(args[0], receiver));
        Some(Outcome::Become(Op::Call(target, args)))
    }

    fn only_target(&mut self, selector: SelectorId, receiver: Value) -> Option<FuncId> {
        let (program, known) = (self.work.program, self.known(receiver));
        if known.is_exact {
            let class = program.class_of(known.ty).or(program.known.class(KnownClass::Object))?;
            return program.classes[class].methods.get(&selector).copied();
        }
        [known.ty, self.work.type_of(receiver)].into_iter().find_map(|ty| {
            self.work.hierarchy.targets(program, selector, ty).filter(|targets| targets.len() == 1).map(|only| only[0])
        })
    }
}
