//! Finds the class or type variable that a name means.

use crate::Declarations;
use crate::calculus::{ClassId, VarId};
use crate::env::{Entry, Env};
use crate::fault::NameFault;
use crate::symbols::Progress;
use jl5_lang::ast::Ident;
use jl5_lang::{Code, Diagnostic};

#[derive(Clone, Copy, Debug)]
pub(crate) enum TypeName {
    Var(VarId),
    Class(ClassId),
    /// A member class, found in the body of this enclosing class.
    Member {
        class: ClassId,
        site: ClassId,
        is_static: bool,
    },
    /// Already reported.
    Error,
}

pub(crate) fn dotted(path: &[Ident]) -> String {
    path.iter().map(|part| part.name.as_str()).collect::<Vec<_>>().join(".")
}

impl Declarations {
    pub(crate) fn lookup_type(&mut self, name: &Ident, env: &Env) -> Option<TypeName> {
        let mut is_static = false;
        for entry in env.entries_for(&name.name) {
            let var = match entry {
                Entry::TypeVar(declared, var) if *declared == name.name => *var,
                Entry::LocalClass(declared, class) if *declared == name.name => return Some(TypeName::Class(*class)),
                &Entry::Class(site) => {
                    let own =
                        self.types.own_params(site).iter().find(|&&param| self.types.var_def(param).name == name.name);
                    // A member class that the class itself declares comes before its type parameter.
                    match own.copied().filter(|_| !self.declares_class(site, name)) {
                        Some(var) => var,
                        None => {
                            match self.member_class(site, name).filter(|&class| self.is_inherited_class(class, site)) {
                                Some(class) => return Some(TypeName::Member { class, site, is_static }),
                                None => continue,
                            }
                        }
                    }
                }
                _ => {
                    is_static |= matches!(entry, Entry::Static);
                    continue;
                }
            };
            if is_static {
                let message = format!("type parameter `{}` cannot be used in a static context", name.name);
                let diagnostic = Diagnostic::new(Code::StaticContext, name.span, message);
                self.report(diagnostic.label(self.var_spans[&var], "each instance has its own"));
                return Some(TypeName::Error);
            }
            return Some(TypeName::Var(var));
        }
        self.lookup_in_unit(name, env.unit)
    }

    /// The member class of this name that `class` declares or gets from an ancestor.
    pub(crate) fn member_class(&mut self, class: ClassId, name: &Ident) -> Option<ClassId> {
        // Each simple type name in a class asks this first, nearly always in vain.
        let key = (class, name.name.clone());
        if self.absent_member_classes.contains(&key) {
            return None;
        }
        let mut found: Option<ClassId> = None;
        let (mut seen, mut unseen) = (rustc_hash::FxHashSet::default(), vec![class]);
        while let Some(next) = unseen.pop() {
            if !seen.insert(next) {
                continue;
            }
            let declared = self.declared_member_class(next, &name.name);
            match (found, declared) {
                (_, None) => {
                    self.link(next);
                    let parents = self.class(next);
                    unseen.extend(parents.interfaces.iter().rev().chain(&parents.superclass));
                }
                (Some(first), Some(second)) if self.is_inherited_class(first, class) => {
                    if self.is_inherited_class(second, class) && !self.hides(first, next) {
                        self.fault(name.span, NameFault::AmbiguousClass { name: name.name.clone(), first, second });
                    }
                }
                (_, Some(_)) => found = declared,
            }
        }
        if found.is_none() && seen.iter().all(|&it| self.class(it).progress >= Progress::Linked) {
            self.absent_member_classes.insert(key);
        }
        found
    }

    /// The top-level class that a prefix of `path` names after a package, and the length of that prefix.
    pub(crate) fn class_in_package(&mut self, path: &[Ident]) -> Option<(ClassId, usize)> {
        let mut package = path.first()?.name.to_string();
        for (index, part) in path.iter().enumerate().skip(1) {
            if let Some(class) = self.load_class(&package, &part.name) {
                return Some((class, index + 1));
            }
            package.push('.');
            package.push_str(&part.name);
        }
        None
    }

    fn declares_class(&mut self, class: ClassId, name: &Ident) -> bool {
        self.nested_classes(class).iter().any(|&member| self.class(member).name == name.name)
    }

    fn is_inherited_class(&self, member: ClassId, site: ClassId) -> bool {
        let member = self.class(member);
        member.enclosing.is_some_and(|owner| self.is_inherited(member.flags, owner, site))
    }

    /// Whether the class that declares `member` inherits from `ancestor`, whose member it then hides.
    fn hides(&self, member: ClassId, ancestor: ClassId) -> bool {
        let mut unseen: Vec<ClassId> = self.class(member).enclosing.into_iter().collect();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(next) = unseen.pop() {
            if seen.insert(next) {
                unseen.extend(self.class(next).interfaces.iter().chain(&self.class(next).superclass));
            }
        }
        seen.contains(&ancestor)
    }
}
