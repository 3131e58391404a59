//! Which methods a class has, and which of them overrides which.
//!
//! Signatures match by equivalence, not by spelling. Several instantiations of one interface share
//! one method slot, so a method whose parameters lie above each of them overrides them all.

use crate::Declarations;
use crate::calculus::{ClassId, Name, Subst, Type, TypeId, TypeList, Types, VarId};
use crate::symbols::{Access, MethodId, Signature};
use smallvec::SmallVec;
use std::sync::Arc;

/// A method's signature as a member of some type.
#[derive(Clone, Debug)]
pub(crate) struct MemberSignature {
    pub method: MethodId,
    pub signature: Arc<Signature>,
    /// Instantiates the class's parameters in the bounds of the method's own; the rest is done already.
    pub context: Subst,
}

/// A method or constructor as a member of one type.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub method: MethodId,
    /// As declared, or erased for a member of a raw type. A diamond adds the class's parameters.
    pub signature: Arc<Signature>,
    /// Gives the class's parameters their arguments. It is applied together with the method's own
    /// arguments, since those of the class may name the method's parameters in a recursive call.
    pub context: Subst,
    pub is_erased: bool,
}

impl Declarations {
    /// The method as a member of `site`, a captured class type: once for each instantiation of its class.
    pub(crate) fn member_signatures(&mut self, method: MethodId, site: TypeId) -> SmallVec<[MemberSignature; 1]> {
        let mut views = self.member_views(method, site);
        if views.is_empty() {
            views.push(self.plain_view(method));
        }
        let substitute = |Candidate { method, signature, context, is_erased }| {
            let is_done = is_erased || context.is_empty();
            let signature = if is_done { signature } else { Arc::new(self.subst_signature(&signature, &context)) };
            MemberSignature { method, signature, context }
        };
        views.into_iter().map(substitute).collect()
    }

    /// Like [`Declarations::member_signatures`], but leaves the arguments of the class to be put in later.
    pub(crate) fn member_views(&mut self, method: MethodId, site: TypeId) -> SmallVec<[Candidate; 1]> {
        let plain = self.plain_view(method);
        if self.is_plain(method) {
            return smallvec::smallvec![plain];
        }
        let owners = self.types.instantiations(site, self.method(method).owner);
        let view = |owner: TypeId| {
            let is_erased = matches!(self.types.kind(owner), Type::Raw(_));
            let signature =
                if is_erased { self.erase_signature(&plain.signature).into() } else { plain.signature.clone() };
            Candidate { method, signature, context: self.types.class_subst(owner), is_erased }
        };
        owners.into_iter().map(view).collect()
    }

    pub(crate) fn plain_view(&mut self, method: MethodId) -> Candidate {
        Candidate { method, signature: self.signature(method), context: Subst::default(), is_erased: false }
    }

    /// Whether the method is the same as a member of every type.
    pub(crate) fn is_plain(&self, method: MethodId) -> bool {
        self.method(method).flags.is_static() || self.types.class_def(self.method(method).owner).params.is_empty()
    }

    /// What one method may throw if it is to serve all these signatures.
    pub(crate) fn common_throws(&mut self, signatures: &[&Signature]) -> Vec<TypeId> {
        let mut throws: Vec<TypeId> = signatures.iter().flat_map(|one| one.throws.iter().copied()).collect();
        throws.retain(|&thrown| {
            signatures.iter().all(|one| one.throws.iter().any(|&allowed| self.types.is_subtype(thrown, allowed)))
        });
        throws
    }

    /// What one method returns if it is to serve methods with all these results. A raw one stands for all instantiations.
    pub(crate) fn common_result(&mut self, results: &[TypeId]) -> TypeId {
        let mut serves = |one: TypeId, test: fn(&mut Types, TypeId, TypeId) -> bool| {
            results.iter().all(|&other| test(&mut self.types, one, other))
        };
        let lowest = results.iter().find(|&&one| serves(one, Types::is_subtype));
        let raw = || {
            results.iter().find(|&&one| {
                serves(one, |types, one, other| types.is_subtype(one, other) || types.is_unchecked_subtype(one, other))
            })
        };
        lowest.or_else(raw).copied().unwrap_or_else(|| self.types.meet(results))
    }

