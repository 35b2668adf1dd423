//! A client that speaks real LSP to the real binary.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Client {
    server: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    errors: Option<JoinHandle<String>>,
    /// What the server sent that no test has taken yet.
    pub unread: VecDeque<Value>,
    last_id: i64,
    pub capabilities: Value,
    /// Whether the server's requests get their replies without the test's help.
    pub replies: bool,
}

impl Client {
    pub fn start() -> Self {
        Self::with_settings(json!({}))
    }

    /// The live time limit is out of reach unless `settings` has one, so a busy machine changes
    /// no result.
    pub fn with_settings(mut settings: Value) -> Self {
        if settings["live"]["timeLimit"].is_null() {
            settings["live"]["timeLimit"] = json!(3600);
        }
        Self::with_params(json!({ "initializationOptions": settings }))
    }

    pub fn with_params(mut params: Value) -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_surmise"))
            .args(["lsp", "--stdio"])
            .env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, output) = mpsc::channel();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        thread::spawn(move || while read(&mut stdout).is_some_and(|m| sender.send(m).is_ok()) {});
        let stderr = server.stderr.take().unwrap();
        let mut client = Self {
            input: server.stdin.take(),
            server,
            output,
            errors: Some(thread::spawn(|| std::io::read_to_string(stderr).unwrap())),
            unread: VecDeque::new(),
            last_id: 0,
            capabilities: Value::Null,
            replies: true,
        };
        if params["capabilities"].is_null() {
            params["capabilities"] = editor_capabilities();
        }
        client.capabilities = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn write_frame(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.write_frame(message.to_string().as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// Sends a request and gives its id.
    pub fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send(json!({ "id": self.last_id, "method": method, "params": params }));
        self.last_id
    }

    pub fn reply_to(&mut self, request: &Value) {
        self.send(json!({ "id": request["id"], "result": null }));
    }

    pub fn response(&mut self, id: i64) -> Value {
        self.take(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut response = self.response(id);
        assert!(response["error"].is_null(), "{method} failed: {response}");
        response["result"].take()
    }

    /// The first unread message of a method.
    pub fn next(&mut self, method: &str) -> Value {
        self.take(|message| message["method"] == method)
    }

    pub fn has_unread(&self, method: &str) -> bool {
        self.unread.iter().any(|message| message["method"] == method)
    }

    pub fn take(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&wanted) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            let message = (self.output.recv_timeout(PATIENCE))
                .unwrap_or_else(|error| panic!("{error}; unread: {:#}", json!(self.unread)));
            if self.replies && !message["id"].is_null() && !message["method"].is_null() {
                self.reply_to(&message);
            }
            if wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    pub fn exit_status(&mut self) -> i32 {
        eventually("the server ends", || self.server.try_wait().unwrap()).code().unwrap()
    }

    /// Waits until the server has done all that it will, and collects what it sent.
    #[cfg(target_os = "linux")]
    pub fn settle(&mut self) {
        let process = self.server.id();
        eventually("the server rests", || crate::process::rests(process).then_some(()));
        let id = self.ask("surmise/unknown", json!({}));
        self.response(id);
    }

    #[cfg(target_os = "linux")]
    pub fn resident_mib(&self) -> u64 {
        crate::process::resident_mib(self.server.id())
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.kill().unwrap();
        self.server.wait().unwrap();
        let errors = self.errors.take().unwrap().join().unwrap();
        if thread::panicking() {
            eprint!("{errors}");
        } else {
            assert_eq!(errors, "", "the server wrote to standard error");
        }
    }
}

pub fn editor_capabilities() -> Value {
    json!({
        "workspace": {
            "inlayHint": { "refreshSupport": true },
            "didChangeWatchedFiles": { "dynamicRegistration": true, "relativePatternSupport": true },
        },
        "textDocument": { "hover": { "contentFormat": ["markdown"] } },
    })
}

pub fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(10));
    }
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&bytes| bytes > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    serde_json::from_reader(output.take(length)).ok()
}
