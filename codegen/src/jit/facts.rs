//! What the running program has shown so far, for the optimiser.

use jl5_runtime::Runtime;

use super::units::{Stage, Units};
use crate::ir::{Block, ClassId, Constant, FuncId, Id, Program, SelectorId, Site, StaticId, Type};
use crate::lower::{Profile, Unit, number};
use crate::opt::{Facts, FinalObject};

pub(super) struct RunFacts<'a> {
    program: &'a Program,
    runtime: &'a Runtime,
    /// Present if what has not run yet can be taken to be cold.
    units: Option<&'a Units>,
    profile: Option<&'a Profile>,
}

impl<'a> RunFacts<'a> {
    pub fn new(program: &'a Program, runtime: &'a Runtime) -> Self {
        Self { program, runtime, units: None, profile: None }
    }

    pub fn add_profile(&mut self, profile: &'a Profile, units: &'a Units) {
        self.profile = Some(profile);
        self.units = Some(units);
    }
}

impl Facts for RunFacts<'_> {
    fn is_initialized(&self, class: ClassId) -> bool {
        self.runtime.is_initialized(number(self.program.class_type(class)))
    }

    fn final_static(&self, id: StaticId) -> Option<Constant> {
        let field = &self.program.statics[id];
        let bits =
            (field.is_final && self.is_initialized(field.class)).then(|| self.runtime.static_bits(number(id)))?;
        Some(match field.ty {
            Type::BYTE => Constant::Int((bits as i8).into()),
            Type::SHORT => Constant::Int((bits as i16).into()),
            Type::BOOLEAN | Type::CHAR | Type::INT => Constant::Int(bits as i32),
            Type::LONG => Constant::Long(bits as i64),
            Type::FLOAT => Constant::Float(bits as u32),
            Type::DOUBLE => Constant::Double(bits),
            _ => return None,
        })
    }

    fn final_object(&self, id: StaticId) -> Option<FinalObject> {
        let field = &self.program.statics[id];
        let is_fixed = field.is_final && field.ty.is_reference() && self.is_initialized(field.class);
        let (ty, length) = is_fixed.then(|| self.runtime.static_object(number(id)))??;
        Some(FinalObject { exact_type: Type::new(ty as usize), length })
    }

    fn has_profile(&self) -> bool {
        self.profile.is_some()
    }

    fn odds(&self, function: FuncId, block: Block) -> Option<f32> {
        self.profile?.odds(self.runtime, function, block)
    }

    fn is_cold(&self, function: FuncId) -> bool {
        self.units
            .is_some_and(|units| units.find(Unit::Function(function)).is_none_or(|state| state.stage == Stage::Stub))
    }

    fn receivers(&self, site: Site, selector: SelectorId) -> Vec<(ClassId, u32)> {
        self.profile.map(|profile| profile.receivers(self.program, self.runtime, site, selector)).unwrap_or_default()
    }
}
