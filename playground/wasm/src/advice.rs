//! pml's messages advise flags of the command line, which a page has no way to set.

use pml_checker::Diagnostic;

pub fn for_the_page(diagnostic: &Diagnostic) -> Diagnostic {
    let mut reworded = diagnostic.clone();
    reworded.message = without_flags(&diagnostic.message);
    reworded.help = diagnostic.help.as_deref().map(without_flags);
    reworded
}

/// What stands in backticks is the user's code, and is left as it is.
pub fn without_flags(text: &str) -> String {
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => reworded(piece),
        _ => piece.to_owned(),
    };
    text.split('`').enumerate().map(piece).collect::<Vec<String>>().join("`")
}

fn reworded(prose: &str) -> String {
    let mut words: Vec<String> = Vec::new();
    for word in prose.split(' ') {
        let bare = word.trim_end_matches([',', ';', '.']);
        let meaning = match words.last().map(String::as_str) {
            _ if !is_flag(bare) => bare,
            Some("raise") => "the limit on the command line",
            _ => "an option of the command line",
        };
        words.push(format!("{meaning}{}", &word[bare.len()..]));
    }
    words.join(" ")
}

fn is_flag(word: &str) -> bool {
    let name = word.strip_prefix("--").unwrap_or_default();
    word == "-I" || name.starts_with(|letter: char| letter.is_ascii_lowercase())
}
