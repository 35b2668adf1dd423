//! Networks in, programs or errors out.

mod errors;
mod programs;

const MIB: usize = 1 << 20;

/// Three lines that declare `Rain`, `Wind` and `Road`, then two with the tables of the first two.
const START: &str = "\
variable Rain { type discrete [2] { yes, no }; }
variable Wind { type discrete [3] { calm, fresh, gale }; }
variable Road { type discrete [2] { open, shut }; }
probability (Rain) { table 0.25, 0.75; }
probability (Wind) { table 0.5, 0.4, 0.1; }
";

fn import(text: &str) -> Result<String, Vec<surmise_bif::Error>> {
    surmise_bif::import(text, "a.bif", MIB)
}

/// A network of variables with one state each, given as names and their parents.
fn skeleton<'f>(families: impl IntoIterator<Item = (&'f str, &'f str)>) -> String {
    let node = |(name, parents)| {
        format!(
            "variable \"{name}\" {{ type discrete [1] {{ x }}; }}\n\
             probability (\"{name}\" | {parents}) {{ table 1; }}\n"
        )
    };
    families.into_iter().map(node).collect()
}
