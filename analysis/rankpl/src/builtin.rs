//! The names and arities of the built-in functions.

use std::ops::RangeInclusive;

macro_rules! builtins {
    ($($variant:ident $name:literal $arity:expr,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Builtin { $($variant,)* }

        impl Builtin {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub fn arity(self) -> RangeInclusive<usize> {
                match self { $(Self::$variant => $arity,)* }
            }
        }
    };
}

builtins! {
    Abs "abs" 1..=1,
    Min "min" 1..=usize::MAX,
    Max "max" 1..=usize::MAX,
    Size "size" 1..=1,
    Len "len" 1..=1,
    Array "array" 1..=2,
    ToArray "toArray" 1..=1,
    Substring "substring" 3..=3,
    StartsWith "startsWith" 2..=2,
    ParseInt "parseInt" 1..=1,
    CharToInt "charToInt" 1..=1,
    IntToChar "intToChar" 1..=1,
    NewSet "newSet" 0..=0,
    Add "add" 2..=2,
    Remove "remove" 2..=2,
    Contains "contains" 2..=2,
    NewMap "newMap" 0..=0,
    Put "put" 3..=3,
    Get "get" 2..=2,
    RemoveKey "removeKey" 2..=2,
    ContainsKey "containsKey" 2..=2,
    NewStack "newStack" 0..=0,
    Push "push" 2..=2,
    Peek "peek" 1..=1,
    Pop "pop" 1..=1,
    NewList "newList" 0..=0,
    Append "append" 2..=2,
    Replace "replace" 3..=3,
    ValueAt "valueAt" 2..=2,
    IsInt "isInt" 1..=1,
    IsBoolean "isBoolean" 1..=1,
    IsString "isString" 1..=1,
    IsArray "isArray" 1..=1,
    IsList "isList" 1..=1,
    IsStack "isStack" 1..=1,
    IsSet "isSet" 1..=1,
    IsMap "isMap" 1..=1,
    IsDefined "isDefined" 1..=1,
    ReadFile "readFile" 1..=1,
    Rank "rank" 1..=1,
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|builtin| builtin.name().eq_ignore_ascii_case(name))
    }

    /// Whether a program's own function of this name takes its place.
    pub fn yields(self) -> bool {
        self == Self::Len
    }
}
