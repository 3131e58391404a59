//! Spells declarations so that those of two programs can be compared as text.

use jl5_lang::ast::Modifier;
use jl5_typeck::Program;
use jl5_typeck::calculus::{ClassId, Subst, Type, TypeId, VarId};
use jl5_typeck::symbols::{Flags, MethodId};

/// A method as a member of some class.
pub struct Member {
    pub id: MethodId,
    /// Its name and erased parameters.
    pub key: String,
    pub modifiers: String,
    pub signature: String,
}

/// Sees all from within one class. Type parameters go by position.
pub struct Speller<'a> {
    pub program: &'a mut Program,
    pub class: ClassId,
}

pub fn modifiers(flags: Flags, among: &[Modifier]) -> String {
    let held = among.iter().filter(|&&modifier| flags.has(modifier));
    held.map(|modifier| modifier.keyword()).collect::<Vec<_>>().join(" ")
}

impl Speller<'_> {
    pub fn ty(&mut self, ty: TypeId, own: &[VarId]) -> String {
        let types = &self.program.types;
        let mut parts: Vec<String> = types.components(ty).iter().map(|&part| self.ty(part, own)).collect();
        let types = &self.program.types;
        match types.kind(ty) {
            Type::Class(class, _) | Type::Raw(class) if parts.is_empty() => self.name(class),
            Type::Class(class, _) => format!("{}<{}>", self.name(class), parts.join(", ")),
            Type::Var(var) => match own.iter().position(|&other| other == var) {
                Some(index) => format!("M{index}"),
                None => format!("C{}", types.class_def(self.class).params.iter().position(|&it| it == var).unwrap()),
            },
            Type::Array(_) => format!("{}[]", parts[0]),
            Type::Wildcard { .. } => format!("?{}", bounds(&parts[0], &parts[1])),
            Type::Intersection(_) | Type::Union(_) => {
                parts.sort();
                parts.join(if matches!(types.kind(ty), Type::Union(_)) { " | " } else { " & " })
            }
            Type::Primitive(primitive) => primitive.keyword().to_owned(),
            kind => format!("{kind:?}").to_lowercase(),
        }
    }

    pub fn name(&self, class: ClassId) -> String {
        let name = &self.program.class(class).binary_name;
        name.rsplit('.').next().unwrap().to_owned()
    }

    pub fn type_params(&mut self, params: &[VarId], own: &[VarId], context: &Subst) -> String {
        let spell = |&param: &VarId| {
            let (var, types) = (self.program.types.var(param), &mut self.program.types);
            let [upper, lower] = [types.upper(param), types.lower(param)].map(|bound| types.subst(bound, context));
            self.ty(var, own) + &bounds(&self.ty(upper, own), &self.ty(lower, own))
        };
        let spelled: Vec<String> = params.iter().map(spell).collect();
        if spelled.is_empty() { String::new() } else { format!("<{}> ", spelled.join(", ")) }
    }

    /// The class's own constructors, and the methods of it and its ancestors, nearest first.
    pub fn members(&mut self) -> Vec<Member> {
        let mut methods = self.program.members(self.class).constructors.clone();
        for &ancestor in self.program.types.ancestors(self.class).iter() {
            let is_foreign_interface = ancestor != self.class && self.program.class(ancestor).is_interface();
            let declared = self.program.members(ancestor);
            methods.extend(
                declared
                    .methods
                    .iter()
                    .filter(|&&it| !is_foreign_interface || !self.program.method(it).flags.is_static()),
            );
        }
        methods.into_iter().map(|method| self.member(method)).collect()
    }

    fn member(&mut self, id: MethodId) -> Member {
        use Modifier::{Abstract, Final, Protected, Public, Static};
        let (signature, site) = (self.program.signature(id), self.program.types.declared_type(self.class));
        let method = self.program.method(id);
        let (name, owner, is_varargs) = (method.name.clone(), method.owner, method.is_varargs);
        let is_closed = self.program.class(self.class).flags.is_final() || method.flags.is_static();
        let modifiers =
            modifiers(method.flags, &[Public, Protected, Static, Abstract, Final][..5 - usize::from(is_closed)]);
        let seen = self.program.types.instantiations(site, owner).first().copied();
        let context = seen.map(|seen| self.program.types.class_subst(seen)).unwrap_or_default();
        let own = &signature.type_params;
        let mut throws = signature.throws.clone();
        throws.retain(|&thrown| self.program.is_checked_exception(thrown));
        let mut spell = |types: &[TypeId], is_erased: bool| -> Vec<String> {
            let one = |&ty: &TypeId| {
                let ty = self.program.types.subst(ty, &context);
                let ty = if is_erased { self.program.types.erase(ty) } else { ty };
                self.ty(ty, own)
            };
            types.iter().map(one).collect()
        };
        let key = format!("{name}({})", spell(&signature.params, true).join(", "));
        let (params, result) = (spell(&signature.params, false).join(", "), spell(&[signature.result], false).concat());
        let mut throws = spell(&throws, false);
        throws.sort();
        let throws = if throws.is_empty() { String::new() } else { format!(" throws {}", throws.join(", ")) };
        let (type_params, dots) = (self.type_params(own, own, &context), if is_varargs { "..." } else { "" });
        Member { id, key, modifiers, signature: format!("{type_params}{result} ({params}{dots}){throws}") }
    }
}

fn bounds(upper: &str, lower: &str) -> String {
    let bound = |word, bound: &str, none| if bound == none { String::new() } else { format!(" {word} {bound}") };
    bound("extends", upper, "Object") + &bound("super", lower, "null")
}
