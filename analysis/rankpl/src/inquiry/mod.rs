//! Edits a copy of the file so that an expression gets a belief of its own.
//!
//! A selected expression is watched where it stands, so that its choices are the program's own.
//! Any other is assigned to a fresh variable before the statement at that place.

mod part;

use surmise_core::{Inquiry, Request, WrongCall};
use surmise_syntax::ast::{AstNode, children};
use surmise_syntax::rankpl::kinds::*;
use surmise_syntax::rankpl::{SYNTAX, ast};
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

use part::{Evaluated, Part, may_choose};

/// How the names begin that an inquiry adds. A function so named passes its argument on.
pub const FRESH_NAME: &str = "selectedExpression";

pub fn inquiry(
    root: &SyntaxNode,
    range: TextRange,
    expression: &str,
) -> Result<Inquiry, WrongCall> {
    let flat = on_one_line(expression)?;
    let mut name = FRESH_NAME.to_owned();
    while tokens(root).any(|token| token.text() == name) || flat.contains(&name) {
        name.push('_');
    }
    let range = range.intersect(root.text_range()).unwrap_or(TextRange::empty(end(root)));
    let mut script = Script::default();
    let selected = selected(root, range).filter(|range| !range.is_empty());
    match (selected, selected.and_then(|range| Part::at(root, range))) {
        (Some(range), _) if is_variable(root, range) => script.watch = Some(range),
        (_, Some(part)) if let Some(name) = assigned_to(&part.first) => script.watch = Some(name),
        (_, Some(Part { range, first, evaluated: Evaluated::Once })) => {
            let line_ends =
                root.text().slice(range).to_string().replace(|c| c != '\n' && c != '\r', "");
            let spot = Spot::before(statement_around(&first).unwrap_or(first));
            script.define(&spot, &name, &flat, Some((range, line_ends)));
        }
        (_, Some(Part { range, evaluated: Evaluated::Sometimes, .. })) => {
            let first = start(root);
            script.insert(first, &format!("define {name}("));
            script.insert_watched(first, &name);
            script.insert(first, &format!(") {{ return {name}; }} "));
            script.insert(range.start(), &format!(" {name}("));
            script.insert(range.end(), ")");
        }
        // A copy would choose afresh, and later observations would not bear on it.
        (Some(range), None) if may_choose(root, range) => {
            return Err(WrongCall(
                "the program does not evaluate this as one part, since operators group from the \
                 right; select one operand, or up to the end of the chain"
                    .to_owned(),
            ));
        }
        _ => script.define(&spot(root, selected.unwrap_or(range).start()), &name, &flat, None),
    }
    let request = Request { beliefs: true, ..Request::default() };
    Ok(Inquiry { edits: script.edits, request, watch: script.watch })
}

/// The text without its comments and line breaks, if it is one expression.
pub fn on_one_line(expression: &str) -> Result<String, WrongCall> {
    let refuse = |why: &str| Err(WrongCall(format!("this is not one RankPL expression: {why}")));
    if expression.trim().is_empty() {
        return refuse("it is empty");
    }
    let parse = SYNTAX.parse(&format!("return {expression}\n"));
    let root = parse.root();
    if tokens(&root).any(|token| matches!(token.kind(), SEMICOLON | ASSIGN | L_BRACE)) {
        return refuse("it holds a statement or a `;`");
    }
    if let Some(error) = parse.errors.first() {
        return refuse(&error.message);
    }
    let words: Vec<_> = tokens(&root).skip(1).map(|token| token.text().to_owned()).collect();
    if root.children().count() != 1 {
        return refuse("more follows it");
    }
    if words.iter().any(|word| word.contains(['\n', '\r'])) {
        return refuse("a string in it runs over several lines");
    }
    Ok(words.join(" "))
}

fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    let all = node.descendants_with_tokens().filter_map(|element| element.into_token());
    all.filter(|token| !token.kind().is_trivia())
}

/// A place before all code that lies in no comment.
fn start(root: &SyntaxNode) -> TextSize {
    const MARK: char = '\u{feff}';
    let has_mark = root.first_token().is_some_and(|first| first.text().starts_with(MARK));
    let first = root.children().next().map(|item| item.text_range().start());
    first.unwrap_or(if has_mark { TextSize::of(MARK) } else { 0.into() })
}

fn end(node: &SyntaxNode) -> TextSize {
    node.text_range().end()
}

/// The selection without the space and comments at its ends.
fn selected(root: &SyntaxNode, range: TextRange) -> Option<TextRange> {
    let inside = tokens(root).map(|token| token.text_range()).filter(|&r| range.contains_range(r));
    inside.reduce(TextRange::cover)
}

/// Each variable that the program names has a belief already.
fn is_variable(root: &SyntaxNode, range: TextRange) -> bool {
    let token = root.covering_element(range).into_token().filter(|token| token.kind() == IDENT);
    let parent = token.and_then(|token| token.parent());
    parent.is_some_and(|node| matches!(node.kind(), VARIABLE | VARIABLE_TARGET | PARAMETER))
}

