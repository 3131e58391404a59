//! Random class tables and types.
//!
//! Invariant: a table meets the conditions of §3.1.7 and §3.1.9, as one that the checker accepts does.

use crate::random::Random;
use jl5_typeck::calculus::{ClassId, Side, System, Type, TypeId, Types, VarId};

/// Which forms of type appear. Wildcards, F-bounds, lower bounds and several instantiations always do.
#[derive(Clone, Copy, PartialEq)]
pub enum Forms {
    All,
    /// No raw types, which inference lets through by unchecked conversion.
    Checked,
    /// The join-based system.
    NoUnions,
    /// Plümicke's simple types: classes and one-sided wildcards.
    Simple,
}

pub struct World {
    pub types: Types,
    pub random: Random,
    pub classes: Vec<ClassId>,
    /// The variables in scope.
    pub vars: Vec<VarId>,
    forms: Forms,
}

impl World {
    pub fn new(seed: u64, forms: Forms) -> World {
        let mut random = Random(seed);
        // Settled first, since drawing again until a table is well-formed favours those without bounds.
        let wants_bounds = random.chance(60);
        loop {
            let mut world = World { types: Types::default(), random, classes: Vec::new(), vars: Vec::new(), forms };
            world.types.system = if forms == Forms::NoUnions { System::Join } else { System::Union };
            if world.draw_table(wants_bounds) {
                if forms != Forms::Simple {
                    world.vars = world.variables(["X", "Y"].as_slice(), 70);
                }
                return world;
            }
            random = world.random;
        }
    }

    /// New variables, whose bounds may mention each other and those in scope.
    pub fn variables(&mut self, names: &[&str], bounded_percent: usize) -> Vec<VarId> {
        loop {
            let vars: Vec<VarId> = names.iter().map(|&name| self.types.declare_var(name.into())).collect();
            let scope = self.as_types(&[&self.vars[..], &vars].concat());
            vars.iter().for_each(|&var| self.draw_bounds(var, &scope, bounded_percent));
            if vars.iter().all(|&var| self.is_acyclic(var)) && vars.iter().all(|&var| self.has_good_bounds(var)) {
                return vars;
            }
        }
    }

    pub fn as_types(&mut self, vars: &[VarId]) -> Vec<TypeId> {
        vars.iter().map(|&var| self.types.var(var)).collect()
    }

    /// A type that need not be well-formed. `leaves` may appear in it.
    pub fn any_type(&mut self, depth: u32, leaves: &[TypeId]) -> TypeId {
        let is_rich = self.forms != Forms::Simple;
        match self.random.below(100) {
            roll if !leaves.is_empty() && roll < if depth == 0 { 50 } else { 15 } => self.random.pick(leaves),
            97.. => TypeId::OBJECT,
            95.. if is_rich => TypeId::NULL,
            93.. if matches!(self.forms, Forms::All | Forms::NoUnions) => {
                let class = self.random.pick(&self.classes);
                self.types.raw(class)
            }
            88.. if is_rich && depth > 0 => {
                let component = if self.random.chance(15) { TypeId::INT } else { self.any_type(depth - 1, leaves) };
                self.types.array(component)
            }
            roll @ 66.. if is_rich && depth > 0 => {
                let parts = [self.any_type(depth - 1, leaves), self.any_type(depth - 1, leaves)];
                let is_union = roll % 2 == 0 && self.forms != Forms::NoUnions;
                if is_union { self.types.union(parts) } else { self.types.intersection(parts) }
            }
            _ => {
                let plain = self.classes.partition_point(|&class| self.types.class_def(class).params.is_empty());
                let class = self.random.pick(if depth == 0 { &self.classes[..plain] } else { &self.classes });
                self.instance(class, depth.saturating_sub(1), leaves, 50)
            }
        }
    }

    /// `class` with random arguments.
    pub fn instance(&mut self, class: ClassId, depth: u32, leaves: &[TypeId], wildcard_percent: usize) -> TypeId {
        let arity = self.types.class_def(class).params.len();
        let args: Vec<TypeId> = (0..arity)
            .map(|_| {
                let depth = self.random.below(depth as usize + 1) as u32;
                let arg = self.any_type(depth, leaves);
                match self.random.below(10) {
                    _ if !self.random.chance(wildcard_percent) => arg,
                    0 => TypeId::UNBOUNDED,
                    1 if self.forms != Forms::Simple => {
                        let lower = self.any_type(0, leaves);
                        self.types.wildcard(arg, lower)
                    }
                    1..=5 => self.types.wildcard(arg, TypeId::NULL),
                    _ => self.types.wildcard(TypeId::OBJECT, arg),
                }
            })
            .collect();
        self.types.class(class, &args)
    }

