//! `:subtype`: a verdict, and the derivation behind it.

use super::{Progress, Turn};
use crate::Span;
use jl5_typeck::calculus::{Outcome, Rule, Step, Types};

/// A failed search can be very long, and its start says the most.
const MAX_LINES: usize = 60;

impl Turn<'_> {
    pub(super) fn subtype(&mut self, span: Span) -> Progress {
        let parsed = jl5_lang::parse_constraint(span.file, &self.isolated(span));
        let (sub, sup) = parsed.map_err(|diagnostics| self.refuse(&diagnostics))?;
        let [sub, sup] = self.session.program.resolve_at_prompt(&self.session.scope, [&sub, &sup], span);
        self.report_checker()?;
        let types = &mut self.session.program.types;
        let (holds, (_, steps)) = (types.is_subtype(sub, sup), types.derive(sub, sup));
        if types.refuel(jl5_typeck::calculus::WORK_BUDGET) {
            return Err(self.fail("these types are too complex to compare"));
        }
        let (answer, relation) = if holds { ("yes", "is") } else { ("no", "is not") };
        let mut lines = vec![format!("{answer}: {} {relation} a subtype of {}", types.show(sub), types.show(sup))];
        let shown = relevant(&steps);
        lines.extend(shown.iter().take(MAX_LINES).map(|step| line(types, step)));
        lines.extend((shown.len() > MAX_LINES).then(|| "  …".to_owned()));
        self.say(&lines.join("\n"));
        Ok(())
    }
}

/// Leaves out the dead ends within each goal that holds.
fn relevant(steps: &[Step]) -> Vec<&Step> {
    let mut kept = Vec::new();
    let mut skipped_depth = None;
    for (index, step) in steps.iter().enumerate() {
        if skipped_depth.is_some_and(|depth| step.depth > depth) {
            continue;
        }
        let parent = steps[..index].iter().rfind(|parent| parent.depth < step.depth);
        let mut siblings = steps[index..].iter().take_while(|later| later.depth >= step.depth);
        let is_proved = |later: &Step| (later.sub, later.sup, later.outcome) == (step.sub, step.sup, Outcome::Holds);
        let is_dead_end = step.outcome == Outcome::Fails
            && (parent.is_some_and(|parent| parent.outcome == Outcome::Holds) || siblings.any(is_proved));
        skipped_depth = is_dead_end.then_some(step.depth);
        kept.extend((!is_dead_end).then_some(step));
    }
    kept
}

fn line(types: &Types, step: &Step) -> String {
    let (indent, rule) = ("  ".repeat(step.depth as usize + 1), step.rule.name());
    let remark = match step.rule {
        Rule::None | Rule::Cycle => rule.to_owned(),
        _ if step.outcome == Outcome::Holds => format!("by {rule}"),
        _ => format!("{rule} fails"),
    };
    format!("{indent}{} <: {}  [{remark}]", types.show(step.sub), types.show(step.sup))
}
