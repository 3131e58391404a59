//! Reads written constraints, and the class table in which they are to be unified.
//!
//! Invariant: only the headers of classes are resolved; their members play no part.

use crate::Declarations;
use crate::calculus::unify::Constraint;
use crate::calculus::{ClassId, Name, Subst, TypeId, TypeList, UnknownId, VarId};
use crate::env::{Entry, Env};

use crate::declare::{TypeName, dotted};
use crate::symbols::Access;
use jl5_lang::ast::{self, Ident, Segment, TypeKind};
use jl5_lang::{Code, Diagnostic, Origin, Span};

/// A unification problem in the terms of the calculus.
pub struct Constraints {
    pub constraints: Vec<Constraint>,
    /// The names of the unknowns, in alphabetical order, which is also that of their ids.
    pub unknowns: Vec<Name>,
    /// The classes that an unknown may take.
    pub table: Vec<ClassId>,
}

impl Declarations {
    /// Resolves constraints among the classes of `files`, or with no files among the library's public
    /// classes. The result means nothing if errors were reported.
    pub fn resolve_constraints(&mut self, files: &[ast::File], written: &[(ast::Type, ast::Type)]) -> Constraints {
        let sides = || written.iter().flat_map(|(sub, sup)| [sub, sup]);
        let table = if files.is_empty() { self.public_classes() } else { self.own_classes(files) };
        let mut env = self.constraint_env(files.first(), sides().next().map(|side| side.span));
        let mut unknowns = Vec::new();
        for segments in sides().flat_map(names_in) {
            let name = &segments[0].name;
            let is_bare = segments.len() == 1 && segments[0].args.is_none();
            if is_bare && name.name.starts_with(char::is_lowercase) && self.lookup_type(name, &env).is_none() {
                unknowns.push(name.name.clone());
            } else if !files.is_empty() {
                self.check_in_table(segments, &env);
            }
        }
        unknowns.sort();
        unknowns.dedup();
        let vars: Vec<VarId> = unknowns.iter().map(|name| self.types.declare_var(name.clone())).collect();
        unknowns.iter().zip(&vars).for_each(|(name, &var)| env.push(Entry::TypeVar(name.clone(), var)));
        let ids: TypeList = (0..vars.len() as u32).map(|id| self.types.unknown(UnknownId(id))).collect();
        let subst = Subst::new(&vars, &ids);
        let written = if self.has_errors() { &[] } else { written };
        let constraints = written.iter().map(|(sub, sup)| {
            let [sub, sup] = [sub, sup].map(|side| {
                let resolved = self.resolve_argument(side, &env);
                let ty = self.types.subst(resolved, &subst);
                self.with_budget(side.span, |decls| decls.check_proper_parts(ty, side.span));
                ty
            });
            Constraint { sub, sup }
        });
        Constraints { constraints: constraints.collect(), unknowns, table }
    }

    fn public_classes(&mut self) -> Vec<ClassId> {
        let mut table = Vec::new();
        for file in self.library().to_vec().into_iter().filter(|file| !file.package.ends_with(".internal")) {
            let mut unseen: Vec<ClassId> = self.load_class(file.package, file.class).into_iter().collect();
            while let Some(class) = unseen.pop() {
                if self.class(class).flags.access() == Access::Public {
                    self.complete(class);
                    table.push(class);
                    unseen.extend_from_slice(&self.nested_classes(class));
                }
            }
        }
        table
    }

    fn own_classes(&mut self, files: &[ast::File]) -> Vec<ClassId> {
        for file in files {
            self.add_file(file);
        }
        let table = self.named_user_classes();
        for &class in &table {
            let Some(decl) = self.class(class).decl().cloned() else { continue };
            let env = self.header_env(class);
            let bounds = decl.type_params.iter().flat_map(|param| written_bounds(&param.bounds));
            for segments in bounds.chain(&decl.extends).chain(&decl.implements).flat_map(names_in) {
                self.check_in_table(segments, &env);
            }
        }
        if !self.has_errors() {
            self.complete_all(&table);
        }
        table
    }

    /// The scope of the constraints: the package of the class file, or else all packages under `java`.
    fn constraint_env(&mut self, file: Option<&ast::File>, span: Option<Span>) -> Env {
        let mut packages: Vec<&str> = self.library().iter().map(|file| file.package).collect();
        packages.retain(|package| package.starts_with("java.") && file.is_none());
        packages.dedup();
        let imports = packages.into_iter().filter_map(|package| {
            let span = span?;
            let path = package.split('.').map(|name| Ident { name: name.into(), span }).collect();
            Some(ast::Import { kind: ast::ImportKind::AllClasses, path, span })
        });
        let package = file.map(|file| dotted(&file.package)).unwrap_or_default().into();
        // As in the library, bounds go unchecked: for unknowns that is the job of unification.
        Env::new(self.add_unit(package, imports.collect(), Origin::Library), true)
    }

    fn check_in_table(&mut self, segments: &[Segment], env: &Env) {
        let path: Vec<Ident> = segments.iter().map(|segment| segment.name.clone()).collect();
        let class = match self.lookup_type(&path[0], env) {
            Some(TypeName::Class(class)) => Some(class),
            Some(_) => return,
            None => self.class_in_package(&path).map(|(class, _)| class),
        };
        if class.is_none_or(|class| class != ClassId::OBJECT && self.class(class).is_library) {
            let message = format!("the class table has no class `{}`", dotted(&path));
            let diagnostic = Diagnostic::new(Code::UnknownType, path[0].span, message).here("not declared");
            self.report(diagnostic.note("the table holds the classes of the given file and `Object`, nothing else"));
        }
    }

    /// Checks the declared bounds in the parts of `ty` that hold no unknown.
    fn check_proper_parts(&mut self, ty: TypeId, span: Span) {
        self.types.components(ty).into_iter().for_each(|component| self.check_proper_parts(component, span));
        if self.types.is_proper(ty)
            && let Err(fault) = self.types.check_arguments(ty)
        {
            self.report_ill_formed(fault, span);
        }
    }
}

fn written_bounds(bounds: &ast::Bounds) -> impl Iterator<Item = &ast::Type> {
    bounds.upper.as_deref().into_iter().chain(bounds.lower.as_deref())
}

/// All the names in a written type.
fn names_in(written: &ast::Type) -> Vec<&[Segment]> {
    match &written.kind {
        TypeKind::Named(segments) => {
            let args = segments.iter().flat_map(|segment| segment.args.iter().flatten());
            std::iter::once(&segments[..]).chain(args.flat_map(names_in)).collect()
        }
        TypeKind::Array(component) => names_in(component),
        TypeKind::Intersection(parts) | TypeKind::Union(parts) => parts.iter().flat_map(names_in).collect(),
        TypeKind::Wildcard(bounds) => written_bounds(bounds).flat_map(names_in).collect(),
        TypeKind::Primitive(_) | TypeKind::Void | TypeKind::Null | TypeKind::Var => Vec::new(),
    }
}