    /// Distinct well-formed types, many of them related. `extra` may appear besides the variables in scope.
    pub fn pool(&mut self, size: usize, extra: &[VarId]) -> Vec<TypeId> {
        let leaves = self.as_types(&[&self.vars[..], extra].concat());
        let mut pool = leaves.clone();
        for ty in self.rare_pairs(&leaves) {
            if !pool.contains(&ty) && self.is_type(ty) {
                pool.push(ty);
            }
        }
        for _ in 0..size * 20 {
            let ty = if pool.len() < 6 || self.random.chance(40) {
                let depth = 1 + self.random.below(2) as u32;
                self.any_type(depth, &leaves)
            } else {
                let (old, other) = (self.random.pick(&pool), self.random.pick(&pool));
                self.relative(old, other)
            };
            if pool.len() < size && !pool.contains(&ty) && self.is_type(ty) {
                pool.push(ty);
            }
        }
        pool
    }

    /// Types that only DIST or a declared bound relates, which chance seldom brings together.
    fn rare_pairs(&mut self, leaves: &[TypeId]) -> Vec<TypeId> {
        let [common, one, other] = [(); 3].map(|()| self.any_type(0, leaves));
        let cases = [one, other].map(|member| self.types.intersection([common, member]));
        let either = self.types.union([one, other]);
        let distributed = [self.types.intersection([common, either]), self.types.union(cases)];
        let class = self.random.pick(&self.classes[3..]);
        let params = self.types.class_def(class).params.clone();
        let wild = vec![TypeId::UNBOUNDED; params.len()];
        let declared = params.iter().map(|&param| {
            let bounded = self.types.wildcard(self.types.upper(param), self.types.lower(param));
            if self.types.mentions(bounded, &|_| true) { TypeId::UNBOUNDED } else { bounded }
        });
        let declared: Vec<TypeId> = declared.collect();
        let captured = [wild, declared].map(|args| self.types.class(class, &args));
        [captured, distributed].into_iter().filter(|_| self.random.chance(50)).flatten().collect()
    }

    /// A type that is often just above or below `ty`.
    pub fn relative(&mut self, ty: TypeId, other: TypeId) -> TypeId {
        let components = self.types.components(ty);
        match (self.types.kind(ty), self.random.below(10)) {
            (Type::Wildcard { upper, lower }, roll) => match roll {
                _ if lower != TypeId::NULL && roll < 6 => {
                    let lower = self.relative(lower, other);
                    self.types.wildcard(upper, lower)
                }
                _ => {
                    let upper = self.relative(upper, other);
                    self.types.wildcard(upper, lower)
                }
            },
            (_, 0) if self.forms != Forms::NoUnions => self.types.union([other, ty]),
            (_, 1) => self.types.intersection([other, ty]),
            (Type::Var(var), roll) => [self.types.upper(var), self.types.lower(var)][roll % 2],
            (Type::Class(..) | Type::Raw(_), roll) if ty != TypeId::OBJECT && (roll < 5 || components.is_empty()) => {
                let first = self.types.declare_var("_".into());
                let above = self.types.direct_supertypes(ty);
                self.types.project_up(self.random.pick(&above), &|var| var > first)
            }
            (kind, roll) if !components.is_empty() => {
                let chosen = self.random.pick(&components);
                let new = match (kind, roll % 3) {
                    _ if !chosen.is_reference() => chosen,
                    (Type::Class(..), 0) if !self.types.is_wildcard(chosen) => {
                        self.types.wildcard(chosen, TypeId::NULL)
                    }
                    (Type::Class(..), 1) if !self.types.is_wildcard(chosen) => {
                        self.types.wildcard(TypeId::OBJECT, chosen)
                    }
                    _ => self.relative(chosen, other),
                };
                self.types.map_components(ty, |_, component| if component == chosen { new } else { component })
            }
            _ => other,
        }
    }

    /// Whether `ty` is well-formed, and in the system.
    pub fn is_type(&mut self, ty: TypeId) -> bool {
        let has_union = self.has_part(ty, &|types, part| matches!(types.kind(part), Type::Union(_)));
        !(has_union && self.forms == Forms::NoUnions) && self.types.is_well_formed(ty)
    }

    /// `ty` and all that it is made of.
    pub fn parts(&self, ty: TypeId) -> Vec<TypeId> {
        let inner = self.types.components(ty).into_iter().flat_map(|component| self.parts(component));
        std::iter::once(ty).chain(inner).collect()
    }

    pub fn has_part(&self, ty: TypeId, test: &dyn Fn(&Types, TypeId) -> bool) -> bool {
        self.parts(ty).into_iter().any(|part| test(&self.types, part))
    }

