//! Array creation, initialisers and indexing.

use super::Checker;
use crate::calculus::{Type, TypeId, TypeList};
use crate::fault::{ExprFault, Target};
use crate::tree::{Expr, ExprKind};
use jl5_lang::{Span, ast};

impl Checker<'_> {
    pub(super) fn new_array(
        &mut self,
        written: &ast::Type,
        lengths: &[ast::Expr],
        init: Option<&ast::Expr>,
        span: Span,
    ) -> Expr {
        let ty = self.decls.resolve_type(written, &self.env);
        if let Some(init) = init {
            return Expr { span, ..self.check(init, Target::declared(ty, written.span)) };
        }
        self.can_create_array(ty, span);
        let lengths = lengths.iter().map(|length| self.check(length, Target::of(TypeId::INT))).collect();
        Expr::new(ExprKind::NewArray { lengths }, ty, span)
    }

    pub(super) fn array_initializer(&mut self, items: &[ast::Expr], target: Target, span: Span) -> Expr {
        let component = match self.decls.types.kind(target.ty) {
            Type::Array(component) => component,
            Type::Error => TypeId::ERROR,
            _ => self.refuse_type(span, ExprFault::ArrayInitOfOtherType(target.ty)),
        };
        self.can_create_array(component, span);
        let items = items.iter().map(|item| self.check(item, Target { ty: component, ..target })).collect();
        Expr::new(ExprKind::ArrayOf(items), self.decls.types.array(component), span)
    }

    /// An array checks what is stored in it, so its element type must survive erasure. Reports if not.
    pub(super) fn can_create_array(&mut self, mut ty: TypeId, span: Span) -> bool {
        while let Type::Array(component) = self.decls.types.kind(ty) {
            ty = component;
        }
        let is_allowed = self.decls.types.is_reifiable(ty) || self.decls.types.has_error(ty);
        if !is_allowed {
            self.fault(span, ExprFault::GenericArray(ty));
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
            None => self.refuse_expr(array.span, ExprFault::NotIndexable(array.ty)),
        }
    }

    /// The type of the elements, if a value of type `ty` is an array.
    pub(super) fn component_type(&mut self, ty: TypeId) -> Option<TypeId> {
        let component =
            |site| if let Type::Array(component) = self.decls.types.kind(site) { Some(component) } else { None };
        if let Some(found) = component(ty).or(Some(ty).filter(|&ty| ty == TypeId::ERROR)) {
            return Some(found);
        }
        let sites = self.decls.types.member_types(ty);
        let arrays: TypeList =
            sites.into_iter().filter(|&site| matches!(self.decls.types.kind(site), Type::Array(_))).collect();
        let components: TypeList = arrays.iter().flat_map(|&array| self.decls.types.components(array)).collect();
        let primitive = components.iter().copied().find(|component| !component.is_reference());
        primitive.or_else(|| (!components.is_empty()).then(|| self.decls.types.meet(&components)))
    }
}
