//! Semantic tokens, in the protocol's standard types and modifiers.

use surmise_ide::navigation::{Class, Role, SymbolKind, Token};
use surmise_ide::{Analysis, LineIndex, TextRange};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier as Modifier, SemanticTokenType as Type,
    SemanticTokens, SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions, Url,
};

use crate::lsp::convert;
use crate::lsp::server::Server;
use crate::lsp::state::View;

static TYPES: [Type; 13] = [
    Type::COMMENT,
    Type::KEYWORD,
    Type::OPERATOR,
    Type::NUMBER,
    Type::STRING,
    Type::FUNCTION,
    Type::PARAMETER,
    Type::VARIABLE,
    Type::TYPE,
    Type::ENUM_MEMBER,
    Type::PROPERTY,
    Type::MACRO,
    Type::NAMESPACE,
];
static MODIFIERS: [Modifier; 4] =
    [Modifier::DECLARATION, Modifier::MODIFICATION, Modifier::READONLY, Modifier::DEFAULT_LIBRARY];

pub(in crate::lsp) fn options() -> SemanticTokensOptions {
    let legend =
        SemanticTokensLegend { token_types: TYPES.to_vec(), token_modifiers: MODIFIERS.to_vec() };
    let full = Some(SemanticTokensFullOptions::Bool(true));
    SemanticTokensOptions { legend, range: Some(true), full, ..Default::default() }
}

/// Those of the whole document, if there is no `range`.
pub(in crate::lsp) async fn tokens(
    server: &Server,
    uri: &Url,
    range: Option<Range>,
) -> Result<Option<SemanticTokens>> {
    let query = move |analysis: &Analysis, view: &View| {
        let whole = TextRange::up_to(view.lines.end());
        let range = range.map_or(whole, |it| convert::text_range(&view.lines, it));
        let data = encode(&analysis.tokens(view.file, range)?, &view.lines);
        Ok(SemanticTokens { result_id: None, data })
    };
    server.query_newest(uri, query).await
}

fn encode(tokens: &[Token], lines: &LineIndex) -> Vec<SemanticToken> {
    let mut last = Position::default();
    let encoded = tokens.iter().map(|&Token { range, class }| {
        let (Range { start, end }, own) = (convert::range(lines, range), type_of(class));
        let before = std::mem::replace(&mut last, start);
        let column = if before.line == start.line { before.character } else { 0 };
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - column,
            length: end.character - start.character,
            token_type: TYPES.iter().take_while(|it| **it != own).count() as u32,
            token_modifiers_bitset: modifiers_of(class),
        }
    });
    encoded.collect()
}

fn type_of(class: Class) -> Type {
    match class {
        Class::Comment => Type::COMMENT,
        Class::Keyword => Type::KEYWORD,
        Class::Operator => Type::OPERATOR,
        Class::Number => Type::NUMBER,
        Class::String => Type::STRING,
        Class::BuiltIn(kind) | Class::Name(kind, _) => match kind {
            SymbolKind::Function => Type::FUNCTION,
            SymbolKind::Parameter => Type::PARAMETER,
            SymbolKind::Variable | SymbolKind::Constant => Type::VARIABLE,
            SymbolKind::Type => Type::TYPE,
            SymbolKind::Constructor => Type::ENUM_MEMBER,
            SymbolKind::Field => Type::PROPERTY,
            SymbolKind::Macro => Type::MACRO,
            SymbolKind::Query => Type::NAMESPACE,
        },
    }
}

fn modifiers_of(class: Class) -> u32 {
    // In the order of `MODIFIERS`.
    let applies = [
        matches!(class, Class::Name(_, Role::Definition)),
        matches!(class, Class::Name(_, Role::Write)),
        matches!(
            class,
            Class::Name(SymbolKind::Constant, _) | Class::BuiltIn(SymbolKind::Constant)
        ),
        matches!(class, Class::BuiltIn(_)),
    ];
    (0..).zip(applies).map(|(bit, applies)| u32::from(applies) << bit).sum()
}
