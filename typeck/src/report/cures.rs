//! Finds changes to declarations that would mend a mismatch.
//!
//! Invariant: a change is offered only after subtyping has accepted its result.

use super::step::Cause;
use super::writer::Writer;
use crate::Program;
use crate::calculus::{Subst, Type, TypeId, TypeList, VarId};
use crate::env::Entry;
use jl5_lang::Span;

impl Writer<'_> {
    /// Help that changes a declaration behind one of the types. `span` is the place of the mistake.
    pub fn cure_cause(&mut self, cause: Cause, goal: (TypeId, TypeId), span: Span) {
        match cause {
            Cause::Invariance { found, wanted } => {
                self.widen_inferred_union(found, wanted, span);
                self.name_captures(found, wanted);
            }
            Cause::NoMember { found, union } => {
                let members = [&self.program.types.disjuncts(union)[..], &[found]].concat();
                let joined = self.program.types.join_all(&members);
                let program = &*self.program;
                let is_telling = |&part: &TypeId| !program.types.has_wildcards(part);
                let is_library =
                    |&part: &TypeId| program.types.class_of(part).is_none_or(|class| program.class(class).is_library);
                let wider = program
                    .types
                    .conjuncts(joined)
                    .into_iter()
                    .filter(is_telling)
                    .min_by_key(is_library)
                    .unwrap_or(TypeId::OBJECT);
                self.widen_inferred_union(union, wider, span);
            }
            Cause::NotBelow { found, var } => {
                let ty = self.program.types.var(var);
                let name = |var| &self.program.types.var_def(var).name;
                match self.program.types.kind(found) {
                    _ if self.program.as_capture(found).and(self.program.as_capture(ty)).is_some() => {
                        self.name_captures(found, ty)
                    }
                    Type::Var(other)
                        if name(other) == name(var)
                            && self.program.as_capture(found).or(self.program.as_capture(ty)).is_none() =>
                    {
                        self.help(format!(
                            "the inner `<{}>` hides the outer one; if they are meant to be the same, remove it",
                            name(var)
                        ));
                    }
                    kind => {
                        self.rebound(var, self.program.types.upper(var), found, goal);
                        if let Type::Var(other) = kind
                            && self.out.help.is_empty()
                        {
                            self.rebound(other, ty, self.program.types.lower(other), goal);
                        }
                    }
                }
            }
            Cause::NotAbove { var, wanted } => self.rebound(var, wanted, self.program.types.lower(var), goal),
            Cause::Unrelated => {}
        }
    }

    /// Help that changes the wanted type, which is declared at `declared`.
    pub fn cure_target(&mut self, found: TypeId, wanted: TypeId, declared: Span) {
        let Some(relaxed) = self.program.relax(found, wanted, 3).filter(|_| self.program.is_users(declared)) else {
            return;
        };
        let is_read = |&arg: &TypeId| !matches!(self.program.types.kind(arg), Type::Wildcard { lower, .. } if lower != TypeId::NULL);
        let usage = if self.program.types.args(relaxed).iter().all(is_read) { "read from" } else { "written to" };
        self.help(format!("if it is only {usage}, declare it as {}", self.show(relaxed)));
    }

    /// Offers other bounds for a type parameter or wildcard of the user's.
    fn rebound(&mut self, var: VarId, upper: TypeId, lower: TypeId, (sub, sup): (TypeId, TypeId)) {
        let program = &mut *self.program;
        let def = program.types.var_def(var).clone();
        let (upper, lower) = (program.boxed(upper), program.boxed(lower));
        let place =
            if def.source.is_some() { program.wildcard_place(var) } else { program.var_spans.get(&var).copied() };
        let is_writable = |bound| {
            program.types.is_proper(bound)
                && !program.types.mentions(bound, &|other| {
                    program.types.var_def(other).source.is_some() || program.var_spans.get(&other).copied() > place
                })
        };
        if !place.is_some_and(|place| program.is_users(place)) || !is_writable(upper) || !is_writable(lower) {
            return;
        }
        let (is_lower, trial) = (lower != def.lower, program.types.declare_var(def.name.clone()));
        let subst = Subst::new(&[var], &[program.types.var(trial)]);
        let [above, below, sub, sup] = [upper, lower, sub, sup].map(|ty| program.types.subst(ty, &subst));
        let is_cyclic = |bound| {
            program
                .types
                .conjuncts(bound)
                .into_iter()
                .chain(program.types.disjuncts(bound))
                .any(|part| program.reaches(part, var))
        };
        if is_cyclic(upper) || is_cyclic(lower) {
            return;
        }
        // A wildcard gives up its other bound, as a Java programmer would write it.
        let (above, below) = match (def.source, is_lower) {
            (None, _) => (above, below),
            (Some(_), true) => (TypeId::OBJECT, below),
            (Some(_), false) => (above, TypeId::NULL),
        };
        program.types.set_bounds(trial, above, below);
        let keeps_old = program.types.is_subtype(upper, def.upper) && program.types.is_subtype(def.lower, lower);
        let is_ordered =
            program.types.has_ordered_bounds(trial) && (!is_lower || program.types.is_subtype(lower, def.upper));
        if !keeps_old || !is_ordered || !program.types.is_subtype(sub, sup) {
            return;
        }
        let help = match (def.source, is_lower) {
            (Some(_), true) if lower == TypeId::OBJECT => {
                "to put any object in, write `Object` in place of the wildcard".to_owned()
            }
            (Some(_), true) => format!(
                "to put {} in, write `? super {}` or `{}` in place of the wildcard",
                self.a(lower),
                self.spell(lower),
                self.spell(if def.upper == TypeId::OBJECT { lower } else { def.upper })
            ),
            (Some(_), false) => format!(
                "to take {} out, write `? extends {}` in place of the wildcard",
                self.a(upper),
                self.spell(upper)
            ),
            (None, _) if lower == TypeId::OBJECT || upper == TypeId::NULL => return,
            (None, _) => {
                let bounds = [(" extends ", upper, TypeId::OBJECT), (" super ", lower, TypeId::NULL)];
                let written = bounds.into_iter().filter(|(_, bound, default)| bound != default);
                let declaration = written
                    .fold(def.name.to_string(), |text, (word, bound, _)| text + word + &self.program.spell(bound));
                format!("give `{}` {} bound: `{declaration}`", def.name, if is_lower { "a lower" } else { "an upper" })
            }
        };
        self.help(help);
    }

    /// Two captures of like wildcards become one type through a type parameter.
    pub fn name_captures(&mut self, first: TypeId, second: TypeId) {
        let program = &*self.program;
        let Some((first, second)) = program.as_capture(first).zip(program.as_capture(second)) else { return };
        let [wildcard, other] =
            [first, second].map(|var| program.types.var_def(var).source.map(|(wildcard, _)| wildcard));
        let places = program.wildcard_place(first).zip(program.wildcard_place(second));
        if let Some((wildcard, (one, two))) = wildcard.filter(|_| wildcard == other).zip(places)
            && program.is_users(one)
            && program.is_users(two)
        {
            let name = program.unused_type_name(&["T", "U", "V", "W"]);
            let declaration = program.spell(wildcard).replacen('?', name, 1);
            let which = if one == two { "the wildcard" } else { "both wildcards" };
            self.help(format!(
                "name the type: declare `<{declaration}>` on the method, and write `{name}` in place of {which}"
            ));
        }
    }

    fn widen_inferred_union(&mut self, union: TypeId, wider: TypeId, span: Span) {
        let program = &mut *self.program;
        if !program.types.is_proper(wider)
            || program.types.without_captures(wider) != wider
            || !program.types.is_subtype(union, wider)
        {
            return;
        }
        let mut sources = program.sources_of_union(union, span).into_iter();
        let Some(mut source) =
            sources.find(|one| one.limits.iter().all(|&limit| program.types.is_subtype(wider, limit)))
        else {
            return;
        };
        source.type_args[source.index] = wider;
        if source.type_args.iter().any(|&arg| program.types.without_captures(arg) != arg) {
            return;
        }
        let args: Vec<String> = source.type_args.iter().map(|&arg| program.spell(arg)).collect();
        let (method, args) = (program.method(source.call.method), args.join(", "));
        let call = match &program.class(method.owner).name {
            owner if method.is_constructor => format!("new {owner}<{args}>"),
            owner if method.flags.is_static() => format!("{owner}.<{args}>{}", method.name),
            _ if source.call.name_span.start == source.call.span.start => format!("this.<{args}>{}", method.name),
            _ => format!(".<{args}>{}", method.name),
        };
        self.label(source.call.name_span, format!("{} was inferred here", self.show(union)));
        self.help(format!("ask for the wider type: `{call}(…)`"));
    }
}

