//! Writes trees with every grouping spelt out, so that tests can compare them as text.

use jl5_lang::ast::*;

fn list<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

pub fn ty(written: &Type) -> String {
    match &written.kind {
        TypeKind::Primitive(primitive) => primitive.keyword().to_owned(),
        TypeKind::Void => "void".to_owned(),
        TypeKind::Null => "null".to_owned(),
        TypeKind::Var => "VAR".to_owned(),
        TypeKind::Named(segments) => list(segments, ".", |segment| match &segment.args {
            Some(args) => format!("{}<{}>", segment.name.name, list(args, ", ", ty)),
            None => segment.name.name.to_string(),
        }),
        TypeKind::Array(element) => format!("{}[]", ty(element)),
        TypeKind::Intersection(parts) => format!("and({})", list(parts, ", ", ty)),
        TypeKind::Union(parts) => format!("or({})", list(parts, ", ", ty)),
        TypeKind::Wildcard(Bounds { upper, lower }) => {
            let bound = |bound: &Option<Box<Type>>| bound.as_deref().map(ty).unwrap_or_default();
            format!("?[{}..{}]", bound(lower), bound(upper))
        }
    }
}

pub fn expr(written: &Expr) -> String {
    let qualified = |outer: &Option<Box<Type>>| outer.as_deref().map(|outer| ty(outer) + ".").unwrap_or_default();
    match &written.kind {
        ExprKind::Literal(Literal::Int(value)) => value.to_string(),
        ExprKind::Literal(other) => format!("{other:?}"),
        ExprKind::Name(name) => name.name.to_string(),
        ExprKind::This(outer) => qualified(outer) + "this",
        ExprKind::Super(outer) => qualified(outer) + "super",
        ExprKind::Type(named) => format!("type({})", ty(named)),
        ExprKind::ClassLiteral(named) => format!("class({})", ty(named)),
        ExprKind::Parenthesized(inner) => format!("paren({})", expr(inner)),
        ExprKind::Field { target, name } => format!("{}.{}", expr(target), name.name),
        ExprKind::Index { array, index } => format!("{}[{}]", expr(array), expr(index)),
        ExprKind::Call(call) => {
            let target = call.target.as_ref().map(|target| expr(target) + ".").unwrap_or_default();
            let type_args = list(&call.type_args, "", |arg| format!("<{}>", ty(arg)));
            format!("{target}{type_args}{}({})", call.name.name, list(&call.args, ", ", expr))
        }
        ExprKind::New(new) => format!("new({}; {})", ty(&new.ty), list(&new.args, ", ", expr)),
        ExprKind::NewArray { ty: array, lengths, init } => {
            format!("array({}; {})", ty(array), init.as_deref().map_or_else(|| list(lengths, ", ", expr), expr))
        }
        ExprKind::ArrayInit(elements) => format!("{{{}}}", list(elements, ", ", expr)),
        ExprKind::Unary { op, operand } => format!("({}{})", op.symbol(), expr(operand)),
        ExprKind::Step { op, is_prefix: true, target } => format!("({0}{0}{1})", op.symbol(), expr(target)),
        ExprKind::Step { op, target, .. } => format!("({1}{0}{0})", op.symbol(), expr(target)),
        ExprKind::Binary { op, left, right, .. } => format!("({} {} {})", expr(left), op.symbol(), expr(right)),
        ExprKind::Assign { op, target, value } => {
            format!("({} {}= {})", expr(target), op.map_or("", BinaryOp::symbol), expr(value))
        }
        ExprKind::Conditional { condition, then, otherwise } => {
            format!("({} ? {} : {})", expr(condition), expr(then), expr(otherwise))
        }
        ExprKind::Cast { ty: target, operand } => format!("cast({}; {})", ty(target), expr(operand)),
        ExprKind::InstanceOf(test) => match &test.tested {
            Tested::Type(tested) => format!("({} is {})", expr(&test.operand), ty(tested)),
            Tested::Pattern(tested) => format!("({} is {})", expr(&test.operand), pattern(tested)),
        },
        ExprKind::Switch(switch) => {
            format!("switch({})", list(&switch.cases, "; ", case))
        }
        ExprKind::Lambda(lambda) => match &lambda.body {
            LambdaBody::Expr(body) => format!("lambda{}({})", lambda.params.len(), expr(body)),
            LambdaBody::Block(body) => format!("lambda{}{{{}}}", lambda.params.len(), list(&body.stmts, "; ", stmt)),
        },
        ExprKind::MethodRef(reference) => {
            format!("{}::{}", expr(&reference.target), reference.name.as_ref().map_or("new", |name| &name.name))
        }
        ExprKind::Error => "ERROR".to_owned(),
    }
}

fn case(case: &Case) -> String {
    let label = |label: &Label| match label {
        Label::Value(value) => expr(value),
        Label::Pattern(written) => pattern(written),
        Label::Default(_) => "default".to_owned(),
    };
    let guard = case.guard.as_ref().map(|guard| format!(" when {}", expr(guard))).unwrap_or_default();
    list(&case.labels, ", ", label) + &guard
}

fn pattern(written: &Pattern) -> String {
    match &written.kind {
        PatternKind::Any => "_".to_owned(),
        PatternKind::Binding(variable) => format!("{} {}", ty(&variable.ty), variable.name.name),
        PatternKind::Record { ty: record, components } => {
            format!("{}({})", ty(record), list(components, ", ", pattern))
        }
    }
}

pub fn stmt(written: &Stmt) -> String {
    match &written.kind {
        StmtKind::Locals(variables) => list(variables, ", ", |local| format!("{}: {}", local.name.name, ty(&local.ty))),
        StmtKind::Expr(value) => expr(value),
        StmtKind::Yield(value) => format!("yield {}", expr(value)),
        StmtKind::Class(class) => format!("{:?} {}", class.kind, class.name.name),
        StmtKind::If { then, otherwise, .. } => {
            format!("if({}; {})", stmt(then), otherwise.as_deref().map(stmt).unwrap_or_default())
        }
        StmtKind::ForEach { variable, .. } => format!("each {}: {}", variable.name.name, ty(&variable.ty)),
        StmtKind::ConstructorCall(call) => format!("construct({})", call.outer.as_ref().map(expr).unwrap_or_default()),
        other => panic!("no shape for {other:?}"),
    }
}
