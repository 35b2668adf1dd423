//! The call around the cursor.

use surmise_core::names::Role;
use surmise_syntax::common::{COMMA, L_BRACE, L_BRACKET, L_PAREN, R_BRACE, R_BRACKET, R_PAREN};
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize, ast};

use super::{Call, cursor, meanings};
use crate::db::{Database, SourceFile};
use crate::{comments, markdown, queries, text};

pub(super) fn call(db: &Database, file: SourceFile, offset: TextSize) -> Option<Call> {
    let root = queries::parse(db, file).root();
    if cursor::comment_at(&root, offset).is_some() {
        return None;
    }
    let holders = cursor::code_before(&root, offset)?.parent_ancestors();
    let mut open = holders.flat_map(|node| open_brackets(&node, offset).into_iter().rev());
    open.find_map(|(bracket, commas)| {
        let start = (bracket.kind() == L_PAREN).then(|| bracket.text_range().start())?;
        let callee = cursor::code_before(&root, start)?;
        of_program(db, file, &callee, commas).or_else(|| built_in(db, file, &callee, commas))
    })
}

/// The brackets directly in `node` that are open at `offset`, each with its commas so far. Text
/// that the parser has skipped is one flat node, which may have several.
fn open_brackets(node: &SyntaxNode, offset: TextSize) -> Vec<(SyntaxToken, usize)> {
    let mut open = Vec::<(SyntaxToken, usize)>::new();
    for token in ast::tokens(node).take_while(|token| token.text_range().end() <= offset) {
        match (token.kind(), open.last_mut()) {
            (L_PAREN | L_BRACKET | L_BRACE, _) => open.push((token, 0)),
            (R_PAREN | R_BRACKET | R_BRACE, _) => _ = open.pop(),
            (COMMA, Some((_, commas))) => *commas += 1,
            _ => {}
        }
    }
    open
}

fn of_program(db: &Database, file: SourceFile, name: &SyntaxToken, active: usize) -> Option<Call> {
    let (names, range) = (queries::names(db, file), name.text_range());
    let mention = names.mention_at(range.start()).filter(|it| it.range == range)?;
    if mention.role == Role::Definition {
        return None;
    }
    let mut symbols = names.meanings(mention).into_iter().map(|index| &names.symbols[index]);
    let (symbol, parameters) = symbols.find_map(|it| Some((it, it.parameters.as_ref()?)))?;
    let root = queries::parse(db, file).root();
    let comment = comments::documentation(&root, file.lines(db), symbol.extent.start());
    let comment = comment.iter().map(|line| markdown::escape(&text::one_line(line)));
    Some(Call {
        parameters: locate(&symbol.detail, parameters.iter().map(String::as_str)),
        label: symbol.detail.clone(),
        active,
        documentation: comment.reduce(|above, below| above + "\n" + &below),
    })
}

fn built_in(db: &Database, file: SourceFile, name: &SyntaxToken, argument: usize) -> Option<Call> {
    let word = meanings::word(db, file, name)?;
    let (label, parameters) = (meanings::head(word), word.parameters?);
    let takes_more = parameters.last() == Some(&"…");
    Some(Call {
        parameters: locate(&label, parameters.iter().copied()),
        label,
        active: if takes_more { argument.min(parameters.len() - 1) } else { argument },
        documentation: Some(word.meaning.to_owned()),
    })
}

fn locate<'p>(label: &str, parameters: impl Iterator<Item = &'p str>) -> Vec<TextRange> {
    let mut from = label.find('(').unwrap_or(0);
    let next = |parameter: &str| {
        let start = from + label[from..].find(parameter)?;
        from = start + parameter.len();
        Some(TextRange::new(TextSize::of(&label[..start]), TextSize::of(&label[..from])))
    };
    parameters.map_while(next).collect()
}
