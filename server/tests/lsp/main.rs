//! The language server, tested through the real binary.

mod client;
mod editor;
mod models;
#[cfg(target_os = "linux")]
mod process;

mod assist;
mod crppl;
mod diagnostics;
mod expectations;
mod explain;
mod files;
mod formatting;
mod hints;
mod ibal;
mod in_the_end;
mod life;
mod navigation;
mod pbc;
mod progress;
mod rankpl;
mod run;
mod selection;
mod settings;
mod text;
mod warnings;

const A: &str = "file:///models/a.rpl";
const B: &str = "file:///models/b.rpl";

const PUMP: &str = "pump := \"ok\" <<2>> \"worn\";\nreturn pump;\n";
/// No state comes twice before any limit is reached, and no number overflows.
const ENDLESS: &str = "\
coin := \"heads\" <<1>> \"tails\";
i := 0; j := 0;
while (true) { i := (i + 1) % 1000003; j := (j + 1) % 1000033; }
return [coin, i, j];
";
