//! Decides what a call of an instance method runs, and fills method tables.
//!
//! A selector is a method together with the receiver's static class, so `list.toString()` reaches
//! only the `toString` of lists. Invariant: a table entry fits its selector, if need be through a bridge.

use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::MethodId;

use super::reach::{Origin, Task};
use super::{Context, emit};
use crate::ir::{self, FuncId, Selector, SelectorId, Signature, Type};

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Direct(FuncId),
    Virtual(SelectorId),
}

impl Callee {
    pub(super) fn signature(self, program: &ir::Program) -> &Signature {
        match self {
            Self::Direct(function) => &program.functions[function].signature,
            Self::Virtual(selector) => &program.selectors[selector].signature,
        }
    }
}

impl Context<'_> {
    /// How to call `method` on a receiver that is known to be of type `receiver`.
    pub(super) fn callee(&mut self, receiver: Type, method: MethodId) -> Callee {
        if let Some(&callee) = self.tables.callees.get(&(receiver, method)) {
            return callee;
        }
        let callee = self.choose_callee(receiver, method);
        self.tables.callees.insert((receiver, method), callee);
        callee
    }

    fn choose_callee(&mut self, receiver: Type, method: MethodId) -> Callee {
        let (owner, flags) = (self.source.method(method).owner, self.source.method(method).flags);
        if flags.is_final() || (owner == ClassId::OBJECT && self.ir.component(receiver).is_some()) {
            return Callee::Direct(self.function(method));
        }
        let owner = self.class(owner);
        let Some(class) = self.ir.class_of(receiver).filter(|&class| self.ir.is_subclass(class, owner)) else {
            return self.callee(self.ir.class_type(owner), method);
        };
        if self.ir.classes[class].flags.is_final
            && let Some(declared) = self.source_class(class)
            && let Some(only) = self.implementation(declared, method)
        {
            return Callee::Direct(self.function(only));
        }
        let name = self.source.method(method).name.to_string();
        let signature = self.signature(Some(receiver), method);
        let selector = self.ir.selectors.push(Selector { name, signature });
        self.tables.selector_methods.push(method);
        self.reach_selector(class, selector);
        Callee::Virtual(selector)
    }

    pub(super) fn bind(&mut self, class: ir::ClassId, selector: SelectorId) {
        let method = self.tables.selector_methods[selector];
        let function = match self.origin(class).clone() {
            Origin::Declared(declared) => match self.implementation(declared, method) {
                Some(found) => Some(self.function(found)),
                None => self.lacks_method(method).then(|| self.unimplemented(class, method)),
            },
            Origin::Lambda(closure) => Some(match self.inherited_by_lambda(&closure.interfaces, method) {
                Some(found) if !closure.replaced.contains(&found) => self.function(found),
                _ => {
                    let function = closure.function;
                    self.schedule(Task::Lambda(closure));
                    function
                }
            }),
            Origin::Holder => None,
        };
        if let Some(function) = function {
            let fitting = self.fit(function, selector);
            self.ir.classes[class].methods.insert(selector, fitting);
        }
    }

    /// Stands in for an abstract method of the JDK that a class of the library does not implement.
    fn unimplemented(&mut self, class: ir::ClassId, method: MethodId) -> FuncId {
        let (name, span) = (self.source.method(method).name.to_string(), self.source.method(method).span);
        let signature = self.signature(Some(self.ir.class_type(class)), method);
        let function = self.add_function(name, class, span, signature);
        emit::stand_in(self, function, method);
        function
    }

    fn inherited_by_lambda(&mut self, interfaces: &[ClassId], method: MethodId) -> Option<MethodId> {
        let owner = self.source.method(method).owner;
        if owner == ClassId::OBJECT {
            return Some(method);
        }
        interfaces.iter().find_map(|&interface| {
            self.source.types.is_subclass(interface, owner).then(|| self.implementation(interface, method))?
        })
    }

    fn implementation(&mut self, class: ClassId, method: MethodId) -> Option<MethodId> {
        let symbol = self.source.method(method);
        if symbol.owner == class && !symbol.flags.is_abstract() {
            return Some(method);
        }
        if let Some(&known) = self.tables.implementations.get(&(class, method)) {
            return known;
        }
        let found = self.source.implementation(class, method);
        self.tables.implementations.insert((class, method), found);
        found
    }

    /// `function` itself, or a bridge that casts between its erased signature and the selector's.
    fn fit(&mut self, function: FuncId, selector: SelectorId) -> FuncId {
        let (called, run) = (&self.ir.selectors[selector].signature, &self.ir.functions[function].signature);
        let params = called.params.iter().zip(&run.params).skip(1);
        if params.chain(run.result.iter().zip(&called.result)).all(|(&from, &to)| self.ir.is_assignable(from, to)) {
            return function;
        }
        let mut signature = called.clone();
        signature.params[0] = run.params[0];
        let key = (function, signature);
        if let Some(&bridge) = self.tables.bridges.get(&key) {
            return bridge;
        }
        let bridge = emit::bridge(self, function, key.1.clone());
        self.tables.bridges.insert(key, bridge);
        bridge
    }
}
