//! Words the faults of patterns and of the labels of a switch.

use super::draft::Help;
use super::{Draft, Reporter};
use crate::fault::{Missing, PatternFault, Values};
use crate::syntax::edits;
use jl5_lang::ast::{self, ExprKind, Node, StmtKind};
use jl5_lang::{Code, Edit, Fix};

/// How many missing cases a label names.
const MOST_LISTED: usize = 8;

impl Reporter<'_> {
    pub(super) fn pattern_fault(&mut self, fault: PatternFault) -> Draft {
        let bad = |message: &str| self.draft(Code::BadSwitch, message);
        match fault {
            PatternFault::NotARecord(ty) => self
                .draft(
                    Code::MisplacedType,
                    format!("`{}` is not a record, so a pattern cannot take it apart", self.plain(ty)),
                )
                .advise("write a name in place of the parentheses, and call its methods"),
            PatternFault::ComponentCount { record, given } => {
                let (count, record) = (self.decls.component_names(record).len(), self.decls.class(record));
                let noun = if count == 1 { "component" } else { "components" };
                self.draft(
                    Code::Mismatch,
                    format!("`{}` has {count} {noun}, but this pattern has {given}", record.name),
                )
                .label(record.span(), "the components are declared here")
                .note("`_` stands for a component that is not needed")
            }
            PatternFault::Primitive { found, written } => self
                .draft(Code::BadCast, format!("a pattern for `{}` cannot match {}", self.plain(written), self.a(found)))
                .note("a pattern does not box, unbox or widen")
                .fix("write `var`", edits::replace(self.span, "var")),
            PatternFault::VarOutsideRecord => {
                self.draft(Code::CannotInferVar, "only a component of a record pattern can have the type `var`")
            }
            PatternFault::BadSelector(ty) => bad(&format!("a switch cannot select on `{}`", self.plain(ty)))
                .note("it takes `char`, `byte`, `short`, `int` or any reference type"),
            PatternFault::PrimitiveSelector(ty) => {
                bad(&format!("a switch on `{}` can only have constants as labels", self.plain(ty)))
                    .here("this needs an object")
            }
            PatternFault::ConstantOfOtherType { selector, label } => {
                let (selector, constant) = (self.plain(selector), self.plain(label));
                self.draft(
                    Code::Mismatch,
                    format!("a switch on `{selector}` cannot have a constant of type `{constant}` as a label"),
                )
                .advise("use a type pattern, and compare in its guard")
            }
            PatternFault::NotEnumConstant(class) => {
                let class = self.decls.class(class);
                bad(&format!("a label here has to be a constant of `{}`", class.name))
                    .label(class.span(), "the constants are declared here")
            }
            PatternFault::LabelNotConstant => self
                .draft(Code::NotConstant, "a case label has to be a constant")
                .note("a variable is constant if it is `final` and its initialiser is"),
            PatternFault::RepeatedLabel { first } => {
                bad("this switch has the same label twice").label(first, "the first one")
            }
            PatternFault::MixedLabels => bad("these labels cannot form one case")
                .note("a case has constants, or patterns, or is `case null`, `case null, default` or `default`"),
            PatternFault::BindingBesideOtherLabels => bad("a case with several patterns cannot declare a variable")
                .here("this has no value if another pattern matches")
                .fix("write `_`", edits::replace(self.span, "_"))
                .note("one pattern can take several types, as in `case Cat | Dog pet`"),
            PatternFault::GuardWithoutPattern => bad("only a pattern can have a guard"),
            PatternFault::FalseGuard => bad("this guard is always false, so its case can never be chosen"),
            PatternFault::Dominated { by } => bad("this label can never be chosen")
                .label(by, "this comes first, and takes all its values")
                .advise("move the narrower case above the wider one"),
            PatternFault::AfterDefault { default } => {
                bad("a pattern or `null` cannot come after `default`").label(default, "move it above this")
            }
            PatternFault::NeedlessDefault { total } => bad("`default` can never be chosen")
                .label(total, "this takes every value")
                .advise("remove one of the two"),
            PatternFault::TypeAsLabel => bad("a type alone is no label")
                .here("a pattern needs a variable too")
                .fix("add `_`, or a name", edits::wrap(self.span, "", " _")),
            PatternFault::NotExhaustive(missing) => self.not_exhaustive(&missing),
        }
    }

    fn not_exhaustive(&mut self, missing: &Missing) -> Draft {
        let Some((switch, form)) = self.syntax.around(self.span).find_map(switch_in) else {
            return self.draft(Code::NotExhaustive, "this switch does not cover every value");
        };
        let draft = self.draft(Code::NotExhaustive, format!("this switch {form} does not cover every value"));
        let sign = if switch.cases.iter().all(ast::Case::is_arrow) { " ->" } else { ":" };
        let add = |label: &str| {
            Edit::before(switch.span.last_byte(), format!("{label}{sign} throw new UnsupportedOperationException();\n"))
        };
        let default = Fix::new("add a `default` case", vec![add("default")]);
        let (missing, is_whole) = match missing {
            Missing::Default => return draft.with([Help::first_of([default])]),
            Missing::Cases(cases) => (cases, true),
            Missing::Many(cases) => (cases, false),
        };
        let mut edits = Vec::new();
        let names_enum = |case: &ast::Case| {
            case.labels.iter().any(|it| matches!(it, ast::Label::Value(ast::Expr { kind: ExprKind::Name(_), .. })))
        };
        let is_plain = switch.cases.iter().any(names_enum);
        let mut labels: Vec<String> = Vec::new();
        for values in missing {
            let label = match values {
                Values::EnumConstant(field) if is_plain => self.decls.field(*field).name.to_string(),
                _ => self.write_values(values, &mut edits),
            };
            labels.push(label);
        }
        let shown: Vec<&str> = labels.iter().take(MOST_LISTED).map(|it| it.strip_suffix(" _").unwrap_or(it)).collect();
        let more = if is_whole && labels.len() <= MOST_LISTED { "" } else { " and more" };
        let listed = format!("`{}`{more}", shown.join("`, `"));
        let draft = draft.here(format!("there is no case for {listed}"));
        if !is_whole {
            return draft.with([Help::first_of([default])]);
        }
        if missing.iter().all(|values| matches!(values, Values::EnumConstant(_))) {
            labels = vec![labels.join(", ")];
        }
        edits.extend(labels.iter().map(|label| add(&format!("case {label}"))));
        let draft = draft.with([Help::first_of([Fix::new(format!("add a case for {listed}"), edits), default])]);
        if switch.cases.iter().any(|case| case.guard.is_some()) {
            return draft.note("a case with a guard does not count, since the guard may be false");
        }
        draft
    }

    /// A label for them. The imports that it needs go to `edits`.
    fn write_values(&mut self, values: &Values, edits: &mut Vec<Edit>) -> String {
        match *values {
            Values::All => "_".to_owned(),
            Values::EnumConstant(field) => {
                let class = self.write_class(self.decls.field(field).owner).into_text(edits);
                format!("{class}.{}", self.decls.field(field).name)
            }
            Values::Instances(ty) => format!("{} _", self.write_type(ty).into_text(edits)),
            Values::Records(ty, ref parts) => {
                let parts: Vec<String> = parts.iter().map(|part| self.write_values(part, edits)).collect();
                format!("{}({})", self.write_type(ty).into_text(edits), parts.join(", "))
            }
        }
    }
}

fn switch_in(node: Node<'_>) -> Option<(&ast::Switch, &'static str)> {
    match node {
        Node::Expr(ast::Expr { kind: ExprKind::Switch(switch), .. }) => Some((switch, "expression")),
        Node::Stmt(ast::Stmt { kind: StmtKind::Switch(switch), .. }) => Some((switch, "statement")),
        _ => None,
    }
}
