//! `run`, and the form with no command.

use std::io::{BufWriter, ErrorKind, IsTerminal, Write};

use pml_checker::{Diagnostic, Halted, Kind, RunError, RunLimit, RunLimits};
use pml_driver::Sources;
use pml_verifier::command::{Failure, Status};

use crate::arguments::Common;
use crate::proving::report;

/// `val x : A` for each value of the named files, with the type as it is written.
pub fn declarations(sources: &Sources) -> String {
    let mut lines = String::new();
    for &root in &sources.roots {
        let text = sources.program.source(root).text();
        for item in sources.program.items(root) {
            if let Some(span) = item.type_span {
                let ty = on_one_line(&text[span.start as usize..span.end as usize]);
                lines += &format!("val {} : {ty}\n", item.name);
            }
        }
    }
    lines
}

/// Source text with one blank for each run of blanks and comments. Strings and holes stay whole.
fn on_one_line(mut rest: &str) -> String {
    let mut line = String::new();
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => string_length(rest),
            '{' if rest.starts_with("{-") => rest.find("-}").map(|end| end + 2),
            '/' if rest.starts_with("//") => rest.find('\n'),
            _ => Some(first.len_utf8()),
        };
        let piece = rest.split_at(length.unwrap_or(rest.len()));
        rest = piece.1;
        if !first.is_whitespace() && !piece.0.starts_with("//") {
            line += &piece.0.replace('\n', "\\n");
        } else if !line.ends_with(' ') {
            line.push(' ');
        }
    }
    line
}

fn string_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (offset, b'"') => return Some(offset + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}

pub fn execute(sources: &Sources, common: &Common) -> Result<Status, Failure> {
    let stdout = std::io::stdout().lock();
    let mut output: Box<dyn Write> =
        if stdout.is_terminal() { Box::new(stdout) } else { Box::new(BufWriter::new(stdout)) };
    let limits = RunLimits { bytes: common.max_memory, ..RunLimits::default() };
    let ran = sources.program.run_within(&sources.roots, &mut output, limits);
    match output.flush().map_err(RunError::Output).map_err(Halted::Failed).and(ran) {
        Ok(()) => Ok(Status::Proved),
        Err(Halted::Failed(RunError::Output(cause))) if cause.kind() == ErrorKind::BrokenPipe => {
            Ok(Status::Proved)
        }
        Err(Halted::Failed(RunError::Output(cause))) => {
            Err(Failure::unusable("io", format!("cannot write the output: {cause}")))
        }
        Err(Halted::Limit(span, limit)) => {
            let flag = match limit {
                RunLimit::Expressions(_) => "--max-expressions",
                _ => "--max-memory, up to 2 GiB",
            };
            let error = Diagnostic::new(Kind::Limit, span, limit.to_string());
            report(sources, &[error.help(format!("raise {flag}"))], common);
            Ok(Status::Unusable)
        }
        Err(Halted::Failed(RunError::Stuck(span))) => {
            let stuck = Diagnostic::new(Kind::Runtime, span, "this item needs the value of a hole");
            report(sources, &[stuck], common);
            Ok(Status::Rejected)
        }
    }
}
