//! The one argument of a command.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use surmise_ide::{RankLimit, Request};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Range, Url};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields, expecting = "an object with a `uri`")]
pub(super) struct Call {
    pub uri: Url,
    #[serde(skip_serializing_if = "Option::is_none")]
    show: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    query: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_rank: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    all: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    set: Option<Map<String, Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    learn: Option<bool>,
    /// Whether the client asks by itself, as after an edit. Such a run is short and quiet.
    #[serde(default, skip_serializing)]
    pub live: bool,
    #[serde(skip_serializing)]
    pub value: Option<Value>,
    #[serde(skip_serializing)]
    pub answer: Option<String>,
    #[serde(skip_serializing)]
    pub range: Option<Range>,
    #[serde(skip_serializing)]
    pub expression: Option<String>,
}

impl Call {
    pub(super) fn new(uri: Url, request: Request) -> Self {
        let set: Map<_, _> =
            request.set.into_iter().map(|(name, text)| (name, text.into())).collect();
        Self {
            uri,
            show: Some(request.show).filter(|show| !show.is_empty()),
            query: request.query,
            max_rank: if let RankLimit::UpTo(rank) = request.ranks { Some(rank) } else { None },
            all: (request.ranks == RankLimit::All).then_some(true),
            set: Some(set).filter(|set| !set.is_empty()),
            learn: request.learn.then_some(true),
            live: false,
            value: None,
            answer: None,
            range: None,
            expression: None,
        }
    }

    pub(super) fn read(command: &str, arguments: Vec<Value>) -> Result<Self> {
        let [argument] = <[Value; 1]>::try_from(arguments).map_err(|arguments| {
            Error::invalid_params(format!("{command} takes 1 argument, not {}", arguments.len()))
        })?;
        Self::deserialize(argument)
            .map_err(|why| Error::invalid_params(format!("wrong argument to {command}: {why}")))
    }

    pub(super) fn request(&self) -> Result<Request> {
        let ranks = match (self.max_rank, self.all.unwrap_or(false)) {
            (Some(_), true) => {
                return Err(Error::invalid_params("give `maxRank` or `all`, not both"));
            }
            (Some(rank), false) => RankLimit::UpTo(rank),
            (None, true) => RankLimit::All,
            (None, false) => RankLimit::Enough,
        };
        let set = self.set.iter().flatten().map(|(name, value)| match value {
            Value::String(text) => Ok((name.clone(), text.clone())),
            Value::Number(_) | Value::Bool(_) => Ok((name.clone(), value.to_string())),
            _ => Err(Error::invalid_params(format!(
                "`{name}` in `set` must be a number, a boolean or the text of an expression"
            ))),
        });
        Ok(Request {
            ranks,
            show: self.show.clone().unwrap_or_default(),
            query: self.query.clone(),
            set: set.collect::<Result<_>>()?,
            learn: self.learn.unwrap_or(false),
            ..Request::default()
        })
    }
}
