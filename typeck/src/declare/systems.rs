//! Which system holds in which file, and the laxer rules for written types that system `java` has.

use crate::Declarations;
use crate::calculus::{Side, System, Type, TypeId, java};
use crate::env::UnitId;
use jl5_lang::FileId;
use std::path::Path;

impl Declarations {
    pub(crate) fn system_of(&self, unit: UnitId) -> System {
        match self.unit(unit) {
            unit if unit.is_library => System::Union,
            unit => self.system.unwrap_or(if unit.is_java { System::Java } else { System::Union }),
        }
    }

    /// Whether a body that its file's system refuses may be checked again under the paper's.
    pub(crate) fn has_second_try(&self, unit: UnitId) -> bool {
        self.system.is_none() && self.system_of(unit) == System::Java
    }

    /// Runs `work` with the calculus set to `system`.
    pub(crate) fn under<T>(&mut self, system: System, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.types.system, system);
        let result = work(self);
        self.types.system = outer;
        result
    }

    pub(super) fn note_kind_of_file(&mut self, unit: UnitId, file: FileId) {
        let extension = Path::new(self.sources.file(file).name()).extension();
        self.units[unit.0 as usize].is_java = extension.is_some_and(|it| it == "java");
    }

    /// Java's check of a class type's arguments (JLS §4.5, as javac reads it): no capture, and a wildcard only has
    /// to leave room for some type within the bound.
    pub(super) fn is_well_formed_in_java(&mut self, ty: TypeId) -> bool {
        let Some(class) = self.types.class_of(ty).filter(|_| self.types.has_wildcards(ty)) else { return false };
        let (params, args) = (self.types.class_def(class).params.clone(), self.types.class_subst(ty));
        params.iter().zip(self.types.args(ty)).all(|(&param, arg)| {
            let declared = self.types.upper(param);
            let [bound, widest] =
                [Side::Lower, Side::Upper].map(|side| java::lax_bound(&mut self.types, declared, &args, side));
            self.types.lower(param) == TypeId::NULL
                && match self.types.kind(arg) {
                    Type::Wildcard { upper, lower: TypeId::NULL } => self.can_overlap(upper, widest),
                    Type::Wildcard { upper: TypeId::OBJECT, lower } => match self.types.kind(lower) {
                        Type::Var(_) => self.can_overlap(lower, widest),
                        _ => self.could_be_below(lower, bound),
                    },
                    Type::Wildcard { .. } => false,
                    _ => self.types.is_subtype(arg, bound),
                }
        })
    }
}
