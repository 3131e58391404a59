//! The `jl5` command: a client of the library.

mod cli;

fn main() {
    // Exiting here spares the work of freeing a compiler that is about to vanish anyway.
    std::process::exit(cli::run());
}
