//! Which registers a state must hold. States that differ only in the others are one.
//!
//! A register that a query does not set goes around it. So a query is solved once for all the
//! values that it does not read.

use surmise_core::{Budget, Stop};
use surmise_solve::Groups;

use crate::code::{Code, Op, Pc, Register};

pub(super) fn live_registers(
    code: &Code,
    is_literal: &[bool],
    budget: &Budget,
) -> Result<Groups<Register>, Stop> {
    let (size, all) = (code.ops.len(), || (0..).zip(&code.ops));
    let edges = all()
        .flat_map(|(pc, &op)| successors(pc, op).into_iter().flatten().map(move |to| (to, pc)));
    let predecessors = Groups::by_key(size, edges);
    let reads = all().flat_map(|(pc, &op)| reads(code, op).map(move |register| (register, pc)));
    let reads = Groups::by_key(is_literal.len(), reads);
    let writes =
        Groups::by_key(is_literal.len(), all().filter_map(|(pc, &op)| Some((written(op)?, pc))));
    let holds_states = holds_states(code);

    let (mut live, mut last_seen, mut open) =
        (Vec::new(), vec![Register::MAX; size], Vec::<Pc>::new());
    for (register, reads) in (0..).zip(reads.iter()).filter(|&(it, _)| !is_literal[it as usize]) {
        let writes = &writes[register as usize];
        open.extend(reads);
        while let Some(pc) = open.pop() {
            budget.step()?;
            if std::mem::replace(&mut last_seen[pc as usize], register) == register {
                continue;
            }
            live.extend(holds_states[pc as usize].then_some((pc, register)));
            for &before in &predecessors[pc as usize] {
                match code.op(before) {
                    Op::Pass(query) => {
                        let start = code.queries[query as usize].start;
                        let next_write = writes.get(writes.partition_point(|&it| it < start));
                        open.push(if next_write.is_some_and(|&it| it < before) {
                            before
                        } else {
                            start
                        });
                    }
                    op if written(op) == Some(register) => {}
                    _ => open.push(before),
                }
            }
        }
    }
    Ok(Groups::by_key(size, live.iter().copied()))
}

fn holds_states(code: &Code) -> Vec<bool> {
    let mut holds = vec![false; code.ops.len()];
    code.routines.iter().for_each(|routine| holds[routine.entry as usize] = true);
    for (pc, op) in code.ops.iter().enumerate() {
        match op {
            Op::Loop | Op::Choose { .. } | Op::Uniform { .. } => holds[pc] = true,
            Op::Call { .. } | Op::Query(_) | Op::Pass(_) => holds[pc..=pc + 1].fill(true),
            _ => {}
        }
    }
    holds
}

fn successors(pc: Pc, op: Op) -> [Option<Pc>; 2] {
    match op {
        Op::Jump(to) => [Some(to), None],
        Op::JumpIf { to, .. } | Op::Choose { otherwise: to, .. } => [Some(pc + 1), Some(to)],
        Op::Return(_) | Op::Block | Op::Abort => [None, None],
        _ => [Some(pc + 1), None],
    }
}

fn reads(code: &Code, op: Op) -> impl Iterator<Item = Register> + Clone {
    let (few, many): (_, &[Register]) = match op {
        Op::Apply { left, right, .. }
        | Op::JumpIf { left, right, .. }
        | Op::Uniform { least: left, count: right, .. } => ([Some(left), Some(right)], &[]),
        Op::Move { from: value, .. }
        | Op::RequireInteger(value)
        | Op::Choose { chance: value, .. }
        | Op::Return(value)
        | Op::Report { value, .. }
        | Op::Note { value, .. }
        | Op::Keep(value) => ([Some(value), None], &[]),
        Op::Call { arguments, .. } => ([None, None], &code.arguments[arguments as usize]),
        _ => ([None, None], &[]),
    };
    few.into_iter().flatten().chain(many.iter().copied())
}

fn written(op: Op) -> Option<Register> {
    match op {
        Op::Move { to, .. }
        | Op::Apply { to, .. }
        | Op::Uniform { to, .. }
        | Op::Call { to, .. } => Some(to),
        _ => None,
    }
}
