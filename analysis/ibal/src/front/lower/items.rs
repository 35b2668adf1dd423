//! The items of the file, of a block and of a chain of `decl in`.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use surmise_core::{Diagnostic, Name, NodeId};
use surmise_syntax::ast::{AstNode, children};
use surmise_syntax::ibal::ast;
use surmise_syntax::ibal::kinds::BINDER;
use surmise_syntax::{SyntaxNode, SyntaxToken};

use super::Lowerer;
use super::expressions::{compact_text, literal};
use super::scope::Group;
use crate::codes::TYPE_ERROR;
use crate::front::hir::*;
use crate::front::spelling;
use crate::program::{Literal, Options, VariableId};

/// What a block has so far.
struct Block {
    items: Vec<Item>,
    defined: FxHashMap<Name, NodeId>,
    /// The definitions and decisions that are not `private`.
    fields: Vec<VariableId>,
    /// Their role.
    role: Role,
    /// How many diagnostics there were at its start.
    since: usize,
    is_spoilt: bool,
}

impl Lowerer<'_> {
    pub(super) fn top_level(&mut self, root: &SyntaxNode) -> (Vec<Item>, Option<Expr>) {
        let mut block = self.new_block(Role::Public);
        let result = match self.items(root, &mut block) {
            Some(ast::Expr::LetIn(chain)) => Some(self.chain_of_lets(&chain, &mut block.items)),
            Some(last) => Some(self.last_expression(last)),
            None => {
                block.fields.iter().for_each(|&field| self.scope.mark_used(field));
                None
            }
        };
        (block.items, result)
    }

    pub(super) fn block(&mut self, node: &ast::Block, at: NodeId) -> ExprKind {
        self.scoped(|this| {
            let mut block = this.new_block(Role::Value);
            let value = match this.items(node.syntax(), &mut block) {
                Some(last) => this.last_expression(last),
                None => Expr { at, kind: this.record_of(&block, at) },
            };
            ExprKind::Block(block.items, Box::new(value))
        })
    }

    /// Adds the declarations to `items`, leaves them in scope, and gives the expression after them.
    pub(super) fn chain_of_lets(&mut self, chain: &ast::LetIn, items: &mut Vec<Item>) -> Expr {
        let mut block = self.new_block(Role::Value);
        for declaration in chain.declarations() {
            block.defined.clear();
            self.declaration(declaration, &mut block);
        }
        items.append(&mut block.items);
        match chain.body() {
            Some(body) => self.last_expression(body),
            None => self.required(None, chain.syntax()),
        }
    }

    fn new_block(&self, role: Role) -> Block {
        let (items, defined, fields) = Default::default();
        Block { items, defined, fields, role, since: self.diagnostics.len(), is_spoilt: false }
    }

    fn last_expression(&mut self, last: ast::Expr) -> Expr {
        let node = last.syntax().clone();
        self.required(Some(last).filter(|_| !self.damage.spoils(&node)), &node)
    }

    fn record_of(&mut self, block: &Block, at: NodeId) -> ExprKind {
        let field = |&variable: &VariableId| {
            self.scope.mark_used(variable);
            let Binding { name, at: name_at, .. } = self.scope.get(variable);
            let label = Label { name: name.clone(), at: *name_at };
            (label, Expr { at, kind: ExprKind::Variable(variable) })
        };
        match block.fields.iter().map(field).collect::<Vec<_>>() {
            _ if block.is_spoilt => ExprKind::Broken(Vec::new()),
            // It prints as `<>`, so it is that value.
            fields if fields.is_empty() => ExprKind::Build(Shape::Tuple(Vec::new())),
            fields => ExprKind::Build(Shape::Record(fields)),
        }
    }

    /// Lowers all but the last expression, and gives that.
    fn items(&mut self, owner: &SyntaxNode, block: &mut Block) -> Option<ast::Expr> {
        let (mut functions, mut last) = (Vec::new(), None);
        for node in owner.children() {
            block.is_spoilt |= self.damage.spoils(&node);
            match ast::Declaration::cast(node.clone()) {
                Some(ast::Declaration::Definition(it)) if it.arguments().is_some() => {
                    functions.push(it);
                }
                // A half-typed line does not part the functions around it.
                None if self.damage.spoils(&node) => {}
                declaration => {
                    self.functions(&std::mem::take(&mut functions), block);
                    match declaration {
                        Some(declaration) => self.declaration(declaration, block),
                        None => last = ast::Expr::cast(node).or(last),
                    }
                }
            }
        }
        self.functions(&functions, block);
        last
    }

    fn declaration(&mut self, declaration: ast::Declaration, block: &mut Block) {
        let item = match declaration {
            ast::Declaration::Definition(it) if it.arguments().is_some() => {
                return self.functions(&[it], block);
            }
            _ if self.damage.spoils(declaration.syntax()) => return self.doubt(&declaration),
            ast::Declaration::Parameters(it) => return self.parameters(&it, block),
            ast::Declaration::Definition(ref it) => self.definition(it, block),
            ast::Declaration::Observation(ref it) => self.observation(it),
            ast::Declaration::Decision(ref it) => self.decision(it, block),
            ast::Declaration::Reward(ref it) => self.reward(it),
        };
        let at = self.place_of(&declaration);
        block.items.extend(item.map(|kind| Item { at, kind }));
    }

    /// Binds the names of a declaration that has a syntax error.
    fn doubt(&mut self, declaration: &ast::Declaration) {
        let names: Vec<_> = match declaration {
            ast::Declaration::Definition(it) => it.name().into_iter().collect(),
            ast::Declaration::Decision(it) => it.name().into_iter().collect(),
            ast::Declaration::Parameters(it) => it.priors().filter_map(|it| it.name()).collect(),
            ast::Declaration::Observation(it) => (it.pattern().iter())
                .flat_map(|pattern| pattern.syntax().descendants())
                .filter_map(|node| node.first_token().filter(|_| node.kind() == BINDER))
                .collect(),
            ast::Declaration::Reward(_) => Vec::new(),
        };
        for name in names {
            let variable = self.new_binding(&name, Role::Doubtful);
            self.scope.reveal(variable);
        }
    }

    /// Brings a name into scope. With no `role` of its own, it is a field of the block's record.
    fn define(&mut self, name: &SyntaxToken, role: Option<Role>, block: &mut Block) -> VariableId {
        let variable = self.new_binding(name, role.unwrap_or(block.role));
        self.scope.reveal(variable);
        self.explain_early_uses(variable, block.since);
        let Binding { name, at, .. } = self.scope.get(variable).clone();
        match block.defined.get(&name) {
            Some(&first) => {
                self.report_duplicate(at, Some(first), format!("`{name}` is defined twice"));
            }
            None => {
                block.defined.insert(name, at);
                block.fields.extend(role.is_none().then_some(variable));
            }
        }
        variable
    }

    fn define_by(&mut self, it: &ast::Definition, block: &mut Block) -> Option<VariableId> {
        let is_private = it.private().is_some();
        let variable = self.define(&it.name()?, is_private.then_some(Role::Value), block);
        if is_private || it.let_keyword().is_some() {
            self.scope.meant_for_use.push((variable, it.syntax().clone()));
        }
        Some(variable)
    }

    fn definition(&mut self, it: &ast::Definition, block: &mut Block) -> Option<ItemKind> {
        let annotation = self.annotation(it);
        let value = self.required(it.value(), it.syntax());
        Some(ItemKind::Define(Definition {
            variable: self.define_by(it, block)?,
            annotation,
            value,
        }))
    }

    fn functions(&mut self, run: &[ast::Definition], block: &mut Block) {
        let (Some(first), Some(last)) = (run.first(), run.last()) else { return };
        let named: Vec<_> =
            run.iter().filter_map(|it| Some((self.define_by(it, block)?, it))).collect();
        let variables: Vec<_> = named.iter().map(|it| it.0).collect();
        let kind = self.group(&variables, |this, index| {
            let it = named[index].1;
            let at = this.place_of(it);
            if this.damage.spoils(it.syntax()) {
                return (None, Expr { at, kind: ExprKind::Broken(Vec::new()) });
            }
            let kind = this.function(it.arguments(), it.value(), it.syntax());
            (this.annotation(it), Expr { at, kind })
        });
        let at = self.place(first.syntax().text_range().cover(last.syntax().text_range()));
        block.items.push(Item { at, kind });
    }

    /// The functions of `variables`, which are in scope and numbered in a row.
    pub(super) fn group(
        &mut self,
        variables: &[VariableId],
        mut lower: impl FnMut(&mut Self, usize) -> (Option<Box<Annotation>>, Expr),
    ) -> ItemKind {
        let function = |(current, &variable): (u32, &VariableId)| {
            let (first, count) = (variables[0].0, variables.len() as u32);
            self.scope.groups.push(Group { first, count, current, needs: Vec::new() });
            let (annotation, value) = lower(self, current as usize);
            let needs = self.scope.groups.pop().map(|group| group.needs).unwrap_or_default();
            (Definition { variable, annotation, value }, needs)
        };
        ItemKind::Functions((0..).zip(variables).map(function).collect())
    }

    fn observation(&mut self, it: &ast::Observation) -> Option<ItemKind> {
        let keyword = self.place(it.keyword()?.text_range());
        let subject = self.required(it.subject(), it.syntax());
        Some(ItemKind::Observe { keyword, subject, pattern: self.whole_pattern(it.pattern()?) })
    }

    fn parameters(&mut self, it: &ast::Parameters, block: &mut Block) {
        let is_alone = it.priors().nth(1).is_none();
        for prior in it.priors() {
            let Some(name) = prior.name() else { continue };
            let at = if is_alone { self.place_of(it) } else { self.place_of(&prior) };
            let weights: Vec<_> = prior.weights().map(|it| self.hyperparameter(&it, at)).collect();
            let role = Role::Parameter { branches: weights.len() };
            let variable = self.define(&name, Some(role), block);
            block.items.push(Item { at, kind: ItemKind::Parameter(variable, weights) });
        }
    }

    fn reward(&mut self, it: &ast::Reward) -> Option<ItemKind> {
        Some(match it.case() {
            Some(case) => ItemKind::RewardCase(
                self.case(&case, |this, arm| Some(this.amount(&arm.result()?)))?,
            ),
            None => ItemKind::Reward(self.amount(&it.amount()?)),
        })
    }

    fn decision(&mut self, it: &ast::Decision, block: &mut Block) -> Option<ItemKind> {
        let options = match it.options() {
            Some(options) if options.dots().is_some() => self.range(&options),
            Some(options) => self.listed(&options),
            None => Options::Listed(vec![Literal::Bool(false), Literal::Bool(true)]),
        };
        let chains = it.given().into_iter().flat_map(|given| children(given.syntax()));
        let given =
            chains.map(|it: ast::Expr| (compact_text(it.syntax()), self.expr(it))).collect();
        let variable = self.define(&it.name()?, it.private().map(|_| Role::Value), block);
        Some(ItemKind::Decide { variable, options, given })
    }

    fn range(&mut self, options: &ast::Options) -> Options {
        let mut ends = options.each().map(|end| match literal(&end) {
            Some(Literal::Int(end)) => end,
            _ => {
                let at = self.place_of(&end);
                self.report(Diagnostic::error(TYPE_ERROR, at, "a range's end must be an `Int`"));
                0
            }
        });
        Options::Range(ends.next().unwrap_or(0), ends.next().unwrap_or(0))
    }

    fn listed(&mut self, options: &ast::Options) -> Options {
        let mut listed = IndexMap::<Literal, NodeId, FxBuildHasher>::default();
        for option in options.each() {
            let (Some(value), at) = (literal(&option), self.place_of(&option)) else { continue };
            let found = spelling::type_of(&value);
            if let Some(&first) = listed.get(&value) {
                let message = format!("the option `{}` comes twice", spelling::literal(&value));
                self.report_duplicate(at, Some(first), message);
            } else if let Some((first, &first_at)) = listed.first()
                && let needed = spelling::type_of(first)
                && needed != found
            {
                let message = format!("the first option is {needed}, but this is {found}");
                let error = Diagnostic::error(TYPE_ERROR, at, message);
                self.report(error.with_related(first_at, "the first option"));
            } else {
                listed.insert(value, at);
            }
        }
        Options::Listed(listed.into_keys().collect())
    }
}
