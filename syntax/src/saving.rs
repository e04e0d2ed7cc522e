//! Writes a text back in the way that its file was saved.

use super::SourceText;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    MarkedUtf8,
    LittleUtf16,
    BigUtf16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Saving {
    encoding: Encoding,
    /// That of the first line.
    line_end: &'static str,
}

impl Saving {
    pub fn of(bytes: &[u8]) -> Self {
        let encoding = match bytes {
            [0xFF, 0xFE, ..] => Encoding::LittleUtf16,
            [0xFE, 0xFF, ..] => Encoding::BigUtf16,
            [0xEF, 0xBB, 0xBF, ..] => Encoding::MarkedUtf8,
            _ => Encoding::Utf8,
        };
        let [cr, lf] = ["\r", "\n"].map(|it| encoding.units(it));
        let mut units = bytes.chunks(cr.len()).skip_while(|&unit| unit != cr && unit != lf);
        let line_end = match (units.next(), units.next()) {
            (Some(first), second) if first == cr => {
                if second == Some(&lf) {
                    "\r\n"
                } else {
                    "\r"
                }
            }
            _ => "\n",
        };
        Self { encoding, line_end }
    }
}

impl Encoding {
    fn units(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 | Self::MarkedUtf8 => text.into(),
            Self::LittleUtf16 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::BigUtf16 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

impl SourceText {
    /// How its first line ended in the file.
    pub fn line_end(&self) -> &'static str {
        self.saving.line_end
    }

    /// Another text, with the encoding, the byte-order mark and the line ends that this one had.
    pub fn encode_alike(&self, text: &str) -> Vec<u8> {
        let Saving { encoding, line_end } = self.saving;
        let mark = if encoding == Encoding::Utf8 { "" } else { "\u{FEFF}" };
        encoding.units(&format!("{mark}{}", text.replace('\n', line_end)))
    }
}
