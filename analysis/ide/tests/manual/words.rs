use surmise_core::vocabulary::Word;
use surmise_core::{Language, Limits, NoFiles, Request};
use surmise_crppl::Crppl;
use surmise_ibal::Ibal;
use surmise_ide::{AnalysisHost, CancelToken, LanguageId, Runner, Style, TextRange, TextSize};
use surmise_pbc::Pbc;
use surmise_rankpl::RankPl;

use super::*;

macro_rules! in_each_language {
    ($($test:ident),*) => {$(
        #[test]
        fn $test() {
            checks::$test::<RankPl>();
            checks::$test::<Crppl>();
            checks::$test::<Ibal>();
            checks::$test::<Pbc>();
        }
    )*};
}

in_each_language!(
    every_reserved_word_has_an_entry,
    every_built_in_that_the_resolver_knows_has_an_entry,
    every_example_parses,
    every_snippet_is_offered_like_a_word
);

fn words<L: Language>() -> impl Iterator<Item = &'static Word> {
    L::KEYWORDS.iter().chain(L::BUILT_INS.iter().copied().flatten())
}

fn id<L: Language>() -> LanguageId {
    LanguageId::from_id(L::INFO.id).unwrap()
}

fn hover<L: Language>(text: &str, offset: TextSize) -> Option<(TextRange, String)> {
    let mut host = AnalysisHost::new();
    let file = host.open(id::<L>(), text);
    let hover = host.snapshot().hover(file, offset, &Style::default()).unwrap()?;
    Some((hover.range, hover.markdown))
}

mod checks {
    use super::*;

    pub fn every_reserved_word_has_an_entry<L: Language>() {
        let kinds = texts(&repository().join(format!("syntax/src/{}/kinds.rs", L::INFO.id)), "rs");
        let reserved = strings_after(&kinds, "_KW = ");
        assert!(reserved.len() >= L::KEYWORDS.len());
        for keyword in reserved {
            let word = words::<L>().find(|it| it.text.eq_ignore_ascii_case(&keyword));
            let word = word.unwrap_or_else(|| panic!("`{keyword}` has no entry"));
            let (range, markdown) = hover::<L>(&keyword, 0.into()).unwrap();
            assert_eq!(range.len(), TextSize::of(&keyword));
            assert!(markdown.contains(word.meaning) && markdown.contains(word.example));
        }
    }

    /// Every string in the crate's sources is tried as a name, in each place that can hold one.
    pub fn every_built_in_that_the_resolver_knows_has_an_entry<L: Language>() {
        let sources = texts(&repository().join(format!("analysis/{}/src", L::INFO.id)), "rs");
        let parts = sources.iter().flat_map(|source| source.split('"'));
        let mut candidates: Vec<_> =
            parts.filter(|it| it.chars().all(char::is_alphabetic)).collect();
        candidates.sort_unstable();
        candidates.dedup();
        let places: &[&str] = match L::INFO.id {
            "ibal" => &["x = @", "x : @ = 1"],
            "pbc" => &[
                ":- constants c :: abnormalFluent. caused @.",
                ":- constants c :: @.",
                ":- @ x.",
                ":- query @ :: 1.",
                ":- query @.",
            ],
            _ => &["x := @();", "x := @;"],
        };
        let mut known = 0;
        for (place, name) in
            places.iter().flat_map(|it| candidates.iter().map(move |name| (it, name)))
        {
            let (text, offset) =
                (place.replace('@', name), TextSize::new(place.find('@').unwrap() as u32));
            let names = L::names(&L::INFO.syntax.parse(&text).root());
            if names.built_ins.iter().any(|it| it.range.start() == offset) {
                let word = words::<L>().find(|it| it.text.eq_ignore_ascii_case(name));
                assert!(word.is_some(), "`{name}` has no entry");
                assert!(hover::<L>(&text, offset).is_some(), "{text}");
                known += 1;
            }
        }
        assert!(known >= 6);
    }

    pub fn every_example_parses<L: Language>() {
        for word in words::<L>() {
            assert_eq!(L::INFO.syntax.parse(word.example).errors, [], "{}", word.example);
        }
    }

    pub fn every_snippet_is_offered_like_a_word<L: Language>() {
        for snippet in L::SNIPPETS {
            assert!(words::<L>().any(|word| word.text == snippet.like), "{}", snippet.label);
        }
    }
}

#[test]
fn an_example_gives_what_it_says() {
    let all = words::<RankPl>().map(|it| (id::<RankPl>(), it));
    let all = all.chain(words::<Crppl>().map(|it| (id::<Crppl>(), it)));
    let claims =
        all.filter_map(|(id, word)| Some((id, word, word.example.split_once(" gives ")?.1)));
    let mut count = 0;
    for (language, word, value) in claims {
        let runner = Runner::of_text(language, word.example);
        let run = runner.run(&Request::default(), &NoFiles, Limits::RUN, CancelToken::default());
        let rows = &run.unwrap().answers[0].table.rows;
        assert_eq!(Vec::from_iter(rows.iter().map(|row| &*row.value)), [value], "{}", word.text);
        count += 1;
    }
    assert!(count > 40);
}
