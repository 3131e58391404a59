//! Checks that a program is well typed and in SSA form.
//!
//! It does not prove that checks guard every access: the optimiser removes those that cannot fail.

use std::fmt;

use super::{
    BasicBlock, BinaryOp, Block, Class, ClassId, Code, Comparison, Edge, FuncId, Graph, Inst, KnownClass, Op, Program,
    Signature, Table, Terminator, Type, Value,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError {
    /// The function or class at fault.
    pub item: String,
    pub message: String,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid IR in {}: {}", self.item, self.message)
    }
}

impl std::error::Error for VerifyError {}

type Check = Result<(), String>;

fn require(holds: bool, message: &str) -> Check {
    if holds { Ok(()) } else { Err(message.to_owned()) }
}

pub fn verify(program: &Program) -> Result<(), VerifyError> {
    for (id, class) in program.classes.iter() {
        verify_class(program, id, class).map_err(|message| VerifyError { item: class.name.clone(), message })?;
    }
    for (id, function) in program.functions.iter() {
        let Some(code) = function.code() else { continue };
        let (given, taken) = (&function.signature.params, &code.blocks[Code::ENTRY].params);
        let fits = |(&ty, &param): (&Type, &Value)| program.is_assignable(ty, code.values[param]);
        if given.len() != taken.len() || !given.iter().zip(taken).all(fits) {
            let message = "the entry's parameters do not fit the signature".to_owned();
            return Err(VerifyError { item: program.function_name(id), message });
        }
        verify_code(program, id, code)?;
    }
    Ok(())
}

/// Checks `code` as a body of `function`, or as a variant of it with other parameters.
pub fn verify_code(program: &Program, function: FuncId, code: &Code) -> Result<(), VerifyError> {
    let verifier = Verifier { program, code, signature: &program.functions[function].signature };
    verifier.run().map_err(|message| VerifyError { item: program.function_name(function), message })
}

fn verify_class(program: &Program, id: ClassId, class: &Class) -> Check {
    for (&selector, &function) in &class.methods {
        let (called, run) = (&program.selectors[selector].signature, &program.functions[function].signature);
        let given = std::iter::once(program.class_type(id)).chain(called.params.iter().copied().skip(1));
        let fits = called.params.len() == run.params.len()
            && given.zip(&run.params).all(|(given, &wanted)| program.is_assignable(given, wanted))
            && match (run.result, called.result) {
                (Some(given), Some(wanted)) => program.is_assignable(given, wanted),
                (given, wanted) => given == wanted,
            };
        if !fits {
            let name = &program.selectors[selector].name;
            return Err(format!("{} does not fit selector `{name}`", program.function_name(function)));
        }
    }
    Ok(())
}

struct Verifier<'a> {
    program: &'a Program,
    code: &'a Code,
    signature: &'a Signature,
}

