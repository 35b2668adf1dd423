//! The built-in functions.

use std::mem::take;
use std::rc::Rc;

use surmise_core::{Budget, Place};

use super::fault::{defined, integer, natural, position, runtime_error, wrong_type};
use super::{Machine, Result};
use crate::builtin::Builtin;
use crate::code::Expr;
use crate::value::{Collection, Kind, Text, Value};

impl Machine<'_> {
    /// The number of arguments is right. A collection that no one else holds changes in place.
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        at: Place,
        operands: &[Expr],
        values: &mut [Value],
    ) -> Result<Value> {
        use Builtin::*;
        let arguments = Arguments { operands, values, budget: self.budget };
        let empty = |kind| Value::Collection(Rc::new(Collection::new(kind, Vec::new())));
        Ok(match builtin {
            Abs => self.wrapped(arguments.integer(0)?.overflowing_abs(), at),
            Min | Max => {
                let pick = if builtin == Min { i32::min } else { i32::max };
                let fold = |best, index| arguments.integer(index).map(|next| pick(best, next));
                Value::Int((1..operands.len()).try_fold(arguments.integer(0)?, fold)?)
            }
            Size | Len => match arguments.values[0].size() {
                Some(size) => Value::Int(size as i32),
                None => return Err(arguments.wrong_type(0, "a string or a collection")),
            },
            Array => {
                let size = natural(&arguments.values[0], operands[0].at, "a size")? as usize;
                self.budget.reserve(size * size_of::<Value>())?;
                let element = arguments.values.get(1).cloned().unwrap_or_default();
                Value::array(vec![element; size])
            }
            ToArray => match &arguments.values[0] {
                Value::Collection(all) if matches!(all.kind(), Kind::Set | Kind::List) => {
                    self.budget.reserve(size_of_val(all.items()))?;
                    Value::array(all.items().to_vec())
                }
                _ => return Err(arguments.wrong_type(0, "a set or a list")),
            },
            Substring | StartsWith | ParseInt | CharToInt | IntToChar => {
                arguments.on_text(builtin, at)?
            }
            NewSet => empty(Kind::Set),
            NewMap => empty(Kind::Map),
            NewStack => empty(Kind::Stack),
            NewList => empty(Kind::List),
            Contains | ContainsKey | Get | Peek | ValueAt => arguments.look_up(builtin, at)?,
            Add | Remove | Put | RemoveKey | Push | Pop | Append | Replace => {
                arguments.change(builtin, at)?
            }
            IsDefined => Value::Bool(!arguments.values[0].is_none()),
            IsInt | IsBoolean | IsString | IsArray | IsList | IsStack | IsSet | IsMap => {
                let value = defined(take(&mut arguments.values[0]), operands[0].at)?;
                Value::Bool(type_test(&value) == builtin)
            }
            ReadFile => self.read_file(arguments.text(0)?.as_str(), at)?,
            Rank => unreachable!("`rank` compiles to a step of its statement"),
        })
    }

    fn read_file(&mut self, path: &str, at: Place) -> Result<Value> {
        if let Some(lines) = self.file_lines.get(path) {
            return Ok(lines.clone());
        }
        let text = (self.files.read(path))
            .map_err(|why| runtime_error(at, format!("cannot read {path:?}: {why}")))?;
        let mut lines = Vec::new();
        for line in text.replace("\r\n", "\n").split_terminator(['\n', '\r']) {
            self.budget.step()?;
            lines.push(Value::text(line));
        }
        Ok(self.file_lines.entry(path.to_owned()).or_insert(Value::array(lines)).clone())
    }
}

/// The test that this value passes.
fn type_test(value: &Value) -> Builtin {
    match value {
        Value::None => Builtin::IsDefined,
        Value::Bool(_) => Builtin::IsBoolean,
        Value::Int(_) => Builtin::IsInt,
        Value::Text(_) => Builtin::IsString,
        Value::Collection(collection) => match collection.kind() {
            Kind::Array => Builtin::IsArray,
            Kind::List => Builtin::IsList,
            Kind::Stack => Builtin::IsStack,
            Kind::Set => Builtin::IsSet,
            Kind::Map => Builtin::IsMap,
        },
    }
}

/// The kind of collection that a built-in works on.
fn subject(builtin: Builtin) -> Kind {
    use Builtin::*;
    match builtin {
        Add | Remove | Contains => Kind::Set,
        Put | Get | RemoveKey | ContainsKey => Kind::Map,
        Push | Peek | Pop => Kind::Stack,
        _ => Kind::List,
    }
}

/// The collection to change, copied first if someone else holds it.
pub(super) fn unshared<'v>(
    all: &'v mut Rc<Collection>,
    budget: &Budget,
) -> Result<&'v mut Collection> {
    if Rc::strong_count(all) > 1 {
        budget.reserve(size_of_val(all.items()))?;
    }
    Ok(Rc::make_mut(all))
}

