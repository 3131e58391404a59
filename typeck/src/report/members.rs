//! Reports on variables, fields and methods that are not found.

use super::spelling::{closest, did_you_mean};
use crate::Program;
use crate::calculus::{ClassId, Name, Type, TypeId};
use crate::env::Entry;
use crate::symbols::{Access, Flags};
use jl5_lang::ast::Ident;
use jl5_lang::{Code, Diagnostic, Span};

/// Methods that do the same job in different classes, or in other languages.
const SYNONYMS: [&[&str]; 9] = [
    &["size", "length", "count", "len"],
    &["add", "append", "push", "put", "insert"],
    &["get", "charAt"],
    &["contains", "containsKey", "includes", "has"],
    &["keySet", "keys"],
    &["entrySet", "entries", "items"],
    &["remove", "delete", "erase"],
    &["toUpperCase", "upper"],
    &["toLowerCase", "lower"],
];

/// Classes whose static members are often written without the class.
const UTILITIES: [(&str, &str); 6] = [
    ("java.lang", "Math"),
    ("java.util", "Arrays"),
    ("java.util", "Collections"),
    ("java.util.stream", "Collectors"),
    ("java.util", "Comparator"),
    ("java.util", "Objects"),
];

impl Program {
    pub(crate) fn report_unknown_variable(&mut self, name: &Ident) {
        let env = self.env.clone();
        if env.classes().any(|(class, _)| self.class(class).is_broken) || self.has_refused_import(&name.name, env.unit)
        {
            self.error_count += 1;
            return;
        }
        let message = format!("there is no variable `{}` here", name.name);
        let mut diagnostic = Diagnostic::new(Code::UnknownVariable, name.span, message).here("not found");
        if let Some(declared) = self.earlier_local(name) {
            let diagnostic = diagnostic
                .here("used after that")
                .label(declared, "this one ends with the block or statement that declares it");
            return self.report(diagnostic.help(format!("declare `{}` before that block", name.name)));
        }
        let mut known = self.visible_variables();
        let classes: Vec<ClassId> = env.classes().map(|(class, _)| class).collect();
        known.extend(["null", "true", "false", "this"].map(Name::from));
        let types = self.visible_types(&env);
        let help = if self.member_names(&classes, true).contains(&name.name) {
            Some(format!("`{0}` is a method: call it as `{0}(…)`", name.name))
        } else if types.contains(&name.name) {
            diagnostic = diagnostic.here("this is a type, not a value");
            None
        } else {
            let owner = self.static_owner(&name.name, false).map(|owner| format!("{owner}.{}", name.name).into());
            let class = types.into_iter().find(|class| class.eq_ignore_ascii_case(&name.name));
            owner.or_else(|| closest(&name.name, known)).or(class).map(did_you_mean)
        };
        diagnostic.help.extend(help);
        self.report(diagnostic);
    }

    pub(crate) fn report_unknown_field(&mut self, ty: TypeId, sites: &[TypeId], name: &Ident) {
        self.report_unknown_member(Some(ty), sites, name, false);
    }

    /// Without `ty`, the method was called by its simple name.
    pub(crate) fn report_unknown_method(&mut self, ty: Option<TypeId>, sites: &[TypeId], name: &Ident) {
        self.report_unknown_member(ty, sites, name, true);
    }

    pub(crate) fn report_no_members(&mut self, ty: TypeId, name: &Ident) {
        if self.types.erase(ty) == TypeId::ERROR {
            self.error_count += 1;
            return;
        }
        let (shown, wrapper) = (self.spell(ty), self.boxed(ty));
        let mut diagnostic = Diagnostic::new(
            Code::NoMembers,
            name.span,
            format!("`{shown}` has no members, so it has no `{}`", name.name),
        );
        diagnostic = diagnostic.here(if ty.is_reference() {
            "its only value is `null`"
        } else {
            "a primitive value is not an object"
        });
        let wanted = if name.name == "compareTo" { "compare" } else { &name.name };
        let class = self.types.class_of(wrapper);
        if name.name == "equals" && class.is_some() {
            diagnostic = diagnostic.help("compare with `==`");
        } else if class.is_some_and(|class| self.has_static(class, wanted, true)) {
            diagnostic = diagnostic.help(format!("pass it to `{}.{wanted}(…)`", self.spell(wrapper)));
        }
        self.report(diagnostic);
    }

