//! Patterns, and the values that they take.
//!
//! Invariant: a pattern is made from a value that it takes, so it is never impossible.

use super::hierarchy::{Hierarchy, Kind};
use super::values::{Argument, Ty, Value};
use fastrand::Rng;

pub enum Pattern {
    /// `_`, as a component.
    Unnamed,
    /// `var x`, as a component.
    Var,
    /// A type pattern for the union of these classes.
    Instances(Vec<usize>),
    Record(usize, Vec<Pattern>),
    Constant(usize, usize),
}

impl Pattern {
    /// A label that takes `value`, and perhaps `other`.
    pub fn label(hierarchy: &Hierarchy, rng: &mut Rng, value: &Value, other: &Value) -> Pattern {
        match *value {
            Value::Constant(class, ordinal) if rng.u8(..5) > 0 => Pattern::Constant(class, ordinal),
            _ => Pattern::around(hierarchy, rng, value, other),
        }
    }

    fn around(hierarchy: &Hierarchy, rng: &mut Rng, value: &Value, other: &Value) -> Pattern {
        if let Value::Record(class, _, parts) = value
            && rng.u8(..4) > 0
        {
            let component = |part: &Value| match rng.u8(..8) {
                0 => Pattern::Unnamed,
                roll if roll == 1 || *part == Value::Seven => Pattern::Var,
                _ => Pattern::around(hierarchy, rng, part, part),
            };
            return Pattern::Record(*class, parts.iter().map(component).collect());
        }
        let count = if rng.u8(..5) == 0 { 2 } else { 1 };
        let above = |class: usize| {
            let mut named = hierarchy.classes[class].ancestors.clone();
            named.retain(|&ancestor| hierarchy.classes[ancestor].kind != Kind::Outsider);
            named[if rng.u8(..4) == 0 { rng.usize(..named.len()) } else { 0 }]
        };
        let mut classes: Vec<usize> = [value, other][..count].iter().filter_map(|it| it.class()).map(above).collect();
        classes.dedup();
        Pattern::Instances(classes)
    }

    /// The values of the pattern's variables, if it takes `value`.
    pub fn bindings<'v>(&self, hierarchy: &Hierarchy, value: &'v Value) -> Option<Vec<&'v Value>> {
        match (self, value) {
            (Pattern::Unnamed, _) => Some(Vec::new()),
            (Pattern::Var, _) => Some(vec![value]),
            (Pattern::Instances(classes), _) => {
                let ancestors = &hierarchy.classes[value.class()?].ancestors;
                classes.iter().any(|class| ancestors.contains(class)).then(|| vec![value])
            }
            (Pattern::Record(wanted, patterns), Value::Record(class, _, parts)) if wanted == class => {
                let each = patterns.iter().zip(parts).map(|(pattern, part)| pattern.bindings(hierarchy, part));
                each.collect::<Option<Vec<_>>>().map(|bound| bound.concat())
            }
            (&Pattern::Constant(class, ordinal), _) => (*value == Value::Constant(class, ordinal)).then(Vec::new),
            (Pattern::Record(..), _) => None,
        }
    }

    /// Adds the names of its variables to `variables`.
    pub fn text(&self, hierarchy: &Hierarchy, variables: &mut Vec<String>) -> String {
        let ty = match self {
            Pattern::Unnamed => return "_".to_owned(),
            Pattern::Constant(class, ordinal) => return Value::Constant(*class, *ordinal).expression(),
            Pattern::Record(class, parts) => {
                let parts: Vec<String> = parts.iter().map(|part| part.text(hierarchy, variables)).collect();
                return format!("K{class}({})", parts.join(", "));
            }
            Pattern::Var => "var".to_owned(),
            Pattern::Instances(classes) => {
                let testable =
                    |&class: &usize| Ty::Class(class, hierarchy.classes[class].is_generic().then_some(Argument::Any));
                classes.iter().map(|class| testable(class).to_string()).collect::<Vec<_>>().join(" | ")
            }
        };
        let name = format!("x{}", variables.len());
        variables.push(name.clone());
        format!("{ty} {name}")
    }
}
