//! The words and signs that both styles of BNF share.

/// Any of these starts a rule.
const ARROWS: [&str; 5] = ["::=", "->", "→", "⟶", "⩴"];
/// These start a rule only in a file whose first rule uses the same one.
const OTHER_ARROWS: [&str; 8] = ["-->", ":=", "=>", "<-", "⇒", "←", "=", ":"];

pub(super) const SEPARATORS: [char; 3] = ['·', '⋅', '∙'];
pub(super) const BARS: [char; 2] = ['|', '∣'];
pub(super) const ELLIPSES: [&str; 4] = ["...", "..", "…", "⋯"];
const PRIMES: [char; 3] = ['\'', '’', '′'];
/// Longer names are not looked for, which keeps every search linear.
pub(super) const LONGEST_NAME: usize = 200;

pub(super) fn is_empty_word(word: &str) -> bool {
    matches!(word, "ε" | "ϵ" | "ɛ" | "𝜀" | "𝜖" | "epsilon" | "\"\"" | "“”" | "''")
}

pub(super) fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn is_prime(character: char) -> bool {
    PRIMES.contains(&character)
}

/// Of the bare name at the start of a text, with its hyphens and primes; 0 if there is none.
pub(super) fn name_length(text: &str) -> usize {
    if !text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return 0;
    }
    let inside = |at: usize, character| {
        is_name_character(character)
            || (character == '-' && text[at + 1..].starts_with(is_name_character))
    };
    let stem = text.char_indices().find(|&(at, c)| !inside(at, c)).map_or(text.len(), |(at, _)| at);
    text.len() - text[stem..].trim_start_matches(is_prime).len()
}

/// The name in `<name>` at the start of a text, and the length with the brackets.
pub(super) fn bracketed(text: &str) -> Option<(&str, usize)> {
    let inside = text.strip_prefix(['<', '⟨'])?;
    let mut characters = inside.char_indices().take(LONGEST_NAME);
    let (end, closer) = characters.find(|(_, c)| "<>⟩|\"\n".contains(*c))?;
    let name = &inside[..end];
    let sound =
        ">⟩".contains(closer) && name.starts_with(is_name_character) && !name.ends_with(' ');
    sound.then(|| (name, text.len() - inside.len() + end + closer.len_utf8()))
}

/// One spelling for each name, whichever primes a word processor put in.
pub(super) fn canonical(name: &str) -> String {
    name.replace(is_prime, "'")
}

/// The arrow at the start of a text, and whether it is one that always starts a rule.
pub(super) fn arrow(text: &str) -> Option<(&'static str, bool)> {
    let find =
        |arrows: &[&'static str]| arrows.iter().copied().find(|arrow| text.starts_with(arrow));
    find(&ARROWS).map(|arrow| (arrow, true)).or_else(|| Some((find(&OTHER_ARROWS)?, false)))
}

/// The length of the quoted terminal at the start of a text; `None` if it is not closed on its line.
pub(super) fn quoted_length(text: &str) -> Option<usize> {
    let closers: &[char] = match text.chars().next()? {
        '"' => &['"'],
        '\'' => &['\''],
        '“' | '”' | '„' => &['”', '“', '"'],
        '‘' | '’' => &['’', '\''],
        '/' => &['/'],
        _ => return None,
    };
    // In classical BNF a backslash is an ordinary character, as in `"\"`.
    let lone_backslash =
        text.get(1..3) == Some("\\\"") && !text[3..].starts_with(|c: char| !c.is_whitespace());
    let mut escaped = false;
    let mut line = text.char_indices().skip(1).take_while(|(_, character)| *character != '\n');
    let (at, closer) = line.find(|(_, character)| {
        let closes = !escaped && closers.contains(character);
        escaped = !escaped && !lone_backslash && *character == '\\';
        closes
    })?;
    Some(at + closer.len_utf8())
}
