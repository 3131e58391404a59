//! Describes classes from the text that `signatures/README.md` defines.
//!
//! Invariant: the text is well formed, since a test reads all of it.

use crate::index::{BASE, Index};
use jl5_lang::ast::{ClassKind, Modifier, Name, Primitive};
use jl5_typeck::annotation::{Retention, Target, Usage};
use jl5_typeck::description::{
    BASELINE, ClassDescription, ClassFinder, FIRST_RELEASE, FieldDescription, FieldValue, HeaderDescription,
    LazyMembers, MemberDescriptions, MethodDescription, TypeDescription, Unreadable, notation,
};
use jl5_typeck::symbols::Flags;
use jl5_typeck::tree::Constant;
use std::sync::Arc;

const MALFORMED: &str = "the built-in signatures are well formed";

#[derive(Clone, Copy)]
pub(crate) struct Signatures {
    pub index: &'static Index,
    /// Hides all that this release lacks. Without one, all shows that some release since [`BASELINE`] has.
    pub release: Option<u8>,
}

impl ClassFinder for Signatures {
    fn find(&self, name: &str) -> Option<Result<Arc<ClassDescription>, Unreadable>> {
        let lines = self.index.lines_of(name)?;
        self.shows(&Line::first(lines)).then(|| Ok(Arc::new(self.class(lines))))
    }

    fn has_package(&self, package: &str) -> bool {
        self.index.names().any(|name| name.strip_prefix(package).is_some_and(|rest| rest.starts_with('/')))
    }

    fn names(&self) -> Vec<Name> {
        self.index.names().map(Name::new_static).collect()
    }
}

impl Signatures {
    fn shows(self, line: &Line) -> bool {
        self.release.is_none_or(|release| line.since() <= release)
            && line.number("until").is_none_or(|until| self.release.unwrap_or(BASELINE) <= until)
    }

    fn hides_class(self, name: &str) -> bool {
        self.release.is_some() && BASE.lines_of(name).is_some_and(|lines| !self.shows(&Line::first(lines)))
    }

    fn class(self, lines: &'static str) -> ClassDescription {
        let line = Line::first(lines);
        let kind = match line.kind {
            "interface" => ClassKind::Interface,
            "enum" => ClassKind::Enum,
            "record" => ClassKind::Record,
            "annotation" => ClassKind::Annotation,
            _ => ClassKind::Class,
        };
        // These come before the fields and methods.
        let parts = || lines.lines().skip(1).map(Line::new).take_while(|part| !matches!(part.kind, "field" | "method"));
        let is_later = |part: &Line| self.release.is_some_and(|release| release < part.name.parse().expect(MALFORMED));
        let header =
            match parts().find(|part| part.kind == "before" && is_later(part)).as_ref().unwrap_or(&line).signature {
                "-" => HeaderDescription::default(),
                signature => notation::read_header(signature).expect(MALFORMED),
            };
        let names = |kind| parts().filter(move |part| part.kind == kind).map(|part| Name::new_static(part.name));
        ClassDescription {
            name: Name::new_static(line.name),
            place: format!("java.base({}.class)", line.name).into(),
            member_name: line.name.rsplit_once('$').map(|(_, name)| Name::new_static(name)),
            kind,
            flags: line.flags(),
            header,
            member_classes: names("member").collect(),
            permits: names("permits").filter(|name| !self.hides_class(name)).collect(),
            components: names("component").collect(),
            usage: (kind == ClassKind::Annotation).then(|| usage(lines)),
            since: line.since(),
            members: LazyMembers::new(move || self.members(lines)),
        }
    }

    fn members(self, lines: &'static str) -> MemberDescriptions {
        let mut members = MemberDescriptions::default();
        for line in lines.lines().skip(1).map(Line::new).filter(|line| self.shows(line)) {
            match line.kind {
                "method" => members.methods.push(Arc::new(method(&line))),
                "field" => members.fields.push(Arc::new(field(&line, line.flags()))),
                "component" => {
                    members.fields.push(Arc::new(field(&line, Flags::of([Modifier::Private, Modifier::Final]))));
                }
                _ => {}
            }
        }
        members
    }
}

