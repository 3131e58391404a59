//! Words the faults of statements.

use super::{Draft, Reporter};
use crate::calculus::TypeId;
use crate::fault::{Jump, StmtFault, Target};
use crate::symbols::FieldId;
use crate::syntax::edits;
use jl5_lang::ast::{self, CaseBody, ExprKind, Node, TypeKind};
use jl5_lang::{Code, Edit, Span};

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
            StmtFault::BadSelector(ty) => self
                .draft(Code::BadSwitch, format!("a switch cannot select on `{}`", self.plain(ty)))
                .note("it takes `char`, `byte`, `short`, `int`, their wrappers, `String` or an enum"),
            StmtFault::NotEnumConstant(class) => {
                let class = self.decls.class(class);
                self.draft(
                    Code::BadSwitch,
                    format!("a label here has to be the plain name of a constant of `{}`", class.name),
                )
                .label(class.span(), "the constants are declared here")
            }
            StmtFault::LabelNotConstant => self
                .draft(Code::NotConstant, "a case label has to be a constant")
                .note("a variable is constant if it is `final` and its initialiser is"),
            StmtFault::RepeatedLabel { first } => {
                self.draft(Code::BadSwitch, "this switch has the same label twice").label(first, "the first one")
            }
            StmtFault::NotExhaustive { missing } => self.not_exhaustive(&missing),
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

    fn not_exhaustive(&self, missing: &[FieldId]) -> Draft {
        let draft = self.draft(Code::NotExhaustive, "this switch expression does not cover every value");
        let names: Vec<&str> = missing.iter().map(|&field| self.decls.field(field).name.as_str()).collect();
        let Some(ExprKind::Switch(switch)) = self.syntax.expr_at(self.span).map(|expr| &expr.kind) else {
            return draft;
        };
        let has_colons = switch.cases.iter().any(|case| matches!(case.body, CaseBody::Statements(_)));
        let add = |label: &str| {
            let case =
                format!("{label}{} throw new UnsupportedOperationException();\n", if has_colons { ":" } else { " ->" });
            vec![Edit::before(switch.span.last_byte(), case)]
        };
        if names.is_empty() {
            return draft.fix("add a `default` case", add("default"));
        }
        let listed = format!("`{}`", names.join("`, `"));
        draft
            .here(format!("there is no case for {listed}"))
            .fix(format!("add a case for {listed}"), add(&format!("case {}", names.join(", "))))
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
