//! Breaks a printed text into lines. It knows only brackets, strings and a few separators, and
//! changes only white space: at a space, just inside a bracket, or as a gap in a string.

/// In bytes. Only a name is ever longer.
const WIDTH: usize = 100;
const STEP: usize = 2;
/// Deeper lines are indented no further.
const MAX_INDENT: usize = 50;

/// Where a text that is too long is split, the first choice first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Seam {
    Arms,
    Statements,
    Equals,
    Arrows,
    Conditions,
    Equations,
    Words,
}

const SEAMS: [Seam; 7] = [
    Seam::Arms,
    Seam::Statements,
    Seam::Equals,
    Seam::Arrows,
    Seam::Conditions,
    Seam::Equations,
    Seam::Words,
];

impl Seam {
    fn is_between(self, before: &str, after: &str) -> bool {
        // A line that starts with `#` is a comment in a pins file.
        !after.starts_with('#')
            && match self {
                Self::Arms => after.starts_with("| ") && is_arm(before),
                Self::Conditions => after.starts_with("| "),
                Self::Statements => before.ends_with(';'),
                Self::Equals => before.ends_with(" ="),
                Self::Arrows => before.ends_with([',', '⇒', '→', '↝']),
                Self::Equations => after.starts_with(['≡', '≠', '⊂']),
                Self::Words => true,
            }
    }
}

/// The text in lines of ordinary length. All but the first are indented. A long string goes on
/// from a `\` at the end of one line to a `\` at the start of the next.
pub fn lay_out(text: &str) -> String {
    let mut page = Page { text: String::new(), line_start: 0 };
    // A bar or a `;` in a definition is no reason to keep its body on the line of its name.
    match split(text, Seam::Equals).as_slice() {
        [head, _, ..] if text.len() > WIDTH => {
            page.write(head, STEP);
            page.new_line(STEP);
            page.write(text.get(head.len() + 1..).unwrap_or_default(), STEP);
        }
        _ => page.write(text, STEP),
    }
    page.text
}

/// The characters of a text that are outside its brackets and strings, and the outermost of those.
fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut in_string, mut is_escaped) = (0_usize, false, false);
    text.char_indices().filter(move |&(_, letter)| {
        match letter {
            _ if std::mem::take(&mut is_escaped) => return false,
            '"' => in_string = !in_string,
            _ if in_string => {
                is_escaped = letter == '\\';
                return false;
            }
            '(' | '[' | '{' | '⟨' => {
                depth += 1;
                return depth == 1;
            }
            ')' | ']' | '}' | '⟩' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0
    })
}

fn split(text: &str, seam: Seam) -> Vec<&str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, _) in outermost(text).filter(|&(_, letter)| letter == ' ') {
        if let (Some(before), Some(after)) = (text.get(start..at), text.get(at + 1..))
            && seam.is_between(before, after)
        {
            pieces.push(before);
            start = at + 1;
        }
    }
    pieces.extend(text.get(start..));
    pieces
}

struct Page {
    text: String,
    line_start: usize,
}

impl Page {
    fn fits(&self, length: usize) -> bool {
        self.text.len() - self.line_start + length <= WIDTH
    }

    fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.line_start = self.text.len();
        self.text.extend(std::iter::repeat_n(' ', indent.min(MAX_INDENT)));
    }

    /// Goes on from the present place, on lines at `indent` or deeper.
    fn write(&mut self, text: &str, indent: usize) {
        if self.fits(text.len()) {
            return self.text.push_str(text);
        }
        let mut splits = SEAMS.into_iter().map(|seam| (seam, split(text, seam)));
        let Some((seam, pieces)) = splits.find(|(_, pieces)| pieces.len() > 1) else {
            return self.word(text, indent);
        };
        let mut inner = indent;
        for (position, piece) in pieces.into_iter().enumerate() {
            match seam {
                Seam::Arms if position == 0 => {
                    let line = self.text.get(self.line_start..);
                    let is_alone = self.line_start > 0 && line.is_some_and(is_blank);
                    self.text += if is_alone { "  " } else { "" };
                }
                _ if position == 0 => {}
                Seam::Arms | Seam::Statements => self.new_line(indent),
                _ if self.fits(1 + piece.len()) => self.text.push(' '),
                Seam::Words if self.opens_here(piece, indent) => self.text.push(' '),
                _ => {
                    inner = indent + STEP;
                    self.new_line(inner);
                }
            }
            if seam == Seam::Arms {
                self.arm(piece, indent + STEP)
            } else {
                self.write(piece, inner)
            }
        }
    }

    /// The body of a long arm starts a line.
    fn arm(&mut self, arm: &str, indent: usize) {
        let arrow = outermost(arm).find(|&(_, letter)| letter == '→');
        match arrow.and_then(|(at, arrow)| arm.split_at_checked(at + arrow.len_utf8())) {
            Some((pattern, body)) if !self.fits(arm.len()) && body.starts_with(' ') => {
                self.write(pattern, indent);
                self.new_line(indent + STEP);
                self.write(body.trim_start(), indent + STEP);
            }
            _ => self.write(arm, indent),
        }
    }

    /// Whether a word starts on this line and is broken within: a block, or what fits on no line.
    fn opens_here(&self, word: &str, indent: usize) -> bool {
        let is_long = indent.min(MAX_INDENT) + STEP + word.len() > WIDTH;
        let opening = word.find(['(', '[', '{', '⟨']);
        opening.is_some_and(|at| self.fits(at + 2)) && (is_long || word.starts_with("{ "))
    }

    /// A text with no space outside its brackets and strings.
    fn word(&mut self, word: &str, indent: usize) {
        let mut inside = 0;
        for (at, letter) in outermost(word) {
            let content = word.get(inside..at).unwrap_or_default();
            if content.is_empty() || is_blank(content) || self.fits(content.len() + 1) {
                self.text += content;
            } else if letter == '"' {
                self.string(content, indent + STEP);
            } else {
                self.new_line(indent + STEP);
                self.write(content.trim_matches(' '), indent + STEP);
                self.new_line(indent);
            }
            self.text.push(letter);
            inside = at + letter.len_utf8();
        }
    }

    /// No gap falls in an escape, nor in a string that is short enough to be a name.
    fn string(&mut self, mut content: &str, indent: usize) {
        let is_long = content.len() > WIDTH / 2;
        while let Some(first) = content.chars().next() {
            let length = match first {
                '\\' if content.starts_with("\\u") => content.find('}').map_or(2, |end| end + 1),
                '\\' => 2,
                _ => first.len_utf8(),
            };
            let (letter, rest) = content.split_at_checked(length).unwrap_or((content, ""));
            if is_long && !self.fits(length + 1) {
                self.text.push('\\');
                self.new_line(indent);
                self.text.push('\\');
            }
            self.text += letter;
            content = rest;
        }
    }
}

/// Whether a text starts with a pattern and its arrow, and so is no type with a condition after it.
fn is_arm(text: &str) -> bool {
    let mut words = text.trim_start_matches("| ").split(' ');
    words.nth(1) == Some("→")
}

fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| byte == b' ')
}
