//! One question in each language: two things may have happened, and at least one did.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::{At, range};

#[derive(Clone, Copy)]
pub struct Model {
    pub language: &'static str,
    pub text: &'static str,
}

pub const URI: &str = "untitled:model";

/// `a` is 1 at rank 2, and at rank 1 in the end.
pub const RANKPL: Model = Model {
    language: "rankpl",
    text: "a := 0 <<2>> 1;\nb := 0 <<1>> 1;\nobserve a + b > 0;\nreturn [a, b];\n",
};

/// `a` has 1/2, and in the end (1/2) / (1 - 1/2 * 3/4) = 4/5.
pub const CRPPL: Model = Model {
    language: "crppl",
    text: "main() {\n  query {\n    a := flip(0.5);\n    b := flip(0.25);\n    observe a || b\n  }\n}\n",
};

pub const IBAL: Model = Model {
    language: "ibal",
    text: "a = flip 0.5\nb = flip 0.25\neither = a | b\nobs either = true\n",
};

/// A door is open at step 1 with 1/2, and given that it is at step 2, with (1/2) / (3/4) = 2/3.
pub const PBC: Model = Model {
    language: "pbc",
    text: "\
:- constants open :: inertialFluent; kick :: exogenousAction; gives :: pf.
caused gives = {true: 0.5, false: 0.5}.
kick causes open if gives.
initially -open.
:- query label :: early; maxstep :: 2; 0..1: kick; 2: open; probability :: 1: open.
",
};

pub const ALL: [Model; 4] = [RANKPL, CRPPL, IBAL, PBC];

impl Model {
    pub fn open(self) -> Client {
        self.open_with("")
    }

    /// With a comment as its last line, unless `comment` is empty.
    pub fn open_with(self, comment: &str) -> Client {
        let mut client = Client::start();
        client.open_as(URI, self.language, &self.with(comment));
        client
    }

    pub fn with(self, comment: &str) -> String {
        match comment {
            "" => self.text.to_owned(),
            _ => format!("{}{} {comment}\n", self.text, self.marker()),
        }
    }

    pub fn marker(self) -> &'static str {
        match self.language {
            "rankpl" => "#",
            "pbc" => "%",
            _ => "//",
        }
    }

    /// Where the last `needle` starts.
    pub fn at(self, needle: &str) -> At {
        let before = &self.text[..self.text.rfind(needle).unwrap()];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        (before.matches('\n').count() as u32, column as u32)
    }

    pub fn range(self, needle: &str) -> Value {
        let (line, column) = self.at(needle);
        range((line, column), (line, column + needle.encode_utf16().count() as u32))
    }
}

impl Client {
    /// The response to a command about the model.
    pub fn respond(&mut self, command: &str, mut argument: Value) -> Value {
        argument["uri"] = URI.into();
        let params = json!({ "command": command, "arguments": [argument] });
        let id = self.ask("workspace/executeCommand", params);
        self.response(id)
    }

    pub fn command(&mut self, command: &str, argument: Value) -> Value {
        let mut response = self.respond(command, argument);
        assert!(response["error"].is_null(), "{response}");
        response["result"].take()
    }

    pub fn refusal(&mut self, command: &str, argument: Value) -> String {
        let response = self.respond(command, argument);
        response["error"]["message"].as_str().unwrap_or_else(|| panic!("{response}")).to_owned()
    }
}

#[track_caller]
pub fn assert_near(figure: &Value, expected: f64) {
    assert!(
        figure.as_f64().is_some_and(|it| (it - expected).abs() < 1e-9),
        "{figure} is not {expected}"
    );
}
