//! Writes expressions from the type that they must have.
//!
//! Invariant: where type arguments are left out, the generator knows some that would do.

use crate::model::{Generic, Grouped, Named, Ty};
use crate::program::{Generator, Local, Method};

/// Whether the checker expects exactly the type that the generator aims at. A lambda needs that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Exact,
    /// It expects a supertype, or an unknown.
    Loose,
}

impl Generator {
    /// An expression that can be assigned to `ty`.
    pub fn value(&mut self, ty: &Ty, target: Target, depth: u32) -> String {
        match depth.checked_sub(1).and_then(|inner| self.compound(ty, target, inner)) {
            Some(text) => text,
            None => match self.local_below(ty).filter(|_| !self.one_in(3)) {
                Some(local) => local.name,
                None => self.creation(ty, depth.saturating_sub(1)),
            },
        }
    }

    /// An expression with the members of `ty`, and whose type is known to be `ty` or below it.
    pub fn receiver(&mut self, ty: &Ty, depth: u32) -> String {
        match self.local_below(ty).filter(|local| self.model.can_serve_as(&local.ty, ty) && !self.one_in(4)) {
            Some(local) => local.name,
            None => {
                let below = Some(self.subtype(ty, 1)).filter(|below| self.model.can_serve_as(below, ty));
                self.typed(below.as_ref().unwrap_or(ty), depth)
            }
        }
    }

    /// An expression of exactly this type.
    pub fn typed(&mut self, ty: &Ty, depth: u32) -> String {
        format!("Lib.<{ty}>id({})", self.value(ty, Target::Exact, depth))
    }

    /// A call of `method` in which its parameter can be `arg`.
    pub fn call(&mut self, method: &Method, arg: &Ty, depth: u32) -> String {
        let (written, target) = self.type_argument(arg);
        let args: Vec<String> =
            method.params.iter().map(|param| self.value(&param.subst(arg), target, depth)).collect();
        format!("Main.{written}{}({})", method.name, args.join(", "))
    }

    pub fn int(&mut self, depth: u32) -> String {
        let Some(inner) = depth.checked_sub(1) else {
            let ints: Vec<String> = self.ints.iter().map(|local| local.name.clone()).collect();
            return self.choose(&ints).filter(|_| self.rng.bool()).unwrap_or_else(|| self.rng.i32(1..40).to_string());
        };
        match self.rng.u8(..10) {
            0 | 1 => {
                let operator = self.pick(&["+", "-", "*", "/", "%", "<<", ">>", ">>>", "^", "&", "|"]);
                format!("({} {operator} {})", self.int(inner), self.int(inner))
            }
            2 => format!("(int) ({} * 0x9e3779b97f4a7c15L >> {})", self.int(inner), self.rng.u8(..64)),
            3 => format!("Lib.box({}).get().intValue()", self.int(inner)),
            4 => format!("({} ? {} : {})", self.condition(inner), self.int(inner), self.int(inner)),
            5 => {
                let class = self.rng.usize(..self.model.classes.len());
                let Some(tag) = self.choose(&self.model.classes[class].tags.clone()) else { return self.int(depth) };
                let judge = self.receiver(&Ty::wild(Generic::Tagged, Ty::Object, Ty::Named(tag)), inner);
                format!("{judge}.rate({})", self.value(&Ty::Named(tag), Target::Exact, inner))
            }
            6 => {
                let node = Ty::Named(Named::Node);
                let (a, b) = (self.receiver(&node, inner), self.receiver(&node, inner));
                match self.rng.bool() {
                    true => format!("Lib.pick(Lib.flip(), {a}, {b}).id()"),
                    false => format!("(Lib.flip() ? {a} : {b}).id()"),
                }
            }
            _ => {
                let class = self.rng.usize(..self.model.classes.len());
                let owner = self.pick(&self.model.classes[class].ancestors.clone());
                let receiver = self.receiver(&Ty::Named(owner), inner);
                match owner {
                    Named::Node => format!("{receiver}.id()"),
                    Named::Interface(_) => format!("{receiver}.of{owner}({})", self.int(0)),
                    Named::Class(_) => format!("{receiver}.in{owner}"),
                }
            }
        }
    }

