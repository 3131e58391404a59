//! Wraps a program's code and description in an object file, with a `main` that starts the runtime.

use cranelift_codegen::ir::{AbiParam, InstBuilder, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, Linkage, Module};
use cranelift_object::{ObjectBuilder, ObjectModule};

use crate::lower::{Effort, Target, isa};

pub(super) fn object_file(code: &[u8], description: Vec<u8>) -> Result<Vec<u8>, String> {
    write(code, description).map_err(|error| format!("internal error: cannot write the object file: {error}"))
}

fn write(code: &[u8], description: Vec<u8>) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let isa = isa(Target::Portable, Effort::Modest, false, true)?;
    let mut module = ObjectModule::new(ObjectBuilder::new(isa, "program", cranelift_module::default_libcall_names())?);

    let code_id = module.declare_function("jl5_code", Linkage::Local, &module.make_signature())?;
    module.define_function_bytes(code_id, 64, code, &[])?;
    let length = description.len() as i64;
    let mut data = DataDescription::new();
    data.define(description.into());
    let data_id = module.declare_data("jl5_description", Linkage::Local, false, false)?;
    module.define_data(data_id, &data)?;

    let mut context = module.make_context();
    context.func.signature.params.extend([types::I32, types::I64].map(AbiParam::new));
    context.func.signature.returns.push(AbiParam::new(types::I32));
    let main = module.declare_function("main", Linkage::Export, &context.func.signature)?;
    let mut start_signature = context.func.signature.clone();
    start_signature.params.extend([AbiParam::new(types::I64); 3]);
    let start = module.declare_function("jl5_start", Linkage::Import, &start_signature)?;

    let mut frontend = FunctionBuilderContext::new();
    let mut out = FunctionBuilder::new(&mut context.func, &mut frontend);
    let block = out.create_block();
    out.append_block_params_for_function_params(block);
    out.switch_to_block(block);
    let (start, code) = (module.declare_func_in_func(start, out.func), module.declare_func_in_func(code_id, out.func));
    let data = module.declare_data_in_func(data_id, out.func);
    let mut args = out.block_params(block).to_vec();
    args.push(out.ins().func_addr(types::I64, code));
    args.push(out.ins().symbol_value(types::I64, data));
    args.push(out.ins().iconst(types::I64, length));
    let call = out.ins().call(start, &args);
    let status = out.inst_results(call)[0];
    out.ins().return_(&[status]);
    out.seal_all_blocks();
    out.finalize(module.target_config());
    module.define_function(main, &mut context)?;
    Ok(module.finish().emit()?)
}
