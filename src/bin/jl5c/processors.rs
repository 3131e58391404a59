//! Refuses a build that counts on annotation processors, since its classes would silently lack what they generate.

use crate::arguments::{Arguments, Processing};
use jl5::ClassPath;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

/// Where a jar or folder lists its processors.
const SERVICE: &str = "META-INF/services/javax.annotation.processing.Processor";

pub fn refuse(arguments: &Arguments, class_path: &ClassPath) -> Result<(), String> {
    let cause = match &arguments.processing {
        Processing::None => return Ok(()),
        Processing::Demanded(option) => format!("`{option}` asks for one"),
        Processing::Discovered => {
            let own = arguments
                .processor_path
                .as_ref()
                .map(ClassPath::open)
                .transpose()
                .map_err(|error| error.to_string())?;
            let Some(entry) = own.as_ref().unwrap_or(class_path).paths().find(|entry| offers_processor(entry)) else {
                return Ok(());
            };
            format!("{} offers one", entry.display())
        }
    };
    Err(format!("jl5c cannot run annotation processors, and {cause}; pass -proc:none if the build needs none"))
}

fn offers_processor(entry: &Path) -> bool {
    if !entry.is_file() {
        return entry.join(SERVICE).is_file();
    }
    let jar = File::open(entry).ok().and_then(|file| zip::ZipArchive::new(BufReader::new(file)).ok());
    jar.is_some_and(|jar| jar.index_for_name(SERVICE).is_some())
}
