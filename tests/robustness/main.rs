//! No file, however it was saved and whatever it holds, makes jl5 panic, hang or die of a signal.

mod command;
mod disk;
mod files;
mod jars;
mod javac;
#[path = "../harness/jdk.rs"]
mod jdk;
mod lacks;
mod limits;
mod outputs;
#[path = "../harness/process.rs"]
mod process;
mod projects;
mod reports;
mod run_time;
mod signals;
mod truncation;
