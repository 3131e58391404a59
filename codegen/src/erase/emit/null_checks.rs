//! Null checks, and the messages that Java 17 gives when they fail.
//!
//! Variables are named as in code that was compiled with `javac -g`. Checks in the library have no message.

use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::{LocalKind, MethodId};
use jl5_typeck::tree::{Call, Constant, Conversion, Expr, ExprKind};

use super::Emitter;
use super::place::Access;
use crate::ir::{self, Op, Type, Value};

/// How many steps of an access path a message shows.
const MAX_DETAIL: u32 = 5;

/// What cannot be done with null.
#[derive(Clone, Copy)]
pub(super) enum Use {
    /// With the erasure of the receiver's type.
    Invoke(Type, MethodId),
    Field(Access, ir::FieldId),
    /// With the component type.
    Element(Access, Type),
    Length,
    Clone(Type),
    Ordinal(Type),
    StringSwitch,
    /// With the wrapper's field.
    Unbox(ir::FieldId),
    Throw,
    Lock,
    Unexplained,
}

impl Emitter<'_, '_> {
    /// `source` is the expression that gave `value`.
    pub(super) fn null_check(&mut self, value: Value, source: &Expr, usage: Use) {
        use ExprKind::{ArrayOf, ClassLiteral, Concat, Constant, New, NewArray, This};
        let is_object = matches!(
            source.kind,
            This(_) | New(_) | Constant(_) | ClassLiteral(_) | Concat(_) | ArrayOf(_) | NewArray { .. }
        );
        if is_object || !self.non_null.insert(value) {
            return;
        }
        let is_silent = self.is_library || self.cx.ir.functions[self.function].hidden;
        let message = if is_silent { None } else { self.message(source, usage) };
        let message = message.map(|message| self.cx.ir.string_from(&message));
        self.emit(Op::NullCheck(value, message));
    }

    fn message(&mut self, source: &Expr, usage: Use) -> Option<String> {
        let action = self.action(usage)?;
        let source = without_casts(source);
        Some(match (self.path(source, MAX_DETAIL), &source.kind) {
            (Some(path), ExprKind::Call(_)) => {
                format!("Cannot {action} because the return value of \"{path}\" is null")
            }
            (Some(path), _) => format!("Cannot {action} because \"{path}\" is null"),
            (None, _) => format!("Cannot {action}"),
        })
    }

    fn action(&mut self, usage: Use) -> Option<String> {
        let program = &*self.cx.ir;
        Some(match usage {
            Use::Invoke(receiver, method) => format!("invoke \"{}\"", self.method_text(Some(receiver), method)),
            Use::Field(Access::Read, field) => format!("read field \"{}\"", program.fields[field].name),
            Use::Field(Access::Write, field) => format!("assign field \"{}\"", program.fields[field].name),
            Use::Element(access, component) => {
                let kind = match component {
                    Type::BOOLEAN | Type::BYTE => "byte/boolean".to_owned(),
                    _ if component.is_reference() => "object".to_owned(),
                    _ => self.type_text(component),
                };
                format!("{} {kind} array", if access == Access::Read { "load from" } else { "store to" })
            }
            Use::Length => "read the array length".to_owned(),
            Use::Clone(array) => format!("invoke \"{}.clone()\"", self.descriptor(array)),
            Use::Ordinal(class) => format!("invoke \"{}.ordinal()\"", self.type_text(class)),
            Use::Unbox(field) => {
                let field = &program.fields[field];
                format!("invoke \"{}.{}Value()\"", program.classes[field.class].name, self.type_text(field.ty))
            }
            Use::StringSwitch => r#"invoke "String.hashCode()""#.to_owned(),
            Use::Throw => "throw exception".to_owned(),
            Use::Lock => "enter synchronized block".to_owned(),
            Use::Unexplained => return None,
        })
    }

    fn path(&mut self, expr: &Expr, detail: u32) -> Option<String> {
        let detail = detail.checked_sub(1)?;
        Some(match &without_casts(expr).kind {
            ExprKind::Null => "null".to_owned(),
            ExprKind::Constant(Constant::Int(value)) => value.to_string(),
            ExprKind::This(class) if *class == self.class => "this".to_owned(),
            ExprKind::This(_) => "this.this$0".to_owned(),
            ExprKind::Local(local) => match self.cx.source.local(*local) {
                symbol if symbol.kind == LocalKind::Hidden => return None,
                symbol if self.locals.contains_key(local) => symbol.name.to_string(),
                symbol => format!("this.val${}", symbol.name),
            },
            ExprKind::Field { target, field, .. } => {
                let field = self.cx.source.field(*field);
                let (name, owner) = (field.name.clone(), field.owner);
                let before = match target {
                    Some(target) if !field.flags.is_static() => self.path(target, detail),
                    _ => Some(self.cx.source.class(owner).binary_name.clone()).filter(|name| !name.is_empty()),
                };
                before.map_or_else(|| name.to_string(), |before| format!("{before}.{name}"))
            }
            ExprKind::Index { array, index } => {
                let [array, index] = [self.path(array, detail), self.path(index, detail + 1)];
                format!("{}[{}]", array.as_deref().unwrap_or("..."), index.as_deref().unwrap_or("..."))
            }
            ExprKind::Call(call) => {
                let Call { receiver, invocation, .. } = &**call;
                let receiver = receiver.as_ref().map(|receiver| self.cx.erase(receiver.ty));
                self.method_text(receiver, invocation.method)
            }
            _ => return None,
        })
    }

    /// Java names the receiver's class rather than the method's, except for the methods of `Object`.
    fn method_text(&mut self, receiver: Option<Type>, method: MethodId) -> String {
        let owner = self.cx.source.method(method).owner;
        let declaring = self.cx.class_type(owner);
        let named = receiver.filter(|&it| owner != ClassId::OBJECT && self.cx.ir.is_subtype(it, declaring));
        let params = self.cx.signature(None, method).params;
        let params: Vec<String> = params.into_iter().map(|param| self.type_text(param)).collect();
        let class = self.type_text(named.unwrap_or(declaring));
        let dot = if class.is_empty() { "" } else { "." };
        format!("{class}{dot}{}({})", self.cx.source.method(method).name, params.join(", "))
    }

    fn type_text(&self, ty: Type) -> String {
        let name = self.cx.ir.type_name(ty);
        let is_shortened = |rest: &&str| matches!(rest.trim_end_matches("[]"), "Object" | "String");
        name.strip_prefix("java.lang.").filter(is_shortened).unwrap_or(&name).to_owned()
    }

    /// As `Class.getName` spells an array type or its component.
    fn descriptor(&self, ty: Type) -> String {
        match (self.cx.ir.component(ty), ty) {
            (Some(component), _) => format!("[{}", self.descriptor(component)),
            (_, Type::BOOLEAN) => "Z".to_owned(),
            (_, Type::LONG) => "J".to_owned(),
            _ if ty.is_reference() => format!("L{};", self.cx.ir.type_name(ty)),
            _ => self.cx.ir.type_name(ty)[..1].to_uppercase(),
        }
    }
}

fn without_casts(mut expr: &Expr) -> &Expr {
    while let ExprKind::Convert { conversion: Conversion::Cast, operand } = &expr.kind {
        expr = operand;
    }
    expr
}
