//! A random hierarchy of sealed types, and all the values of a type in it.
//!
//! Invariant: a class names only those before it, so a type has finitely many values. A class has the same
//! instantiations of all its generic ancestors, so no downcast is in doubt.

use super::values::{Argument, Atom, Ty, Value};
use fastrand::Rng;

pub const CONSTANTS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    SealedInterface,
    OpenInterface,
    AbstractSealedClass,
    SealedClass,
    OpenClass,
    FinalClass,
    /// A subclass of an open type that no pattern names.
    Outsider,
    Record,
    Enum,
}

impl Kind {
    fn is_interface(self) -> bool {
        matches!(self, Kind::SealedInterface | Kind::OpenInterface)
    }

    fn is_sealed(self) -> bool {
        matches!(self, Kind::SealedInterface | Kind::AbstractSealedClass | Kind::SealedClass)
    }

    fn is_open(self) -> bool {
        matches!(self, Kind::OpenInterface | Kind::OpenClass)
    }
}

pub struct Class {
    pub kind: Kind,
    /// What it gives to each generic ancestor. Just [`Argument::Parameter`] if it is generic itself.
    arguments: Vec<Argument>,
    parents: Vec<usize>,
    /// Starts with the class itself.
    pub ancestors: Vec<usize>,
    components: Vec<Ty>,
}

impl Class {
    pub fn is_generic(&self) -> bool {
        self.arguments == [Argument::Parameter]
    }
}

/// The class at index `n` is called `K<n>`.
pub struct Hierarchy {
    pub classes: Vec<Class>,
}

impl Hierarchy {
    /// The atoms, and two families. The records of the second hold values of the first.
    pub fn draw(rng: &mut Rng) -> Hierarchy {
        let mut hierarchy = Hierarchy { classes: Vec::new() };
        hierarchy.add(Kind::SealedInterface, Vec::new(), Vec::new());
        (0..2).for_each(|_| hierarchy.add(Kind::Record, Vec::new(), vec![Atom::Either.class()]));
        (0..2).for_each(|_| hierarchy.draw_family(rng));
        hierarchy
    }

    /// A type of the classes before `end`, which has values.
    pub fn draw_type(&self, rng: &mut Rng, end: usize) -> Ty {
        loop {
            let (one, other) = (self.draw_class_type(rng, end), self.draw_class_type(rng, end));
            let ty = match rng.u8(..8) {
                0 | 1 => Ty::Or(one.into(), other.into()),
                2 | 3 => Ty::And(one.into(), other.into()),
                4 => Ty::And(Ty::Or(one.into(), other.into()).into(), self.draw_class_type(rng, end).into()),
                _ => one,
            };
            if !self.values(&ty).is_empty() {
                return ty;
            }
        }
    }

    /// Every value of `ty` with no `null` in it.
    pub fn values(&self, ty: &Ty) -> Vec<Value> {
        if *ty == Ty::Int {
            return vec![Value::Seven];
        }
        let mut all = Vec::new();
        for (index, class) in self.classes.iter().enumerate() {
            let atoms = if class.is_generic() { Atom::ALL.map(Some).to_vec() } else { vec![None] };
            for atom in atoms.into_iter().filter(|&atom| self.is_instance(index, atom, ty)) {
                match class.kind {
                    Kind::SealedInterface | Kind::OpenInterface | Kind::AbstractSealedClass => {}
                    Kind::Enum => all.extend((0..CONSTANTS).map(|ordinal| Value::Constant(index, ordinal))),
                    Kind::Record => all.extend(self.rows(class, atom).map(|parts| Value::Record(index, atom, parts))),
                    _ => all.push(Value::Object(index, atom)),
                }
            }
        }
        all
    }

    pub fn text(&self) -> String {
        (0..self.classes.len()).map(|index| self.declaration(index) + "\n").collect()
    }

    /// Every way to fill a record's components.
    fn rows(&self, record: &Class, atom: Option<Atom>) -> impl Iterator<Item = Vec<Value>> {
        let mut rows = vec![Vec::new()];
        for component in &record.components {
            let values = self.values(&atom.map_or(component.clone(), |atom| component.subst(atom)));
            let extended =
                |row: Vec<Value>| values.iter().map(move |last| [&row[..], std::slice::from_ref(last)].concat());
            rows = rows.into_iter().flat_map(extended).collect();
        }
        rows.into_iter()
    }

    fn is_instance(&self, index: usize, atom: Option<Atom>, ty: &Ty) -> bool {
        let class = &self.classes[index];
        let gives = |atom| class.arguments.contains(&Argument::Exact(atom));
        let has = |candidate| atom == Some(candidate) || gives(candidate);
        match ty {
            Ty::Int | Ty::Parameter => false,
            Ty::Class(wanted, argument) => {
                class.ancestors.contains(wanted)
                    && argument.is_none_or(|argument| Atom::ALL.into_iter().any(|it| has(it) && argument.admits(it)))
            }
            Ty::And(a, b) => self.is_instance(index, atom, a) && self.is_instance(index, atom, b),
            Ty::Or(a, b) => self.is_instance(index, atom, a) || self.is_instance(index, atom, b),
        }
    }

    fn draw_class_type(&self, rng: &mut Rng, end: usize) -> Ty {
        let (index, atom) = (rng.usize(..end), Atom::ALL[rng.usize(..3)]);
        let index = rng.choice(&self.classes[index].ancestors).copied().unwrap_or(index);
        let arguments =
            [Argument::Exact(atom), Argument::Exact(atom), Argument::Any, Argument::Below(atom), Argument::Above(atom)];
        Ty::Class(index, rng.choice(arguments).filter(|_| self.classes[index].is_generic()))
    }

