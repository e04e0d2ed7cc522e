//! The checker that `coq/` proves sound, beside the kernel on one thread.

use std::io;
use std::path::Path;
use std::process::Command;

use crate::Arguments;
use crate::cases::{self, GROWTH, Pml, written};
use crate::measure::{SUCCESS, medians, once};

pub fn table(pml: &Pml, check: &Path, arguments: &Arguments) -> io::Result<()> {
    let proved = || once(Command::new(check).arg(pml.certificate()), SUCCESS);
    let row = |name: &str, kilobytes: f64| -> io::Result<()> {
        // The first run may build it.
        proved()?;
        let [kernel, proved] = medians(arguments.runs, [&|| pml.verify(), &proved]);
        let (kernel, proved) = (kernel?.cpu_milliseconds, proved?);
        let (time, memory) = (proved.cpu_milliseconds, proved.megabytes);
        let ratio = time / kernel;
        println!(
            "| {name} | {kilobytes:.0} | {kernel:.1} | {time:.0} | {ratio:.0} | {memory:.0} |"
        );
        Ok(())
    };
    println!(
        "| Input | Certificate (kB) | Kernel (ms of CPU) | Proved checker (ms of CPU) | × | Its memory (MB) |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    if let Some(folder) = &arguments.folder {
        return cases::sources(folder)?.iter().try_for_each(|file| {
            let cost = pml.certify(folder, file, &pml.lasting_cache(), SUCCESS)?;
            row(&file.display().to_string(), cost.kilobytes)
        });
    }
    for case in GROWTH.iter().filter(|it| it.statuses == SUCCESS && arguments.wants(it.name)) {
        let name = format!("{} {}", case.size, case.name);
        let certified = pml.cold(written(&(case.generator)(case.size))?.path(), SUCCESS);
        if let Err(cause) = certified.and_then(|cost| row(&name, cost.kilobytes)) {
            eprintln!("{cause}");
            println!("| {name} | failed | | | | |");
        }
    }
    Ok(())
}