    pub fn erase_signature(&mut self, signature: &Signature) -> Signature {
        Signature { type_params: Vec::new(), ..map_signature(signature, |ty| self.types.erase(ty)) }
    }

    pub(crate) fn subst_signature(&mut self, signature: &Signature, subst: &Subst) -> Signature {
        map_signature(signature, |ty| self.types.subst(ty, subst))
    }

    /// The methods of `class` with this name that could take `count` arguments, and that no other
    /// overrides, nearest first. Private and package members of ancestors are included.
    pub(crate) fn inherited_methods(&mut self, class: ClassId, name: &Name, count: usize) -> Arc<[MethodId]> {
        if let Some(known) = self.inherited.get(&(class, name.clone(), count)) {
            return known.clone();
        }
        let mut found: Vec<MethodId> = Vec::new();
        for method in self.methods_named(class, name) {
            let symbol = self.method(method);
            let fits = symbol.arity == count || (symbol.is_varargs && count + 1 >= symbol.arity);
            if fits && !found.iter().any(|&nearer| self.replaces(nearer, method, class)) {
                found.push(method);
            }
        }
        self.drop_displaced(&mut found);
        let found: Arc<[MethodId]> = found.into();
        self.inherited.insert((class, name.clone(), count), found.clone());
        found
    }

    /// All methods of this name in `class` and its ancestors, overridden or not, nearest first.
    pub fn methods_named(&mut self, class: ClassId, name: &str) -> Vec<MethodId> {
        let mut all = Vec::new();
        let in_interface = self.class(class).is_interface();
        for &ancestor in self.types.ancestors(class).iter() {
            let is_foreign_interface = ancestor != class && self.class(ancestor).is_interface();
            all.extend(self.members(ancestor).methods_named(name).iter().filter(|&&method| {
                let flags = self.method(method).flags;
                let is_objects_own = in_interface && ancestor == ClassId::OBJECT && flags.access() != Access::Public;
                !(is_objects_own || (is_foreign_interface && flags.is_static()))
            }));
        }
        all
    }

    /// Whether, as members of `class`, `method` has a subsignature of `other`, and `other` is visible
    /// to it. Says nothing about which of their classes is the subclass, nor about `static`.
    pub fn overrides(&mut self, method: MethodId, other: MethodId, class: ClassId) -> bool {
        let (one, two) = (self.method(method), self.method(other));
        let is_visible = match two.flags.access() {
            Access::Private => false,
            Access::Package => self.class(one.owner).package == self.class(two.owner).package,
            Access::Protected | Access::Public => true,
        };
        if !is_visible || one.arity != two.arity || one.name != two.name {
            return false;
        }
        if self.is_users(method) && self.is_recent(other) && self.is_at_odds(method, other, class) {
            return false;
        }
        if self.has_same_fixed_params(method, other) {
            return true;
        }
        let site = self.types.declared_type(class);
        if self.differs_in_a_class(method, other)
            && self.types.instantiations(site, self.method(other).owner).len() <= 1
        {
            return false;
        }
        let (mine, theirs) = (self.member_signatures(method, site), self.member_signatures(other, site));
        mine.iter().any(|mine| {
            theirs.iter().any(|theirs| self.is_subsignature(mine, theirs))
                || (theirs.len() > 1 && theirs.iter().all(|theirs| self.accepts_all_of(mine, theirs)))
        })
    }

    /// A quick test that finds most overriders: neither signature has a variable that could tell their parameters apart.
    fn has_same_fixed_params(&mut self, one: MethodId, other: MethodId) -> bool {
        let (one, other) = (self.signature(one), self.signature(other));
        one.type_params.is_empty()
            && other.type_params.is_empty()
            && one.params == other.params
            && one.params.iter().all(|&param| self.types.erase(param) == param)
    }

