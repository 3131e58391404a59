//! Words why a lambda or method reference does not fit its target.

use super::writer::{Writer, counted};
use crate::Program;
use crate::calculus::{ClassId, TypeId};
use crate::check::FunctionFault;
use crate::symbols::MethodId;
use jl5_lang::{Code, Diagnostic, Span};

impl Program {
    pub(crate) fn report_function_without_target(&mut self, span: Span, noun: &str) {
        let diagnostic =
            Diagnostic::new(Code::BadLambda, span, format!("a {noun} needs a functional interface as its target"));
        self.report(
            diagnostic.here("nothing here says which").help("assign it to a variable of declared type, or cast it"),
        );
    }
}

impl Writer<'_> {
    pub fn function(&mut self, span: Span, target: TypeId, fault: FunctionFault) {
        let shown = self.show(target);
        self.out.culprit = Some(span);
        let (headline, label) = match fault {
            FunctionFault::NotFunctional => {
                let why = self.why_not_functional(target);
                self.note(format!(
                    "a lambda or method reference implements an interface with one abstract method, and {why}"
                ));
                (format!("{shown} is not a functional interface"), format!("this cannot become {}", self.a(target)))
            }
            FunctionFault::GenericMethod => {
                self.help("use a method reference or an anonymous class");
                (format!("the method of {shown} is generic"), "a lambda cannot have type parameters".to_owned())
            }
            FunctionFault::Arity { wanted } => {
                let count = counted(wanted, "argument");
                let label =
                    if wanted == 0 { "this needs some".to_owned() } else { format!("this does not take {count}") };
                self.describe_abstract_method(target);
                (format!("{} is called with {count}", self.a(target)), label)
            }
            FunctionFault::Parameter { declared, wanted } => {
                self.note("a parameter's written type must be exactly the one that is passed");
                self.help(format!("write {}, or leave the types out", self.show(wanted)));
                let headline = format!("{shown} passes {}, not {}", self.a(wanted), self.a(declared));
                (headline, format!("a parameter is declared as {}", self.show(declared)))
            }
            FunctionFault::Passed { given, wanted } => {
                self.compare(span, given, wanted);
                let headline = format!("{shown} passes {}, which this method does not take", self.a(given));
                (headline, format!("this takes {}", self.a(wanted)))
            }
            FunctionFault::Gives { found, wanted } => {
                self.compare(span, found, wanted);
                let headline = format!("{shown} must give {}, which this method does not", self.a(wanted));
                (headline, format!("this gives {}", self.a(found)))
            }
            FunctionFault::ReturnsValue => {
                self.describe_abstract_method(target);
                (format!("{} gives no value", self.a(target)), "but this gives one".to_owned())
            }
            FunctionFault::ReturnsNothing { wanted } => {
                if self.program.sources.text(span).ends_with('}') {
                    self.help("a body in braces gives its value with `return`");
                }
                (format!("{} must give {}", self.a(target), self.a(wanted)), "but this gives no value".to_owned())
            }
        };
        self.out.headline = headline;
        self.label(span, label);
    }

    fn why_not_functional(&mut self, target: TypeId) -> String {
        let (shown, program) = (self.show(target), &mut *self.program);
        let Some(class) = program.types.class_of(target).filter(|&class| program.class(class).is_interface()) else {
            if target == TypeId::OBJECT {
                self.help("cast it to an interface, as in `(Runnable) …`");
            }
            return format!("{shown} is not such an interface");
        };
        let names: Vec<String> = program
            .abstract_methods(class)
            .into_iter()
            .map(|method| format!("`{}`", program.method(method).name))
            .collect();
        match &names[..] {
            [] => format!("{shown} has none"),
            [_] => format!("{shown} is sealed or otherwise closed to it"),
            [first, second] => format!("{shown} has {first} and {second}"),
            [first, second, ..] => format!("{shown} has {first}, {second} and more"),
        }
    }

    fn describe_abstract_method(&mut self, target: TypeId) {
        let methods = self.program.types.class_of(target).map(|class| self.program.abstract_methods(class));
        if let Some(&[method]) = methods.as_deref() {
            let signature = self.program.describe_signature(method);
            self.note(format!("its method is `{signature}`"));
        }
    }
}

impl Program {
    /// The abstract methods that an interface declares or inherits, once for each name.
    pub(super) fn abstract_methods(&mut self, class: ClassId) -> Vec<MethodId> {
        let mut methods = Vec::new();
        for &ancestor in self.types.ancestors(class).iter() {
            methods.extend(&self.members(ancestor).methods);
        }
        let mut seen =
            rustc_hash::FxHashSet::from_iter([("equals".into(), 1), ("hashCode".into(), 0), ("toString".into(), 0)]);
        methods.retain(|&method| {
            let method = self.method(method);
            seen.insert((method.name.clone(), method.arity)) && method.flags.is_abstract()
        });
        methods
    }
}
