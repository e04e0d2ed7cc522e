//! Breaks lines, in the manner of Oppen's printer: in one pass, and with no recursion. Indentation
//! counts from the line on which a construct starts, so a block is indented alike wherever it opens.

use std::borrow::Cow;

const WIDTH: usize = 100;
pub const INDENT: usize = 2;
/// Without a bound, the size of a deeply nested file would be squared.
const MAX_INDENT: usize = 60;

pub enum Command<'s> {
    Text(Cow<'s, str>),
    /// A comment after code. It takes no room, so it never makes the code break.
    Remark(&'s str),
    /// A new line if its group is broken, and otherwise this text.
    Break(&'static str),
    /// It breaks all the groups around it.
    NewLine,
    EmptyLine,
    /// Starts a group, which is broken unless it fits, with what follows it up to the next break.
    Open,
    /// Starts a group of one break and a thing. If that is too long even for a new line, it starts
    /// on this one.
    OpenHugging,
    Close,
    /// Until `Dedent`, indents as the present line is.
    Anchor,
    /// Until `Dedent`, indents by so much more than the present line, or as before if that is more.
    Hang(usize),
    /// Until `Dedent`, indents one step further.
    Nest,
    Dedent,
}

#[derive(Default)]
struct Line<'s> {
    indent: usize,
    code: String,
    /// The column after the code.
    end: usize,
    remark: Option<&'s str>,
}

struct Measures {
    /// The width of all that comes before each command, with no break taken.
    offsets: Vec<usize>,
    /// The first command from each on that may end a line.
    next_breaks: Vec<usize>,
    /// For a command that opens a group, the one that closes it.
    closes: Vec<usize>,
}

fn width(text: &str) -> usize {
    text.chars().count()
}

impl Measures {
    fn new(commands: &[Command<'_>]) -> Self {
        let (mut offsets, mut closes, mut open) = (vec![0], vec![0; commands.len()], Vec::new());
        for (index, command) in commands.iter().enumerate() {
            match command {
                Command::Open | Command::OpenHugging => open.push(index),
                Command::Close => closes[open.pop().expect("groups are paired")] = index,
                _ => {}
            }
            let own = match command {
                Command::Text(text) if !text.contains('\n') => width(text),
                Command::Break(text) => width(text),
                Command::Text(_) | Command::NewLine | Command::EmptyLine => WIDTH + 1,
                _ => 0,
            };
            offsets.push(offsets[index] + own);
        }
        let mut next_breaks = vec![commands.len(); commands.len() + 1];
        for (index, command) in commands.iter().enumerate().rev() {
            let ends = matches!(command, Command::Break(_) | Command::NewLine | Command::EmptyLine);
            next_breaks[index] = if ends { index } else { next_breaks[index + 1] };
        }
        Self { offsets, next_breaks, closes }
    }

    /// Whether the commands from `first` to the first break after `last` fit after a column.
    fn fits(&self, column: usize, first: usize, last: usize) -> bool {
        column + self.offsets[self.next_breaks[last]] - self.offsets[first] <= WIDTH
    }
}

pub fn print(commands: &[Command<'_>]) -> String {
    let measures = Measures::new(commands);
    let (mut lines, mut line) = (Vec::<Line<'_>>::new(), Line::default());
    let (mut indents, mut are_broken) = (Vec::<usize>::new(), Vec::<bool>::new());
    for (index, command) in commands.iter().enumerate() {
        let indent = indents.last().map_or(0, |&it| it.min(MAX_INDENT));
        let fits =
            |column: usize, first: usize| measures.fits(column, first, measures.closes[index]);
        match command {
            Command::Text(text) => line.push(text),
            Command::Break(text) if are_broken.last() == Some(&false) => line.push(text),
            Command::Break(_) | Command::NewLine | Command::EmptyLine => {
                let ended =
                    std::mem::replace(&mut line, Line { indent, end: indent, ..Line::default() });
                lines.extend(Some(ended).filter(|it| !it.code.is_empty()));
                let follows_code = lines.last().is_some_and(|it| !it.code.is_empty());
                if matches!(command, Command::EmptyLine) && follows_code {
                    lines.push(Line::default());
                }
            }
            Command::Remark(text) => line.remark = Some(text),
            Command::Open => are_broken.push(!fits(line.end, index)),
            Command::OpenHugging => {
                let thing = index + 2;
                let can_start = measures.fits(line.end, index, thing);
                are_broken.push(!fits(line.end, index) && (fits(indent, thing) || !can_start));
            }
            Command::Close => _ = are_broken.pop(),
            Command::Anchor => indents.push(line.indent),
            Command::Hang(by) => indents.push(indent.max(line.indent + by)),
            Command::Nest => indents.push(indent + INDENT),
            Command::Dedent => _ = indents.pop(),
        }
    }
    let mut text = String::new();
    for run in lines.chunk_by(|one, next| one.remark.is_some() && next.remark.is_some()) {
        write(run, &mut text);
    }
    text
}

impl Line<'_> {
    fn push(&mut self, text: &str) {
        self.code.push_str(text);
        self.end = match text.rsplit_once('\n') {
            Some((_, last)) => width(last),
            None => self.end + width(text),
        };
    }
}

/// The comments after consecutive lines stand in one column, if there is room.
fn write(run: &[Line<'_>], text: &mut String) {
    let column = run.iter().map(|line| line.end).max().unwrap_or(0);
    let has_room = run.iter().all(|line| column + 1 + line.remark.map_or(0, width) <= WIDTH);
    for line in run {
        text.extend(std::iter::repeat_n(' ', line.indent));
        text.push_str(&line.code);
        if let Some(remark) = line.remark {
            text.extend(std::iter::repeat_n(' ', 1 + if has_room { column - line.end } else { 0 }));
            text.push_str(remark);
        }
        text.push('\n');
    }
}
