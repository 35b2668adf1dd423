//! The user's settings. One that is missing or unusable has its default, and spoils no other.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Map, Value};
use surmise_core::wording;
use surmise_ide::{Diagnostic, Limits, Severity, Style, catalogue, codes, is_optional};

const SECONDS: RangeInclusive<f64> = 0.001..=1e6;
const MIB: RangeInclusive<usize> = 1..=1 << 20;

type Levels = BTreeMap<&'static str, Option<Severity>>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Settings {
    /// `None` when live evaluation is off.
    pub live: Option<Limits>,
    pub run: Limits,
    pub style: Style,
    /// The severities that the user has chosen for warnings. `None` hides one.
    pub levels: Arc<Levels>,
}

impl Default for Settings {
    fn default() -> Self {
        Self::read(&Value::Null).0
    }
}

impl Settings {
    /// The settings, and a sentence about each that was unusable.
    pub(super) fn read(json: &Value) -> (Self, Vec<String>) {
        let mut reader = Reader { json, complaints: Vec::new() };
        for section in ["live", "run", "hover", "hints"] {
            reader.object(section, "an object of settings");
        }
        let enabled = reader.is_on("live.enabled");
        let style = Style::default();
        let settings = Self {
            live: enabled.then_some(reader.limits("live", Limits::LIVE)),
            run: reader.limits("run", Limits::RUN),
            style: Style {
                hover_rows: reader.count("hover.rows", 1..=10_000).unwrap_or(style.hover_rows),
                hint_width: reader.count("hints.width", 1..=10_000).unwrap_or(style.hint_width),
                digits: reader.count("digits", 1..=17).unwrap_or(style.digits),
                values: reader.is_on("hints.values"),
                observations: reader.is_on("hints.observations"),
                results: reader.is_on("hints.results"),
                shift: reader.is_on("hints.shift"),
            },
            levels: Arc::new(reader.levels()),
        };
        (settings, reader.complaints)
    }

    /// `None` if the user has turned the diagnostic off.
    pub(super) fn with_level(&self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        match self.levels.get(diagnostic.code).filter(|_| is_optional(&diagnostic)) {
            Some(&level) => Some(Diagnostic { severity: level?, ..diagnostic }),
            None => Some(diagnostic),
        }
    }

    pub(super) fn set_levels(&self, diagnostics: &mut Vec<Diagnostic>) {
        *diagnostics = diagnostics.drain(..).filter_map(|it| self.with_level(it)).collect();
    }
}

struct Reader<'j> {
    json: &'j Value,
    complaints: Vec<String>,
}

impl Reader<'_> {
    fn is_on(&mut self, name: &str) -> bool {
        self.get(name, "true or false", Value::as_bool).unwrap_or(true)
    }

    fn object(&mut self, name: &str, expected: &str) -> Option<Map<String, Value>> {
        self.get(name, expected, |value| match value {
            // Lua has one kind of empty table.
            Value::Array(items) if items.is_empty() => Some(Map::new()),
            _ => value.as_object().cloned(),
        })
    }

    fn levels(&mut self) -> Levels {
        const SEVERITIES: [Severity; 4] =
            [Severity::Hint, Severity::Info, Severity::Warning, Severity::Error];
        let chosen = self.object("warnings", "an object from codes to levels");
        let mut levels = Levels::new();
        for name in chosen.unwrap_or_default().keys() {
            let Some(code) = catalogue::codes().find(|code| code == name) else {
                let advice = wording::closest(name, catalogue::codes())
                    .map(|it| format!(" Did you mean {it}?"));
                self.complaints.push(format!(
                    "The setting surmise.warnings names {name}, which is no warning.{}",
                    advice.unwrap_or_default()
                ));
                continue;
            };
            let level = self.get(
                &format!("warnings.{code}"),
                "off, hint, info, warning or error",
                |value| match value.as_str()? {
                    "off" => Some(None),
                    name => SEVERITIES.into_iter().find(|it| it.name() == name).map(Some),
                },
            );
            levels.extend(level.map(|level| (code, level)));
        }
        if !self.is_on("dimUnreached") {
            levels.insert(codes::UNREACHED, None);
        }
        levels
    }

    fn limits(&mut self, section: &str, default: Limits) -> Limits {
        let expected = format!("a number of seconds from {} to {}", SECONDS.start(), SECONDS.end());
        let seconds = self.get(&format!("{section}.timeLimit"), &expected, |value| {
            value.as_f64().filter(|seconds| SECONDS.contains(seconds))
        });
        let mib = self.count(&format!("{section}.memoryLimit"), MIB);
        Limits {
            time: seconds.map_or(default.time, Duration::from_secs_f64),
            memory_bytes: mib.map_or(default.memory_bytes, |mib| mib.saturating_mul(1 << 20)),
        }
    }

    fn count(&mut self, name: &str, range: RangeInclusive<usize>) -> Option<usize> {
        let expected = format!("a whole number from {} to {}", range.start(), range.end());
        self.get(name, &expected, |value| {
            let whole = value.as_f64().filter(|number| number.fract() == 0.0)?;
            Some(whole as usize).filter(|count| range.contains(count))
        })
    }

    fn get<T>(
        &mut self,
        name: &str,
        expected: &str,
        read: impl Fn(&Value) -> Option<T>,
    ) -> Option<T> {
        let value = name.split('.').fold(self.json, |section, key| &section[key]);
        let usable = read(value);
        if usable.is_none() && !value.is_null() {
            self.complaints.push(format!(
                "The setting surmise.{name} must be {expected}, not {value}. Its default is used."
            ));
        }
        usable
    }
}
