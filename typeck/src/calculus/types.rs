//! Types (§3.1.1), interned.
//!
//! Invariant: equal ids mean identical spelling. Equivalence is a question for subtyping, so an
//! intersection keeps its parts in the order in which they were written.

use super::rule::Step;
use super::subtype::Memo;
use super::{ClassDef, ClassId, Primitive, VarDef, VarId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The most nodes that one type may have.
pub const MAX_TYPE_SIZE: u32 = 20_000;

/// How deeply one type may nest. A wildcard and its class count as two levels.
pub const MAX_TYPE_DEPTH: u16 = 2_400;

/// The steps that subtyping and inference may take between two calls of [`Types::refuel`].
pub const WORK_BUDGET: u32 = 3_000_000;

/// Names an interned [`Type`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(u32);

impl TypeId {
    pub const ERROR: TypeId = TypeId(0);
    pub const NULL: TypeId = TypeId(1);
    pub const VOID: TypeId = TypeId(2);
    pub const BOOLEAN: TypeId = TypeId::primitive(Primitive::Boolean);
    pub const INT: TypeId = TypeId::primitive(Primitive::Int);
    pub const OBJECT: TypeId = TypeId(11);
    /// The wildcard `?`.
    pub const UNBOUNDED: TypeId = TypeId(12);

    pub const fn primitive(primitive: Primitive) -> TypeId {
        TypeId(3 + primitive as u32)
    }

    pub fn as_primitive(self) -> Option<Primitive> {
        Primitive::ALL.get(self.0.wrapping_sub(3) as usize).copied()
    }

    /// Neither primitive nor `void`.
    pub fn is_reference(self) -> bool {
        self != Self::VOID && self.as_primitive().is_none()
    }
}

/// Names a type that inference is looking for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnknownId(pub u32);

/// An interned list of types; read it with [`Types::list`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct List {
    start: u32,
    len: u32,
}

impl List {
    pub const EMPTY: List = List { start: 0, len: 0 };

    pub fn is_empty(self) -> bool {
        self.len == 0
    }
}

pub type TypeList = SmallVec<[TypeId; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Already reported; fits everywhere, so that one mistake gives one error.
    Error,
    Null,
    Void,
    Primitive(Primitive),
    /// The arguments of an inner class start with those of its outer class.
    Class(ClassId, List),
    Raw(ClassId),
    Array(TypeId),
    Var(VarId),
    Unknown(UnknownId),
    Intersection(List),
    Union(List),
    /// Only as an argument of a class.
    Wildcard {
        upper: TypeId,
        lower: TypeId,
    },
    /// Stands for the n-th enclosing wildcard (thesis §5.1.1). Only the join makes these.
    WildcardRef(u32),
}

/// The rules for combining lower bounds, and with them for inference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum System {
    /// The paper's system.
    #[default]
    Union,
    /// Chapter 5 of the thesis.
    Join,
    /// The inference of the third edition of the Java Language Specification.
    Java5,
    /// The choices of today's javac, with its unsound rules for wildcards.
    Java,
}

/// What a type holds anywhere inside it.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    pub size: u32,
    depth: u16,
    /// How many wildcards must enclose the type for its references to be bound.
    pub free_refs: u32,
    pub has_var: bool,
    pub has_capture: bool,
    /// Also through the bounds of a capture variable.
    pub has_unknown: bool,
    pub has_error: bool,
}

/// All types of one compilation, with its class table and the bounds of its variables.
pub struct Types {
    pub system: System,
    pub through_union: super::ThroughUnion,
    pub(super) unions_met: u64,
    pub(super) java: super::java::Record,
    nodes: Vec<(Type, Summary)>,
    ids: FxHashMap<Type, TypeId>,
    items: Vec<TypeId>,
    lists: FxHashMap<TypeList, List>,
    pub(super) classes: Vec<ClassDef>,
    pub(super) vars: Vec<VarDef>,
    pub(super) memo: Memo,
    pub(super) trace: Option<Vec<Step>>,
    fuel: u32,
    exhausted: bool,
    steps: u64,
}

