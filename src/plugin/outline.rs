//! Lists the nodes of a syntax tree in preorder, so that plugins need not know its Rust types.

use super::NodeKind;
use crate::Span;
use jl5_lang::ast::{self, CaseBody, ExprKind, Ident, LambdaBody, LambdaParam, Member, Name, StmtKind, TypeKind};

pub(super) struct Entry {
    pub kind: NodeKind,
    pub span: Span,
    pub name: Option<Name>,
    pub parent: Option<usize>,
    /// The index just past its last descendant.
    pub end: usize,
}

pub(super) fn outline(file: &ast::File, length: u32) -> Vec<Entry> {
    let mut outline = Outline::default();
    outline.node(NodeKind::File, Span { file: file.id, start: 0, end: length }, None, |outline| {
        for import in &file.imports {
            outline.node(NodeKind::Import, import.span, import.path.last(), |outline| outline);
        }
        outline.each(file.classes.iter().map(|class| &**class), Outline::class)
    });
    outline.entries
}

#[derive(Default)]
struct Outline {
    entries: Vec<Entry>,
    parent: Option<usize>,
}

impl Outline {
    fn node(
        &mut self,
        kind: NodeKind,
        span: Span,
        name: Option<&Ident>,
        parts: impl FnOnce(&mut Self) -> &mut Self,
    ) -> &mut Self {
        let index = self.entries.len();
        let parent = self.parent.replace(index);
        self.entries.push(Entry { kind, span, name: name.map(|ident| ident.name.clone()), parent, end: index });
        parts(self);
        (self.entries[index].end, self.parent) = (self.entries.len(), parent);
        self
    }

