//! `surmise fmt`.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use surmise_core::wording::count;
use surmise_ide::formatting::{self, Refusal};
use surmise_ide::{ColumnUnit, LanguageId, LineIndex, text};

use super::targets::targets;
use super::{Failure, Status, arguments, output, program};
use crate::files::{self, Encoding};

const EXAMPLES: &str = "\
Examples:
  surmise fmt pump.rpl models/
  surmise fmt . --check
  surmise fmt - --language ibal < bread.ibal";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Programs and folders, or `-` to filter standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write nothing: name the files that would change, and exit 1 if there are any
    #[arg(long)]
    check: bool,
    /// The language, where the file's extension does not tell it
    #[arg(long, value_name = "ID", value_parser = arguments::language(), ignore_case = true)]
    language: Option<LanguageId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Unchanged,
    Changed,
    DoesNotParse,
}

/// A file that cannot be formatted is reported, and the others are still done.
pub(super) fn fmt(arguments: &Arguments) -> Result<Status, Failure> {
    let filters = !arguments.check && arguments.paths.iter().any(|path| program::is_stdin(path));
    if filters && arguments.paths.len() > 1 {
        return Err(Failure("`-` prints the program, so it takes no other path beside it".into()));
    }
    let (mut status, mut outcomes) = (Status::Done, Vec::new());
    for target in targets(&arguments.paths, arguments.language) {
        match target.and_then(|(path, language)| fmt_one(&path, language, arguments.check)) {
            Ok(outcome) => outcomes.push(outcome),
            Err(failure) => status = failure.report(),
        }
    }
    if !filters && !outcomes.is_empty() {
        output::data(&summary(&outcomes, arguments.check))?;
    }
    let has_failed = outcomes.contains(&Outcome::DoesNotParse)
        || arguments.check && outcomes.contains(&Outcome::Changed);
    Ok(status.max(if has_failed { Status::ProgramError } else { Status::Done }))
}

fn fmt_one(path: &Path, language: Option<LanguageId>, check: bool) -> Result<Outcome, Failure> {
    let stored = Stored::read(path)?;
    let Stored { name, text, .. } = &stored;
    let language = language.or_else(|| program::language_of(path)).ok_or_else(|| {
        let cure = format!("give `--language`, or a file that ends in {}", program::extensions());
        Failure(format!("cannot tell the language of `{name}`: {cure}"))
    })?;
    let formatted = formatting::format(language, text);
    let changed = formatted.as_ref().ok().filter(|&formatted| formatted != text);
    match changed {
        Some(_) if check => output::data(&format!("{} would change\n", text::one_line(name)))?,
        // A filter that printed nothing would wipe an editor's buffer.
        None if program::is_stdin(path) && !check => print(text, &stored.bytes)?,
        Some(changed) if program::is_stdin(path) => print(changed, &stored.encode(changed)?)?,
        Some(changed) => files::replace(path, &stored.encode(changed)?)
            .map_err(|cause| Failure(format!("cannot write `{name}`: {cause}")))?,
        None => {}
    }
    let Err(refusal) = &formatted else {
        return Ok(if changed.is_some() { Outcome::Changed } else { Outcome::Unchanged });
    };
    let at = LineIndex::new(text).position(refusal.offset(), ColumnUnit::Character);
    let message = format!("{name}:{}:{}: not formatted: {refusal}", at.line + 1, at.column + 1);
    if !matches!(refusal, Refusal::Syntax { .. }) {
        return Err(Failure(message));
    }
    output::error(&message);
    Ok(Outcome::DoesNotParse)
}

/// A program, and how it was saved.
struct Stored {
    name: String,
    bytes: Vec<u8>,
    text: String,
    encoding: Encoding,
}

impl Stored {
    fn read(path: &Path) -> Result<Self, Failure> {
        let (name, bytes) = match program::is_stdin(path) {
            true => ("<stdin>".to_owned(), files::program_bytes_from_stdin()),
            false => (path.display().to_string(), files::program_bytes(path)),
        };
        let bytes = bytes.map_err(|cause| program::unreadable(Path::new(&name), &cause))?;
        let (text, encoding) = Encoding::decode(&bytes);
        Ok(Self { name, bytes, text, encoding })
    }

    /// Refuses where more than white space would change, or the result could not be read again.
    fn encode(&self, formatted: &str) -> Result<Vec<u8>, Failure> {
        let refuse = |cause: String| Failure(format!("cannot format `{}`: {cause}", self.name));
        let charset = self.encoding.name();
        if self.encoding.encode(&self.text).is_none_or(|bytes| bytes != self.bytes) {
            return Err(refuse(format!("some of its bytes are not {charset}")));
        }
        let bytes = (self.encoding.encode(formatted))
            .ok_or_else(|| refuse(format!("the result would not be recognised as {charset}")))?;
        let limit = files::MAX_PROGRAM_MIB;
        match bytes.len() as u64 > limit << 20 {
            true => Err(refuse(format!("the result is larger than the limit of {limit} MiB"))),
            false => Ok(bytes),
        }
    }
}

fn print(text: &str, bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = io::stdout();
    if stdout.is_terminal() {
        return output::data(&text.replace("\r\n", "\n"));
    }
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

fn summary(outcomes: &[Outcome], check: bool) -> String {
    let with = |outcome| outcomes.iter().filter(|&&it| it == outcome).count();
    let (changed, all) = (with(Outcome::Changed), count(outcomes.len(), "file"));
    let broken = match with(Outcome::DoesNotParse) {
        0 => String::new(),
        broken => format!(" {} did not parse.", count(broken, "file")),
    };
    match check {
        true => format!("{changed} of {all} would change.{broken}\n"),
        false => format!("Changed {changed} of {all}.{broken}\n"),
    }
}
