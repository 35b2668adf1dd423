//! The `surmise` binary: a command line and a language server, both thin layers over `surmise_ide`.

mod cli;
mod files;
mod lsp;
mod report;

use std::process::ExitCode;

use mimalloc::MiMalloc;
use surmise_core::memory::Counting;

#[global_allocator]
static ALLOCATOR: Counting<MiMalloc> = Counting(MiMalloc);

fn main() -> ExitCode {
    cli::main()
}
