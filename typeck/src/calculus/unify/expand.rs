//! Step 4, one variable and one level at a time.
//!
//! The paper lists whole types. Here `greater`, `smaller`, `grArg` and `smArg` list patterns with fresh
//! variables inside, which the other goals narrow before they are expanded in their turn.
//! Invariant: the options of a choice cover all solutions.

use super::reduce::{Need, Waiting};
use super::state::{Goal, History, Sort, State, replace, unknowns_in};
use super::trace::Trace;
use super::{FiniteClosure, Pair, Relation, Rule};
use crate::calculus::{ClassId, Side, Type, TypeId, TypeList, Types, UnknownId};

/// How often a bound with variables may come back, no smaller, before it counts as recurring.
const PATIENCE: usize = 2;

/// The outermost level of a value.
#[derive(Clone, Copy, Debug)]
enum Pattern {
    /// Any type; no wildcard.
    Simple,
    Extends,
    Super,
    Class(ClassId),
    Array,
    Exactly(TypeId),
}

/// `grArg` and `smArg`. Which of these forms fit is left to the reduce rules.
const ARGUMENTS: [Pattern; 3] = [Pattern::Simple, Pattern::Extends, Pattern::Super];

enum Options {
    Values { unknown: UnknownId, patterns: Vec<Pattern>, history: History },
    Pairs { goal: usize, pairs: Vec<Pair> },
}

/// A point at which the search branches.
pub(super) struct Choice {
    pub cause: Pair,
    rule: Rule,
    options: Options,
}

impl Choice {
    /// The choice most likely to show a dead end: a forced one, else one about the first of `suspects`,
    /// else the one with the fewest options. A bound that has recurred more than `unfoldings` times asks for none.
    pub fn next(
        types: &mut Types,
        closure: &FiniteClosure,
        state: &State,
        waiting: &Waiting,
        unfoldings: usize,
        suspects: &[UnknownId],
    ) -> Option<Choice> {
        let choices = waiting.iter().enumerate().filter_map(|(goal, (cause, need))| {
            let (rule, options) = match *need {
                Need::Open => return None,
                Need::Either(ref pairs) => (Rule::Decompose, Options::Pairs { goal, pairs: pairs.clone() }),
                Need::Form(unknown, rule) => {
                    let history = state.history(unknown).into();
                    (rule, Options::Values { unknown, patterns: ARGUMENTS.to_vec(), history })
                }
                Need::Head(unknown, side, bound) if recurrences(types, state, unknown, side, bound) > unfoldings => {
                    return None;
                }
                Need::Head(unknown, side, _) => {
                    let rule = if side == Side::Lower { Rule::Greater } else { Rule::Smaller };
                    (rule, heads(types, closure, state, waiting, unknown))
                }
            };
            Some(Choice { cause: *cause, rule, options })
        });
        choices.min_by_key(|choice| {
            let rank = suspects.iter().position(|&suspect| Some(suspect) == choice.root(state));
            (choice.count().min(2), rank.unwrap_or(usize::MAX), choice.count())
        })
    }

    /// The problem's own unknown whose value this choice shapes.
    pub fn root(&self, state: &State) -> Option<UnknownId> {
        match self.options {
            Options::Values { unknown, .. } => Some(state.root(unknown)),
            Options::Pairs { .. } => None,
        }
    }

    pub fn count(&self) -> usize {
        match &self.options {
            Options::Values { patterns, .. } => patterns.len(),
            Options::Pairs { pairs, .. } => pairs.len(),
        }
    }

    /// Applies the option at `index` to the state in which the choice arose.
    pub fn take(&self, types: &mut Types, state: &mut State, trace: &mut Trace, index: usize) {
        let (unknown, pattern, history) = match &self.options {
            Options::Values { unknown, patterns, history } => (*unknown, patterns[index], history),
            Options::Pairs { goal, pairs } => {
                trace.record(types, state, self.rule, self.cause, &[pairs[index]]);
                state.goals[*goal] = Goal::Pair(pairs[index]);
                return;
            }
        };
        let bare = types.unknown(unknown);
        let root = state.root(unknown);
        let mut fresh = |types: &mut Types, sort| state.fresh(types, sort, Some((root, history.clone())));
        let value = match pattern {
            Pattern::Simple => {
                trace.record(types, state, self.rule, self.cause, &[Relation::Subtype.of(bare, TypeId::OBJECT)]);
                return state.make_simple(unknown);
            }
            Pattern::Exactly(ty) => ty,
            Pattern::Class(class) => {
                let arity = types.class_def(class).params.len();
                let args: TypeList = (0..arity).map(|_| fresh(types, Sort::Extended)).collect();
                types.class(class, &args)
            }
            Pattern::Extends | Pattern::Super | Pattern::Array => {
                let inner = fresh(types, Sort::Simple);
                match pattern {
                    Pattern::Extends => types.wildcard(inner, TypeId::NULL),
                    Pattern::Super => types.wildcard(TypeId::OBJECT, inner),
                    _ => types.array(inner),
                }
            }
        };
        trace.record(types, state, self.rule, self.cause, &[Relation::Equal.of(bare, value)]);
        state.require_well_formed(types, value, true);
        state.bind(unknown, value);
    }
}

