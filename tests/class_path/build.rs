//! Writes small class files and jars, so that no test needs a JDK.

use ristretto_classfile::attributes::{Attribute, InnerClass, NestedClassAccessFlags, Record};
use ristretto_classfile::{
    BaseType, ClassAccessFlags, ClassFile, Constant, Field, FieldAccessFlags, FieldType, JAVA_17, Method,
    MethodAccessFlags,
};
use std::io::Write;
use std::path::Path;
use zip::write::SimpleFileOptions;

pub const PUBLIC: u16 = 0x1;
pub const PROTECTED: u16 = 0x4;
pub const STATIC: u16 = 0x8;
pub const FINAL: u16 = 0x10;
pub const BRIDGE: u16 = 0x1040;
pub const VARARGS: u16 = 0x80;
pub const INTERFACE: u16 = 0x600;
pub const ABSTRACT: u16 = 0x400;
pub const ENUM: u16 = 0x4000;

/// The name of a file, and its content.
pub type File = (String, Vec<u8>);

/// Each attribute goes to the member that was added last, or else to the class.
pub struct Class(ClassFile<'static>);

impl Class {
    pub fn new(access: u16, name: &str) -> Class {
        let access_flags = ClassAccessFlags::from_bits_retain(access);
        let mut class = Class(ClassFile { version: JAVA_17, access_flags, ..ClassFile::default() });
        class.0.this_class = class.class(name);
        class.extends("java/lang/Object")
    }

    pub fn extends(mut self, name: &str) -> Class {
        self.0.super_class = self.class(name);
        self
    }

    pub fn implements(mut self, name: &str) -> Class {
        let index = self.class(name);
        self.0.interfaces.push(index);
        self
    }

    pub fn field(mut self, access: u16, name: &str, descriptor: &str) -> Class {
        let (name_index, descriptor_index) = (self.text(name), self.text(descriptor));
        let (access_flags, field_type) = (FieldAccessFlags::from_bits_retain(access), FieldType::Base(BaseType::Int));
        self.0.fields.push(Field { access_flags, name_index, descriptor_index, field_type, attributes: Vec::new() });
        self
    }

    /// Methods come after fields.
    pub fn method(mut self, access: u16, name: &str, descriptor: &str) -> Class {
        let (name_index, descriptor_index) = (self.text(name), self.text(descriptor));
        let access_flags = MethodAccessFlags::from_bits_retain(access);
        self.0.methods.push(Method { access_flags, name_index, descriptor_index, attributes: Vec::new() });
        self
    }

    pub fn signature(mut self, text: &str) -> Class {
        let signature_index = self.text(text);
        self.attribute("Signature", |name_index| Attribute::Signature { name_index, signature_index })
    }

    pub fn extended(self, version: u16, text: &str) -> Class {
        let info = [&version.to_be_bytes(), text.as_bytes()].concat();
        self.attribute("jl5.Signature", |name_index| Attribute::Unknown { name_index, info })
    }

    pub fn value(mut self, value: i32) -> Class {
        let constant_value_index = self.0.constant_pool.add(Constant::Integer(value)).unwrap();
        self.attribute("ConstantValue", |name_index| Attribute::ConstantValue { name_index, constant_value_index })
    }

    pub fn throws(mut self, name: &str) -> Class {
        let exception_indexes = vec![self.class(name)];
        self.attribute("Exceptions", |name_index| Attribute::Exceptions { name_index, exception_indexes })
    }

    pub fn permits(mut self, names: &[&str]) -> Class {
        let class_indexes = names.iter().map(|name| self.class(name)).collect();
        self.attribute("PermittedSubclasses", |name_index| Attribute::PermittedSubclasses { name_index, class_indexes })
    }

    pub fn component(mut self, name: &str, descriptor: &str) -> Class {
        let (name_index, descriptor_index) = (self.text(name), self.text(descriptor));
        let records = vec![Record { name_index, descriptor_index, attributes: Vec::new() }];
        self.extends("java/lang/Record").attribute("Record", |name_index| Attribute::Record { name_index, records })
    }

    /// Says that `outer` has this member class.
    pub fn nest(self, access: u16, outer: &str, member: &str) -> Class {
        self.nest_as(&format!("{outer}${member}"), access, outer, member)
    }

    pub fn nest_as(mut self, name: &str, access: u16, outer: &str, member: &str) -> Class {
        let classes = vec![InnerClass {
            class_info_index: self.class(name),
            outer_class_info_index: self.class(outer),
            name_index: self.text(member),
            access_flags: NestedClassAccessFlags::from_bits_retain(access),
        }];
        self.attribute("InnerClasses", |name_index| Attribute::InnerClasses { name_index, classes })
    }

    pub fn file(self) -> File {
        let mut bytes = Vec::new();
        self.0.to_bytes(&mut bytes).unwrap();
        (format!("{}.class", self.0.class_name().unwrap()), bytes)
    }

    fn attribute(mut self, name: &str, make: impl FnOnce(u16) -> Attribute) -> Class {
        let attribute = make(self.text(name));
        let ClassFile { methods, fields, attributes, .. } = &mut self.0;
        let of_field = fields.last_mut().map(|field| &mut field.attributes);
        methods.last_mut().map(|method| &mut method.attributes).or(of_field).unwrap_or(attributes).push(attribute);
        self
    }

    fn text(&mut self, text: &str) -> u16 {
        self.0.constant_pool.add_utf8(text).unwrap()
    }

    fn class(&mut self, name: &str) -> u16 {
        self.0.constant_pool.add_class(name).unwrap()
    }
}

pub fn manifest(lines: &str) -> File {
    ("META-INF/MANIFEST.MF".to_owned(), format!("Manifest-Version: 1.0\r\n{lines}\r\n\r\n").into_bytes())
}

/// Writes a jar if the path ends in `.jar`, and otherwise a folder.
pub fn write(path: &Path, files: &[File]) {
    let create = |path: &Path| {
        std::fs::create_dir_all(path.parent().unwrap()).and_then(|()| std::fs::File::create(path)).unwrap()
    };
    if path.extension().is_none() {
        return files.iter().for_each(|(name, bytes)| create(&path.join(name)).write_all(bytes).unwrap());
    }
    let mut jar = zip::ZipWriter::new(create(path));
    for (name, bytes) in files {
        jar.start_file(name, SimpleFileOptions::default()).unwrap();
        jar.write_all(bytes).unwrap();
    }
    jar.finish().unwrap();
}
