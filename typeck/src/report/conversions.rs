//! Finds the cast, copy or call that would turn a value into one of the wanted type.
//!
//! Invariant: a conversion is offered only if its result has that type.

use super::writer::Writer;
use crate::calculus::{Formula, Primitive, Type, TypeId, TypeList};
use crate::symbols::Access;
use crate::{Known, Program};
use jl5_lang::Span;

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

impl Writer<'_> {
    /// Help that changes the expression at `span`.
    pub fn cure_value(&mut self, found: TypeId, wanted: TypeId, span: Span) {
        let text = self.program.sources.text(span).to_owned();
        let string = self.program.known_type(Known::String);
        let (from, to) = (self.program.unboxed(found), self.program.primitive_for(wanted));
        let is_number = |primitive: Primitive| primitive != Primitive::Boolean;
        let is_literal = text.trim_start_matches('-').chars().all(|c| c.is_ascii_digit() || c == '.' || c == '_');
        let letter =
            text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|rest| rest.chars().count() == 1);
        let help = match (from, to) {
            _ if wanted == TypeId::BOOLEAN && is_assignment(&text) => "`=` assigns; to compare, write `==`".to_owned(),
            (Some(Primitive::Int), Some(Primitive::Long)) if is_literal => format!("write `{text}L`"),
            (Some(Primitive::Int), Some(Primitive::Double)) if is_literal => format!("write `{text}.0`"),
            (Some(_), Some(Primitive::Float)) if is_literal => format!("write `{text}f`"),
            (Some(from), Some(to)) if is_number(from) && is_number(to) && !found.is_reference() => {
                let loss = if from > to { ", if the loss is intended" } else { "" };
                format!("cast it with `({})`{loss}", to.keyword())
            }
            (Some(Primitive::Boolean), Some(Primitive::Int)) if text.contains(['<', '>']) => {
                "a comparator gives a negative number, zero or a positive one, as `Integer.compare(a, b)` does"
                    .to_owned()
            }
            (Some(_), Some(Primitive::Boolean)) => "compare it with something, as in `… != 0`".to_owned(),
            (_, Some(Primitive::Char)) if let Some(letter) = letter.filter(|&letter| letter != "'") => {
                format!("write `'{letter}'`: single quotes make a `char`")
            }
            (_, Some(Primitive::Char)) if found == string => "take one character with `.charAt(…)`".to_owned(),
            (_, Some(to)) if found == string => {
                let (wrapper, keyword) = (self.program.boxed(TypeId::primitive(to)), to.keyword());
                format!(
                    "parse it with `{}.parse{}{}(…)`",
                    self.spell(wrapper),
                    keyword[..1].to_uppercase(),
                    &keyword[1..]
                )
            }
            (Some(_), _) if wanted == string => "convert it with `String.valueOf(…)`".to_owned(),
            _ if found == TypeId::NULL && !wanted.is_reference() => {
                let wrapper = self.program.boxed(wanted);
                return self.note(format!("{} can be `null`, but {} cannot", self.a(wrapper), self.a(wanted)));
            }
            _ => return self.cure_object(found, wanted),
        };
        self.help(help);
    }

    /// Help that turns one object into another. Either type may mention unknowns.
    pub fn cure_object(&mut self, found: TypeId, wanted: TypeId) {
        let help = self.convert_object(found, wanted);
        self.out.help.extend(help);
    }

    pub fn offer_converter(&mut self, found: TypeId, wanted: TypeId) {
        let help = self.program.converter(found, wanted);
        self.out.help.extend(help);
    }

    /// Offers the method that does an operator's job for objects.
    pub fn cure_operands(&mut self, symbol: &str, left: TypeId, right: TypeId) {
        let (name, rest) = match symbol {
            "<" | "<=" | ">" | ">=" => ("compareTo", format!(" {symbol} 0")),
            "+" => ("add", String::new()),
            "-" => ("subtract", String::new()),
            "*" => ("multiply", String::new()),
            "/" => ("divide", String::new()),
            _ => return,
        };
        let program = &mut *self.program;
        let applies = program.types.member_types(left).into_iter().any(|site| {
            let methods = program.types.class_of(site).map(|class| program.inherited_methods(class, &name.into(), 1));
            let views: Vec<_> = methods
                .iter()
                .flat_map(|methods| methods.iter())
                .flat_map(|&method| program.member_signatures(method, site))
                .collect();
            views.iter().any(|view| {
                (name == "compareTo" || view.signature.result == left)
                    && program.types.is_subtype(right, view.signature.params[0])
            })
        });
        if applies {
            self.help(format!("write `a.{name}(b){rest}` for `a {symbol} b`"));
        } else if [left, right].into_iter().all(|ty| {
            program.unboxed(ty).is_some() || program.converts(ty, "doubleValue", TypeId::primitive(Primitive::Double))
        }) && [left, right].into_iter().any(|ty| program.unboxed(ty).is_none())
        {
            self.help("a `Number` becomes a number with `.doubleValue()` or `.intValue()`");
        }
    }

    fn convert_object(&mut self, found: TypeId, wanted: TypeId) -> Option<String> {
        let program = &mut *self.program;
        let (plain, boxed) = (program.types.without_captures(found), program.boxed(wanted));
        let is_variable = matches!(program.types.kind(found), Type::Var(_) | Type::Union(_));
        if let Some(help) = program.converter(found, wanted) {
            return Some(help);
        }
        // A cast would compile, and fail when `toArray()` is behind the array.
        if let (Type::Array(TypeId::OBJECT), Type::Array(component)) =
            (program.types.kind(found), program.types.kind(wanted))
        {
            let is_possible =
                component.is_reference() && program.types.is_proper(component) && program.types.is_reifiable(component);
            return is_possible.then(|| format!("a collection gives one with `toArray({}::new)`", self.spell(wanted)));
        }
        if let Some(lambda) = program.lambda_for(found, wanted) {
            return Some(format!("a function is expected; to give this value, write `{lambda} -> …`"));
        }
        let narrowest = if is_variable { program.types.erase(found) } else { plain };
        if boxed != TypeId::NULL
            && program.types.is_proper(boxed)
            && program.types.is_reifiable(boxed)
            && program.types.is_subtype(boxed, narrowest)
        {
            return Some(format!("if it is sure to be {}, cast it with `({})`", self.a(boxed), self.spell(wanted)));
        }
        let element = match program.types.args(wanted)[..] {
            [only] if !program.types.is_wildcard(only) && program.as_capture(only).is_none() => only,
            _ => return None,
        };
        if let Type::Array(component) = program.types.kind(found) {
            let list = program.library_type("List", element)?;
            let fits = component.is_reference()
                && program.types.reduce(component, element) != Formula::False
                && program.types.is_subtype(list, wanted);
            return fits.then(|| "wrap it with `Arrays.asList(…)`".to_owned());
        }
        let any = program.types.wildcard(element, TypeId::NULL);
        let source = program.library_type("Collection", any)?;
        let fits = |name: &&str| {
            program.library_type(name, element).is_some_and(|copy| program.types.is_subtype(copy, wanted))
        };
        let copy = COPIES.into_iter().find(fits).filter(|_| program.types.is_subtype(found, source))?;
        Some(format!("make a copy with `new {copy}<>(…)`"))
    }
}

