//! The descriptors by which the JVM knows the members of the JDK and of the class path.
//!
//! They come from descriptions, since the calculus forgets which bound of a type parameter came first.

use crate::Declarations;
use crate::calculus::{ClassId, Type, TypeId};
use crate::description::{MethodDescription, ParameterDescription, TypeDescription, notation};
use crate::symbols::{FieldId, FieldSource, MethodId, MethodSource};

impl Declarations {
    /// Nothing if neither the JDK nor a class file declares the method.
    /// The constructor of an inner class takes the outer instance first.
    pub fn method_descriptor(&mut self, method: MethodId) -> Option<String> {
        let symbol = self.method(method);
        let (owner, name) = (symbol.owner, (!symbol.is_constructor).then(|| symbol.name.clone()));
        if let MethodSource::Described(described) = &symbol.source {
            return Some(self.descriptor_in(owner, described));
        }
        self.jdk_counterpart(owner)?;
        let signature = self.signature(method);
        let params = self.erase_signature(&signature).params;
        let params: String = params.into_iter().map(|param| self.erased_descriptor(param)).collect();
        let params = format!("({}{params})", self.outer_descriptor(owner, name.is_none()));
        // The library may redeclare what the JDK's class only inherits.
        self.types.ancestors(owner).iter().find_map(|&ancestor| {
            let class = self.jdk_counterpart(ancestor).or_else(|| self.description(ancestor))?;
            let namesakes = class.members.get().methods.iter().filter(|other| other.name == name);
            namesakes.map(|other| self.descriptor_in(ancestor, other)).find(|other| other.starts_with(&params))
        })
    }

    /// Nothing if neither the JDK nor a class file declares the field.
    pub fn field_descriptor(&self, field: FieldId) -> Option<String> {
        let symbol = self.field(field);
        let described = match &symbol.source {
            FieldSource::Described(described) => described.clone(),
            _ => self
                .jdk_counterpart(symbol.owner)?
                .members
                .get()
                .fields
                .iter()
                .find(|it| it.name == symbol.name)?
                .clone(),
        };
        let erased = || erase(&described.ty, &self.described_parameters(symbol.owner));
        Some(described.descriptor.as_ref().map_or_else(erased, ToString::to_string))
    }

    fn descriptor_in(&self, class: ClassId, method: &MethodDescription) -> String {
        if let Some(descriptor) = &method.descriptor {
            return descriptor.to_string();
        }
        let scope = [method.signature.type_params.clone(), self.described_parameters(class)].concat();
        let params: String = method.signature.params.iter().map(|param| erase(param, &scope)).collect();
        let outer = self.outer_descriptor(class, method.name.is_none());
        format!("({outer}{params}){}", erase(&method.signature.result, &scope))
    }

    fn outer_descriptor(&self, class: ClassId, is_constructor: bool) -> String {
        let outer = self.with_outer_instances(Some(class)).nth(1).filter(|_| is_constructor);
        outer.map(|outer| self.class_descriptor(outer)).unwrap_or_default()
    }

    fn class_descriptor(&self, class: ClassId) -> String {
        format!("L{};", self.class(class).binary_name.replace('.', "/"))
    }

    fn erased_descriptor(&self, ty: TypeId) -> String {
        match (self.types.kind(ty), self.types.class_of(ty)) {
            (Type::Primitive(primitive), _) => notation::letter(primitive).into(),
            (Type::Array(component), _) => format!("[{}", self.erased_descriptor(component)),
            (_, class) => self.class_descriptor(class.unwrap_or(ClassId::OBJECT)),
        }
    }

    /// The type parameters that the members of `class` can name, innermost first.
    fn described_parameters(&self, class: ClassId) -> Vec<ParameterDescription> {
        let classes = self.with_outer_instances(Some(class));
        let described = classes.filter_map(|class| self.jdk_counterpart(class).or_else(|| self.description(class)));
        described.flat_map(|class| class.header.type_params.clone()).collect()
    }
}

/// Only the built-in signatures come here, and their bounds form no cycle.
fn erase(ty: &TypeDescription, scope: &[ParameterDescription]) -> String {
    let first = match ty {
        TypeDescription::Primitive(primitive) => return notation::letter(*primitive).into(),
        TypeDescription::Void => return "V".to_owned(),
        TypeDescription::Class { name, .. } => return format!("L{name};"),
        TypeDescription::Array(component) => return format!("[{}", erase(component, scope)),
        TypeDescription::Parameter(name) => {
            scope.iter().find(|param| param.name == *name).and_then(|param| param.bounds.upper.as_deref())
        }
        TypeDescription::Intersection(parts) => parts.first(),
        TypeDescription::Null | TypeDescription::Union(_) | TypeDescription::Wildcard(_) => None,
    };
    first.map_or_else(|| "Ljava/lang/Object;".to_owned(), |first| erase(first, scope))
}
