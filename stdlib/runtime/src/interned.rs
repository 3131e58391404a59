//! The table behind `String.intern`, and the names of classes.
//!
//! Invariant: the table copies no characters and keeps no old string alive, so it stays far smaller than the heap.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::memory::Ref;
use crate::names::NameForm;
use crate::strings::view;
use crate::throw::Attempt;
use crate::{Runtime, abi};

#[derive(Default)]
pub(crate) struct Interned {
    table: HashTable<Ref>,
    /// The entries made since the last collection, with their hashes.
    recent: Vec<(u64, Ref)>,
    /// Literals join the table only when it is first needed.
    literals_listed: u32,
    class_names: FxHashMap<(u32, NameForm), Ref>,
}

impl Interned {
    /// Visits the class names, and the entries that may be young.
    pub fn visit(&mut self, visitor: &mut dyn FnMut(&mut Ref)) {
        self.class_names.values_mut().for_each(&mut *visitor);
        for (hash, string) in self.recent.drain(..) {
            visitor(self.table.find_mut(hash, |&entry| entry == string).expect("a recent string is in the table"));
        }
    }

    pub fn sweep(&mut self, new_place: &dyn Fn(Ref) -> Option<Ref>) {
        self.table.retain(|entry| new_place(*entry).map(|place| *entry = place).is_some());
    }
}

impl Runtime {
    pub(crate) fn intern(&mut self, string: Ref) -> Ref {
        for literal in self.roots.interned.literals_listed..self.literals.count() {
            self.list(Ref::at(abi::STRINGS.offset(literal) as usize));
        }
        self.roots.interned.literals_listed = self.literals.count();
        self.list(string)
    }

    fn list(&mut self, string: Ref) -> Ref {
        let text = |&string: &Ref| view(self.memory, &self.types.known, string);
        let hash_of = |string: &Ref| FxBuildHasher.hash_one(text(string));
        let (hash, Interned { table, recent, .. }) = (hash_of(&string), &mut self.roots.interned);
        match table.entry(hash, |other| text(other) == text(&string), hash_of) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                recent.push((hash, string));
                *entry.insert(string).get()
            }
        }
    }

    /// The same string each time.
    pub(crate) fn class_name(&mut self, ty: u32, form: NameForm) -> Attempt<Ref> {
        if let Some(&name) = self.roots.interned.class_names.get(&(ty, form)) {
            return Ok(name);
        }
        let Some(name) = self.types.name(ty, form) else { return Ok(Ref::NULL) };
        let name = self.new_string(&name)?;
        let name = self.intern(name);
        self.roots.interned.class_names.insert((ty, form), name);
        Ok(name)
    }
}