    /// A quick test that tells most overloads apart: some parameter is of another class, whatever the type arguments.
    pub(crate) fn differs_in_a_class(&mut self, one: MethodId, other: MethodId) -> bool {
        let (one, other) = (self.signature(one), self.signature(other));
        one.params.iter().zip(&other.params).any(|(&one, &other)| {
            matches!((self.types.class_of(one), self.types.class_of(other)), (Some(one), Some(other)) if one != other)
        })
    }

    /// The code that runs when `method` is called on an instance of exactly `class`, which may also be
    /// the interface of a lambda. Nothing if that method is abstract there.
    pub fn implementation(&mut self, class: ClassId, method: MethodId) -> Option<MethodId> {
        let (name, flags) = (self.method(method).name.clone(), self.method(method).flags);
        if flags.access() == Access::Private || flags.is_static() {
            return Some(method);
        }
        let mut rivals = self.methods_named(class, &name);
        rivals.retain(|&rival| {
            !self.method(rival).flags.is_static() && self.method(rival).flags.access() != Access::Private
        });
        // A program's own default method keeps its place when the library adds one to a superclass.
        if self.is_users(method) && rivals.iter().any(|&rival| self.is_recent(rival)) {
            let older = rivals.iter().copied().filter(|&rival| !self.is_recent(rival)).collect();
            return self
                .implementation_among(older, class, method)
                .or_else(|| self.implementation_among(rivals, class, method));
        }
        self.implementation_among(rivals, class, method)
    }

    fn implementation_among(
        &mut self,
        mut rivals: Vec<MethodId>,
        class: ClassId,
        method: MethodId,
    ) -> Option<MethodId> {
        // From the top down, since a method also overrides whatever the one that it overrides does.
        let mut overriders = vec![method];
        for &rival in rivals.iter().rev().filter(|&&rival| rival != method) {
            let owner = self.method(rival).owner;
            let is_overrider = overriders.iter().any(|&known| {
                let known_owner = self.method(known).owner;
                let is_below = self.types.is_subclass(owner, known_owner) && !self.class(owner).is_interface();
                let is_via_interface = self.class(known_owner).is_interface() || self.class(owner).is_interface();
                match is_below || (is_via_interface && self.types.is_subclass(owner, known_owner)) {
                    // Two methods of one class can come to have one signature in a subclass.
                    _ if owner == known_owner => {
                        is_below
                            && owner != class
                            && self.method(known).flags.is_abstract()
                            && !self.method(rival).flags.is_abstract()
                            && self.overrides(rival, known, class)
                    }
                    true => self.overrides(rival, known, owner) || self.overrides(rival, known, class),
                    false => {
                        is_via_interface
                            && self.method(rival).flags.access() == Access::Public
                            && self.overrides(rival, known, class)
                    }
                }
            });
            if is_overrider {
                overriders.push(rival);
            }
        }
        rivals.retain(|rival| overriders.contains(rival));
        let nearest =
            rivals.iter().map(|&rival| self.method(rival).owner).find(|&owner| !self.class(owner).is_interface());
        let in_class = rivals
            .iter()
            .filter(|&&rival| Some(self.method(rival).owner) == nearest)
            .min_by_key(|&&rival| self.method(rival).flags.is_abstract());
        let chosen = in_class.copied().or_else(|| {
            rivals.iter().copied().find(|&rival| {
                let owner = self.method(rival).owner;
                let is_replaced = rivals.iter().any(|&other| {
                    self.method(other).owner != owner && self.types.is_subclass(self.method(other).owner, owner)
                });
                !is_replaced && !self.method(rival).flags.is_abstract()
            })
        });
        chosen.filter(|&chosen| !self.method(chosen).flags.is_abstract())
    }