    pub fn show(&self, ty: TypeId) -> String {
        self.types.show_with(ty, &|kind| match kind {
            Type::Unknown(unknown) => Some(format!("u{}", unknown.0)),
            _ => None,
        })
    }

    pub fn show_vars(&self, vars: &[VarId]) -> String {
        let declaration = |&var: &VarId| {
            let def = self.types.var_def(var);
            let bound =
                |word, ty, absent| if ty == absent { String::new() } else { format!(" {word} {}", self.show(ty)) };
            format!(
                "{}{}{}",
                def.name,
                bound("extends", def.upper, TypeId::OBJECT),
                bound("super", def.lower, TypeId::NULL)
            )
        };
        let declarations: Vec<String> = vars.iter().map(declaration).collect();
        if vars.is_empty() { String::new() } else { format!("<{}>", declarations.join(", ")) }
    }

    /// The table as source text, and the variables in scope.
    pub fn describe(&self) -> String {
        let declaration = |&class: &ClassId| {
            let def = self.types.class_def(class);
            let extends = if def.supertypes.is_empty() { "" } else { " extends " };
            let supertypes = self.types.show_list(&def.supertypes);
            format!("  interface {}{}{extends}{supertypes} {{}}\n", def.name, self.show_vars(&def.params))
        };
        self.classes.iter().map(declaration).collect::<String>() + "  " + &self.show_vars(&self.vars)
    }

    fn draw_table(&mut self, wants_bounds: bool) -> bool {
        let mut all_params = Vec::new();
        for (name, arity) in [("A", 0), ("B", 0), ("C", 0), ("F", 1), ("G", 1), ("H", 1 + self.random.below(2))] {
            let class = self.types.declare_class(name.into(), true);
            let params: Vec<VarId> =
                ["s", "t"][..arity].iter().map(|&name| self.types.declare_var(name.into())).collect();
            self.types.set_params(class, None, &params);
            self.classes.push(class);
            all_params.extend(params);
        }
        // A class inherits only from those drawn before it, which rules out cycles.
        let (mut waiting, mut earlier) = (self.classes.clone(), Vec::new());
        while !waiting.is_empty() {
            let class = waiting.swap_remove(self.random.below(waiting.len()));
            let params = self.types.class_def(class).params.clone();
            let scope = self.as_types(&params);
            params.iter().for_each(|&param| self.draw_bounds(param, &scope, if wants_bounds { 30 } else { 0 }));
            let count = if earlier.is_empty() { 0 } else { self.random.pick(&[0, 1, 1, 1, 2]) };
            let mut supertypes = Vec::new();
            for _ in 0..count {
                let parent = self.random.pick(&earlier);
                supertypes.push(self.instance(parent, 1, &scope, 0));
            }
            supertypes.dedup();
            self.types.set_supertypes(class, &supertypes);
            earlier.push(class);
        }
        let is_bounded =
            |&param: &VarId| (self.types.upper(param), self.types.lower(param)) != (TypeId::OBJECT, TypeId::NULL);
        let supertypes: Vec<TypeId> =
            earlier.iter().flat_map(|&class| self.types.class_def(class).supertypes.to_vec()).collect();
        all_params.iter().any(is_bounded) == wants_bounds
            && all_params.iter().all(|&param| self.is_acyclic(param))
            && earlier.iter().all(|&class| self.types.expansive_part(class).is_none())
            && all_params.iter().all(|&param| self.has_good_bounds(param))
            && supertypes.into_iter().all(|supertype| self.is_type(supertype))
            && !self.types.is_exhausted()
    }

    fn draw_bounds(&mut self, var: VarId, scope: &[TypeId], percent: usize) {
        let upper = if self.random.chance(percent) { self.any_type(1, scope) } else { TypeId::OBJECT };
        let depth = self.random.below(2) as u32;
        let lower = if self.random.chance(percent / 2) { self.any_type(depth, scope) } else { TypeId::NULL };
        self.types.set_bounds(var, upper, lower);
    }

    fn is_acyclic(&self, var: VarId) -> bool {
        [Side::Upper, Side::Lower].into_iter().all(|side| !self.types.is_bounded_by_itself(var, side))
            && !(self.forms == Forms::NoUnions && self.types.is_reachable_from_lower_bound(var))
    }

    fn has_good_bounds(&mut self, var: VarId) -> bool {
        // Once the budget is gone every answer is no, and the table is discarded anyway.
        let is_good = self.types.has_ordered_bounds(var)
            && self.is_type(self.types.upper(var))
            && self.is_type(self.types.lower(var));
        is_good || self.types.is_exhausted()
    }
}