struct Arguments<'a> {
    operands: &'a [Expr],
    values: &'a mut [Value],
    budget: &'a Budget,
}

impl Arguments<'_> {
    fn wrong_type(&self, index: usize, wanted: &str) -> super::Fault {
        wrong_type(self.operands[index].at, wanted, &self.values[index])
    }

    fn integer(&self, index: usize) -> Result<i32> {
        integer(&self.values[index], self.operands[index].at)
    }

    fn text(&self, index: usize) -> Result<&Text> {
        let Value::Text(text) = &self.values[index] else {
            return Err(self.wrong_type(index, "a string"));
        };
        self.budget.reserve(text.as_str().len())?;
        Ok(text)
    }

    fn collection(&mut self, kind: Kind) -> Result<Rc<Collection>> {
        match take(&mut self.values[0]) {
            Value::Collection(collection) if collection.kind() == kind => Ok(collection),
            other => Err(wrong_type(self.operands[0].at, kind.name(), &other)),
        }
    }

    fn find(&self, within: &Collection) -> Result<std::result::Result<usize, usize>> {
        self.budget.spend(self.values[1].weight() / 16)?;
        Ok(within.find(&self.values[1]))
    }

    fn position(&self, within: &Collection) -> Result<usize> {
        position(&self.values[1], self.operands[1].at, within.len())
    }

    fn on_text(&self, builtin: Builtin, at: Place) -> Result<Value> {
        let refuse = |why: &str| runtime_error(at, format!("{} {why}", self.values[0].quoted()));
        if builtin == Builtin::IntToChar {
            let character = u32::try_from(self.integer(0)?).ok().and_then(char::from_u32);
            let character = character.ok_or_else(|| refuse("is the code of no character"))?;
            return Ok(Value::text(character.to_string()));
        }
        let text = self.text(0)?;
        match builtin {
            Builtin::StartsWith => {
                Ok(Value::Bool(text.as_str().starts_with(self.text(1)?.as_str())))
            }
            Builtin::ParseInt => {
                text.as_str().parse().map(Value::Int).map_err(|_| refuse("is no 32-bit integer"))
            }
            Builtin::CharToInt => (text.as_str().parse::<char>())
                .map(|character| Value::Int(character as i32))
                .map_err(|_| refuse("is not one character")),
            _ => {
                let (from, to, size) = (self.integer(1)?, self.integer(2)?, text.characters());
                if from < 0 || to < from || to as usize > size {
                    return Err(refuse(&format!(
                        "has no part from {from} to {to}: its size is {size}"
                    )));
                }
                Ok(Value::text(text.slice(from as usize..to as usize)))
            }
        }
    }

    fn look_up(mut self, builtin: Builtin, at: Place) -> Result<Value> {
        let all = self.collection(subject(builtin))?;
        Ok(match builtin {
            Builtin::Peek => top(&all, at)?,
            Builtin::ValueAt => all.items()[self.position(&all)?].clone(),
            Builtin::Get => {
                self.find(&all)?.map_or(Value::None, |entry| all.items()[2 * entry + 1].clone())
            }
            _ => Value::Bool(self.find(&all)?.is_ok()),
        })
    }

    fn change(mut self, builtin: Builtin, at: Place) -> Result<Value> {
        let mut shared = self.collection(subject(builtin))?;
        let all = unshared(&mut shared, self.budget)?;
        match builtin {
            Builtin::Push | Builtin::Append => all.insert(all.len(), [take(&mut self.values[1])]),
            Builtin::Replace => {
                all.update(self.position(all)?, |place| *place = take(&mut self.values[2]));
            }
            Builtin::Pop => {
                let top = top(all, at)?;
                all.remove(all.len() - 1);
                return Ok(Value::array(vec![Value::Collection(shared), top]));
            }
            _ => {
                self.budget.spend(all.len() / 256)?;
                match (builtin, self.find(all)?, &mut self.values[1..]) {
                    (Builtin::Add, Err(entry), [key]) => all.insert(entry, [take(key)]),
                    (Builtin::Put, Err(entry), [key, value]) => {
                        all.insert(entry, [take(key), take(value)]);
                    }
                    (Builtin::Put, Ok(entry), [_, value]) => {
                        all.update(entry, |v| *v = take(value))
                    }
                    (Builtin::Remove | Builtin::RemoveKey, Ok(entry), _) => all.remove(entry),
                    _ => {}
                }
            }
        }
        Ok(Value::Collection(shared))
    }
}

fn top(stack: &Collection, at: Place) -> Result<Value> {
    stack.items().last().cloned().ok_or_else(|| runtime_error(at, "the stack is empty"))
}
