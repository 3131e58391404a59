//! Declares the class that holds a snippet, and lets it see earlier definitions.
//!
//! Invariant: a host lists earlier members among its own only while its snippet is being checked.

use super::{Definition, PromptScope};
use crate::Declarations;
use crate::calculus::{ClassId, Name, TypeId};
use crate::env::{Entry, Env, UnitId};

use crate::symbols::{
    Field, FieldId, FieldSource, Flags, Folding, Members, Method, MethodId, MethodSource, Nesting, Signature,
};
use jl5_lang::ast::{self, Modifier, SnippetItem};
use jl5_lang::{Origin, Span};
use std::sync::Arc;

/// What reports call a host. Its binary name is empty, so that stack traces leave it out.
const HOST_NAME: &str = "this input";

impl Declarations {
    /// Gives the host, and the imports and classes among `items`.
    pub(crate) fn declare_host(
        &mut self,
        scope: &PromptScope,
        items: &[SnippetItem],
        span: Span,
    ) -> (ClassId, Vec<Definition>) {
        let import = |item: &SnippetItem| match item {
            SnippetItem::Import(import) => Some(Definition::Import(import.clone())),
            _ => None,
        };
        let mut definitions: Vec<Definition> = items.iter().filter_map(import).collect();
        let unit = self.declare_prompt_unit(scope, &definitions);
        let host = self.declare_class(&host_declaration(items, span), Nesting::TopLevel, &Env::new(unit, false));
        self.classes[host.index()].binary_name.clear();

        let mut outside = self.class_env(host).with(Entry::Static);
        outside.class = None;
        for item in items {
            let SnippetItem::Class(written) = item else { continue };
            let mut decl = ast::Class::clone(written);
            drop_placement(&mut decl.modifiers);
            let class = self.declare_class(&Arc::new(decl), Nesting::TopLevel, &outside);
            self.units[unit.0 as usize].found.insert(written.name.name.clone(), Some(class));
            definitions.push(Definition::Class(class));
        }
        self.check_imports(unit);
        (host, definitions)
    }

    fn declare_prompt_unit(&mut self, scope: &PromptScope, new_imports: &[Definition]) -> UnitId {
        let mut kept: Vec<&Definition> = scope.definitions().iter().collect();
        for new in new_imports {
            kept.retain(|old| !self.compete(old, new));
            kept.push(new);
        }
        let (mut imports, mut found) = (Vec::new(), rustc_hash::FxHashMap::default());
        for definition in kept {
            match *definition {
                Definition::Import(ref import) => imports.push(import.clone()),
                Definition::Class(class) => drop(found.insert(self.class(class).name.clone(), Some(class))),
                Definition::Method(_) | Definition::Variable(_) => {}
            }
        }
        let unit = self.add_unit(Name::default(), imports.into(), Origin::User);
        self.units[unit.0 as usize].found = found;
        unit
    }

    /// Adds the variables of `scope` to the host's members, and the methods that it does not replace.
    pub(crate) fn widen_host(&mut self, host: ClassId, scope: &PromptScope) {
        let own = self.members(host).methods.clone();
        for definition in scope.definitions() {
            match *definition {
                Definition::Variable(field) => self.expose_variable(host, field),
                Definition::Method(method) => {
                    if !own.iter().any(|&new| self.compete(definition, &Definition::Method(new))) {
                        let name = self.method(method).name.clone();
                        self.change_members(host, |members| {
                            members.methods.push(method);
                            members.methods_by_name.entry(name).or_default().push(method);
                        });
                    }
                }
                Definition::Import(_) | Definition::Class(_) => {}
            }
        }
    }

    pub(crate) fn expose_variable(&mut self, host: ClassId, field: FieldId) {
        let name = self.field(field).name.clone();
        self.change_members(host, |members| {
            members.fields.push(field);
            members.fields_by_name.insert(name, field);
        });
    }

    pub(crate) fn add_variable(&mut self, host: ClassId, decl: ast::Variable, ty: TypeId) -> FieldId {
        self.fields.push(Field {
            name: decl.name.name.clone(),
            owner: host,
            flags: Flags::written(&decl.modifiers).with(Modifier::Static),
            span: decl.name.span,
            source: FieldSource::Written(Arc::new(decl)),
            ty: Some(ty),
            folding: Folding::NotConstant,
        });
        FieldId(self.fields.len() as u32 - 1)
    }

    pub(crate) fn set_variable_type(&mut self, variable: FieldId, ty: TypeId) {
        self.fields[variable.0 as usize].ty = Some(ty);
    }

    /// A nameless static method that may throw anything.
    pub(crate) fn add_step(&mut self, host: ClassId, span: Span) -> MethodId {
        let throws = vec![self.known_type(super::Known::Throwable)];
        let signature = Signature { type_params: Vec::new(), params: Vec::new(), result: TypeId::VOID, throws };
        self.methods.push(Method {
            name: Name::default(),
            owner: host,
            flags: Flags::of([Modifier::Static]),
            is_constructor: false,
            arity: 0,
            is_varargs: false,
            source: MethodSource::Step,
            span,
            signature: Some(Arc::new(signature)),
            is_clashing: false,
        });
        MethodId(self.methods.len() as u32 - 1)
    }

    /// Leaves the host with nothing but its own code, so that memory does not grow with the square of a session.
    pub(crate) fn narrow_host(&mut self, host: ClassId, methods: Vec<MethodId>) {
        self.classes[host.index()].members = Some(Arc::new(Members { methods, ..Members::default() }));
        let unit = self.class(host).outside.unit;
        self.units[unit.0 as usize].found = Default::default();
    }

    fn change_members(&mut self, host: ClassId, change: impl FnOnce(&mut Members)) {
        change(Arc::make_mut(self.classes[host.index()].members.get_or_insert_default()));
    }
}

fn host_declaration(items: &[SnippetItem], span: Span) -> Arc<ast::Class> {
    let as_member = |item: &SnippetItem| {
        let SnippetItem::Method(written) = item else { return None };
        let mut method = ast::Method::clone(written);
        drop_placement(&mut method.modifiers);
        // Later hosts list it without inheriting it, which only a public method bears.
        method.modifiers.keywords.extend([Modifier::Public, Modifier::Static].map(|word| (word, method.name.span)));
        Some(ast::Member::Method(Arc::new(method)))
    };
    Arc::new(ast::Class {
        kind: ast::ClassKind::Class,
        modifiers: ast::Modifiers::default(),
        name: ast::Ident { name: HOST_NAME.into(), span },
        type_params: Vec::new(),
        extends: Vec::new(),
        implements: Vec::new(),
        permits: Vec::new(),
        components: Vec::new(),
        members: items.iter().filter_map(as_member).collect(),
        span,
    })
}

/// Access and `static` mean nothing at a prompt, but come along with pasted code.
pub(crate) fn drop_placement(modifiers: &mut ast::Modifiers) {
    use Modifier::{Private, Protected, Public, Static};
    modifiers.keywords.retain(|(modifier, _)| !matches!(modifier, Public | Protected | Private | Static));
}
