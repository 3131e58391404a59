//! Declares the interfaces and classes that downcasts move between.
//!
//! Invariant: a generic one has a getter that gives a value of its argument, so a wrong argument shows.

use super::{Doubtful, Line, Safety};
use crate::exprs::Target;
use crate::model::Ty;
use crate::program::Method;
use jl5::Code;

const INTERFACES: usize = 5;
const CLASSES: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// An interface with no methods and no supertypes.
    Root,
    Interface,
    Class,
}

pub struct Family {
    pub name: String,
    pub kind: Kind,
    /// Only a root has more than one. That of any other is [`Ty::Var`].
    pub parameters: usize,
    /// All its proper supertypes.
    pub ancestors: Vec<Instance>,
}

impl Family {
    pub fn getter(&self) -> Option<String> {
        (self.kind != Kind::Root && self.parameters == 1).then(|| format!("of{}", self.name))
    }
}

#[derive(Clone, PartialEq, Eq)]
pub struct Instance {
    pub family: usize,
    pub args: Vec<Ty>,
}

impl Instance {
    pub fn subst(&self, arg: &Ty) -> Instance {
        Instance { family: self.family, args: self.args.iter().map(|ty| ty.subst(arg)).collect() }
    }
}

impl Doubtful {
    pub(super) fn declare_families(&mut self) {
        for (name, parameters) in [("Key", &["P"][..]), ("Pair", &["P", "Q"])] {
            let text = format!("interface {name}<{}> {{}}", parameters.join(", "));
            let (name, parameters) = (name.to_owned(), parameters.len());
            self.declare(Family { name, kind: Kind::Root, parameters, ancestors: Vec::new() }, text);
        }
        (0..INTERFACES).for_each(|_| self.family(Kind::Interface));
        (0..CLASSES).for_each(|_| self.family(Kind::Class));
        self.base.model.bounds = None;
    }

    pub(super) fn families_where(&self, test: impl Fn(&Family) -> bool) -> Vec<usize> {
        (0..self.families.len()).filter(|&index| test(&self.families[index])).collect()
    }

    pub(super) fn instantiate(&mut self, family: usize, mut argument: impl FnMut(&mut Self) -> Ty) -> Instance {
        Instance { family, args: (0..self.families[family].parameters).map(|_| argument(self)).collect() }
    }

    /// These types and all their supertypes, each once.
    pub(super) fn closure(&self, instances: &[Instance]) -> Vec<Instance> {
        let mut all = Vec::new();
        for instance in instances {
            let arg = instance.args.first().unwrap_or(&Ty::Var);
            let above = self.families[instance.family].ancestors.iter().map(|ancestor| ancestor.subst(arg));
            for found in above.chain([instance.clone()]) {
                all.extend((!all.contains(&found)).then_some(found));
            }
        }
        all
    }

    pub(super) fn apply(&self, family: usize, args: &[String]) -> String {
        let name = &self.families[family].name;
        if args.is_empty() { name.clone() } else { format!("{name}<{}>", args.join(", ")) }
    }

    pub(super) fn spell(&self, instance: &Instance) -> String {
        self.apply(instance.family, &instance.args.iter().map(Ty::to_string).collect::<Vec<_>>())
    }

    /// Another instantiation of the family of `model`, which agrees with it here and there.
    pub(super) fn rival(&mut self, model: &Instance) -> Instance {
        let mut args = model.args.clone();
        for arg in &mut args {
            let (atom, variable) = (self.atom(), self.pattern());
            *arg = match self.base.rng.u8(..6) {
                0 | 1 => arg.clone(),
                2 => variable,
                3 => Ty::Or(variable.into(), arg.with_classes_as(&atom).into()),
                _ => arg.with_classes_as(&atom),
            };
        }
        Instance { family: model.family, args }
    }

    /// An expression for the constructor or getter that needs a `ty`.
    pub(super) fn content(&mut self, ty: &Ty) -> String {
        match ty.has(&|part| matches!(part, Ty::Array(_)) && !part.is_reifiable()) {
            true => "null".to_owned(),
            false => self.base.value(ty, Target::Exact, 0),
        }
    }

