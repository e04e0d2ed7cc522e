//! Runs the checker that `coq/` proves sound, extracted to OCaml, beside the kernel.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use pml_certificate::Certificate;
use pml_verifier::kernel::Stopped;
use pml_verifier::{Limits, Rejection, verify};

/// Skips `coq/check`, whose look at the sources would take most of the time.
fn run(certificate: &Certificate) -> Output {
    let mut above = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    let program = above.find_map(|it| Some(it.join("coq/built/checker")).filter(|it| it.exists()));
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -s $(ulimit -Hs); ulimit -t 60; exec \"$0\""]);
    command.arg(program.expect("coq/build makes the checker"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut process = command.spawn().unwrap();
    process.stdin.take().unwrap().write_all(&certificate.encode()).unwrap();
    process.wait_with_output().unwrap()
}

/// The verdict that both give, down to the step that is refused and the items that rest on a gap;
/// or else the two that they give. If the kernel stops at a limit, that is the verdict.
pub fn compare(certificate: &Certificate, limits: Limits) -> Result<String, String> {
    let kernel = verify(certificate, limits, 1).map(|verified| {
        let gaps = verified.items.iter().filter(|item| !item.gaps.is_empty());
        gaps.map(|item| item.number.0.to_string()).collect::<Vec<String>>()
    });
    if kernel.as_ref().is_err_and(|rejection| rejection.limit().is_some()) {
        return Ok("past a limit".into());
    }
    let done = run(certificate);
    let said = String::from_utf8_lossy(&done.stderr);
    let items = said.lines().filter_map(|line| line.rsplit_once(", item ")?.1.split(',').next());
    let items: Vec<&str> = items.collect();
    let verdict = match (&kernel, done.status.code()) {
        (Ok(gaps), Some(0)) if gaps.is_empty() => Some("proved".into()),
        (Ok(gaps), Some(3)) if *gaps == items => Some("proved but for gaps".into()),
        (Err(Rejection::Refused { stopped: Stopped { step: Some(step), .. }, .. }), Some(1)) => {
            said.ends_with(&format!(" at step {}\n", step.0))
                .then(|| format!("refused in item {} at step {}", items[0], step.0))
        }
        (Err(_), Some(1)) => Some("refused".into()),
        _ => None,
    };
    verdict.ok_or_else(|| format!("the kernel: {kernel:?}; Coq, with {}: {said}", done.status))
}