impl Program {
    /// The primitive whose values fit `ty`: the type itself, or the one that it wraps.
    pub(super) fn primitive_for(&self, ty: TypeId) -> Option<Primitive> {
        ty.as_primitive().or_else(|| self.wrapped(self.types.class_of(ty)?))
    }

    fn converter(&mut self, found: TypeId, wanted: TypeId) -> Option<String> {
        CONVERTERS
            .into_iter()
            .find(|name| self.converts(found, name, wanted))
            .map(|name| format!("call `.{name}()` on it"))
    }

    /// The parameters of a lambda that would be a `wanted`, if it gave a `found`.
    fn lambda_for(&mut self, found: TypeId, wanted: TypeId) -> Option<&'static str> {
        let class = self.types.class_of(wanted).filter(|&class| self.class(class).package == "java.util.function")?;
        let [method] = self.abstract_methods(class)[..] else { return None };
        let bounds = self.types.map_components(wanted, |types, arg| types.unrolled_upper(arg));
        let (result, found) = (self.member_signatures(method, bounds).first()?.signature.result, self.boxed(found));
        let lambda = ["()", "x", "(x, y)"].get(self.method(method).arity).copied();
        lambda.filter(|_| self.types.reduce(found, result) != Formula::False)
    }

    /// Whether `found` has a method of this name, without parameters, that gives a `wanted`.
    pub(super) fn converts(&mut self, found: TypeId, name: &str, wanted: TypeId) -> bool {
        self.types.member_types(found).into_iter().any(|site| {
            let Some(class) = self.types.class_of(site) else { return false };
            // Every object has a `toString`, so only text is sure to mean it.
            let is_text = self.methods_named(class, "charAt").len() == 1;
            let Some(&method) = self.inherited_methods(class, &name.into(), 0).first() else { return false };
            let results: TypeList =
                self.member_signatures(method, site).iter().map(|view| view.signature.result).collect();
            let boxed = self.boxed(wanted);
            (name != "toString" || is_text)
                && self.method(method).flags.access() == Access::Public
                && results.into_iter().any(|result| {
                    let result = self.boxed(result);
                    result != TypeId::VOID
                        && self.types.reduce(result, boxed) != Formula::False
                        && !self.is_unknown(result)
                })
        })
    }

    fn is_unknown(&self, ty: TypeId) -> bool {
        matches!(self.types.kind(ty), Type::Unknown(_))
    }

    fn library_type(&mut self, name: &str, arg: TypeId) -> Option<TypeId> {
        let class = self.find_class("java.util", name)?;
        Some(self.types.class(class, &[arg]))
    }
}

/// Whether the text has the form `name = …`.
fn is_assignment(text: &str) -> bool {
    let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || " ._[]".contains(c));
    text.split_once('=').is_some_and(|(name, value)| is_name(name) && !value.starts_with('='))
}
