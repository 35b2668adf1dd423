//! The text of the program.

use crate::network::{Declared, Node};
use crate::tables::{Table, nth_situation};
use crate::weights::{Weights, sum_text};
use crate::{Error, Fallible, codes, names};

pub fn program(
    nodes: &[Node<'_>],
    order: &[usize],
    source: &str,
    max_bytes: usize,
) -> Fallible<String> {
    let originals: Vec<_> = nodes.iter().map(|it| it.variable.name.text).collect();
    let variables = names::variables(&originals);
    let mut program = format!("// The Bayesian network in {source}.\n");
    for &index in order {
        let (node, variable) = (&nodes[index], &variables[index]);
        program.push('\n');
        if !variable.eq_ignore_ascii_case(originals[index]) {
            program += &format!("// \"{}\" in the network.\n", originals[index]);
        }
        // A short `table` can stand for a very long text, so each line is counted.
        for line in definition(node, variable, nodes, &variables) {
            program += &line;
            if program.len() > max_bytes {
                return Err(too_large(&node.variable, max_bytes));
            }
        }
    }
    Ok(program)
}

fn definition<'n>(
    node: &'n Node<'_>,
    variable: &str,
    nodes: &'n [Node<'_>],
    variables: &[String],
) -> Box<dyn Iterator<Item = String> + 'n> {
    let draw = |weights| draw(weights, &node.variable);
    let (count, default) = match &node.table {
        Table::Full(rows) => (rows.len(), None),
        Table::Listed { rows, default } => (rows.len(), default.as_ref()),
    };
    let parents: Vec<_> = node.parents.iter().map(|it| &nodes[it.0].variable).collect();
    let rows = (0..count).map(move |index| {
        let (situation, weights) = match &node.table {
            Table::Full(rows) => (&nth_situation(index, &parents), &rows[index]),
            Table::Listed { rows, .. } => (&rows[index].0, &rows[index].1),
        };
        let states = situation.iter().zip(&parents).map(|(&it, parent)| parent.state(it));
        (tuple(states.map(names::symbol).collect()), weights)
    });
    let rows = rows.chain(default.map(|weights| ("_".to_owned(), weights)));

    if node.parents.is_empty() || count == 0 {
        let variable = variable.to_owned();
        return Box::new(rows.map(move |(_, it)| format!("{variable} = {}\n", draw(it))));
    }
    let subject = tuple(node.parents.iter().map(|it| variables[it.0].clone()).collect());
    let arms = rows.map(move |(pattern, it)| format!("  # {pattern} : {}\n", draw(it)));
    Box::new([format!("{variable} = case {subject} of\n")].into_iter().chain(arms))
}

/// An expression, and perhaps a comment. States that cannot occur are left out.
fn draw(weights: &Weights, variable: &Declared<'_>) -> String {
    let possible = weights.values.iter().zip(variable.states.keys()).filter(|it| *it.0 > 0.0);
    let outcomes: Vec<_> = possible.map(|(&weight, it)| (weight, names::symbol(it))).collect();
    let expression = match &outcomes[..] {
        [(_, only)] => only.clone(),
        _ => {
            // Unlike `Display`, this does not spell out three hundred zeros.
            let branch = |(weight, state): &(f64, String)| format!("{weight:?} : {state}");
            format!("dist [{}]", outcomes.iter().map(branch).collect::<Vec<_>>().join(", "))
        }
    };
    match weights.scaled_from {
        Some(sum) => format!("{expression}  // scaled from a sum of {}", sum_text(sum)),
        None => expression,
    }
}

fn tuple(parts: Vec<String>) -> String {
    if parts.len() == 1 { parts.concat() } else { format!("<{}>", parts.join(", ")) }
}

fn too_large(variable: &Declared<'_>, max_bytes: usize) -> Box<Error> {
    let (name, mib) = (variable.name.quoted(), max_bytes >> 20);
    let message = format!("with the table of {name}, the program passes the limit of {mib} MiB");
    Error::error(codes::TOO_LARGE, variable.name.at, message).into()
}
