use std::collections::BTreeSet;

use surmise_ide::catalogue;

use super::*;

#[test]
fn the_page_has_an_entry_for_each_code_in_the_sources_and_no_other() {
    let crates = fs::read_dir(repository().join("analysis")).unwrap().map(|it| it.unwrap().path());
    let crates = crates.chain([repository().join("server")]);
    let sources: Vec<_> = crates.flat_map(|it| texts(&it.join("src"), "rs")).collect();
    let declared: BTreeSet<_> = strings_after(&sources, "Code = ").into_iter().collect();
    assert_eq!(catalogue::codes().collect::<Vec<_>>(), Vec::from_iter(&declared));
}

#[test]
fn each_entry_gives_a_severity_and_the_languages_and_then_says_more() {
    for code in catalogue::codes() {
        let (head, rest) = catalogue::entry(code).unwrap().split_once("\n\n").unwrap();
        let severities = ["**Error", "**Warning", "**Info", "**Hint"];
        let languages = ["All languages", "RankPL", "CRPPL", "IBAL", "pBC+", "Import"];
        assert!(severities.iter().any(|it| head.starts_with(it)), "{code}");
        assert!(languages.iter().any(|it| head.contains(it)), "{code}");
        // The entry is also shown alone, where a link into the manual would lead nowhere.
        assert!(!rest.is_empty() && !rest.contains("]("), "{code}");
    }
}
