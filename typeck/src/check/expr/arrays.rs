//! Array creation, initialisers and indexing.

use crate::Program;
use crate::calculus::{Type, TypeId, TypeList};
use crate::check::poly::Target;
use crate::tree::{Expr, ExprKind};
use jl5_lang::{Code, Diagnostic, Span, ast};

impl Program {
    pub(super) fn new_array(
        &mut self,
        written: &ast::Type,
        lengths: &[ast::Expr],
        init: Option<&ast::Expr>,
        span: Span,
    ) -> Expr {
        let ty = self.resolve_type(written, &self.env.clone());
        if let Some(init) = init {
            return Expr { span, ..self.check(init, Target::declared(ty, written.span)) };
        }
        self.can_create_array(ty, span);
        let lengths = lengths.iter().map(|length| self.check(length, Target::of(TypeId::INT))).collect();
        Expr::new(ExprKind::NewArray { lengths }, ty, span)
    }

    pub(in crate::check) fn array_initializer(&mut self, items: &[ast::Expr], target: Target, span: Span) -> Expr {
        let component = match self.types.kind(target.ty) {
            Type::Array(component) => component,
            Type::Error => TypeId::ERROR,
            _ => {
                let message =
                    format!("`{}` is not an array type, so it takes no list of values", self.spell(target.ty));
                self.refuse_type(Diagnostic::new(Code::Mismatch, span, message))
            }
        };
        self.can_create_array(component, span);
        let items = items.iter().map(|item| self.check(item, Target { ty: component, ..target })).collect();
        Expr::new(ExprKind::ArrayOf(items), self.types.array(component), span)
    }

    /// An array checks what is stored in it, so its element type must survive erasure. Reports if not.
    pub(in crate::check) fn can_create_array(&mut self, mut ty: TypeId, span: Span) -> bool {
        while let Type::Array(component) = self.types.kind(ty) {
            ty = component;
        }
        let is_allowed = self.types.is_reifiable(ty) || self.types.has_error(ty);
        if !is_allowed {
            let diagnostic = Diagnostic::new(
                Code::NotReifiable,
                span,
                format!("an array of `{}` cannot be created", self.spell(ty)),
            )
            .note("an array checks each store at run time, when type arguments are erased")
            .help("use a `List` instead");
            self.report(diagnostic);
        }
        is_allowed
    }

    pub(super) fn index(&mut self, array: &ast::Expr, index: &ast::Expr, span: Span) -> Expr {
        let array = self.value(array);
        let index = self.check(index, Target::of(TypeId::INT));
        match self.component_type(array.ty) {
            Some(component) => {
                Expr::new(ExprKind::Index { array: Box::new(array), index: Box::new(index) }, component, span)
            }
            None => {
                let diagnostic = Diagnostic::new(
                    Code::BadOperand,
                    array.span,
                    format!("`{}` is not an array, so it cannot be indexed", self.spell(array.ty)),
                );
                let sites = self.types.member_types(array.ty);
                let classes: Vec<_> = sites.iter().filter_map(|&site| self.types.class_of(site)).collect();
                let accessor = ["get", "charAt"].into_iter().find(|name| {
                    classes.iter().any(|&class| !self.inherited_methods(class, &(*name).into(), 1).is_empty())
                });
                self.refuse_expr(
                    accessor
                        .into_iter()
                        .fold(diagnostic, |diagnostic, name| diagnostic.help(format!("call `.{name}(…)`"))),
                )
            }
        }
    }

    /// The type of the elements, if a value of type `ty` is an array.
    pub(in crate::check) fn component_type(&mut self, ty: TypeId) -> Option<TypeId> {
        let component = |site| if let Type::Array(component) = self.types.kind(site) { Some(component) } else { None };
        if let Some(found) = component(ty).or(Some(ty).filter(|&ty| ty == TypeId::ERROR)) {
            return Some(found);
        }
        let sites = self.types.member_types(ty);
        let arrays: TypeList =
            sites.into_iter().filter(|&site| matches!(self.types.kind(site), Type::Array(_))).collect();
        let components: TypeList = arrays.iter().flat_map(|&array| self.types.components(array)).collect();
        let primitive = components.iter().copied().find(|component| !component.is_reference());
        primitive.or_else(|| (!components.is_empty()).then(|| self.types.meet(&components)))
    }
}
