//! Finds where a program starts (JLS §12.1.4).

use crate::calculus::{ClassId, Name, TypeId};
use crate::symbols::{Access, MethodId};
use crate::{Declarations, Known};
use rustc_hash::FxHashSet;

/// How to start a program.
#[derive(Clone, Copy, Debug)]
pub struct Launch {
    pub class: ClassId,
    /// It takes the arguments, or nothing.
    pub main: MethodId,
    /// Present exactly if `main` is an instance method.
    pub constructor: Option<MethodId>,
}

impl Declarations {
    /// The ways to start these classes, one for each `main`, in their order. Outside compact files, those that every
    /// version of Java can start come first.
    pub fn launches(&mut self, classes: &[ClassId]) -> Vec<Launch> {
        let mut all: Vec<Launch> = classes.iter().filter_map(|&class| self.launch(class)).collect();
        all.sort_by_key(|launch| {
            let main = self.method(launch.main);
            let is_classic = main.flags.is_static() && main.flags.access() == Access::Public && main.arity == 1;
            !(is_classic || self.class(launch.class).is_implicit)
        });
        let mut seen = FxHashSet::default();
        all.retain(|launch| seen.insert(launch.main));
        all
    }

    /// The class's own or inherited `void main(String[])`, or else its `void main()`.
    pub(crate) fn main_method(&mut self, class: ClassId) -> Option<MethodId> {
        let string = self.known_type(Known::String);
        [&[self.types.array(string)][..], &[]].into_iter().find_map(|params| {
            self.inherited_methods(class, &Name::new_static("main"), params.len()).iter().copied().find(|&method| {
                let (flags, signature) = (self.method(method).flags, self.signature(method));
                flags.access() != Access::Private && signature.params == params && signature.result == TypeId::VOID
            })
        })
    }

    fn launch(&mut self, class: ClassId) -> Option<Launch> {
        let main = self.main_method(class)?;
        if self.method(main).flags.is_static() {
            return Some(Launch { class, main, constructor: None });
        }
        let members = self.members(class);
        let is_usable = |&method: &MethodId| {
            self.method(method).arity == 0 && self.method(method).flags.access() != Access::Private
        };
        let constructor = members.constructors.iter().copied().find(is_usable)?;
        let symbol = self.class(class);
        (!symbol.flags.is_abstract() && !symbol.is_inner_member()).then_some(Launch {
            class,
            main,
            constructor: Some(constructor),
        })
    }
}
