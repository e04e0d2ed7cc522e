//! Runs a program. There is no limit on steps: the page ends the worker of a run that it stops.

use std::io::{self, Write};

use pml_checker::{Diagnostic, Halted, Kind, RunError, RunLimits};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{Refusal, build};

const MAX_MEMORY: usize = 256 << 20;
const MAX_OUTPUT: usize = 200_000;

#[wasm_bindgen]
extern "C" {
    /// Where the page wants the output.
    #[wasm_bindgen(typescript_type = "{ write(text: string): void }")]
    pub type Printer;

    #[wasm_bindgen(method)]
    fn write(this: &Printer, text: &str);
}

struct Output<'p> {
    printer: &'p Printer,
    written: usize,
}

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.written > MAX_OUTPUT {
            return Err(io::Error::other(format!("it has printed over {MAX_OUTPUT} bytes")));
        }
        self.written += bytes.len();
        self.printer.write(&String::from_utf8_lossy(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[wasm_bindgen]
pub fn run(text: &str, printer: &Printer) -> Result<(), Refusal> {
    let (sources, _) = build(text)?;
    let limits = RunLimits { bytes: MAX_MEMORY, ..RunLimits::default() };
    let mut output = Output { printer, written: 0 };
    let diagnostic = match sources.program.run_within(&sources.roots, &mut output, limits) {
        Ok(()) => return Ok(()),
        Err(Halted::Failed(RunError::Output(cause))) => {
            return Err(Refusal(format!("The run was ended: {cause}.")));
        }
        Err(Halted::Limit(span, limit)) => Diagnostic::new(Kind::Limit, span, limit.to_string()),
        Err(Halted::Failed(RunError::Stuck(span))) => {
            Diagnostic::new(Kind::Runtime, span, "this item needs the value of a hole")
        }
    };
    Err(Refusal(sources.render(&diagnostic, false)))
}
