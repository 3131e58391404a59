//! The checked code of some classes.

use super::{Body, Initializers};
use crate::calculus::ClassId;
use crate::symbols::MethodId;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Default)]
pub(crate) struct Code {
    bodies: FxHashMap<MethodId, Arc<Body>>,
    initializers: FxHashMap<ClassId, Arc<Initializers>>,
}

impl Code {
    pub fn body(&self, method: MethodId) -> Option<Arc<Body>> {
        self.bodies.get(&method).cloned()
    }

    pub fn initializers(&self, class: ClassId) -> Option<Arc<Initializers>> {
        self.initializers.get(&class).cloned()
    }

    pub fn add_body(&mut self, method: MethodId, body: Body) {
        self.bodies.insert(method, Arc::new(body));
    }

    pub fn add_initializers(&mut self, class: ClassId, initializers: Initializers) {
        self.initializers.insert(class, Arc::new(initializers));
    }

    pub fn append(&mut self, other: Code) {
        self.bodies.extend(other.bodies);
        self.initializers.extend(other.initializers);
    }
}
