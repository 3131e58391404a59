//! Reports on names: unknown, ambiguous, repeated or out of reach.

use crate::Program;
use crate::calculus::{ClassId, Name, TypeId};
use crate::env::{Entry, Env};
use crate::resolve::dotted;
use crate::symbols::{Access, FieldId, Flags};
use jl5_lang::ast::Ident;
use jl5_lang::{Code, Diagnostic, Span};

impl Program {
    pub(crate) fn report_duplicate(&mut self, what: &str, name: &Ident, first: Span) {
        let diagnostic =
            Diagnostic::new(Code::Duplicate, name.span, format!("{what} `{}` is declared twice", name.name));
        self.report(diagnostic.here("declared again here").label(first, "first declared here"));
    }

    pub(crate) fn report_ambiguous_class(&mut self, name: &Ident, first: ClassId, second: ClassId) {
        let [first, second] = [first, second].map(|class| self.class(class).binary_name.replace('$', "."));
        let diagnostic = Diagnostic::new(
            Code::AmbiguousName,
            name.span,
            format!("`{}` could mean `{first}` or `{second}`", name.name),
        );
        self.report(diagnostic.help("write the full name"));
    }

    pub(crate) fn report_type_arity(&mut self, class: ClassId, given: usize, span: Span) {
        let (name, wanted) = (&self.class(class).name, self.types.own_params(class).len());
        let message = match wanted {
            0 => format!("`{name}` takes no type arguments"),
            1 => format!("`{name}` takes 1 type argument, not {given}"),
            _ => format!("`{name}` takes {wanted} type arguments, not {given}"),
        };
        self.report(Diagnostic::new(Code::TypeArity, span, message).label(self.class(class).span(), "declared here"));
    }

    pub(crate) fn report_inaccessible_class(&mut self, class: ClassId, span: Span) {
        let symbol = self.class(class);
        let (what, owner) = (format!("class `{}`", symbol.name), symbol.enclosing.unwrap_or(class));
        self.report_inaccessible(&what, (symbol.flags, owner, symbol.span()), span);
    }

    pub(crate) fn report_inaccessible_field(&mut self, field: FieldId, span: Span) {
        let symbol = self.field(field);
        self.report_inaccessible(&format!("field `{}`", symbol.name), (symbol.flags, symbol.owner, symbol.span), span);
    }

    pub(crate) fn report_inaccessible(
        &mut self,
        what: &str,
        (flags, owner, declared): (Flags, ClassId, Span),
        span: Span,
    ) {
        let owner = self.class(owner);
        let message = match flags.access() {
            Access::Private => format!("{what} is private to `{}`", owner.name),
            Access::Protected => format!("{what} is protected in `{}`", owner.name),
            Access::Package => format!("{what} is not public, and belongs to another package"),
            Access::Public => format!("{what} belongs to the library's own machinery"),
        };
        self.report(Diagnostic::new(Code::Inaccessible, span, message).label(declared, "declared here"));
    }

    /// A type name or import of which no prefix is a class, or whose member class is missing.
    pub(crate) fn report_unknown_path(&mut self, path: &[Ident], is_package: bool, env: &Env) {
        let (Some(first), Some(last)) = (path.first(), path.last()) else { return };
        let (name, span) = (dotted(path), first.span.to(last.span));
        if !self.unit(env.unit).imports.iter().any(|import| import.span.contains(span))
            && self.has_refused_import(&first.name, env.unit)
        {
            self.error_count += 1;
            return;
        }
        let kind = if is_package { "package" } else { "class" };
        let mut diagnostic = Diagnostic::new(Code::UnknownType, span, format!("there is no {kind} `{name}`"));
        if let Some(file) = self.library.iter().find(|file| file.class == last.name && file.package != "jl5.internal") {
            diagnostic = diagnostic.help(format!("add `import {}.{};`", file.package, file.class));
        } else if matches!(first.name.as_str(), "java" | "javax") {
            diagnostic = Diagnostic::new(Code::NotProvided, span, format!("jl5 does not provide `{name}`"));
        }
        self.report(diagnostic);
    }

    /// The part before a dot in an expression, which is neither a variable nor a class.
    pub(crate) fn report_unknown_qualifier(&mut self, path: &[Ident]) {
        match path.first() {
            Some(first) if !self.has_package(&first.name) && !first.name.starts_with(char::is_uppercase) => {
                self.report_unknown_variable(first)
            }
            Some(first) if !self.has_package(&first.name) => {
                self.report_unknown_path(&path[..1], false, &self.env.clone())
            }
            _ => self.report_unknown_path(path, false, &self.env.clone()),
        }
    }