    fn each<'t, T: 't>(
        &mut self,
        items: impl IntoIterator<Item = &'t T>,
        add: for<'o> fn(&'o mut Self, &T) -> &'o mut Self,
    ) -> &mut Self {
        items.into_iter().fold(self, add)
    }

    fn exprs<'t>(&mut self, exprs: impl IntoIterator<Item = &'t ast::Expr>) -> &mut Self {
        self.each(exprs, Self::expr)
    }

    fn types<'t>(&mut self, types: impl IntoIterator<Item = &'t ast::Type>) -> &mut Self {
        self.each(types, Self::ty)
    }

    fn class(&mut self, class: &ast::Class) -> &mut Self {
        self.node(NodeKind::Class, class.span, Some(&class.name), |outline| {
            let header = outline.modifiers(&class.modifiers).each(&class.type_params, Self::type_param);
            let header = header.each(&class.components, Self::param).types(&class.extends).types(&class.implements);
            header.types(&class.permits).each(&class.members, Self::member)
        })
    }

    fn modifiers(&mut self, modifiers: &ast::Modifiers) -> &mut Self {
        self.each(&modifiers.annotations, |outline, it| {
            outline.node(NodeKind::Annotation, it.span, it.path.last(), |outline| outline.exprs(it.exprs()))
        })
    }

    fn type_param(&mut self, param: &ast::TypeParam) -> &mut Self {
        self.node(NodeKind::TypeParameter, param.span, Some(&param.name), |outline| outline.bounds(&param.bounds))
    }

    fn bounds(&mut self, bounds: &ast::Bounds) -> &mut Self {
        self.types(bounds.upper.as_deref()).types(bounds.lower.as_deref())
    }

    fn member(&mut self, member: &Member) -> &mut Self {
        match member {
            Member::Constant(it) => self.node(NodeKind::Field, it.span, Some(&it.name), |outline| {
                outline.exprs(&it.args).each(it.body.as_deref(), Self::class)
            }),
            Member::Field(it) => self.declared(NodeKind::Field, (&it.modifiers, &it.ty, &it.name), it.init.as_ref()),
            Member::Method(it) => self.node(NodeKind::Method, it.span, Some(&it.name), |outline| {
                let result = if let ast::MethodKind::Method(result) = &it.kind { Some(result) } else { None };
                let body = if let ast::Body::Parsed(block) = &it.body { Some(block) } else { None };
                let header = outline.modifiers(&it.modifiers).each(&it.type_params, Self::type_param).types(result);
                header.each(&it.params, Self::param).types(&it.throws).each(body, Self::block)
            }),
            Member::Initializer(it) => self.block(&it.block),
            Member::Class(it) => self.class(it),
        }
    }

    fn declared(
        &mut self,
        kind: NodeKind,
        (modifiers, ty, name): (&ast::Modifiers, &ast::Type, &Ident),
        init: Option<&ast::Expr>,
    ) -> &mut Self {
        let written =
            modifiers.keywords.iter().map(|&(_, span)| span).chain(modifiers.annotations.iter().map(|it| it.span));
        let spans = written.chain([ty.span]).chain(init.map(|init| init.span));
        let span = spans.fold(name.span, |all, one| Span {
            start: all.start.min(one.start),
            end: all.end.max(one.end),
            ..all
        });
        self.node(kind, span, Some(name), |outline| outline.modifiers(modifiers).ty(ty).exprs(init))
    }

    fn variable(&mut self, it: &ast::Variable) -> &mut Self {
        self.declared(NodeKind::Variable, (&it.modifiers, &it.ty, &it.name), it.init.as_ref())
    }

    fn param(&mut self, it: &ast::Param) -> &mut Self {
        self.declared(NodeKind::Variable, (&it.modifiers, &it.ty, &it.name), None)
    }

    fn ty(&mut self, ty: &ast::Type) -> &mut Self {
        let last = if let TypeKind::Named(segments) = &ty.kind { segments.last() } else { None };
        self.node(NodeKind::Type, ty.span, last.map(|segment| &segment.name), |outline| match &ty.kind {
            TypeKind::Named(segments) => {
                outline.types(segments.iter().flat_map(|segment| segment.args.iter().flatten()))
            }
            TypeKind::Array(component) => outline.ty(component),
            TypeKind::Intersection(parts) | TypeKind::Union(parts) => outline.types(parts),
            TypeKind::Wildcard(bounds) => outline.bounds(bounds),
            TypeKind::Primitive(_) | TypeKind::Void | TypeKind::Null | TypeKind::Var => outline,
        })
    }

    fn block(&mut self, block: &ast::Block) -> &mut Self {
        self.node(NodeKind::Block, block.span, None, |outline| outline.each(&block.stmts, Self::stmt))
    }

    fn switch(&mut self, switch: &ast::Switch) -> &mut Self {
        self.expr(&switch.selector).each(&switch.cases, |outline, case| {
            let head = outline.each(&case.labels, Self::label).exprs(&case.guard);
            match &case.body {
                CaseBody::Statements(stmts) => head.each(stmts, Self::stmt),
                CaseBody::Expr(value) => head.expr(value),
                CaseBody::Stmt(stmt) => head.stmt(stmt),
            }
        })
    }

    fn label(&mut self, label: &ast::Label) -> &mut Self {
        match label {
            ast::Label::Value(value) => self.expr(value),
            ast::Label::Pattern(pattern) => self.pattern(pattern),
            ast::Label::Default(_) => self,
        }
    }

    fn pattern(&mut self, pattern: &ast::Pattern) -> &mut Self {
        self.types(pattern.descendants().filter_map(ast::Pattern::ty))
    }

    fn stmt(&mut self, stmt: &ast::Stmt) -> &mut Self {
        match &stmt.kind {
            StmtKind::Block(block) => self.block(block),
            StmtKind::Class(class) => self.class(class),
            kind => self.node(NodeKind::Statement, stmt.span, None, |outline| outline.stmt_parts(kind)),
        }
    }

    fn stmt_parts(&mut self, kind: &StmtKind) -> &mut Self {
        match kind {
            StmtKind::Empty | StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::Error => self,
            StmtKind::Block(block) => self.block(block),
            StmtKind::Class(class) => self.class(class),
            StmtKind::Locals(variables) => self.each(variables, Self::variable),
            StmtKind::Expr(value) | StmtKind::Yield(value) | StmtKind::Throw(value) => self.expr(value),
            StmtKind::Return(value) => self.exprs(value),
            StmtKind::ConstructorCall(it) => self.exprs(&it.outer).types(&it.type_args).exprs(&it.args),
            StmtKind::If { condition, then, otherwise } => {
                self.expr(condition).stmt(then).each(otherwise.as_deref(), Self::stmt)
            }
            StmtKind::While { condition, body } => self.expr(condition).stmt(body),
            StmtKind::DoWhile { body, condition } => self.stmt(body).expr(condition),
            StmtKind::For { init, condition, update, body } => {
                self.each(init, Self::stmt).exprs(condition).exprs(update).stmt(body)
            }
            StmtKind::ForEach { variable, iterable, body } => self.param(variable).expr(iterable).stmt(body),
            StmtKind::Labeled { body, .. } => self.stmt(body),
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Try(it) => self
                .each(&it.resources, |outline, resource| match resource {
                    ast::Resource::Declared(variable) => outline.variable(variable),
                    ast::Resource::Existing(value) => outline.expr(value),
                })
                .block(&it.body)
                .each(&it.catches, |outline, catch| outline.param(&catch.param).block(&catch.body))
                .each(&it.finally, Self::block),
            StmtKind::Synchronized { lock, body } => self.expr(lock).block(body),
            StmtKind::Assert { condition, message } => self.expr(condition).exprs(message),
        }
    }

    fn expr(&mut self, expr: &ast::Expr) -> &mut Self {
        let (kind, name) = match &expr.kind {
            ExprKind::Literal(_) => (NodeKind::Literal, None),
            ExprKind::Name(name) | ExprKind::Field { name, .. } => (NodeKind::Name, Some(name)),
            ExprKind::Call(call) => (NodeKind::Call, Some(&call.name)),
            ExprKind::New(_) => (NodeKind::New, None),
            ExprKind::Lambda(_) => (NodeKind::Lambda, None),
            ExprKind::MethodRef(reference) => (NodeKind::Reference, reference.name.as_ref()),
            ExprKind::Conditional { .. } => (NodeKind::Conditional, None),
            _ => (NodeKind::Expression, None),
        };
        self.node(kind, expr.span, name, |outline| outline.expr_parts(&expr.kind))
    }

    fn expr_parts(&mut self, kind: &ExprKind) -> &mut Self {
        match kind {
            ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Error => self,
            ExprKind::This(qualifier) | ExprKind::Super(qualifier) => self.types(qualifier.as_deref()),
            ExprKind::Type(ty) | ExprKind::ClassLiteral(ty) => self.ty(ty),
            ExprKind::Parenthesized(inner)
            | ExprKind::Field { target: inner, .. }
            | ExprKind::Unary { operand: inner, .. }
            | ExprKind::Step { target: inner, .. } => self.expr(inner),
            ExprKind::Index { array: left, index: right }
            | ExprKind::Binary { left, right, .. }
            | ExprKind::Assign { target: left, value: right, .. } => self.expr(left).expr(right),
            ExprKind::Call(it) => self.exprs(&it.target).types(&it.type_args).exprs(&it.args),
            ExprKind::New(it) => self
                .exprs(&it.outer)
                .types(&it.type_args)
                .ty(&it.ty)
                .exprs(&it.args)
                .each(it.body.as_deref(), Self::class),
            ExprKind::NewArray { ty, lengths, init } => self.ty(ty).exprs(lengths).exprs(init.as_deref()),
            ExprKind::ArrayInit(items) => self.exprs(items),
            ExprKind::Conditional { condition, then, otherwise } => self.expr(condition).expr(then).expr(otherwise),
            ExprKind::Cast { ty, operand } => self.ty(ty).expr(operand),
            ExprKind::InstanceOf(it) => match &it.tested {
                ast::Tested::Type(ty) => self.expr(&it.operand).ty(ty),
                ast::Tested::Pattern(pattern) => self.expr(&it.operand).pattern(pattern),
            },
            ExprKind::Switch(switch) => self.switch(switch),
            ExprKind::Lambda(it) => {
                let header = self.each(&it.params, |outline, param| match param {
                    LambdaParam::Bare(name) => {
                        outline.node(NodeKind::Variable, name.span, Some(name), |outline| outline)
                    }
                    LambdaParam::Typed(param) => outline.param(param),
                });
                match &it.body {
                    LambdaBody::Expr(result) => header.expr(result),
                    LambdaBody::Block(block) => header.block(block),
                }
            }
            ExprKind::MethodRef(it) => self.expr(&it.target).types(&it.type_args),
        }
    }
}
