//! All that pml says goes through here, so that no text of a user's can command a terminal.

use std::borrow::Cow;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::Failure;

/// Control characters, and those that break a line or turn the direction of the text after them.
fn is_active(letter: char) -> bool {
    matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
        || letter.is_control() && !matches!(letter, '\n' | '\t')
}

/// A text with one harmless character for each that a terminal would act on, such as `␛`.
pub fn clean(text: &str) -> Cow<'_, str> {
    let harmless = |letter: char| match letter {
        _ if !is_active(letter) => letter,
        '\0'..' ' => char::from_u32(0x2400 + u32::from(letter)).unwrap_or_default(),
        _ => char::REPLACEMENT_CHARACTER,
    };
    match text.contains(is_active) {
        true => text.chars().map(harmless).collect(),
        false => Cow::Borrowed(text),
    }
}

/// A path as messages write it: clean, and on one line.
pub fn shown(path: &Path) -> String {
    clean(&path.to_string_lossy()).replace('\n', "␊")
}

/// Writes to standard output. A reader that has gone away is no error: the verdict stands.
pub fn print(text: &str) -> Result<(), Failure> {
    print_bytes(clean(text).as_bytes())
}

/// The same for JSON, whose escapes keep every character.
pub fn print_json(json: &str) -> Result<(), Failure> {
    let mut escaped = String::with_capacity(json.len());
    for letter in json.chars() {
        match is_active(letter) {
            true => escaped += &format!("\\u{:04x}", u32::from(letter)),
            false => escaped.push(letter),
        }
    }
    print_bytes(escaped.as_bytes())
}

/// The same for the content of a file, which must stay as it is.
pub fn print_bytes(bytes: &[u8]) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::unusable("io", format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn warn(text: &str) {
    let _ = io::stderr().write_all(clean(text).as_bytes());
}