impl Default for Types {
    /// A table that holds `Object`, `Cloneable` and `Serializable`.
    fn default() -> Self {
        let mut types = Types {
            system: System::Union,
            through_union: super::ThroughUnion::Joined,
            unions_met: 0,
            java: Default::default(),
            nodes: Vec::new(),
            ids: FxHashMap::default(),
            items: Vec::new(),
            lists: FxHashMap::default(),
            classes: Vec::new(),
            vars: Vec::new(),
            memo: Memo::default(),
            trace: None,
            fuel: WORK_BUDGET,
            exhausted: false,
            steps: 0,
        };
        let constants = [Type::Error, Type::Null, Type::Void].into_iter().chain(Primitive::ALL.map(Type::Primitive));
        for constant in constants {
            types.intern(constant);
        }
        types.class(ClassId::OBJECT, &[]);
        types.wildcard(TypeId::OBJECT, TypeId::NULL);
        for (name, is_interface) in [("Object", false), ("Cloneable", true), ("Serializable", true)] {
            types.declare_class(name.into(), is_interface);
        }
        types
    }
}

impl Types {
    pub fn kind(&self, ty: TypeId) -> Type {
        self.nodes[ty.0 as usize].0
    }

    pub fn slice(&self, list: List) -> &[TypeId] {
        &self.items[list.start as usize..][..list.len as usize]
    }

    /// A copy of the list, so that the table can grow while it is read.
    pub fn list(&self, list: List) -> TypeList {
        TypeList::from_slice(self.slice(list))
    }

    pub fn class(&mut self, class: ClassId, args: &[TypeId]) -> TypeId {
        let args = self.intern_list(args);
        self.intern(Type::Class(class, args))
    }

    /// The raw type of a generic class, or else its only type.
    pub fn raw(&mut self, class: ClassId) -> TypeId {
        if self.class_def(class).params.is_empty() { self.class(class, &[]) } else { self.intern(Type::Raw(class)) }
    }

    pub fn array(&mut self, component: TypeId) -> TypeId {
        if component == TypeId::ERROR { component } else { self.intern(Type::Array(component)) }
    }

    pub fn var(&mut self, var: VarId) -> TypeId {
        self.intern(Type::Var(var))
    }

    pub fn unknown(&mut self, unknown: UnknownId) -> TypeId {
        self.intern(Type::Unknown(unknown))
    }

    pub fn wildcard(&mut self, upper: TypeId, lower: TypeId) -> TypeId {
        self.intern(Type::Wildcard { upper, lower })
    }

    /// The intersection of these parts, flat and without repeats. See [`Types::meet`] for the shortest one.
    pub fn intersection(&mut self, parts: impl IntoIterator<Item = TypeId>) -> TypeId {
        let flat = parts.into_iter().flat_map(|part| self.conjuncts(part)).collect();
        self.combine(flat, TypeId::OBJECT, Type::Intersection)
    }

    /// The union of these members, flat and without repeats. See [`Types::least_union`] for the shortest one.
    pub fn union(&mut self, members: impl IntoIterator<Item = TypeId>) -> TypeId {
        let flat = members.into_iter().flat_map(|member| self.disjuncts(member)).collect();
        self.combine(flat, TypeId::NULL, Type::Union)
    }

    /// The parts of an intersection, or else the type itself.
    pub fn conjuncts(&self, ty: TypeId) -> TypeList {
        match self.kind(ty) {
            Type::Intersection(parts) => self.list(parts),
            _ => TypeList::from_slice(&[ty]),
        }
    }

    /// The members of a union, or else the type itself.
    pub fn disjuncts(&self, ty: TypeId) -> TypeList {
        match self.kind(ty) {
            Type::Union(members) => self.list(members),
            _ => TypeList::from_slice(&[ty]),
        }
    }

    /// The types of which `ty` is directly made. The bounds of a variable are not among them.
    pub fn components(&self, ty: TypeId) -> TypeList {
        self.components_of(self.kind(ty))
    }

    /// The class of a class type, raw or not.
    pub fn class_of(&self, ty: TypeId) -> Option<ClassId> {
        match self.kind(ty) {
            Type::Class(class, _) | Type::Raw(class) => Some(class),
            _ => None,
        }
    }

    /// The arguments of a class type; none for any other type.
    pub fn args(&self, ty: TypeId) -> TypeList {
        match self.kind(ty) {
            Type::Class(_, args) => self.list(args),
            _ => TypeList::new(),
        }
    }

