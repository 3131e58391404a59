//! The modules of an installed JDK other than `java.base`, read from its run-time image.

use super::class_file;
use jl5_lang::ast::{Modifier, Name};
use jl5_stdlib::MODULES;
use jl5_typeck::Module;
use jl5_typeck::description::{ClassDescription, ClassFinder, Unreadable, split_name};
use ristretto_jimage::Image;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{env, fs};

/// The image is looked for when a name first leads into one of its modules.
#[derive(Default)]
pub(super) struct Modules {
    image: OnceLock<Option<Image>>,
    /// Whether the image has each module that was asked about.
    present: Mutex<Vec<(&'static str, bool)>>,
}

impl Modules {
    fn image(&self) -> Option<&Image> {
        self.image.get_or_init(|| homes().find_map(|home| open(&home.join("lib/modules")))).as_ref()
    }
}

impl ClassFinder for Modules {
    fn find(&self, name: &str) -> Option<Result<Arc<ClassDescription>, Unreadable>> {
        let (image, exporter) = (self.image()?, exporter(split_name(name).0));
        let mut modules = exporter.map_or(MODULES, std::slice::from_ref).iter();
        let resource = modules.find_map(|module| image.get_resource(&format!("/{}/{name}.class", module.name)).ok())?;
        let place = format!("{}({name}.class)", resource.module());
        // No version is too new, so that any JDK serves.
        Some(match class_file::describe(resource.data(), name, &place).transpose()? {
            Ok(mut class) => {
                if exporter.is_none() {
                    class.flags = class.flags.without(Modifier::Public);
                }
                Ok(Arc::new(class))
            }
            Err(fault) => Err(Unreadable { place: place.into(), cause: fault.to_string() }),
        })
    }

    fn has_package(&self, package: &str) -> bool {
        let Some(Module { name, .. }) = exporter(package) else { return false };
        let mut present = self.present.lock().unwrap_or_else(PoisonError::into_inner);
        if present.iter().all(|(module, _)| module != name) {
            let descriptor = format!("/{name}/module-info.class");
            present.push((name, self.image().is_some_and(|image| image.get_resource(&descriptor).is_ok())));
        }
        present.contains(&(name, true))
    }

    /// None, so that reports are the same with and without a JDK.
    fn names(&self) -> Vec<Name> {
        Vec::new()
    }
}

fn exporter(package: &str) -> Option<&'static Module> {
    let package = package.replace('/', ".");
    MODULES.iter().find(|module| module.exports(&package))
}

/// `JAVA_HOME`, and then the home of each `java` on the `PATH`.
fn homes() -> impl Iterator<Item = PathBuf> {
    let named = env::var_os("JAVA_HOME").filter(|home| !home.is_empty()).map(PathBuf::from);
    let folders: Vec<PathBuf> = env::var_os("PATH").iter().flat_map(env::split_paths).collect();
    let home = |folder: PathBuf| {
        let java = fs::canonicalize(folder.join(format!("java{}", env::consts::EXE_SUFFIX))).ok()?;
        Some(java.parent()?.parent()?.to_owned())
    };
    named.into_iter().chain(folders.into_iter().filter_map(home))
}

fn open(path: &Path) -> Option<Image> {
    is_plain_image(path)?.then(|| Image::from_file(path).ok())?
}

/// The crate panics on an image that is compressed, or whose index is empty or cut off.
fn is_plain_image(path: &Path) -> Option<bool> {
    const COMPRESSED: u32 = 0xCAFE_FAFA;
    const HEADER_WORDS: usize = 7;
    let mut file = fs::File::open(path).ok()?;
    let word = |file: &mut fs::File| {
        let mut bytes = [0; 4];
        file.read_exact(&mut bytes).ok().map(|()| u32::from_ne_bytes(bytes))
    };
    let header: Vec<u64> = (0..HEADER_WORDS).map(|_| word(&mut file).map(u64::from)).collect::<Option<_>>()?;
    let [_magic, _version, _flags, count, table_length, locations, strings] = header[..] else { return None };
    file.seek(SeekFrom::Current((8 * table_length + locations + strings) as i64)).ok()?;
    Some(count > 0 && word(&mut file)? != COMPRESSED)
}
