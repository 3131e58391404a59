//! A whole erased program: classes, functions, selectors, statics and strings.
//!
//! Invariant: a class has all its instance fields before any code that mentions it runs.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ClassId, Code, FieldId, FuncId, Known, Native, SelectorId, StaticId, StringId, Table, Type, TypeKind};

#[derive(Clone, Debug)]
pub struct Program {
    /// Whether no class, and no entry of a method table, is added once the program has started.
    pub closed_world: bool,
    pub known: Known,
    /// Add to this with [`Program::add_class`].
    pub classes: Table<ClassId, Class>,
    /// Add to this with [`Program::add_field`].
    pub fields: Table<FieldId, Field>,
    pub statics: Table<StaticId, Static>,
    pub functions: Table<FuncId, Function>,
    pub selectors: Table<SelectorId, Selector>,
    pub(crate) strings: Table<StringId, Arc<[u16]>>,
    string_ids: FxHashMap<Arc<[u16]>, StringId>,
    pub(crate) types: Table<Type, TypeKind>,
    pub(super) type_ids: FxHashMap<TypeKind, Type>,
    pub(super) class_types: Table<ClassId, Type>,
}

#[derive(Clone, Debug, Default)]
pub struct Class {
    /// As `Class.getName` gives it: `java.util.Map$Entry`.
    pub name: String,
    /// Empty for an anonymous class.
    pub simple_name: String,
    /// `None` for local and anonymous classes.
    pub canonical_name: Option<String>,
    pub flags: ClassFlags,
    /// `None` for `Object` and for interfaces.
    pub superclass: Option<ClassId>,
    /// The direct ones.
    pub interfaces: Vec<ClassId>,
    /// The instance fields that this class itself declares.
    pub fields: Vec<FieldId>,
    /// `() -> void`: this class's own static initialisers. The runtime initialises supertypes first.
    pub initializer: Option<FuncId>,
    /// `() -> E[]`, for an enum; needed once [`Native::needs_enum_values`] holds of a reachable native.
    pub enum_values: Option<FuncId>,
    /// Whether objects of exactly this class can exist. Must hold of `Object`, whose table arrays use.
    pub instantiated: bool,
    /// For an instantiated class: what each called selector runs, inherited methods included.
    pub methods: FxHashMap<SelectorId, FuncId>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ClassFlags {
    pub is_interface: bool,
    pub is_abstract: bool,
    pub is_final: bool,
    /// Declared with `enum`; not so the body of a constant.
    pub is_enum: bool,
    pub is_record: bool,
    pub is_member: bool,
    pub is_local: bool,
    pub is_anonymous: bool,
    /// The class of a lambda or method reference.
    pub is_synthetic: bool,
    /// An interface with a default method is initialised with the classes that implement it.
    pub has_default_methods: bool,
    /// Part of the class library rather than of the user's program.
    pub is_library: bool,
    /// What `Class.desiredAssertionStatus` answers.
    pub runs_assertions: bool,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub class: ClassId,
    pub ty: Type,
    /// Written only while its object is constructed.
    pub is_final: bool,
}

/// A static field. It starts as zero or `null`.
#[derive(Clone, Debug)]
pub struct Static {
    pub name: String,
    pub class: ClassId,
    pub ty: Type,
    /// Written only by its class's initialiser.
    pub is_final: bool,
}

/// A receiver is the first parameter.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Signature {
    pub params: Vec<Type>,
    pub result: Option<Type>,
}

/// A function in a class's table must accept that class as receiver, accept the selector's other
/// parameters, and return a subtype of its result. Otherwise erasure puts a bridge there.
#[derive(Clone, Debug)]
pub struct Selector {
    pub name: String,
    pub signature: Signature,
}

#[derive(Clone, Debug)]
pub struct Function {
    /// As a stack trace shows it: `main`, `<init>`, `<clinit>`, `lambda$main$0`.
    pub name: String,
    pub class: ClassId,
    /// The name of the source file, without folders.
    pub file: Arc<str>,
    /// Left out of stack traces, as bridges and lambda thunks are.
    pub hidden: bool,
    pub signature: Signature,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub enum Body {
    /// Not erased yet. To call it is an internal error.
    Missing,
    Code(Code),
    /// Only ever the target of a direct call.
    Native(Native),
}

impl Function {
    pub fn code(&self) -> Option<&Code> {
        if let Body::Code(code) = &self.body { Some(code) } else { None }
    }
}

impl Program {
    pub fn new(closed_world: bool) -> Self {
        let primitives = Type::PRIMITIVE_NAMES.iter().map(|_| TypeKind::Primitive);
        let mut program = Self {
            closed_world,
            known: Known::default(),
            classes: Table::default(),
            fields: Table::default(),
            statics: Table::default(),
            functions: Table::default(),
            selectors: Table::default(),
            strings: Table::default(),
            string_ids: FxHashMap::default(),
            types: primitives.chain([TypeKind::Null]).collect(),
            type_ids: FxHashMap::default(),
            class_types: Table::default(),
        };
        // The runtime makes these for strings and stack traces.
        program.array_of(Type::BYTE);
        program.array_of(Type::LONG);
        program
    }

    /// Its supertypes may be filled in afterwards.
    pub fn add_class(&mut self, class: Class) -> ClassId {
        let id = self.classes.push(class);
        let ty = self.intern(TypeKind::Class(id));
        self.class_types.push(ty);
        id
    }

    pub fn add_field(&mut self, field: Field) -> FieldId {
        let class = field.class;
        let id = self.fields.push(field);
        self.classes[class].fields.push(id);
        id
    }

    /// Interns a string literal, given in UTF-16.
    pub fn string(&mut self, text: &[u16]) -> StringId {
        if let Some(&id) = self.string_ids.get(text) {
            return id;
        }
        let text: Arc<[u16]> = text.into();
        let id = self.strings.push(text.clone());
        self.string_ids.insert(text, id);
        id
    }

    pub fn string_from(&mut self, text: &str) -> StringId {
        self.string(&text.encode_utf16().collect::<Vec<_>>())
    }

    pub fn text(&self, string: StringId) -> &[u16] {
        &self.strings[string]
    }

    /// The classes whose initialisers initialising `class` may run, in order.
    pub fn initialization_order(&self, class: ClassId) -> Vec<ClassId> {
        fn visit(
            program: &Program,
            id: ClassId,
            wanted: bool,
            seen: &mut FxHashSet<ClassId>,
            order: &mut Vec<ClassId>,
        ) {
            let class = &program.classes[id];
            if !(wanted && class.flags.is_interface) {
                for &parent in class.superclass.iter().chain(&class.interfaces) {
                    if seen.insert(parent) {
                        visit(program, parent, false, seen, order);
                    }
                }
            }
            let runs = wanted || !class.flags.is_interface || class.flags.has_default_methods;
            if runs && class.initializer.is_some() {
                order.push(id);
            }
        }
        let mut order = Vec::new();
        visit(self, class, true, &mut FxHashSet::default(), &mut order);
        order
    }
}
