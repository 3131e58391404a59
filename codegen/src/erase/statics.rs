//! Static fields, and which class must be initialised before each is used.
//!
//! The user's classes follow Java's rules. A library class's initialisers do nothing but set its own
//! fields, so no program can tell when they run: each field lives in a holder class of its own and is
//! set on its first use. Only an enum, or a class with a static block, keeps its fields together.

use jl5_lang::ast::{self, ClassKind};
use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::{FieldId, FieldSource};
use jl5_typeck::tree::{Stmt, StmtKind};

use super::Context;
use super::reach::{Origin, Task};
use crate::ir::{self, ClassFlags, Signature, Static, StaticId};

#[derive(Clone, Copy)]
pub(super) struct StaticSlot {
    pub id: StaticId,
    /// The class to initialise first.
    pub holder: ir::ClassId,
}

impl Context<'_> {
    pub(super) fn static_slot(&mut self, field: FieldId) -> StaticSlot {
        if let Some(&slot) = self.tables.statics.get(&field) {
            return slot;
        }
        let (holder, ty) = (self.holder(field), self.field_type(field));
        let symbol = self.source.field(field);
        let erased = Static { name: symbol.name.to_string(), class: holder, ty, is_final: symbol.flags.is_final() };
        let slot = StaticSlot { id: self.ir.statics.push(erased), holder };
        self.tables.statics.insert(field, slot);
        slot
    }

    fn holder(&mut self, field: FieldId) -> ir::ClassId {
        let owner = self.source.field(field).owner;
        let class = self.source.class(owner);
        if !class.is_library {
            return self.class(owner);
        }
        let is_static_block = |member: &ast::Member| matches!(member, ast::Member::Initializer(it) if it.is_static);
        if class.kind == ClassKind::Enum || class.written_members().iter().any(is_static_block) {
            let holder = self.tables.holders.get(&owner).copied().unwrap_or_else(|| self.add_holder(owner, None));
            self.tables.holders.insert(owner, holder);
            return holder;
        }
        match &self.source.field(field).source {
            FieldSource::Written(decl) if decl.init.is_some() => self.add_holder(owner, Some(field)),
            _ => self.class(owner),
        }
    }

    fn add_holder(&mut self, owner: ClassId, only: Option<FieldId>) -> ir::ClassId {
        let held = only.map_or("Statics", |field| &self.source.field(field).name);
        let holder = ir::Class {
            name: format!("{}$${held}", self.source.class(owner).binary_name),
            flags: ClassFlags { is_final: true, is_library: true, ..ClassFlags::default() },
            superclass: Some(self.class(ClassId::OBJECT)),
            ..ir::Class::default()
        };
        let holder = self.add_class(holder, Origin::Holder);
        self.add_initializer(owner, holder, only);
        holder
    }

    fn add_initializer(&mut self, class: ClassId, holder: ir::ClassId, only: Option<FieldId>) {
        let (owner, span) = (self.class(class), self.source.class(class).span());
        let function = self.add_function("<clinit>".to_owned(), owner, span, Signature::default());
        self.ir.classes[holder].initializer = Some(function);
        self.schedule(Task::Initializer { function, class, holder, only });
    }

    /// Whether initialising the class can run code, all of which is reachable from now on.
    pub(super) fn reach_initializers(&mut self, class: ir::ClassId) -> bool {
        if let Some(known) = *self.has_initializers(class) {
            return known;
        }
        for ancestor in self.ancestors(class) {
            let erased = &self.ir.classes[ancestor];
            let takes_part = ancestor == class || !erased.flags.is_interface || erased.flags.has_default_methods;
            if takes_part
                && !erased.flags.is_library
                && erased.initializer.is_none()
                && let Some(declared) = self.source_class(ancestor)
                && self.source.initializers(declared).statics.iter().any(|stmt| !self.sets_constant(stmt))
            {
                self.add_initializer(declared, ancestor, None);
            }
        }
        let runs_code = !self.ir.initialization_order(class).is_empty();
        *self.has_initializers(class).insert(runs_code)
    }

    /// Every read of a constant field is folded, so its initialiser need not run.
    pub(super) fn sets_constant(&mut self, stmt: &Stmt) -> bool {
        matches!(stmt.kind, StmtKind::InitField { field, .. } if self.source.field_constant(field).is_some())
    }
}
