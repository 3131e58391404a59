//! Reports on classes that the JDK or the class path should supply, and does not.

use super::{Draft, Reporter};
use crate::calculus::ClassId;
use crate::declare::{dotted, needs_jdk};
use crate::limits::MAX_INHERITANCE_DEPTH;
use crate::symbols::Cause;
use jl5_lang::ast::Ident;
use jl5_lang::{Code, printable};

impl Reporter<'_> {
    /// For a path that leads into a module of the JDK, when there is no JDK.
    pub(super) fn missing_module(&self, path: &[Ident]) -> Option<Draft> {
        let mut packages = (1..=path.len().min(8)).rev().map(|end| dotted(&path[..end]));
        let module = packages.find_map(|package| self.decls.missing_module(&package))?;
        Some(self.needs_jdk(&dotted(path), module))
    }

    fn needs_jdk(&self, name: &str, module: &str) -> Draft {
        needs_jdk(self.span, format!("`{name}` needs the module `{module}` of a JDK")).into()
    }

    /// Why the class cannot be used, if it or an ancestor is absent or unreadable.
    pub(super) fn flawed(&self, class: ClassId) -> Option<Draft> {
        let flaw = self.decls.class(class).flaw()?;
        let culprit = self.decls.class(flaw.class);
        let name = printable(&culprit.binary_name).to_string();
        let unusable = |reason: &str| self.draft(Code::BadClassFile, format!("cannot use `{name}`: {reason}"));
        let draft = match &flaw.cause {
            Cause::Absent => match self.decls.missing_module(&culprit.package) {
                Some(module) => self.needs_jdk(&name, module),
                None => self
                    .draft(Code::UnknownType, format!("the class path lacks `{name}`"))
                    .note("a class on the class path names it")
                    .advise("add the jar that has it to `--class-path`"),
            },
            Cause::Unreadable(unreadable) => {
                let message = format!("cannot read {}: {}", unreadable.place, unreadable.cause);
                self.draft(Code::BadClassFile, printable(&message).to_string())
            }
            Cause::Cyclic => unusable("it inherits from itself"),
            Cause::TooDeep => unusable(&format!("its inheritance is more than {MAX_INHERITANCE_DEPTH} levels deep")),
            Cause::ChangedParent(parent) => {
                let parent = self.decls.class(*parent);
                let kind = if parent.is_interface() { "an interface" } else { "a class" };
                unusable(&format!("its supertype `{}` has become {kind}", printable(&parent.binary_name)))
            }
        };
        Some(match flaw.class == class {
            true => draft.here("needed here"),
            false => draft.here(format!("`{}` inherits from it", self.decls.class(class).name)),
        })
    }
}
