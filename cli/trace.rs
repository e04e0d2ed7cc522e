//! `PML_TRACE` shows the search on standard error.

use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

/// The variable has a level, or levels for modules, as in `info,pml_checker::facts=trace`.
pub fn start() {
    let Ok(wanted) = std::env::var("PML_TRACE") else { return };
    match wanted.parse::<Targets>() {
        Ok(targets) => {
            let lines =
                tracing_subscriber::fmt::layer().without_time().with_writer(std::io::stderr);
            tracing_subscriber::registry().with(lines.with_filter(targets)).init();
        }
        Err(error) => eprintln!("warning: PML_TRACE is ignored: {error}"),
    }
}
