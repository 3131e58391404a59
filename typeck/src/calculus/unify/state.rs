//! One set of equations: the goals that are left, and what is known of each variable.
//!
//! Invariant: no value mentions its own variable or a capture, and a wildcard is only ever the
//! value of a variable that stands nowhere but as an argument of a class.

use super::{Constraint, Pair, Relation};
use crate::calculus::{ClassId, Side, Subst, Type, TypeId, TypeList, Types, UnknownId, VarId};
use std::sync::Arc;

#[derive(Clone, Copy, Debug)]
pub(super) enum Goal {
    Pair(Pair),
    /// A captured argument lies within the declared bounds of its parameter.
    InBounds {
        arg: TypeId,
        upper: TypeId,
        lower: TypeId,
    },
}

/// What a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sort {
    /// Types and wildcards (Definition 3).
    Extended,
    /// Types.
    Simple,
    /// `CC(arg)`: `arg` itself if that turns out to be a type, and otherwise a type of its own.
    Captured { arg: TypeId, param: VarId, upper: TypeId, lower: TypeId },
}

/// The bounds under which step 4 expanded the variables that another one came from.
pub(super) type History = Arc<[(Side, TypeId)]>;

#[derive(Clone)]
struct Variable {
    sort: Sort,
    value: Option<TypeId>,
    /// The problem's own unknown in whose value this stands, and how it came about.
    descent: Option<(UnknownId, History)>,
}

/// How the rules see a term whose values have been put in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum View {
    Extended(UnknownId),
    Simple(UnknownId),
    /// The capture of this variable, which may or may not become a wildcard.
    Undecided(UnknownId),
    /// The capture of a wildcard, with its whole bounds.
    Rigid {
        upper: TypeId,
        lower: TypeId,
    },
    Wildcard {
        upper: TypeId,
        lower: TypeId,
    },
    Type,
}

#[derive(Clone)]
pub(super) struct State {
    variables: Vec<Variable>,
    pub goals: Vec<Goal>,
    /// The variables below this are the problem's own.
    pub given: u32,
    /// Counts changes to variables, after which waiting goals deserve another look.
    pub changes: u32,
}

impl State {
    pub fn new(types: &mut Types, constraints: &[Constraint], given: u32) -> State {
        let variables = vec![Variable { sort: Sort::Extended, value: None, descent: None }; given as usize];
        let mut state = State { variables, goals: Vec::new(), given, changes: 0 };
        for &Constraint { sub, sup } in constraints {
            state.goals.push(Goal::Pair(Relation::Subtype.of(sub, sup)));
        }
        for side in constraints.iter().flat_map(|constraint| [constraint.sub, constraint.sup]) {
            state.require_well_formed(types, side, false);
        }
        state
    }

    /// The work that a copy takes.
    pub fn size(&self) -> usize {
        self.variables.len() + self.goals.len()
    }

    pub fn sort(&self, unknown: UnknownId) -> Sort {
        self.variables[unknown.0 as usize].sort
    }

    pub fn history(&self, unknown: UnknownId) -> &[(Side, TypeId)] {
        self.variables[unknown.0 as usize].descent.as_ref().map_or(&[], |(_, history)| history)
    }

    /// The problem's own unknown from which this variable comes.
    pub fn root(&self, unknown: UnknownId) -> UnknownId {
        self.variables[unknown.0 as usize].descent.as_ref().map_or(unknown, |&(root, _)| root)
    }

    pub fn fresh(&mut self, types: &mut Types, sort: Sort, descent: Option<(UnknownId, History)>) -> TypeId {
        self.variables.push(Variable { sort, value: None, descent });
        types.unknown(UnknownId(self.variables.len() as u32 - 1))
    }

    pub fn make_simple(&mut self, unknown: UnknownId) {
        self.variables[unknown.0 as usize].sort = Sort::Simple;
        self.changes += 1;
    }

    /// The subst rule. Terms see the value through [`State::resolve`].
    pub fn bind(&mut self, unknown: UnknownId, value: TypeId) {
        self.variables[unknown.0 as usize].value = Some(value);
        self.changes += 1;
    }

    /// `ty` with all values put in.
    pub fn resolve(&self, types: &mut Types, ty: TypeId) -> TypeId {
        match types.kind(ty) {
            _ if types.is_proper(ty) || !types.spend() => ty,
            Type::Unknown(unknown) => match self.variables[unknown.0 as usize] {
                Variable { value: Some(value), .. } => self.resolve(types, value),
                Variable { sort: Sort::Captured { arg, .. }, .. } => {
                    let arg = self.resolve(types, arg);
                    if self.needs_capture(types, arg) { ty } else { arg }
                }
                _ => ty,
            },
            _ => types.map_components(ty, |types, component| self.resolve(types, component)),
        }
    }

