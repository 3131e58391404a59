//! Which classes a value can have, and so which methods a call can run.
//!
//! Invariant: in an open world only final classes give answers.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::ir::{ClassId, FieldId, FuncId, KnownClass, Program, SelectorId, Type, TypeKind};

/// The classes that `valueOf` boxes into.
const WRAPPERS: [&str; 7] = ["Integer", "Long", "Double", "Character", "Short", "Byte", "Float"];

#[derive(Default)]
pub(in crate::opt) struct Hierarchy {
    instances: FxHashMap<Type, Option<Arc<[ClassId]>>>,
    targets: FxHashMap<(SelectorId, Type), Option<Arc<[FuncId]>>>,
    stores: FxHashMap<(Type, Type), bool>,
}

impl Hierarchy {
    /// Every class that a value of the type can have; `None` if it may be an array, or the list may grow.
    pub fn instances(&mut self, program: &Program, ty: Type) -> Option<&Arc<[ClassId]>> {
        let find = || {
            let class = program.class_of(ty)?;
            if program.classes[class].flags.is_final {
                return Some([class].into());
            }
            let above_arrays = KnownClass::ABOVE_ARRAYS.iter().any(|&known| program.known.class(known) == Some(class));
            let below = program.classes.iter().filter(|(id, it)| it.instantiated && program.is_subclass(*id, class));
            (program.closed_world && !above_arrays).then(|| below.map(|(id, _)| id).collect())
        };
        self.instances.entry(ty).or_insert_with(find).as_ref()
    }

    /// Whether every instance of `ty` is one of `tested`, or none is, if either is so.
    pub fn decides(&mut self, program: &Program, ty: Type, tested: Type) -> Option<bool> {
        if program.is_subtype(ty, tested) {
            return Some(true);
        }
        let mut answers =
            self.instances(program, ty)?.iter().map(|&class| program.is_subtype(program.class_type(class), tested));
        let first = answers.next()?;
        answers.all(|answer| answer == first).then_some(first)
    }

    /// The distinct functions that a call on a receiver of the type can run.
    pub fn targets(&mut self, program: &Program, selector: SelectorId, ty: Type) -> Option<Arc<[FuncId]>> {
        if let Some(known) = self.targets.get(&(selector, ty)) {
            return known.clone();
        }
        let method = |class: ClassId| program.classes[class].methods.get(&selector).copied();
        let found: Option<Vec<FuncId>> = match self.instances(program, ty) {
            Some(classes) if program.closed_world => Some(classes.iter().copied().filter_map(method).collect()),
            Some(classes) => classes.iter().copied().map(method).collect(),
            None => program.closed_world.then(|| program.classes.ids().filter_map(method).collect()),
        };
        let found = found.map(|mut functions| {
            functions.sort_unstable();
            functions.dedup();
            Arc::from(functions)
        });
        self.targets.insert((selector, ty), found.clone());
        found
    }

    /// Whether every array of type `array` can hold every value of type `value`.
    pub fn can_store(&mut self, program: &Program, array: Type, value: Type) -> bool {
        let holds = |(ty, kind): (Type, &TypeKind)| match *kind {
            TypeKind::Array(component) => !program.is_subtype(ty, array) || program.is_subtype(value, component),
            _ => true,
        };
        program.closed_world && *self.stores.entry((array, value)).or_insert_with(|| program.types.iter().all(holds))
    }

    /// If the function boxes its argument, the field that then holds it.
    pub fn boxed_field(program: &Program, function: FuncId) -> Option<FieldId> {
        let function = &program.functions[function];
        let class = &program.classes[function.class];
        let [param] = function.signature.params[..] else { return None };
        let boxes = !param.is_reference()
            && class.flags.is_library
            && function.name == "valueOf"
            && class.name.strip_prefix("java.lang.").is_some_and(|name| WRAPPERS.contains(&name));
        class.fields.first().copied().filter(|&field| boxes && program.fields[field].ty == param)
    }
}
