//! String concatenation, through `StringConcatFactory`.
//!
//! Invariant: an object becomes a string before the next operand is evaluated.

use jl5_typeck::Known;
use jl5_typeck::calculus::TypeId;
use jl5_typeck::tree::{Expr, ExprKind};
use ristretto_classfile::attributes::Instruction;

use super::Emitter;
use crate::jvm::context::Shape;
use crate::jvm::pool::HandleKind;
use crate::plan::{self, Part};

const FACTORY: (&str, &str, &str) = (
    "java/lang/invoke/StringConcatFactory",
    "makeConcatWithConstants",
    "Ljava/lang/invoke/MethodType;Ljava/lang/String;[Ljava/lang/Object;)Ljava/lang/invoke/CallSite;",
);
/// In a recipe these stand for an argument and for a constant.
const ARGUMENT: u16 = 1;
const CONSTANT: u16 = 2;
/// The factory takes 200 slots, and an argument takes up to two.
const MAX_ARGUMENTS: usize = 99;
/// So many units fit into a constant, whatever they are.
const MAX_TEXT: usize = 20_000;

#[derive(Default)]
struct Recipe {
    text: Vec<u16>,
    arguments: Vec<TypeId>,
}

impl Emitter<'_, '_, '_> {
    pub(super) fn concat(&mut self, operands: &[Expr]) {
        let (string, mut recipe) = (self.known(Known::String), Recipe::default());
        for part in plan::concatenation(operands) {
            match part {
                Part::Expr(expr) => {
                    self.make_room(&mut recipe);
                    let ty = self.printable(expr, string);
                    recipe.add(ty);
                }
                Part::Text(text) => {
                    for piece in text.chunks(MAX_TEXT) {
                        self.make_room(&mut recipe);
                        if recipe.text.len() + piece.len() > MAX_TEXT
                            || piece.iter().any(|it| [ARGUMENT, CONSTANT].contains(it))
                        {
                            self.string(piece);
                            recipe.add(string);
                        } else {
                            recipe.text.extend(piece);
                        }
                    }
                }
            }
        }
        self.join(recipe);
    }

    /// Pushes an operand, and gives the type that says how to print it.
    fn printable(&mut self, expr: &Expr, string: TypeId) -> TypeId {
        // Java does not cast the old value of `+=`.
        match self.erase(expr.ty) == string && !matches!(expr.kind, ExprKind::Operand) {
            true => self.expr_as(expr, string),
            false => self.expr(expr),
        }
        if expr.ty.is_reference() && !self.has_type(string) {
            let method = ("java/lang/String", "valueOf", "(Ljava/lang/Object;)Ljava/lang/String;");
            self.invoke_named(HandleKind::Static, method, 1, string);
        }
        if expr.ty.is_reference() { string } else { expr.ty }
    }

    fn make_room(&mut self, recipe: &mut Recipe) {
        if recipe.arguments.len() == MAX_ARGUMENTS {
            self.join(std::mem::take(recipe));
            recipe.add(self.known(Known::String));
        }
    }

    fn join(&mut self, Recipe { text, arguments }: Recipe) {
        let (shape, recipe) = (Shape::plain(arguments, self.known(Known::String)), self.out.pool.string(&text));
        let site = self.out.call_site(FACTORY, vec![recipe], FACTORY.1, &shape);
        self.code.op(Instruction::Invokedynamic(site), shape.count(), shape.result);
    }
}

impl Recipe {
    fn add(&mut self, argument: TypeId) {
        self.text.push(ARGUMENT);
        self.arguments.push(argument);
    }
}
