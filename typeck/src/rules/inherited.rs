//! Checks that the methods which a class inherits agree with each other, and that none is left abstract.

use super::{Rules, Verdict, refuse};
use crate::calculus::{ClassId, Name, Type, TypeId};
use crate::fault::{Cure, WithCures, Worded};
use crate::symbols::{Access, MethodId};
use jl5_lang::ast::{ClassKind, Modifier};
use jl5_lang::{Code, Diagnostic};
use rustc_hash::FxHashMap;

/// How many missing methods one report lists.
const MOST_LISTED: usize = 5;

impl Rules<'_> {
    pub(super) fn inherited(&mut self) -> Verdict {
        let groups = self.overloads();
        // With one parent and no type arguments, nothing meets here that has not met before.
        let supertypes = self.decls.types.class_def(self.class).supertypes.clone();
        if supertypes.len() > 1
            || supertypes.iter().any(|&ty| !self.decls.types.args(ty).is_empty())
            || !self.symbol().interfaces.is_empty()
        {
            for mut group in groups.iter().filter(|group| group.len() > 1).cloned() {
                group.retain(|&method| !self.decls.is_recent(method));
                if group.len() > 1
                    && !self.is_settled(&group)
                    && let Err(fault) = self.agree(&group)
                    && !group.iter().any(|&method| self.has_unresolved_params(method))
                {
                    return Err(fault);
                }
            }
        }
        if self.symbol().flags.is_abstract() {
            return Ok(());
        }
        let mut missing = Vec::new();
        for group in &groups {
            self.collect_missing(group, &mut missing);
        }
        match missing.first() {
            None => Ok(()),
            Some(&first) if self.decl.kind == ClassKind::Enum && !self.symbol().flags.is_final() => {
                self.require_constant_bodies(first);
                Ok(())
            }
            Some(_) => refuse(self.unimplemented(&missing)),
        }
    }

    /// The methods of the class and its ancestors, grouped by name and arity, nearest first.
    fn overloads(&mut self) -> Vec<Vec<MethodId>> {
        let mut indices: FxHashMap<(Name, usize), usize> = FxHashMap::default();
        let mut groups: Vec<Vec<MethodId>> = Vec::new();
        for &ancestor in self.decls.types.ancestors(self.class).iter() {
            let is_interface = self.decls.class(ancestor).is_interface();
            if ancestor == ClassId::OBJECT && self.symbol().is_interface() {
                continue;
            }
            for &method in &self.decls.members(ancestor).methods {
                let symbol = self.decls.method(method);
                let is_kept_back =
                    symbol.flags.access() == Access::Private || (is_interface && symbol.flags.is_static());
                if ancestor == self.class || !is_kept_back {
                    let index = *indices.entry((symbol.name.clone(), symbol.arity)).or_insert(groups.len());
                    groups.resize_with(groups.len().max(index + 1), Vec::new);
                    groups[index].push(method);
                }
            }
        }
        groups
    }

    fn agree(&mut self, group: &[MethodId]) -> Verdict {
        let (name, arity) = (self.decls.method(group[0]).name.clone(), self.decls.method(group[0]).arity);
        let mut live = self.decls.inherited_methods(self.class, &name, arity).to_vec();
        live.retain(|&method| {
            let symbol = self.decls.method(method);
            symbol.owner != self.class
                && group.contains(&method)
                && self.decls.is_inherited(symbol.flags, symbol.owner, self.class)
        });
        for &method in &live {
            for &other in group {
                if self.newly_serves(method, other) && !self.is_served_here(other, group) {
                    self.stands_in(method, other)?;
                }
            }
        }
        for (index, &one) in live.iter().enumerate() {
            live[index + 1..].iter().try_for_each(|&other| self.coexist(one, other, &live))?;
        }
        Ok(())
    }

    /// Whether the inherited ones among these methods all come through one parent that has dealt with them.
    fn is_settled(&mut self, group: &[MethodId]) -> bool {
        let owners: Vec<ClassId> =
            group.iter().map(|&method| self.decls.method(method).owner).filter(|&owner| owner != self.class).collect();
        let is_shared = self.parents().into_iter().any(|parent| {
            let is_plain = self.decls.class(parent).is_library || self.only_renames(parent);
            let keeps_objects = !self.decls.class(parent).is_interface() || !owners.contains(&ClassId::OBJECT);
            is_plain && keeps_objects && owners.iter().all(|&owner| self.decls.types.is_subclass(parent, owner))
        });
        is_shared && !owners.into_iter().any(|owner| self.has_several(owner))
    }

    /// Whether the arguments of `parent` are distinct variables without bounds, which bring no two signatures together.
    fn only_renames(&self, parent: ClassId) -> bool {
        let types = &self.decls.types;
        let is_free = |arg| matches!(types.kind(arg), Type::Var(var) if types.upper(var) == TypeId::OBJECT);
        let mut written =
            types.class_def(self.class).supertypes.iter().filter(|&&ty| types.class_of(ty) == Some(parent));
        written.all(|&ty| {
            let args = types.args(ty);
            args.len() == types.class_def(parent).params.len()
                && args.iter().enumerate().all(|(index, arg)| is_free(*arg) && !args[..index].contains(arg))
        })
    }

    pub(super) fn has_several(&mut self, ancestor: ClassId) -> bool {
        self.decls.class(ancestor).is_interface() && self.decls.types.instantiations(self.site, ancestor).len() > 1
    }

    /// Whether the inherited `method` takes the place of `other` here in a way that its own class did not foresee.
    fn newly_serves(&mut self, method: MethodId, other: MethodId) -> bool {
        let (mine, theirs) = (self.decls.method(method), self.decls.method(other).owner);
        let (owner, is_abstract) = (mine.owner, mine.flags.is_abstract());
        // Type arguments that this class passes on can make two signatures one.
        if !is_abstract
            && self.nature(other).0
            && !self.decls.class(owner).is_interface()
            && self.decls.types.is_subclass(owner, theirs)
            && !self.decls.overrides(method, other, owner)
        {
            return self.decls.overrides(method, other, self.class);
        }
        if owner == theirs || theirs == self.class || !self.decls.class(theirs).is_interface() || is_abstract {
            return false;
        }
        let is_new = match self.decls.types.is_subclass(owner, theirs) {
            true => self.has_several(theirs),
            false => !self.decls.class(owner).is_interface(),
        };
        is_new && self.decls.overrides(method, other, self.class)
    }

    fn is_served_here(&mut self, method: MethodId, group: &[MethodId]) -> bool {
        group
            .iter()
            .any(|&own| self.decls.method(own).owner == self.class && self.decls.overrides(own, method, self.class))
    }

    /// Checks two inherited methods, neither of which overrides the other.
    fn coexist(&mut self, one: MethodId, other: MethodId, live: &[MethodId]) -> Verdict {
        if !self.is_override_equivalent(one, other) {
            let is_clash =
                self.decls.method(one).owner != self.decls.method(other).owner && self.has_same_erasure(one, other);
            return if is_clash && !self.leaves_clash_to_subclass(one, other) {
                refuse(self.inherited_clash(one, other))
            } else {
                Ok(())
            };
        }
        let [(one_is_abstract, one_in_class), (other_is_abstract, other_in_class)] =
            [one, other].map(|method| self.nature(method));
        if one_in_class && other_in_class && !one_is_abstract && !other_is_abstract {
            let is_reported =
                self.decls.method(one).owner == self.decls.method(other).owner && self.has_same_erasure(one, other);
            return if is_reported { Ok(()) } else { refuse(self.same_signature(one, other)) };
        }
        if one_is_abstract && other_is_abstract {
            let mut candidates = live.to_vec();
            candidates.retain(|&method| self.is_override_equivalent(method, one));
            let has_best = candidates
                .into_iter()
                .any(|best| self.has_fitting_result(best, one) && self.has_fitting_result(best, other));
            return if has_best { Ok(()) } else { refuse(self.incompatible_results(one, other)) };
        }
        let is_decided_by_class =
            live.iter().any(|&method| self.nature(method).1 && self.is_override_equivalent(method, one));
        let is_one_interface = self.decls.method(one).owner == self.decls.method(other).owner;
        match () {
            () if is_decided_by_class => Ok(()),
            () if self.decls.is_later_default(one, other) || self.decls.is_later_default(other, one) => Ok(()),
            () if is_one_interface => refuse(self.same_signature(one, other)),
            () => refuse(self.default_conflict(one, other)),
        }
    }

    /// Like javac, lets an abstract class inherit an abstract method beside a clashing one of a complete class.
    /// No subclass can have instances without a method for the former, and so without settling the clash.
    fn leaves_clash_to_subclass(&self, one: MethodId, other: MethodId) -> bool {
        let natures = [self.nature(one), self.nature(other)];
        self.symbol().flags.is_abstract()
            && natures.contains(&(true, false))
            && natures.contains(&(false, true))
            && self.symbol().superclass.is_some_and(|parent| !self.decls.class(parent).flags.is_abstract())
    }

    /// Whether the method is abstract, and whether a class declares it.
    fn nature(&self, method: MethodId) -> (bool, bool) {
        let symbol = self.decls.method(method);
        (symbol.flags.is_abstract(), !self.decls.class(symbol.owner).is_interface())
    }

    fn has_fitting_result(&mut self, method: MethodId, other: MethodId) -> bool {
        let (mine, theirs) = (self.views(method), self.views(other));
        theirs.iter().all(|theirs| mine.iter().any(|mine| self.result_fits(mine, theirs)))
    }

    fn collect_missing(&mut self, group: &[MethodId], missing: &mut Vec<MethodId>) {
        let start = missing.len();
        // A superclass that can be instantiated has been through this itself.
        let complete = self.symbol().superclass.filter(|&parent| {
            let parent = self.decls.class(parent);
            !parent.flags.is_abstract() && parent.kind != ClassKind::Enum
        });
        for &method in group {
            let (owner, is_abstract) = (self.decls.method(method).owner, self.nature(method).0);
            if !is_abstract || complete.is_some_and(|parent| self.decls.types.is_subclass(parent, owner)) {
                continue;
            }
            // The library need not implement what only the JDK declares.
            if self.symbol().is_library && self.decls.method(method).decl().is_none() {
                continue;
            }
            if self.decls.implementation(self.class, method).is_none()
                && !group.iter().any(|&other| self.was_meant_for(other, method))
            {
                let is_listed = missing[start..].iter().any(|&listed| self.is_override_equivalent(listed, method));
                missing.extend((!is_listed).then_some(method));
            }
        }
    }

    /// Whether `attempt` would implement `method`, but for an error that it has been given.
    fn was_meant_for(&mut self, attempt: MethodId, method: MethodId) -> bool {
        let symbol = self.decls.method(attempt);
        let (is_own, flags) = (symbol.owner == self.class, symbol.flags);
        let is_refused = flags.is_static() || flags.access() < self.decls.method(method).flags.access();
        (is_own && is_refused && self.decls.overrides(attempt, method, self.class))
            || (!flags.is_abstract() && (self.has_unresolved_params(attempt) || self.has_unresolved_params(method)))
    }

    fn unimplemented(&mut self, missing: &[MethodId]) -> Worded {
        let message = match *missing {
            [only] if self.decls.method(only).owner == self.class => {
                format!("{} is not abstract, but its method `{}` is", self.title(), self.decls.method(only).name)
            }
            [only] => format!("{} does not implement {}", self.title(), self.method_title(only)),
            _ => format!("{} leaves {} abstract methods without a body", self.title(), missing.len()),
        };
        let mut diagnostic = Diagnostic::new(Code::Unimplemented, self.span(), message)
            .here("a class that can have instances needs code for every method");
        for &method in missing.iter().take(MOST_LISTED) {
            let views = self.views(method);
            let shown: Vec<String> = views
                .iter()
                .map(|view| format!("`{} {}`", self.decls.types.show(view.signature.result), self.describe_view(view)))
                .collect();
            let verb = if shown.len() == 1 { "needs a body" } else { "need one method that serves them all" };
            diagnostic = diagnostic.label(self.decls.method(method).span, format!("{} {verb}", shown.join(" and ")));
        }
        let views = missing.iter().map(|&method| self.views(method).remove(0)).collect();
        diagnostic
            .cures([Cure::Implement(self.class, views), Cure::AddModifier(self.symbol().span(), Modifier::Abstract)])
    }

    fn default_conflict(&mut self, one: MethodId, other: MethodId) -> Diagnostic {
        let remark =
            |is_abstract| if is_abstract { "this asks for an implementation" } else { "this offers a default" };
        let default = self.decls.method(if self.nature(one).0 { other } else { one });
        let call = format!("{}.super.{}(…)", self.decls.class(default.owner).name, default.name);
        self.inherits_both(Code::InheritedConflict, one, other)
            .here("neither is more specific than the other")
            .label(self.decls.method(one).span, remark(self.nature(one).0))
            .label(self.decls.method(other).span, remark(self.nature(other).0))
            .help(format!("override the method in {}; it can call `{call}`", self.title()))
    }

    fn incompatible_results(&mut self, one: MethodId, other: MethodId) -> Diagnostic {
        let diagnostic =
            self.inherits_both(Code::InheritedConflict, one, other).here("neither result is a subtype of the other");
        let labelled = [one, other].into_iter().fold(diagnostic, |diagnostic, method| {
            let result = self.views(method)[0].signature.result;
            diagnostic
                .label(self.decls.method(method).span, format!("this returns `{}`", self.decls.types.show(result)))
        });
        labelled.help("declare the method here with a result that fits both, or rename one of the two")
    }

    fn same_signature(&mut self, one: MethodId, other: MethodId) -> Diagnostic {
        let view = self.views(one).remove(0);
        self.inherits_both(Code::InheritedConflict, one, other)
            .here(format!("with these type arguments, both are `{}`", self.describe_view(&view)))
            .label(self.decls.method(one).span, "one of them")
            .label(self.decls.method(other).span, "the other")
            .help("rename one of the two")
    }

    fn inherited_clash(&mut self, one: MethodId, other: MethodId) -> Diagnostic {
        self.inherits_both(Code::ErasureClash, one, other)
            .here("neither overrides the other, yet they clash")
            .label(self.decls.method(one).span, "one of them")
            .label(self.decls.method(other).span, "the other")
            .note(self.erasure_note(one, other))
            .help("rename one of the two")
    }

    fn inherits_both(&mut self, code: Code, one: MethodId, other: MethodId) -> Diagnostic {
        let message =
            format!("{} inherits both {} and {}", self.title(), self.method_title(one), self.method_title(other));
        Diagnostic::new(code, self.span(), message)
    }
}
