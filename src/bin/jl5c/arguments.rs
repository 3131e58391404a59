//! javac's options.
//!
//! Invariant: an option is obeyed, or has nothing to act on in jl5, or is refused by name.

use crate::lint::Lint;
use jl5::{ClassOptions, Encoding};
use std::path::PathBuf;
use std::{env, fs};

/// They steer javac's own machinery, its checks of modules, or output that jl5 never has.
const IDLE: [&str; 4] = ["-deprecation", "-verbose", "-O", "--enable-preview"];
const IDLE_PREFIXES: [&str; 7] = ["-J", "-XD", "-A", "-Xdoclint", "-Xdiags:", "-Xpkginfo:", "-Xprefer:"];
const IDLE_WITH_VALUE: [&str; 10] = [
    "-s",
    "-h",
    "-Xmaxerrs",
    "-Xmaxwarns",
    "--add-exports",
    "--add-modules",
    "--add-opens",
    "--add-reads",
    "--limit-modules",
    "--module-version",
];

#[derive(Default)]
pub struct Arguments {
    pub files: Vec<PathBuf>,
    pub output: Option<PathBuf>,
    pub source_path: Option<Vec<PathBuf>>,
    pub writes_found: bool,
    pub encoding: Option<Encoding>,
    pub release: Option<u8>,
    pub debug: DebugInfo,
    pub parameters: bool,
    pub lint: Lint,
    pub processing: Processing,
    pub processor_path: Option<Vec<PathBuf>>,
    pub wants_version: bool,
    pub wants_help: bool,
    source: Option<u8>,
    target: Option<u8>,
    class_path: Option<Vec<PathBuf>>,
    module_path: Vec<PathBuf>,
}

#[derive(Default)]
pub struct DebugInfo {
    pub source_file: bool,
    pub lines: bool,
    pub variables: bool,
}

/// Which annotation processors javac would run.
#[derive(Default)]
pub enum Processing {
    #[default]
    Discovered,
    None,
    /// Holds the option that asks for them.
    Demanded(String),
}

