//! The command that runs a buffer, and the lenses that call it.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use surmise_ide::{Analysis, AnalysisHost, CancelToken, Files, RankLimit, Request, Run, WrongCall};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    CodeLens, CodeLensParams, Command, ExecuteCommandParams, MessageType, Url,
};

use crate::lsp::evaluation::Evaluation;
use crate::lsp::server::Server;
use crate::lsp::state::View;
use crate::lsp::{convert, progress};
use crate::report;

pub(in crate::lsp) const COMMAND: &str = "surmise.run";
/// A message is a pop-up or a prompt, with no room for a long table.
const MESSAGE_LINES: usize = 40;

pub(in crate::lsp) async fn lenses(
    server: &Server,
    params: CodeLensParams,
) -> Result<Option<Vec<CodeLens>>> {
    let query = |analysis: &Analysis, view: &View| {
        let lenses = analysis.lenses(view.file)?.into_iter().map(|lens| {
            let arguments = vec![json!(Call::new(view.uri.clone(), lens.request))];
            let command = Command::new(lens.title, COMMAND.to_owned(), Some(arguments));
            let range = convert::range(&view.lines, lens.range);
            CodeLens { range, command: Some(command), data: None }
        });
        Ok(lenses.collect())
    };
    server.query_newest(&params.text_document.uri, query).await
}

/// Cancelling the request drops this future, and with it the evaluation.
pub(in crate::lsp) async fn run(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    let call = Call::read(params.arguments)?;
    let request = call.request()?;
    let view = server
        .view(&call.uri)
        .ok_or_else(|| Error::invalid_params(format!("{} is not an open program", call.uri)))?;
    let files = server.state().files(&view);
    let title = format!("Running {}", name(&view));
    let work =
        move |cancel| evaluate(&view, &request, &files, cancel).map(|run| reply(&view, &run));
    let mut evaluation = Evaluation::start(work);
    let token = params.work_done_progress_params.work_done_token;
    let progress = progress::report(server, token, title, evaluation.token());
    let (reply, tone) = tokio::select! {
        outcome = evaluation.finished() => outcome??,
        never = progress => match never {},
    };
    if !server.state().client.shows_results {
        server.outbox.show(tone, message(reply["text"].as_str().unwrap_or_default()));
    }
    Ok(reply)
}

/// The run has a database of its own, so no later edit can cancel it or has to wait for it.
fn evaluate(view: &View, request: &Request, files: &dyn Files, cancel: CancelToken) -> Result<Run> {
    let mut host = AnalysisHost::new();
    let file = host.open(view.language, view.lines.text());
    let runner = host.snapshot().runner(file).map_err(|_| Error::internal_error())?;
    (runner.run(request, files, view.settings.run, cancel))
        .map_err(|WrongCall(why)| Error::invalid_params(why))
}

fn name(view: &View) -> String {
    let path = view.path();
    let name = path.as_ref().and_then(|path| path.file_name()?.to_str());
    name.unwrap_or(view.uri.as_str()).to_owned()
}

fn reply(view: &View, run: &Run) -> (Value, MessageType) {
    let name = &name(view);
    let mut reply = report::json(name, run);
    reply["text"] = report::plain_text(name, run, view.settings.style.digits).into();
    let tone = match run.stop {
        _ if run.has_error() => MessageType::ERROR,
        Some(_) => MessageType::WARNING,
        None => MessageType::INFO,
    };
    (reply, tone)
}

fn message(text: &str) -> String {
    let lines: Vec<_> = text.trim_end().lines().collect();
    match lines.len() {
        0 => "The program gives no answer.".to_owned(),
        1..=MESSAGE_LINES => lines.join("\n"),
        all => {
            let start = lines[..MESSAGE_LINES].join("\n");
            format!("{start}\n… {MESSAGE_LINES} of {all} lines; `surmise run` prints them all")
        }
    }
}

/// The command's one argument.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields, expecting = "an object with a `uri`")]
struct Call {
    uri: Url,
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
}

impl Call {
    fn new(uri: Url, request: Request) -> Self {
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
        }
    }

    fn read(arguments: Vec<Value>) -> Result<Self> {
        let [argument] = <[Value; 1]>::try_from(arguments).map_err(|arguments| {
            Error::invalid_params(format!("{COMMAND} takes 1 argument, not {}", arguments.len()))
        })?;
        Self::deserialize(argument)
            .map_err(|why| Error::invalid_params(format!("wrong argument to {COMMAND}: {why}")))
    }

    fn request(&self) -> Result<Request> {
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
