//! Two builds of pml side by side, on the same inputs and in the same run.

use std::io;

use crate::Arguments;
use crate::cases::{self, GROWTH, Pml, written};
use crate::measure::{Cost, SUCCESS, medians};

pub fn compare(own: &Pml, other: &Pml, arguments: &Arguments) -> io::Result<()> {
    println!("Each cell has the other build's figure, this build's, and their ratio.\n");
    println!("| Case | Time (ms) | CPU time (ms) | Memory (MB) | Certificate (kB) |");
    println!("|---|--:|--:|--:|--:|");
    let row = |name: &str, runs: usize, measure: &dyn Fn(&Pml) -> io::Result<Cost>| {
        let [before, after] = medians(runs, [&|| measure(other), &|| measure(own)]).map(Result::ok);
        let figures: [fn(Cost) -> f64; 4] =
            [|it| it.milliseconds, |it| it.cpu_milliseconds, |it| it.megabytes, |it| it.kilobytes];
        let cells = figures.map(|figure| cell(before.map(figure), after.map(figure)));
        println!("| {name} | {} |", cells.join(" | "));
    };
    let runs = arguments.runs;
    if let Some(folder) = &arguments.folder {
        let files = cases::sources(folder)?;
        let name = format!("All {} files, one process each, cache empty at the start", files.len());
        row(&name, runs, &|pml| pml.certify_all(folder, &files));
        return Ok(());
    }
    for case in GROWTH.iter().filter(|case| arguments.wants(case.name)) {
        for size in [case.size, 10 * case.size] {
            let folder = written(&(case.generator)(size))?;
            row(&format!("{size} {}", case.name), runs, &|pml| {
                pml.cold(folder.path(), case.statuses)
            });
        }
    }
    if arguments.wants(cases::ONE_LINE) {
        let folder = written(&cases::one_line())?;
        row(cases::ONE_LINE, 20 * runs, &|pml| pml.cold(folder.path(), SUCCESS));
    }
    for (name, files) in cases::replays().iter().filter(|it| arguments.wants(it.0)) {
        let folder = written(files)?;
        [own, other].iter().try_for_each(|pml| pml.cold(folder.path(), SUCCESS).map(drop))?;
        row(name, runs, &Pml::verify);
    }
    for (name, files) in cases::runs().iter().filter(|it| arguments.wants(it.0)) {
        let folder = written(files)?;
        row(name, runs, &|pml| pml.run(folder.path()));
    }
    Ok(())
}

/// None is for a build that fails on the case.
fn cell(before: Option<f64>, after: Option<f64>) -> String {
    let text = |figure: Option<f64>| match figure {
        Some(small) if small < 10.0 => format!("{small:.2}"),
        Some(large) => format!("{large:.0}"),
        None => "fails".into(),
    };
    match (before, after) {
        (Some(0.0), Some(0.0)) => String::new(),
        (Some(old), Some(new)) => format!("{} → {} ({:.2})", text(before), text(after), new / old),
        _ => format!("{} → {}", text(before), text(after)),
    }
}
