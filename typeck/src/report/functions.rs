//! Words why a lambda or method reference does not fit its target.

use super::draft::Help;
use super::writer::counted;
use super::{Draft, Reporter};
use crate::calculus::TypeId;
use crate::fault::{FunctionFault, FunctionKind};
use crate::syntax::edits;
use jl5_lang::ast::{ExprKind, Lambda, LambdaBody, LambdaParam, Node, Stmt, StmtKind};
use jl5_lang::{Code, Edit, Span};

impl<'a> Reporter<'a> {
    pub(super) fn function_without_target(&self, kind: FunctionKind) -> Draft {
        self.draft(Code::BadLambda, format!("a {} needs a functional interface as its target", noun(kind)))
            .here("nothing here says which")
            .advise("assign it to a variable of declared type, or cast it")
    }

    pub(super) fn function(&mut self, span: Span, target: TypeId, fault: FunctionFault) {
        let shown = self.show(target);
        self.out.culprit = Some(span);
        let (headline, label) = match fault {
            FunctionFault::NotFunctional => {
                let why = self.why_not_functional(span, target);
                self.note(format!(
                    "a lambda or method reference implements an interface with one abstract method, and {why}"
                ));
                (format!("{shown} is not a functional interface"), format!("this cannot become {}", self.a(target)))
            }
            FunctionFault::GenericMethod => {
                self.advise("use a method reference or an anonymous class");
                (format!("the method of {shown} is generic"), "a lambda cannot have type parameters".to_owned())
            }
            FunctionFault::OutOfBounds(interface) => {
                self.advise("cast it to the interface, with arguments that are within its bounds");
                (
                    format!("no instance of {shown} fits this function"),
                    format!("it would be {}, whose arguments break their bounds", self.a(interface)),
                )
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
                self.fix("leave the types out", self.untype_parameters(span));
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
                if let Some(LambdaBody::Block(block)) = self.lambda_at(span).map(|lambda| &lambda.body)
                    && let Some(Stmt { kind: StmtKind::Expr(last), .. }) = block.stmts.last()
                {
                    self.fix("a body in braces gives its value with `return`", edits::wrap(last.span, "return ", ""));
                }
                (format!("{} must give {}", self.a(target), self.a(wanted)), "but this gives no value".to_owned())
            }
        };
        self.out.headline = headline;
        self.label(span, label);
    }

    fn why_not_functional(&mut self, span: Span, target: TypeId) -> String {
        let shown = self.show(target);
        let Some(class) = self.decls.types.class_of(target).filter(|&class| self.decls.class(class).is_interface())
        else {
            if let Some(function) = self.syntax.expr_at(span).filter(|_| target == TypeId::OBJECT) {
                let help =
                    Help::fix("cast it to an interface, as in `(Runnable) …`", edits::cast(function, "Runnable"));
                self.out.help.push(help.or_note("a cast can say which interface is meant"));
            }
            return format!("{shown} is not such an interface");
        };
        let mut names: Vec<String> = self
            .decls
            .abstract_methods_of_interface(class)
            .iter()
            .map(|&method| format!("`{}`", self.decls.method(method).name))
            .collect();
        names.dedup();
        match &names[..] {
            [] => format!("{shown} has none"),
            [_] => format!("{shown} is sealed or otherwise closed to it"),
            [first, second] => format!("{shown} has {first} and {second}"),
            [first, second, ..] => format!("{shown} has {first}, {second} and more"),
        }
    }

    fn describe_abstract_method(&mut self, target: TypeId) {
        let methods = self.decls.types.class_of(target).map(|class| self.decls.abstract_methods_of_interface(class));
        if let Some(&[method]) = methods.as_deref() {
            let signature = self.decls.describe_signature(method);
            self.note(format!("its method is `{signature}`"));
        }
    }

    fn untype_parameters(&self, lambda: Span) -> Vec<Edit> {
        let params = self.lambda_at(lambda).into_iter().flat_map(|lambda| &lambda.params);
        let untype = |param: &LambdaParam| match param {
            LambdaParam::Typed(param) => Some(Edit::replace(Node::Param(param).span(), param.name.name.as_str())),
            LambdaParam::Bare(_) => None,
        };
        params.filter_map(untype).collect()
    }

    fn lambda_at(&self, span: Span) -> Option<&'a Lambda> {
        if let ExprKind::Lambda(lambda) = &self.syntax.expr_at(span)?.kind { Some(lambda) } else { None }
    }
}

pub(super) fn noun(kind: FunctionKind) -> &'static str {
    match kind {
        FunctionKind::Lambda => "lambda",
        FunctionKind::Reference => "method reference",
    }
}
