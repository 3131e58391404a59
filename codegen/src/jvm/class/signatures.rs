//! Generic signatures: Java's (JVMS §4.7.9.1), and jl5's own, which `docs/jvm.md` describes.

use jl5_typeck::Known;
use jl5_typeck::calculus::{ClassId, Type, TypeId, VarId};
use jl5_typeck::description::notation::{ATTRIBUTE, VERSION};
use jl5_typeck::symbols::Signature;
use ristretto_classfile::attributes::Attribute;

use super::ClassWriter;
use crate::jvm::context::Fit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    Java,
    Extended,
}

impl ClassWriter<'_, '_> {
    pub(super) fn signature_attribute(&mut self, notation: Notation, text: &str) -> Attribute {
        match notation {
            Notation::Java => {
                Attribute::Signature { name_index: self.pool.text("Signature"), signature_index: self.pool.text(text) }
            }
            Notation::Extended => Attribute::Unknown {
                name_index: self.pool.text(ATTRIBUTE),
                info: [&VERSION.to_be_bytes(), text.as_bytes()].concat(),
            },
        }
    }

    /// Java's signature of a variable of this type, unless its descriptor says as much.
    pub fn variable_signature(&mut self, ty: TypeId) -> Option<String> {
        let shown = self.cx.widen(ty);
        self.is_generic(shown).then(|| self.type_text(Notation::Java, shown))
    }

    /// For a field or a record's component.
    pub(super) fn variable_signatures(&mut self, ty: TypeId) -> Vec<Attribute> {
        let java = self.variable_signature(ty).map(|text| (Notation::Java, text));
        let extended =
            (self.cx.fit(ty) > Fit::Exact).then(|| (Notation::Extended, self.type_text(Notation::Extended, ty)));
        java.into_iter().chain(extended).map(|(notation, text)| self.signature_attribute(notation, &text)).collect()
    }

    pub(super) fn class_signatures(&mut self) -> Vec<Attribute> {
        let types = &self.cx.source.types;
        let (params, mut supertypes) =
            (types.own_params(self.class).to_vec(), types.class_def(self.class).supertypes.to_vec());
        let is_class = |&ty: &TypeId| types.class_of(ty).is_some_and(|class| !types.class_def(class).is_interface);
        if !supertypes.first().is_some_and(is_class) {
            supertypes.insert(0, TypeId::OBJECT);
        }
        let mut shown: Vec<TypeId> = Vec::new();
        for &supertype in &supertypes {
            let erased = self.cx.erase(supertype);
            if !shown.iter().any(|&earlier| self.cx.erase(earlier) == erased) {
                shown.push(if self.cx.fit(supertype) < Fit::Inexact { supertype } else { erased });
            }
        }
        let is_generic = !params.is_empty() || shown.iter().any(|&ty| self.is_generic(ty));
        let fit = self.cx.fit_of_params(&params).max(self.cx.fit_of_all(&supertypes));
        // Only a named class can be seen from another compilation.
        let is_named = !self.cx.source.class(self.class).name.is_empty();
        let is_extended = is_named && (fit > Fit::Exact || shown.len() < supertypes.len());
        let wanted = [(is_generic, Notation::Java, shown), (is_extended, Notation::Extended, supertypes)];
        let write = |(_, notation, supertypes): (bool, Notation, Vec<TypeId>)| {
            let mut text = self.parameters_text(notation, &params);
            supertypes.into_iter().for_each(|ty| self.push_type(notation, &mut text, ty));
            self.signature_attribute(notation, &text)
        };
        wanted.into_iter().filter(|it| it.0).map(write).collect()
    }

    pub(super) fn is_generic_method(&mut self, signature: &Signature) -> bool {
        let mut types = signature.params.iter().chain([&signature.result]).chain(&signature.throws);
        !signature.type_params.is_empty() || types.any(|&ty| self.is_generic(ty))
    }