impl Program {
    /// `wanted` with the wildcards that it takes to admit `found`.
    pub(super) fn relax(&mut self, found: TypeId, wanted: TypeId, depth: u32) -> Option<TypeId> {
        let (class, sites) = (self.types.class_of(wanted)?, self.types.member_types(found));
        let view = sites.into_iter().find_map(|site| self.types.instantiations(site, class).first().copied())?;
        let pairs = self.types.args(view).into_iter().zip(self.types.args(wanted));
        let relax = |(given, arg): (TypeId, TypeId)| match self.types.kind(arg) {
            Type::Wildcard { .. } => Some(arg),
            _ if self.types.is_equivalent(given, arg) => Some(arg),
            _ if self.as_capture(arg).is_some() => None,
            _ if self.types.is_subtype(given, arg) => Some(self.types.wildcard(arg, TypeId::NULL)),
            _ if self.types.is_subtype(arg, given) => Some(self.types.wildcard(TypeId::OBJECT, arg)),
            _ => self.relax(given, arg, depth.checked_sub(1)?).map(|inner| self.types.wildcard(inner, TypeId::NULL)),
        };
        let args: TypeList = pairs.map(relax).collect::<Option<_>>()?;
        let relaxed = Some(self.types.class(class, &args)).filter(|_| !args.is_empty())?;
        (self.types.is_well_formed(relaxed) && self.types.is_subtype(found, relaxed)).then_some(relaxed)
    }

    /// Whether `ty` is `var`, or a variable that is bounded by it.
    fn reaches(&self, ty: TypeId, var: VarId) -> bool {
        let Type::Var(other) = self.types.kind(ty) else { return false };
        let is_var = |bound| self.types.kind(bound) == Type::Var(var);
        other == var || is_var(self.types.upper(other)) || is_var(self.types.lower(other))
    }

    /// The first of `names` that no type parameter in scope has.
    pub(super) fn unused_type_name(&self, names: &[&'static str]) -> &'static str {
        let is_taken = |name: &str| {
            self.env.entries().any(|entry| match entry {
                Entry::TypeVar(declared, _) => declared == name,
                &Entry::Class(class) => {
                    self.types.own_params(class).iter().any(|&param| self.types.var_def(param).name == name)
                }
                _ => false,
            })
        };
        names.iter().copied().find(|name| !is_taken(name)).unwrap_or("Item")
    }
}
