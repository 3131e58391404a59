//! Puts assembled code and its tables into a `Code` attribute (JVMS §4.7.3).
//!
//! The crate's own `Attribute::Code` counts in instructions, and loses frames when it converts those to bytes.
//! So it is given each table with byte offsets, and the attribute around them is put together here.

use jl5_typeck::symbols::LocalKind;
use ristretto_classfile::attributes::{Attribute, LocalVariableTable, LocalVariableTypeTable};

use crate::jvm::class::ClassWriter;
use crate::jvm::code::{Assembled, Lifetime, stack_map};
use crate::jvm::limits::Limit;
use crate::plan::Capture;

pub(super) fn code_attribute(out: &mut ClassWriter<'_, '_>, code: Assembled) -> Option<Attribute> {
    let Assembled { bytes, max_stack, max_locals, frames, handlers, lines, lifetimes } = code;
    let mut tables = Vec::new();
    if !lines.is_empty() {
        tables.push(Attribute::LineNumberTable { name_index: out.pool.text("LineNumberTable"), line_numbers: lines });
    }
    if out.cx.options.variables {
        tables.extend(variable_tables(out, &lifetimes));
    }
    let frames = stack_map(&frames, |ty| out.type_index(ty));
    if !frames.is_empty() {
        tables.push(Attribute::StackMapTable { name_index: out.pool.text("StackMapTable"), frames });
    }
    let mut info = Vec::with_capacity(2 * bytes.len() + 64);
    info.extend([max_stack, max_locals].map(u16::to_be_bytes).as_flattened());
    info.extend((bytes.len() as u32).to_be_bytes());
    info.extend(bytes);
    info.extend((handlers.len() as u16).to_be_bytes());
    let mut written = handlers.iter().try_for_each(|handler| handler.to_bytes(&mut info));
    info.extend((tables.len() as u16).to_be_bytes());
    written = written.and_then(|()| tables.iter().try_for_each(|table| table.to_bytes(&mut info)));
    written.inspect_err(|_| out.exceed(Limit::Entries)).ok()?;
    Some(Attribute::Unknown { name_index: out.pool.text("Code"), info })
}

fn variable_tables(out: &mut ClassWriter<'_, '_>, lifetimes: &[Lifetime]) -> Vec<Attribute> {
    let (mut variables, mut variable_types) = (Vec::new(), Vec::new());
    for &Lifetime { name, ty, slot: index, start: start_pc, end } in lifetimes {
        let (name_index, declared) = match name {
            Capture::This(class) if class == out.class => {
                (out.pool.text("this"), out.cx.source.types.declared_type(class))
            }
            Capture::This(_) => {
                let name = out.cx.capture_name(out.class, name);
                (out.pool.text(&name), ty)
            }
            Capture::Local(local) => match out.cx.source.local(local) {
                local if local.kind == LocalKind::Hidden || local.name == "_" => continue,
                local => (out.pool.text(&local.name), local.ty),
            },
        };
        let (length, descriptor) = (end - start_pc, out.descriptor(ty));
        variables.push(LocalVariableTable {
            start_pc,
            length,
            name_index,
            descriptor_index: out.pool.text(&descriptor),
            index,
        });
        if let Some(signature) = out.variable_signature(declared) {
            let signature_index = out.pool.text(&signature);
            variable_types.push(LocalVariableTypeTable { start_pc, length, name_index, signature_index, index });
        }
    }
    let mut tables = Vec::new();
    if !variables.is_empty() {
        tables.push(Attribute::LocalVariableTable { name_index: out.pool.text("LocalVariableTable"), variables });
    }
    if !variable_types.is_empty() {
        let name_index = out.pool.text("LocalVariableTypeTable");
        tables.push(Attribute::LocalVariableTypeTable { name_index, variable_types });
    }
    tables
}
