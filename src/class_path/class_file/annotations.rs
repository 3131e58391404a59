//! Reads the few annotations that change how a declaration may be used.

use super::Fault;
use super::outline::{Attributes, Outline, Pool, list};
use jl5_lang::ast::Name;
use jl5_typeck::annotation::{Retention, Target, Usage};
use jl5_typeck::description::notation;
use ristretto_classfile::attributes::{Annotation, AnnotationElement};

/// The crate reads nested values by recursion, so this bounds the stack that it takes.
const MAX_ATTRIBUTE_BYTES: usize = 64 << 10;

pub(super) fn is_safe(pool: &Pool<'_>, attributes: &Attributes<'_>) -> Result<bool, Fault> {
    let is_mark = |it: &Annotation| pool.text(it.type_index).is_ok_and(|name| name == "Ljava/lang/SafeVarargs;");
    Ok(visible(attributes)?.iter().any(is_mark))
}

pub(super) fn usage(file: &Outline<'_>) -> Result<Usage<Name>, Fault> {
    let optional = file.methods.iter().filter(|method| method.attributes.get("AnnotationDefault").is_some());
    let mut usage =
        Usage { optional: optional.map(|method| method.name.as_ref().into()).collect(), ..Usage::default() };
    for annotation in visible(&file.attributes)? {
        let mut names = annotation.elements.iter().flat_map(|pair| names_in(&pair.value));
        let mut texts = std::iter::from_fn(|| file.pool.text(names.next()?).ok());
        match file.pool.text(annotation.type_index)?.strip_prefix("Ljava/lang/annotation/") {
            Some("Retention;") => usage.retention = texts.find_map(|it| Retention::named(&it)).unwrap_or_default(),
            Some("Target;") => usage.targets = Some(texts.filter_map(|it| Target::named(&it)).collect()),
            Some("Repeatable;") => {
                usage.container = texts.find_map(|it| notation::read_type(&it)?.class_name().cloned())
            }
            Some("Documented;") => usage.is_documented = true,
            Some("Inherited;") => usage.is_inherited = true,
            _ => {}
        }
    }
    Ok(usage)
}

fn visible(attributes: &Attributes<'_>) -> Result<Vec<Annotation>, Fault> {
    let content = attributes.get("RuntimeVisibleAnnotations").filter(|it| it.remaining() <= MAX_ATTRIBUTE_BYTES);
    content.map_or(Ok(Vec::new()), |mut content| list(&mut content, |it| Ok(Annotation::from_bytes(it)?)))
}

/// Where the pool has the names of the enum constants and classes in a value.
fn names_in(value: &AnnotationElement) -> Vec<u16> {
    match value {
        AnnotationElement::Enum { const_name_index: name, .. }
        | AnnotationElement::Class { class_info_index: name } => {
            vec![*name]
        }
        AnnotationElement::Array { values } => values.iter().flat_map(names_in).collect(),
        _ => Vec::new(),
    }
}
