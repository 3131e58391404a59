//! Scopes.
//!
//! Invariant: an `Env` never changes, so a lambda or local class can keep one and be checked later.

use crate::calculus::{ClassId, Name, VarId};
use crate::symbols::LocalId;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// So many declarations in a row get a [`Shortcut`].
const STRIDE: u32 = 128;

/// Names one source file's package and imports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct UnitId(pub u32);

/// One step on the way outwards from a place in the code.
#[derive(Clone, Debug)]
pub(crate) enum Entry {
    Local(Name, LocalId),
    TypeVar(Name, VarId),
    LocalClass(Name, ClassId),
    /// The body of a class: its type parameters and members.
    Class(ClassId),
    /// No instance, variable or type parameter beyond this can be used.
    Static,
    /// A constructor up to the end of its `this(…)` or `super(…)`: the next class has no instance yet.
    Prologue,
    /// A constructor or initialiser of the next class. An initialiser starts at `offset`.
    Initializing {
        is_static: bool,
        offset: Option<u32>,
    },
}

impl Entry {
    fn declared_name(&self) -> Option<&Name> {
        match self {
            Entry::Local(name, _) | Entry::TypeVar(name, _) | Entry::LocalClass(name, _) => Some(name),
            _ => None,
        }
    }
}

#[derive(Debug)]
struct Link {
    entry: Entry,
    /// How many declarations in a row end here.
    run: u32,
    shortcut: Option<Box<Shortcut>>,
    next: Option<Arc<Link>>,
}

/// Leads past a link and the declarations before it, so that a long method is not searched entry by entry.
#[derive(Debug)]
struct Shortcut {
    names: FxHashSet<Name>,
    beyond: Option<Arc<Link>>,
}

impl Link {
    fn shortcut(&self) -> Shortcut {
        let links = || std::iter::successors(Some(self), |link| link.next.as_deref()).take(STRIDE as usize);
        let names = links().filter_map(|link| link.entry.declared_name().cloned()).collect();
        Shortcut { names, beyond: links().last().and_then(|last| last.next.clone()) }
    }
}

impl Drop for Link {
    // A method with many variables makes a chain too long to drop by recursion.
    fn drop(&mut self) {
        self.shortcut = None;
        let mut next = self.next.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = link.next.take();
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Env {
    pub unit: UnitId,
    /// The innermost class whose declaration holds this place.
    pub class: Option<ClassId>,
    /// Within `@SuppressWarnings("unchecked")`, or the library.
    pub is_quiet: bool,
    first: Option<Arc<Link>>,
}

impl Env {
    pub fn new(unit: UnitId, is_quiet: bool) -> Env {
        Env { unit, class: None, is_quiet, first: None }
    }

    pub fn push(&mut self, entry: Entry) {
        if let Entry::Class(class) = entry {
            self.class = Some(class);
        }
        let run = entry.declared_name().map_or(0, |_| self.first.as_ref().map_or(0, |first| first.run) + 1);
        let mut link = Link { entry, run, shortcut: None, next: self.first.take() };
        if run > 0 && run.is_multiple_of(STRIDE) {
            link.shortcut = Some(Box::new(link.shortcut()));
        }
        self.first = Some(Arc::new(link));
    }

    #[must_use]
    pub fn with(&self, entry: Entry) -> Env {
        let mut inner = self.clone();
        inner.push(entry);
        inner
    }

    #[must_use]
    pub fn static_if(&self, is_static: bool) -> Env {
        if is_static { self.with(Entry::Static) } else { self.clone() }
    }

    /// Ends scopes out of order: leaves out some of the entries that were made since `base`.
    #[must_use]
    pub fn without(&self, base: &Env, is_ended: impl Fn(&Entry) -> bool) -> Env {
        let links = std::iter::successors(self.first.as_ref(), |link| link.next.as_ref());
        let is_newer = |link: &&Arc<Link>| !base.first.as_ref().is_some_and(|end| Arc::ptr_eq(link, end));
        let kept: Vec<&Entry> = links.take_while(is_newer).map(|link| &link.entry).filter(|it| !is_ended(it)).collect();
        kept.into_iter().rev().fold(base.clone(), |env, entry| env.with(entry.clone()))
    }

    /// The entries from the inside out.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        std::iter::successors(self.first.as_deref(), |link| link.next.as_deref()).map(|link| &link.entry)
    }

    /// Like [`Env::entries`], but may leave out declarations of anything other than `name`.
    pub fn entries_for(&self, name: &str) -> impl Iterator<Item = &Entry> {
        let mut next = self.first.as_deref();
        std::iter::from_fn(move || {
            while let Some(shortcut) = next?.shortcut.as_ref().filter(|shortcut| !shortcut.names.contains(name)) {
                next = shortcut.beyond.as_deref();
            }
            let link = next?;
            next = link.next.as_deref();
            Some(&link.entry)
        })
    }

    /// Those of [`Env::entries_for`] that lie within the innermost class's body.
    pub fn entries_in_class(&self, name: &str) -> impl Iterator<Item = &Entry> {
        self.entries_for(name).take_while(|entry| !matches!(entry, Entry::Class(_)))
    }

    /// The classes whose bodies hold this place, innermost first, and whether each has an instance here.
    pub fn classes(&self) -> impl Iterator<Item = (ClassId, Instance)> {
        let mut instance = Instance::Present;
        self.entries_for("").filter_map(move |entry| {
            let here = instance;
            match (entry, here) {
                (Entry::Static, _) => instance = Instance::Static,
                (Entry::Prologue, Instance::Present) => instance = Instance::NotYet,
                (Entry::Class(_), Instance::NotYet) => instance = Instance::Present,
                _ => {}
            }
            if let Entry::Class(class) = entry { Some((*class, here)) } else { None }
        })
    }
}

/// Whether an enclosing class's `this` can be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instance {
    Present,
    Static,
    /// Before the superclass's constructor has run.
    NotYet,
}