    fn report_unknown_member(&mut self, ty: Option<TypeId>, sites: &[TypeId], name: &Ident, is_method: bool) {
        let mut classes: Vec<ClassId> =
            sites.iter().map(|&site| self.types.class_of(site).unwrap_or(ClassId::OBJECT)).collect();
        if classes.iter().any(|&class| self.class(class).is_broken) {
            self.error_count += 1;
            return;
        }
        if self.report_if_left_out(sites, name, is_method) {
            return;
        }
        if ty.is_none() {
            classes.extend(self.env.classes().map(|(class, _)| class));
        }
        let (code, kind) = if is_method { (Code::UnknownMethod, "method") } else { (Code::UnknownVariable, "field") };
        let mut writer = self.writer(code, ty.as_slice());
        writer.out.headline = match ty {
            Some(ty) if writer.program.as_capture(ty).is_some() => {
                format!("the unknown type behind {} may have no {kind} `{}`", writer.show(ty), name.name)
            }
            Some(ty) => format!("{} has no {kind} `{}`", writer.show(ty), name.name),
            None => format!("there is no method `{}` here", name.name),
        };
        writer.label(name.span, "not found");
        let is_explained = ty.is_some_and(|ty| writer.explain_missing(ty, name, is_method));
        if !is_explained {
            let is_array = sites.iter().any(|&site| matches!(writer.program.types.kind(site), Type::Array(_)));
            let help = match ty {
                None => writer.program.other_function(&classes, &name.name),
                Some(_) if is_array => writer.program.other_array_member(&name.name),
                Some(_) => writer.program.other_member(&classes, &name.name, is_method),
            };
            writer.out.help.extend(help);
        }
        writer.deliver(name.span);
    }

    pub(super) fn visible_variables(&mut self) -> Vec<Name> {
        let classes: Vec<ClassId> = self.env.classes().map(|(class, _)| class).collect();
        let mut names = self.member_names(&classes, false);
        names.extend(
            self.env
                .entries()
                .filter_map(|entry| if let Entry::Local(name, _) = entry { Some(name.clone()) } else { None }),
        );
        names
    }

    pub(crate) fn report_unknown_static_member(&mut self, class: ClassId, name: &Ident) {
        if let Some(owner) = self.jdk_owner(class, &name.name, true).or(self.jdk_owner(class, &name.name, false))
            && [true, false].into_iter().all(|of_methods| !self.member_names(&[class], of_methods).contains(&name.name))
        {
            return self.report_not_provided(&format!("`{}.{}`", self.class(owner).name, name.name), name.span);
        }
        let message = format!("`{}` has no static member `{}`", self.class(class).name, name.name);
        let mut diagnostic = Diagnostic::new(Code::UnknownVariable, name.span, message).here("not found");
        let known = [true, false].map(|of_methods| self.member_names(&[class], of_methods)).concat();
        let close = closest(&name.name, known)
            .filter(|close| self.has_static(class, close, true) || self.has_static(class, close, false));
        diagnostic.help.extend(close.map(did_you_mean));
        self.report(diagnostic);
    }

    fn other_function(&mut self, classes: &[ClassId], name: &str) -> Option<String> {
        if self.visible_types(&self.env.clone()).iter().any(|class| class == name) {
            return Some(format!("to make an object, write `new {name}(…)`"));
        }
        let is_variable = self.env.entries().any(|entry| matches!(entry, Entry::Local(other, _) if other == name));
        if is_variable {
            return Some(format!("`{name}` is a variable: call one of its methods, as in `{name}.method(…)`"));
        }
        let owner = if ["print", "println", "printf"].contains(&name) {
            Some("System.out".into())
        } else {
            self.static_owner(name, true)
        };
        let close = closest(name, self.member_names(classes, true));
        owner.map(|owner| format!("{owner}.{name}").into()).or(close).map(did_you_mean)
    }

    fn other_array_member(&mut self, name: &str) -> Option<String> {
        let arrays = self.find_class("java.util", "Arrays")?;
        match name {
            _ if SYNONYMS[0].contains(&name) || closest(name, ["length"]).is_some() => {
                Some("write `length`, without parentheses".to_owned())
            }
            "get" | "set" | "charAt" => Some("reach an element with `[…]`".to_owned()),
            _ => self.has_static(arrays, name, true).then(|| format!("pass the array to `Arrays.{name}(…)`")),
        }
    }

