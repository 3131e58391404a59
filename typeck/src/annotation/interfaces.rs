//! The rules that only annotation interfaces have (JLS §9.6).

use super::places::{Place, covers, noun};
use super::{Target, element_default};
use crate::calculus::{ClassId, Type, TypeId};
use crate::symbols::{Access, MethodId};
use crate::{Declarations, Known};
use jl5_lang::ast::{self, ClassKind};
use jl5_lang::{Code, Diagnostic};
use rustc_hash::FxHashSet;

pub(super) fn check(decls: &mut Declarations, class: ClassId, decl: &ast::Class) {
    for &element in &decls.members(class).methods {
        match element_fault(decls, element) {
            Some(fault) => decls.report(fault),
            None => drop(element_default(decls, element)),
        }
    }
    let targets = decls.usage(class).targets.clone().unwrap_or_default();
    if let Some(index) = (0..targets.len()).find(|&index| targets[..index].contains(&targets[index]))
        && let Some(written) = decl.modifiers.annotation("Target")
    {
        let span = written.values().get(index).map_or(written.span, ast::ElementValue::span);
        decls.report(Diagnostic::new(
            Code::BadAnnotation,
            span,
            format!("`{}` is listed twice", targets[index].name()),
        ));
    }
    if let Some((container, written)) = decls.usage(class).container.zip(decl.modifiers.annotation("Repeatable"))
        && let Some(why) = container_fault(decls, class, container)
    {
        let message = format!("`{}` cannot be the container of `{}`", decls.class(container).name, decl.name.name);
        decls.report(Diagnostic::new(Code::BadAnnotation, written.span, message).here(why));
    }
}

fn element_fault(decls: &mut Declarations, element: MethodId) -> Option<Diagnostic> {
    let (decl, owner) = (decls.method(element).decl()?.clone(), decls.method(element).owner);
    let refusal = |message| Diagnostic::new(Code::BadAnnotation, decl.name.span, message);
    let name = &decl.name.name;
    if !(decl.params.is_empty() && decl.type_params.is_empty() && decl.throws.is_empty() && decl.receiver.is_none()) {
        let message = format!("element `{name}` of an annotation can have no parameters, type parameters or `throws`");
        return Some(refusal(message));
    }
    let result = decls.signature(element).result;
    let held = without_array(decls, result);
    let is_constant_class = |class| {
        matches!(decls.class(class).kind, ClassKind::Enum | ClassKind::Annotation)
            || [Known::String, Known::Class].into_iter().any(|known| decls.is_known(class, known))
    };
    if held != TypeId::ERROR
        && held.as_primitive().is_none()
        && !decls.types.class_of(held).is_some_and(is_constant_class)
    {
        return Some(
            refusal(format!("an annotation cannot hold a value of type `{}`", decls.types.show(result))).note(
                "an element is a primitive, a `String`, a `Class`, an enum, an annotation, or an array of one of these",
            ),
        );
    }
    for &ancestor in &decls.types.ancestors(owner)[1..] {
        let members = decls.members(ancestor);
        let mut namesakes = members.methods_named(name).iter().map(|&other| decls.method(other));
        if namesakes.any(|other| other.arity == 0 && other.flags.access() > Access::Package) {
            let note = format!("every annotation has the method `{name}()` of `{}`", decls.class(ancestor).name);
            return Some(refusal(format!("an element cannot be called `{name}`")).note(note));
        }
    }
    leads_back(decls, element).then(|| {
        refusal(format!("`{}` would contain itself", decls.class(owner).name)).here("following this element leads back")
    })
}

fn without_array(decls: &Declarations, ty: TypeId) -> TypeId {
    if let Type::Array(component) = decls.types.kind(ty) { component } else { ty }
}

/// Whether the element holds an annotation of its own interface, at any depth. Of a cycle, only the interface that
/// is declared first is blamed.
fn leads_back(decls: &mut Declarations, element: MethodId) -> bool {
    let owner = decls.method(element).owner;
    let (mut unseen, mut seen) = (vec![element], FxHashSet::default());
    while let Some(next) = unseen.pop() {
        let result = decls.signature(next).result;
        match decls.types.class_of(without_array(decls, result)) {
            Some(held) if held == owner => return true,
            Some(held) if held > owner && decls.class(held).kind == ClassKind::Annotation && seen.insert(held) => {
                unseen.extend(&decls.members(held).methods)
            }
            _ => {}
        }
    }
    false
}

/// Why `container` cannot hold the repetitions of `class`.
fn container_fault(decls: &mut Declarations, class: ClassId, container: ClassId) -> Option<String> {
    if decls.class(container).kind != ClassKind::Annotation {
        return Some("it is not an annotation interface".to_owned());
    }
    let (own, theirs, members) = (decls.usage(class), decls.usage(container), decls.members(container));
    let (name, ty) = (decls.class(class).name.clone(), decls.types.raw(class));
    let wanted = decls.types.array(ty);
    let holds_them = |&value: &MethodId| decls.signature(value).result == wanted;
    if !members.methods_named("value").iter().any(holds_them) {
        return Some(format!("it has no element `{name}[] value()`"));
    }
    let mut names = members.methods.iter().map(|&element| &decls.method(element).name);
    if let Some(needed) = names.find(|&name| name != "value" && !theirs.optional.contains(name)) {
        return Some(format!("its element `{needed}` has no default"));
    }
    let is_allowed = |target| match &own.targets {
        Some(targets) => targets.iter().any(|&allowed| covers(allowed, target)),
        None => Place::of(target).is_target_of(&own),
    };
    let all_but_types = Target::ALL.into_iter().filter(|&target| target != Target::TypeUse);
    let further =
        theirs.targets.clone().unwrap_or_else(|| all_but_types.collect()).into_iter().find(|&it| !is_allowed(it));
    match () {
        () if (theirs.retention as u8) < own.retention as u8 => Some(format!("it is not retained as long as `{name}`")),
        () if own.is_documented && !theirs.is_documented => Some(format!("it is not `@Documented`, and `{name}` is")),
        () if own.is_inherited && !theirs.is_inherited => Some(format!("it is not `@Inherited`, and `{name}` is")),
        () => further.map(|target| format!("it applies to {}, and `{name}` does not", noun(target))),
    }
}
