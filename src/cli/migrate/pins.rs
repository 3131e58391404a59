//! A plugin that finds every way to write one of Java's choices into the source.
//!
//! It only proposes. Whether a spelling is in scope, and whether it helps, is found out by checking.

use jl5::Span;
use jl5::inference::Call;
use jl5::plugin::{Expression, ExpressionKind, Flow, Node, NodeKind, Plugin, Reporter, Syntax, Typed, Visitor};
use jl5::types::{Queries, Type, TypeKind};
use std::collections::BTreeSet;

/// One place where a choice could be written down.
pub struct Site {
    pub span: Span,
    pub kind: Kind,
    /// Best first.
    pub spellings: Vec<Pin>,
}

/// From the least to the most welcome; also from the outside in, where two sites have one span.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Casts an argument to the parameter of Java's overload.
    Argument,
    /// Casts a conditional, or a call whose type arguments cannot be written.
    Value,
    TypeArguments,
}

/// Text to insert at `offset`, and at the end of the site.
#[derive(PartialEq)]
pub struct Pin {
    pub offset: u32,
    pub text: String,
    pub closing: String,
}

#[derive(Default)]
pub struct Finder {
    pub sites: Vec<Site>,
    /// The outermost methods, fields and initialisers, in order. No inference reaches from one into another.
    pub members: Vec<Span>,
    /// The same, with each method that has no `var` split into its statements.
    pub statements: Vec<Span>,
    /// Outer ones first.
    classes: Vec<(Span, String)>,
    /// Expressions that a cast can stand before without parentheses.
    primaries: BTreeSet<Span>,
    /// Those that have a `.`, `::` or `[` after them, so that a cast needs parentheses around it.
    receivers: BTreeSet<Span>,
}

impl Plugin for Finder {
    fn name(&self) -> &str {
        "migrate"
    }

    fn after_parse(&mut self, syntax: &mut Syntax, _: &mut Reporter) -> Flow {
        let is_var = |node: &Node<'_>| node.kind() == NodeKind::Type && node.text() == "var";
        let vars: BTreeSet<Span> = syntax.nodes().filter(is_var).map(Node::span).collect();
        for node in syntax.nodes() {
            let span = node.span();
            match node.kind() {
                NodeKind::Class => self.classes.push((span, node.name().unwrap_or_default().to_owned())),
                NodeKind::Method | NodeKind::Field | NodeKind::Block if add_outermost(&mut self.members, span) => {
                    let has_var = vars.range(span..).next().is_some_and(|&var| span.contains(var));
                    let body =
                        node.children().find(|body| node.kind() == NodeKind::Method && body.kind() == NodeKind::Block);
                    let parts =
                        body.filter(|_| !has_var).map_or(vec![span], |body| body.children().map(Node::span).collect());
                    for part in parts {
                        add_outermost(&mut self.statements, part);
                    }
                }
                NodeKind::Call
                | NodeKind::New
                | NodeKind::Name
                | NodeKind::Literal
                | NodeKind::Lambda
                | NodeKind::Reference => {
                    self.primaries.insert(span);
                    let is_followed = node.parent().is_some_and(|parent| parent.span().start == span.start);
                    self.receivers.extend(is_followed.then_some(span));
                }
                _ => {}
            }
        }
        Flow::Continue
    }

    fn after_check(&mut self, typed: &Typed<'_>, _: &mut Reporter) -> Flow {
        for call in typed.calls().iter().filter(|call| !call.is_reference()) {
            if call.inference().is_some() {
                self.offer_type_arguments(call, typed.queries());
                self.offer_cast(call.span(), Kind::Value, call.result());
            }
            for argument in call.arguments() {
                self.offer_cast(argument.span, Kind::Argument, argument.passed_as);
            }
        }
        typed.visit(self);
        Flow::Continue
    }
}

impl Visitor<'_> for Finder {
    fn expression(&mut self, expression: &Expression<'_>) {
        if let ExpressionKind::Conditional = expression.kind {
            self.offer_cast(expression.span, Kind::Value, Some(expression.ty));
        }
    }
}

impl Finder {
    fn offer_type_arguments(&mut self, call: &Call<'_>, queries: Queries<'_>) {
        let (span, name) = (call.span(), call.name_span());
        let is_diamond = call.method().is_constructor()
            && queries.text(name).ends_with('>')
            && call.type_arguments().len() > call.method().type_parameters().len();
        let mut spellings = Vec::new();
        for arguments in spell(&call.type_arguments()) {
            let pin = |offset, text| Pin { offset, text, closing: String::new() };
            if is_diamond {
                spellings.push(pin(name.end - 1, arguments));
            } else if span.start < name.start || call.method().is_constructor() {
                spellings.push(pin(name.start, format!("<{arguments}>")));
            } else {
                spellings
                    .extend(self.qualifiers(call).into_iter().map(|it| pin(name.start, format!("{it}.<{arguments}>"))));
            }
        }
        self.sites.push(Site { span, kind: Kind::TypeArguments, spellings });
    }

    /// What could stand before a bare method name. The innermost class that has the method is the one meant.
    fn qualifiers(&self, call: &Call<'_>) -> Vec<String> {
        let around =
            self.classes.iter().rev().filter(|(class, _)| class.contains(call.span())).map(|(_, name)| name.clone());
        let owner = call.method().owner();
        if call.method().is_static() {
            return [owner.name(), owner.to_string()]
                .into_iter()
                .chain(around)
                .filter(|name| !name.is_empty())
                .collect();
        }
        // An anonymous class in between has no name, and to pass over it could call the method on another object.
        let outer = around.skip(1).take_while(|name| !name.is_empty()).map(|name| format!("{name}.this"));
        std::iter::once("this".to_owned()).chain(outer).collect()
    }

    fn offer_cast(&mut self, span: Span, kind: Kind, ty: Option<Type<'_>>) {
        let Some(ty) = ty.filter(|ty| !matches!(ty.kind(), TypeKind::Void | TypeKind::Null)) else { return };
        let parentheses = |is_needed| if is_needed { ("(", ")") } else { ("", "") };
        let (inner, outer) =
            (parentheses(!self.primaries.contains(&span)), parentheses(self.receivers.contains(&span)));
        let pin = |ty| Pin {
            offset: span.start,
            text: format!("{}({ty}) {}", outer.0, inner.0),
            closing: [inner.1, outer.1].concat(),
        };
        self.sites.push(Site { span, kind, spellings: spell(&[ty]).into_iter().map(pin).collect() });
    }
}

/// False if `span` lies within the last one. The fields of one declaration overlap, and are merged.
fn add_outermost(spans: &mut Vec<Span>, span: Span) -> bool {
    match spans.last_mut() {
        Some(last) if last.contains(span) => return false,
        Some(last) if last.file == span.file && span.start < last.end => last.end = span.end,
        _ => spans.push(span),
    }
    true
}

/// The nearest types that can be written, with simple names and then with qualified ones.
fn spell(types: &[Type<'_>]) -> Vec<String> {
    let writable: Vec<Type<'_>> = types.iter().map(|ty| ty.writable()).collect();
    let list = |spell: fn(Type<'_>) -> String| writable.iter().map(|&ty| spell(ty)).collect::<Vec<_>>().join(", ");
    let mut spellings = vec![list(|ty| ty.to_string()), list(|ty| ty.qualified())];
    spellings.dedup();
    // A very long type prints with an ellipsis.
    spellings.retain(|spelling| !spelling.contains('…'));
    spellings
}
