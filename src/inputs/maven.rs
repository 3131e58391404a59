//! Reads the source folders and modules that a `pom.xml` states, or inherits from a parent on disk.

use super::folder::{MAIN_SOURCES, Project};
use super::{ReadError, read_text};
use roxmltree::{Document, Node, ParsingOptions};
use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

/// Ends a cycle of parents, or of properties.
const MAX_STEPS: usize = 16;

/// What one file says, with its properties not yet put in.
#[derive(Default)]
struct Pom {
    artifact: Option<String>,
    /// Its artifact, and where to look for it.
    parent: Option<(String, String)>,
    properties: HashMap<String, String>,
    source_directory: Option<String>,
    added_sources: Vec<String>,
    modules: Vec<String>,
}

pub(super) fn project(folder: &Path) -> Result<Option<Project>, ReadError> {
    let Some(mut pom) = Pom::read(&folder.join("pom.xml"))? else { return Ok(None) };
    let mut place = folder.to_owned();
    for _ in 0..MAX_STEPS {
        let Some((artifact, relative)) = pom.parent.take() else { break };
        place = folder_of(place.join(relative));
        let Ok(Some(parent)) = Pom::read(&place.join("pom.xml")) else { break };
        if parent.artifact == Some(artifact) {
            pom.inherit(parent);
        }
    }
    let main = pom.source_directory.as_deref().and_then(|text| pom.path(text)).unwrap_or(MAIN_SOURCES.into());
    let roots = [main].into_iter().chain(pom.added_sources.iter().filter_map(|text| pom.path(text))).collect();
    let modules = pom.modules.iter().filter_map(|text| pom.path(text)).map(folder_of).collect();
    Ok(Some(Project { roots, modules: Some(modules) }))
}

/// A parent or module is named by its folder or by its file.
fn folder_of(mut path: PathBuf) -> PathBuf {
    if path.extension().is_some_and(|extension| extension == "xml") {
        path.pop();
    }
    path
}

impl Pom {
    fn read(path: &Path) -> Result<Option<Pom>, ReadError> {
        let Some(xml) = read_text(path)? else { return Ok(None) };
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let parsed = crate::on_deep_stack(|| Document::parse_with_options(&xml, options));
        let document = parsed.map_err(io::Error::other).map_err(ReadError::at(path))?;
        let project = document.root_element();
        let relative = texts(project, "parent/relativePath").pop().unwrap_or("..".into());
        let properties = nodes(project, "properties").into_iter().flat_map(|all| all.children());
        let property = |node: Node<'_, '_>| Some((node.tag_name().name().into(), node.text()?.trim().into()));
        let plugins = ["build/plugins/plugin", "build/pluginManagement/plugins/plugin"].map(|at| nodes(project, at));
        Ok(Some(Pom {
            artifact: texts(project, "artifactId").pop(),
            parent: texts(project, "parent/artifactId").pop().map(|artifact| (artifact, relative)),
            properties: properties.filter(Node::is_element).filter_map(property).collect(),
            source_directory: texts(project, "build/sourceDirectory").pop(),
            added_sources: plugins.concat().into_iter().flat_map(added_sources).collect(),
            modules: [texts(project, "modules/module"), texts(project, "subprojects/subproject")].concat(),
        }))
    }

    fn inherit(&mut self, parent: Pom) {
        self.parent = parent.parent;
        self.properties = parent.properties.into_iter().chain(self.properties.drain()).collect();
        self.source_directory = self.source_directory.take().or(parent.source_directory);
        self.added_sources.extend(parent.added_sources);
    }

    /// Nothing if it needs a property that only Maven knows, such as the folder of the build's output.
    fn path(&self, written: &str) -> Option<PathBuf> {
        let mut text = written.to_owned();
        for _ in 0..MAX_STEPS {
            let Some((before, rest)) = text.split_once("${") else {
                return Some(text.trim_start_matches("./").into());
            };
            let (name, after) = rest.split_once('}')?;
            let value = if matches!(name, "basedir" | "project.basedir") { "." } else { self.properties.get(name)? };
            text = format!("{before}{value}{after}");
        }
        None
    }
}

/// The folders of main sources that the goals of `build-helper` and `templating` add.
fn added_sources(plugin: Node<'_, '_>) -> Vec<String> {
    let mut folders = Vec::new();
    for execution in nodes(plugin, "executions/execution") {
        let setting = |path| Some(texts(execution, path)).filter(|own| !own.is_empty()).unwrap_or(texts(plugin, path));
        for goal in texts(execution, "goals/goal") {
            match goal.as_str() {
                "add-source" => folders.extend(setting("configuration/sources/source")),
                "filter-sources" => folders
                    .push(setting("configuration/sourceDirectory").pop().unwrap_or("src/main/java-templates".into())),
                _ => {}
            }
        }
    }
    folders
}

/// The elements at the end of a path of names.
fn nodes<'a, 'input>(start: Node<'a, 'input>, path: &str) -> Vec<Node<'a, 'input>> {
    path.split('/').fold(vec![start], |parents, name| {
        parents.iter().flat_map(Node::children).filter(|child| child.tag_name().name() == name).collect()
    })
}

fn texts(start: Node<'_, '_>, path: &str) -> Vec<String> {
    nodes(start, path).iter().filter_map(Node::text).map(|text| text.trim().to_owned()).collect()
}
