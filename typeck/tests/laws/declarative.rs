//! The declarative rules of §3.1.7 and DIST, applied forwards until nothing new follows.
//!
//! Invariant: nothing here calls the calculus's subtyping, capture or supertypes. TRANS ranges over a
//! finite universe: the parts, bounds, captures, supertypes and distributions of the types in question.

use jl5_typeck::calculus::{ClassId, Subst, Type, TypeId, Types, VarId};
use std::collections::HashMap;

/// One bit for each type of the universe.
type Row = u128;

const MAX_UNIVERSE: usize = 96;

pub struct Derivations {
    universe: Vec<TypeId>,
    index: HashMap<TypeId, usize>,
    /// For each type, the types known to be above it.
    above: Vec<Row>,
    /// The capture of each type with wildcards, and its fresh variables.
    captures: HashMap<TypeId, (TypeId, Vec<VarId>)>,
    /// Whether the universe is closed, so that what is not derived does not hold.
    pub is_complete: bool,
}

impl Derivations {
    pub fn new(types: &mut Types, roots: &[TypeId]) -> Self {
        let (index, captures) = Default::default();
        let mut all = Derivations { universe: Vec::new(), index, above: Vec::new(), captures, is_complete: true };
        roots.iter().chain(&[TypeId::OBJECT, TypeId::NULL]).for_each(|&root| all.include(root));
        let mut axioms = Vec::new();
        let mut next = 0;
        while let Some(&ty) = all.universe.get(next) {
            let own = axioms_of(types, ty);
            own.iter().flat_map(|&(sub, sup)| [sub, sup]).for_each(|side| all.include(side));
            for component in types.components(ty) {
                let parts =
                    if types.is_wildcard(component) { types.components(component).to_vec() } else { vec![component] };
                parts.into_iter().filter(|part| part.is_reference()).for_each(|part| all.include(part));
            }
            if let Some(capture) = capture(types, ty) {
                all.include(capture.0);
                all.captures.insert(ty, capture);
            }
            axioms.extend(own);
            next += 1;
        }
        for (sub, sup) in axioms {
            if let (Some(&sub), Some(&sup)) = (all.index.get(&sub), all.index.get(&sup)) {
                all.above[sub] |= 1 << sup;
            }
        }
        all.saturate(types);
        all
    }

    pub fn holds(&self, sub: TypeId, sup: TypeId) -> bool {
        self.index.get(&sub).zip(self.index.get(&sup)).is_some_and(|(&sub, &sup)| self.above[sub] >> sup & 1 == 1)
    }

    fn include(&mut self, ty: TypeId) {
        if self.index.contains_key(&ty) {
            return;
        }
        if self.universe.len() == MAX_UNIVERSE {
            self.is_complete = false;
            return;
        }
        // REFLEX.
        self.above.push(1 << self.universe.len());
        self.index.insert(ty, self.universe.len());
        self.universe.push(ty);
    }

    fn saturate(&mut self, types: &Types) {
        let size = self.universe.len();
        loop {
            let before = self.above.clone();
            // TRANS.
            for middle in 0..size {
                let through = self.above[middle];
                self.above.iter_mut().filter(|row| **row >> middle & 1 == 1).for_each(|row| *row |= through);
            }
            for (sub, sup) in (0..size).flat_map(|sub| (0..size).map(move |sup| (sub, sup))) {
                if self.above[sub] >> sup & 1 == 0 && self.follows(types, self.universe[sub], self.universe[sup]) {
                    self.above[sub] |= 1 << sup;
                }
            }
            if self.above == before {
                return;
            }
        }
    }

    /// The rules that have premises.
    fn follows(&self, types: &Types, sub: TypeId, sup: TypeId) -> bool {
        let by_shape = match (types.kind(sub), types.kind(sup)) {
            // UNION-SUP, INTER-SUB and ARR-COVAR.
            (Type::Union(members), _) if types.slice(members).iter().all(|&one| self.holds(one, sup)) => true,
            (_, Type::Intersection(parts)) => types.slice(parts).iter().all(|&one| self.holds(sub, one)),
            (Type::Array(sub), Type::Array(sup)) => self.holds(sub, sup),
            // CLASS-EQUIV and CLASS-CONTAIN.
            (Type::Class(class, args), Type::Class(other, wanted)) if class == other && !types.has_wildcards(sub) => {
                types.slice(args).iter().zip(types.slice(wanted)).all(|(&arg, &wanted)| match types.kind(wanted) {
                    Type::Wildcard { upper, lower } => self.holds(arg, upper) && self.holds(lower, arg),
                    _ => self.holds(arg, wanted) && self.holds(wanted, arg),
                })
            }
            _ => false,
        };
        // CLASS-CAPT, whose variables must be new to `sup`.
        by_shape
            || self.captures.get(&sub).is_some_and(|(captured, fresh)| {
                self.holds(*captured, sup) && !depends_on(types, sup, fresh, &mut Vec::new())
            })
    }
}

