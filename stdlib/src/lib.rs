//! The class library of jl5, embedded as source text, and the signatures of the JDK that lie under it.
//!
//! Invariant: each file declares exactly one top-level class, named as the file is.

mod index;
mod signatures;

use jl5_typeck::{Library, LibraryFile as File, Module};
use signatures::Signatures;
use std::sync::Arc;

/// Every file, sorted by package and then by class.
pub static FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// The modules of the JDK.
pub static MODULES: &[Module] = include!(concat!(env!("OUT_DIR"), "/modules.rs"));

/// The classes whose signatures differ from the JDK's on purpose: two have widened methods, and the constructor of
/// `Enum` takes nothing.
pub const DIFFERING: [&str; 3] = ["java/lang/Enum", "java/util/Optional", "java/util/stream/Stream"];

/// The library over all that any release of `java.base` has.
pub fn library() -> Library {
    over_signatures(FILES.into(), None)
}

/// `java.base` as one release has it, with jl5's widened signatures and its own packages. It has no native code.
pub fn library_of_release(release: u8) -> Library {
    let is_kept = |file: &&File| {
        let name = format!("{}/{}", file.package.replace('.', "/"), file.class);
        DIFFERING.contains(&&*name) || index::BASE.lines_of(&name).is_none()
    };
    over_signatures(FILES.iter().filter(is_kept).copied().collect(), Some(release))
}

fn over_signatures(files: Arc<[File]>, release: Option<u8>) -> Library {
    let [base, gaps] = [&index::BASE, &index::GAPS].map(|index| Arc::new(Signatures { index, release }));
    Library { files, gaps: Some(gaps), base, modules: MODULES, jdk: None, class_path: None, release }
}
