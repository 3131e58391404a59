//! What a program reaches although it has no native code: most of the JDK, the class path, and `native` methods.
//!
//! Invariant: each use of such a part is erased to code that throws, so the program stays valid. An entry point is
//! refused only if a chain of uses leads from it to one, so a refused input of a REPL does not spoil the next.

mod report;
mod search;

use jl5_lang::ast::Modifier;
use jl5_lang::{Diagnostic, Span};
use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::{FieldId, MethodId, MethodSource};
use rustc_hash::FxHashSet;

use super::Context;
use super::dispatch::Callee;
use crate::ir::{self, FuncId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Method(MethodId),
    Field(FieldId),
    /// The constants of an enum, all at once.
    Constants(ClassId),
}

/// What a function does that can make other code run.
#[derive(Clone, Copy)]
pub(super) enum Use {
    Call(Callee),
    Create(ir::ClassId),
    Initialize(ir::ClassId),
    ClassLiteral(ir::ClassId),
    Lack(Part),
}

#[derive(Clone, Copy)]
pub(super) struct Site {
    pub function: FuncId,
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Uses {
    all: Vec<(Site, Use)>,
    may_lack: bool,
    /// The classes that are instantiated, but not yet by code that an accepted entry point reaches.
    dormant: FxHashSet<ir::ClassId>,
}

impl Uses {
    pub fn note_instantiated(&mut self, class: ir::ClassId) {
        self.dormant.insert(class);
    }

    /// From now on, any class that is instantiated so far may have instances.
    pub fn awaken_all(&mut self) {
        self.dormant.clear();
    }
}

impl Context<'_> {
    pub(super) fn lacks_method(&self, method: MethodId) -> bool {
        let method = self.source.method(method);
        matches!(method.source, MethodSource::Described(_))
            || (method.flags.has(Modifier::Native) && !self.source.class(method.owner).is_library)
    }

    pub(super) fn lacks_field(&self, field: FieldId) -> bool {
        self.source.field(field).lacks_native_code()
    }

    pub(super) fn note_use(&mut self, site: Site, used: Use) {
        self.tables.uses.may_lack |= match used {
            Use::Lack(_) => true,
            Use::ClassLiteral(class) => self.described(class).is_some(),
            Use::Call(_) | Use::Create(_) | Use::Initialize(_) => false,
        };
        self.tables.uses.all.push((site, used));
    }

    /// One report for each class of which `entry` reaches a part without code.
    pub(super) fn lacks_from(&mut self, entry: FuncId) -> Vec<Diagnostic> {
        if !self.tables.uses.may_lack {
            self.tables.uses.awaken_all();
            return Vec::new();
        }
        let (chains, dormant) = search::chains(self, entry);
        if chains.is_empty() {
            self.tables.uses.dormant = dormant;
        }
        report::reports(self, chains)
    }

    /// The class, if only its signatures are known.
    fn described(&self, class: ir::ClassId) -> Option<ClassId> {
        self.source_class(class).filter(|&class| self.source.class(class).decl().is_none())
    }

    fn part_owner(&self, part: Part) -> ClassId {
        match part {
            Part::Method(method) => self.source.method(method).owner,
            Part::Field(field) => self.source.field(field).owner,
            Part::Constants(class) => class,
        }
    }

    pub(super) fn part_name(&mut self, part: Part) -> String {
        let class = self.source.qualified_name(self.part_owner(part));
        match part {
            Part::Method(method) if self.source.method(method).is_constructor => {
                format!("new {class}({})", self.parameter_list(method))
            }
            Part::Method(method) => {
                let parameters = self.parameter_list(method);
                format!("{class}.{}({parameters})", self.source.method(method).name)
            }
            Part::Field(field) => format!("{class}.{}", self.source.field(field).name),
            Part::Constants(_) => format!("{class}.values()"),
        }
    }

    fn parameter_list(&mut self, method: MethodId) -> String {
        let signature = self.source.signature(method);
        signature.params.iter().map(|&param| self.source.types.show(param)).collect::<Vec<_>>().join(", ")
    }
}
