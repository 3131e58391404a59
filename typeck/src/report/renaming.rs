//! Finds what was meant by the name of a member that does not exist.

use super::Reporter;
use super::draft::Help;
use super::spelling::{closest, did_you_mean};
use crate::calculus::{ClassId, Name};
use crate::env::Entry;
use crate::fault::MemberKind;
use crate::symbols::{Access, Flags};
use crate::syntax::edits;
use jl5_lang::ast::{self, Expr};
use jl5_lang::{Edit, Fix, Span};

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

impl Reporter<'_> {
    /// For a method that is called by its simple name.
    pub(super) fn other_function(&mut self, classes: &[ClassId], name: &str) -> Option<Help> {
        if self.visible_types().iter().any(|class| class == name) {
            let help =
                Help::fix(format!("to make an object, write `new {name}(…)`"), edits::wrap(self.span, "new ", ""));
            return Some(help.or_note(format!("`{name}` is a class, whose objects are made with `new`")));
        }
        if self.env.entries().any(|entry| matches!(entry, Entry::Local(other, _) if other == name)) {
            return Some(Help::Advice(format!(
                "`{name}` is a variable: call one of its methods, as in `{name}.method(…)`"
            )));
        }
        if ["print", "println", "printf"].contains(&name) {
            return Some(did_you_mean(self.span, format!("System.out.{name}")));
        }
        let close = closest(name, self.member_names(classes, MemberKind::Method));
        self.qualify(name, MemberKind::Method).or(close.map(|close| did_you_mean(self.span, close)))
    }

    pub(super) fn other_array_member(&mut self, name: &str) -> Option<Help> {
        let call = self.syntax.call_named(self.span);
        if SYNONYMS[0].contains(&name) || closest(name, ["length"]).is_some() {
            let written = call.map_or(self.span, |(whole, _)| self.span.to(whole.span));
            return Some(Help::fix("write `length`, without parentheses", edits::replace(written, "length")));
        }
        let (whole, call) = call?;
        let (array, close) = (call.target.as_ref()?, whole.span.last_byte());
        let open = |index: &Expr| Edit::replace(edits::between(array.span, index.span), "[");
        let edits = match (name, &call.args[..]) {
            ("get" | "charAt", [index]) => vec![open(index), Edit::replace(close, "]")],
            ("set", [index, value]) => {
                vec![
                    open(index),
                    Edit::replace(edits::between(index.span, value.span), "] = "),
                    Edit::replace(close, ""),
                ]
            }
            _ => {
                let arrays = self.write_library_class("java.util", "Arrays");
                let edits = arrays.edits(|class| as_static_call(whole, call, &format!("{class}.{name}")));
                return Some(Help::fix(format!("pass the array to `Arrays.{name}(…)`"), edits));
            }
        };
        Some(Help::fix("reach an element with `[…]`", edits))
    }

    pub(super) fn other_member(&mut self, classes: &[ClassId], name: &str, kind: MemberKind) -> Option<Help> {
        let (methods, fields) =
            (self.member_names(classes, MemberKind::Method), self.member_names(classes, MemberKind::Field));
        let has_method = |wanted: &&str| methods.iter().any(|method| method == wanted);
        let (span, call) = (self.span, self.syntax.call_named(self.span));
        if kind == MemberKind::Field && has_method(&name) {
            return Some(call_it(span, name));
        }
        if let Some((whole, _)) = call.filter(|_| fields.iter().any(|field| field == name)) {
            let parentheses = Span { start: span.end, ..whole.span };
            let help = Help::fix(format!("`{name}` is a field: leave out the parentheses"), edits::remove(parentheses));
            return Some(help.or_note(format!("`{name}` is a field")));
        }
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
        if let Some(method) = synonym.or(methods.iter().find(is_accessor).map(Name::as_str)) {
            return Some(did_you_mean(
                span,
                if kind == MemberKind::Method { method.to_owned() } else { format!("{method}()") },
            ));
        }
        let stream = self.decls.find_class("java.util.stream", "Stream")?;
        if call.is_some()
            && has_method(&"stream")
            && self.member_names(&[stream], kind).iter().any(|method| method == name)
        {
            let help =
                Help::fix(format!("a stream has it: write `.stream().{name}(…)`"), edits::wrap(span, "stream().", ""));
            return Some(help.or_note(format!("its `stream()` has a method `{name}`")));
        }
        if call.is_some() && has_method(&"mapToInt") && ["sum", "average", "summaryStatistics"].contains(&name) {
            let ways = [("Int", "Integer::intValue"), ("Long", "Long::longValue"), ("Double", "Number::doubleValue")]
                .map(|(to, by)| {
                    let message = format!("streams of primitives have it: go through `mapTo{to}`");
                    Fix::new(message, edits::wrap(span, &format!("mapTo{to}({by})."), ""))
                });
            return Some(Help::first_of(ways).or_note("only streams of primitives have it"));
        }
        closest(name, if kind == MemberKind::Method { methods } else { fields }).map(|close| did_you_mean(span, close))
    }

    /// Puts before `name` a class of the user's, or a well-known one, that has this static member.
    pub(super) fn qualify(&mut self, name: &str, kind: MemberKind) -> Option<Help> {
        let mut classes = self.decls.named_user_classes();
        classes.extend(UTILITIES.iter().filter_map(|(package, class)| self.decls.find_class(package, class)));
        let owner = classes.into_iter().find(|&class| self.has_static(class, name, kind))?;
        let (span, full) = (self.span, format!("{}.{name}", self.decls.class(owner).name));
        let edits = self.write_class(owner).edits(|class| edits::wrap(span, &format!("{class}."), ""));
        Some(Help::fix(format!("did you mean `{full}`?"), edits).or_note(format!("there is `{full}`")))
    }

    pub(super) fn has_static(&mut self, class: ClassId, name: &str, kind: MemberKind) -> bool {
        let members = self.decls.members(class);
        let flags: Vec<Flags> = match kind {
            MemberKind::Method => {
                members.methods_named(name).iter().map(|&method| self.decls.method(method).flags).collect()
            }
            MemberKind::Field => members.field(name).map(|field| self.decls.field(field).flags).into_iter().collect(),
        };
        flags.into_iter().any(|flags| flags.is_static() && self.decls.can_access(flags, class, None, &self.env))
    }

    /// The accessible ones, inherited or not.
    pub(super) fn member_names(&mut self, classes: &[ClassId], kind: MemberKind) -> Vec<Name> {
        let mut names = Vec::new();
        for ancestor in classes.iter().flat_map(|&class| self.decls.types.ancestors(class).to_vec()).collect::<Vec<_>>()
        {
            let members = self.decls.members(ancestor);
            let mut all: Vec<(Name, Flags)> = match kind {
                MemberKind::Method => members
                    .methods
                    .iter()
                    .map(|&it| self.decls.method(it))
                    .map(|it| (it.name.clone(), it.flags))
                    .collect(),
                MemberKind::Field => members
                    .fields
                    .iter()
                    .map(|&it| self.decls.field(it))
                    .map(|it| (it.name.clone(), it.flags))
                    .collect(),
            };
            all.retain(|&(_, flags)| {
                flags.access() == Access::Public
                    || (!self.decls.class(ancestor).is_library
                        && self.decls.can_access(flags, ancestor, None, &self.env))
            });
            names.extend(all.into_iter().map(|(name, _)| name));
        }
        names
    }
}

/// For a method that is named like a variable.
pub(super) fn call_it(span: Span, name: &str) -> Help {
    Help::fix(format!("`{name}` is a method: call it as `{name}()`"), edits::wrap(span, "", "()"))
        .or_note(format!("`{name}` is a method"))
}

/// `function(receiver, args)` in place of `receiver.name(args)`.
pub(super) fn as_static_call(whole: &Expr, call: &ast::Call, function: &str) -> Vec<Edit> {
    let Some(receiver) = &call.target else { return Vec::new() };
    let (next, separator) = call.args.first().map_or((whole.span.last_byte(), ""), |first| (first.span, ", "));
    vec![
        Edit::before(receiver.span, format!("{function}(")),
        Edit::replace(edits::between(receiver.span, next), separator),
    ]
}
