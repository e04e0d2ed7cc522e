//! Runs the checker that `coq/` proves sound, extracted to OCaml, beside the kernel.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use pml_certificate::Certificate;
use pml_verifier::kernel::Stopped;
use pml_verifier::{Limits, Rejection, verify};

pub struct Extracted {
    process: Child,
    verdicts: BufReader<ChildStdout>,
}

impl Extracted {
    pub fn start() -> Self {
        let mut above = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
        let path = "coq/extraction/checker";
        let program = above.find_map(|it| Some(it.join(path)).filter(|it| it.exists()));
        let mut command = Command::new(program.expect("coq/build makes the checker"));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { verdicts: BufReader::new(process.stdout.take().unwrap()), process }
    }

    fn verdict(&mut self, certificate: &Certificate) -> String {
        let words = certificate.modules.iter().map(|module| {
            let bytes = [module.hash().0.as_slice(), module.bytes()].concat();
            bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>()
        });
        let line = words.collect::<Vec<_>>().join(" ") + "\n";
        self.process.stdin.as_mut().unwrap().write_all(line.as_bytes()).unwrap();
        let mut verdict = String::new();
        self.verdicts.read_line(&mut verdict).unwrap();
        verdict.trim_end().into()
    }

    /// The verdict that both give, down to the step that is refused; or else the two that they give.
    /// If either stops at a limit, that is the verdict.
    pub fn compare(&mut self, certificate: &Certificate, limits: Limits) -> Result<String, String> {
        let kernel = verify(certificate, limits, 1).map(|verified| verified.gaps().is_empty());
        if kernel.as_ref().is_err_and(|rejection| rejection.limit().is_some()) {
            return Ok("past a limit".into());
        }
        let verdict = self.verdict(certificate);
        let agree = match &kernel {
            _ if verdict == "past a limit" => true,
            Ok(true) => verdict == "proved",
            Ok(false) => verdict == "proved but for gaps",
            Err(Rejection::Refused { stopped: Stopped { step: Some(step), .. }, .. }) => {
                verdict.ends_with(&format!(" at step {}", step.0))
            }
            Err(_) => verdict.starts_with("refused"),
        };
        if agree { Ok(verdict) } else { Err(format!("the kernel: {kernel:?}; Coq: {verdict}")) }
    }
}

impl Drop for Extracted {
    fn drop(&mut self) {
        // Waiting closes its input first, and it ends there.
        let _ = self.process.wait();
    }
}
