//! An order of the nodes in which a program can define them.

use surmise_syntax::TextRange;

use crate::network::Node;
use crate::{Error, Fallible, codes};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    Open,
    Done,
}

/// The order of the declarations, but that a parent moves up to stand before its first child.
pub fn parents_first(nodes: &[Node<'_>]) -> Fallible<Vec<usize>> {
    let (mut order, mut visits) = (Vec::new(), vec![Visit::NotYet; nodes.len()]);
    for start in 0..nodes.len() {
        if visits[start] == Visit::Done {
            continue;
        }
        // Each node on the path has the parents that are still to be visited.
        let mut path = vec![(start, nodes[start].parents.iter())];
        while let Some((node, parents)) = path.last_mut() {
            visits[*node] = Visit::Open;
            let Some(&(parent, at)) = parents.next() else {
                visits[*node] = Visit::Done;
                order.push(*node);
                path.pop();
                continue;
            };
            match visits[parent] {
                Visit::NotYet => path.push((parent, nodes[parent].parents.iter())),
                Visit::Done => {}
                Visit::Open => {
                    let between = path.iter().rev().map(|it| it.0).take_while(|&it| it != parent);
                    return Err(cycle(nodes, parent, between.collect(), at));
                }
            }
        }
    }
    Ok(order)
}

/// `between` leads from a child of `start` to a parent of it.
fn cycle(nodes: &[Node<'_>], start: usize, between: Vec<usize>, at: TextRange) -> Box<Error> {
    const MOST_NAMED: usize = 8;
    let name = |&node: &usize| nodes[node].variable.name.quoted();
    let mut names = vec![name(&start)];
    names.extend(between.iter().take(MOST_NAMED).map(name));
    names.extend((between.len() > MOST_NAMED).then(|| "…".to_owned()));
    names.push(name(&start));
    let message = format!("{} depends on itself: {}", name(&start), names.join(" -> "));
    Error::error(codes::CYCLE, at, message).into()
}
