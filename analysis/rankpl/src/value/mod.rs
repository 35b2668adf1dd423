//! Values: immutable, shared, and hashed once.

mod collection;
mod order;
mod text;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

pub use collection::{Collection, Kind};
use surmise_core::wording::shorten;
pub use text::Text;

/// Sharing lets a value double in weight at no cost, so weights stop here.
const IMMENSE: usize = u32::MAX as usize;

/// The derived order is the language's value order.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    /// No value: an unset variable, or an empty place in an array.
    #[default]
    None,
    Bool(bool),
    Int(i32),
    Text(Rc<Text>),
    Collection(Rc<Collection>),
}

impl Value {
    pub fn text(text: impl Into<Box<str>>) -> Self {
        Self::Text(Rc::new(Text::new(text.into())))
    }

    pub fn array(items: Vec<Value>) -> Self {
        Self::Collection(Rc::new(Collection::new(Kind::Array, items)))
    }

    pub fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }

    #[inline]
    pub fn size(&self) -> Option<usize> {
        match self {
            Self::Text(text) => Some(text.characters()),
            Self::Collection(collection) => Some(collection.len()),
            _ => None,
        }
    }

    /// Equal values have equal digests.
    #[inline]
    pub fn digest(&self) -> u64 {
        match self {
            Self::None => 1 << 40,
            Self::Bool(truth) => 2 << 40 | u64::from(*truth),
            Self::Int(number) => u64::from(number.cast_unsigned()),
            Self::Text(text) => text.digest(),
            Self::Collection(collection) => collection.digest(),
        }
    }

    /// The size as if nothing were shared, in words. It is at most [`IMMENSE`].
    #[inline]
    pub fn weight(&self) -> usize {
        match self {
            Self::Text(text) => 1 + text.as_str().len() / size_of::<Value>(),
            Self::Collection(collection) => collection.weight(),
            _ => 1,
        }
    }

    /// The memory to set aside for the printed form.
    pub fn printed_bytes(&self) -> usize {
        match self.weight() {
            IMMENSE.. => usize::MAX,
            weight => weight * size_of::<Value>(),
        }
    }

    pub fn type_name(&self) -> &'static str {
        match self {
            Self::None => "no value",
            Self::Bool(_) => "a boolean",
            Self::Int(_) => "an integer",
            Self::Text(_) => "a string",
            Self::Collection(collection) => collection.kind().name(),
        }
    }

    /// At most `limit` characters of the printed form, at a cost that `limit` bounds.
    pub fn abridged(&self, limit: usize) -> String {
        struct Bounded(String, usize);
        impl fmt::Write for Bounded {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                for character in text.chars() {
                    self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                    self.0.push(character);
                }
                Ok(())
            }
        }
        let mut bounded = Bounded(String::new(), limit + 1);
        // Failing only means that the limit was reached.
        let _ = fmt::write(&mut bounded, format_args!("{self}"));
        shorten(&bounded.0, limit)
    }

    /// The value as a message shows it.
    pub fn quoted(&self) -> String {
        const LIMIT: usize = 40;
        match self {
            Self::Text(_) => format!("{:?}", self.abridged(LIMIT)),
            _ => self.abridged(LIMIT).replace('\n', "\\n"),
        }
    }
}

impl Hash for Value {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.write_str("null"),
            Self::Bool(truth) => truth.fmt(f),
            Self::Int(number) => number.fmt(f),
            Self::Text(text) => f.write_str(text.as_str()),
            Self::Collection(collection) => collection.fmt(f),
        }
    }
}
