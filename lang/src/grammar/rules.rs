//! Ties the rules together, in layers: terms hold expressions, blocks hold statements, and those hold both.
//!
//! Invariant: every cycle goes through `recursive`, whose inner handle is weak, so the grammar is freed whole.

use super::prelude::*;
use super::{class, creation, expr, file, member, method, modifiers, snippet, stmt, types};

/// The rules that a text can be parsed with. Each reads to the end.
pub struct Grammar {
    pub file: Rule<File>,
    pub block: Rule<Block>,
    pub snippet: Rule<Snippet>,
    pub ty: Rule<Type>,
    pub constraint: Rule<(Type, Type)>,
}

impl Grammar {
    pub fn new() -> Self {
        let layers = |expression| {
            let terms = Terms::new(expression);
            let statement = recursive(|statement| stmt::statement(&terms, &Blocks::new(&terms, statement.boxed())));
            (Blocks::new(&terms, statement.boxed()), terms)
        };
        let expression = recursive(|expression| {
            let (blocks, terms) = layers(expression.boxed());
            expr::expression(&terms, &blocks)
        });
        let (blocks, terms) = layers(expression.boxed());
        Self {
            file: whole(file::file(&terms, &blocks)),
            snippet: whole(snippet::snippet(&terms, &blocks)),
            constraint: whole(types::constraint(&terms)),
            block: whole(blocks.block),
            ty: whole(terms.ty),
        }
    }
}

fn whole<T: 'static>(rule: Rule<T>) -> Rule<T> {
    rule.then_ignore(just(Kind::End)).required().boxed()
}

/// Reads any number of annotations.
pub type Annotations = Rule<Vec<Annotation>>;

/// The shared rules that hold no statement, except within an expression.
pub struct Terms {
    pub expression: Rule<Expr>,
    /// `(expression)`, without a node for the parentheses.
    pub condition: Rule<Expr>,
    pub arguments: Rule<Vec<Expr>>,
    /// `{a, b}`.
    pub array_initializer: Rule<Expr>,
    pub element_value: Rule<ElementValue>,
    pub modifiers: Rule<Modifiers>,
    pub annotations: Annotations,
    pub ty: Rule<Type>,
    /// A type with no `&` or `|` outside brackets, for places where those would be operators.
    pub simple_type: Rule<Type>,
}

impl Terms {
    fn new(expression: Rule<Expr>) -> Self {
        let element_value = modifiers::element_value(&expression);
        let annotations = modifiers::annotations(&element_value);
        let ty = types::ty(&annotations);
        Self {
            condition: enclosed(Kind::LParen, expression.clone(), expr::broken),
            arguments: parenthesized_list(expression.clone()),
            array_initializer: creation::array_initializer(&expression),
            modifiers: modifiers::modifiers(&element_value),
            simple_type: types::simple_type(&ty, &annotations),
            expression,
            element_value,
            annotations,
            ty,
        }
    }
}

/// The shared rules that hold statements.
pub struct Blocks {
    /// A statement or local declaration. It recovers from errors within it.
    pub statement: Rule<Stmt>,
    /// Statements up to a closing brace or a switch label.
    pub statements: Rule<Vec<Stmt>>,
    pub block: Rule<Block>,
    /// What follows the modifiers of a method or constructor.
    pub method: Rule<Method>,
    /// What follows the modifiers of a class.
    pub class: Rule<Class>,
    /// The members of an anonymous class, and the span of their braces.
    pub anonymous_body: Rule<(Vec<Member>, Span)>,
}

impl Blocks {
    fn new(terms: &Terms, statement: Rule<Stmt>) -> Self {
        let statements = stmt::statements(&statement);
        let block = stmt::block(&statements);
        let method = method::method(terms, &block, &statements);
        let body = recursive(|body| {
            let body = body.boxed();
            let member = member::member(terms, &statement, &block, &method, &class::class(terms, &body));
            class::body(terms, member, &body)
        })
        .boxed();
        let (class, anonymous_body) = (class::class(terms, &body), class::anonymous_body(&body));
        Self { statement, statements, block, method, class, anonymous_body }
    }
}