    pub fn condition(&mut self, depth: u32) -> String {
        let (tested, operand) = (self.any_type(2), self.local_below(&Ty::Object));
        match (self.rng.u8(..4), operand) {
            (0 | 1, Some(local)) if tested.is_reifiable() => {
                format!("((Object) {} instanceof {})", local.name, Grouped(&tested))
            }
            (2, _) => format!("({} < {})", self.int(depth), self.int(0)),
            _ => "Lib.flip()".to_owned(),
        }
    }

    fn compound(&mut self, ty: &Ty, target: Target, depth: u32) -> Option<String> {
        if target == Target::Exact
            && self.rng.bool()
            && let Some(lambda) = self.lambda(ty, depth)
        {
            return Some(lambda);
        }
        let below = self.subtype(ty, 1);
        let producer = |class| Ty::wild(class, ty.clone(), Ty::Null);
        Some(match self.rng.u8(..16) {
            0 => {
                let (a, b) = (self.value(ty, target, depth), self.value(&below, Target::Loose, depth));
                format!("({} ? {a} : {b})", self.condition(0))
            }
            1 | 2 => {
                let (written, target) = self.type_argument(&below);
                let (a, b) = (self.value(&below, target, depth), self.value(&below, target, depth));
                match self.rng.bool() {
                    true => format!("Lib.{written}pick({}, {a}, {b})", self.condition(0)),
                    false => format!("Lib.{written}last({a}, {b})"),
                }
            }
            3 => format!("{}.get()", self.receiver(&producer(Generic::Source), depth)),
            4 => format!("Lib.read({})", self.value(&producer(Generic::Source), Target::Loose, depth)),
            5 if self.has_added_forms => {
                format!(
                    "{}.or({})",
                    self.receiver(&producer(Generic::Seq), depth),
                    self.value(ty, Target::Loose, depth)
                )
            }
            6 if self.can_be_component(&below) => {
                let index = self.pick(&["0", "0", "1", "Lib.flips & 1"]);
                format!("{}[{index}]", self.receiver(&Ty::Array(below.into()), depth))
            }
            7 if below.is_reifiable() && !self.model.is_subtype(&Ty::Object, &below) => {
                let (local, name) = (self.local_below(&Ty::Object)?, self.fresh_name());
                let otherwise = self.value(ty, Target::Loose, depth);
                format!("((Object) {} instanceof {} {name} ? {name} : {otherwise})", local.name, Grouped(&below))
            }
            8 if below.is_reifiable() => format!("(({below}) (Object) {})", self.typed(&below, depth)),
            9 => {
                self.constructible(&producer(Generic::Tagged), 0)?;
                format!("{}.tag()", self.receiver(&producer(Generic::Tagged), depth))
            }
            10 => {
                let method = self.choose(&self.methods.clone())?;
                let arg = self.between(&method.upper, &method.lower, 1);
                self.model.is_subtype(&method.result.subst(&arg), ty).then(|| self.call(&method, &arg, depth))?
            }
            11 => {
                let (a, b) = (self.value(ty, Target::Loose, depth), self.value(ty, Target::Loose, 0));
                format!("(switch ({} & 1) {{ case 0 -> {a}; default -> {b}; }})", self.int(0))
            }
            12 => format!("Lib.<{below}>read({})", self.lambda(&Ty::exact(Generic::Source, below.clone()), depth)?),
            13 => format!("Lib.read(() -> {})", self.in_lambda(None, |inside| inside.value(ty, Target::Loose, depth))),
            14 if self.has_added_forms => self.read_through_union(ty.clone(), below, depth),
            _ => return None,
        })
    }

    /// Reads from a union of two containers. The result must have the union of what they hold.
    pub fn read_through_union(&mut self, one: Ty, other: Ty, depth: u32) -> String {
        if self.can_be_component(&one) && self.can_be_component(&other) && self.one_in(3) {
            let arrays = Ty::Or(Ty::Array(one.into()).into(), Ty::Array(other.into()).into());
            return format!("{}[0]", self.typed(&arrays, depth));
        }
        let class = self.pick(&[Generic::Box, Generic::Seq, Generic::Source]);
        let sources = Ty::Or(Ty::exact(Generic::Box, one).into(), Ty::exact(class, other).into());
        format!("{}.get()", self.typed(&sources, depth))
    }

