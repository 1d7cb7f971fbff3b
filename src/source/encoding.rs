//! Text as people save it: character sets, byte-order marks and line ends.

use encoding_rs::WINDOWS_1252;

/// How a file was saved, so that it can be saved the same way again.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Encoding {
    charset: Charset,
    byte_order_mark: bool,
    line_end: LineEnd,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    /// UTF-16 or UTF-32, by the bytes in a unit.
    Wide {
        unit: usize,
        big_endian: bool,
    },
    Windows1252,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum LineEnd {
    #[default]
    Lf,
    CrLf,
    Cr,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum DecodeError {
    #[error("it is a binary file, not text")]
    Binary,
    #[error("line {line} is not valid {charset}; save the file as UTF-8")]
    Damaged { charset: &'static str, line: usize },
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the file is saved as Windows-1252, which has no `{character}` (line {line})")]
pub(crate) struct EncodeError {
    pub character: char,
    pub line: usize,
}

/// UTF-32LE comes before UTF-16LE, whose mark is a prefix of its own.
const MARKS: [(&[u8], Charset); 5] = [
    (b"\xEF\xBB\xBF", Charset::Utf8),
    (b"\xFF\xFE\0\0", Charset::Wide { unit: 4, big_endian: false }),
    (b"\0\0\xFE\xFF", Charset::Wide { unit: 4, big_endian: true }),
    (b"\xFF\xFE", Charset::Wide { unit: 2, big_endian: false }),
    (b"\xFE\xFF", Charset::Wide { unit: 2, big_endian: true }),
];

/// The text in some bytes, with `\n` for every line end.
pub(crate) fn decode(bytes: &[u8]) -> Result<(String, Encoding), DecodeError> {
    let marked = MARKS.iter().find_map(|(mark, set)| Some((*set, bytes.strip_prefix(*mark)?)));
    let (charset, body) = marked.unwrap_or_else(|| (Charset::guess(bytes), bytes));
    let text = match charset.decode(body) {
        Err(_) if marked.is_none() && looks_binary(body) => return Err(DecodeError::Binary),
        decoded => decoded?,
    };
    if text.contains('\0') || (charset != Charset::Utf8 && looks_binary(text.as_bytes())) {
        return Err(DecodeError::Binary);
    }
    let line_end = LineEnd::commonest(&text);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    Ok((text, Encoding { charset, byte_order_mark: marked.is_some(), line_end }))
}

/// Text in a legacy or wide character set has no control characters but its layout.
fn looks_binary(bytes: &[u8]) -> bool {
    bytes.iter().any(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31))
}

impl Encoding {
    /// The bytes of a text whose lines end in `\n`.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, EncodeError> {
        let mut bytes = Vec::with_capacity(text.len());
        let mark = if self.byte_order_mark { "\u{feff}" } else { "" };
        for (index, line) in text.split('\n').enumerate() {
            let before = if index == 0 { mark } else { self.line_end.text() };
            for character in before.chars().chain(line.chars()) {
                let missing = EncodeError { character, line: index + 1 };
                self.charset.push(character, &mut bytes).ok_or(missing)?;
            }
        }
        Ok(bytes)
    }
}

impl Charset {
    /// For bytes without a mark.
    fn guess(bytes: &[u8]) -> Self {
        // Mostly ASCII text in UTF-16 has a zero in every other byte.
        let zeros = |from| bytes.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
        let (even, odd) = (zeros(0), zeros(1));
        if even.max(odd) * 4 > bytes.len() && even.min(odd) * 8 < even.max(odd) {
            return Self::Wide { unit: 2, big_endian: even > odd };
        }
        // One well-formed multi-byte character shows UTF-8, even if the rest is damaged.
        let multi_byte = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
        if multi_byte || bytes.is_ascii() { Self::Utf8 } else { Self::Windows1252 }
    }

    fn decode(self, bytes: &[u8]) -> Result<String, DecodeError> {
        let damaged = |charset, before: &[u8]| {
            let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
            DecodeError::Damaged { charset, line }
        };
        match self {
            Self::Utf8 => str::from_utf8(bytes)
                .map(str::to_owned)
                .map_err(|error| damaged("UTF-8", &bytes[..error.valid_up_to()])),
            Self::Windows1252 => Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()),
            Self::Wide { unit, big_endian } => {
                let shift_in = |code: u32, byte: &u8| code << 8 | u32::from(*byte);
                let codes = bytes.chunks_exact(unit).map(|chunk| match big_endian {
                    true => chunk.iter().fold(0, shift_in),
                    false => chunk.iter().rfold(0, shift_in),
                });
                let mut text = String::new();
                let mut push = |character: Option<char>| character.map(|c| text.push(c)).is_some();
                let (name, sound) = if unit == 2 {
                    let mut characters = char::decode_utf16(codes.map(|code| code as u16));
                    ("UTF-16", characters.all(|character| push(character.ok())))
                } else {
                    ("UTF-32", codes.map(char::from_u32).all(push))
                };
                let whole = sound && bytes.len().is_multiple_of(unit);
                if whole { Ok(text) } else { Err(damaged(name, text.as_bytes())) }
            }
        }
    }

    /// `None` if the set lacks the character.
    fn push(self, character: char, bytes: &mut Vec<u8>) -> Option<()> {
        let buffer = &mut [0; 4];
        match self {
            Self::Utf8 => bytes.extend(character.encode_utf8(buffer).as_bytes()),
            Self::Windows1252 => match WINDOWS_1252.encode(character.encode_utf8(buffer)) {
                (_, _, true) => return None,
                (encoded, ..) => bytes.extend(encoded.iter()),
            },
            Self::Wide { unit: 2, big_endian } => {
                for code in character.encode_utf16(&mut [0; 2]) {
                    bytes.extend(if big_endian { code.to_be_bytes() } else { code.to_le_bytes() });
                }
            }
            Self::Wide { big_endian, .. } => {
                let code = u32::from(character);
                bytes.extend(if big_endian { code.to_be_bytes() } else { code.to_le_bytes() });
            }
        }
        Some(())
    }
}

