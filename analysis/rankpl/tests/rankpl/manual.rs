//! The tables in the manual are what its programs give.

use surmise_core::RankLimit;

use crate::harness::check_ranks;

const MANUAL: &str = include_str!("../../../../docs/rankpl.md");

#[test]
fn each_program_in_the_manual_gives_the_table_below_it() {
    let fenced: Vec<_> = MANUAL.split("```").skip(1).step_by(2).collect();
    assert!(!fenced.is_empty());
    for pair in fenced.chunks(2) {
        let source = pair[0].strip_prefix("rankpl").expect("a program");
        let expected: Vec<_> = (pair[1].lines().skip(2))
            .map(|row| row.trim().split_once("    ").expect("a rank and a value"))
            .map(|(rank, value)| (value, rank.parse().expect("a rank")))
            .collect();
        let endless = source.contains("while");
        check_ranks(source, if endless { RankLimit::UpTo(2) } else { RankLimit::All }, &expected);
    }
}
