//! Finds what names mean: types, imports, fields, and who may use them.

mod access;
mod fields;
mod imports;
mod type_names;
mod written;

pub(crate) use fields::FieldLookup;
pub(crate) use type_names::{TypeName, dotted};
