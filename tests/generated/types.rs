//! Chooses types.
//!
//! Invariant: every type is well formed. Types grow upwards from one that can be constructed, so
//! nearly all have a value other than `null`.

use crate::model::{Generic, Named, Ty};
use crate::program::Generator;

impl Generator {
    pub fn any_type(&mut self, depth: u32) -> Ty {
        let start = self.any_constructible(depth);
        if self.one_in(6) { start } else { self.supertype(&start, depth) }
    }

    pub fn supertype(&mut self, ty: &Ty, depth: u32) -> Ty {
        let inner = depth.saturating_sub(1);
        match (self.rng.u8(..8), ty) {
            (0 | 1, _) if self.has_added_forms && depth > 0 => {
                let (above, other) = (self.supertype(ty, inner), self.argument(inner));
                if self.rng.bool() { Ty::Or(above.into(), other.into()) } else { Ty::Or(other.into(), above.into()) }
            }
            (2 | 3, _) if self.has_added_forms && depth > 0 => {
                Ty::And(self.supertype(ty, inner).into(), self.supertype(ty, inner).into())
            }
            (4, _) if self.one_in(4) => Ty::Object,
            (_, Ty::Named(named)) => {
                let heritage = self.model.heritage(*named);
                match self.choose(&heritage.tags).filter(|_| self.one_in(3)) {
                    Some(tag) => self.supertype(&Ty::exact(Generic::Tagged, Ty::Named(tag)), inner),
                    None => Ty::Named(self.pick(&heritage.ancestors)),
                }
            }
            (_, Ty::Exact(class, arg)) => {
                let class = self.pick(class.ancestors());
                let (upper, lower) = (self.supertype(arg, inner), self.subtype(arg, inner));
                match self.rng.u8(..5) {
                    0 => Ty::Exact(class, arg.clone()),
                    1 => Ty::wild(class, Ty::Object, lower),
                    2 | 3 if self.has_added_forms => Ty::wild(class, upper, lower),
                    _ => Ty::wild(class, upper, Ty::Null),
                }
            }
            (_, Ty::Array(component)) => {
                let wider = self.supertype(component, inner);
                if self.can_be_component(&wider) { Ty::Array(wider.into()) } else { ty.clone() }
            }
            (_, Ty::And(a, b)) => {
                let part = self.pick(&[a, b]);
                self.supertype(part, inner)
            }
            _ => ty.clone(),
        }
    }

    pub fn subtype(&mut self, ty: &Ty, depth: u32) -> Ty {
        let Some(start) = self.constructible(ty, depth) else { return ty.clone() };
        let above = self.supertype(&start, depth);
        match self.rng.u8(..4) {
            0 if self.has_added_forms && depth > 0 => Ty::Or(self.subtype(ty, depth - 1).into(), start.into()),
            _ if self.model.is_subtype(&above, ty) => above,
            1 if self.has_added_forms && depth > 0 => Ty::And(above.into(), ty.clone().into()),
            2 => ty.clone(),
            _ => start,
        }
    }

    /// A type that lies within these bounds, which must be in order.
    pub fn between(&mut self, upper: &Ty, lower: &Ty, depth: u32) -> Ty {
        let below = self.subtype(upper, depth);
        match self.rng.u8(..3) {
            _ if self.model.is_subtype(lower, &below) => below,
            0 if self.has_added_forms => Ty::Or(below.into(), lower.clone().into()),
            1 => upper.clone(),
            _ => lower.clone(),
        }
    }

    /// A subtype of `ty` that `new` can make, or the variable.
    pub fn constructible(&mut self, ty: &Ty, depth: u32) -> Option<Ty> {
        let mut found = Vec::new();
        self.propose(ty, depth, &mut found);
        found.retain(|candidate| self.model.is_subtype(candidate, ty));
        self.choose(&found)
    }

    fn propose(&mut self, ty: &Ty, depth: u32, found: &mut Vec<Ty>) {
        let inner = depth.saturating_sub(1);
        match (ty, ty.range()) {
            (Ty::Object, _) => found.push(self.any_constructible(inner)),
            (Ty::Text, _) => found.push(Ty::Text),
            (Ty::And(a, b) | Ty::Or(a, b), _) => [a, b].into_iter().for_each(|part| self.propose(part, depth, found)),
            (Ty::Array(component), _) => {
                let narrower = Some(self.subtype(component, inner)).filter(|it| self.can_be_component(it));
                found.extend(
                    [Some(ty.clone()), narrower.map(|narrower| Ty::Array(narrower.into()))].into_iter().flatten(),
                );
            }
            (Ty::Var, _) => {
                let (_, lower) = self.model.bounds.clone().expect("the variable is in scope");
                self.propose(&lower, inner, found);
                found.push(Ty::Var);
            }
            (Ty::Named(_), _) | (_, Some((Generic::Tagged, ..))) => {
                found.extend((0..self.model.classes.len()).map(|index| Ty::Named(Named::Class(index))));
            }
            (_, Some((_, upper, lower))) => {
                let arg = if upper == lower { upper.clone() } else { self.between(upper, lower, inner) };
                for arg in [&arg, if *lower == Ty::Null { upper } else { lower }] {
                    found.extend(self.containers_of(arg));
                }
            }
            _ => {}
        }
    }

    fn containers_of(&self, arg: &Ty) -> Vec<Ty> {
        let classes = [Generic::Box, Generic::Seq, Generic::Wide];
        (classes[..if self.has_added_forms { 3 } else { 1 }].iter())
            .filter(|class| self.model.is_subtype(&class.floor(), arg))
            .map(|&class| Ty::exact(class, arg.clone()))
            .collect()
    }

    fn any_constructible(&mut self, depth: u32) -> Ty {
        let class = Ty::Named(Named::Class(self.rng.usize(..self.model.classes.len())));
        match self.rng.u8(..8) {
            0..3 if depth > 0 => {
                let arg = self.argument(depth - 1);
                let containers = self.containers_of(&arg);
                self.pick(&containers)
            }
            3 | 4 if depth > 0 => {
                let component = Some(self.argument(depth - 1)).filter(|it| self.can_be_component(it));
                Ty::Array(component.unwrap_or(class).into())
            }
            5 | 6 if self.model.bounds.is_some() => Ty::Var,
            _ => class,
        }
    }

    fn argument(&mut self, depth: u32) -> Ty {
        if self.has_added_forms && self.one_in(12) { Ty::Null } else { self.any_type(depth) }
    }

    pub fn can_be_component(&self, ty: &Ty) -> bool {
        let is_compound = |part: &Ty| matches!(part, Ty::And(..) | Ty::Or(..) | Ty::Null);
        let element = std::iter::successors(Some(ty), |ty| if let Ty::Array(it) = ty { Some(&**it) } else { None });
        ty.is_reifiable() && (self.has_compound_arrays || !element.last().is_some_and(is_compound))
    }
}
