//! The entries of directives.

use surmise_syntax::TextRange;
use surmise_syntax::ast::{AstNode, has_error};
use surmise_syntax::pbc::ast;
use surmise_syntax::pbc::kinds::*;

use super::{Lowering, names, text};
use crate::front::hir::{
    Declaration, File, KindText, Macro, Range, Signature, Sort, SortForm, Word,
};
use crate::front::kinds;

impl Lowering<'_> {
    pub(super) fn directive(&mut self, directive: &ast::Directive, file: &mut File) {
        if let Some(form) = directive.unsupported() {
            return file.diagnostics.push(self.unsupported(&form));
        }
        for skipped in directive.syntax().children().filter(|it| it.kind() == ERROR) {
            file.unread.extend(names(&skipped));
            file.unfinished.extend(names(&skipped));
        }
        for entry in directive.entries() {
            let node = entry.syntax().clone();
            file.size += text::tokens(&node).count();
            if has_error(&node) || self.entry(entry, file).is_none() {
                file.unread.extend(names(&node));
                if matches!(node.kind(), SORT_CHAIN | OBJECTS) {
                    file.unfinished.extend(names(&node));
                }
            }
        }
    }

    fn entry(&mut self, entry: ast::Entry, file: &mut File) -> Option<()> {
        let declaration = match entry {
            ast::Entry::Sorts(chain) => {
                self.sort_chain(&chain, file);
                return Some(());
            }
            ast::Entry::Objects(objects) => {
                let (mut named, mut ranges) = (Vec::new(), Vec::new());
                for object in objects.each() {
                    match object {
                        ast::Object::Named(it) => named.push(self.signature(&it)?),
                        ast::Object::Integers(it) => ranges.push(self.range(&it)?),
                    }
                }
                Declaration::Objects { named, ranges, sort: self.word(&objects.sort()?) }
            }
            ast::Entry::Variables(it) => {
                let (names, sort) = (self.words(it.names()), self.sort(it.sort()?)?);
                let adds_objects =
                    matches!(&sort.form, SortForm::Named { added, .. } if !added.is_empty());
                if names.len() > 1 || !adds_objects {
                    let ranges = removals(&it).into_iter().map(|it| (self.place)(it));
                    file.removals.extend(names.iter().map(|it| it.at).zip(ranges));
                }
                Declaration::Variables { names, sort }
            }
            ast::Entry::Constants(constants) => Declaration::Constants {
                each: constants.each().map(|it| self.signature(&it)).collect::<Option<_>>()?,
                kind: self.kind(&constants)?,
            },
            ast::Entry::Macro(it) => {
                let (name, body) = (self.word(&it.name()?), it.body()?);
                let parameters = it.head().filter(|it| it.kind() == PARAMETER);
                let parameters: Vec<_> = parameters.map(|it| self.word(&it)).collect();
                self.parameters = parameters.iter().map(|it| it.text.clone()).zip(0..).collect();
                let body = self.expr(body);
                self.parameters.clear();
                let text = text::line(it.syntax());
                Declaration::Macro(Macro { name, parameters, body: body?, text })
            }
        };
        file.declarations.push(declaration);
        Some(())
    }

    /// Gives the sorts at the top of the chain.
    fn sort_chain(&mut self, chain: &ast::SortChain, file: &mut File) -> Vec<Word> {
        let mut levels: Vec<_> = chain.levels().map(|it| self.words(it.names())).collect();
        file.sorts.extend(levels.iter().flatten().cloned());
        levels.push(chain.bracketed().flat_map(|it| self.sort_chain(&it, file)).collect());
        file.inclusions.extend(levels.windows(2).map(|it| (it[0].clone(), it[1].clone())));
        levels.swap_remove(0)
    }

    fn signature(&mut self, signature: &ast::Signature) -> Option<Signature> {
        Some(Signature {
            at: self.at(signature),
            name: self.word(&signature.name()?),
            arguments: signature.arguments().map(|it| self.sort(it)).collect::<Option<_>>()?,
            text: text::line(signature.syntax()),
        })
    }

    fn sort(&mut self, sort: ast::Sort) -> Option<Sort> {
        let (at, text) = (self.at(&sort), text::line(sort.syntax()).into());
        let form = match sort {
            ast::Sort::Range(range) => SortForm::Range(Box::new(self.range(&range)?)),
            ast::Sort::Named(sort) => SortForm::Named {
                name: self.word(&sort.parts().next()?),
                has_none: sort.star().is_some(),
                added: self.words(sort.parts().skip(1)),
            },
        };
        Some(Sort { at, form, text })
    }

    pub(super) fn range(&mut self, range: &ast::Range) -> Option<Range> {
        let first = self.expr(range.first()?)?;
        Some(Range { first, last: range.last().and_then(|it| self.expr(it)) })
    }

    fn kind(&mut self, constants: &ast::Constants) -> Option<KindText> {
        let bare = |sort: Sort| {
            let (at, text) = (sort.at, format!("rigid({})", sort.text));
            Some(KindText { at, word: None, domain: Some(sort), action: None, text })
        };
        let Some(kind) = constants.kind() else { return bare(self.sort(constants.sort()?)?) };
        let (at, word) = (self.at(&kind), self.word(&kind.word()?));
        let is_kind = kinds::named(&word.text).is_some() || kinds::LEFT_OUT.contains(&&*word.text);
        if !is_kind && kind.domain().is_none() {
            let text = word.text.clone();
            let form = SortForm::Named { name: word, has_none: false, added: Vec::new() };
            return bare(Sort { at, form, text });
        }
        Some(KindText {
            at,
            word: Some(word),
            domain: kind.domain().and_then(|it| self.sort(it)),
            action: kind.action().and_then(|it| self.signature(&it)),
            text: text::line(kind.syntax()),
        })
    }
}

/// For each name: itself with a comma, or else its entry with a semicolon, or else the directive.
fn removals(variables: &ast::Variables) -> Vec<TextRange> {
    let (entry, tokens) = (variables.syntax(), variables.names().collect::<Vec<_>>());
    let names = tokens.iter().enumerate().filter(|it| it.1.kind() == IDENT);
    let with_comma = |(index, name): (usize, &surmise_syntax::SyntaxToken)| {
        let mut beside =
            [index + 1, index.wrapping_sub(1)].into_iter().filter_map(|it| tokens.get(it));
        Some(beside.find(|it| it.kind() == COMMA)?.text_range().cover(name.text_range()))
    };
    let whole = || {
        let after =
            std::iter::successors(entry.next_sibling_or_token(), |it| it.next_sibling_or_token());
        let before =
            std::iter::successors(entry.prev_sibling_or_token(), |it| it.prev_sibling_or_token());
        match after.chain(before).find(|it| it.kind() == SEMICOLON) {
            Some(semicolon) => semicolon.text_range().cover(entry.text_range()),
            None => entry.parent().map_or(entry.text_range(), |it| it.text_range()),
        }
    };
    names.map(|it| with_comma(it).unwrap_or_else(whole)).collect()
}
