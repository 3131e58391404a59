//! Describes the fields and methods of a class file, less those that a compiler has added.

use super::outline::{Member, Outline, Pool};
use super::{Fault, Signature, annotations, flags, signature};
use jl5_lang::ast::{ClassKind, Modifier, Primitive};
use jl5_typeck::description::{
    FIRST_RELEASE, FieldDescription, FieldValue, MemberDescriptions, MethodDescription, TypeDescription, notation,
};
use jl5_typeck::symbols::Flags;
use jl5_typeck::tree::Constant;
use ristretto_classfile::{Constant as Pooled, FieldAccessFlags, MethodAccessFlags};
use std::sync::Arc;

const CONSTRUCTOR: &str = "<init>";

/// The constructors of an inner class take the outer instance first.
pub(super) fn describe<'a>(
    file: &Outline<'a>,
    kind: ClassKind,
    is_inner: bool,
    components: &[Member<'a>],
) -> Result<MemberDescriptions, Fault> {
    let (pool, mut members) = (&file.pool, MemberDescriptions::default());
    for member in &file.fields {
        let signature = signature(pool, &member.attributes)?;
        if is_visible(member, signature.as_ref()) {
            members.fields.push(Arc::new(field(pool, member, signature)?));
        }
    }
    // A jar that is made only to compile against has no private fields.
    for component in components.iter().filter(|component| file.fields.iter().all(|it| it.name != component.name)) {
        let field = field(pool, component, signature(pool, &component.attributes)?)?;
        members
            .fields
            .push(Arc::new(FieldDescription { flags: Flags::of([Modifier::Private, Modifier::Final]), ..field }));
    }
    for member in &file.methods {
        let signature = signature(pool, &member.attributes)?;
        let is_callable = member.name != "<clinit>" && !(member.name == CONSTRUCTOR && kind == ClassKind::Enum);
        if is_callable && is_visible(member, signature.as_ref()) {
            let mut method = method(pool, member, signature, usize::from(is_inner && member.name == CONSTRUCTOR))?;
            let has_no_default =
                [Modifier::Abstract, Modifier::Static, Modifier::Private].map(|it| method.flags.has(it));
            let is_default = kind == ClassKind::Interface && !has_no_default.contains(&true);
            method.flags = method.flags.with_if(is_default, Modifier::Default);
            members.methods.push(Arc::new(method));
        }
    }
    Ok(members)
}

fn is_visible(member: &Member<'_>, signature: Option<&Signature<'_>>) -> bool {
    match signature {
        Some(Signature::Extended(text)) => !text.is_empty(),
        _ => member.access & FieldAccessFlags::SYNTHETIC.bits() == 0 && member.attributes.get("Synthetic").is_none(),
    }
}

fn malformed(member: &Member<'_>) -> Fault {
    Fault::BadSignature { owner: member.name.to_string() }
}

fn field(pool: &Pool<'_>, member: &Member<'_>, signature: Option<Signature<'_>>) -> Result<FieldDescription, Fault> {
    let text = signature.as_ref().map_or(&*member.descriptor, Signature::text);
    let (ty, flags) = (notation::read_type(text).ok_or_else(|| malformed(member))?, flags(member.access));
    let value = match member.attributes.get("ConstantValue") {
        _ if member.access & FieldAccessFlags::ENUM.bits() != 0 => FieldValue::EnumConstant,
        Some(mut content) if flags.is_final() => {
            constant(pool, content.read_u16()?, &ty)?.map_or(FieldValue::Unknown, FieldValue::Constant)
        }
        _ => FieldValue::Unknown,
    };
    let (name, descriptor) = (member.name.as_ref().into(), Some(member.descriptor.as_ref().into()));
    Ok(FieldDescription { name, flags, ty, descriptor, value, since: FIRST_RELEASE })
}

/// Nothing if the value is not of the field's type.
fn constant(pool: &Pool<'_>, index: u16, ty: &TypeDescription) -> Result<Option<Constant>, Fault> {
    let primitive = if let TypeDescription::Primitive(primitive) = ty { Some(*primitive) } else { None };
    Ok(Some(match (pool.constant(index)?, primitive) {
        (&Pooled::Integer(value), Some(Primitive::Boolean)) => Constant::Boolean(value != 0),
        (&Pooled::Integer(value), Some(Primitive::Byte)) => Constant::Int((value as i8).into()),
        (&Pooled::Integer(value), Some(Primitive::Short)) => Constant::Int((value as i16).into()),
        (&Pooled::Integer(value), Some(Primitive::Char)) => Constant::Int((value as u16).into()),
        (&Pooled::Integer(value), Some(Primitive::Int)) => Constant::Int(value),
        (&Pooled::Long(value), Some(Primitive::Long)) => Constant::Long(value),
        (&Pooled::Float(value), Some(Primitive::Float)) => Constant::Float(value),
        (&Pooled::Double(value), Some(Primitive::Double)) => Constant::Double(value),
        (&Pooled::String(text), None) if ty.class_name().is_some_and(|name| name == "java/lang/String") => {
            Constant::String(pool.units(text)?.into())
        }
        _ => return Ok(None),
    }))
}

/// The descriptor starts with `hidden` parameters that the source does not have.
fn method<'a>(
    pool: &Pool<'a>,
    member: &Member<'a>,
    written: Option<Signature<'_>>,
    hidden: usize,
) -> Result<MethodDescription, Fault> {
    let read = |text: &str| notation::read_method(text).ok_or_else(|| malformed(member));
    let erased = read(&member.descriptor)?;
    let arity = erased.params.len().checked_sub(hidden).ok_or_else(|| malformed(member))?;
    let generic = written.as_ref().map(|written| read(written.text())).transpose()?;
    // Compilers differ on whether a signature has the hidden parameters, and some write one that does not fit.
    let mut signature = generic.filter(|it| (arity..=arity + hidden).contains(&it.params.len())).unwrap_or(erased);
    signature.params.drain(..signature.params.len() - arity);
    let lists_throws = !signature.throws.is_empty() || matches!(written, Some(Signature::Extended(_)));
    if let Some(mut content) = member.attributes.get("Exceptions").filter(|_| !lists_throws) {
        signature.throws = pool.classes(&mut content)?.into_iter().map(TypeDescription::raw).collect();
    }
    let is_varargs = member.access & MethodAccessFlags::VARARGS.bits() != 0;
    Ok(MethodDescription {
        name: (member.name != CONSTRUCTOR).then(|| member.name.as_ref().into()),
        flags: flags(member.access),
        signature,
        descriptor: Some(member.descriptor.as_ref().into()),
        is_varargs,
        is_safe: is_varargs && annotations::is_safe(pool, &member.attributes)?,
        is_polymorphic: false,
        since: FIRST_RELEASE,
    })
}
