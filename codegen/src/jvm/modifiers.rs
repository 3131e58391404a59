//! The modifiers that have the same bit for classes, fields and methods.

use jl5_lang::ast::Modifier;
use ristretto_classfile::attributes::NestedClassAccessFlags as Bit;

/// For writing class files, and for reading them.
pub const MODIFIER_BITS: [(Modifier, u16); 6] = [
    (Modifier::Public, Bit::PUBLIC.bits()),
    (Modifier::Private, Bit::PRIVATE.bits()),
    (Modifier::Protected, Bit::PROTECTED.bits()),
    (Modifier::Static, Bit::STATIC.bits()),
    (Modifier::Final, Bit::FINAL.bits()),
    (Modifier::Abstract, Bit::ABSTRACT.bits()),
];
