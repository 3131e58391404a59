//! What the rules are built from: the input, the state, look-ahead, reports and recovery.

mod combinators;
mod errors;
mod expected;
mod input;
mod lookahead;
mod recovery;
mod state;

pub use combinators::*;
pub use errors::{not_allowed, syntax_error};
pub use expected::Expected;
pub use input::Input;
pub use recovery::{
    after_gap, closing_brace, complain, enclosed, go_on, missing_name, refuse, resumed, semicolon, skip_statement,
    skip_while,
};
pub use state::State;
