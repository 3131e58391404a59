//! Chooses type arguments, and other ways to write or to bound them.

use super::Doubtful;
use crate::model::{Generic, Named, Ty, bounds_text};

/// A type argument as it is written, which may be a wildcard.
pub struct Bounded {
    pub text: String,
    pub upper: Ty,
}

impl Bounded {
    pub fn exactly(ty: &Ty) -> Bounded {
        Bounded { text: ty.to_string(), upper: ty.clone() }
    }

    fn between(upper: Ty, lower: &Ty) -> Bounded {
        Bounded { text: format!("?{}", bounds_text(&upper, lower)), upper }
    }
}

impl Doubtful {
    pub(super) fn atom(&mut self) -> Ty {
        self.base.pick(&self.atoms)
    }

    /// A type without the variable.
    pub(super) fn ground_argument(&mut self) -> Ty {
        match (self.base.rng.u8(..12), self.atom()) {
            (0, _) => Ty::Null,
            (1..4, atom) => self.around(atom),
            (_, atom) => atom,
        }
    }

    /// An argument of a supertype. It mostly has the variable in it, if there is one.
    pub(super) fn pattern(&mut self) -> Ty {
        match self.base.rng.u8(..6) {
            _ if self.base.model.bounds.is_none() => self.ground_argument(),
            0 => self.ground_argument(),
            1..4 => Ty::Var,
            _ => self.around(Ty::Var),
        }
    }

    fn around(&mut self, inner: Ty) -> Ty {
        match self.base.rng.u8(..10) {
            0 | 1 => Ty::Or(inner.into(), self.atom().into()),
            2 => Ty::And(inner.into(), Ty::Named(Named::Interface(0)).into()),
            3 => Ty::wild(Generic::Box, inner, Ty::Null),
            4 => Ty::wild(Generic::Wide, Ty::Object, inner),
            5 => Ty::Array(inner.into()),
            6 => Ty::wild(Generic::Box, inner.clone(), inner),
            _ => Ty::exact(Generic::Box, inner),
        }
    }

    /// The same type, often in other words.
    pub(super) fn respell(&mut self, ty: &Ty) -> Ty {
        let is_below = |a, b| self.base.model.is_subtype(a, b);
        let other = match ty {
            Ty::Or(a, b) if is_below(a, b) => (**b).clone(),
            Ty::Or(a, b) if is_below(b, a) => (**a).clone(),
            Ty::And(a, b) if is_below(a, b) => (**a).clone(),
            Ty::Or(a, b) => Ty::Or(b.clone(), a.clone()),
            Ty::And(a, b) => Ty::And(b.clone(), a.clone()),
            Ty::Wild { class, upper, lower } if upper == lower => Ty::Exact(*class, upper.clone()),
            Ty::Exact(class, arg) => Ty::exact(*class, self.respell(arg)),
            // The declared lower bound holds whatever the wildcard says.
            Ty::Wild { class, upper, lower } if is_below(lower, &class.floor()) => {
                Ty::wild(*class, (**upper).clone(), class.floor())
            }
            _ => ty.clone(),
        };
        if self.base.rng.bool() { other } else { ty.clone() }
    }

    /// An argument that contains `ty`.
    pub(super) fn loosen(&mut self, ty: &Ty) -> Bounded {
        let ty = self.respell(ty);
        match self.base.rng.u8(..8) {
            0 => Bounded::between(Ty::Object, &Ty::Null),
            1 => Bounded::between(self.base.supertype(&ty, 0), &Ty::Null),
            2 => Bounded::between(Ty::Object, &ty),
            _ => Bounded::exactly(&ty),
        }
    }

    /// What a careless downcast might read out of these arguments.
    pub(super) fn guess(&mut self, seen: &[Ty]) -> Ty {
        match self.base.choose(seen).filter(|_| !self.base.one_in(6)) {
            Some(ty) => self.piece_of(&ty),
            None => self.atom(),
        }
    }

    fn piece_of(&mut self, ty: &Ty) -> Ty {
        let ty = self.respell(ty);
        let inner = match &ty {
            Ty::Exact(_, inner) | Ty::Array(inner) => inner,
            Ty::Wild { upper, lower, .. } if **lower == Ty::Null => upper,
            Ty::Wild { lower, .. } => lower,
            Ty::And(a, b) | Ty::Or(a, b) => self.base.pick(&[a, b]),
            _ => return ty,
        };
        if self.base.one_in(3) { ty } else { self.piece_of(inner) }
    }
}