    fn draw_family(&mut self, rng: &mut Rng) {
        use Kind::{
            AbstractSealedClass, Enum, FinalClass, OpenClass, OpenInterface, Record, SealedClass, SealedInterface,
        };
        let start = self.classes.len();
        self.add(SealedInterface, Vec::new(), Vec::new());
        self.add(SealedInterface, vec![Argument::Parameter], Vec::new());
        let inner = [SealedInterface, SealedInterface, OpenInterface, AbstractSealedClass, SealedClass, OpenClass];
        let leaves = [Record, Record, Enum, FinalClass];
        let kinds = [rng.choose_multiple(inner, 3), rng.choose_multiple(leaves, 3), vec![Record]].concat();
        for kind in kinds {
            let can_extend = |parent: Kind| match kind {
                SealedInterface | OpenInterface | Record | Enum => parent.is_interface(),
                _ => parent.is_sealed() || parent.is_open(),
            };
            let parents = (start..self.classes.len()).filter(|&parent| can_extend(self.classes[parent].kind));
            let (count, parents) = (rng.usize(1..3), parents.collect::<Vec<_>>());
            let parents = rng.choose_multiple(parents, count);
            self.draw_class(rng, kind, parents, start);
        }
        for index in start..self.classes.len() {
            let is_childless = !self.classes.iter().any(|class| class.parents.contains(&index));
            match self.classes[index].kind {
                kind if kind.is_open() => self.draw_class(rng, Kind::Outsider, vec![index], start),
                kind if kind.is_sealed() && is_childless => self.draw_class(rng, FinalClass, vec![index], start),
                _ => {}
            }
        }
    }

    /// Keeps as many of `parents` as the invariant allows.
    fn draw_class(&mut self, rng: &mut Rng, kind: Kind, mut parents: Vec<usize>, family: usize) {
        let fixed =
            |parent: usize| Some(&self.classes[parent]).filter(|it| !it.is_generic() && !it.arguments.is_empty());
        let is_class = |&parent: &usize| !self.classes[parent].kind.is_interface();
        if parents.iter().all(is_class) || parents.iter().all(|&parent| fixed(parent).is_some()) {
            parents.truncate(1);
        }
        let can_be_generic = kind.is_interface() || matches!(kind, Kind::Record | Kind::FinalClass | Kind::Outsider);
        let arguments = match parents.iter().find_map(|&parent| fixed(parent)) {
            Some(parent) => parent.arguments.clone(),
            None if can_be_generic && (kind == Kind::Outsider || rng.u8(..3) == 0) => vec![Argument::Parameter],
            None if parents.iter().any(|&parent| self.classes[parent].is_generic()) => {
                let count = rng.usize(1..3);
                rng.choose_multiple(Atom::ALL.map(Argument::Exact), count)
            }
            None => Vec::new(),
        };
        self.add(kind, arguments, parents);
        if kind == Kind::Record {
            let index = self.classes.len() - 1;
            let small = [Ty::Int, Ty::Class(Atom::Either.class(), None), Ty::Parameter, Ty::Parameter];
            let small = &small[..if self.classes[index].is_generic() { 4 } else { 2 }];
            let mut components = vec![self.draw_type(rng, family)];
            components.extend(rng.choice(small).cloned());
            rng.shuffle(&mut components);
            components.truncate(rng.usize(1..4));
            self.classes[index].components = components;
        }
    }

    fn add(&mut self, kind: Kind, arguments: Vec<Argument>, parents: Vec<usize>) {
        let mut ancestors = vec![self.classes.len()];
        ancestors.extend(parents.iter().flat_map(|&parent| &self.classes[parent].ancestors));
        self.classes.push(Class { kind, arguments, parents, ancestors, components: Vec::new() });
    }

    fn declaration(&self, index: usize) -> String {
        let class = &self.classes[index];
        let is_permitted = class.parents.iter().any(|&parent| self.classes[parent].kind.is_sealed());
        let opening = if class.kind.is_open() && is_permitted { "non-sealed " } else { "" };
        let name = format!("K{index}{}", if class.is_generic() { "<T extends K0>" } else { "" });
        let components: Vec<String> = class.components.iter().zip(0..).map(|(ty, n)| format!("{ty} c{n}")).collect();
        let head = match class.kind {
            Kind::SealedInterface => format!("sealed interface {name}"),
            Kind::OpenInterface => format!("interface {name}"),
            Kind::AbstractSealedClass => format!("abstract sealed class {name}"),
            Kind::SealedClass => format!("sealed class {name}"),
            Kind::OpenClass => format!("class {name}"),
            Kind::FinalClass | Kind::Outsider => format!("final class {name}"),
            Kind::Record => format!("record {name}({})", components.join(", ")),
            Kind::Enum => format!("enum {name}"),
        };
        let body = match class.kind {
            Kind::SealedInterface | Kind::OpenInterface | Kind::Record => String::new(),
            Kind::Enum => (0..CONSTANTS).map(|ordinal| format!("E{ordinal}, ")).collect(),
            _ => format!("public String toString() {{ return \"K{index}\"; }} "),
        };
        let (mut extended, mut implemented) = (Vec::new(), Vec::new());
        for &parent in &class.parents {
            let is_alike = self.classes[parent].kind.is_interface() == class.kind.is_interface();
            let list = if is_alike { &mut extended } else { &mut implemented };
            match self.classes[parent].is_generic() {
                true => list.extend(class.arguments.iter().map(|argument| format!("K{parent}<{argument}>"))),
                false => list.push(format!("K{parent}")),
            }
        }
        let clause = |word, list: Vec<String>| {
            if list.is_empty() { String::new() } else { format!(" {word} {}", list.join(", ")) }
        };
        format!("{opening}{head}{}{} {{ {body}}}", clause("extends", extended), clause("implements", implemented))
    }
}