    pub fn view(&self, types: &mut Types, resolved: TypeId) -> View {
        let unknown = match types.kind(resolved) {
            Type::Unknown(unknown) => unknown,
            Type::Wildcard { upper, lower } => return View::Wildcard { upper, lower },
            _ => return View::Type,
        };
        let (arg, declared_upper, declared_lower) = match self.sort(unknown) {
            Sort::Extended => return View::Extended(unknown),
            Sort::Simple => return View::Simple(unknown),
            Sort::Captured { arg, upper, lower, .. } => (self.resolve(types, arg), upper, lower),
        };
        match types.kind(arg) {
            Type::Unknown(arg) => View::Undecided(arg),
            Type::Wildcard { upper, lower } => View::Rigid {
                upper: types.intersection([upper, declared_upper].into_iter().filter(|&one| one != TypeId::OBJECT)),
                lower: types.union([lower, declared_lower].into_iter().filter(|&one| one != TypeId::NULL)),
            },
            _ => View::Type,
        }
    }

    pub fn is_capture(&self, unknown: UnknownId) -> bool {
        matches!(self.sort(unknown), Sort::Captured { .. })
    }

    /// `[ai ↦ CC(θi)]` for a resolved class type.
    pub fn capture(&mut self, types: &mut Types, class: ClassId, args: &[TypeId]) -> Subst {
        let params = types.class_def(class).params.clone();
        let mut captured = TypeList::from_slice(args);
        let mut fresh = Vec::new();
        for (arg, &param) in captured.iter_mut().zip(params.iter()) {
            if self.needs_capture(types, *arg) {
                fresh.push((self.variables.len(), *arg, param));
                *arg = self.fresh(types, Sort::Simple, None);
            }
        }
        let subst = Subst::new(&params, &captured);
        for (index, arg, param) in fresh {
            let (upper, lower) = declared_bounds(types, param, &subst);
            self.variables[index].sort = Sort::Captured { arg, param, upper, lower };
        }
        subst
    }

    /// Adds the goals that keep the arguments in `ty` within their declared bounds, and bars wildcards
    /// from the variables that stand where only a type can.
    pub fn require_well_formed(&mut self, types: &mut Types, ty: TypeId, is_argument: bool) {
        match types.kind(ty) {
            _ if types.is_proper(ty) => {}
            Type::Unknown(_) if is_argument => {}
            Type::Unknown(unknown) => self.make_simple(unknown),
            Type::Class(class, args) => {
                let args = types.list(args);
                args.iter().for_each(|&arg| self.require_well_formed(types, arg, true));
                let params = types.class_def(class).params.clone();
                let is_limited = |types: &Types, param, arg| {
                    (types.upper(param), types.lower(param)) != (TypeId::OBJECT, TypeId::NULL)
                        || matches!(types.kind(arg), Type::Wildcard { upper, lower }
                            if upper != TypeId::OBJECT && lower != TypeId::NULL)
                };
                let mut subst = None;
                for (&param, &arg) in params.iter().zip(&args) {
                    if is_limited(types, param, arg) {
                        let subst = subst.get_or_insert_with(|| self.capture(types, class, &args));
                        let (upper, lower) = declared_bounds(types, param, subst);
                        self.goals.push(Goal::InBounds { arg: subst.get(param).unwrap_or(arg), upper, lower });
                    }
                }
            }
            _ => types.components(ty).into_iter().for_each(|one| self.require_well_formed(types, one, false)),
        }
    }

    fn needs_capture(&self, types: &Types, resolved: TypeId) -> bool {
        match types.kind(resolved) {
            Type::Unknown(unknown) => self.sort(unknown) == Sort::Extended,
            _ => types.is_wildcard(resolved),
        }
    }
}

fn declared_bounds(types: &mut Types, param: VarId, subst: &Subst) -> (TypeId, TypeId) {
    (types.subst(types.upper(param), subst), types.subst(types.lower(param), subst))
}

/// The variables in `ty` from left to right, with repeats.
pub(super) fn unknowns_in(types: &Types, ty: TypeId) -> Vec<UnknownId> {
    match types.kind(ty) {
        _ if types.is_proper(ty) => Vec::new(),
        Type::Unknown(unknown) => vec![unknown],
        _ => types.components(ty).into_iter().flat_map(|component| unknowns_in(types, component)).collect(),
    }
}

/// `ty` with an image for each variable.
pub(super) fn replace(
    types: &mut Types,
    ty: TypeId,
    image: &mut impl FnMut(&mut Types, UnknownId) -> TypeId,
) -> TypeId {
    match types.kind(ty) {
        _ if types.is_proper(ty) => ty,
        Type::Unknown(unknown) => image(types, unknown),
        _ => types.map_components(ty, |types, component| replace(types, component, image)),
    }
}

/// Pays for `steps` at once.
pub(super) fn charge(types: &mut Types, steps: usize) -> Result<(), super::Exhausted> {
    if (0..=steps).all(|_| types.spend()) { Ok(()) } else { Err(super::Exhausted) }
}
