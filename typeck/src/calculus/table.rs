//! The class table and the bounds of variables (§3.1.2).
//!
//! Invariant: a class's parameters and supertypes are set before any question is asked about it.

use super::{Name, TypeId, TypeList, Types};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClassId(pub(crate) u32);

impl ClassId {
    pub const OBJECT: ClassId = ClassId(0);
    pub const CLONEABLE: ClassId = ClassId(1);
    pub const SERIALIZABLE: ClassId = ClassId(2);

    /// Ids count up from zero.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VarId(pub(super) u32);

#[derive(Clone, Debug)]
pub struct ClassDef {
    /// The name that reports show.
    pub name: Name,
    pub is_interface: bool,
    /// Each type argument counts as `? extends` it.
    pub is_covariant: bool,
    /// The older systems leave it out of a common supertype, since the Java of their day had no such interface.
    pub is_late: bool,
    /// The class whose parameters come first in `params`, for an inner class of a generic class.
    pub outer: Option<ClassId>,
    pub params: Arc<[VarId]>,
    /// The superclass first, if there is one. Empty means `Object`.
    pub supertypes: Arc<[TypeId]>,
    ancestors: Option<Arc<[ClassId]>>,
}

#[derive(Clone, Debug)]
pub struct VarDef {
    pub name: Name,
    pub upper: TypeId,
    pub lower: TypeId,
    /// For a capture variable: its wildcard, and the parameter in whose place that stood (thesis §5.1.3).
    pub source: Option<(TypeId, VarId)>,
    /// Whether the bounds mention unknowns.
    pub(super) is_open: bool,
}

impl Types {
    /// Adds a class with no parameters and no supertypes yet.
    pub fn declare_class(&mut self, name: Name, is_interface: bool) -> ClassId {
        let (params, supertypes) = (Arc::default(), Arc::default());
        self.classes.push(ClassDef {
            name,
            is_interface,
            is_covariant: false,
            is_late: false,
            outer: None,
            params,
            supertypes,
            ancestors: None,
        });
        ClassId(self.classes.len() as u32 - 1)
    }

    /// Changes what the class is called when a type is shown.
    pub fn rename_class(&mut self, class: ClassId, name: Name) {
        self.classes[class.index()].name = name;
    }

    pub fn make_covariant(&mut self, class: ClassId) {
        self.classes[class.index()].is_covariant = true;
    }

    pub fn make_late(&mut self, class: ClassId) {
        self.classes[class.index()].is_late = true;
    }

    /// Whether the system leaves the class out of common supertypes.
    pub(super) fn overlooks(&self, class: ClassId) -> bool {
        self.class_def(class).is_late && matches!(self.system, super::System::Join | super::System::Java5)
    }

    /// Gives a class the parameters of `outer`, then its own.
    pub fn set_params(&mut self, class: ClassId, outer: Option<ClassId>, own: &[VarId]) {
        let inherited = outer.map(|outer| self.class_def(outer).params.clone()).unwrap_or_default();
        let def = &mut self.classes[class.index()];
        def.outer = outer.filter(|_| !inherited.is_empty());
        def.params = inherited.iter().chain(own).copied().collect();
    }

    /// Each supertype is a class type without wildcards among its own arguments.
    pub fn set_supertypes(&mut self, class: ClassId, supertypes: &[TypeId]) {
        let def = &mut self.classes[class.index()];
        def.supertypes = supertypes.into();
        def.ancestors = None;
    }

    /// Adds a variable between `null` and `Object`.
    pub fn declare_var(&mut self, name: Name) -> VarId {
        self.vars.push(VarDef { name, upper: TypeId::OBJECT, lower: TypeId::NULL, source: None, is_open: false });
        VarId(self.vars.len() as u32 - 1)
    }

    pub fn set_bounds(&mut self, var: VarId, upper: TypeId, lower: TypeId) {
        let def = &mut self.vars[var.0 as usize];
        (def.upper, def.lower) = (upper, lower);
    }

    pub fn class_def(&self, class: ClassId) -> &ClassDef {
        &self.classes[class.index()]
    }

    pub fn var_def(&self, var: VarId) -> &VarDef {
        &self.vars[var.0 as usize]
    }

    pub fn class_ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.classes.len() as u32).map(ClassId)
    }

    pub fn upper(&self, var: VarId) -> TypeId {
        self.var_def(var).upper
    }

    pub fn lower(&self, var: VarId) -> TypeId {
        self.var_def(var).lower
    }

    /// The parameters that the class itself declares.
    pub fn own_params(&self, class: ClassId) -> &[VarId] {
        let def = self.class_def(class);
        &def.params[def.outer.map_or(0, |outer| self.class_def(outer).params.len())..]
    }

    /// The class applied to its own parameters: the type of `this`.
    pub fn declared_type(&mut self, class: ClassId) -> TypeId {
        let args: TypeList = self.class_def(class).params.clone().iter().map(|&param| self.var(param)).collect();
        self.class(class, &args)
    }

    /// The class and all that it inherits from, once each. Every class comes before its own
    /// ancestors, superclasses before unrelated interfaces, and `Object` last.
    pub fn ancestors(&mut self, class: ClassId) -> Arc<[ClassId]> {
        if let Some(known) = &self.class_def(class).ancestors {
            return known.clone();
        }
        let mut all = vec![class];
        for &supertype in self.class_def(class).supertypes.clone().iter() {
            if let Some(parent) = self.class_of(supertype) {
                all.extend_from_slice(&self.ancestors(parent));
            }
        }
        all.push(ClassId::OBJECT);
        // Keeping the last mention of each puts it after all its subclasses.
        let mut seen = rustc_hash::FxHashSet::default();
        all.reverse();
        all.retain(|&ancestor| seen.insert(ancestor));
        let all: Arc<[ClassId]> = all.into_iter().rev().collect();
        self.classes[class.index()].ancestors = Some(all.clone());
        all
    }

    pub fn is_subclass(&mut self, class: ClassId, ancestor: ClassId) -> bool {
        if class == ancestor || ancestor == ClassId::OBJECT {
            return true;
        }
        match &self.class_def(class).ancestors {
            Some(known) => known.contains(&ancestor),
            None => self.ancestors(class).contains(&ancestor),
        }
    }
}
