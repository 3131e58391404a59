//! The errors and warnings that a case marks, and those that jl5 prints.
//!
//! Invariant: a marker names a code of its own severity for each report on its line.

use std::fmt;
use std::path::Path;

use jl5::{Code, Severity};

use super::file_name;

const OPENINGS: [(&str, Severity); 2] = [("error", Severity::Error), ("warning", Severity::Warning)];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    file_name: String,
    line: usize,
    code: Code,
}

impl Report {
    /// Reads the comments `// error CODE...` and `// warning CODE...` of a source file.
    pub fn marked_in(path: &Path, text: &str) -> Vec<Report> {
        let mut reports = Vec::new();
        for (line, content) in (1..).zip(text.lines()) {
            for comment in content.split("//").skip(1) {
                let codes = marked_codes(comment).unwrap_or_else(|fault| panic!("{}:{line}: {fault}", path.display()));
                reports.extend(codes.into_iter().map(|code| Report { file_name: file_name(path), line, code }));
            }
        }
        reports
    }

    /// Reads `PATH:LINE:COLUMN: SEVERITY[CODE]: ...`.
    pub fn printed_as(text: &str) -> Option<Report> {
        let (head, _) = text.split_once("]: ")?;
        let (head, code) = head.rsplit_once('[')?;
        let mut parts = head.rsplitn(4, ':').skip(2);
        let line = parts.next()?.parse().ok()?;
        Some(Report { file_name: file_name(Path::new(parts.next()?)), line, code: Code::parse(code)? })
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{} {}", self.file_name, self.line, self.code)
    }
}

/// Empty if the comment is no marker.
fn marked_codes(comment: &str) -> Result<Vec<Code>, String> {
    let words: Vec<&str> = comment.split_whitespace().collect();
    let Some((opening, severity)) = OPENINGS.into_iter().find(|(opening, _)| words.first() == Some(opening)) else {
        return Ok(Vec::new());
    };
    if words.len() == 1 {
        return Err(format!("`// {opening}` needs a code, as in `// error E0301` or `// warning W0001`"));
    }
    let code = |word: &&str| {
        let code = Code::parse(word).filter(|code| code.severity() == severity);
        code.ok_or_else(|| format!("only {opening} codes may follow `// {opening}`, and `{word}` is none"))
    };
    words[1..].iter().map(code).collect()
}