/// The variable that gets just this value, which may be no value.
fn assigned_to(expression: &SyntaxNode) -> Option<TextRange> {
    match ast::AssignStmt::cast(expression.parent()?)?.target()? {
        ast::Target::Variable(target) if target.indices().next().is_none() => {
            Some(target.name()?.text_range())
        }
        _ => None,
    }
}

fn is_statement(node: &SyntaxNode) -> bool {
    ast::Stmt::cast(node.clone()).is_some()
}

fn statement_around(node: &SyntaxNode) -> Option<SyntaxNode> {
    node.ancestors().find(is_statement)
}

fn is_for_clause(node: &SyntaxNode) -> bool {
    let parent = node.parent().and_then(ast::ForStmt::cast);
    is_statement(node) && parent.and_then(|p| p.body()).is_some_and(|body| body.syntax() != node)
}

/// Where a statement can be added.
struct Spot {
    at: TextSize,
    /// The end of a statement that must be put in braces together with the new one.
    braced_to: Option<TextSize>,
}

impl Spot {
    fn at(at: TextSize) -> Self {
        Self { at, braced_to: None }
    }

    fn before(statement: SyntaxNode) -> Self {
        let is_listed =
            statement.parent().is_none_or(|p| p.kind() == BLOCK || p.parent().is_none());
        Self {
            at: statement.text_range().start(),
            braced_to: (!is_listed).then(|| end(&statement)),
        }
    }

    /// After the statements of a block that end by `offset`, but before one that leaves it.
    fn within(block: &SyntaxNode, offset: TextSize) -> Self {
        let earlier = block.children().filter(is_statement).take_while(|s| end(s) <= offset);
        let Some(last) = earlier.last() else {
            let brace = tokens(block).next().filter(|_| block.kind() == BLOCK);
            return Self::at(brace.map_or_else(|| start(block), |brace| brace.text_range().end()));
        };
        match last.first_token().map(|token| token.kind()) {
            Some(RETURN_KW | BREAK_KW | BLOCK_KW) => Self::before(last),
            _ => Self::at(end(&last)),
        }
    }
}

fn spot(root: &SyntaxNode, offset: TextSize) -> Spot {
    let holds = |node: &SyntaxNode| node.text_range().contains(offset);
    let mut node = root.clone();
    while let Some(inner) = node.children().find(holds) {
        if inner.kind() != DEFINITION && !is_statement(&inner) || is_for_clause(&inner) {
            break;
        }
        node = inner;
    }
    let is_main = |d: &ast::Definition| d.name().is_some_and(|name| name.text() == "main");
    if node == *root
        && let Some(body) = children(root).filter(is_main).last().and_then(|main| main.body())
    {
        return match body {
            ast::Stmt::Block(block) => Spot::within(block.syntax(), end(root)),
            _ => Spot::before(body.syntax().clone()),
        };
    }
    // A header names variables that have a value only in the body.
    if matches!(node.kind(), DEFINITION | FOR_STMT)
        && let Some(body) = node.children().filter(is_statement).last()
    {
        node = body;
    }
    match node.kind() == BLOCK || node == *root {
        true => Spot::within(&node, offset),
        false => Spot::before(node),
    }
}

/// Edits, made in the order of the text.
#[derive(Default)]
struct Script {
    edits: Vec<(TextRange, String)>,
    watch: Option<TextRange>,
}

impl Script {
    fn replace(&mut self, range: TextRange, text: &str) {
        match self.edits.last_mut() {
            Some((last, earlier)) if last.end() == range.start() => {
                *last = last.cover(range);
                earlier.push_str(text);
            }
            _ => self.edits.push((range, text.to_owned())),
        }
    }

    fn insert(&mut self, at: TextSize, text: &str) {
        self.replace(TextRange::empty(at), text);
    }

    /// Only insertions may come before it.
    fn insert_watched(&mut self, at: TextSize, name: &str) {
        let added: TextSize = self.edits.iter().map(|(_, text)| TextSize::of(text)).sum();
        self.watch = Some(TextRange::at(at + added, TextSize::of(name)));
        self.insert(at, name);
    }

    /// Assigns the expression to `name`, which may then take the place of a range with its line ends.
    fn define(
        &mut self,
        spot: &Spot,
        name: &str,
        expression: &str,
        replaced: Option<(TextRange, String)>,
    ) {
        // The statement before may lack its `;`.
        self.insert(spot.at, if spot.braced_to.is_some() { "{ " } else { "; " });
        self.insert_watched(spot.at, name);
        self.insert(spot.at, &format!(" := {expression}; "));
        if let Some((range, line_ends)) = replaced {
            self.replace(range, &format!(" {name}{line_ends} "));
        }
        if let Some(end) = spot.braced_to {
            self.insert(end, " }");
        }
    }
}
