//! Words the faults of expressions that are not about the types of values.

use super::draft::Help;
use super::{Draft, Reporter};
use crate::calculus::TypeId;
use crate::env::Instance;
use crate::fault::{ExprFault, InstanceUser, Symbol};
use crate::syntax::edits;
use jl5_lang::ast::{ExprKind, Modifier, Node};
use jl5_lang::{Code, Edit, Fix};

impl Reporter<'_> {
    pub(super) fn expr_fault(&mut self, fault: ExprFault) -> Draft {
        let class_name = |class| &self.decls.class(class).name;
        match fault {
            ExprFault::NotAValue => self.draft(Code::Syntax, "this is not a value"),
            ExprFault::ArrayInitWithoutType => self
                .draft(Code::CannotInferVar, "an array initialiser needs a declared array type")
                .advise("write `new` and the type before it"),
            ExprFault::ArrayInitOfOtherType(ty) => self.draft(
                Code::Mismatch,
                format!("`{}` is not an array type, so it takes no list of values", self.plain(ty)),
            ),
            ExprFault::GenericArray(ty) => self
                .draft(Code::NotReifiable, format!("an array of `{}` cannot be created", self.plain(ty)))
                .note("an array checks each store at run time, when type arguments are erased")
                .advise("use a `List` instead"),
            ExprFault::NotIndexable(ty) => self.not_indexable(ty),
            ExprFault::NoClassLiteral(ty) => self
                .draft(Code::NotReifiable, format!("`{}` has no class of its own at run time", self.plain(ty)))
                .advise("pass a `Class` object as an argument instead"),
            ExprFault::ValueAssigned => self.not_assignable("this is a value, not a variable"),
            ExprFault::LengthAssigned => self.not_assignable("the length of an array is fixed"),
            ExprFault::ForwardReference(field) => {
                let field = self.decls.field(field);
                self.draft(Code::ForwardReference, format!("`{}` is read before it is initialised", field.name))
                    .label(field.span, "declared here")
                    .note("initialisers run in the order in which they are written")
            }
            ExprFault::EnumStaticTooEarly(field) => {
                let name = &self.decls.field(field).name;
                self.draft(
                    Code::ForwardReference,
                    format!("an enum cannot use its static field `{name}` while it makes a constant"),
                )
                .note("the constants are made first, so the field has no value yet")
            }
            ExprFault::VarInOwnInitializer(local) => {
                let name = &self.decls.local(local).name;
                self.draft(
                    Code::CannotInferVar,
                    format!("`{name}` is used in its own initialiser, so `var` cannot give it a type"),
                )
            }
            ExprFault::LocalInStaticContext(local) => {
                let local = self.decls.local(local);
                self.draft(
                    Code::StaticContext,
                    format!("a static context cannot use the local variable `{}`", local.name),
                )
                .label(local.span, "declared here")
                .note("local records, enums and interfaces are static")
            }
            ExprFault::NoInstance(user, instance) => self.no_instance(user, instance),
            ExprFault::NotEnclosing(class) => {
                self.draft(Code::StaticContext, format!("`{}` does not enclose this code", class_name(class)))
            }
            ExprFault::SuperSkips { named, skipped } => self.draft(
                Code::BadConstructorCall,
                format!("`{}.super` would skip `{}`, which extends it", class_name(named), class_name(skipped)),
            ),
            ExprFault::SuperOfInterface => {
                self.draft(Code::BadConstructorCall, "an interface has no `super` of its own")
            }
            ExprFault::NotDirectInterface(class) => self.draft(
                Code::BadConstructorCall,
                format!("`{}` is not a direct superinterface of this class", class_name(class)),
            ),
        }
    }

    fn not_assignable(&self, why: &str) -> Draft {
        self.draft(Code::NotAssignable, "this cannot be assigned to").here(why)
    }

    fn not_indexable(&mut self, ty: TypeId) -> Draft {
        let draft =
            self.draft(Code::BadOperand, format!("`{}` is not an array, so it cannot be indexed", self.plain(ty)));
        let Some(Node::Expr(whole)) = self.syntax.parent_of(self.span) else { return draft };
        let ExprKind::Index { array, index } = &whole.kind else { return draft };
        let ways = match self.syntax.parent_of(whole.span) {
            Some(Node::Expr(outer))
                if let ExprKind::Assign { op: None, target, value } = &outer.kind
                    && target.span == whole.span =>
            {
                ["set", "put"].map(|name| {
                    let edits = vec![
                        Edit::replace(edits::between(array.span, index.span), format!(".{name}(")),
                        Edit::replace(edits::between(index.span, value.span), ", "),
                        Edit::after(value.span, ")"),
                    ];
                    Fix::new(format!("call `.{name}(…)`"), edits)
                })
            }
            _ => ["get", "charAt"].map(|name| {
                let open = Edit::replace(edits::between(array.span, index.span), format!(".{name}("));
                Fix::new(format!("call `.{name}(…)`"), vec![open, Edit::replace(whole.span.last_byte(), ")")])
            }),
        };
        draft.with([Help::first_of(ways)])
    }

    fn no_instance(&self, user: InstanceUser, instance: Instance) -> Draft {
        let what = match user {
            InstanceUser::This => "`this`".to_owned(),
            InstanceUser::Super => "`super`".to_owned(),
            InstanceUser::Member(Symbol::Class(class)) => format!("inner class `{}`", self.decls.class(class).name),
            InstanceUser::Member(Symbol::Field(field)) => format!("field `{}`", self.decls.field(field).name),
            InstanceUser::Member(Symbol::Method(method)) => format!("method `{}`", self.decls.method(method).name),
        };
        if instance == Instance::NotYet {
            return self
                .draft(
                    Code::StaticContext,
                    format!("{what} cannot be used before the superclass's constructor has run"),
                )
                .here("the object does not exist yet")
                .advise(
                    "until then, use parameters and static members, and only assign fields that have no initialiser",
                );
        }
        let draft = self
            .draft(Code::StaticContext, format!("{what} needs an instance, and this context is static"))
            .here("there is no object here");
        match user {
            InstanceUser::This | InstanceUser::Super => {
                draft.advise("move this code into a method that is not `static`")
            }
            InstanceUser::Member(member) => draft
                .advise("use it on an object")
                .fix("declare it `static`", self.add_modifier(self.declared_at(member), Modifier::Static)),
        }
    }
}
