//! Words the faults of statements.

use super::{Draft, Reporter};
use crate::calculus::TypeId;
use crate::fault::{Jump, StmtFault, Target};
use crate::syntax::edits;
use jl5_lang::ast::{self, Node, TypeKind};
use jl5_lang::{Code, Span};

impl Reporter<'_> {
    pub(super) fn stmt_fault(&mut self, fault: StmtFault) -> Draft {
        let jump = |message: String| self.draft(Code::BadJump, message);
        match fault {
            StmtFault::LocalModifier(modifier) => self.misplaced("a local variable or parameter", modifier),
            StmtFault::PromptModifier(modifier) => self.misplaced("a variable at the prompt", modifier),
            StmtFault::VarWithoutInitializer(name) => self.untyped_var(&name, "it has no initialiser"),
            StmtFault::VarOfNull(name) => self.untyped_var(&name, "`null` fits every reference type"),
            StmtFault::LockNotObject(ty) => self
                .draft(Code::BadOperand, format!("`synchronized` needs an object, but this is `{}`", self.plain(ty))),
            StmtFault::ResourceNotVariable => {
                self.draft(Code::BadOperand, "a resource has to be declared here, or be a variable")
            }
            StmtFault::CaughtAlready { narrow, wide, place } => self.caught_already(narrow, wide, place),
            StmtFault::NotCatchable(ty) => self.draft(
                Code::NotReifiable,
                format!("`{}` cannot be caught, since it is not a class at run time", self.plain(ty)),
            ),
            StmtFault::NotThrowable(ty) => {
                self.draft(Code::Mismatch, format!("`{}` is not a `Throwable`, so it cannot be caught", self.plain(ty)))
            }
            StmtFault::LabelInUse(label) => self.draft(Code::Duplicate, format!("label `{label}` is in use already")),
            StmtFault::LabelNotOfLoop(label) => jump(format!("`{label}` does not label a loop")),
            StmtFault::UnknownLabel(label) => jump(format!("no statement around this has the label `{label}`")),
            StmtFault::Outside(Jump::Yield) => jump("`yield` is outside any switch expression".into()),
            StmtFault::Outside(kind) => jump(format!("`{}` is outside any loop", keyword(kind))),
            StmtFault::LeavesSwitch(kind) => jump(format!("`{}` cannot leave a switch expression", keyword(kind))),
            StmtFault::ReturnInInitializer => jump("an initialiser or compact constructor cannot `return`".into()),
            StmtFault::ReturnInPrologue => {
                jump("a constructor cannot `return` before its `this(…)` or `super(…)`".into())
            }
            StmtFault::ReturnAtPrompt => jump("there is no method here to `return` from".into()),
            StmtFault::NeedlessResult(target) => self
                .draft(Code::Mismatch, "a value is returned where none is expected")
                .here("nothing takes this value")
                .labels(result_label(target))
                .advise("write `return;`, or give the method a result type"),
            StmtFault::MissingResult(target) => self
                .draft(Code::Mismatch, format!("this has to return {}", self.a(target.ty)))
                .labels(result_label(target)),
            StmtFault::SwitchWithoutValue => self.draft(Code::BadSwitch, "this switch expression never gives a value"),
            StmtFault::MixedCases { first } => self
                .draft(Code::BadSwitch, "a switch cannot mix `:` and `->`")
                .label(first, "the first case chose the other"),
        }
    }

    fn misplaced(&self, what: &str, modifier: ast::Modifier) -> Draft {
        let keyword = modifier.keyword();
        self.draft(Code::BadModifier, format!("{what} cannot be `{keyword}`"))
            .fix(format!("remove `{keyword}`"), edits::remove(self.span))
    }

    fn untyped_var(&self, name: &str, why: &str) -> Draft {
        self.draft(Code::CannotInferVar, format!("`var` cannot give `{name}` a type"))
            .here(why)
            .advise("write the type in place of `var`")
    }

    fn caught_already(&self, narrow: TypeId, wide: TypeId, place: Span) -> Draft {
        let alternatives = self.syntax.around(self.span).find_map(|node| match node {
            Node::Type(ast::Type { kind: TypeKind::Union(members), .. }) => {
                Some(members.iter().map(|it| it.span).collect::<Vec<_>>())
            }
            _ => None,
        });
        self.draft(Code::Duplicate, format!("`{}` is caught by `{}` already", self.plain(narrow), self.plain(wide)))
            .label(place, "this covers it")
            .fix("remove the narrower alternative", edits::remove_item(&alternatives.unwrap_or_default(), self.span))
    }
}

fn result_label(target: Target) -> Option<(Span, String)> {
    target.declared_at.map(|span| (span, "the result is declared here".to_owned()))
}

fn keyword(jump: Jump) -> &'static str {
    match jump {
        Jump::Break => "break",
        Jump::Continue => "continue",
        Jump::Yield => "yield",
        Jump::Return => "return",
    }
}
