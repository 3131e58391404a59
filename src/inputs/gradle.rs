//! Reads the source folders and modules that a Gradle script states as plain strings.
//!
//! A script is a program in Groovy or Kotlin, and is not run: what it computes is passed over.

use super::folder::{MAIN_SOURCES, Project};
use super::{ReadError, read_text};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token<'a> {
    Word(&'a str),
    Text(&'a str),
    Sign(char),
}

pub(super) fn project(folder: &Path) -> Result<Option<Project>, ReadError> {
    let script = |name: &str| match read_text(&folder.join(name))? {
        None => read_text(&folder.join(format!("{name}.kts"))),
        groovy => Ok(groovy),
    };
    let (build, settings) = (script("build.gradle")?, script("settings.gradle")?);
    if build.is_none() && settings.is_none() {
        return Ok(None);
    }
    let modules = settings.map_or(Some(Vec::new()), |settings| modules(&settings));
    Ok(Some(Project { roots: roots(&build.unwrap_or_default()), modules }))
}

fn roots(script: &str) -> Vec<PathBuf> {
    let mut roots = vec![PathBuf::from(MAIN_SOURCES)];
    for statement in statements(script) {
        let is_setter = |token: &Token<'_>| matches!(token, Token::Word("srcDir" | "srcDirs" | "setSrcDirs"));
        let Some(at) = statement.iter().position(is_setter) else { continue };
        let (subject, rest) = statement.split_at(at);
        let is_about = |name| subject.contains(&Token::Word(name)) || subject.contains(&Token::Text(name));
        let folders: Vec<PathBuf> = texts(rest).filter_map(plain_path).collect();
        if is_about("main") && is_about("java") && !folders.is_empty() {
            if matches!(rest, [Token::Word("setSrcDirs"), ..] | [_, Token::Sign('='), ..]) {
                roots.clear();
            }
            roots.extend(folders);
        }
    }
    roots
}

/// Nothing if the script computes a module's name or moves its folder.
fn modules(settings: &str) -> Option<Vec<PathBuf>> {
    let mut modules = Vec::new();
    for statement in statements(settings) {
        if statement.contains(&Token::Word("projectDir")) {
            return None;
        }
        let Some(at) = statement.iter().position(|&token| token == Token::Word("include")) else { continue };
        for token in &statement[at + 1..] {
            match token {
                Token::Text(name) if !name.contains('$') => modules.push(name.split(':').collect()),
                Token::Sign(_) => {}
                Token::Text(_) | Token::Word(_) => return None,
            }
        }
    }
    Some(modules)
}

fn plain_path(text: &str) -> Option<PathBuf> {
    let relative = ["$projectDir/", "${projectDir}/"].iter().find_map(|start| text.strip_prefix(start)).unwrap_or(text);
    (!relative.contains('$')).then(|| relative.into())
}

fn texts<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = &'a str> {
    tokens.iter().filter_map(|token| if let Token::Text(text) = token { Some(*text) } else { None })
}

/// Each statement after the heads of the blocks around it, so that `a { b = 1 }` reads like `a.b = 1`.
fn statements(script: &str) -> Vec<Vec<Token<'_>>> {
    /// Keeps the work linear, however the braces of a script nest.
    const MAX_HEAD: usize = 64;
    let (mut all, mut current, mut starts) = (Vec::new(), Vec::new(), Vec::new());
    let mut depth = 0_usize;
    for token in tokens(script).chain([Token::Sign(';')]) {
        let goes_on = depth > 0 || current.last() == Some(&Token::Sign(','));
        match token {
            Token::Sign('{') => starts.push((current.len(), std::mem::take(&mut depth))),
            Token::Sign('\n') if goes_on => {}
            Token::Sign(end @ ('\n' | ';' | '}')) => {
                let head = starts.last().map_or(0, |&(start, _)| start);
                all.push(current[head.saturating_sub(MAX_HEAD)..].to_vec());
                if end == '}' {
                    depth = starts.pop().map_or(0, |(_, outer)| outer);
                }
                current.truncate(starts.last().map_or(0, |&(start, _)| start));
            }
            _ => {
                depth += usize::from(matches!(token, Token::Sign('(' | '[')));
                depth = depth.saturating_sub(usize::from(matches!(token, Token::Sign(')' | ']'))));
                current.push(token);
            }
        }
    }
    all
}

fn tokens(script: &str) -> impl Iterator<Item = Token<'_>> {
    let mut rest = script;
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start_matches([' ', '\t', '\r']);
            let first = rest.chars().next()?;
            if rest.starts_with("//") {
                rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
            } else if let Some(comment) = rest.strip_prefix("/*") {
                rest = comment.split_once("*/").map_or("", |(_, after)| after);
            } else if matches!(first, '"' | '\'') {
                let text;
                (text, rest) = rest[1..].split_at(rest[1..].find([first, '\n']).unwrap_or(rest.len() - 1));
                rest = rest.strip_prefix(first).unwrap_or(rest);
                return Some(Token::Text(text));
            } else if first.is_alphanumeric() {
                let word;
                (word, rest) = rest.split_at(rest.find(|it: char| !it.is_alphanumeric()).unwrap_or(rest.len()));
                return Some(Token::Word(word));
            } else {
                rest = &rest[first.len_utf8()..];
                return Some(Token::Sign(first));
            }
        }
    })
}
