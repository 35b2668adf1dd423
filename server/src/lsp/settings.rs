//! The user's settings. One that is missing or unusable has its default, and spoils no other.

use std::ops::RangeInclusive;
use std::time::Duration;

use serde_json::Value;
use surmise_ide::{Limits, Style};

const SECONDS: RangeInclusive<f64> = 0.001..=1e6;
const MIB: RangeInclusive<usize> = 1..=1 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Settings {
    /// `None` when live evaluation is off.
    pub live: Option<Limits>,
    pub run: Limits,
    pub style: Style,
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
        let enabled = reader.get("live.enabled", "true or false", Value::as_bool).unwrap_or(true);
        let style = Style::default();
        let settings = Self {
            live: enabled.then_some(reader.limits("live", Limits::LIVE)),
            run: reader.limits("run", Limits::RUN),
            style: Style {
                hover_rows: reader.count("hover.rows", 1..=10_000).unwrap_or(style.hover_rows),
                hint_width: reader.count("hints.width", 1..=10_000).unwrap_or(style.hint_width),
                digits: reader.count("digits", 1..=17).unwrap_or(style.digits),
            },
        };
        (settings, reader.complaints)
    }
}

struct Reader<'j> {
    json: &'j Value,
    complaints: Vec<String>,
}

impl Reader<'_> {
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
