//! Reports on names: sends each fault to its words, and words those that are ambiguous, repeated or out of reach.

use super::writer::counted;
use super::{Draft, Reporter};
use crate::calculus::ClassId;
use crate::fault::{NameFault, NameKind, Symbol};
use crate::symbols::Access;
use crate::syntax::edits;
use jl5_lang::{Code, Span};

impl Reporter<'_> {
    pub(super) fn name_fault(&mut self, fault: NameFault) -> Option<Draft> {
        Some(match fault {
            NameFault::Duplicate { kind, name, first } => self
                .draft(Code::Duplicate, format!("{} `{name}` is declared twice", noun(kind)))
                .here("declared again here")
                .label(first, "first declared here"),
            NameFault::AmbiguousClass { name, first, second } => {
                let both = [first, second].map(|class| self.decls.qualified_name(class));
                let draft =
                    self.draft(Code::AmbiguousName, format!("`{name}` could mean `{}` or `{}`", both[0], both[1]));
                both.iter()
                    .fold(draft, |draft, full| draft.fix(format!("write `{full}`"), edits::replace(self.span, full)))
            }
            NameFault::AmbiguousField(first, second) => {
                let (first, second) = (self.decls.field(first), self.decls.field(second));
                self.draft(Code::AmbiguousName, format!("`{}` could mean two fields", first.name))
                    .label(first.span, "this one")
                    .label(second.span, "or this one")
            }
            NameFault::TypeArity { class, given } => self.type_arity(class, given),
            NameFault::Inaccessible(symbol) => self.inaccessible(symbol),
            NameFault::UnknownPath { path, kind, scope } => {
                self.env = scope;
                self.unknown_path(&path, kind)?
            }
            NameFault::UnknownQualifier(path) => self.unknown_qualifier(&path)?,
            NameFault::UnknownMemberClass { outer, name } => self.unknown_member_class(outer, &name),
            NameFault::UnknownStaticMember { class, name } => self.unknown_static_member(class, &name),
            NameFault::UnknownVariable(name) => self.unknown_variable(&name)?,
            NameFault::UnknownMember(missing) => self.unknown_member(&missing)?,
            NameFault::NoMembers { ty, name } => self.no_members(ty, &name)?,
        })
    }

    pub(super) fn declared_at(&self, symbol: Symbol) -> Span {
        match symbol {
            Symbol::Class(class) => self.decls.class(class).span(),
            Symbol::Field(field) => self.decls.field(field).span,
            Symbol::Method(method) => self.decls.method(method).span,
        }
    }

    pub(super) fn inaccessible(&mut self, symbol: Symbol) -> Draft {
        if let Symbol::Class(class) = symbol
            && let Some(draft) = self.flawed(class)
        {
            return draft;
        }
        let (what, flags, owner) = match symbol {
            Symbol::Class(id) => {
                let class = self.decls.class(id);
                (format!("class `{}`", class.name), class.flags, class.enclosing.unwrap_or(id))
            }
            Symbol::Field(id) => {
                let field = self.decls.field(id);
                (format!("field `{}`", field.name), field.flags, field.owner)
            }
            Symbol::Method(id) => (
                format!("`{}`", self.decls.describe_method(id)),
                self.decls.method(id).flags,
                self.decls.method(id).owner,
            ),
        };
        let owner = &self.decls.class(owner).name;
        let message = match flags.access() {
            Access::Private => format!("{what} is private to `{owner}`"),
            Access::Protected => format!("{what} is protected in `{owner}`"),
            Access::Package => format!("{what} is not public, and belongs to another package"),
            Access::Public => format!("{what} belongs to the library's own machinery"),
        };
        self.draft(Code::Inaccessible, message).here("used here").label(self.declared_at(symbol), "declared here")
    }

    fn type_arity(&self, class: ClassId, given: usize) -> Draft {
        let (name, wanted) = (&self.decls.class(class).name, self.decls.types.own_params(class).len());
        let message = match wanted {
            0 => format!("`{name}` takes no type arguments"),
            _ => format!("`{name}` takes {}, not {given}", counted(wanted, "type argument")),
        };
        self.draft(Code::TypeArity, message)
            .here(format!("written with {}", counted(given, "type argument")))
            .label(self.decls.class(class).span(), "declared here")
    }
}

fn noun(kind: NameKind) -> &'static str {
    match kind {
        NameKind::Class => "class",
        NameKind::TypeParameter => "type parameter",
        NameKind::Field => "field",
        NameKind::Variable => "variable",
    }
}
