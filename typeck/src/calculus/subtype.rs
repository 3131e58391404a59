//! Algorithmic subtyping (§3.1.7, Table 1), and subtype and supertype inference (Tables 2 and 3).
//!
//! One function serves all three tables, since the latter two are the first with formulas in place of
//! truth values. Invariant: a substitution satisfies `reduce(S, T)` exactly if it makes `S <: T` hold.
//!
//! Departures from the printed tables: an intersection below a union tries both decompositions and
//! then DIST, and CLASS-SUP keeps every instantiation of the wanted class.

use super::{Bound, ClassId, Formula, Rule, Side, System, Type, TypeId, TypeList, Types, VarId};
use rustc_hash::FxHashMap;

/// How deeply goals may nest.
const MAX_DEPTH: u32 = 2_500;

type Goal = (TypeId, TypeId);

/// Goals in progress, and answers worth keeping.
#[derive(Default)]
pub(super) struct Memo {
    /// The paper's answers, and then Java's.
    answers: [FxHashMap<Goal, bool>; 2],
    pub instantiations: FxHashMap<(TypeId, ClassId), TypeList>,
    pub joins: FxHashMap<Goal, TypeId>,
    /// How many joins are under way, each for a union that the one before it met.
    pub open_joins: u32,
    goals: Vec<Goal>,
    /// Containments in a self-referential wildcard that are being proved.
    assumed: Vec<Goal>,
    /// Counts the answers that rested on a goal in progress, and so must not be kept.
    provisional: u64,
    depth: u32,
    pub trace_depth: u32,
}

impl Types {
    pub fn is_subtype(&mut self, sub: TypeId, sup: TypeId) -> bool {
        sub == sup || matches!(self.reduce(sub, sup), Formula::True)
    }

    /// `S ≅ T`: each is a subtype of the other.
    pub fn is_equivalent(&mut self, a: TypeId, b: TypeId) -> bool {
        self.is_subtype(a, b) && self.is_subtype(b, a)
    }

    /// What the unknowns must satisfy for `sub <: sup`. Without unknowns, `True` or `False`.
    pub fn reduce(&mut self, sub: TypeId, sup: TypeId) -> Formula {
        let goal = (sub, sup);
        if sub == sup {
            return self.by(Rule::Reflex, goal, |_| Formula::True);
        }
        if sup == TypeId::ERROR || (sub == TypeId::ERROR && !matches!(self.kind(sup), Type::Unknown(_))) {
            return Formula::True;
        }
        if !sub.is_reference() || !sup.is_reference() {
            return self.by(Rule::None, goal, |_| Formula::False);
        }
        if sub == TypeId::NULL {
            return self.by(Rule::Null, goal, |_| Formula::True);
        }
        if sup == TypeId::OBJECT {
            return self.by(Rule::ClassSup, goal, |_| Formula::True);
        }
        // The most common goal by far, and not worth remembering.
        if let (Type::Class(class, _), Type::Class(wanted, args)) = (self.kind(sub), self.kind(sup))
            && args.is_empty()
            && !self.is_tracing()
        {
            return (self.spend() && self.is_subclass(class, wanted)).into();
        }
        let (is_proper, rules) = (self.is_proper(sub) && self.is_proper(sup), usize::from(self.system == System::Java));
        if is_proper
            && !self.is_tracing()
            && let Some(&known) = self.memo.answers[rules].get(&goal)
        {
            return known.into();
        }
        if self.memo.goals.contains(&goal) {
            self.memo.provisional += 1;
            return self.by(Rule::Cycle, goal, |_| Formula::False);
        }
        let (provisional, lax_steps) = (self.memo.provisional, self.lax_steps());
        self.memo.goals.push(goal);
        let formula = self.nested(|types| types.decompose(sub, sup)).unwrap_or(Formula::False);
        self.memo.goals.pop();
        let is_final =
            self.memo.provisional == provisional || (formula == Formula::True && self.memo.assumed.is_empty());
        // An unsound step is taken anew each time, so that each place can be warned of it.
        if is_proper && is_final && !self.is_exhausted() && self.lax_steps() == lax_steps {
            self.memo.answers[rules].insert(goal, formula == Formula::True);
        }
        formula
    }

    /// `≅?`. Equal shapes are matched in one pass, since two would double at each level.
    pub fn reduce_equivalent(&mut self, a: TypeId, b: TypeId) -> Formula {
        let is_open = a != b && !(self.is_proper(a) && self.is_proper(b));
        let matched = if is_open { self.match_shapes(a, b) } else { None };
        // Declared bounds can make differently spelled wildcards equivalent.
        match matched {
            Some(formula) if !self.has_wildcards(a) => formula,
            Some(formula) if formula != Formula::False && !self.has_bounded_wildcard(a) => formula,
            _ => matched
                .unwrap_or(Formula::False)
                .or(|| self.reduce(a, b).and(|| if a == b { Formula::True } else { self.reduce(b, a) })),
        }
    }

