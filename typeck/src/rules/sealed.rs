//! Sealed classes and the subclasses that they permit (JLS §8.1.1.2, §8.1.6).

use super::{Rules, Verdict, refuse};
use crate::calculus::ClassId;
use crate::fault::{Cure, WithCures, Worded};
use crate::symbols::{Class, Nesting};
use crate::syntax::edits;
use jl5_lang::ast::{self, Modifier, TypeKind};
use jl5_lang::{Code, Diagnostic, Span};

impl Rules<'_> {
    pub(super) fn permits_clause(&mut self) -> Verdict {
        let decl = self.decl.clone();
        match (decl.modifiers.has(Modifier::Sealed), decl.permits.first()) {
            (false, None) => {}
            (false, Some(first)) => return refuse(permits_without_sealed(&decl.name, first.span)),
            (true, None) => {
                let unit = self.symbol().outside().unit;
                if !self.decls.direct_subclasses(self.class).any(|child| self.decls.class(child).outside().unit == unit)
                {
                    return refuse(no_subclasses(&decl.name));
                }
            }
            (true, Some(_)) => {
                let mut listed = Vec::new();
                for written in &decl.permits {
                    if let Some(child) = self.permitted(self.class, written) {
                        self.enforce(|rules| rules.permitted_child(child, written, listed.contains(&child)));
                        listed.push(child);
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn sealed_parents(&mut self) -> Verdict {
        let mut sealed = self.parents();
        sealed.retain(|&parent| self.decls.class(parent).flags.has(Modifier::Sealed));
        for &parent in &sealed {
            if matches!(self.symbol().nesting, Nesting::Local | Nesting::Anonymous) {
                return refuse(local_subclass(self.decls.class(parent), self.mention(parent)));
            }
            if !self.is_permitted_by(parent) {
                return refuse(not_permitted(&self.decl.name.name, self.decls.class(parent), self.mention(parent)));
            }
        }
        let (symbol, flags) = (self.symbol(), self.symbol().flags);
        let has_stance = symbol.kind == ast::ClassKind::Enum
            || [Modifier::Final, Modifier::Sealed, Modifier::NonSealed].into_iter().any(|it| flags.has(it));
        match sealed.first() {
            Some(&parent) if !has_stance => refuse(no_stance(symbol, self.decls.class(parent))),
            None if flags.has(Modifier::NonSealed) && !symbol.is_broken() => refuse(nothing_to_unseal(symbol)),
            _ => Ok(()),
        }
    }

    fn is_parent_of(&self, class: &Class) -> bool {
        class.superclass == Some(self.class) || class.interfaces.contains(&self.class)
    }

    /// The class that an entry of the `permits` clause of `sealed` names.
    fn permitted(&mut self, sealed: ClassId, written: &ast::Type) -> Option<ClassId> {
        let mut env = self.decls.class(sealed).outside().clone();
        env.class = Some(sealed);
        let child = self.decls.resolve_class_name(written, &env)?;
        self.decls.complete(child);
        Some(child)
    }

    fn is_permitted_by(&mut self, parent: ClassId) -> bool {
        let (Some(decl), name) = (self.decls.class(parent).decl().cloned(), self.decl.name.name.clone()) else {
            return self.decls.permitted_subclasses(parent).contains(&self.class);
        };
        if decl.permits.is_empty() {
            return self.decls.class(parent).outside().unit == self.symbol().outside().unit;
        }
        let is_namesake = |written: &&ast::Type| matches!(&written.kind, TypeKind::Named(path) if path.last().is_some_and(|last| last.name.name == name));
        decl.permits
            .iter()
            .filter(is_namesake)
            .any(|written| self.permitted(parent, written).is_none_or(|child| child == self.class))
    }

    fn permitted_child(&self, child: ClassId, written: &ast::Type, is_repeated: bool) -> Verdict {
        let (child, name) = (self.decls.class(child), &self.decl.name.name);
        let has_args =
            matches!(&written.kind, TypeKind::Named(path) if path.iter().any(|segment| segment.args.is_some()));
        let (why, help) = match () {
            () if is_repeated => ("is listed twice".to_owned(), "remove one mention".to_owned()),
            () if has_args => ("is listed with type arguments".to_owned(), "write its name alone".to_owned()),
            () if !self.is_parent_of(child) && !child.is_broken() => (
                format!("is not a direct subtype of `{name}`"),
                format!("give it `{name}` as a supertype, or remove it from the list"),
            ),
            () if child.package != self.symbol().package => {
                ("lies in another package".to_owned(), format!("move it into the package of `{name}`"))
            }
            () => return Ok(()),
        };
        refuse(
            Diagnostic::new(Code::BadSealing, written.span, format!("permitted class `{}` {why}", child.name))
                .help(help),
        )
    }
}

fn permits_without_sealed(name: &ast::Ident, span: Span) -> Worded {
    Diagnostic::new(Code::BadSealing, span, format!("`{}` has a `permits` clause, but is not sealed", name.name))
        .cures([Cure::AddModifier(name.span, Modifier::Sealed)])
}

fn no_subclasses(name: &ast::Ident) -> Worded {
    Diagnostic::new(Code::BadSealing, name.span, format!("`{}` is sealed, but has no subclasses", name.name))
        .note("without a `permits` clause, its subclasses are those in the same file")
        .help("list them after `permits`")
        .cures([Cure::RemoveModifier(name.span, Modifier::Sealed)])
}

fn local_subclass(parent: &Class, span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::BadSealing,
        span,
        format!("a local or anonymous class cannot be a subtype of the sealed `{}`", parent.name),
    )
    .label(parent.span(), "every direct subtype of this needs a name that it could list")
    .help("declare a top-level or member class instead")
}

fn not_permitted(name: &str, parent: &Class, span: Span) -> Diagnostic {
    let last = parent.decl().and_then(|decl| decl.permits.last());
    let listing = last.map(|last| edits::wrap(last.span, "", &format!(", {name}"))).unwrap_or_default();
    Diagnostic::new(Code::BadSealing, span, format!("`{}` is sealed, and does not permit `{name}`", parent.name))
        .label(parent.span(), "sealed here")
        .fix(format!("list `{name}` in its `permits` clause"), listing)
}

fn no_stance(class: &Class, parent: &Class) -> Worded {
    Diagnostic::new(
        Code::BadSealing,
        class.span(),
        format!("`{}` has to say whether it can have subtypes of its own", class.name),
    )
    .label(parent.span(), "since this is sealed")
    .note("it can be `final`, `sealed` or `non-sealed`")
    .cures([Modifier::Final, Modifier::NonSealed].map(|stance| Cure::AddModifier(class.span(), stance)))
}

fn nothing_to_unseal(class: &Class) -> Worded {
    Diagnostic::new(
        Code::BadSealing,
        class.span(),
        format!("`{}` is marked `non-sealed`, but has no sealed supertype", class.name),
    )
    .cures([Cure::RemoveModifier(class.span(), Modifier::NonSealed)])
}
