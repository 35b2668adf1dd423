//! The commands of `workspace/executeCommand`. Each evaluates the open buffer in a database of its
//! own, so that no later edit can cancel it or has to wait for it.

use serde_json::Value;
use surmise_ide::{CancelToken, Files, Limits, Question, Request, Run, Runner, WrongCall};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, MessageType};

use super::call::Call;
use super::replies;
use crate::lsp::evaluation::Evaluation;
use crate::lsp::server::Server;
use crate::lsp::state::View;
use crate::lsp::{convert, progress};

pub(super) const RUN: &str = "surmise.run";
pub(super) const EXPLAIN: &str = "surmise.explain";
const EVALUATE: &str = "surmise.evaluate";
const GRAPH: &str = "surmise.graph";
pub(in crate::lsp) const ALL: &[&str] = &[RUN, EXPLAIN, EVALUATE, GRAPH];

/// A message is a pop-up or a prompt, with no room for a long table.
const MESSAGE_LINES: usize = 40;
/// A picture of more states cannot be read.
const GRAPH_STATES: usize = 40;

struct Work<'w> {
    view: &'w View,
    call: Call,
    request: Request,
    runner: Runner,
    files: &'w dyn Files,
    limits: Limits,
    cancel: CancelToken,
}

type Outcome = std::result::Result<(Value, Run), WrongCall>;

/// Cancelling the request drops this future, and with it the evaluation.
pub(in crate::lsp) async fn execute(
    server: &Server,
    params: ExecuteCommandParams,
) -> Result<Value> {
    let (verb, command): (_, fn(Work<'_>) -> Outcome) = match params.command.as_str() {
        RUN => ("Running", run),
        EXPLAIN => ("Explaining", explain),
        EVALUATE => ("Evaluating in", evaluate),
        GRAPH => ("Exploring", graph),
        other => return Err(Error::invalid_params(format!("there is no command `{other}`"))),
    };
    let call = Call::read(&params.command, params.arguments)?;
    let request = call.request()?;
    let view = (server.view(&call.uri))
        .ok_or_else(|| Error::invalid_params(format!("{} is not an open program", call.uri)))?;
    let (files, is_quiet) = (server.state().files(&view), call.live);
    let title = format!("{verb} {}", replies::name(&view));
    let mut evaluation = Evaluation::start(move |cancel| {
        let limits =
            if is_quiet { view.settings.live.unwrap_or(Limits::LIVE) } else { view.settings.run };
        let runner = Runner::of_text(view.language, view.lines.text());
        let work = Work { view: &view, call, request, runner, files: &files, limits, cancel };
        command(work).map(|(reply, run)| (reply, tone(&run)))
    });
    let token = params.work_done_progress_params.work_done_token;
    let progress = progress::report(server, token, title, evaluation.token());
    let (reply, tone) = tokio::select! {
        outcome = evaluation.finished() => outcome?.map_err(|WrongCall(why)| Error::invalid_params(why))?,
        never = progress, if !is_quiet => match never {},
    };
    if !is_quiet && !server.state().client.shows_results {
        server.outbox.show(tone, message(reply["text"].as_str().unwrap_or_default()));
    }
    Ok(reply)
}

fn run(Work { view, request, runner, files, limits, cancel, .. }: Work<'_>) -> Outcome {
    let mut run = runner.run(&request, files, limits, cancel)?;
    let mut reply = replies::run(view, &mut run);
    if view.language.has_graph() {
        reply["hasGraph"] = true.into();
    }
    Ok((reply, run))
}

fn explain(Work { view, call, request, runner, files, limits, cancel }: Work<'_>) -> Outcome {
    let value = call.value.map(|it| it.as_str().map_or_else(|| it.to_string(), str::to_owned));
    let question = Question { value, answer: call.answer };
    let (explanation, run) = runner.explain(&question, &request, files, limits, cancel)?;
    Ok((replies::explanation(view, explanation.as_ref(), &run), run))
}

fn evaluate(Work { view, call, runner, files, limits, cancel, .. }: Work<'_>) -> Outcome {
    let range = call.range.ok_or_else(|| WrongCall(format!("{EVALUATE} needs a `range`")))?;
    let range = convert::text_range(&view.lines, range);
    let mut run = runner.evaluate_at(range, call.expression.as_deref(), files, limits, cancel)?;
    Ok((replies::run(view, &mut run), run))
}

fn graph(Work { view, request, runner, limits, cancel, .. }: Work<'_>) -> Outcome {
    let (graph, run) = runner.graph(GRAPH_STATES, &request, limits, cancel)?;
    Ok((replies::graph(view, graph.as_ref(), &run), run))
}

fn tone(run: &Run) -> MessageType {
    match run.stop {
        _ if run.has_error() => MessageType::ERROR,
        Some(_) => MessageType::WARNING,
        None => MessageType::INFO,
    }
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
