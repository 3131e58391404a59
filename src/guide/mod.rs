//! Describes each code of a diagnostic, with a wrong and a right program.
//!
//! Invariant: every code has an entry, `== CODE`, in the text files here; `tests/guide.rs` checks its programs.

use crate::Code;
use std::fmt;

const CHAPTERS: [&str; 7] = [
    include_str!("syntax.txt"),
    include_str!("names.txt"),
    include_str!("types.txt"),
    include_str!("expressions.txt"),
    include_str!("statements.txt"),
    include_str!("declarations.txt"),
    include_str!("programs.txt"),
];

/// What a [`Code`] means. Displays as `jl5 explain CODE` prints it.
///
/// ```
/// let guide = jl5::CodeGuide::of(jl5::Code::Mismatch);
/// let checked = jl5::Compiler::new().source("Main.jl5", guide.wrong).check();
/// assert_eq!(checked.diagnostics()[0].code, guide.code);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeGuide {
    /// The code that is described.
    pub code: Code,
    /// The rule behind it, and the usual ways out.
    pub description: &'static str,
    /// A program that gets this code. Leading comments name any flags that this takes.
    pub wrong: &'static str,
    /// The same program, mended.
    pub right: &'static str,
}

impl CodeGuide {
    /// The guide to one code.
    pub fn of(code: Code) -> Self {
        let heading = format!("== {code}\n");
        let rest = CHAPTERS.iter().find_map(|chapter| chapter.split_once(&heading)).unwrap_or_default().1;
        let entry = rest.find("\n== ").map_or(rest, |end| &rest[..=end]);
        let (description, programs) = entry.split_once("-- wrong\n").unwrap_or_default();
        let (wrong, right) = programs.split_once("-- right\n").unwrap_or_default();
        CodeGuide { code, description: description.trim_end(), wrong, right }
    }
}

impl fmt::Display for CodeGuide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}\n\n{}", self.code, self.code.title(), self.description)?;
        for (heading, program) in [("Wrong", self.wrong), ("Right", self.right)] {
            writeln!(f, "\n{heading}:\n")?;
            program.lines().try_for_each(|line| writeln!(f, "{}", format!("    {line}").trim_end()))?;
        }
        Ok(())
    }
}
