//! Describes the class in a class file (JVMS §4), as far as source code can see it.

mod annotations;
mod members;
mod outline;

use jl5_codegen::jvm::MODIFIER_BITS;
use jl5_lang::ast::{ClassKind, Modifier, Name};
use jl5_typeck::description::{
    ClassDescription, FIRST_RELEASE, HeaderDescription, LAST_RELEASE, LazyMembers, TypeDescription, notation,
};
use jl5_typeck::symbols::Flags;
use outline::{Attributes, Outline, Pool, list};
use ristretto_classfile::attributes::NestedClassAccessFlags as Access;
use std::borrow::Cow;
use std::fmt;

const MAGIC: [u8; 4] = [0xCA, 0xFE, 0xBA, 0xBE];

/// A class file's major version, less the release that writes it.
const VERSION_OFFSET: u16 = 44;

/// Why a class file cannot be read.
pub(super) enum Fault {
    NoClassFile,
    Damaged,
    TooNew { major: u16 },
    OtherClass(String),
    BadSignature { owner: String },
    NewerAttribute { version: u16 },
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::NoClassFile => f.write_str("it is no class file"),
            Fault::Damaged => f.write_str("the class file is cut off or damaged"),
            Fault::TooNew { major } => write!(
                f,
                "its version {major} is that of Java {}, and jl5 reads class files up to Java {LAST_RELEASE}",
                major - VERSION_OFFSET
            ),
            Fault::OtherClass(name) => write!(f, "it holds the class `{}`", name.replace('/', ".")),
            Fault::BadSignature { owner } => write!(f, "the signature of `{owner}` is malformed or nested too deeply"),
            Fault::NewerAttribute { version } => write!(
                f,
                "its `{}` attribute has version {version}, and this jl5 reads up to {}",
                notation::ATTRIBUTE,
                notation::VERSION
            ),
        }
    }
}

impl From<ristretto_classfile::Error> for Fault {
    fn from(_: ristretto_classfile::Error) -> Fault {
        Fault::Damaged
    }
}

pub(super) fn check_version(bytes: &[u8]) -> Result<(), Fault> {
    let (magic, rest) = bytes.split_first_chunk().ok_or(Fault::Damaged)?;
    let major = rest.first_chunk().map(|&[_, _, high, low]| u16::from_be_bytes([high, low]));
    match major {
        _ if *magic != MAGIC => Err(Fault::NoClassFile),
        Some(major) if major > VERSION_OFFSET + u16::from(LAST_RELEASE) => Err(Fault::TooNew { major }),
        _ => Ok(()),
    }
}

/// Nothing if it is a local or anonymous class, which no name means.
pub(super) fn describe(bytes: &[u8], name: &str, place: &str) -> Result<Option<ClassDescription>, Fault> {
    let file = Outline::read(bytes)?;
    if file.name != name {
        return Err(Fault::OtherClass(file.name.into_owned()));
    }
    let nested = nested_classes(&file)?;
    let own = nested.iter().find(|class| class.name == name);
    if own.is_some_and(|own| own.member.is_none()) {
        return Ok(None);
    }
    let bits = own.map_or(file.access, |own| own.access);
    // Some compilers and obfuscators name a member otherwise than after its class. It then goes by that name.
    let member = own.and_then(|own| own.member.clone()).filter(|(outer, member)| name == format!("{outer}${member}"));
    let (access, member_name) = (Access::from_bits_truncate(bits), member.map(|(_, member)| member));
    let components = file.attributes.get("Record").map(|mut content| list(&mut content, |it| file.pool.member(0, it)));
    let kind = match () {
        () if access.contains(Access::ANNOTATION) => ClassKind::Annotation,
        () if access.contains(Access::INTERFACE) => ClassKind::Interface,
        () if access.contains(Access::ENUM) => ClassKind::Enum,
        () if components.is_some() => ClassKind::Record,
        () => ClassKind::Class,
    };
    // An enum permits only the bodies of its constants.
    let permits = file.attributes.get("PermittedSubclasses").filter(|_| kind != ClassKind::Enum);
    let permits = permits.map(|mut content| file.pool.classes(&mut content)).transpose()?.unwrap_or_default();
    let flags = flags(bits)
        .with_if(!permits.is_empty(), Modifier::Sealed)
        .with_if(access.contains(Access::INTERFACE), Modifier::Abstract)
        .with_if(member_name.is_some() && kind != ClassKind::Class, Modifier::Static);
    let components = components.transpose()?.unwrap_or_default();
    let members = members::describe(&file, kind, member_name.is_some() && !flags.is_static(), &components)?;
    let is_member = |class: &&Nested<'_>| !Access::from_bits_truncate(class.access).contains(Access::SYNTHETIC);
    let member_classes = nested.iter().filter(is_member).filter_map(|class| class.member.clone());
    Ok(Some(ClassDescription {
        name: name.into(),
        place: place.into(),
        member_name,
        kind,
        flags,
        header: header(&file)?,
        member_classes: member_classes.filter(|(outer, _)| outer == name).map(|(_, member)| member).collect(),
        permits: permits.into_iter().map(Name::from).collect(),
        components: components.into_iter().map(|component| component.name.into()).collect(),
        usage: (kind == ClassKind::Annotation).then(|| annotations::usage(&file)).transpose()?,
        since: FIRST_RELEASE,
        members: LazyMembers::new(|| members),
    }))
}