/// The patterns that all bounds of `unknown` allow, going by classes alone.
fn heads(types: &mut Types, closure: &FiniteClosure, state: &State, waiting: &Waiting, unknown: UnknownId) -> Options {
    let mut bounds: Vec<(Side, TypeId)> = Vec::new();
    for (_, need) in waiting {
        if let Need::Head(other, side, bound) = *need
            && other == unknown
        {
            bounds.push((side, bound));
        }
    }
    // Only a lower bound can call for a raw type or for `Object[]`, so one of those proposes.
    bounds.sort_by_key(|&(side, bound)| (side == Side::Upper, !matches!(types.kind(bound), Type::Raw(_))));
    let mut patterns = match bounds[0] {
        (Side::Lower, bound) => greater(types, closure, bound),
        (Side::Upper, bound) => smaller(types, closure, bound),
    };
    patterns.retain(|&pattern| {
        bounds.iter().all(|&(side, bound)| match (pattern, types.class_of(bound), side) {
            (Pattern::Class(class), Some(other), Side::Lower) => types.is_subclass(other, class),
            (Pattern::Class(class), Some(other), Side::Upper) => types.is_subclass(class, other),
            _ => true,
        })
    });
    let mut shapes: Vec<_> = bounds.into_iter().map(|(side, bound)| (side, shape(types, bound))).collect();
    shapes.sort_by_key(|&(side, shape)| (side == Side::Upper, shape));
    shapes.dedup();
    Options::Values { unknown, patterns, history: state.history(unknown).iter().copied().chain(shapes).collect() }
}

/// The patterns of the supertypes of `ty`, from `Object` down.
fn greater(types: &mut Types, closure: &FiniteClosure, ty: TypeId) -> Vec<Pattern> {
    let Some(class) = types.class_of(ty) else {
        let classes = [ClassId::OBJECT, ClassId::CLONEABLE, ClassId::SERIALIZABLE];
        let classes = classes.into_iter().filter(|&class| closure.contains(class)).map(Pattern::Class);
        return classes.chain(smaller(types, closure, ty)).collect();
    };
    let is_raw = |types: &Types, ty| matches!(types.kind(ty), Type::Raw(_));
    let ancestors = types.ancestors(class);
    let visible = ancestors.iter().rev().filter(|&&ancestor| ancestor == class || closure.contains(ancestor));
    let patterns = visible.map(|&ancestor| {
        let above = FiniteClosure::above(types, class, ancestor);
        match is_raw(types, ty) || above.iter().all(|&one| is_raw(types, one)) {
            true => Pattern::Exactly(types.raw(ancestor)),
            false => Pattern::Class(ancestor),
        }
    });
    patterns.collect()
}

/// The patterns of the subtypes of `ty`.
fn smaller(types: &Types, closure: &FiniteClosure, ty: TypeId) -> Vec<Pattern> {
    match types.kind(ty) {
        Type::Class(class, _) | Type::Raw(class) => closure.below(class).iter().copied().map(Pattern::Class).collect(),
        Type::Array(component) if component.is_reference() => vec![Pattern::Array],
        _ => vec![Pattern::Exactly(ty)],
    }
}

/// How often expanding `unknown`'s forebears has led back to this bound. Such a bound has solutions of
/// every depth, or none, so it stays in the unifier as a remaining constraint.
fn recurrences(types: &mut Types, state: &State, unknown: UnknownId, side: Side, bound: TypeId) -> usize {
    let is_cyclic = unknowns_in(types, bound).contains(&unknown);
    let shape = shape(types, bound);
    let earlier = state.history(unknown).iter().filter(|earlier| earlier.0 == side).map(|earlier| earlier.1);
    if types.is_proper(bound) {
        return earlier.filter(|&earlier| earlier == bound).count();
    }
    let size = |ty| types.summary(ty).size;
    let alike = earlier.filter(|&earlier| {
        !types.is_proper(earlier)
            && (is_cyclic || (types.class_of(earlier) == types.class_of(shape) && size(earlier) <= size(shape)))
    });
    alike.count().saturating_sub(if is_cyclic { 0 } else { PATIENCE - 1 })
}

/// `ty` without the differences between its variables.
fn shape(types: &mut Types, ty: TypeId) -> TypeId {
    replace(types, ty, &mut |types, _| types.unknown(UnknownId(0)))
}
