//! Finds the cast, copy or call that would turn a value into one of the wanted type.

use super::Reporter;
use super::draft::Help;
use crate::Known;
use crate::calculus::{Formula, Primitive, Type, TypeId, TypeList};
use crate::symbols::Access;
use crate::syntax::edits;
use jl5_lang::ast::{self, BinaryOp, Expr, ExprKind, Literal, Node, StmtKind, UnaryOp};
use jl5_lang::{Edit, Fix};

/// Methods without parameters that turn a value into the thing it holds or stands for.
const CONVERTERS: [&str; 15] = [
    "orElseThrow",
    "getAsInt",
    "getAsLong",
    "getAsDouble",
    "toList",
    "stream",
    "boxed",
    "toCharArray",
    "toString",
    "intValue",
    "longValue",
    "doubleValue",
    "toPath",
    "get",
    "toArray",
];

/// Classes of `java.util` that can be made from any collection.
const COPIES: [&str; 3] = ["ArrayList", "HashSet", "ArrayDeque"];

impl Reporter<'_> {
    /// Help that changes `value`.
    pub(super) fn cure_value(&mut self, found: TypeId, wanted: TypeId, value: &Expr) {
        let string = self.decls.known_type(Known::String);
        let is_number = |primitive: Primitive| primitive != Primitive::Boolean;
        match (&value.kind, self.decls.unboxed(found), self.decls.primitive_for(wanted)) {
            (ExprKind::Assign { op: None, target, value }, ..) if wanted == TypeId::BOOLEAN => {
                self.fix(
                    "`=` assigns; to compare, write `==`",
                    edits::replace(edits::between(target.span, value.span), " == "),
                );
            }
            (_, Some(from), Some(to)) if is_number(from) && is_number(to) && !found.is_reference() => {
                let loss = if from > to { ", if the loss is intended" } else { "" };
                let cast =
                    Fix::new(format!("cast it with `({})`{loss}", to.keyword()), edits::cast(value, to.keyword()));
                self.out.help.push(Help::first_of(literal_as(value, to).into_iter().chain([cast])));
            }
            (_, Some(Primitive::Boolean), Some(Primitive::Int)) => self.cure_test_as_number(value),
            (_, Some(_), Some(Primitive::Boolean)) => {
                self.fix("compare it with something, as in `… != 0`", edits::append(value, " != 0"))
            }
            (ExprKind::Literal(Literal::String(text)), _, Some(Primitive::Char))
                if let [unit] = text[..]
                    && let Some(letter) = char::from_u32(unit.into()).filter(|letter| !letter.is_control()) =>
            {
                let literal =
                    if matches!(letter, '\'' | '\\') { format!("'\\{letter}'") } else { format!("'{letter}'") };
                self.fix(
                    format!("write `{literal}`: single quotes make a `char`"),
                    edits::replace(value.span, literal),
                );
            }
            (.., Some(Primitive::Char)) if found == string => {
                self.fix("take one character, as in `.charAt(0)`", edits::append(value, ".charAt(0)"));
            }
            (.., Some(to)) if found == string => {
                let (wrapper, keyword) = (self.decls.boxed(TypeId::primitive(to)), to.keyword());
                let parse = format!("{}.parse{}{}(", self.plain(wrapper), keyword[..1].to_uppercase(), &keyword[1..]);
                self.fix(format!("parse it with `{parse}…)`"), edits::wrap(value.span, &parse, ")"));
            }
            (_, Some(_), _) if wanted == string => {
                self.fix("convert it with `String.valueOf(…)`", edits::wrap(value.span, "String.valueOf(", ")"));
            }
            _ if found == TypeId::NULL && !wanted.is_reference() => {
                let wrapper = self.decls.boxed(wanted);
                self.note(format!("{} can be `null`, but {} cannot", self.a(wrapper), self.a(wanted)));
            }
            _ => self.cure_object(found, wanted, value),
        }
    }

    /// Help that turns one object into another. Either type may mention unknowns.
    pub(super) fn cure_object(&mut self, found: TypeId, wanted: TypeId, value: &Expr) {
        let ways = [
            self.converter(found, wanted, value),
            self.typed_array(wanted, value),
            self.as_function(found, wanted, value),
            self.downcast(found, wanted, value),
            self.as_collection(found, wanted, value),
        ];
        self.out.help.push(Help::first_of(ways.into_iter().flatten()));
    }

    pub(super) fn converter(&mut self, found: TypeId, wanted: TypeId, value: &Expr) -> Option<Fix> {
        let name = CONVERTERS.into_iter().find(|name| self.converts(found, name, wanted))?;
        Some(Fix::new(format!("call `.{name}()` on it"), edits::append(value, &format!(".{name}()"))))
    }

    /// Offers the method that does an operator's job for objects.
    pub(super) fn cure_operands(&mut self, op: BinaryOp, operands: [(&Expr, TypeId); 2]) {
        let [(left, left_type), (right, _)] = operands;
        let symbol = op.symbol();
        let method = match op {
            BinaryOp::Lt | BinaryOp::Le | BinaryOp::Gt | BinaryOp::Ge => Some(("compareTo", format!(" {symbol} 0"))),
            BinaryOp::Add => Some(("add", String::new())),
            BinaryOp::Sub => Some(("subtract", String::new())),
            BinaryOp::Mul => Some(("multiply", String::new())),
            BinaryOp::Div => Some(("divide", String::new())),
            _ => None,
        };
        // A list has an `add` too, which is no sum.
        let method = method.filter(|(name, _)| *name == "compareTo" || self.has_operation(left_type, name));
        let call = method.map(|(name, rest)| {
            Fix::new(format!("write `a.{name}(b){rest}` for `a {symbol} b`"), edits::as_call(left, name, right, &rest))
        });
        let objects: Vec<_> = operands.into_iter().filter(|&(_, ty)| self.decls.unboxed(ty).is_none()).collect();
        let are_numbers =
            objects.iter().all(|&(_, ty)| self.converts(ty, "doubleValue", TypeId::primitive(Primitive::Double)));
        let numbers = ["doubleValue", "intValue"].into_iter().filter(|_| are_numbers).map(|name| {
            let edits = objects.iter().flat_map(|(operand, _)| edits::append(operand, &format!(".{name}()"))).collect();
            Fix::new(format!("a `Number` becomes a number with `.{name}()`"), edits)
        });
        self.out.help.push(Help::first_of(call.into_iter().chain(numbers)));
    }

    /// Whether `found` has a method of this name, without parameters, that gives a `wanted`.
    pub(super) fn converts(&mut self, found: TypeId, name: &str, wanted: TypeId) -> bool {
        // Every object has a `toString`, so only text is sure to mean it.
        if name == "toString" && self.results_of(found, "charAt", 1).is_empty() {
            return false;
        }
        let boxed = self.decls.boxed(wanted);
        self.results_of(found, name, 0).into_iter().any(|result| {
            let result = self.decls.boxed(result);
            let is_known = result != TypeId::VOID && !matches!(self.decls.types.kind(result), Type::Unknown(_));
            is_known && self.decls.types.reduce(result, boxed) != Formula::False
        })
    }

    fn has_operation(&mut self, ty: TypeId, name: &str) -> bool {
        self.results_of(ty, name, 1).contains(&ty)
    }

    /// What the public methods of this name and arity give on a `ty`.
    fn results_of(&mut self, ty: TypeId, name: &str, arity: usize) -> TypeList {
        let mut results = TypeList::new();
        for site in self.decls.types.member_types(ty) {
            let Some(class) = self.decls.types.class_of(site) else { continue };
            for &method in self.decls.inherited_methods(class, &name.into(), arity).iter() {
                if self.decls.method(method).flags.access() == Access::Public {
                    results.extend(self.decls.member_signatures(method, site).iter().map(|view| view.signature.result));
                }
            }
        }
        results
    }

    fn cure_test_as_number(&mut self, value: &Expr) {
        let is_comparator = |node: Node<'_>| match node {
            Node::Expr(Expr { kind: ExprKind::Lambda(lambda), .. }) => Some(lambda.params.len() == 2),
            Node::Method(method) => Some(matches!(method.name.name.as_str(), "compare" | "compareTo")),
            _ => None,
        };
        let is_result = matches!(
            self.syntax.parent_of(value.span),
            Some(
                Node::Expr(Expr { kind: ExprKind::Lambda(_), .. })
                    | Node::Stmt(ast::Stmt { kind: StmtKind::Return(_), .. })
            )
        );
        match &value.kind {
            ExprKind::Binary { op: BinaryOp::Lt | BinaryOp::Le | BinaryOp::Gt | BinaryOp::Ge, left, right, .. }
                if is_result && self.syntax.around(value.span).find_map(is_comparator) == Some(true) =>
            {
                let ways = ["Integer", "Long", "Double"].map(|class| {
                    let mut edits = edits::wrap(value.span, &format!("{class}.compare("), ")");
                    edits.push(Edit::replace(edits::between(left.span, right.span), ", "));
                    Fix::new(format!("a comparator gives a negative number, zero or a positive one, as `{class}.compare(a, b)` does"), edits)
                });
                self.out.help.push(Help::first_of(ways));
            }
            _ => self.fix("choose a number for each case, as in `… ? 1 : 0`", edits::append(value, " ? 1 : 0")),
        }
    }

    fn typed_array(&mut self, wanted: TypeId, value: &Expr) -> Option<Fix> {
        let ExprKind::Call(call) = &value.kind else { return None };
        let is_array = matches!(self.decls.types.kind(wanted), Type::Array(_));
        (is_array && call.name.name == "toArray" && call.args.is_empty()).then(|| {
            let edits =
                self.write_type(wanted).edits(|ty| vec![Edit::before(value.span.last_byte(), format!("{ty}::new"))]);
            Fix::new(format!("a collection gives one with `toArray({}::new)`", self.plain(wanted)), edits)
        })
    }

    fn as_function(&mut self, found: TypeId, wanted: TypeId, value: &Expr) -> Option<Fix> {
        self.decls.types.class_of(wanted).filter(|&class| self.decls.class(class).package == "java.util.function")?;
        let (function, found) = (self.decls.function_type(wanted, None)?, self.decls.boxed(found));
        let (params, result) = (["()", "x", "(x, y)"].get(function.params.len())?, self.decls.boxed(function.result));
        (self.decls.types.reduce(found, result) != Formula::False).then(|| {
            let message = format!("a function is expected; to give this value, write `{params} -> …`");
            Fix::new(message, edits::wrap(value.span, &format!("{params} -> "), ""))
        })
    }

    fn downcast(&mut self, found: TypeId, wanted: TypeId, value: &Expr) -> Option<Fix> {
        let boxed = self.decls.boxed(wanted);
        let types = &mut self.decls.types;
        let widest = match types.kind(found) {
            // A cast would compile, and fail when `toArray()` is behind the array.
            Type::Array(TypeId::OBJECT) => return None,
            Type::Var(_) | Type::Union(_) => types.erase(found),
            _ => types.without_captures(found),
        };
        let is_testable = boxed != TypeId::NULL && types.is_proper(boxed) && types.is_reifiable(boxed);
        (is_testable && types.is_subtype(boxed, widest)).then(|| {
            let message = format!("if it is sure to be {}, cast it with `({})`", self.a(boxed), self.spell(wanted));
            Fix::new(message, self.write_type(wanted).edits(|ty| edits::cast(value, ty)))
        })
    }

    fn as_collection(&mut self, found: TypeId, wanted: TypeId, value: &Expr) -> Option<Fix> {
        let element = match self.decls.types.args(wanted)[..] {
            [only] if !self.decls.types.is_wildcard(only) && self.as_capture(only).is_none() => only,
            _ => return None,
        };
        if let Type::Array(component) = self.decls.types.kind(found) {
            return component.is_reference().then(|| {
                let arrays = self.write_library_class("java.util", "Arrays");
                Fix::new(
                    "wrap it with `Arrays.asList(…)`",
                    arrays.edits(|class| edits::wrap(value.span, &format!("{class}.asList("), ")")),
                )
            });
        }
        let any = self.decls.types.wildcard(element, TypeId::NULL);
        let source = self.library_type("Collection", any)?;
        let fits = |name: &&str| {
            self.library_type(name, element).is_some_and(|copy| self.decls.types.is_subtype(copy, wanted))
        };
        let copy = COPIES.into_iter().find(fits).filter(|_| self.decls.types.is_subtype(found, source))?;
        let edits = self
            .write_library_class("java.util", copy)
            .edits(|class| edits::wrap(value.span, &format!("new {class}<>("), ")"));
        Some(Fix::new(format!("make a copy with `new {copy}<>(…)`"), edits))
    }

    fn library_type(&mut self, name: &str, arg: TypeId) -> Option<TypeId> {
        let class = self.decls.find_class("java.util", name)?;
        Some(self.decls.types.class(class, &[arg]))
    }
}

/// Writes the number that `value` is as a literal of another type, if that keeps its value.
pub(super) fn literal_as(value: &Expr, to: Primitive) -> Option<Fix> {
    let (sign, digits) = match &value.kind {
        ExprKind::Unary { op: UnaryOp::Minus, operand } => (-1, &operand.kind),
        kind => (1, kind),
    };
    let whole = match *digits {
        ExprKind::Literal(Literal::Int(number)) => Some(i64::from(number.wrapping_mul(sign))),
        ExprKind::Literal(Literal::Long(number)) => Some(number.wrapping_mul(sign.into())),
        _ => None,
    };
    let literal = match (whole, digits, to) {
        (Some(number), _, Primitive::Long) => format!("{number}L"),
        (Some(number), _, Primitive::Double) => format!("{number}.0"),
        (Some(number), _, Primitive::Float) => format!("{number}f"),
        (None, &ExprKind::Literal(Literal::Double(number)), Primitive::Float) => {
            format!("{:?}f", number * f64::from(sign))
        }
        _ => return None,
    };
    Some(Fix::new(format!("write `{literal}`"), edits::replace(value.span, literal)))
}
