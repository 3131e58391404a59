//! The tables that select a case on an integer, an enum or a string. `bodies` has a target for each case.

use std::collections::BTreeMap;

use jl5_typeck::tree::{CaseLabel, Constant, Switch};

/// An enum constant counts as its ordinal.
pub(crate) fn number_labels<T: Copy>(switch: &Switch, bodies: &[T]) -> Vec<(i32, T)> {
    labels(switch, bodies, |label| match *label {
        CaseLabel::Constant(Constant::Int(key)) => Some(key),
        CaseLabel::Enum(ordinal) => Some(ordinal as i32),
        _ => None,
    })
}

pub(crate) fn string_labels<'s, T: Copy>(switch: &'s Switch, bodies: &[T]) -> Vec<(&'s [u16], T)> {
    labels(switch, bodies, |label| match label {
        CaseLabel::Constant(Constant::String(text)) => Some(&**text),
        _ => None,
    })
}

/// Groups labels by `String.hashCode`.
pub(crate) fn by_hash<'s, T: Copy>(labels: &[(&'s [u16], T)]) -> BTreeMap<i32, Vec<(&'s [u16], T)>> {
    let mut buckets: BTreeMap<i32, Vec<_>> = BTreeMap::new();
    for &(label, body) in labels {
        let hash = label.iter().fold(0i32, |hash, &unit| hash.wrapping_mul(31).wrapping_add(unit.into()));
        buckets.entry(hash).or_default().push((label, body));
    }
    buckets
}

fn labels<'s, K, T: Copy>(switch: &'s Switch, bodies: &[T], key: impl Fn(&'s CaseLabel) -> Option<K>) -> Vec<(K, T)> {
    let cases = switch.cases.iter().zip(bodies);
    cases.flat_map(|(case, &body)| case.labels.iter().filter_map(&key).map(move |key| (key, body))).collect()
}
