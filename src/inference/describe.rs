//! Puts an inference into words.
//!
//! Invariant: only the choice has lines of the form `T = …`, so that scripts can find it.

use super::{Bound, Constraint, Inference, Origin, Role, Verdict};
use crate::Span;
use crate::types::{Type, TypeKind};
use std::fmt::{self, Formatter};

/// Longer quotations of source text end in an ellipsis.
const MAX_QUOTED: usize = 60;

impl fmt::Display for Inference<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (call, method) = (self.call(), self.call().method());
        let place = self.queries().location(call.name_span());
        let from_name = if call.is_reference() { call.span() } else { call.name_span().to(call.span()) };
        writeln!(f, "{place}: {}", self.quote(from_name))?;
        // A method typed at a prompt is in no class.
        let class = method.owner().id;
        let is_at_prompt = self.queries().with(|decls| decls.class(class).binary_name.is_empty());
        let owner = if is_at_prompt { String::new() } else { format!(", in {}", method.owner()) };
        writeln!(f, "signature: {method}{owner}")?;
        if let Some(strategy) = self.strategy() {
            writeln!(f, "inferred by: {}", jl5_lang::printable(strategy))?;
            self.write_bounds(f)?;
            self.write_choice(f)?;
            self.write_constraints(f, "checks on the choice")?;
        } else {
            self.write_constraints(f, "constraints")?;
            self.write_disjunctions(f)?;
            self.write_bounds(f)?;
            self.write_choice(f)?;
        }
        match (call.verdict(), call.result()) {
            (Verdict::Refused(reason), _) => writeln!(f, "\nfailed: {}", jl5_lang::printable(&reason)),
            (Verdict::Abandoned, _) => {
                writeln!(f, "\nundecided: an argument, the signature or the call around this one has an error")
            }
            (Verdict::Accepted, _) if self.strategy().is_some() && self.fails_expected_type() => {
                writeln!(f, "\nfailed: the result does not fit the expected type")
            }
            (Verdict::Accepted, result) => result.map_or(Ok(()), |result| writeln!(f, "\nresult: {result}")),
        }
    }
}

impl Inference<'_> {
    fn fails_expected_type(&self) -> bool {
        let is_failed = |one: &Constraint<'_>| one.origin.role == Role::Expected && one.disjuncts.is_empty();
        self.constraints().iter().any(is_failed) && self.call().result().is_some_and(|result| !is_raw(result))
    }

    fn write_constraints(&self, f: &mut Formatter<'_>, heading: &str) -> fmt::Result {
        let constraints = self.constraints();
        writeln!(f, "\n{heading}:{}", if constraints.is_empty() { " none" } else { "" })?;
        for (number, constraint) in (1..).zip(constraints) {
            writeln!(
                f,
                "  {number}. {} <: {}, from {}",
                constraint.sub,
                constraint.sup,
                self.source(constraint.origin)
            )?;
            // A constraint that is a bound already would only be said again.
            if !matches!(constraint.derivation.steps(), [only] if only.rule == "bound") {
                constraint.derivation.to_string().lines().try_for_each(|line| writeln!(f, "       {line}"))?;
                writeln!(f, "     reduces to {}", formula(&constraint.disjuncts))?;
            }
        }
        Ok(())
    }

    fn write_disjunctions(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let disjunctions = self.disjunctions();
        writeln!(f, "\ndisjuncts:{}", if disjunctions.is_empty() { " only one" } else { "" })?;
        for disjunction in disjunctions {
            writeln!(f, "  from {}", self.source(disjunction.origin))?;
            for (index, alternative) in disjunction.alternatives.iter().enumerate() {
                let fate = match disjunction.taken {
                    Some(taken) if index == taken => "  (taken)",
                    Some(taken) if index < taken => "  (tried, fails)",
                    _ => "",
                };
                writeln!(f, "    {}. {}{fate}", index + 1, formula(alternative))?;
            }
        }
        Ok(())
    }

    fn write_bounds(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let bounds: Vec<Bound<'_>> = self.unknowns().into_iter().flat_map(|unknown| unknown.bounds).collect();
        writeln!(f, "\nbounds:{}", if bounds.is_empty() { " none" } else { "" })?;
        bounds.iter().try_for_each(|bound| writeln!(f, "  {bound}, from {}", self.source(bound.origin)))
    }

    fn write_choice(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let chosen = self.unknowns().into_iter().filter_map(|unknown| Some((unknown.parameter, unknown.value?)));
        let lines: String = chosen.map(|(parameter, value)| format!("  {parameter} = {value}\n")).collect();
        write!(f, "\nchoice:{}\n{lines}", if lines.is_empty() { " none" } else { "" })
    }

    fn source(&self, Origin { span, role }: Origin) -> String {
        let place = self.queries().location(span);
        let file = if span.file == self.call().span().file { String::new() } else { format!("{}:", place.file) };
        let (line, column) = (place.position.line, place.position.column);
        format!("the {role} `{}` at {}{line}:{column}", self.quote(span), jl5_lang::printable(&file))
    }

    fn quote(&self, span: Span) -> String {
        let text = self.queries().text(span).split_whitespace().collect::<Vec<_>>().join(" ");
        let cut = text.char_indices().nth(MAX_QUOTED).map(|(end, _)| format!("{}…", &text[..end]));
        jl5_lang::printable(&cut.unwrap_or(text))
    }
}

/// A raw result meets its target by unchecked conversion.
fn is_raw(ty: Type<'_>) -> bool {
    matches!(ty.kind(), TypeKind::Class(class, args) if args.is_empty() && !class.type_parameters().is_empty())
}

fn formula(disjuncts: &[Vec<Bound<'_>>]) -> String {
    let conjunction = |bounds: &Vec<Bound<'_>>| {
        let text = bounds.iter().map(Bound::to_string).collect::<Vec<_>>().join(" and ");
        match bounds.len() {
            0 => "true".to_owned(),
            2.. if disjuncts.len() > 1 => format!("({text})"),
            _ => text,
        }
    };
    if disjuncts.is_empty() {
        "false".to_owned()
    } else {
        disjuncts.iter().map(conjunction).collect::<Vec<_>>().join(" or ")
    }
}