    pub fn is_wildcard(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), Type::Wildcard { .. } | Type::WildcardRef(_))
    }

    /// Whether this is a class type with a wildcard among its own arguments.
    pub fn has_wildcards(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), Type::Class(_, args) if self.slice(args).iter().any(|&arg| self.is_wildcard(arg)))
    }

    /// Whether the type is free of unknowns.
    pub fn is_proper(&self, ty: TypeId) -> bool {
        !self.summary(ty).has_unknown
    }

    pub fn has_error(&self, ty: TypeId) -> bool {
        self.summary(ty).has_error
    }

    /// Grants a new budget, and tells whether the last one ran out. Answers since then mean nothing.
    pub fn refuel(&mut self, budget: u32) -> bool {
        self.fuel = budget;
        std::mem::take(&mut self.exhausted)
    }

    pub fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    /// The steps taken on all budgets together.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Pays for one step; false once the budget is gone.
    pub fn spend(&mut self) -> bool {
        self.steps += 1;
        self.fuel = self.fuel.saturating_sub(1);
        self.exhausted |= self.fuel == 0;
        !self.exhausted
    }

    pub(super) fn give_up(&mut self) {
        self.exhausted = true;
    }

    pub(super) fn summary(&self, ty: TypeId) -> Summary {
        self.nodes[ty.0 as usize].1
    }

    fn combine(&mut self, mut parts: TypeList, identity: TypeId, make: fn(List) -> Type) -> TypeId {
        let mut seen = rustc_hash::FxHashSet::default();
        if parts.len() > 1 {
            parts.retain(|part| seen.insert(*part));
        }
        match parts[..] {
            [] => identity,
            [only] => only,
            _ if parts.contains(&TypeId::ERROR) => TypeId::ERROR,
            _ => {
                let list = self.intern_list(&parts);
                self.intern(make(list))
            }
        }
    }

    fn components_of(&self, kind: Type) -> TypeList {
        match kind {
            Type::Class(_, list) | Type::Intersection(list) | Type::Union(list) => self.list(list),
            Type::Array(component) => TypeList::from_slice(&[component]),
            Type::Wildcard { upper, lower } => TypeList::from_slice(&[upper, lower]),
            _ => TypeList::new(),
        }
    }

    fn intern_list(&mut self, items: &[TypeId]) -> List {
        if items.is_empty() {
            return List::EMPTY;
        }
        if let Some(&list) = self.lists.get(items) {
            return list;
        }
        let list = List { start: self.items.len() as u32, len: items.len() as u32 };
        self.items.extend_from_slice(items);
        self.lists.insert(TypeList::from_slice(items), list);
        list
    }

    pub(super) fn intern(&mut self, kind: Type) -> TypeId {
        self.spend();
        if let Some(&id) = self.ids.get(&kind) {
            return id;
        }
        let summary = self.summarise(kind);
        if summary.size > MAX_TYPE_SIZE || summary.depth > MAX_TYPE_DEPTH {
            self.give_up();
            return TypeId::ERROR;
        }
        let id = TypeId(self.nodes.len() as u32);
        self.nodes.push((kind, summary));
        self.ids.insert(kind, id);
        id
    }

    fn summarise(&self, kind: Type) -> Summary {
        let mut all = Summary { size: 1, ..Summary::default() };
        for component in self.components_of(kind) {
            let one = self.summary(component);
            all.size = all.size.saturating_add(one.size);
            all.depth = all.depth.max(one.depth + 1);
            all.free_refs = all.free_refs.max(one.free_refs);
            all.has_var |= one.has_var;
            all.has_capture |= one.has_capture;
            all.has_unknown |= one.has_unknown;
            all.has_error |= one.has_error;
        }
        match kind {
            Type::Error => all.has_error = true,
            Type::Unknown(_) => all.has_unknown = true,
            Type::Var(var) => {
                let def = self.var_def(var);
                all.has_var = true;
                all.has_capture = def.source.is_some();
                all.has_unknown = def.is_open;
            }
            Type::Wildcard { .. } => all.free_refs = all.free_refs.saturating_sub(1),
            Type::WildcardRef(index) => all.free_refs = index + 1,
            _ => {}
        }
        all
    }
}