    pub(crate) fn report_unknown_member_class(&mut self, outer: ClassId, name: &Ident) {
        let message = format!("`{}` has no member class `{}`", self.class(outer).name, name.name);
        self.report(Diagnostic::new(Code::UnknownType, name.span, message));
    }

    pub(crate) fn report_unknown_variable(&mut self, name: &Ident) {
        let env = self.env.clone();
        if env.classes().any(|(class, _)| self.class(class).is_broken) || self.has_refused_import(&name.name, env.unit)
        {
            self.error_count += 1;
            return;
        }
        let mut known: Vec<Name> = env
            .entries()
            .filter_map(|entry| if let Entry::Local(name, _) = entry { Some(name.clone()) } else { None })
            .collect();
        for (class, _) in env.classes() {
            known.extend(self.member_names(class, false));
        }
        let diagnostic =
            Diagnostic::new(Code::UnknownVariable, name.span, format!("there is no variable `{}` here", name.name));
        self.report(suggest(diagnostic, &name.name, known));
    }

    pub(crate) fn report_unknown_field(&mut self, ty: TypeId, sites: &[TypeId], name: &Ident) {
        let message = format!("`{}` has no field `{}`", self.types.show(ty), name.name);
        self.report_unknown_member(Diagnostic::new(Code::UnknownVariable, name.span, message), sites, name, false);
    }

    /// Without `ty`, the method was called by its simple name.
    pub(crate) fn report_unknown_method(&mut self, ty: Option<TypeId>, sites: &[TypeId], name: &Ident) {
        let message = match ty {
            Some(ty) => format!("`{}` has no method `{}`", self.types.show(ty), name.name),
            None => format!("there is no method `{}` here", name.name),
        };
        self.report_unknown_member(Diagnostic::new(Code::UnknownMethod, name.span, message), sites, name, true);
    }

    pub(crate) fn report_no_members(&mut self, ty: TypeId, name: &Ident) {
        if self.types.erase(ty) == TypeId::ERROR {
            self.error_count += 1;
            return;
        }
        let message = format!("`{}` has no members, so it has no `{}`", self.types.show(ty), name.name);
        self.report(Diagnostic::new(Code::NoMembers, name.span, message));
    }

    fn report_unknown_member(&mut self, diagnostic: Diagnostic, sites: &[TypeId], name: &Ident, is_method: bool) {
        let classes: Vec<ClassId> = sites.iter().filter_map(|&site| self.types.class_of(site)).collect();
        if classes.iter().any(|&class| self.class(class).is_broken) {
            self.error_count += 1;
            return;
        }
        let known = classes.into_iter().flat_map(|class| self.member_names(class, is_method)).collect();
        self.report(suggest(diagnostic, &name.name, known));
    }

    fn member_names(&mut self, class: ClassId, of_methods: bool) -> Vec<Name> {
        let mut names = Vec::new();
        for &ancestor in self.types.ancestors(class).iter() {
            let members = self.members(ancestor);
            let methods =
                members.methods.iter().map(|&method| self.method(method)).map(|method| (&method.name, method.flags));
            let fields = members.fields.iter().map(|&field| self.field(field)).map(|field| (&field.name, field.flags));
            let all: Vec<_> = if of_methods { methods.collect() } else { fields.collect() };
            let is_visible = |flags: Flags| !self.class(ancestor).is_library || flags.access() == Access::Public;
            names.extend(all.into_iter().filter(|&(_, flags)| is_visible(flags)).map(|(name, _)| name.clone()));
        }
        names
    }
}

/// Adds the known name that is closest to a misspelled one, if any is close.
fn suggest(diagnostic: Diagnostic, written: &str, known: Vec<Name>) -> Diagnostic {
    let distance = |name: &Name| strsim::damerau_levenshtein(&name.to_lowercase(), &written.to_lowercase());
    let close =
        known.into_iter().filter(|name| name != written && name.len().abs_diff(written.len()) <= 3 && name.len() < 100);
    match close.map(|name| (distance(&name), name)).min().filter(|(distance, _)| *distance <= written.len() / 3) {
        Some((_, name)) => diagnostic.help(format!("did you mean `{name}`?")),
        None => diagnostic,
    }
}