impl LineEnd {
    fn commonest(text: &str) -> Self {
        let both = text.matches("\r\n").count();
        let alone = |end| text.matches(end).count() - both;
        let counts = [(alone('\r'), Self::Cr), (both, Self::CrLf), (alone('\n'), Self::Lf)];
        counts.into_iter().max_by_key(|(count, _)| *count).map_or(Self::Lf, |(_, end)| end)
    }

    fn text(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
            Self::Cr => "\r",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_saved_form_reads_alike_and_is_written_back_unchanged() {
        let forms: [&[u8]; 10] = [
            b"a\xC3\xA9\nb",
            b"\xEF\xBB\xBFa\xC3\xA9\r\nb",
            b"a\xE9\r\nb",
            b"a\xE9\rb",
            b"\xFF\xFEa\0\xE9\0\r\0\n\0b\0",
            b"\xFE\xFF\0a\0\xE9\0\n\0b",
            b"a\0\xE9\0\n\0b\0",
            b"\0a\0\xE9\0\n\0b",
            b"\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0b\0\0\0",
            b"\0\0\xFE\xFF\0\0\0a\0\0\0\xE9\0\0\0\n\0\0\0b",
        ];
        for bytes in forms {
            let (text, encoding) = decode(bytes).unwrap();
            assert_eq!(text, "aé\nb", "{bytes:?}");
            assert_eq!(encoding.encode(&text).unwrap(), bytes);
        }
    }

    #[test]
    fn what_is_not_text_is_refused() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), Err(DecodeError::Binary));
        assert_eq!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0"), Err(DecodeError::Binary));
        let damaged = |charset, line| Err(DecodeError::Damaged { charset, line });
        assert_eq!(decode(b"\xCE\xB5\n\xE9"), damaged("UTF-8", 2));
        assert_eq!(decode(b"\xFF\xFEa\0\n\0b"), damaged("UTF-16", 2));
    }

    #[test]
    fn a_character_that_the_set_lacks_is_named() {
        let (_, encoding) = decode(b"\xE9").unwrap();
        assert_eq!(encoding.encode("é\nε"), Err(EncodeError { character: 'ε', line: 2 }));
    }
}
