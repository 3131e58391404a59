//! Words why an object cannot be made.

use super::draft::Help;
use super::{Draft, Reporter};
use crate::calculus::ClassId;
use crate::fault::CreationFault;
use crate::syntax::edits;
use jl5_lang::ast::{ClassKind, Modifier, Segment, TypeKind};
use jl5_lang::{Code, Fix};

/// The classes of `java.util` that people mean when they instantiate one of its interfaces.
const USUAL_CLASSES: [&str; 6] = ["ArrayList", "HashSet", "HashMap", "ArrayDeque", "TreeSet", "TreeMap"];

/// More subclasses than this are not tried.
const MAX_SUBCLASSES: usize = 4;

impl Reporter<'_> {
    pub(super) fn creation_fault(&mut self, fault: CreationFault) -> Draft {
        let refusal = |message: String| self.draft(Code::BadInstantiation, message);
        let name = |class| &self.decls.class(class).name;
        match fault {
            CreationFault::NotAClass(ty) => {
                refusal(format!("`{}` is not a class, so it has no constructor", self.plain(ty)))
                    .advise("name one class")
            }
            CreationFault::TypeParameter(ty) => {
                refusal(format!("`{}` is a type parameter, so it has no constructor", self.plain(ty)))
                    .here("which class this is cannot be known at run time")
                    .advise(format!("take a `Supplier<{}>` from the caller, and call its `get()`", self.plain(ty)))
            }
            CreationFault::Wildcard(ty) => {
                let args = self.created_name().and_then(|last| last.args.as_deref()).unwrap_or_default();
                let all = args.first().zip(args.last()).map(|(first, last)| edits::remove(first.span.to(last.span)));
                refusal(format!("`{}` has a wildcard, so it cannot be instantiated", self.plain(ty)))
                    .fix("write `<>` to infer the type arguments", all.unwrap_or_default())
            }
            CreationFault::Enum(class) => {
                refusal(format!("`{}` is an enum, and has no instances but its constants", name(class)))
                    .advise("name one of its constants")
            }
            CreationFault::Abstract(class) => self.abstract_class(class),
            CreationFault::LocalFromStaticCode(class) => {
                refusal(format!("local class `{}` cannot be instantiated from static code", name(class)))
                    .label(self.decls.class(class).span(), "it keeps a `this` or a variable from where it is declared")
            }
            CreationFault::NeedlessOuter(class) => {
                refusal(format!("`{}` is not an inner class, so it takes no outer instance", name(class)))
            }
            CreationFault::MissingOuter { class, outer } => {
                let (declared, name, outer) = (self.decls.class(class).span(), name(class), name(outer));
                self.draft(
                    Code::StaticContext,
                    format!("`{name}` is an inner class, and needs an instance of `{outer}` around it"),
                )
                .here(format!("there is no `{outer}.this` here"))
                .fix(format!("declare `{name}` as `static`"), self.add_modifier(declared, Modifier::Static))
                .advise(format!("make it from an instance, as in `outer.new {name}(…)`"))
            }
            CreationFault::SuperInEnum => {
                self.draft(Code::BadConstructorCall, "the constructor of an enum cannot call `super`")
            }
            CreationFault::MisplacedConstructorCall => self
                .draft(
                    Code::BadConstructorCall,
                    "`this(…)` or `super(…)` can only stand directly in a constructor's body, and only once",
                )
                .advise("work out its arguments in variables, and make one call after that"),
        }
    }

    fn abstract_class(&mut self, class: ClassId) -> Draft {
        let symbol = self.decls.class(class);
        let kind = if symbol.is_interface() { "an interface" } else { "abstract" };
        let draft = self
            .draft(Code::BadInstantiation, format!("`{}` is {kind}, so it cannot be instantiated", symbol.name))
            .here("its methods need not have code");
        let mut classes: Vec<ClassId> =
            USUAL_CLASSES.iter().filter_map(|name| self.decls.find_class("java.util", name)).collect();
        classes.extend(self.decls.named_user_classes());
        classes.retain(|&other| {
            let symbol = self.decls.class(other);
            !symbol.flags.is_abstract() && symbol.kind != ClassKind::Enum && self.decls.types.is_subclass(other, class)
        });
        let Some((&first, created)) = classes.first().zip(self.created_name()) else {
            return draft.advise("write a class below it, or give it a body here: `new …() { … }`");
        };
        let note = format!("`{}` is a class below it", self.decls.class(first).name);
        let way = |&other: &ClassId| {
            let message = format!("make an object of a class below it, such as `{}`", self.decls.class(other).name);
            Fix::new(message, self.write_class(other).at(self.span.to(created.name.span)))
        };
        let ways: Vec<Fix> = classes.iter().take(MAX_SUBCLASSES).map(way).collect();
        draft.with([Help::first_of(ways).or_note(note)])
    }
}

impl<'a> Reporter<'a> {
    /// The last part of the name after `new`.
    fn created_name(&self) -> Option<&'a Segment> {
        if let TypeKind::Named(segments) = &self.syntax.declared_type(self.span)?.kind { segments.last() } else { None }
    }
}
