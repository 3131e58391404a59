//! Where fields, dispatch slots and type tests lie, and the image that tells the runtime.
//!
//! Invariant: what has been placed stays where it is when the program grows.

use jl5_runtime::abi::{self, Region};
use jl5_runtime::image::{ClassInfo, Image, KnownLayout, TypeInfo, TypeTest, flags};
use jl5_runtime::{Fault, Primitive};
use rustc_hash::FxHashMap;

use crate::ir::{ClassId, FieldId, FuncId, Id, KnownClass, KnownField, Program, SelectorId, Table, Type, TypeKind};

#[derive(Default)]
pub(crate) struct Layout {
    offsets: Table<FieldId, u32>,
    sizes: Table<ClassId, u32>,
    slots: Table<SelectorId, u32>,
    targets: Table<SelectorId, Targets>,
    only_instances: FxHashMap<Type, Option<ClassId>>,
    test_numbers: FxHashMap<(Type, bool), u32>,
    /// The tests that the runtime has not been told of.
    pub new_tests: Vec<TypeTest>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Targets {
    None,
    One(FuncId),
    Many,
}

pub(crate) fn number(id: impl Id) -> u32 {
    id.index() as u32
}

/// The base-2 logarithm of a type's size in a field or array.
pub(super) fn size_shift(ty: Type) -> u32 {
    Primitive::ALL.get(ty.index()).map_or(2, |primitive| primitive.shift())
}

impl Layout {
    /// Takes in all that the program has.
    pub fn update(&mut self, program: &Program) -> Result<(), String> {
        let counts: [(&str, usize, Region); 3] = [
            ("types", program.types.len(), abi::TYPES),
            ("string literals", program.strings.len(), abi::STRINGS),
            ("static fields", program.statics.len(), abi::STATICS),
        ];
        if let Some((what, _, region)) = counts.iter().find(|(_, count, region)| *count > region.capacity as usize) {
            return Err(format!("the program has more than {} {what}", region.capacity));
        }
        if let Some(missing) = KnownClass::all().find(|&known| program.known.class(known).is_none()) {
            return Err(format!("internal error: the program lacks class {}", missing.name().1));
        }
        self.offsets = Table::filled(program.fields.len(), 0);
        self.sizes = Table::filled(program.classes.len(), 0);
        for class in program.classes.ids() {
            self.place_fields(program, class);
        }
        let size_of = |known| program.known.class(known).map(|class| self.sizes[class]);
        if size_of(KnownClass::String) > Some(abi::STRINGS.stride) || size_of(KnownClass::Class) > Some(8) {
            return Err("internal error: String or Class has too many fields".to_owned());
        }
        self.place_selectors(program);
        Ok(())
    }

    /// Widest first, except that a narrower field may fill the gap before a `long` or `double`.
    fn place_fields(&mut self, program: &Program, id: ClassId) -> u32 {
        if self.sizes[id] == 0 {
            let class = &program.classes[id];
            let mut end = class.superclass.map_or(abi::FIELDS_OFFSET, |parent| self.place_fields(program, parent));
            let size = |field: FieldId| 1u32 << size_shift(program.fields[field].ty);
            let mut fields = class.fields.clone();
            fields.sort_by_key(|&field| std::cmp::Reverse(size(field)));
            if end.next_multiple_of(4) % 8 == 4
                && let Some(narrow) = fields.iter().position(|&field| size(field) == 4)
            {
                fields[..=narrow].rotate_right(1);
            }
            for field in fields {
                self.offsets[field] = end.next_multiple_of(size(field));
                end = self.offsets[field] + size(field);
            }
            self.sizes[id] = end;
        }
        self.sizes[id]
    }

