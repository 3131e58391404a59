//! Finds changes to declarations that would mend a mismatch.

use super::Reporter;
use super::draft::Help;
use super::step::Cause;
use crate::calculus::{Side, Subst, Type, TypeId, TypeList, VarId};
use crate::env::Entry;
use crate::fault::CallSite;
use crate::syntax::edits;
use jl5_lang::ast::{self, Node};
use jl5_lang::{Edit, Fix, Span};

impl Reporter<'_> {
    /// Help that changes a declaration behind one of the types. `span` is the place of the mistake.
    pub(super) fn cure_cause(&mut self, cause: Cause, goal: (TypeId, TypeId), span: Span) {
        match cause {
            Cause::Invariance { found, wanted } => {
                self.widen_inferred_union(found, wanted, span);
                self.name_captures(found, wanted);
            }
            Cause::NoMember { found, union } => {
                let members = [&self.decls.types.disjuncts(union)[..], &[found]].concat();
                let joined = self.decls.types.join_all(&members);
                let is_telling = |&part: &TypeId| !self.decls.types.has_wildcards(part);
                let is_library = |&part: &TypeId| {
                    self.decls.types.class_of(part).is_none_or(|class| self.decls.class(class).is_library)
                };
                let wider = self
                    .decls
                    .types
                    .conjuncts(joined)
                    .into_iter()
                    .filter(is_telling)
                    .min_by_key(is_library)
                    .unwrap_or(TypeId::OBJECT);
                self.widen_inferred_union(union, wider, span);
            }
            Cause::NotBelow { found, var } => {
                let ty = self.decls.types.var(var);
                let name = |var| &self.decls.types.var_def(var).name;
                match self.decls.types.kind(found) {
                    _ if self.as_capture(found).and(self.as_capture(ty)).is_some() => self.name_captures(found, ty),
                    Type::Var(other)
                        if name(other) == name(var) && self.as_capture(found).or(self.as_capture(ty)).is_none() =>
                    {
                        self.unhide(var, other);
                    }
                    kind => {
                        self.rebound(var, self.decls.types.upper(var), found, goal);
                        if let Type::Var(other) = kind {
                            self.rebound(other, ty, self.decls.types.lower(other), goal);
                        }
                    }
                }
            }
            Cause::NotAbove { var, wanted } => self.rebound(var, wanted, self.decls.types.lower(var), goal),
            Cause::Unrelated => {}
        }
    }

    /// Help that changes the wanted type, which is declared at `declared`.
    pub(super) fn cure_target(&mut self, found: TypeId, wanted: TypeId, declared: Span) {
        let Some((relaxed, written)) = self.relax(found, wanted, 3).zip(self.syntax.declared_type(declared)) else {
            return;
        };
        let is_read = |&arg: &TypeId| !matches!(self.decls.types.kind(arg), Type::Wildcard { lower, .. } if lower != TypeId::NULL);
        let usage = if self.decls.types.args(relaxed).iter().all(is_read) { "read from" } else { "written to" };
        let edits = self.write_type(relaxed).at(written.span);
        self.fix(format!("if it is only {usage}, declare it as {}", self.show(relaxed)), edits);
    }

    /// Offers other bounds for a type parameter or wildcard of the user's.
    fn rebound(&mut self, var: VarId, upper: TypeId, lower: TypeId, (sub, sup): (TypeId, TypeId)) {
        let def = self.decls.types.var_def(var).clone();
        let (upper, lower) = (self.decls.boxed(upper), self.decls.boxed(lower));
        let place = if def.source.is_some() { self.wildcard_place(var) } else { self.decls.var_span(var) };
        let is_writable = |bound| {
            self.decls.types.is_proper(bound)
                && !self.decls.types.mentions(bound, &|other| {
                    self.decls.types.var_def(other).source.is_some() || self.decls.var_span(other) > place
                })
        };
        let Some(place) = place.filter(|&place| self.is_users(place) && is_writable(upper) && is_writable(lower))
        else {
            return;
        };
        let (is_lower, trial) = (lower != def.lower, self.decls.types.declare_var(def.name.clone()));
        let subst = Subst::new(&[var], &[self.decls.types.var(trial)]);
        let [above, below, sub, sup] = [upper, lower, sub, sup].map(|ty| self.decls.types.subst(ty, &subst));
        let is_cyclic = |bound| {
            self.decls
                .types
                .conjuncts(bound)
                .into_iter()
                .chain(self.decls.types.disjuncts(bound))
                .any(|part| self.reaches(part, var))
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
        self.decls.types.set_bounds(trial, above, below);
        let keeps_old = self.decls.types.is_subtype(upper, def.upper) && self.decls.types.is_subtype(def.lower, lower);
        let is_ordered =
            self.decls.types.has_ordered_bounds(trial) && (!is_lower || self.decls.types.is_subtype(lower, def.upper));
        if !keeps_old || !is_ordered || !self.decls.types.is_subtype(sub, sup) {
            return;
        }
        match (def.source, is_lower) {
            (Some(_), true) => self.rewrite_wildcard(place, Side::Lower, lower),
            (Some(_), false) => self.rewrite_wildcard(place, Side::Upper, upper),
            (None, _) if lower == TypeId::OBJECT || upper == TypeId::NULL => {}
            (None, _) => {
                let Some((text, edits)) = self.write_bounds(var, upper, lower) else { return };
                self.fix(
                    format!("give `{}` {} bound: `{text}`", def.name, if is_lower { "a lower" } else { "an upper" }),
                    edits,
                );
            }
        }
    }

    /// Offers another argument for the wildcard at `place`, so that values of `bound` can go in or come out.
    fn rewrite_wildcard(&mut self, place: Span, side: Side, bound: TypeId) {
        let (purpose, options) = match side {
            Side::Lower if bound == TypeId::OBJECT => ("put any object in".to_owned(), vec![bound]),
            Side::Lower => {
                (format!("put {} in", self.a(bound)), vec![self.decls.types.wildcard(TypeId::OBJECT, bound), bound])
            }
            Side::Upper => {
                (format!("take {} out", self.a(bound)), vec![self.decls.types.wildcard(bound, TypeId::NULL)])
            }
        };
        let note = format!("it would take `{}` to {purpose}", self.plain(options[0]));
        let way = |option| {
            let message = format!("to {purpose}, write `{}` in place of the wildcard", self.plain(option));
            Fix::new(message, self.write_type(option).at(place))
        };
        let help = Help::first_of(options.into_iter().map(way));
        self.out.help.push(help.or_note(note));
    }

    /// Two type parameters have one name, and were likely meant to be one.
    fn unhide(&mut self, one: VarId, other: VarId) {
        let Some(inner) = self.decls.var_span(one).max(self.decls.var_span(other)) else { return };
        let siblings = self.syntax.around(inner).find_map(|node| match node {
            Node::Method(ast::Method { type_params, .. }) | Node::Class(ast::Class { type_params, .. }) => {
                Some(type_params)
            }
            _ => None,
        });
        let siblings: Vec<Span> = siblings.into_iter().flatten().map(|param| param.span).collect();
        let hiding = format!("the inner `<{}>` hides the outer one", self.decls.types.var_def(one).name);
        let help = Help::fix(
            format!("{hiding}; if they are meant to be the same, remove it"),
            edits::remove_item(&siblings, inner),
        );
        self.out.help.push(help.or_note(hiding));
    }

    /// Two captures of like wildcards become one type through a type parameter.
    pub(super) fn name_captures(&mut self, first: TypeId, second: TypeId) {
        let Some((first, second)) = self.as_capture(first).zip(self.as_capture(second)) else { return };
        let [wildcard, other] =
            [first, second].map(|var| self.decls.types.var_def(var).source.map(|(wildcard, _)| wildcard));
        let places = self.wildcard_place(first).zip(self.wildcard_place(second));
        if let Some((wildcard, (one, two))) = wildcard.filter(|_| wildcard == other).zip(places)
            && let Some(method) = self.syntax.method_around(one)
        {
            let name = self.unused_type_name(&["T", "U", "V", "W"]);
            let declaration = self.plain(wildcard).replacen('?', name, 1);
            let mut edits = vec![edits::add_type_parameter(method, &declaration), Edit::replace(one, name)];
            edits.extend((one != two).then(|| Edit::replace(two, name)));
            let which = if one == two { "the wildcard" } else { "both wildcards" };
            self.fix(
                format!(
                    "name the type: declare `<{declaration}>` on the method, and write `{name}` in place of {which}"
                ),
                edits,
            );
        }
    }

    fn widen_inferred_union(&mut self, union: TypeId, wider: TypeId, span: Span) {
        if !self.decls.types.is_proper(wider)
            || self.decls.types.without_captures(wider) != wider
            || !self.decls.types.is_subtype(union, wider)
        {
            return;
        }
        let mut sources = self.sources_of_union(union, span).into_iter();
        let Some(mut source) =
            sources.find(|one| one.limits.iter().all(|&limit| self.decls.types.is_subtype(wider, limit)))
        else {
            return;
        };
        source.type_args[source.index] = wider;
        if source.type_args.iter().any(|&arg| self.decls.types.without_captures(arg) != arg) {
            return;
        }
        self.label(source.call.name_span, format!("{} was inferred here", self.show(union)));
        if let Some((shown, edits)) = self.give_type_arguments(source.call, &source.type_args) {
            self.fix(format!("ask for the wider type: `{shown}(…)`"), edits);
        }
    }

    /// How the call then starts, and the edits that write these type arguments into it.
    pub(super) fn give_type_arguments(&mut self, call: CallSite, args: &[TypeId]) -> Option<(String, Vec<Edit>)> {
        let written = self.write_types(args);
        let (method, args) = (self.decls.method(call.method), written.text.clone());
        let (owner, name) = (&self.decls.class(method.owner).name, &method.name);
        if method.is_constructor {
            let diamond = self.syntax.declared_type(call.name_span)?.span.last_byte();
            return Some((format!("new {owner}<{args}>"), written.edits(|args| vec![Edit::before(diamond, args)])));
        }
        let receiver = if method.flags.is_static() { owner.as_str() } else { "this" };
        let (shown, added) = match self.syntax.call_named(call.name_span)?.1.target {
            None => (receiver, format!("{receiver}.")),
            Some(_) => (if method.flags.is_static() { receiver } else { "" }, String::new()),
        };
        let edits = written.edits(|args| vec![Edit::before(call.name_span, format!("{added}<{args}>"))]);
        Some((format!("{shown}.<{args}>{name}"), edits))
    }

    /// `wanted` with the wildcards that it takes to admit `found`.
    pub(super) fn relax(&mut self, found: TypeId, wanted: TypeId, depth: u32) -> Option<TypeId> {
        let (class, sites) = (self.decls.types.class_of(wanted)?, self.decls.types.member_types(found));
        let view = sites.into_iter().find_map(|site| self.decls.types.instantiations(site, class).first().copied())?;
        let pairs = self.decls.types.args(view).into_iter().zip(self.decls.types.args(wanted));
        let relax = |(given, arg): (TypeId, TypeId)| match self.decls.types.kind(arg) {
            Type::Wildcard { .. } => Some(arg),
            _ if self.decls.types.is_equivalent(given, arg) => Some(arg),
            _ if self.as_capture(arg).is_some() => None,
            _ if self.decls.types.is_subtype(given, arg) => Some(self.decls.types.wildcard(arg, TypeId::NULL)),
            _ if self.decls.types.is_subtype(arg, given) => Some(self.decls.types.wildcard(TypeId::OBJECT, arg)),
            _ => self
                .relax(given, arg, depth.checked_sub(1)?)
                .map(|inner| self.decls.types.wildcard(inner, TypeId::NULL)),
        };
        let args: TypeList = pairs.map(relax).collect::<Option<_>>()?;
        let relaxed = Some(self.decls.types.class(class, &args)).filter(|_| !args.is_empty())?;
        (self.decls.types.is_well_formed(relaxed) && self.decls.types.is_subtype(found, relaxed)).then_some(relaxed)
    }

    /// Whether `ty` is `var`, or a variable that is bounded by it.
    fn reaches(&self, ty: TypeId, var: VarId) -> bool {
        let Type::Var(other) = self.decls.types.kind(ty) else { return false };
        let is_var = |bound| self.decls.types.kind(bound) == Type::Var(var);
        other == var || is_var(self.decls.types.upper(other)) || is_var(self.decls.types.lower(other))
    }

    /// The first of `names` that no type parameter in scope has.
    pub(super) fn unused_type_name(&self, names: &[&'static str]) -> &'static str {
        let is_taken = |name: &str| {
            self.env.entries().any(|entry| match entry {
                Entry::TypeVar(declared, _) => declared == name,
                &Entry::Class(class) => {
                    self.decls.types.own_params(class).iter().any(|&param| self.decls.types.var_def(param).name == name)
                }
                _ => false,
            })
        };
        names.iter().copied().find(|name| !is_taken(name)).unwrap_or("Item")
    }
}
