//! Small helpers for messages that read well.

/// The candidate that `wrong` is most likely a slip for: one that differs only in letter case, or
/// else the nearest within an edit distance that grows with the name.
pub fn closest<'c>(wrong: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    const LONGEST_COMPARED: usize = 64;
    let allowed = wrong.chars().count() / 3;
    let distance = |candidate: &str| {
        if candidate.eq_ignore_ascii_case(wrong) {
            return Some(0);
        }
        let comparable =
            wrong.len() <= LONGEST_COMPARED && candidate.len().abs_diff(wrong.len()) <= allowed;
        comparable.then(|| strsim::osa_distance(wrong, candidate)).filter(|&d| d <= allowed)
    };
    (candidates.into_iter().filter(|&candidate| candidate != wrong))
        .filter_map(|candidate| Some((distance(candidate)?, candidate)))
        .min()
        .map(|(_, candidate)| candidate)
}

/// "1 argument" or "2 arguments".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a", "a or b", "a, b or c".
pub fn list(items: &[String], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [rest @ .., last] => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// At most `limit` characters of `text`, with an ellipsis if some are left out.
pub fn shorten(text: &str, limit: usize) -> String {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit.saturating_sub(1)).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letter_case_wins_over_edit_distance() {
        assert_eq!(closest("Total", ["Totals", "total"]), Some("total"));
    }

    #[test]
    fn the_allowed_distance_grows_with_the_name() {
        assert_eq!(closest("x", ["y"]), None);
        assert_eq!(closest("warn", ["worn", "ok"]), Some("worn"));
        assert_eq!(closest("presure_gage", ["pressure_gauge"]), Some("pressure_gauge"));
    }

    #[test]
    fn shortening_counts_characters() {
        assert_eq!(shorten("測測測", 3), "測測測");
        assert_eq!(shorten("測測測測", 3), "測測…");
    }
}
