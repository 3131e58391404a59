//! Reads descriptors and signatures as class files write them (JVMS §4.3, §4.7.9.1).
//!
//! These forms say what Java's cannot:
//!
//! | Form | Means |
//! |---|---|
//! | `N` | The null type |
//! | `&AB;`, `\|AB;` | An intersection, a union |
//! | `~UL` | A wildcard with an upper and a lower bound |
//! | `:-L` after the bounds of a type parameter | Its lower bound |
//!
//! Invariant: what is read has its primitives, `void` and wildcards only where Java allows them.

use super::{BoundsDescription, HeaderDescription, ParameterDescription, SignatureDescription, TypeDescription};
use crate::calculus::{Name, Primitive};

/// The attribute of jl5's own class files that takes the place of `Signature`: a version, then text in UTF-8.
pub const ATTRIBUTE: &str = "jl5.Signature";

/// The version of that attribute.
pub const VERSION: u16 = 1;

/// How deep types may nest. An array has at most 255 dimensions.
const MAX_DEPTH: u32 = 300;

const LETTERS: [(u8, Primitive); 8] = [
    (b'Z', Primitive::Boolean),
    (b'B', Primitive::Byte),
    (b'S', Primitive::Short),
    (b'C', Primitive::Char),
    (b'I', Primitive::Int),
    (b'J', Primitive::Long),
    (b'F', Primitive::Float),
    (b'D', Primitive::Double),
];

pub fn letter(primitive: Primitive) -> char {
    LETTERS[primitive as usize].0.into()
}

/// The type of a field. Nothing if the text is malformed, here and below.
pub fn read_type(text: &str) -> Option<TypeDescription> {
    read_all(text, Reader::value)
}

pub fn read_header(text: &str) -> Option<HeaderDescription> {
    read_all(text, |reader| {
        let (type_params, superclass) = (reader.type_params()?, Some(reader.supertype()?));
        let mut interfaces = Vec::new();
        while !reader.rest.is_empty() {
            interfaces.push(reader.supertype()?);
        }
        Some(HeaderDescription { type_params, superclass, interfaces })
    })
}

pub fn read_method(text: &str) -> Option<SignatureDescription> {
    read_all(text, |reader| {
        let type_params = reader.type_params()?;
        reader.expect(b'(')?;
        let params = reader.list(Reader::value, b')')?;
        let result = if reader.eat(b'V') { TypeDescription::Void } else { reader.value()? };
        let mut throws = Vec::new();
        while reader.eat(b'^') {
            throws.push(reader.reference()?);
        }
        Some(SignatureDescription { type_params, params, result, throws })
    })
}

fn read_all<'a, T>(text: &'a str, read: impl FnOnce(&mut Reader<'a>) -> Option<T>) -> Option<T> {
    let mut reader = Reader { rest: text, depth: 0 };
    read(&mut reader).filter(|_| reader.rest.is_empty())
}

struct Reader<'a> {
    rest: &'a str,
    depth: u32,
}

impl<'a> Reader<'a> {
    fn peek(&self) -> Option<u8> {
        self.rest.bytes().next()
    }

    fn eat(&mut self, mark: u8) -> bool {
        let is_next = self.peek() == Some(mark);
        if is_next {
            self.rest = &self.rest[1..];
        }
        is_next
    }

    fn expect(&mut self, mark: u8) -> Option<()> {
        self.eat(mark).then_some(())
    }

    fn name(&mut self) -> Option<&'a str> {
        let end = self.rest.bytes().position(|byte| matches!(byte, b'.' | b';' | b'[' | b'<' | b'>' | b':'))?;
        let name;
        (name, self.rest) = self.rest.split_at(end);
        (end > 0).then_some(name)
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Option<T>, close: u8) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
        }
        Some(items)
    }

    fn type_params(&mut self) -> Option<Vec<ParameterDescription>> {
        if self.eat(b'<') { self.list(Self::type_param, b'>') } else { Some(Vec::new()) }
    }

    fn type_param(&mut self) -> Option<ParameterDescription> {
        let (name, mut uppers, mut lower) = (self.name()?.into(), Vec::new(), None);
        while self.eat(b':') {
            if self.eat(b'-') {
                lower = Some(Box::new(self.reference()?));
            } else if !matches!(self.peek()?, b':' | b'>') {
                uppers.push(self.reference()?);
            }
        }
        let upper = if uppers.len() > 1 { Some(TypeDescription::Intersection(uppers)) } else { uppers.pop() };
        Some(ParameterDescription { name, bounds: BoundsDescription { upper: upper.map(Box::new), lower } })
    }

    fn supertype(&mut self) -> Option<TypeDescription> {
        self.expect(b'L')?;
        self.class()
    }

    fn value(&mut self) -> Option<TypeDescription> {
        match LETTERS.iter().find(|&&(letter, _)| self.eat(letter)) {
            Some(&(_, primitive)) => Some(TypeDescription::Primitive(primitive)),
            None => self.reference(),
        }
    }

    fn reference(&mut self) -> Option<TypeDescription> {
        let mark = self.peek().filter(|mark| mark.is_ascii() && self.depth < MAX_DEPTH)?;
        self.rest = &self.rest[1..];
        self.depth += 1;
        let ty = match mark {
            b'L' => self.class()?,
            b'T' => TypeDescription::Parameter(self.name().filter(|_| self.eat(b';'))?.into()),
            b'[' => TypeDescription::Array(Box::new(self.value()?)),
            b'N' => TypeDescription::Null,
            b'&' => TypeDescription::Intersection(self.parts()?),
            b'|' => TypeDescription::Union(self.parts()?),
            _ => return None,
        };
        self.depth -= 1;
        Some(ty)
    }

    fn parts(&mut self) -> Option<Vec<TypeDescription>> {
        self.list(Self::reference, b';').filter(|parts| !parts.is_empty())
    }

    fn class(&mut self) -> Option<TypeDescription> {
        let (mut name, mut args) = (Name::from(self.name()?), Vec::new());
        loop {
            if self.eat(b'<') {
                args.append(&mut self.list(Self::argument, b'>')?);
            }
            if !self.eat(b'.') {
                return self.expect(b';').map(|()| TypeDescription::Class { name, args });
            }
            name = format!("{name}${}", self.name()?).into();
        }
    }

    fn argument(&mut self) -> Option<TypeDescription> {
        let (upper, lower) = match () {
            () if self.eat(b'*') => (None, None),
            () if self.eat(b'+') => (Some(self.reference()?), None),
            () if self.eat(b'-') => (None, Some(self.reference()?)),
            () if self.eat(b'~') => (Some(self.reference()?), Some(self.reference()?)),
            () => return self.reference(),
        };
        Some(TypeDescription::Wildcard(BoundsDescription { upper: upper.map(Box::new), lower: lower.map(Box::new) }))
    }
}