struct Line {
    kind: &'static str,
    name: &'static str,
    signature: &'static str,
    words: &'static str,
}

impl Line {
    fn new(text: &'static str) -> Line {
        let mut fields = text.trim_start().splitn(4, ' ');
        let [kind, name, signature, words] = std::array::from_fn(|_| fields.next().unwrap_or_default());
        Line { kind, name, signature, words }
    }

    fn first(lines: &'static str) -> Line {
        Line::new(lines.lines().next().unwrap_or_default())
    }

    fn has(&self, word: &str) -> bool {
        self.words.split(' ').any(|other| other == word)
    }

    fn value(&self, key: &str) -> Option<&'static str> {
        self.words.split(' ').find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
    }

    fn number(&self, key: &str) -> Option<u8> {
        self.value(key).map(|number| number.parse().expect(MALFORMED))
    }

    fn since(&self) -> u8 {
        self.number("since").unwrap_or(FIRST_RELEASE)
    }

    fn flags(&self) -> Flags {
        use Modifier::{Abstract, Default, Final, Private, Protected, Public, Sealed, Static};
        let known = [Public, Static, Final, Abstract, Protected, Default, Sealed, Private];
        Flags::of(self.words.split(' ').filter_map(|word| known.into_iter().find(|it| it.keyword() == word)))
    }
}

fn method(line: &Line) -> MethodDescription {
    let is_varargs = line.has("varargs");
    MethodDescription {
        name: (line.name != "<init>").then(|| Name::new_static(line.name)),
        flags: line.flags(),
        signature: notation::read_method(line.signature).expect(MALFORMED),
        descriptor: None,
        is_varargs,
        is_safe: is_varargs && line.has("safe"),
        is_polymorphic: is_varargs && line.has("polymorphic"),
        since: line.since(),
    }
}

fn field(line: &Line, flags: Flags) -> FieldDescription {
    let ty = notation::read_type(line.signature).expect(MALFORMED);
    let value = match line.value("value") {
        Some(text) => FieldValue::Constant(constant(text, &ty).expect(MALFORMED)),
        None if line.has("enum") => FieldValue::EnumConstant,
        None => FieldValue::Unknown,
    };
    FieldDescription { name: Name::new_static(line.name), flags, ty, descriptor: None, value, since: line.since() }
}

fn constant(text: &str, ty: &TypeDescription) -> Option<Constant> {
    Some(match ty {
        TypeDescription::Primitive(Primitive::Boolean) => Constant::Boolean(text != "0"),
        TypeDescription::Primitive(Primitive::Long) => Constant::Long(text.parse().ok()?),
        TypeDescription::Primitive(Primitive::Float) => Constant::Float(text.parse().ok()?),
        TypeDescription::Primitive(Primitive::Double) => Constant::Double(text.parse().ok()?),
        TypeDescription::Primitive(_) => Constant::Int(text.parse().ok()?),
        _ => {
            let mut pieces = text.split('\\');
            let mut units: Vec<u16> = pieces.next()?.encode_utf16().collect();
            for piece in pieces {
                let (digits, rest) = piece.split_at_checked(4)?;
                units.push(u16::from_str_radix(digits, 16).ok()?);
                units.extend(rest.encode_utf16());
            }
            Constant::String(units.into())
        }
    })
}

fn usage(lines: &'static str) -> Usage<Name> {
    let line = Line::first(lines);
    let container = line.value("container").and_then(notation::read_type);
    Usage {
        retention: line.value("retention").and_then(Retention::named).unwrap_or_default(),
        targets: line.value("targets").map(|targets| targets.split(',').filter_map(Target::named).collect()),
        container: container.and_then(|ty| ty.class_name().cloned()),
        is_documented: line.has("documented"),
        is_inherited: line.has("inherited"),
        optional: lines.lines().map(Line::new).filter(|it| it.has("optional")).map(|it| it.name.into()).collect(),
    }
}