    fn family(&mut self, kind: Kind) {
        let is_generic = !self.base.one_in(if kind == Kind::Class { 2 } else { 4 });
        self.base.model.bounds = is_generic.then_some((Ty::Object, Ty::Null));
        let name = format!("{}{}", if kind == Kind::Class { "K" } else { "J" }, self.families.len());
        let head = if is_generic { format!("{name}<T>") } else { name.clone() };
        let (superclass, interfaces) = self.parents(kind);
        let ancestors = self.closure(&[superclass.as_slice(), &interfaces].concat());
        let family = Family { name, kind, parameters: usize::from(is_generic), ancestors };
        let interfaces = interfaces.iter().map(|parent| self.spell(parent)).collect::<Vec<_>>().join(", ");
        let text = if kind == Kind::Class {
            let extends = superclass.as_ref().map_or("Object".to_owned(), |parent| self.spell(parent));
            let members = self.class_members(&family, superclass.as_ref());
            format!("class {head} extends {extends} implements {interfaces} {{ {members} }}")
        } else {
            let getter = family.getter().map(|getter| format!("T {getter}();")).unwrap_or_default();
            format!("interface {head} extends {interfaces} {{ {getter} }}")
        };
        self.declare(family, text);
    }

    /// The superclass and the interfaces, no two of which are of one family.
    fn parents(&mut self, kind: Kind) -> (Option<Instance>, Vec<Instance>) {
        let superclass = self.base.choose(&self.families_where(|family| family.kind == Kind::Class));
        let superclass = superclass.filter(|_| self.base.one_in(4)).map(|class| self.instantiate(class, Self::pattern));
        let first = self.base.pick(&self.families_where(|family| match family.kind {
            Kind::Root => kind == Kind::Interface,
            other => other == Kind::Interface,
        }));
        let mut interfaces = vec![self.instantiate(first, Self::pattern)];
        for _ in 0..if kind == Kind::Class { 2 } else { 1 } {
            let next = match self.base.rng.u8(..6) {
                0 | 1 => {
                    let inherited = self.base.pick(&self.closure(&interfaces));
                    self.rival(&inherited)
                }
                2 => {
                    let other = self.base.pick(&self.families_where(|family| family.kind != Kind::Class));
                    self.instantiate(other, Self::pattern)
                }
                _ => continue,
            };
            interfaces.extend(interfaces.iter().all(|known| known.family != next.family).then_some(next));
        }
        (superclass, interfaces)
    }

    fn class_members(&mut self, class: &Family, superclass: Option<&Instance>) -> String {
        let (name, first) = (&class.name, Method::FIRST_PARAM);
        let passed = superclass.and_then(|parent| parent.args.first()).map(|arg| self.content(arg)).unwrap_or_default();
        let mut members = match class.getter() {
            Some(getter) => format!(
                "T {first}; {name}(T {first}) {{ super({passed}); this.{first} = {first}; }} \
                 public T {getter}() {{ return {first}; }}"
            ),
            None => format!("{name}() {{ super({passed}); }}"),
        };
        for index in self.families_where(|family| family.kind == Kind::Interface) {
            let instances = class.ancestors.iter().filter(|ancestor| ancestor.family == index);
            // One method serves every instantiation.
            let result =
                instances.flat_map(|instance| instance.args.clone()).reduce(|a, b| Ty::And(a.into(), b.into()));
            if let Some((getter, result)) = self.families[index].getter().zip(result) {
                members += &format!(" public {result} {getter}() {{ return {}; }}", self.content(&result));
            }
        }
        members
    }

    fn declare(&mut self, family: Family, text: String) {
        let count = |one: &Instance| family.ancestors.iter().filter(|other| other.family == one.family).count();
        let safety = if family.ancestors.iter().all(|one| count(one) == 1) {
            Safety::Sure
        } else {
            Safety::Doubtful(&[Code::Unchecked])
        };
        self.declarations.push(Line { name: family.name.clone(), text, safety });
        self.families.push(family);
    }
}
