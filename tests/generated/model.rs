//! The generator's own model of types, which shares nothing with the checker.
//!
//! Invariant: both relations err on the side of "don't know". What `is_subtype` affirms the checker
//! must accept, and what `refutes` affirms it must reject.

use std::fmt;

/// The generic classes of `common.jl5` and `added.jl5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generic {
    Source,
    Sink,
    Tagged,
    Box,
    Seq,
    Wide,
}

impl Generic {
    /// The class and all that it extends. Each passes its argument on unchanged.
    pub fn ancestors(self) -> &'static [Generic] {
        use Generic::{Box, Seq, Sink, Source, Tagged, Wide};
        match self {
            Source => &[Source],
            Sink => &[Sink],
            Tagged => &[Tagged],
            Box => &[Box, Source, Sink],
            Seq => &[Seq, Source],
            Wide => &[Wide, Box, Source, Sink],
        }
    }

    /// The declared lower bound of the parameter.
    pub fn floor(self) -> Ty {
        if self == Generic::Wide { Ty::Named(Named::Class(0)) } else { Ty::Null }
    }
}

/// A class or interface without parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Named {
    Node,
    Interface(usize),
    Class(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ty {
    Object,
    Null,
    /// `String`.
    Text,
    Named(Named),
    /// The parameter of the method that is being written.
    Var,
    Exact(Generic, Box<Ty>),
    Wild {
        class: Generic,
        upper: Box<Ty>,
        lower: Box<Ty>,
    },
    Array(Box<Ty>),
    And(Box<Ty>, Box<Ty>),
    Or(Box<Ty>, Box<Ty>),
}

impl Ty {
    pub fn exact(class: Generic, arg: Ty) -> Ty {
        Ty::Exact(class, arg.into())
    }

    pub fn wild(class: Generic, upper: Ty, lower: Ty) -> Ty {
        Ty::Wild { class, upper: upper.into(), lower: lower.into() }
    }

    /// The class of a generic type, and the upper and lower bound of its argument.
    pub fn range(&self) -> Option<(Generic, &Ty, &Ty)> {
        match self {
            Ty::Exact(class, arg) => Some((*class, arg, arg)),
            Ty::Wild { class, upper, lower } => Some((*class, upper, lower)),
            _ => None,
        }
    }

    pub fn is_reifiable(&self) -> bool {
        match self {
            Ty::Object | Ty::Null | Ty::Text | Ty::Named(_) => true,
            Ty::Var | Ty::Exact(..) => false,
            Ty::Wild { upper, lower, .. } => **upper == Ty::Object && **lower == Ty::Null,
            Ty::Array(component) => component.is_reifiable(),
            Ty::And(a, b) | Ty::Or(a, b) => a.is_reifiable() && b.is_reifiable(),
        }
    }

    /// Whether the type, or any inside it, passes `test`.
    pub fn has(&self, test: &impl Fn(&Ty) -> bool) -> bool {
        test(self)
            || match self {
                Ty::Object | Ty::Null | Ty::Text | Ty::Named(_) | Ty::Var => false,
                Ty::Exact(_, inner) | Ty::Array(inner) => inner.has(test),
                Ty::And(a, b) | Ty::Or(a, b) | Ty::Wild { upper: a, lower: b, .. } => a.has(test) || b.has(test),
            }
    }

    pub fn subst(&self, arg: &Ty) -> Ty {
        self.map_leaves(&|leaf| if *leaf == Ty::Var { arg } else { leaf }.clone())
    }

    /// A type of the same shape, with `class` in the place of every class.
    pub fn with_classes_as(&self, class: &Ty) -> Ty {
        self.map_leaves(&|leaf| if matches!(leaf, Ty::Named(Named::Class(_))) { class } else { leaf }.clone())
    }

    fn map_leaves(&self, change: &impl Fn(&Ty) -> Ty) -> Ty {
        let inner = |ty: &Ty| Box::new(ty.map_leaves(change));
        match self {
            Ty::Object | Ty::Null | Ty::Text | Ty::Named(_) | Ty::Var => change(self),
            Ty::Exact(class, ty) => Ty::Exact(*class, inner(ty)),
            Ty::Wild { class, upper, lower } => Ty::Wild { class: *class, upper: inner(upper), lower: inner(lower) },
            Ty::Array(component) => Ty::Array(inner(component)),
            Ty::And(a, b) => Ty::And(inner(a), inner(b)),
            Ty::Or(a, b) => Ty::Or(inner(a), inner(b)),
        }
    }
}

/// What a class or interface inherits, directly or not.
#[derive(Clone, Default)]
pub struct Heritage {
    /// Starts with the class itself.
    pub ancestors: Vec<Named>,
    /// The arguments of its instantiations of `Tagged`.
    pub tags: Vec<Named>,
}

pub struct Model {
    pub interfaces: Vec<Heritage>,
    pub classes: Vec<Heritage>,
    /// The upper and lower bound of [`Ty::Var`], in a generic method.
    pub bounds: Option<(Ty, Ty)>,
}

impl Model {
    pub fn heritage(&self, named: Named) -> Heritage {
        match named {
            Named::Node => Heritage { ancestors: vec![Named::Node], tags: Vec::new() },
            Named::Interface(index) => self.interfaces[index].clone(),
            Named::Class(index) => self.classes[index].clone(),
        }
    }

    pub fn is_subtype(&self, sub: &Ty, sup: &Ty) -> bool {
        match (sub, sup, &self.bounds) {
            _ if sub == sup => true,
            (Ty::Null, _, _) | (_, Ty::Object, _) => true,
            (Ty::Or(a, b), _, _) => self.is_subtype(a, sup) && self.is_subtype(b, sup),
            (_, Ty::And(a, b), _) => self.is_subtype(sub, a) && self.is_subtype(sub, b),
            (Ty::And(a, b), _, _) if self.is_subtype(a, sup) || self.is_subtype(b, sup) => true,
            (_, Ty::Or(a, b), _) if self.is_subtype(sub, a) || self.is_subtype(sub, b) => true,
            (Ty::Var, _, Some((upper, _))) => self.is_subtype(upper, sup),
            (_, Ty::Var, Some((_, lower))) => self.is_subtype(sub, lower),
            (Ty::Array(a), Ty::Array(b), _) => self.is_subtype(a, b),
            (Ty::Named(a), Ty::Named(b), _) => self.heritage(*a).ancestors.contains(b),
            (Ty::Named(named), _, _) => (self.heritage(*named).tags.iter())
                .any(|&tag| self.is_subtype(&Ty::exact(Generic::Tagged, Ty::Named(tag)), sup)),
            (Ty::Wild { .. }, Ty::Exact(..), _) => false,
            _ => sub.range().zip(sup.range()).is_some_and(|((class, upper, lower), (wanted, most, least))| {
                class.ancestors().contains(&wanted) && self.is_subtype(upper, most) && self.is_subtype(least, lower)
            }),
        }
    }

    /// Whether `sub` is surely no subtype of `sup`. Neither may mention the variable.
    pub fn refutes(&self, sub: &Ty, sup: &Ty) -> bool {
        match (sub, sup) {
            (Ty::Null, _) | (_, Ty::Object) => false,
            (Ty::Or(a, b), _) => self.refutes(a, sup) || self.refutes(b, sup),
            (_, Ty::And(a, b)) => self.refutes(sub, a) || self.refutes(sub, b),
            (Ty::And(a, b), Ty::Named(_)) => self.refutes(a, sup) && self.refutes(b, sup),
            (Ty::And(..), _) => false,
            (_, Ty::Or(a, b)) => self.refutes(sub, a) && self.refutes(sub, b),
            (Ty::Array(a), Ty::Array(b)) => self.refutes(a, b),
            (Ty::Named(a), Ty::Named(b)) => !self.heritage(*a).ancestors.contains(b),
            (Ty::Named(named), _) => (self.heritage(*named).tags.iter())
                .all(|&tag| self.refutes(&Ty::exact(Generic::Tagged, Ty::Named(tag)), sup)),
            _ => sub.range().zip(sup.range()).is_none_or(|((class, upper, lower), (wanted, most, least))| {
                !class.ancestors().contains(&wanted)
                    || self.refutes(upper, most)
                    || self.refutes(least, &Ty::Or(lower.clone().into(), class.floor().into()))
            }),
        }
    }

    /// Whether the members of `sub`, a subtype of `sup`, can be used wherever those of `sup` can.
    pub fn can_serve_as(&self, sub: &Ty, sup: &Ty) -> bool {
        let is_precise = match (sub, &self.bounds) {
            (Ty::Var, Some((upper, _))) => self.can_serve_as(upper, sup),
            // Among the views of one generic method, the choice does not look at the expected type.
            (Ty::And(..), _) if matches!(sup.range(), Some((Generic::Seq, ..))) => false,
            (Ty::And(a, b) | Ty::Or(a, b), _) => [a, b].into_iter().all(|part| self.can_serve_as(part, sup)),
            _ => true,
        };
        is_precise && !self.is_subtype(sub, &Ty::Null)
    }
}

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Named::Node => write!(f, "Node"),
            Named::Interface(index) => write!(f, "I{index}"),
            Named::Class(index) => write!(f, "C{index}"),
        }
    }
}

