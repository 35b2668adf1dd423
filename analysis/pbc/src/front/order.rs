//! The order in which sorts or macros can be worked out.

use surmise_core::NodeId;

/// What a definition uses, and where.
pub type Uses = Vec<(usize, NodeId)>;

/// Each definition after all that it uses, but for the uses that close a cycle. `on_cycle` gets
/// the user, the used and the place of each of those.
pub fn dependencies_first(
    uses: &[Uses],
    mut on_cycle: impl FnMut(usize, usize, NodeId),
) -> Vec<usize> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        Unseen,
        Open,
        Done,
    }
    let (mut states, mut order) = (vec![State::Unseen; uses.len()], Vec::new());
    for root in 0..uses.len() {
        if states[root] != State::Unseen {
            continue;
        }
        states[root] = State::Open;
        let mut path = vec![(root, uses[root].iter())];
        while let Some((user, rest)) = path.last_mut() {
            let Some(&(used, at)) = rest.next() else {
                states[*user] = State::Done;
                order.push(*user);
                path.pop();
                continue;
            };
            match states[used] {
                State::Open => on_cycle(*user, used, at),
                State::Done => {}
                State::Unseen => {
                    states[used] = State::Open;
                    path.push((used, uses[used].iter()));
                }
            }
        }
    }
    order
}

pub fn cycle_message(noun: &str, user: &str, used: &str) -> String {
    let through = if user == used { String::new() } else { format!(", by way of `{user}`") };
    format!("the {noun} `{used}` contains itself{through}")
}