impl Arguments {
    pub fn parse(words: Vec<String>) -> Result<Arguments, String> {
        let debug = DebugInfo { source_file: true, lines: true, variables: false };

        let mut arguments = Arguments { debug, writes_found: true, ..Arguments::default() };
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            let (option, mut attached) = match word.split_once('=').filter(|_| word.starts_with("--")) {
                Some((option, value)) => (option, Some(value.to_owned())),
                None => (word.as_str(), None),
            };
            let value = || attached.take().or_else(|| words.next()).ok_or(format!("{option} requires an argument"));
            arguments.take(option, value)?;
        }
        Ok(arguments)
    }

    /// The release whose class files are written, and a warning if an older one was asked for.
    pub fn written_release(&self) -> (u8, Option<String>) {
        let oldest = *ClassOptions::RELEASES.start();
        let older = self.release.or(self.target).filter(|&asked| asked < oldest && self.lint.shows_options());
        let warning = older.map(|asked| {
            format!(
                "warning: [options] jl5c cannot write for Java {asked}; these classes need Java {oldest} or later\n"
            )
        });
        (self.release.or(self.target).or(self.source).unwrap_or(oldest).max(oldest), warning)
    }

    /// Modules are not enforced, so the module path is more class path.
    pub fn class_path(&self) -> Vec<PathBuf> {
        let inherited = || env::var("CLASSPATH").map_or(vec![".".into()], |path| entries(&path));
        [self.class_path.clone().unwrap_or_else(inherited), self.module_path.clone()].concat()
    }

    fn take(&mut self, option: &str, mut value: impl FnMut() -> Result<String, String>) -> Result<(), String> {
        match option {
            "-d" => self.output = Some(value()?.into()),
            "-cp" | "-classpath" | "--class-path" => self.class_path = Some(entries(&value()?)),
            "-p" | "--module-path" => self.module_path.extend(entries(&value()?).into_iter().flat_map(modules)),
            "--patch-module" => self.module_path.extend(entries(value()?.split_once('=').unwrap_or_default().1)),
            "-sourcepath" | "--source-path" => self.source_path = Some(entries(&value()?)),
            "-implicit:none" | "-implicit:class" => self.writes_found = option == "-implicit:class",
            "-encoding" => {
                let name = value()?;
                self.encoding = Some(Encoding::named(&name).ok_or(format!("unsupported encoding: {name}"))?);
            }
            "--release" => self.release = Some(version(option, &value()?)?),
            "-target" | "--target" => self.target = Some(version(option, &value()?)?),
            "-source" | "--source" => self.source = Some(version(option, &value()?)?),
            "-g" => self.debug = DebugInfo { source_file: true, lines: true, variables: true },
            "-g:none" => self.debug = DebugInfo::default(),
            _ if let Some(kinds) = option.strip_prefix("-g:") => self.debug = DebugInfo::of(kinds)?,
            "-parameters" => self.parameters = true,
            "-nowarn" => self.lint.set("none"),
            "-Xlint" => self.lint.set("all"),
            _ if let Some(keys) = option.strip_prefix("-Xlint:") => keys.split(',').for_each(|key| self.lint.set(key)),
            "-Werror" => self.lint.make_fatal(),
            "-proc:none" => self.processing = Processing::None,
            "-proc:full" => {}
            "-proc:only" => self.processing = Processing::Demanded(option.to_owned()),
            "-processor" => match (value()?, &self.processing) {
                (_, Processing::None) => {}
                (names, _) => self.processing = Processing::Demanded(format!("{option} {names}")),
            },
            "-processorpath" | "--processor-path" | "--processor-module-path" => {
                self.processor_path = Some(entries(&value()?));
            }
            "-version" | "--version" => self.wants_version = true,
            "-help" | "--help" | "-?" => self.wants_help = true,
            "-bootclasspath" | "--boot-class-path" | "-extdirs" | "--system" => {
                if !value()?.is_empty() {
                    return Err(format!("jl5c does not take {option}; choose the JDK's API with --release"));
                }
            }
            _ if option.starts_with("-Xplugin") => return Err(format!("jl5c cannot run javac's plugins: {option}")),
            _ if IDLE_WITH_VALUE.contains(&option) => _ = value()?,
            _ if IDLE.contains(&option) || IDLE_PREFIXES.iter().any(|prefix| option.starts_with(prefix)) => {}
            _ if option.ends_with(".java") || option.ends_with(".jl5") => self.files.push(option.into()),
            _ => return Err(format!("invalid flag: {option}")),
        }
        Ok(())
    }
}

impl DebugInfo {
    fn of(kinds: &str) -> Result<DebugInfo, String> {
        let mut debug = DebugInfo::default();
        for kind in kinds.split(',') {
            match kind {
                "source" => debug.source_file = true,
                "lines" => debug.lines = true,
                "vars" => debug.variables = true,
                _ => return Err(format!("invalid flag: -g:{kinds}")),
            }
        }
        Ok(debug)
    }
}

fn version(option: &str, text: &str) -> Result<u8, String> {
    let newest = *ClassOptions::RELEASES.end();
    let version = text.strip_prefix("1.").unwrap_or(text).parse().ok().filter(|version| (1..=newest).contains(version));
    version.ok_or(format!("{option} {text} is not supported: the newest Java that jl5c knows is {newest}"))
}

fn entries(path: &str) -> Vec<PathBuf> {
    env::split_paths(path).filter(|entry| !entry.as_os_str().is_empty()).collect()
}

/// An entry of the module path is a module, or a folder of them.
fn modules(entry: PathBuf) -> Vec<PathBuf> {
    let is_module =
        |path: &PathBuf| path.extension().is_some_and(|end| end == "jar") || path.join("module-info.class").is_file();
    let mut inner: Vec<PathBuf> =
        fs::read_dir(&entry).into_iter().flatten().flatten().map(|it| it.path()).filter(is_module).collect();
    inner.sort();
    if inner.is_empty() || is_module(&entry) { vec![entry] } else { inner }
}