    /// Renames the type parameters of `theirs` to those of `mine`, if both have the same ones.
    pub(crate) fn adapt(&mut self, theirs: &MemberSignature, mine: &MemberSignature) -> Option<Signature> {
        if let Some(narrow) = self.narrowed_for(theirs, mine) {
            return Some(narrow);
        }
        let (from, to) = (&theirs.signature.type_params, &mine.signature.type_params);
        let renamed: TypeList = to.iter().map(|&param| self.types.var(param)).collect();
        let renaming = theirs.context.clone().with(from, &renamed);
        let has_same_bounds = |(&their, &my): (&VarId, &VarId)| {
            let pairs =
                [(self.types.upper(their), self.types.upper(my)), (self.types.lower(their), self.types.lower(my))];
            pairs.into_iter().all(|(their, my)| {
                let (their, my) = (self.types.subst(their, &renaming), self.types.subst(my, &mine.context));
                self.types.is_equivalent(their, my)
            })
        };
        (from.len() == to.len() && from.iter().zip(to).all(has_same_bounds))
            .then(|| self.subst_signature(&theirs.signature, &Subst::new(from, &renamed)))
    }

    /// The same parameters, or their erasure.
    pub(crate) fn is_subsignature(&mut self, mine: &MemberSignature, theirs: &MemberSignature) -> bool {
        let params = &mine.signature.params;
        if params.len() != theirs.signature.params.len() {
            return false;
        }
        if let Some(narrow) = self.narrowed_for(theirs, mine) {
            return self.is_subsignature(mine, &MemberSignature { signature: narrow.into(), ..theirs.clone() });
        }
        let is_plain = mine.signature.type_params.is_empty();
        if is_plain && theirs.signature.type_params.is_empty() && *params == theirs.signature.params {
            return true;
        }
        let is_same = self.adapt(theirs, mine).is_some_and(|adapted| {
            params.iter().zip(&adapted.params).all(|(&my, &their)| self.types.is_equivalent(my, their))
        });
        is_same
            || (is_plain
                && params
                    .iter()
                    .zip(&theirs.signature.params)
                    .all(|(&my, &their)| my == self.erase_member_type(their, theirs)))
    }

    /// Whether each parameter of `mine` lies above that of `theirs`.
    pub(crate) fn accepts_all_of(&mut self, mine: &MemberSignature, theirs: &MemberSignature) -> bool {
        self.adapt(theirs, mine).is_some_and(|adapted| {
            mine.signature.params.iter().zip(&adapted.params).all(|(&my, &their)| self.types.is_subtype(their, my))
        })
    }

    /// Erases a type of `member`'s signature, where the method's own variables have instantiated bounds.
    fn erase_member_type(&mut self, ty: TypeId, member: &MemberSignature) -> TypeId {
        let params = &member.signature.type_params;
        let bounds: TypeList =
            params.iter().map(|&param| self.types.subst(self.types.upper(param), &member.context)).collect();
        let bounded = self.types.subst(ty, &Subst::new(params, &bounds));
        self.types.erase(bounded)
    }

    /// Whether `nearer` takes the place of `method` among the members of `class`.
    fn replaces(&mut self, nearer: MethodId, method: MethodId, class: ClassId) -> bool {
        let (owner, other) = (self.method(nearer).owner, self.method(method).owner);
        if owner == other {
            return false;
        }
        if self.types.is_subclass(owner, other) {
            // An interface that redeclares a method of `Object` does not take it away from a class.
            let keeps_objects =
                self.class(owner).is_interface() && other == ClassId::OBJECT && !self.class(class).is_interface();
            return !keeps_objects && self.overrides(nearer, method, owner);
        }
        let flags = self.method(nearer).flags;
        let yields = self.is_recent(nearer) && self.is_users(method);
        !self.class(owner).is_interface()
            && !yields
            && !flags.is_abstract()
            && flags.access() == Access::Public
            && self.overrides(nearer, method, class)
    }
}

fn map_signature(signature: &Signature, mut image: impl FnMut(TypeId) -> TypeId) -> Signature {
    Signature {
        type_params: signature.type_params.clone(),
        params: signature.params.iter().map(|&param| image(param)).collect(),
        result: image(signature.result),
        throws: signature.throws.iter().map(|&thrown| image(thrown)).collect(),
    }
}
