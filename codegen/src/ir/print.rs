//! The IR as text, for people to read.

use std::fmt::{self, Write};

use super::{Body, Code, Constant, Edge, FuncId, Graph, Id, Op, Pos, Program, Terminator, Type, TypeKind, Value};

fn list(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    items.into_iter().collect::<Vec<_>>().join(separator)
}

fn values(values: &[Value]) -> String {
    list(values.iter().map(|value| format!("{value:?}")), ", ")
}

fn edge(edge: &Edge) -> String {
    if edge.args.is_empty() {
        format!("{:?}", edge.target)
    } else {
        format!("{:?}({})", edge.target, values(&edge.args))
    }
}

impl Program {
    pub fn type_name(&self, ty: Type) -> String {
        let parts = |parts: &[Type], sign| format!("({})", list(parts.iter().map(|&part| self.type_name(part)), sign));
        match self.kind(ty) {
            TypeKind::Primitive => Type::PRIMITIVE_NAMES[ty.index()].to_owned(),
            TypeKind::Null => "null".to_owned(),
            TypeKind::Class(class) => self.classes[*class].name.clone(),
            TypeKind::Array(component) => self.type_name(*component) + "[]",
            TypeKind::Intersection(all) => parts(all, " & "),
            TypeKind::Union(any) => parts(any, " | "),
        }
    }

    pub fn function_name(&self, function: FuncId) -> String {
        let function = &self.functions[function];
        format!("{}.{}", self.classes[function.class].name, function.name)
    }

    /// Shows `code` as a body of `function`.
    pub fn show_code(&self, function: FuncId, code: &Code) -> String {
        let result = self.type_name(self.functions[function].signature.result.unwrap_or(Type::VOID));
        let mut text = format!("{function:?} {} -> {result} {{\n", self.function_name(function));
        let typed = |value: Value| format!("{value:?}: {}", self.type_name(code.values[value]));
        for id in Graph::new(code).order {
            let block = &code.blocks[id];
            let handler = block.handler.as_ref().map(|to| format!(" catch {}", edge(to))).unwrap_or_default();
            let _ = writeln!(text, "{id:?}({}){handler}:", list(block.params.iter().map(|&param| typed(param)), ", "));
            for inst in &block.insts {
                let result = inst.result.map(|result| typed(result) + " = ").unwrap_or_default();
                let _ = writeln!(text, "    {result}{}  ; {}", self.show_op(&inst.op), self.show_pos(code, inst.pos));
            }
            let _ = writeln!(text, "    {}", show_terminator(&block.terminator));
        }
        text + "}\n"
    }

    fn show_pos(&self, code: &Code, pos: Pos) -> String {
        let site = code.sites[pos];
        match site.caller {
            None => format!("line {}", site.line),
            Some(_) => format!("line {} of {}", site.line, self.function_name(site.function)),
        }
    }

    pub fn show_op(&self, op: &Op) -> String {
        let lower = |name: &dyn fmt::Debug| format!("{name:?}").to_lowercase();
        let typed = |name: &str, ty: Type| format!("{name} {}", self.type_name(ty));
        let head = match *op {
            Op::Const(constant) => self.show_constant(constant),
            Op::Neg(_) => "neg".to_owned(),
            Op::Binary(op, ..) => lower(&op),
            Op::Compare(comparison, ..) => lower(&comparison),
            Op::Convert(_, ty) => typed("convert", ty),
            Op::Select { .. } => "select".to_owned(),
            Op::NullCheck(..) => "null_check".to_owned(),
            Op::BoundsCheck { .. } => "bounds_check".to_owned(),
            Op::DivisorCheck(_) => "divisor_check".to_owned(),
            Op::StoreCheck { .. } => "store_check".to_owned(),
            Op::InitClass(class) => typed("init_class", self.class_type(class)),
            Op::Cast(_, ty) => typed("cast", ty),
            Op::Refine(_, ty) => typed("refine", ty),
            Op::InstanceOf(_, ty) => typed("instance_of", ty),
            Op::HasClass(_, class) => typed("has_class", self.class_type(class)),
            Op::New(class) => typed("new", self.class_type(class)),
            Op::NewArray(ty, _) => typed("new", ty),
            Op::GetField(_, field) => format!("get_field {}", self.fields[field].name),
            Op::SetField { field, .. } => format!("set_field {}", self.fields[field].name),
            Op::GetStatic(field) => format!("get_static {}", self.statics[field].name),
            Op::SetStatic(field, _) => format!("set_static {}", self.statics[field].name),
            Op::ArrayLength(_) => "length".to_owned(),
            Op::GetElement { .. } => "get_element".to_owned(),
            Op::SetElement { .. } => "set_element".to_owned(),
            Op::Call(callee, _) => format!("call {callee:?} {}", self.function_name(callee)),
            Op::Vector(ref kernel, _) => format!("vector {:?}", kernel.steps),
            Op::Resume { at, .. } => format!("resume {at:?}"),
            Op::CallVirtual(selector, _) => format!("call_virtual {selector:?} {}", self.selectors[selector].name),
        };
        let mut operands = Vec::new();
        op.for_each_operand(|value| operands.push(value));
        if operands.is_empty() { head } else { format!("{head} {}", values(&operands)) }
    }

    fn show_constant(&self, constant: Constant) -> String {
        match constant {
            Constant::Int(value) => value.to_string(),
            Constant::Long(value) => format!("{value}L"),
            Constant::Float(bits) => format!("{:?}f", f32::from_bits(bits)),
            Constant::Double(bits) => format!("{:?}", f64::from_bits(bits)),
            Constant::Null => "null".to_owned(),
            Constant::String(string) => format!("{:?}", String::from_utf16_lossy(self.text(string))),
            Constant::Class(ty) => self.type_name(ty) + ".class",
        }
    }
}

fn show_terminator(terminator: &Terminator) -> String {
    match terminator {
        Terminator::Jump(to) => format!("jump {}", edge(to)),
        Terminator::Branch { condition, then, otherwise } => {
            format!("branch {condition:?}, {}, {}", edge(then), edge(otherwise))
        }
        Terminator::Switch { value, cases, default } => {
            let cases = list(cases.iter().map(|(key, to)| format!("{key}: {}", edge(to))), ", ");
            format!("switch {value:?} [{cases}], {}", edge(default))
        }
        Terminator::Return(None) => "return".to_owned(),
        Terminator::Return(Some(value)) => format!("return {value:?}"),
        Terminator::Throw(thrown) => format!("throw {thrown:?}"),
        Terminator::Unreachable => "unreachable".to_owned(),
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for class in self.classes.values() {
            let parents = class.superclass.iter().chain(&class.interfaces).map(|&id| self.classes[id].name.clone());
            let keyword = if class.flags.is_interface { "interface" } else { "class" };
            writeln!(f, "{keyword} {}({}) {{", class.name, list(parents, ", "))?;
            for field in class.fields.iter().map(|&field| &self.fields[field]) {
                writeln!(f, "    {}: {}", field.name, self.type_name(field.ty))?;
            }
            let mut methods: Vec<_> = class.methods.iter().collect();
            methods.sort();
            for (&selector, &function) in methods {
                writeln!(f, "    {selector:?} -> {function:?} {}", self.function_name(function))?;
            }
            writeln!(f, "}}\n")?;
        }
        for (id, function) in self.functions.iter() {
            match &function.body {
                Body::Code(code) => writeln!(f, "{}", self.show_code(id, code))?,
                Body::Native(_) => writeln!(f, "{id:?} {} native\n", self.function_name(id))?,
                Body::Missing => {}
            }
        }
        Ok(())
    }
}
