//! The fields that hold what a nested class or a lambda captures.
//!
//! Invariant: these fields are set before the class's constructor is called, by whoever calls it.

use std::sync::Arc;

use jl5_typeck::calculus::ClassId;

use super::Context;
use crate::ir;
use crate::plan::Capture;

impl Context<'_> {
    pub(super) fn capture_fields(&mut self, class: ClassId) -> Arc<[(Capture, ir::FieldId)]> {
        if let Some(fields) = self.tables.capture_fields.get(&class) {
            return fields.clone();
        }
        let (captures, id) = (self.tables.captures.of_class(self.source, class), self.class(class));
        let fields: Arc<[_]> = captures.iter().map(|&it| (it, self.add_capture_field(id, it))).collect();
        self.tables.capture_fields.insert(class, fields.clone());
        fields
    }

    pub(super) fn add_capture_field(&mut self, class: ir::ClassId, capture: Capture) -> ir::FieldId {
        let ty = match capture {
            Capture::This(outer) => self.class_type(outer),
            Capture::Local(local) => self.erase(self.source.local(local).ty),
        };
        self.ir.add_field(ir::Field { name: self.capture_name(capture), class, ty, is_final: true })
    }

    pub(super) fn capture_name(&self, capture: Capture) -> String {
        match capture {
            Capture::This(outer) => format!("{}.this", self.source.class(outer).name),
            Capture::Local(local) => self.source.local(local).name.to_string(),
        }
    }
}
