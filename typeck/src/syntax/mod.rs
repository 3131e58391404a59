//! Finds the syntax nodes at a place, and builds edits from them. Reports see the sources only through this.

pub(crate) mod edits;

use jl5_lang::ast::{self, Expr, ExprKind, Modifiers, Node, SnippetItem};
use jl5_lang::{Edit, Span};

/// The user's code.
#[derive(Clone, Copy)]
pub(crate) enum Syntax<'a> {
    Files(&'a [ast::File]),
    Snippet(&'a ast::Snippet),
}

impl<'a> Syntax<'a> {
    /// The nodes that hold `span`, from the inside out. None for a place in the library.
    pub fn around(self, span: Span) -> impl Iterator<Item = Node<'a>> + Clone + use<'a> {
        let holder = move |nodes: Vec<Node<'a>>| nodes.into_iter().find(|node| node.span().contains(span));
        let path: Vec<Node<'a>> =
            std::iter::successors(holder(self.roots(span)), |node| holder(node.children())).collect();
        path.into_iter().rev()
    }

    /// The expressions that hold `span`, from the inside out.
    pub fn exprs_around(self, span: Span) -> impl Iterator<Item = &'a Expr> + use<'a> {
        self.around(span).filter_map(|node| if let Node::Expr(expr) = node { Some(expr) } else { None })
    }

    pub fn expr_at(self, span: Span) -> Option<&'a Expr> {
        self.exprs_around(span).next().filter(|expr| expr.span == span)
    }

    /// The node directly around the expression at `span`, parentheses aside.
    pub fn parent_of(self, span: Span) -> Option<Node<'a>> {
        self.around(span).find(|node| match node {
            Node::Expr(expr) => expr.span != span && !matches!(expr.kind, ExprKind::Parenthesized(_)),
            _ => true,
        })
    }

    /// The call whose method is named at `name`, and the expression that it is.
    pub fn call_named(self, name: Span) -> Option<(&'a Expr, &'a ast::Call)> {
        let expr = self.exprs_around(name).next()?;
        if let ExprKind::Call(call) = &expr.kind {
            Some((expr, &**call)).filter(|_| call.name.span == name)
        } else {
            None
        }
    }

    pub fn method_around(self, span: Span) -> Option<&'a ast::Method> {
        self.around(span).find_map(|node| if let Node::Method(method) = node { Some(method) } else { None })
    }

    /// The innermost statement or variable that holds `span`, or else the expression typed at a prompt.
    pub fn statement_around(self, span: Span) -> Option<Node<'a>> {
        let around = self.around(span);
        around.clone().find(|node| matches!(node, Node::Stmt(_) | Node::Variable(_))).or_else(|| around.last())
    }

    /// The type that is written at `span`, or that of the variable whose name is.
    pub fn declared_type(self, span: Span) -> Option<&'a ast::Type> {
        match self.around(span).next()? {
            Node::Type(ty) if ty.span == span => Some(ty),
            Node::Variable(ast::Variable { ty, name, .. }) | Node::Param(ast::Param { ty, name, .. })
                if name.span == span =>
            {
                Some(ty)
            }
            _ => None,
        }
    }

    /// The modifiers of the declaration whose name is at `name`.
    pub fn modifiers_of(self, name: Span) -> Option<&'a Modifiers> {
        edits::modifiers(self.declaration(name)?)
    }

    /// The declaration whose name is at `name`.
    pub fn declaration(self, name: Span) -> Option<Node<'a>> {
        self.around(name).find(|node| match node {
            Node::Class(ast::Class { name: own, .. })
            | Node::Method(ast::Method { name: own, .. })
            | Node::Variable(ast::Variable { name: own, .. })
            | Node::Param(ast::Param { name: own, .. }) => own.span == name,
            _ => false,
        })
    }

    /// Adds an import to the file that holds `place`.
    pub fn import(self, place: Span, class: &str) -> Option<Edit> {
        let Syntax::Files(files) = self else {
            return Some(Edit::before(self.roots(place).first()?.span(), format!("import {class}; ")));
        };
        let file = files.iter().find(|file| file.id == place.file)?;
        Some(match (file.imports.last(), file.package.last()) {
            (Some(last), _) => Edit::after(last.span, format!("\nimport {class};")),
            // The semicolon after the package's name has no span, and goes to the import.
            (None, Some(package)) => Edit::after(package.span, format!(";\n\nimport {class}")),
            (None, None) => Edit::before(Span { start: 0, ..place }, format!("import {class};\n")),
        })
    }

    /// The outermost nodes of the file that holds `place`.
    pub fn roots(self, place: Span) -> Vec<Node<'a>> {
        let mut roots: Vec<Node<'a>> = match self {
            Syntax::Files(files) => {
                let file = files.iter().filter(|file| file.id == place.file);
                file.flat_map(|file| &file.classes).map(|class| Node::Class(class)).collect()
            }
            Syntax::Snippet(snippet) => {
                let items = snippet.items.iter().filter_map(|item| match item {
                    SnippetItem::Import(_) => None,
                    SnippetItem::Class(class) => Some(Node::Class(class)),
                    SnippetItem::Method(method) => Some(Node::Method(method)),
                    SnippetItem::Stmt(stmt) => Some(Node::Stmt(stmt)),
                });
                items.chain(snippet.result.iter().map(Node::Expr)).collect()
            }
        };
        roots.retain(|root| root.span().file == place.file);
        roots
    }
}
