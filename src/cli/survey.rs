//! What `compare` and `migrate` need to tell whether two checks of one program agree.
//!
//! Invariant: all is plain text, since the views of one compilation mean nothing in another.

use jl5::inference::Call;
use jl5::types::{Method, Type, TypeKind};

/// The code that a call reaches.
#[derive(Clone, Debug)]
pub struct Overload(Vec<String>);

impl Overload {
    pub fn of(call: &Call<'_>) -> Overload {
        let packing = if call.is_varargs() { "..." } else { "" };
        let slot = |method: Method<'_>| {
            let params: Vec<String> =
                method.parameters().into_iter().map(|param| param.erasure().qualified()).collect();
            let owner = if method.is_virtual() { String::new() } else { method.owner().to_string() };
            format!("{owner}.{}({}){packing}", method.name(), params.join(","))
        };
        Overload(call.method().overridden().into_iter().chain([call.method()]).map(slot).collect())
    }

    /// A method and one that overrides it are the same overload: the receiver decides at run time.
    pub fn is_same(&self, other: &Overload) -> bool {
        self.0.iter().any(|slot| other.0.contains(slot))
    }
}

/// A spelling that does not depend on the order of parts; nothing if one of the types has an error.
pub fn canonical(types: &[Type<'_>]) -> Option<String> {
    Some(spell_all(types, &mut Vec::new())?.join(","))
}

fn spell_all<'a>(types: &[Type<'a>], wildcards: &mut Vec<Type<'a>>) -> Option<Vec<String>> {
    types.iter().map(|&ty| spell(ty, wildcards)).collect()
}

/// `wildcards` holds those that enclose `ty`, since one may refer to itself.
fn spell<'a>(ty: Type<'a>, wildcards: &mut Vec<Type<'a>>) -> Option<String> {
    let mut sorted = |parts: &[Type<'a>], separator| {
        let mut parts = spell_all(parts, wildcards)?;
        parts.sort();
        Some(format!("({})", parts.join(separator)))
    };
    Some(match ty.kind() {
        TypeKind::Error => return None,
        TypeKind::Intersection(parts) => sorted(&parts, "&")?,
        TypeKind::Union(members) => sorted(&members, "|")?,
        TypeKind::Class(class, args) => format!("{class}<{}>", spell_all(&args, wildcards)?.join(",")),
        TypeKind::Array(component) => spell(component, wildcards)? + "[]",
        TypeKind::Capture(wildcard) => format!("#{}", spell(wildcard, wildcards)?),
        TypeKind::Wildcard(..) if wildcards.contains(&ty) => "…".to_owned(),
        TypeKind::Wildcard(upper, lower) => {
            wildcards.push(ty);
            let bounds = spell_all(&[upper, lower], wildcards);
            wildcards.pop();
            format!("?({})", bounds?.join(","))
        }
        _ => ty.to_string(),
    })
}

/// Source text on one short line.
pub fn quote(text: &str) -> String {
    const MAX_LENGTH: usize = 70;
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let cut = text.char_indices().nth(MAX_LENGTH).map(|(end, _)| format!("{}…", &text[..end]));
    jl5::printable(&cut.unwrap_or(text))
}
