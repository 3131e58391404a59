//! Writes probes that see an object through a supertype, and then test or cast it.
//!
//! Invariant: the object has the class that is tested for, so only the type arguments are in doubt.

use super::families::{Instance, Kind};
use super::{Doubtful, Safety};
use crate::model::{Generic, Ty};
use jl5::Code;

struct Object {
    creation: String,
    /// Its class, if that can be the component of a new array.
    component: Option<String>,
    types: Vec<Instance>,
}

struct Downcast {
    creation: String,
    from: String,
    to: String,
    /// The call that gets a value out of the result, and the type that `to` promises for it.
    reading: (String, Ty),
}

impl Doubtful {
    pub(super) fn doubtful_downcast(&mut self) {
        let Object { creation, component, types } = self.object();
        let Some(actual) = self.readable_among(&types) else { return };
        let is_above = |seen: &&Instance| {
            self.families[actual.family].ancestors.iter().any(|ancestor| ancestor.family == seen.family)
        };
        let above: Vec<Instance> = types.iter().filter(is_above).cloned().collect();
        let seen = if self.base.one_in(5) { self.base.pick(&types) } else { self.base.pick(&above) };
        let guess = if self.base.one_in(4) { actual.args[0].clone() } else { self.guess(&seen.args) };
        let argument = self.loosen(&guess);
        let mut to = self.apply(actual.family, &[argument.text]);
        if self.base.one_in(4) {
            let other = self.base.pick(&types);
            to = format!("{to} & {}", self.view(&other));
        }
        let mut from = self.view(&seen);
        for _ in 0..self.base.pick(&[0, 0, 0, 1, 1, 2]) {
            let other = self.base.pick(&types);
            from = match self.base.rng.u8(..6) {
                0 | 1 => format!("({from}) & {}", self.view(&other)),
                2 | 3 => format!("{from} | {to}"),
                4 => format!("{} | {from}", self.ground_argument()),
                _ => {
                    let rival = self.rival(&other);
                    format!("{} | {from}", self.view(&rival))
                }
            };
        }
        let reading = self.reading(&actual, argument.upper);
        let downcast = match component.filter(|_| self.base.one_in(4)) {
            Some(class) => Downcast {
                creation: format!("new {class}[] {{{creation}}}"),
                from: format!("({from})[]"),
                to: format!("({to})[]"),
                reading: (format!("[0]{}", reading.0), reading.1),
            },
            None => Downcast { creation, from, to, reading },
        };
        self.downcast(downcast, Safety::Doubtful(&[Code::Unchecked, Code::NotReifiable, Code::BadCast]));
    }

    /// One that Java takes for checked, at times beside a union member that fails the test.
    pub(super) fn sure_downcast(&mut self) {
        let class = self.base.pick(&self.families_where(|family| family.kind == Kind::Class));
        let Object { creation, types, .. } = self.instance_of(class);
        let Some(actual) = self.readable_among(&types) else { return };
        let ancestors = &self.families[actual.family].ancestors;
        let is_only = |one: &Instance| ancestors.iter().filter(|other| other.family == one.family).count() == 1;
        let telling: Vec<Instance> =
            ancestors.iter().filter(|one| is_only(one) && one.args.iter().any(shows_variable)).cloned().collect();
        let Some(pattern) = self.base.choose(&telling) else { return };
        let mut from = self.spell(&pattern.subst(&actual.args[0]));
        if self.base.rng.bool() {
            from += " | String";
        }
        let (to, reading) = (self.spell(&actual), self.reading(&actual, actual.args[0].clone()));
        self.downcast(Downcast { creation, from, to, reading }, Safety::Sure);
    }

    fn downcast(&mut self, Downcast { creation, from, to, reading }: Downcast, safety: Safety) {
        let relying = self.rely_on(&format!("narrow{}", reading.0), &reading.1);
        let guarded = |cast: String| format!("try {{ {cast} }} catch (ClassCastException own) {{ return; }}");
        let (kind, body) = match self.base.rng.u8(..5) {
            0 | 1 => ("test", format!("if (wide instanceof ({to}) narrow) {{ {relying} }}")),
            2 if safety != Safety::Sure => {
                let either = format!("{to} | {}", self.ground_argument());
                let casts = guarded(format!("{either} either = ({either}) wide; narrow = ({to}) either;"));
                ("casts", format!("{to} narrow; {casts} {relying}"))
            }
            _ => ("cast", format!("{to} narrow; {} {relying}", guarded(format!("narrow = ({to}) wide;")))),
        };
        let (variable, parameter) = match safety != Safety::Sure && self.base.one_in(5) {
            true => (format!("<V extends {from}>"), "V"),
            false => (String::new(), from.as_str()),
        };
        self.probe(kind, safety, |name| {
            format!("{{ {from} wide = {creation}; {name}(wide); }} static {variable} void {name}({parameter} wide) {{ {body} }}")
        });
    }

    fn object(&mut self) -> Object {
        let functional = self.families_where(|family| {
            let has_getter = |ancestor: &Instance| self.families[ancestor.family].getter().is_some();
            family.kind == Kind::Interface && family.getter().is_some() && !family.ancestors.iter().any(has_getter)
        });
        match self.base.choose(&functional).filter(|_| self.base.one_in(4)) {
            Some(interface) => self.lambda(interface),
            None => {
                let class = self.base.pick(&self.families_where(|family| family.kind == Kind::Class));
                self.instance_of(class)
            }
        }
    }

    fn instance_of(&mut self, class: usize) -> Object {
        let instance = self.instantiate(class, Self::ground_argument);
        let (name, content) = (self.spell(&instance), instance.args.first().map(|arg| self.content(arg)));
        let creation = format!("new {name}({})", content.as_deref().unwrap_or_default());
        Object { creation, component: content.is_none().then_some(name), types: self.closure(&[instance]) }
    }

    /// A lambda that is cast to its interface and to a second instantiation of a supertype.
    fn lambda(&mut self, interface: usize) -> Object {
        let instance = self.instantiate(interface, Self::ground_argument);
        let pattern = self.base.pick(&self.families[interface].ancestors.clone());
        let marker = self.rival(&pattern.subst(&instance.args[0]));
        let content = self.content(&instance.args[0]);
        let creation = format!("({} & {}) () -> {content}", self.spell(&instance), self.spell(&marker));
        Object { creation, component: None, types: self.closure(&[instance, marker]) }
    }

    fn readable_among(&mut self, types: &[Instance]) -> Option<Instance> {
        let is_readable = |instance: &&Instance| self.families[instance.family].getter().is_some();
        self.base.choose(&types.iter().filter(is_readable).cloned().collect::<Vec<_>>())
    }

    fn reading(&self, instance: &Instance, promised: Ty) -> (String, Ty) {
        (format!(".{}()", self.families[instance.family].getter().expect("a readable family")), promised)
    }

    /// A supertype of the same family.
    fn view(&mut self, instance: &Instance) -> String {
        let mut args: Vec<String> = instance.args.iter().map(|arg| self.loosen(arg).text).collect();
        // A downcast must not count on an argument that the view may hide.
        if args.len() > 1 && self.base.one_in(3) {
            let hidden = self.base.rng.usize(..args.len());
            args[hidden] = "?".to_owned();
        }
        self.apply(instance.family, &args)
    }
}

/// Whether different values of the variable surely make different types of `pattern`.
fn shows_variable(pattern: &Ty) -> bool {
    match pattern {
        Ty::Exact(Generic::Box, inner) | Ty::Array(inner) => shows_variable(inner),
        other => *other == Ty::Var,
    }
}