    /// In a closed world, selectors share a slot when no class has both.
    fn place_selectors(&mut self, program: &Program) {
        if !program.closed_world {
            self.slots = program.selectors.ids().map(number).collect();
            self.targets = Table::filled(program.selectors.len(), Targets::Many);
            return;
        }
        self.targets = Table::filled(program.selectors.len(), Targets::None);
        let mut owners = Table::<SelectorId, Vec<ClassId>>::filled(program.selectors.len(), Vec::new());
        for (id, class) in program.classes.iter() {
            for (&selector, &function) in &class.methods {
                owners[selector].push(id);
                let target = &mut self.targets[selector];
                let same = [Targets::None, Targets::One(function)].contains(target);
                *target = if same { Targets::One(function) } else { Targets::Many };
            }
        }
        let mut shared: Vec<_> = program.selectors.ids().filter(|&id| self.targets[id] == Targets::Many).collect();
        shared.sort_by_key(|&selector| std::cmp::Reverse(owners[selector].len()));
        let mut next_free = Table::<ClassId, u32>::filled(program.classes.len(), 0);
        self.slots = Table::filled(program.selectors.len(), 0);
        for selector in shared {
            let slot = owners[selector].iter().map(|&class| next_free[class]).max().unwrap_or(0);
            owners[selector].iter().for_each(|&class| next_free[class] = slot + 1);
            self.slots[selector] = slot;
        }
    }

    pub(super) fn offset(&self, field: FieldId) -> u32 {
        self.offsets[field]
    }

    pub(super) fn words(&self, class: ClassId) -> u32 {
        self.sizes[class].div_ceil(8)
    }

    pub(super) fn slot(&self, selector: SelectorId) -> u32 {
        self.slots[selector]
    }

    /// The function that every receiver runs, if there is one. Such a selector has no slot.
    pub(super) fn only_target(&self, selector: SelectorId) -> Option<FuncId> {
        if let Targets::One(function) = self.targets[selector] { Some(function) } else { None }
    }

    /// The slots of a class's table.
    pub fn methods<'a>(&'a self, program: &'a Program, class: ClassId) -> impl Iterator<Item = (u32, FuncId)> + 'a {
        let methods = program.classes[class].methods.iter();
        let dispatched = methods.filter(|&(&selector, _)| self.targets[selector] == Targets::Many);
        dispatched.map(|(&selector, &function)| (self.slots[selector], function))
    }

    /// The type that every instance of `ty` has exactly, if there is one.
    pub(super) fn exact_type(&mut self, program: &Program, ty: Type) -> Option<Type> {
        let class = match *program.kind(ty) {
            TypeKind::Array(component) if !component.is_reference() => return Some(ty),
            TypeKind::Class(class) => class,
            _ => return None,
        };
        let above_arrays = KnownClass::ABOVE_ARRAYS.iter().any(|&known| program.known.class(known) == Some(class));
        if above_arrays || !program.closed_world {
            return None;
        }
        let only = *self.only_instances.entry(ty).or_insert_with(|| {
            let mut below =
                program.classes.iter().filter(|(id, sub)| sub.instantiated && program.is_subclass(*id, class));
            below.next().filter(|_| below.next().is_none()).map(|(id, _)| id)
        });
        only.map(|class| program.class_type(class))
    }

    /// The number of the bit that answers a test, unless there is no room for another.
    pub(super) fn test(&mut self, target: Type, admits_null: bool) -> Option<u32> {
        let next = self.test_numbers.len() as u32;
        let known = self.test_numbers.get(&(target, admits_null)).copied();
        if known.is_some() || next == abi::TEST_CAPACITY {
            return known;
        }
        self.test_numbers.insert((target, admits_null), next);
        self.new_tests.push(TypeTest { target: number(target), admits_null });
        Some(next)
    }

