//! Splits a class file into its parts. Attributes stay bytes, so that no method's code is ever decoded.

use super::Fault;
use ristretto_classfile::byte_reader::ByteReader;
use ristretto_classfile::{Constant, ConstantPool};
use std::borrow::Cow;

pub(super) struct Outline<'a> {
    pub pool: Pool<'a>,
    pub access: u16,
    pub name: Cow<'a, str>,
    pub superclass: Option<Cow<'a, str>>,
    pub interfaces: Vec<Cow<'a, str>>,
    pub fields: Vec<Member<'a>>,
    pub methods: Vec<Member<'a>>,
    pub attributes: Attributes<'a>,
}

pub(super) struct Member<'a> {
    pub access: u16,
    pub name: Cow<'a, str>,
    pub descriptor: Cow<'a, str>,
    pub attributes: Attributes<'a>,
}

pub(super) struct Attributes<'a>(Vec<(Cow<'a, str>, &'a [u8])>);

pub(super) struct Pool<'a>(ConstantPool<'a>);

impl<'a> Outline<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Outline<'a>, Fault> {
        let reader = &mut ByteReader::new(bytes);
        // The magic number and the version.
        reader.skip(8)?;
        let pool = Pool(ConstantPool::from_bytes(reader)?);
        let (access, name) = (reader.read_u16()?, pool.class(reader.read_u16()?)?);
        let superclass =
            Some(reader.read_u16()?).filter(|&index| index != 0).map(|index| pool.class(index)).transpose()?;
        let interfaces = pool.classes(reader)?;
        let member = |reader: &mut ByteReader<'a>| pool.member(reader.read_u16()?, reader);
        let (fields, methods) = (list(reader, member)?, list(reader, member)?);
        let attributes = pool.attributes(reader)?;
        Ok(Outline { pool, access, name, superclass, interfaces, fields, methods, attributes })
    }
}

impl<'a> Attributes<'a> {
    /// The content of the attribute of this name.
    pub fn get(&self, name: &str) -> Option<ByteReader<'a>> {
        self.0.iter().find(|(other, _)| other == name).map(|&(_, content)| ByteReader::new(content))
    }
}

impl<'a> Pool<'a> {
    pub fn constant(&self, index: u16) -> Result<&Constant<'a>, Fault> {
        Ok(self.0.try_get(index)?)
    }

    pub fn text(&self, index: u16) -> Result<Cow<'a, str>, Fault> {
        match self.constant(index)? {
            Constant::Utf8(Cow::Borrowed(text)) => Ok(text.to_str_lossy()),
            Constant::Utf8(text) => Ok(text.to_rust_string().into()),
            _ => Err(Fault::Damaged),
        }
    }

    pub fn units(&self, index: u16) -> Result<Vec<u16>, Fault> {
        Ok(self.0.try_get_utf8(index)?.to_utf16()?)
    }

    pub fn class(&self, index: u16) -> Result<Cow<'a, str>, Fault> {
        if let &Constant::Class(name) = self.constant(index)? { self.text(name) } else { Err(Fault::Damaged) }
    }

    pub fn classes(&self, reader: &mut ByteReader<'a>) -> Result<Vec<Cow<'a, str>>, Fault> {
        list(reader, |reader| self.class(reader.read_u16()?))
    }

    /// A field, method or record component, from its name on.
    pub fn member(&self, access: u16, reader: &mut ByteReader<'a>) -> Result<Member<'a>, Fault> {
        let (name, descriptor) = (self.text(reader.read_u16()?)?, self.text(reader.read_u16()?)?);
        Ok(Member { access, name, descriptor, attributes: self.attributes(reader)? })
    }

    fn attributes(&self, reader: &mut ByteReader<'a>) -> Result<Attributes<'a>, Fault> {
        let attribute = |reader: &mut ByteReader<'a>| {
            let (name, length) = (self.text(reader.read_u16()?)?, reader.read_u32()?);
            Ok((name, reader.read_bytes(length as usize)?))
        };
        list(reader, attribute).map(Attributes)
    }
}

/// Items that follow their count.
pub(super) fn list<'a, T>(
    reader: &mut ByteReader<'a>,
    mut item: impl FnMut(&mut ByteReader<'a>) -> Result<T, Fault>,
) -> Result<Vec<T>, Fault> {
    (0..reader.read_u16()?).map(|_| item(reader)).collect()
}
