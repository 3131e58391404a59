//! Declarations in a block or at the prompt.

use super::prelude::*;
use super::types::local_type;
use super::variable::{Declarators, declarators};

pub enum Local {
    Variables(Vec<Variable>),
    Class(Arc<Class>),
    Method(Arc<Method>),
}

/// What follows the modifiers.
enum Rest {
    Variables(Declarators),
    Class(Class),
    Method(Method),
}

/// `starts_method` looks at what follows the modifiers.
pub fn local(terms: &Terms, blocks: &Blocks, starts_method: fn(&State, usize) -> bool) -> Rule<Local> {
    let rest = choice((
        when(State::starts_class).ignore_then(blocks.class.clone()).map(Rest::Class),
        when(starts_method).ignore_then(blocks.method.clone()).map(Rest::Method),
        declarators(local_type(terms), terms).then_ignore(semicolon()).map(Rest::Variables),
    ));
    let whole = terms.modifiers.clone().then(rest);
    whole
        .map_with(|(modifiers, rest), read| match rest {
            Rest::Variables(declarators) => Local::Variables(declarators.declare(modifiers, read)),
            Rest::Class(class) => Local::Class(super::class::with_modifiers(class, modifiers, read)),
            Rest::Method(method) => Local::Method(super::method::with_modifiers(method, modifiers, read)),
        })
        .boxed()
}