    pub(super) fn method_signature(&mut self, notation: Notation, signature: &Signature) -> Attribute {
        let mut text = self.parameters_text(notation, &signature.type_params) + "(";
        signature.params.iter().for_each(|&param| self.push_type(notation, &mut text, param));
        text.push(')');
        self.push_type(notation, &mut text, signature.result);
        if notation == Notation::Extended || signature.throws.iter().any(|&thrown| self.is_generic(thrown)) {
            for &thrown in &signature.throws {
                text.push('^');
                self.push_type(notation, &mut text, thrown);
            }
        }
        self.signature_attribute(notation, &text)
    }

    fn is_generic(&self, ty: TypeId) -> bool {
        match self.cx.source.types.kind(ty) {
            Type::Class(_, args) => !args.is_empty(),
            Type::Array(component) => self.is_generic(component),
            kind => matches!(kind, Type::Var(_)),
        }
    }

    fn type_text(&mut self, notation: Notation, ty: TypeId) -> String {
        let mut text = String::new();
        self.push_type(notation, &mut text, ty);
        text
    }

    fn parameters_text(&mut self, notation: Notation, params: &[VarId]) -> String {
        let mut text = String::new();
        for &param in params {
            let def = self.cx.source.types.var_def(param).clone();
            text += &def.name;
            let bounds = match notation {
                Notation::Extended => [def.upper][..].into(),
                Notation::Java if self.cx.fit_as_bound(def.upper) < Fit::Inexact => {
                    self.cx.source.types.conjuncts(def.upper)
                }
                Notation::Java => [self.cx.widen(def.upper)][..].into(),
            };
            if self.cx.source.types.class_of(bounds[0]).is_some_and(|it| self.cx.source.class(it).is_interface()) {
                text.push(':');
            }
            for bound in bounds {
                text.push(':');
                self.push_type(notation, &mut text, bound);
            }
            if notation == Notation::Extended && def.lower != TypeId::NULL {
                text += ":-";
                self.push_type(notation, &mut text, def.lower);
            }
        }
        if params.is_empty() { text } else { format!("<{text}>") }
    }

    fn push_type(&mut self, notation: Notation, text: &mut String, ty: TypeId) {
        let types = &self.cx.source.types;
        let (opening, parts, closing) = match types.kind(ty) {
            Type::Class(class, args) => {
                text.push('L');
                self.push_class_type(notation, text, class, &self.cx.source.types.list(args));
                return text.push(';');
            }
            Type::Var(var) => return text.extend(["T", &types.var_def(var).name, ";"]),
            Type::Null if notation == Notation::Extended => return text.push('N'),
            Type::Null => ("", [self.cx.source.known_type(Known::Void)][..].into(), ""),
            Type::Array(_) => ("[", types.components(ty), ""),
            _ if ty == TypeId::UNBOUNDED => return text.push('*'),
            Type::Wildcard { upper, lower: TypeId::NULL } => ("+", [upper][..].into(), ""),
            Type::Wildcard { upper: TypeId::OBJECT, lower } => ("-", [lower][..].into(), ""),
            Type::Wildcard { .. } => ("~", types.components(ty), ""),
            Type::Intersection(_) => ("&", types.components(ty), ";"),
            Type::Union(_) => ("|", types.components(ty), ";"),
            _ => return self.push_descriptor(text, ty),
        };
        text.push_str(opening);
        parts.into_iter().for_each(|part| self.push_type(notation, text, part));
        text.push_str(closing);
    }

    fn push_class_type(&mut self, notation: Notation, text: &mut String, class: ClassId, args: &[TypeId]) {
        let (inherited, own) = args.split_at(args.len().saturating_sub(self.cx.source.types.own_params(class).len()));
        match self.cx.source.types.class_def(class).outer {
            Some(outer) => {
                self.mention(class);
                self.push_class_type(notation, text, outer, inherited);
                text.extend([".", &self.cx.source.class(class).name]);
            }
            None => self.push_class_name(text, class),
        }
        if !own.is_empty() {
            text.push('<');
            own.iter().for_each(|&arg| self.push_type(notation, text, arg));
            text.push('>');
        }
    }
}
