//! `pml lsp`.

use std::env;
use std::process::Command;

use pml_verifier::command::{Failure, Status};

use crate::arguments::Common;
use crate::cache::Cache;
use crate::disk::Disk;

pub fn serve(is_worker: bool, editor: Option<u32>, common: &Common) -> Result<Status, Failure> {
    // Opened on both sides, so that a wrong setting is reported at the start.
    let cache = Cache::open()?;
    if is_worker {
        pml_lsp::work(&Disk, common.settings(), cache.map(|cache| cache.library()));
        return Ok(Status::Proved);
    }
    let program = env::current_exe()
        .map_err(|cause| Failure::unusable("io", format!("cannot find pml itself: {cause}")))?;
    let mut worker = Command::new(program);
    worker.args(env::args_os().skip(1)).arg("--worker");
    // The protocol asks for 1 when the editor leaves without a shutdown.
    Ok(if pml_lsp::supervise_for(worker, editor) { Status::Proved } else { Status::Rejected })
}