/// An entry of `InnerClasses`.
struct Nested<'a> {
    name: Cow<'a, str>,
    /// For a member class, the class around it and its simple name.
    member: Option<(Cow<'a, str>, Name)>,
    access: u16,
}

fn nested_classes<'a>(file: &Outline<'a>) -> Result<Vec<Nested<'a>>, Fault> {
    let Some(mut content) = file.attributes.get("InnerClasses") else { return Ok(Vec::new()) };
    list(&mut content, |entry| {
        let (name, outer, simple) = (file.pool.class(entry.read_u16()?)?, entry.read_u16()?, entry.read_u16()?);
        let is_member = outer != 0 && simple != 0;
        let member = if is_member { Some((file.pool.class(outer)?, file.pool.text(simple)?.into())) } else { None };
        Ok(Nested { name, member, access: entry.read_u16()? })
    })
}

fn header(file: &Outline<'_>) -> Result<HeaderDescription, Fault> {
    let Some(signature) = signature(&file.pool, &file.attributes)? else {
        let interfaces = file.interfaces.iter().cloned().map(TypeDescription::raw).collect();
        let superclass = file.superclass.clone().map(TypeDescription::raw);
        return Ok(HeaderDescription { type_params: Vec::new(), superclass, interfaces });
    };
    notation::read_header(signature.text()).ok_or_else(|| Fault::BadSignature { owner: file.name.replace('/', ".") })
}

enum Signature<'a> {
    Java(Cow<'a, str>),
    /// From jl5's own attribute. It is empty for a member that is there only for javac.
    Extended(&'a str),
}

impl Signature<'_> {
    fn text(&self) -> &str {
        match self {
            Signature::Java(text) => text,
            Signature::Extended(text) => text,
        }
    }
}

fn signature<'a>(pool: &Pool<'a>, attributes: &Attributes<'a>) -> Result<Option<Signature<'a>>, Fault> {
    if let Some(mut content) = attributes.get(notation::ATTRIBUTE) {
        return match content.read_u16()? {
            version if version > notation::VERSION => Err(Fault::NewerAttribute { version }),
            _ => Ok(Some(Signature::Extended(str::from_utf8(content.remaining_slice()).or(Err(Fault::Damaged))?))),
        };
    }
    attributes.get("Signature").map(|mut content| pool.text(content.read_u16()?).map(Signature::Java)).transpose()
}

/// The modifiers that have the same bit for classes, fields and methods.
fn flags(access: u16) -> Flags {
    Flags::of(MODIFIER_BITS.into_iter().filter(|(_, bit)| access & bit != 0).map(|(modifier, _)| modifier))
}
