//! Which warnings are printed, and whether they fail the build.

use jl5::Code;
use std::collections::HashMap;

#[derive(Default)]
pub struct Lint {
    is_fatal: bool,
    /// What `all` or `none` has said.
    all: Option<bool>,
    /// What was said of single warnings, by key. It outranks `all`.
    single: HashMap<String, bool>,
}

impl Lint {
    /// Takes one key of `-Xlint:`. Most of javac's name warnings that jl5 does not have.
    pub fn set(&mut self, key: &str) {
        match key {
            "all" | "none" => self.all = Some(key == "all"),
            _ => _ = self.single.insert(key.trim_start_matches('-').to_owned(), !key.starts_with('-')),
        }
    }

    /// As in javac, unchecked operations are printed only on request.
    pub fn shows(&self, code: Code) -> bool {
        let is_unchecked = code == Code::Unchecked;
        let said = self.single.get(code.as_str()).or(self.single.get("unchecked").filter(|_| is_unchecked));
        said.copied().or(self.all).unwrap_or(!is_unchecked)
    }

    /// Build tools pass `-nowarn` unasked, so only its own key hides a warning about the options.
    pub fn shows_options(&self) -> bool {
        self.single.get("options") != Some(&false)
    }

    pub fn make_fatal(&mut self) {
        self.is_fatal = true;
    }

    /// A warning that javac lacks fails no build that javac passes, unless it was asked for by its code.
    pub fn fails(&self, code: Code) -> bool {
        self.is_fatal && self.shows(code) && (code == Code::Unchecked || self.single.contains_key(code.as_str()))
    }
}
