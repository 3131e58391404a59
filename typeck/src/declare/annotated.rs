//! What annotation interfaces say about their use, and the annotations that wait to be checked.

use crate::Declarations;
use crate::annotation::{Retention, Target, Usage};
use crate::calculus::ClassId;
use crate::env::Env;
use crate::symbols::ClassSource;
use jl5_lang::ast::{self, ElementValue, ExprKind};
use std::sync::Arc;

/// Something with annotations that only a look into signatures or bodies finds.
pub(crate) enum Annotated {
    /// A local variable, or the parameter of a lambda or `catch`.
    Variable {
        annotations: Vec<ast::Annotation>,
        target: Target,
        ty: ast::Type,
    },
    Type(ast::Type),
}

impl Declarations {
    /// What the annotation interface says about its use.
    pub(crate) fn usage(&mut self, class: ClassId) -> Arc<Usage<ClassId>> {
        if let Some(known) = self.usages.get(&class) {
            return known.clone();
        }
        // Faults in these annotations are found when they are checked like any others.
        let (usage, _) = self.with_log(self.log.branch(), |decls| match decls.class(class).source.clone() {
            ClassSource::Written(decl) => decls.written_usage(class, &decl),
            ClassSource::Described(..) => decls.described_usage(class).unwrap_or_default(),
        });
        self.usages.entry(class).or_insert(Arc::new(usage)).clone()
    }

    pub(crate) fn note_variable(&mut self, modifiers: &ast::Modifiers, ty: &ast::Type, target: Target, env: &Env) {
        if !modifiers.annotations.is_empty() && !self.unit(env.unit).is_library {
            let variable = Annotated::Variable { annotations: modifiers.annotations.clone(), target, ty: ty.clone() };
            self.annotated.push((variable, env.clone()));
        }
    }

    pub(crate) fn note_written_type(&mut self, written: &ast::Type, env: &Env) {
        if written.is_annotated() && !self.unit(env.unit).is_library {
            self.annotated.push((Annotated::Type(written.clone()), env.clone()));
        }
    }

    pub(crate) fn take_annotated(&mut self) -> Option<(Annotated, Env)> {
        self.annotated.pop()
    }

    /// An enum constant can only be written by its name, so no expression has to be checked for this.
    fn written_usage(&mut self, class: ClassId, decl: &ast::Class) -> Usage<ClassId> {
        let env = self.header_env(class);
        let mut usage = Usage::default();
        for annotation in &decl.modifiers.annotations {
            let meta = self.resolve_class_name(&ast::Type::named(&annotation.path, annotation.span), &env);
            let Some(meta) = meta.map(|meta| self.class(meta)).filter(|it| it.package == "java.lang.annotation") else {
                continue;
            };
            let mut names = annotation.values().iter().filter_map(constant_name);
            match &*meta.name {
                "Retention" => usage.retention = names.find_map(Retention::named).unwrap_or_default(),
                "Target" => usage.targets = Some(names.filter_map(Target::named).collect()),
                "Documented" => usage.is_documented = true,
                "Inherited" => usage.is_inherited = true,
                "Repeatable" => {
                    if let [ElementValue::Expr(ast::Expr { kind: ExprKind::ClassLiteral(ty), .. })] =
                        annotation.values()
                    {
                        usage.container = self.resolve_class_name(ty, &env);
                    }
                }
                _ => {}
            }
        }
        let optional = decl.members.iter().filter_map(|member| match member {
            ast::Member::Method(element) if element.default.is_some() => Some(element.name.name.clone()),
            _ => None,
        });
        Usage { optional: optional.collect(), ..usage }
    }
}

fn constant_name(value: &ElementValue) -> Option<&str> {
    match &value.expr()?.kind {
        ExprKind::Name(name) | ExprKind::Field { name, .. } => Some(&name.name),
        _ => None,
    }
}
