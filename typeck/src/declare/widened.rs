//! The methods of Java's library to which jl5 has added a lower-bounded type parameter.
//!
//! Invariant: with each such parameter at its lower bound the signature is Java's, and a class may override that.

use super::MemberSignature;
use crate::Declarations;
use crate::calculus::{Subst, TypeId, TypeList};
use crate::symbols::{MethodId, Signature};

impl Declarations {
    pub(crate) fn is_widened(&mut self, method: MethodId) -> bool {
        let owner = self.class(self.method(method).owner);
        owner.is_library
            && owner.package.starts_with("java.")
            && matches!(self.signature(method).type_params[..], [only] if self.types.lower(only) != TypeId::NULL)
    }

    /// Java's form of `theirs`, if that is widened and `mine` is not.
    pub(super) fn narrowed_for(&mut self, theirs: &MemberSignature, mine: &MemberSignature) -> Option<Signature> {
        let params = &theirs.signature.type_params;
        if params.is_empty() || !mine.signature.type_params.is_empty() || !self.is_widened(theirs.method) {
            return None;
        }
        let bounds: TypeList =
            params.iter().map(|&param| self.types.subst(self.types.lower(param), &theirs.context)).collect();
        let narrow = self.subst_signature(&theirs.signature, &Subst::new(params, &bounds));
        Some(Signature { type_params: Vec::new(), ..narrow })
    }
}