/// The instances of the rules without premises that concern `ty`.
fn axioms_of(types: &mut Types, ty: TypeId) -> Vec<(TypeId, TypeId)> {
    let mut below = vec![TypeId::NULL];
    let mut above = Vec::new();
    match types.kind(ty) {
        Type::Class(class, _) | Type::Raw(class) if class != ClassId::OBJECT && !types.has_wildcards(ty) => {
            above.extend([TypeId::OBJECT, types.raw(class)]);
            let def = types.class_def(class).clone();
            for &declared in def.supertypes.iter() {
                above.push(match (types.kind(ty), types.class_of(declared)) {
                    (Type::Raw(_), Some(parent)) => types.raw(parent),
                    _ => types.subst(declared, &Subst::new(&def.params, &types.args(ty))),
                });
            }
        }
        Type::Array(_) => above.extend([ClassId::CLONEABLE, ClassId::SERIALIZABLE].map(|class| types.raw(class))),
        Type::Var(var) => {
            above.push(types.upper(var));
            below.push(types.lower(var));
        }
        Type::Intersection(parts) => above.extend(types.list(parts)),
        Type::Union(members) => below.extend(types.list(members)),
        _ => {}
    }
    if matches!(types.kind(ty), Type::Var(_) | Type::Intersection(_)) {
        above.extend(distributions(types, ty));
    }
    below.into_iter().map(|sub| (sub, ty)).chain(above.into_iter().map(|sup| (ty, sup))).collect()
}

/// DIST, for each union that INTER-SUP and VAR-SUP put above `ty`.
fn distributions(types: &mut Types, ty: TypeId) -> Vec<TypeId> {
    let (mut seen, mut unseen, mut found) = (Vec::new(), vec![ty], Vec::new());
    while let Some(next) = unseen.pop() {
        if seen.contains(&next) {
            continue;
        }
        seen.push(next);
        match types.kind(next) {
            Type::Var(var) => unseen.push(types.upper(var)),
            Type::Intersection(parts) => unseen.extend(types.list(parts)),
            Type::Union(members) => {
                let cases: Vec<TypeId> = (types.list(members).into_iter())
                    .map(|member| {
                        let mut parts = [types.conjuncts(ty), types.conjuncts(member)].concat();
                        parts.sort();
                        types.intersection(parts)
                    })
                    .collect();
                found.push(types.union(cases));
            }
            _ => {}
        }
    }
    found
}

/// §3.1.5.
fn capture(types: &mut Types, ty: TypeId) -> Option<(TypeId, Vec<VarId>)> {
    let class = types.class_of(ty).filter(|_| types.has_wildcards(ty))?;
    let (params, mut args, mut fresh) = (types.class_def(class).params.clone(), types.args(ty), Vec::new());
    for (arg, &param) in args.iter_mut().zip(params.iter()) {
        if let Type::Wildcard { upper, lower } = types.kind(*arg) {
            let var = types.declare_var("Z".into());
            fresh.push((var, param, upper, lower));
            *arg = types.var(var);
        }
    }
    let subst = Subst::new(&params, &args);
    for &(var, param, upper, lower) in &fresh {
        let uppers = [upper, types.subst(types.upper(param), &subst)];
        let lowers = [lower, types.subst(types.lower(param), &subst)];
        let upper = types.intersection(uppers.into_iter().filter(|&bound| bound != TypeId::OBJECT));
        let lower = types.union(lowers.into_iter().filter(|&bound| bound != TypeId::NULL));
        types.set_bounds(var, upper, lower);
    }
    Some((types.class(class, &args), fresh.into_iter().map(|(var, ..)| var).collect()))
}

fn depends_on(types: &Types, ty: TypeId, fresh: &[VarId], seen: &mut Vec<VarId>) -> bool {
    let inner = match types.kind(ty) {
        Type::Var(var) if fresh.contains(&var) => return true,
        Type::Var(var) if seen.contains(&var) => return false,
        Type::Var(var) => {
            seen.push(var);
            vec![types.upper(var), types.lower(var)]
        }
        _ => types.components(ty).to_vec(),
    };
    inner.into_iter().any(|part| depends_on(types, part, fresh, seen))
}