    fn lambda(&mut self, ty: &Ty, depth: u32) -> Option<String> {
        let (class, upper, lower) = ty.range()?;
        // With both bounds, a lambda may take either.
        let arg = match ty {
            Ty::Wild { .. } if *lower == Ty::Null => upper,
            Ty::Wild { .. } if *upper != Ty::Object => return None,
            _ => lower,
        };
        match class {
            Generic::Source if self.one_in(4) => {
                Some(format!("{}::get", self.typed(&Ty::exact(Generic::Box, arg.clone()), depth)))
            }
            Generic::Source => {
                let result = self.in_lambda(None, |inside| inside.value(arg, Target::Exact, depth));
                Some(format!("() -> {{ Lib.tick(); return {result}; }}"))
            }
            Generic::Sink => {
                let name = self.fresh_name();
                let number = self.in_lambda(Some(Local::fixed(&name, arg)), |inside| inside.int(1));
                Some(format!("{name} -> {{ Lib.tick(); Lib.emit({number}); }}"))
            }
            _ => None,
        }
    }

    fn creation(&mut self, ty: &Ty, depth: u32) -> String {
        match self.constructible(ty, 1).filter(|_| !self.one_in(60)) {
            Some(Ty::Named(class)) => format!("new {class}({})", self.int(0)),
            Some(Ty::Text) => "\"text\"".to_owned(),
            Some(Ty::Var) => Method::FIRST_PARAM.to_owned(),
            Some(Ty::Array(component)) => {
                let (a, b) = (self.value(&component, Target::Exact, depth), self.value(&component, Target::Exact, 0));
                format!("new {}[] {{{a}, {b}}}", Grouped(&component))
            }
            Some(Ty::Exact(class, arg)) => self.container(class, &arg, depth),
            _ => "null".to_owned(),
        }
    }

    fn container(&mut self, class: Generic, arg: &Ty, depth: u32) -> String {
        let (written, target) = self.type_argument(arg);
        let content = self.value(arg, target, depth);
        match class {
            Generic::Seq if depth == 0 => format!("Seq.EMPTY.{written}push({content})"),
            Generic::Seq => {
                let tail = self.receiver(&Ty::wild(class, arg.clone(), Ty::Null), depth - 1);
                format!("{tail}.{written}push({content})")
            }
            Generic::Box if depth > 0 && self.one_in(2) => {
                let (from, name) = (self.any_type(1), self.fresh_name());
                let boxed = Ty::wild(class, from.clone(), Ty::Null);
                let source = self.typed(&boxed, depth - 1);
                let body = self.in_lambda(Some(Local::fixed(&name, &from)), |inside| inside.value(arg, target, depth));
                format!("{source}.{written}map({name} -> {body})")
            }
            Generic::Box if self.rng.bool() => format!("Lib.{written}box({content})"),
            _ if written.is_empty() => format!("new {class:?}<>({content})"),
            _ => format!("new {class:?}{written}({content})"),
        }
    }

    fn type_argument(&mut self, arg: &Ty) -> (String, Target) {
        if self.one_in(4) { (format!("<{arg}>"), Target::Exact) } else { (String::new(), Target::Loose) }
    }

    fn in_lambda(&mut self, param: Option<Local>, write: impl FnOnce(&mut Self) -> String) -> String {
        let outside = (self.locals.clone(), self.ints.clone());
        self.locals.retain(|local| !local.is_mutable);
        self.ints.retain(|local| !local.is_mutable);
        self.locals.extend(param);
        let text = write(self);
        (self.locals, self.ints) = outside;
        text
    }

    fn local_below(&mut self, ty: &Ty) -> Option<Local> {
        let fitting: Vec<Local> =
            self.locals.iter().filter(|local| self.model.is_subtype(&local.ty, ty)).cloned().collect();
        self.choose(&fitting)
    }
}
