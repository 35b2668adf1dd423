//! Gives an expression a fresh name at some place in a file, so that its belief can be asked for.

use surmise_core::{Inquiry, Request, WrongCall};
use surmise_syntax::ast::AstNode;
use surmise_syntax::ibal::kinds::*;
use surmise_syntax::ibal::{ast, parse_expression};
use surmise_syntax::{NodeOrToken, SyntaxNode, TextRange, TextSize};

use super::subexpressions;

/// How the name of the definition starts.
const FRESH: &str = "_selected";

/// Where the definition goes.
enum Site {
    /// The expression is this very text, and so the value that the program goes on with.
    Itself(TextRange),
    Around(TextRange),
    BeforeDeclaration(TextSize),
    BeforeItem(TextSize),
    AfterItem(TextSize),
}

pub fn inquiry(
    root: &SyntaxNode,
    range: TextRange,
    expression: &str,
) -> Result<Inquiry, WrongCall> {
    let (text, mut name) = (root.to_string(), FRESH.to_owned());
    while text.contains(&name) || expression.contains(&name) {
        name.push('_');
    }
    let (parse, range) = (parse_expression(expression), trimmed(root, range));
    let (site, value) = (site(root, range), on_one_line(&parse.root()));
    if let Some(error) = parse.errors.first().filter(|_| !matches!(site, Site::Itself(_))) {
        return Err(WrongCall(format!("this is not one expression: {}", error.message)));
    }
    let (at, lead, rest, closing) = match site {
        Site::Itself(it) => {
            (it.start(), "(let ", " = (".to_owned(), Some((it.end(), format!(") in {name})"))))
        }
        Site::Around(it) => {
            (it.start(), "(let ", format!(" = ({value}) in "), Some((it.end(), ")".to_owned())))
        }
        Site::BeforeDeclaration(at) => (at, "let ", format!(" = ({value}) in "), None),
        Site::BeforeItem(at) => (at, "private ", format!(" = ({value}); "), None),
        Site::AfterItem(at) => (at, "; private ", format!(" = ({value})"), None),
    };
    let insertions = [(at, format!("{lead}{name}{rest}"))].into_iter().chain(closing);
    Ok(Inquiry {
        edits: insertions.map(|(at, text)| (TextRange::empty(at), text)).collect(),
        watch: Some(TextRange::at(at + TextSize::of(lead), TextSize::of(&name))),
        request: Request { show: vec![name], ..Request::default() },
    })
}

/// The name whose belief alone an inquiry's request is for. It need not be of the top level.
pub fn watched(request: &Request) -> Option<&str> {
    match &request.show[..] {
        [name] if request.beliefs && name.starts_with(FRESH) => Some(name),
        _ => None,
    }
}

/// Without comments, and with a `;` where a line's end may have parted two items.
fn on_one_line(node: &SyntaxNode) -> String {
    let mut text = String::new();
    for child in node.children_with_tokens() {
        match child {
            NodeOrToken::Node(inner) => {
                text += &on_one_line(&inner);
                text += if node.kind() == BLOCK { "; " } else { " " };
            }
            NodeOrToken::Token(token) if token.kind().is_trivia() => {}
            NodeOrToken::Token(token) => text.extend([token.text(), " "]),
        }
    }
    text.trim_end().to_owned()
}

/// The range within the file, less the white space and comments at its ends.
fn trimmed(root: &SyntaxNode, range: TextRange) -> TextRange {
    let range =
        range.intersect(root.text_range()).unwrap_or(TextRange::empty(root.text_range().end()));
    let tokens = root.descendants_with_tokens().filter_map(NodeOrToken::into_token);
    let words = tokens.filter(|it| !it.kind().is_trivia());
    let parts = words.filter_map(|it| it.text_range().intersect(range)).filter(|it| !it.is_empty());
    parts.reduce(TextRange::cover).unwrap_or(TextRange::empty(range.start()))
}

fn site(root: &SyntaxNode, range: TextRange) -> Site {
    let holds = |it: &SyntaxNode| it.text_range().contains_range(range);
    let path: Vec<_> =
        std::iter::successors(Some(root.clone()), |it| it.children().find(holds)).collect();
    match path.iter().rev().find_map(|it| subexpressions::selected(it, range)) {
        Some(expression) => Site::Itself(expression),
        None => (path.iter().rev().find_map(|it| site_within(it, range)))
            .unwrap_or(Site::BeforeItem(range.start())),
    }
}

/// Where a definition sees the names that `owner` has bound by `range`, and is reached when that is.
fn site_within(owner: &SyntaxNode, range: TextRange) -> Option<Site> {
    let around = |it: SyntaxNode| Site::Around(it.text_range());
    let last = owner.last_child().filter(|it| ast::Expr::cast(it.clone()).is_some());
    let is_past = |it: &SyntaxNode| it.text_range().start() <= range.start();
    let is_inside = |it: &SyntaxNode| it.text_range().contains_range(range);
    match owner.kind() {
        ARM | FUNCTION => last.filter(|it| it.prev_sibling().is_some()).map(around),
        DEFINITION => {
            let arguments = owner.children().find(|it| it.kind() == ARGUMENT_NAMES);
            arguments.filter(is_past).and(last).map(around)
        }
        BRANCH | IF | OUTCOME => last.filter(is_inside).map(around),
        LET_IN => Some(match owner.children().find(|it| !is_known_at(it, range))? {
            next if next.next_sibling().is_none() => around(next),
            next => Site::BeforeDeclaration(next.text_range().start()),
        }),
        BLOCK
            if owner.text_range().start() < range.start()
                && range.end() < owner.text_range().end() =>
        {
            Some(among_items(owner, range))
        }
        _ if owner.parent().is_none() => Some(among_items(owner, range)),
        _ => None,
    }
}

/// Whether an item's names count as bound: it lies before the range, or that is on one of them.
fn is_known_at(item: &SyntaxNode, range: TextRange) -> bool {
    let reads = match ast::Declaration::cast(item.clone()) {
        Some(ast::Declaration::Definition(it)) => it.value().map(|it| it.syntax().clone()),
        Some(ast::Declaration::Observation(it)) => it.subject().map(|it| it.syntax().clone()),
        Some(ast::Declaration::Decision(it)) => it.given().map(|it| it.syntax().clone()),
        _ if ast::Expr::cast(item.clone()).is_some() => return false,
        _ => None,
    };
    let is_read = reads.is_some_and(|it| it.text_range().contains(range.start()));
    let is_at_start = range.is_empty() && range.start() == item.text_range().start();
    item.text_range().start() <= range.start() && !is_read && !is_at_start
}

fn among_items(owner: &SyntaxNode, range: TextRange) -> Site {
    let items: Vec<_> = owner.children().collect();
    let mut known = items.iter().take_while(|it| is_known_at(it, range)).count();
    // Functions in a row see each other only while nothing stands between them.
    while known > 0 && is_function(&items[known - 1]) && items.get(known).is_some_and(is_function) {
        known += 1;
    }
    match (items.get(known), items.last()) {
        (Some(next), _) => Site::BeforeItem(next.text_range().start()),
        (None, Some(last)) => Site::AfterItem(last.text_range().end()),
        (None, None) => Site::BeforeItem(
            owner.text_range().start() + TextSize::from(u32::from(owner.kind() == BLOCK)),
        ),
    }
}

pub(super) fn is_function(item: &SyntaxNode) -> bool {
    ast::Definition::cast(item.clone()).is_some_and(|it| it.arguments().is_some())
}