/// The clauses that give a wildcard or parameter these bounds.
pub fn bounds_text(upper: &Ty, lower: &Ty) -> String {
    let upper = if *upper == Ty::Object { String::new() } else { format!(" extends {upper}") };
    if *lower == Ty::Null { upper } else { format!("{upper} super {lower}") }
}

/// A type with the parentheses that it needs inside a larger one.
pub struct Grouped<'a>(pub &'a Ty);

impl fmt::Display for Grouped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Ty::And(..) | Ty::Or(..) => write!(f, "({})", self.0),
            ty => ty.fmt(f),
        }
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Object => write!(f, "Object"),
            Ty::Null => write!(f, "null"),
            Ty::Text => write!(f, "String"),
            Ty::Named(named) => named.fmt(f),
            Ty::Var => write!(f, "T"),
            Ty::Exact(class, arg) => write!(f, "{class:?}<{arg}>"),
            Ty::Wild { class, upper, lower } => write!(f, "{class:?}<?{}>", bounds_text(upper, lower)),
            Ty::Array(component) => write!(f, "{}[]", Grouped(component)),
            Ty::And(a, b) => write!(f, "{} & {}", Grouped(a), Grouped(b)),
            Ty::Or(a, b) => write!(f, "{a} | {b}"),
        }
    }
}