    /// Whether a wildcard stands for a parameter that declares a bound.
    fn has_bounded_wildcard(&self, ty: TypeId) -> bool {
        let Type::Class(class, args) = self.kind(ty) else { return false };
        self.class_def(class).params.iter().zip(self.slice(args)).any(|(&param, &arg)| {
            self.is_wildcard(arg) && (self.upper(param), self.lower(param)) != (TypeId::OBJECT, TypeId::NULL)
        })
    }

    /// Runs one level deeper, unless the depth or the budget is spent.
    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Types) -> T) -> Option<T> {
        if self.memo.depth >= MAX_DEPTH {
            self.give_up();
        }
        if !self.spend() {
            return None;
        }
        self.memo.depth += 1;
        let result = work(self);
        self.memo.depth -= 1;
        Some(result)
    }

    fn match_shapes(&mut self, a: TypeId, b: TypeId) -> Option<Formula> {
        let pairs = self.components(a).into_iter().zip(self.components(b));
        let rule = match (self.kind(a), self.kind(b)) {
            (Type::Class(left, _), Type::Class(right, _)) if left == right => Rule::ClassEquiv,
            (Type::Array(_), Type::Array(_)) => Rule::ArrCovar,
            _ => return None,
        };
        let is_simple = |arg: TypeId| self.components(arg).iter().all(|&bound| self.summary(bound).free_refs == 0);
        if pairs.clone().any(|(a, b)| self.is_wildcard(a) != self.is_wildcard(b) || !is_simple(a) || !is_simple(b)) {
            return None;
        }
        Some(self.by(rule, (a, b), |types| {
            Formula::all(pairs, |(a, b)| {
                if !types.is_wildcard(a) {
                    return types.reduce_equivalent(a, b);
                }
                let bounds = types.components(a).into_iter().zip(types.components(b));
                Formula::all(bounds, |(a, b)| types.reduce_equivalent(a, b))
            })
        }))
    }

    fn decompose(&mut self, sub: TypeId, sup: TypeId) -> Formula {
        let goal = (sub, sup);
        match (self.kind(sub), self.kind(sup)) {
            (Type::Union(members), _) => {
                self.by(Rule::UnionSup, goal, |types| Formula::all(types.list(members), |one| types.reduce(one, sup)))
            }
            (_, Type::Intersection(parts)) => {
                self.by(Rule::InterSub, goal, |types| Formula::all(types.list(parts), |part| types.reduce(sub, part)))
            }
            (Type::Unknown(_), _) | (_, Type::Unknown(_)) if self.is_evident(sub, sup) => Formula::True,
            (Type::Unknown(unknown), _) => {
                self.by(Rule::Bound, goal, |_| Formula::Bound(Bound { unknown, side: Side::Upper, ty: sup }))
            }
            (_, Type::Unknown(unknown)) => {
                self.by(Rule::Bound, goal, |_| Formula::Bound(Bound { unknown, side: Side::Lower, ty: sub }))
            }
            (Type::Var(_) | Type::Intersection(_), _) | (_, Type::Var(_) | Type::Union(_)) => {
                self.widen_left(sub, sup).or(|| self.narrow_right(sub, sup))
            }
            (Type::Array(sub), Type::Array(sup)) => {
                self.by(Rule::ArrCovar, goal, |types| types.reduce_nested(sub, sup))
            }
            (Type::Array(_), Type::Class(class, _)) => {
                self.by(Rule::ArrClass, goal, |_| matches!(class, ClassId::CLONEABLE | ClassId::SERIALIZABLE).into())
            }
            (Type::Class(class, _) | Type::Raw(class), Type::Class(wanted, _) | Type::Raw(wanted))
                if self.is_subclass(class, wanted) =>
            {
                self.class_below_class(sub, sup, class, wanted)
            }
            _ => self.by(Rule::None, goal, |_| Formula::False),
        }
    }

    /// Whether the goal holds by spelling alone, like `T & A <: T`, so that it bounds no unknown.
    fn is_evident(&self, sub: TypeId, sup: TypeId) -> bool {
        let above = match self.kind(sub) {
            Type::Var(var) => self.upper(var),
            _ => sub,
        };
        let below = match self.kind(sup) {
            Type::Var(var) => self.lower(var),
            _ => sup,
        };
        self.conjuncts(above).contains(&sup) || self.disjuncts(below).contains(&sub)
    }

    /// The rules that replace the left side by something above it.
    fn widen_left(&mut self, sub: TypeId, sup: TypeId) -> Formula {
        match self.kind(sub) {
            Type::Var(var) => self.by(Rule::VarSup, (sub, sup), |types| types.reduce_nested(types.upper(var), sup)),
            Type::Intersection(parts) => self.by(Rule::InterSup, (sub, sup), |types| {
                Formula::any(types.list(parts), |part| types.reduce(part, sup))
            }),
            _ => Formula::False,
        }
    }

    /// The rules that replace the right side by something below it.
    fn narrow_right(&mut self, sub: TypeId, sup: TypeId) -> Formula {
        let goal = (sub, sup);
        match self.kind(sup) {
            Type::Var(var) => self.by(Rule::VarSub, goal, |types| types.reduce(sub, types.lower(var))),
            Type::Union(members) => self
                .by(Rule::UnionSub, goal, |types| Formula::any(types.list(members), |one| types.reduce(sub, one)))
                .or(|| match self.distribute(sub) {
                    Some(cases) => self.by(Rule::Dist, goal, |types| Formula::all(cases, |one| types.reduce(one, sup))),
                    None => Formula::False,
                }),
            _ => Formula::False,
        }
    }

    /// Splits `S & (T | U)` into `S & T` and `S & U`. The union may also be a variable's upper bound.
    fn distribute(&mut self, ty: TypeId) -> Option<TypeList> {
        let written = self.conjuncts(ty);
        let mut known = written.clone();
        let mut next = 0;
        while let Some(&part) = known.get(next) {
            if let Type::Var(var) = self.kind(part) {
                let bounds: TypeList = self.conjuncts(self.upper(var));
                known.extend(bounds.into_iter().filter(|bound| !known.contains(bound)).collect::<TypeList>());
            }
            next += 1;
        }
        let is_decided = |member: &TypeId| self.conjuncts(*member).iter().all(|part| known.contains(part));
        let members = known.iter().find_map(|&part| match self.kind(part) {
            Type::Union(members) if !self.slice(members).iter().any(is_decided) => Some(self.list(members)),
            _ => None,
        })?;
        Some(members.into_iter().map(|member| self.intersection(written.iter().copied().chain([member]))).collect())
    }

    fn class_below_class(&mut self, sub: TypeId, sup: TypeId, class: ClassId, wanted: ClassId) -> Formula {
        let goal = (sub, sup);
        if self.args(sup).is_empty() {
            return self.by(if class == wanted { Rule::ClassErase } else { Rule::ClassSup }, goal, |_| Formula::True);
        }
        if self.has_wildcards(sub) {
            return self.by(Rule::ClassCapt, goal, |types| {
                let first = types.next_var();
                let captured = types.capture(sub);
                let fresh = first..types.next_var();
                let formula = types.reduce(captured, sup);
                types.for_all(&formula, &|var| fresh.contains(&var))
            });
        }
        if class != wanted {
            return self.by(Rule::ClassSup, goal, |types| {
                Formula::any(types.instantiations(sub, wanted), |found| types.reduce(found, sup))
            });
        }
        if let Type::Raw(_) = self.kind(sub) {
            return self.by(Rule::None, goal, |_| Formula::False);
        }
        let is_covariant = self.class_def(class).is_covariant;
        let rule = if self.has_wildcards(sup) || is_covariant { Rule::ClassContain } else { Rule::ClassEquiv };
        self.by(rule, goal, |types| {
            Formula::all(types.args(sub).into_iter().zip(types.args(sup)), |(arg, wanted)| {
                if is_covariant && !types.is_wildcard(wanted) {
                    types.reduce(arg, wanted)
                } else {
                    types.contain(arg, wanted)
                }
            })
        })
    }

    /// `S ∈ W`.
    fn contain(&mut self, arg: TypeId, wanted: TypeId) -> Formula {
        let Type::Wildcard { upper, lower } = self.kind(wanted) else { return self.reduce_equivalent(arg, wanted) };
        let unrolled = self.unrolled_upper(wanted);
        if unrolled == upper {
            let below = if upper == TypeId::OBJECT { Formula::True } else { self.reduce_nested(arg, upper) };
            return below.and(|| if lower == TypeId::NULL { Formula::True } else { self.reduce_nested(lower, arg) });
        }
        // Meeting the same argument and self-referential wildcard again proves the goal (thesis §5.1.4).
        if self.memo.assumed.iter().any(|&(seen, wildcard)| wildcard == wanted && self.has_same_source(seen, arg)) {
            self.memo.provisional += 1;
            return self.reduce(lower, arg);
        }
        self.memo.assumed.push((arg, wanted));
        let outer_goals = std::mem::take(&mut self.memo.goals);
        let below = self.reduce(arg, unrolled);
        self.memo.goals = outer_goals;
        self.memo.assumed.pop();
        below.and(|| self.reduce(lower, arg))
    }

    /// Whether two types are the same, or captures of one wildcard.
    pub(super) fn has_same_source(&self, a: TypeId, b: TypeId) -> bool {
        let source = |ty| match self.kind(ty) {
            Type::Var(var) => self.var_def(var).source,
            _ => None,
        };
        a == b || (source(a).is_some() && source(a) == source(b))
    }

    /// Makes a formula hold for every value of the variables that CLASS-CAPT introduced. The paper
    /// leaves them in the bounds, but an answer that names one fails verification, which captures anew.
    fn for_all(&mut self, formula: &Formula, is_fresh: &impl Fn(VarId) -> bool) -> Formula {
        let outer = self.trace.take();
        let closed = formula.map(&mut |bound| {
            if !self.mentions(bound.ty, is_fresh) {
                return Formula::Bound(bound);
            }
            let unknown = self.unknown(bound.unknown);
            let (sub, sup) = match bound.side {
                Side::Lower => (self.project_up(bound.ty, is_fresh), unknown),
                Side::Upper => (unknown, self.project_down(bound.ty, is_fresh)),
            };
            self.reduce(sub, sup)
        });
        self.trace = outer;
        closed
    }
}
