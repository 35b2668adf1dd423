//! From the places that languages speak of to ranges in the text.

use std::sync::Arc;

use surmise_core::{Belief, Place, SourceMap};
use surmise_syntax::{TextRange, TextSize};

use crate::db::{Database, SourceFile};
use crate::{LanguageId, LineIndex, queries};

/// One version of a file's text, with where each unit and node stands in it.
pub(crate) struct Locator {
    language: LanguageId,
    lines: Arc<LineIndex>,
    units: Vec<(TextSize, Arc<SourceMap>)>,
}

impl Locator {
    pub(crate) fn new(db: &Database, file: SourceFile) -> Self {
        let units = (queries::outline(db, file).iter())
            .map(|&unit| (unit.offset(db), queries::source_map(db, unit).clone()));
        Self { language: file.language(db), lines: file.lines(db).clone(), units: units.collect() }
    }

    pub(crate) fn language(&self) -> LanguageId {
        self.language
    }

    pub(crate) fn lines(&self) -> &Arc<LineIndex> {
        &self.lines
    }

    pub(crate) fn range(&self, place: Place) -> TextRange {
        let (offset, map) = &self.units[place.unit as usize];
        map.range(place.node) + offset
    }

    pub(crate) fn beliefs(&self, beliefs: &[Belief<Place>]) -> Vec<Belief<TextRange>> {
        let locate = |belief: &Belief<Place>| Belief {
            at: self.range(belief.at),
            subject: belief.subject.clone(),
            scope: belief.scope,
            content: belief.content.clone(),
            in_the_end: belief.in_the_end.clone(),
            hint: belief.hint.map(|(kind, at)| (kind, self.range(at))),
        };
        beliefs.iter().map(locate).collect()
    }
}
