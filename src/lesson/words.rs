//! Reads the few words of a directive.

const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

/// What is still to be read. A method that finds nothing consumes nothing.
#[derive(Clone, Copy)]
pub(super) struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(text.trim())
    }

    pub fn rest(self) -> &'a str {
        self.0
    }

    /// Reads with `read`, or leaves everything as it was.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    pub fn word(&mut self) -> Option<&'a str> {
        let (word, rest) = self.0.split_once(char::is_whitespace).unwrap_or((self.0, ""));
        self.0 = rest.trim_start();
        Some(word).filter(|word| !word.is_empty())
    }

    pub fn expect(&mut self, phrase: &str) -> Option<()> {
        self.attempt(|words| {
            let fits = |wanted| words.word().is_some_and(|word| word.eq_ignore_ascii_case(wanted));
            phrase.split(' ').all(fits).then_some(())
        })
    }

    pub fn eat(&mut self, phrase: &str) -> bool {
        self.expect(phrase).is_some()
    }

    /// The meaning of the first of these phrases that comes next.
    pub fn one_of<T: Copy>(&mut self, phrases: &[(&str, T)]) -> Option<T> {
        phrases.iter().find(|(phrase, _)| self.eat(phrase)).map(|(_, meaning)| *meaning)
    }

    pub fn end(self) -> Option<()> {
        self.0.is_empty().then_some(())
    }

    pub fn number(&mut self) -> Option<u64> {
        self.attempt(|words| words.word()?.parse().ok())
    }

    /// `third`, `3rd`.
    pub fn ordinal(&mut self) -> Option<u64> {
        self.attempt(|words| {
            let word = words.word()?.to_ascii_lowercase();
            let named = ORDINALS.iter().position(|name| *name == word).map(|at| at as u64 + 1);
            let digits = ["st", "nd", "rd", "th"].iter().find_map(|end| word.strip_suffix(end));
            named.or_else(|| digits?.parse().ok()).filter(|&number| number > 0)
        })
    }

    /// Text between backticks.
    pub fn code(&mut self) -> Option<&'a str> {
        let (code, rest) = self.0.strip_prefix('`')?.split_once('`')?;
        self.0 = rest.trim_start();
        Some(code.trim())
    }

    /// A string in double quotes, with the escapes that parsescope prints.
    pub fn quoted(&mut self) -> Option<String> {
        let mut characters = self.0.chars();
        let closer = closer_of(characters.next()?)?;
        let mut text = String::new();
        loop {
            text.push(match characters.next()? {
                character if character == closer => break,
                '\\' => match characters.next()? {
                    'n' => '\n',
                    't' => '\t',
                    'r' => '\r',
                    'u' => {
                        let digits: String = characters.by_ref().take(4).collect();
                        char::from_u32(u32::from_str_radix(&digits, 16).ok()?)?
                    }
                    escaped @ ('\\' | '"' | '\'') => escaped,
                    _ => return None,
                },
                character => character,
            });
        }
        self.0 = characters.as_str().trim_start();
        Some(text)
    }
}

/// The mark that ends a string which this one opens. Editors of prose curl their quotes.
pub(super) fn closer_of(opener: char) -> Option<char> {
    match opener {
        '"' => Some('"'),
        '“' => Some('”'),
        _ => None,
    }
}

pub(super) fn ordinal(number: u64) -> String {
    let ending = match (number % 100, number % 10) {
        (1..=10, _) if number <= 10 => return ORDINALS[number as usize - 1].to_owned(),
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}
