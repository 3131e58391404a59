//! The types and values of a sealed hierarchy. A class is its index there.

use std::fmt;

/// What a type argument is at run time: one of two records, or the sealed interface of both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Atom {
    Either,
    Left,
    Right,
}

impl Atom {
    pub const ALL: [Atom; 3] = [Atom::Either, Atom::Left, Atom::Right];

    pub fn class(self) -> usize {
        self as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    /// That of the class which is being declared.
    Parameter,
    Exact(Atom),
    Any,
    Below(Atom),
    Above(Atom),
}

impl Argument {
    pub fn admits(self, atom: Atom) -> bool {
        match self {
            Argument::Parameter | Argument::Any => true,
            Argument::Exact(exact) => atom == exact,
            Argument::Below(upper) => atom == upper || upper == Atom::Either,
            Argument::Above(lower) => atom == lower || atom == Atom::Either,
        }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub enum Ty {
    Int,
    Parameter,
    Class(usize, Option<Argument>),
    And(Box<Ty>, Box<Ty>),
    Or(Box<Ty>, Box<Ty>),
}

impl Ty {
    /// The parameter is only ever the whole type of a component.
    pub fn subst(&self, atom: Atom) -> Ty {
        if *self == Ty::Parameter { Ty::Class(atom.class(), None) } else { self.clone() }
    }
}

/// An instance of a generic class knows its type argument.
#[derive(Clone, PartialEq, Eq)]
pub enum Value {
    /// The only `int`.
    Seven,
    Constant(usize, usize),
    Object(usize, Option<Atom>),
    Record(usize, Option<Atom>, Vec<Value>),
}

impl Value {
    pub fn class(&self) -> Option<usize> {
        match *self {
            Value::Seven => None,
            Value::Constant(class, _) | Value::Object(class, _) | Value::Record(class, ..) => Some(class),
        }
    }

    /// The class, with its type argument.
    pub fn ty(&self) -> Ty {
        match *self {
            Value::Seven => Ty::Int,
            Value::Constant(class, _) => Ty::Class(class, None),
            Value::Object(class, atom) | Value::Record(class, atom, _) => Ty::Class(class, atom.map(Argument::Exact)),
        }
    }

    pub fn expression(&self) -> String {
        match self {
            Value::Seven => "7".to_owned(),
            Value::Constant(class, ordinal) => format!("K{class}.E{ordinal}"),
            Value::Object(..) => format!("new {}()", self.ty()),
            Value::Record(_, _, parts) => {
                format!("new {}({})", self.ty(), parts.iter().map(Value::expression).collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// What its `toString` gives.
    pub fn printed(&self) -> String {
        match self {
            Value::Seven => "7".to_owned(),
            Value::Constant(_, ordinal) => format!("E{ordinal}"),
            Value::Object(class, _) => format!("K{class}"),
            Value::Record(class, _, parts) => {
                let parts: Vec<String> =
                    parts.iter().zip(0..).map(|(it, n)| format!("c{n}={}", it.printed())).collect();
                format!("K{class}[{}]", parts.join(", "))
            }
        }
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Argument::Parameter => write!(f, "T"),
            Argument::Exact(atom) => write!(f, "K{}", atom.class()),
            Argument::Any => write!(f, "?"),
            Argument::Below(atom) => write!(f, "? extends K{}", atom.class()),
            Argument::Above(atom) => write!(f, "? super K{}", atom.class()),
        }
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Int => write!(f, "int"),
            Ty::Parameter => write!(f, "T"),
            Ty::Class(class, None) => write!(f, "K{class}"),
            Ty::Class(class, Some(argument)) => write!(f, "K{class}<{argument}>"),
            Ty::And(a, b) if matches!(**a, Ty::Or(..)) => write!(f, "({a}) & {b}"),
            Ty::And(a, b) => write!(f, "{a} & {b}"),
            Ty::Or(a, b) => write!(f, "{a} | {b}"),
        }
    }
}
