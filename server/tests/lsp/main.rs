//! The language server, tested through the real binary.

mod client;
mod editor;
#[cfg(target_os = "linux")]
mod process;

mod assist;
mod crppl;
mod diagnostics;
mod files;
mod formatting;
mod hints;
mod ibal;
mod life;
mod navigation;
mod pbc;
mod rankpl;
mod run;
mod settings;
mod text;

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