    fn other_member(&mut self, classes: &[ClassId], name: &str, is_method: bool) -> Option<String> {
        let (methods, fields) = (self.member_names(classes, true), self.member_names(classes, false));
        let has_method = |wanted: &&str| methods.iter().any(|method| method == wanted);
        let is_field = fields.iter().any(|field| field == name);
        let bare = name
            .strip_prefix("get")
            .or(name.strip_prefix("is"))
            .filter(|rest| rest.starts_with(char::is_uppercase))
            .unwrap_or(name);
        let is_accessor = |method: &&Name| {
            ["", "get", "is"]
                .iter()
                .any(|start| method.strip_prefix(start).is_some_and(|rest| rest.eq_ignore_ascii_case(bare)))
        };
        let synonym = SYNONYMS
            .iter()
            .filter(|group| group.contains(&name))
            .find_map(|group| group.iter().copied().find(has_method));
        if !is_method && has_method(&name) {
            return Some(format!("`{name}` is a method: call it as `{name}()`"));
        }
        if is_method && is_field {
            return Some(format!("`{name}` is a field: leave out the parentheses"));
        }
        if let Some(method) = synonym.or(methods.iter().find(is_accessor).map(Name::as_str)) {
            return Some(did_you_mean(if is_method { method.to_owned() } else { format!("{method}()") }));
        }
        let stream = self.find_class("java.util.stream", "Stream")?;
        if is_method && has_method(&"stream") && self.member_names(&[stream], true).iter().any(|method| method == name)
        {
            return Some(format!("a stream has it: write `.stream().{name}(…)`"));
        }
        if is_method && has_method(&"mapToInt") && ["sum", "average", "summaryStatistics"].contains(&name) {
            return Some(
                "streams of primitives have it: go through `mapToInt`, `mapToLong` or `mapToDouble`".to_owned(),
            );
        }
        closest(name, if is_method { methods } else { fields }).map(did_you_mean)
    }

    /// A variable of this name, declared earlier in the same method.
    fn earlier_local(&mut self, name: &Ident) -> Option<Span> {
        let members = self.members(self.env.class?);
        let mut bodies =
            members.methods.iter().chain(&members.constructors).filter_map(|&method| self.method(method).decl());
        let body = bodies.find(|decl| decl.span.contains(name.span))?.span;
        let mut locals =
            self.locals.iter().rev().take_while(|local| body.contains(local.span) || local.span.file != body.file);
        locals
            .find(|local| local.name == name.name && body.contains(local.span) && local.span < name.span)
            .map(|local| local.span)
    }

    /// A class of the user's, or a well-known one, that has this static member.
    fn static_owner(&mut self, name: &str, is_method: bool) -> Option<Name> {
        let mut classes: Vec<ClassId> =
            self.user_classes().to_vec().into_iter().flat_map(|class| self.with_nested(class)).collect();
        classes.extend(UTILITIES.iter().filter_map(|(package, class)| self.find_class(package, class)));
        let owner = classes.into_iter().find(|&class| self.has_static(class, name, is_method))?;
        Some(self.class(owner).name.clone())
    }

    fn has_static(&mut self, class: ClassId, name: &str, is_method: bool) -> bool {
        let members = self.members(class);
        let flags: Vec<Flags> = match is_method {
            true => members.methods_named(name).iter().map(|&method| self.method(method).flags).collect(),
            false => members.field(name).map(|field| self.field(field).flags).into_iter().collect(),
        };
        flags.into_iter().any(|flags| flags.is_static() && self.can_access(flags, class, None, &self.env.clone()))
    }

    pub(super) fn member_names(&mut self, classes: &[ClassId], of_methods: bool) -> Vec<Name> {
        let mut names = Vec::new();
        for ancestor in classes.iter().flat_map(|&class| self.types.ancestors(class).to_vec()).collect::<Vec<_>>() {
            let members = self.members(ancestor);
            let methods = members
                .methods
                .iter()
                .map(|&method| self.method(method))
                .map(|method| (method.name.clone(), method.flags));
            let fields =
                members.fields.iter().map(|&field| self.field(field)).map(|field| (field.name.clone(), field.flags));
            let mut all: Vec<_> = if of_methods { methods.collect() } else { fields.collect() };
            let env = self.env.clone();
            all.retain(|&(_, flags)| {
                flags.access() == Access::Public
                    || (!self.class(ancestor).is_library && self.can_access(flags, ancestor, None, &env))
            });
            names.extend(all.into_iter().map(|(name, _)| name));
        }
        names
    }
}
