//! The fields that can follow a dot. The resolver is asked about a copy of the file that selects
//! every name that could be one.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use surmise_core::names::{Naming, Symbol};
use surmise_syntax::ibal::SYNTAX;
use surmise_syntax::ibal::kinds::*;
use surmise_syntax::{NodeOrToken, SyntaxNode, SyntaxToken, TextRange, TextSize};

use crate::Ibal;

/// The most text that is added to the copy.
const PROBE_BYTES: usize = 1 << 20;

/// The fields of what stands before `selection`. Their ranges are those of the copy.
pub(super) fn before(selection: &SyntaxNode) -> Vec<Symbol> {
    let (Some(postfix), Some(root)) = (selection.parent(), selection.ancestors().last()) else {
        return Vec::new();
    };
    let text = root.to_string();
    let whole = postfix.text_range().start()..selection.text_range().end();
    let record = &text[TextRange::new(whole.start, selection.text_range().start())];
    // What a decision is given is a list already, and takes no brackets.
    let is_listed = postfix.parent().is_some_and(|it| it.kind() == GIVEN);
    let (open, close) = if is_listed { ("", "") } else { ("(", ")") };

    let (mut copy, mut probes) = (text[..whole.start.into()].to_owned() + open, Vec::new());
    for field in candidates(&root, selection).iter().take(PROBE_BYTES / (record.len() + 16)) {
        copy.extend([if probes.is_empty() { "" } else { ", " }, record, "."]);
        probes.push(TextSize::of(&copy));
        copy += field;
    }
    copy.extend([close, &text[whole.end.into()..]]);

    let names = Ibal::names(&SYNTAX.parse(&copy).root());
    // A field that only its probe mentions is none.
    let mut mentioned = FxHashMap::default();
    for mention in
        names.mentions.iter().filter(|it| probes.binary_search(&it.range.start()).is_err())
    {
        let symbol = &names.symbols[mention.symbol];
        mentioned.entry(symbol.group).or_insert(symbol);
    }
    let groups =
        probes.iter().filter_map(|&it| Some(names.symbols[names.mention_at(it)?.symbol].group));
    groups.filter_map(|group| mentioned.get(&group).copied().cloned()).collect()
}

/// The labels, the selected names, and what blocks define.
fn candidates(root: &SyntaxNode, except: &SyntaxNode) -> IndexSet<String> {
    let could_be_field = |token: &SyntaxToken| {
        let Some(owner) = token.parent().filter(|owner| owner != except) else { return false };
        match owner.kind() {
            FIELD | SELECTION => !matches!(token.kind(), DOT | COLON) && !token.kind().is_trivia(),
            DEFINITION | DECISION => {
                token.kind() == IDENT && owner.parent().is_some_and(|it| it.kind() == BLOCK)
            }
            _ => false,
        }
    };
    let tokens = root.descendants_with_tokens().filter_map(NodeOrToken::into_token);
    tokens.filter(could_be_field).map(|token| token.text().to_owned()).collect()
}