impl Verifier<'_> {
    fn run(&self) -> Check {
        let graph = Graph::new(self.code);
        require(graph.predecessors[Code::ENTRY].is_empty(), "an edge leads to the entry")?;
        self.check_definitions(&graph)?;
        for &id in &graph.order {
            let block = &self.code.blocks[id];
            for inst in &block.insts {
                self.check_inst(inst).map_err(|why| format!("{id:?}: `{}`: {why}", self.program.show_op(&inst.op)))?;
            }
            self.check_exits(block).map_err(|why| format!("end of {id:?}: {why}"))?;
        }
        Ok(())
    }

    /// Walks the dominator tree with the set of values in scope.
    fn check_definitions(&self, graph: &Graph) -> Check {
        let parents = graph.dominators();
        let mut children = Table::<Block, Vec<Block>>::filled(self.code.blocks.len(), Vec::new());
        for &block in &graph.order[1..] {
            children[parents[block].unwrap_or(Code::ENTRY)].push(block);
        }
        let mut in_scope = Table::<Value, bool>::filled(self.code.values.len(), false);
        let mut defined = in_scope.clone();
        let mut stack = vec![(Code::ENTRY, true)];
        while let Some((id, entering)) = stack.pop() {
            let block = &self.code.blocks[id];
            let results = || block.insts.iter().filter_map(|inst| inst.result);
            if !entering {
                block.params.iter().copied().chain(results()).for_each(|value| in_scope[value] = false);
                continue;
            }
            for value in block.params.iter().copied().chain(results()) {
                if std::mem::replace(&mut defined[value], true) {
                    return Err(format!("{value:?} is defined twice"));
                }
            }
            let mut stray = None;
            block.params.iter().for_each(|&param| in_scope[param] = true);
            stray = stray.or(block.handler.iter().flat_map(|edge| &edge.args).copied().find(|&arg| !in_scope[arg]));
            for inst in &block.insts {
                inst.op.for_each_operand(|value| stray = stray.or((!in_scope[value]).then_some(value)));
                inst.result.into_iter().for_each(|result| in_scope[result] = true);
            }
            let args = block.terminator.edges().flat_map(|edge| &edge.args).copied();
            if let Some(value) = stray.or(args.chain(block.terminator.operand()).find(|&value| !in_scope[value])) {
                return Err(format!("{id:?} uses {value:?} where it is not defined"));
            }
            stack.push((id, false));
            stack.extend(children[id].iter().map(|&child| (child, true)));
        }
        self.check_handler_uses(graph)
    }

    /// Finds a result that is used on a path through its own block's handler, where it may not exist.
    fn check_handler_uses(&self, graph: &Graph) -> Check {
        let mut home = Table::<Value, Option<Block>>::filled(self.code.values.len(), None);
        for &id in graph.order.iter().filter(|&&id| self.code.blocks[id].handler.is_some()) {
            self.code.blocks[id].insts.iter().filter_map(|inst| inst.result).for_each(|value| home[value] = Some(id));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let mut live_in = Vec::new();
        for &id in &graph.order {
            let block = &self.code.blocks[id];
            let mut note = |value: Value| live_in.extend(home[value].filter(|&at| at != id).map(|at| (at, id)));
            block.insts.iter().for_each(|inst| inst.op.for_each_operand(&mut note));
            block.edges().flat_map(|edge| &edge.args).copied().chain(block.terminator.operand()).for_each(note);
        }
        while let Some((home, id)) = live_in.pop() {
            if self.code.blocks[home].handler.as_ref().is_some_and(|edge| edge.target == id) {
                return Err(format!("a result of {home:?} is used after its handler {id:?}"));
            }
            let earlier = graph.predecessors[id].iter().filter(|&&from| from != home && seen.insert((home, from)));
            live_in.extend(earlier.map(|&from| (home, from)));
        }
        Ok(())
    }

    fn assignable(&self, from: Type, to: Type) -> Check {
        if self.program.is_assignable(from, to) {
            return Ok(());
        }
        Err(format!("expected {}, found {}", self.program.type_name(to), self.program.type_name(from)))
    }

    fn expect(&self, value: Value, ty: Type) -> Check {
        self.assignable(self.code.values[value], ty)
    }

    fn expect_all(&self, values: &[Value], types: impl ExactSizeIterator<Item = Type>) -> Check {
        require(values.len() == types.len(), "wrong number of arguments")?;
        values.iter().zip(types).try_for_each(|(&value, ty)| self.expect(value, ty))
    }

    /// The component type; `None` for the null type, which never gets past its null check.
    fn array(&self, array: Value) -> Result<Option<Type>, String> {
        let ty = self.code.values[array];
        let component = self.program.component(ty);
        require(component.is_some() || ty == Type::NULL, "expected an array").map(|()| component)
    }

    fn check_inst(&self, inst: &Inst) -> Check {
        require(self.code.sites.get(inst.pos).is_some(), "no such position")?;
        self.check_operands(&inst.op)?;
        let Some(result) = inst.result else { return Ok(()) };
        match (&inst.op, inst.op.result_type(self.program, |value| self.code.values[value])) {
            (&Op::Select { then, otherwise, .. }, _) => {
                self.expect(then, self.code.values[result]).and(self.expect(otherwise, self.code.values[result]))
            }
            (&Op::GetElement { array, .. }, _) if self.code.values[array] == Type::NULL => Ok(()),
            (_, Some(ty)) if self.program.is_subtype(ty, self.code.values[result]) => Ok(()),
            (_, Some(ty)) => self.assignable(ty, self.code.values[result]),
            (_, None) => Err("it has no result".to_owned()),
        }
    }

    fn check_operands(&self, op: &Op) -> Check {
        let program = self.program;
        let ty = |value: Value| self.code.values[value].promoted();
        let number = |value: Value| require(!ty(value).is_reference(), "expected a number");
        let integer = |value: Value| require(matches!(ty(value), Type::INT | Type::LONG), "expected an integer");
        let reference = |value: Value| require(ty(value).is_reference(), "expected a reference");
        let int = |value: Value| self.expect(value, Type::INT);
        match *op {
            Op::Const(_) | Op::InitClass(_) | Op::GetStatic(_) | Op::Resume { .. } => Ok(()),
            Op::Vector(ref kernel, ref operands) => kernel.accesses().try_fold((), |(), (access, _)| {
                let fits = self.array(operands[access.array])? == Some(kernel.component);
                require(fits, "an array of another type").and(int(operands[access.start])).and(int(operands[0]))
            }),
            Op::Neg(a) => number(a),
            Op::Binary(BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UnsignedShr, a, b) => integer(a).and(integer(b)),
            Op::Binary(BinaryOp::And | BinaryOp::Or | BinaryOp::Xor, a, b) => integer(a).and(self.expect(b, ty(a))),
            Op::Compare(Comparison::Eq | Comparison::Ne, a, b) if ty(a).is_reference() => reference(b),
            Op::Binary(_, a, b) | Op::Compare(_, a, b) => number(a).and(self.expect(b, ty(a))),
            Op::Convert(a, to) => number(a).and(require((Type::BYTE..Type::VOID).contains(&to), "not a numeric type")),
            Op::Select { condition, .. } => int(condition),
            Op::NullCheck(a, _) | Op::HasClass(a, _) => reference(a),
            Op::BoundsCheck { index, length } => int(index).and(int(length)),
            Op::DivisorCheck(a) => integer(a),
            Op::StoreCheck { array, value } => {
                require(self.array(array)?.is_none_or(Type::is_reference), "a primitive array").and(reference(value))
            }
            Op::Cast(a, to) | Op::Refine(a, to) | Op::InstanceOf(a, to) => {
                reference(a).and(require(to.is_reference(), "not a reference type"))
            }
            Op::New(class) => require(program.classes[class].instantiated, "the class is not marked as instantiated"),
            Op::NewArray(array, length) => require(program.component(array).is_some(), "not an array").and(int(length)),
            Op::GetField(object, field) => self.expect(object, program.class_type(program.fields[field].class)),
            Op::SetField { object, field, value } => {
                let field = &program.fields[field];
                self.expect(object, program.class_type(field.class)).and(self.expect(value, field.ty))
            }
            Op::SetStatic(field, value) => self.expect(value, program.statics[field].ty),
            Op::ArrayLength(array) => self.array(array).map(|_| ()),
            Op::GetElement { array, index } => self.array(array).and(int(index)),
            Op::SetElement { array, index, value } => int(index).and(match self.array(array)? {
                // Arrays are covariant, so only the store check can vouch for a reference.
                Some(component) if component.is_reference() => reference(value),
                Some(component) => self.expect(value, component),
                None => Ok(()),
            }),
            Op::Call(callee, ref args) => {
                self.expect_all(args, program.functions[callee].signature.params.iter().copied())
            }
            Op::CallVirtual(selector, ref args) => {
                self.expect_all(args, program.selectors[selector].signature.params.iter().copied())
            }
        }
    }

    fn check_exits(&self, block: &BasicBlock) -> Check {
        let params = |edge: &Edge| self.code.blocks[edge.target].params.iter().map(|&param| self.code.values[param]);
        let throwable = || self.program.known_type(KnownClass::Throwable);
        block.terminator.edges().try_for_each(|edge| self.expect_all(&edge.args, params(edge)))?;
        if let Some(handler) = &block.handler {
            let mut params = params(handler);
            self.assignable(throwable(), params.next().ok_or("the handler has no parameter")?)?;
            self.expect_all(&handler.args, params)?;
        }
        match &block.terminator {
            Terminator::Jump(_) | Terminator::Unreachable => Ok(()),
            Terminator::Branch { condition, .. } => self.expect(*condition, Type::INT),
            Terminator::Switch { value, cases, .. } => {
                let keys: rustc_hash::FxHashSet<i32> = cases.iter().map(|(key, _)| *key).collect();
                require(keys.len() == cases.len(), "a key is repeated").and(self.expect(*value, Type::INT))
            }
            Terminator::Return(value) => self.expect_all(value.as_slice(), self.signature.result.into_iter()),
            Terminator::Throw(thrown) => self.expect(*thrown, throwable()),
        }
    }
}
