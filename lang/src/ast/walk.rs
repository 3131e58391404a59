//! A generic walk over syntax trees.

use super::{
    Body, Bounds, CaseBody, Class, EnumConstant, Expr, ExprKind, Label, LambdaBody, LambdaParam, Member, Method,
    MethodKind, Modifiers, Param, Pattern, PatternKind, Resource, Stmt, StmtKind, Switch, Tested, Type, TypeKind,
    TypeParam, Variable,
};
use crate::Span;

/// A declaration, statement, expression or type.
#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
    Class(&'a Class),
    Constant(&'a EnumConstant),
    Method(&'a Method),
    /// A field or a local variable.
    Variable(&'a Variable),
    Param(&'a Param),
    TypeParam(&'a TypeParam),
    Stmt(&'a Stmt),
    Expr(&'a Expr),
    Type(&'a Type),
}

impl<'a> Node<'a> {
    /// Holds the spans of all its children. Variables that are declared together overlap.
    pub fn span(self) -> Span {
        let declaration = |modifiers: &Modifiers, ty: &Type, last: Span| {
            let start = modifiers.span().unwrap_or(ty.span);
            Span { end: ty.span.end.max(last.end), ..start }
        };
        match self {
            Node::Class(Class { span, .. })
            | Node::Constant(EnumConstant { span, .. })
            | Node::Method(Method { span, .. })
            | Node::TypeParam(TypeParam { span, .. })
            | Node::Stmt(Stmt { span, .. })
            | Node::Expr(Expr { span, .. })
            | Node::Type(Type { span, .. }) => *span,
            Node::Variable(it) => {
                declaration(&it.modifiers, &it.ty, it.init.as_ref().map_or(it.name.span, |init| init.span))
            }
            Node::Param(it) => declaration(&it.modifiers, &it.ty, it.name.span),
        }
    }

    /// The nodes directly below this one, in source order. Annotations are left out.
    pub fn children(self) -> Vec<Node<'a>> {
        let mut all = Children(Vec::new());
        match self {
            Node::Class(class) => all.of_class(class),
            Node::Constant(it) => all.exprs(&it.args).add(it.body.as_deref(), Node::Class),
            Node::Method(method) => all.of_method(method),
            Node::Variable(it) => all.types([&it.ty]).exprs(&it.init),
            Node::Param(it) => all.types([&it.ty]),
            Node::TypeParam(it) => all.bounds(&it.bounds),
            Node::Stmt(stmt) => all.of_stmt(stmt),
            Node::Expr(expr) => all.of_expr(expr),
            Node::Type(ty) => all.of_type(ty),
        };
        all.0
    }

    /// This node and all below it, parents first.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        let mut unseen = vec![self];
        std::iter::from_fn(move || {
            let next = unseen.pop()?;
            unseen.extend(next.children().into_iter().rev());
            Some(next)
        })
    }
}

impl Modifiers {
    /// From the first keyword or annotation to the last; nothing if there is none.
    pub fn span(&self) -> Option<Span> {
        let all = || self.keywords.iter().map(|&(_, span)| span).chain(self.annotations.iter().map(|it| it.span));
        Some(all().min()?.to(all().max()?))
    }
}

struct Children<'a>(Vec<Node<'a>>);

impl<'a> Children<'a> {
    fn add<T>(&mut self, items: impl IntoIterator<Item = &'a T>, node: fn(&'a T) -> Node<'a>) -> &mut Self {
        self.0.extend(items.into_iter().map(node));
        self
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> &mut Self {
        self.add(exprs, Node::Expr)
    }

    fn stmts(&mut self, stmts: impl IntoIterator<Item = &'a Stmt>) -> &mut Self {
        self.add(stmts, Node::Stmt)
    }

    fn types(&mut self, types: impl IntoIterator<Item = &'a Type>) -> &mut Self {
        self.add(types, Node::Type)
    }

    fn bounds(&mut self, bounds: &'a Bounds) -> &mut Self {
        self.types(bounds.upper.as_deref()).types(bounds.lower.as_deref())
    }

    fn pattern(&mut self, pattern: &'a Pattern) -> &mut Self {
        self.0.extend(pattern.descendants().filter_map(|part| match &part.kind {
            PatternKind::Any => None,
            PatternKind::Binding(param) => Some(Node::Param(param)),
            PatternKind::Record { ty, .. } => Some(Node::Type(ty)),
        }));
        self
    }

    fn of_class(&mut self, class: &'a Class) -> &mut Self {
        self.add(&class.type_params, Node::TypeParam).add(&class.components, Node::Param);
        self.types(&class.extends).types(&class.implements).types(&class.permits);
        for member in &class.members {
            match member {
                Member::Constant(it) => self.0.push(Node::Constant(it)),
                Member::Field(it) => self.0.push(Node::Variable(it)),
                Member::Method(it) => self.0.push(Node::Method(it)),
                Member::Class(it) => self.0.push(Node::Class(it)),
                Member::Initializer(it) => self.0.extend(it.block.stmts.iter().map(Node::Stmt)),
            }
        }
        self
    }

    fn of_method(&mut self, method: &'a Method) -> &mut Self {
        let result = if let MethodKind::Method(result) = &method.kind { Some(result) } else { None };
        self.add(&method.type_params, Node::TypeParam)
            .types(result)
            .add(&method.params, Node::Param)
            .types(&method.throws);
        if let Body::Parsed(block) = &method.body { self.stmts(&block.stmts) } else { self }
    }

    fn of_type(&mut self, ty: &'a Type) -> &mut Self {
        match &ty.kind {
            TypeKind::Primitive(_) | TypeKind::Void | TypeKind::Null | TypeKind::Var => self,
            TypeKind::Named(segments) => self.types(segments.iter().flat_map(|segment| segment.args.iter().flatten())),
            TypeKind::Array(component) => self.types([&**component]),
            TypeKind::Intersection(parts) | TypeKind::Union(parts) => self.types(parts),
            TypeKind::Wildcard(bounds) => self.bounds(bounds),
        }
    }

    fn of_switch(&mut self, switch: &'a Switch) -> &mut Self {
        self.exprs([&switch.selector]);
        for case in &switch.cases {
            for label in &case.labels {
                match label {
                    Label::Value(value) => self.exprs([value]),
                    Label::Pattern(pattern) => self.pattern(pattern),
                    Label::Default(_) => self,
                };
            }
            self.exprs(&case.guard);
            match &case.body {
                CaseBody::Statements(stmts) => self.stmts(stmts),
                CaseBody::Expr(value) => self.exprs([value]),
                CaseBody::Stmt(stmt) => self.stmts([&**stmt]),
            };
        }
        self
    }

    fn of_stmt(&mut self, stmt: &'a Stmt) -> &mut Self {
        match &stmt.kind {
            StmtKind::Empty | StmtKind::Error | StmtKind::Break(_) | StmtKind::Continue(_) => self,
            StmtKind::Block(block) => self.stmts(&block.stmts),
            StmtKind::Locals(variables) => self.add(variables, Node::Variable),
            StmtKind::Class(class) => self.add([&**class], Node::Class),
            StmtKind::Expr(value) | StmtKind::Yield(value) | StmtKind::Throw(value) => self.exprs([value]),
            StmtKind::Return(value) => self.exprs(value),
            StmtKind::ConstructorCall(call) => self.exprs(&call.outer).types(&call.type_args).exprs(&call.args),
            StmtKind::If { condition, then, otherwise } => {
                self.exprs([condition]).stmts([&**then]).stmts(otherwise.as_deref())
            }
            StmtKind::While { condition, body } => self.exprs([condition]).stmts([&**body]),
            StmtKind::DoWhile { body, condition } => self.stmts([&**body]).exprs([condition]),
            StmtKind::For { init, condition, update, body } => {
                self.stmts(init).exprs(condition).exprs(update).stmts([&**body])
            }
            StmtKind::ForEach { variable, iterable, body } => {
                self.add([&**variable], Node::Param).exprs([iterable]).stmts([&**body])
            }
            StmtKind::Labeled { body, .. } => self.stmts([&**body]),
            StmtKind::Switch(switch) => self.of_switch(switch),
            StmtKind::Try(it) => {
                self.0.extend(it.resources.iter().map(|resource| match resource {
                    Resource::Declared(variable) => Node::Variable(variable),
                    Resource::Existing(value) => Node::Expr(value),
                }));
                self.stmts(&it.body.stmts);
                for catch in &it.catches {
                    self.add([&catch.param], Node::Param).stmts(&catch.body.stmts);
                }
                self.stmts(it.finally.iter().flat_map(|finally| &finally.stmts))
            }
            StmtKind::Synchronized { lock, body } => self.exprs([lock]).stmts(&body.stmts),
            StmtKind::Assert { condition, message } => self.exprs([condition]).exprs(message),
        }
    }

    fn of_expr(&mut self, expr: &'a Expr) -> &mut Self {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Error => self,
            ExprKind::This(qualifier) | ExprKind::Super(qualifier) => self.types(qualifier.as_deref()),
            ExprKind::Type(ty) | ExprKind::ClassLiteral(ty) => self.types([&**ty]),
            ExprKind::Parenthesized(inner)
            | ExprKind::Field { target: inner, .. }
            | ExprKind::Unary { operand: inner, .. }
            | ExprKind::Step { target: inner, .. } => self.exprs([&**inner]),
            ExprKind::Index { array: left, index: right }
            | ExprKind::Binary { left, right, .. }
            | ExprKind::Assign { target: left, value: right, .. } => self.exprs([&**left, &**right]),
            ExprKind::Call(call) => self.exprs(&call.target).types(&call.type_args).exprs(&call.args),
            ExprKind::New(new) => self
                .exprs(&new.outer)
                .types(&new.type_args)
                .types([&new.ty])
                .exprs(&new.args)
                .add(new.body.as_deref(), Node::Class),
            ExprKind::NewArray { ty, lengths, init } => self.exprs(lengths).types([&**ty]).exprs(init.as_deref()),
            ExprKind::ArrayInit(items) => self.exprs(items),
            ExprKind::Conditional { condition, then, otherwise } => self.exprs([&**condition, &**then, &**otherwise]),
            ExprKind::Cast { ty, operand } => self.types([&**ty]).exprs([&**operand]),
            ExprKind::InstanceOf(test) => match &test.tested {
                Tested::Type(ty) => self.exprs([&test.operand]).types([ty]),
                Tested::Pattern(pattern) => self.exprs([&test.operand]).pattern(pattern),
            },
            ExprKind::Switch(switch) => self.of_switch(switch),
            ExprKind::Lambda(lambda) => {
                let typed =
                    lambda.params.iter().filter_map(|it| if let LambdaParam::Typed(it) = it { Some(it) } else { None });
                self.add(typed, Node::Param);
                match &lambda.body {
                    LambdaBody::Expr(value) => self.exprs([value]),
                    LambdaBody::Block(block) => self.stmts(&block.stmts),
                }
            }
            ExprKind::MethodRef(reference) => self.exprs([&reference.target]).types(&reference.type_args),
        }
    }
}