    /// Leaves out the first `known_strings` literals. `code` gives the offset at which a function can be called.
    pub fn image(
        &self,
        program: &Program,
        known_strings: usize,
        code: &mut dyn FnMut(FuncId) -> u32,
    ) -> Result<Image, String> {
        let numbers = |types: &[Type]| types.iter().copied().map(number).collect();
        let types = program.types.iter().map(|(ty, kind)| match kind {
            TypeKind::Primitive => TypeInfo::Primitive(Primitive::ALL[ty.index()]),
            TypeKind::Null => TypeInfo::Null,
            TypeKind::Class(class) => TypeInfo::Class(Box::new(self.class_info(program, *class, code))),
            TypeKind::Array(component) => TypeInfo::Array(number(*component)),
            TypeKind::Intersection(parts) => TypeInfo::Intersection(numbers(parts)),
            TypeKind::Union(parts) => TypeInfo::Union(numbers(parts)),
        });
        let types = types.collect();
        let references = program.statics.iter().filter(|(_, field)| field.ty.is_reference());
        Ok(Image {
            types,
            new_strings: program.strings.values().skip(known_strings).map(|text| text.to_vec()).collect(),
            static_roots: references.map(|(id, _)| number(id)).collect(),
            known: self.known(program, code).ok_or("internal error: String or Throwable lacks a field")?,
        })
    }

    fn class_info(&self, program: &Program, id: ClassId, code: &mut dyn FnMut(FuncId) -> u32) -> ClassInfo {
        let class = &program.classes[id];
        let type_number = |&class: &ClassId| number(program.class_type(class));
        let lineage = std::iter::successors(Some(class), |class| Some(&program.classes[class.superclass?]));
        let references =
            lineage.flat_map(|class| &class.fields).filter(|&&field| program.fields[field].ty.is_reference());
        let mut methods = Vec::new();
        for (slot, function) in self.methods(program, id) {
            methods.resize(methods.len().max(slot as usize + 1), super::Linker::UNREACHABLE);
            methods[slot as usize] = code(function);
        }
        let bits = [
            (class.flags.is_interface, flags::INTERFACE),
            (class.flags.is_enum, flags::ENUM),
            (class.flags.is_record, flags::RECORD),
            (class.flags.is_member, flags::MEMBER),
            (class.flags.is_local, flags::LOCAL),
            (class.flags.is_anonymous, flags::ANONYMOUS),
            (class.flags.is_synthetic, flags::SYNTHETIC),
            (class.flags.is_library, flags::LIBRARY),
            (class.flags.has_default_methods, flags::DEFAULT_METHODS),
            (class.instantiated, flags::INSTANTIATED),
            (class.flags.runs_assertions, flags::ASSERTIONS),
        ];
        ClassInfo {
            name: class.name.clone(),
            simple_name: class.simple_name.clone(),
            canonical_name: class.canonical_name.clone(),
            flags: bits.into_iter().filter_map(|(set, bit)| set.then_some(bit)).sum(),
            superclass: class.superclass.as_ref().map(type_number),
            interfaces: class.interfaces.iter().map(type_number).collect(),
            size: self.sizes[id],
            reference_offsets: references.map(|&field| self.offsets[field]).collect(),
            methods,
            initializer: class.initializer.map(&mut *code),
            enum_values: class.enum_values.map(code),
        }
    }

    fn known(&self, program: &Program, code: &mut dyn FnMut(FuncId) -> u32) -> Option<KnownLayout> {
        let class = |known| number(program.known_type(known));
        let field = |known| Some(self.offsets[program.known_field(known)?]);
        let byte_array = number(program.find_array_of(Type::BYTE)?);
        Some(KnownLayout {
            null: number(Type::NULL),
            object: class(KnownClass::Object),
            class: class(KnownClass::Class),
            string: class(KnownClass::String),
            error: class(KnownClass::Error),
            byte_array,
            long_array: number(program.find_array_of(Type::LONG)?),
            string_array: program.find_array_of(program.known_type(KnownClass::String)).map(number),
            array_interfaces: vec![class(KnownClass::Cloneable), class(KnownClass::Serializable)],
            faults: Fault::ALL.map(|fault| class(KnownClass::Fault(fault))).into(),
            string_value: field(KnownField::StringValue)?,
            string_coder: field(KnownField::StringCoder)?,
            throwable_message: field(KnownField::ThrowableMessage)?,
            throwable_cause: field(KnownField::ThrowableCause)?,
            throwable_trace: field(KnownField::ThrowableTrace)?,
            report_uncaught: program.known.report_uncaught.map(code),
        })
    }
}
