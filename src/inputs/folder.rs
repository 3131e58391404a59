//! The source files that a folder stands for: all of them, but of a Maven or Gradle project only the main ones.

use super::{ReadError, gradle, is_source, maven, shown};
use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Where both tools keep a project's main sources.
pub(super) const MAIN_SOURCES: &str = "src/main/java";

/// The folders of a project that hold what its build has made, or the build's own code.
const NOT_SOURCES: [&str; 4] = ["target", "build", "buildSrc", "out"];

/// What a build file says. Paths are relative to its folder, and need not exist.
pub(super) struct Project {
    pub roots: Vec<PathBuf>,
    /// Nothing if they cannot be told without running the build.
    pub modules: Option<Vec<PathBuf>>,
}

pub(super) fn sources(folder: &Path, notes: &mut Vec<String>) -> Result<Vec<PathBuf>, ReadError> {
    let mut walk = Walk { files: Vec::new(), seen: HashSet::new(), owners: HashMap::new(), notes };
    let main = folder.join("main/java");
    match folder.ends_with("src") && main.is_dir() {
        true => walk.folder(&main, Take::Files)?,
        false => walk.folder(folder, Take::Both)?,
    }
    Ok(walk.files)
}

/// What counts in a folder.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Take {
    Files,
    Projects,
    /// The files outside projects, and the projects.
    Both,
}

struct Walk<'a> {
    files: Vec<PathBuf>,
    /// The folders met so far, since links and modules can form a cycle.
    seen: HashSet<PathBuf>,
    /// The project that has each file, by its path from a source root.
    owners: HashMap<PathBuf, PathBuf>,
    notes: &'a mut Vec<String>,
}

impl Walk<'_> {
    fn folder(&mut self, folder: &Path, take: Take) -> Result<(), ReadError> {
        if !self.seen.insert(fs::canonicalize(folder).map_err(ReadError::at(folder))?) {
            return Ok(());
        }
        match if take == Take::Files { None } else { project_in(folder)? } {
            Some(project) => self.project(folder, project, take),
            None => self.entries(folder, take, |_| true),
        }
    }

    fn entries(&mut self, folder: &Path, take: Take, admits: impl Fn(&Path) -> bool) -> Result<(), ReadError> {
        let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut entries: Vec<PathBuf> = entries.map_err(ReadError::at(folder))?;
        entries.retain(|entry| entry.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
        entries.sort();
        for entry in entries.into_iter().filter(|entry| admits(entry)) {
            if entry.is_dir() {
                self.folder(&entry, take)?;
            } else if take != Take::Projects && is_source(&entry) {
                self.files.push(entry);
            }
        }
        Ok(())
    }

    fn project(&mut self, folder: &Path, project: Project, take: Take) -> Result<(), ReadError> {
        let is_output = |path: &Path| NOT_SOURCES.iter().any(|name| path.starts_with(folder.join(name)));
        let is_other = |entry: &Path| !is_output(entry) && !entry.ends_with("src");
        let existing = |paths: Vec<PathBuf>| -> Vec<PathBuf> {
            paths.iter().map(|path| folder.join(path)).filter(|path| path.is_dir() && !is_output(path)).collect()
        };
        let (roots, modules) = (existing(project.roots), project.modules.map(existing));
        let is_flat =
            roots.is_empty() && modules.as_ref().is_none_or(Vec::is_empty) && !folder.join("src/test").exists();
        if is_flat && take == Take::Both {
            return self.entries(folder, take, |entry| !is_output(entry));
        }
        self.main_sources(folder, &roots, |entry| !is_output(entry))?;
        match modules {
            Some(modules) => modules.iter().try_for_each(|module| self.folder(module, Take::Projects)),
            None => self.entries(folder, Take::Projects, is_other),
        }
    }

    /// Two projects that have the same class are two programs, such as builds for two versions of Java.
    fn main_sources(
        &mut self,
        project: &Path,
        roots: &[PathBuf],
        admits: impl Fn(&Path) -> bool,
    ) -> Result<(), ReadError> {
        let (start, mut names) = (self.files.len(), Vec::new());
        for root in roots {
            let first = self.files.len();
            self.entries(root, Take::Files, &admits)?;
            names.extend(self.files[first..].iter().filter_map(|file| Some(file.strip_prefix(root).ok()?.to_owned())));
        }
        names.retain(|name| name.file_stem().is_some_and(|stem| stem != "module-info" && stem != "package-info"));
        if let Some((name, owner)) = names.iter().find_map(|name| self.owners.get_key_value(name)) {
            let [project, name, owner] = [project, name, owner].map(shown);
            self.notes.push(format!("{project} is left out, since {owner} has {name} too; name it alone to use it"));
            self.files.truncate(start);
        } else {
            self.owners.extend(names.into_iter().map(|name| (name, project.to_owned())));
        }
        Ok(())
    }
}

fn project_in(folder: &Path) -> Result<Option<Project>, ReadError> {
    if let Some(project) = maven::project(folder)? {
        return Ok(Some(project));
    }
    let by_convention = || Project { roots: vec![MAIN_SOURCES.into()], modules: None };
    Ok(gradle::project(folder)?.or_else(|| folder.join(MAIN_SOURCES).is_dir().then(by_convention)))
}
