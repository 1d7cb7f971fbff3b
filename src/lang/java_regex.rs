//! Java's regex syntax, rewritten where Rust's reads the same text differently.

use std::str::Chars;

/// Fails with the name of a feature that has no equivalent.
pub(super) fn translate(pattern: &str) -> Result<String, &'static str> {
    let (mut out, mut rest) = (String::new(), pattern.chars());
    let (mut classes, mut after_repetition) = (0, false);
    while let Some(character) = rest.next() {
        let ahead = rest.as_str();
        let starts = |options: &[&str]| options.iter().any(|option| ahead.starts_with(option));
        match character {
            '\\' => escape(&mut rest, &mut out)?,
            '[' => {
                classes += 1;
                out.push('[');
                if let Some(opening) = ["^]", "]"].into_iter().find(|it| ahead.starts_with(it)) {
                    out.push_str(&opening.replace(']', "\\]"));
                    rest = ahead[opening.len()..].chars();
                }
            }
            ']' if classes > 0 => {
                classes -= 1;
                out.push(']');
            }
            // These would start Rust's own operations on classes.
            ':' | '~' if classes > 0 => literal(character, &mut out),
            '-' if classes > 0 && out.ends_with(['-', ']', '[']) && !out.ends_with("\\]") => {
                literal(character, &mut out);
            }
            _ if classes > 0 => out.push(character),
            '(' if starts(&["?=", "?!"]) => return Err("look-ahead"),
            '(' if starts(&["?<=", "?<!"]) => return Err("look-behind"),
            '(' if starts(&["?>"]) => return Err("an atomic group"),
            '+' if after_repetition => return Err("possessive repetition"),
            _ => out.push(character),
        }
        let closes_count = character == '}'
            && out[..out.len() - 1].ends_with(|c: char| c == ',' || c.is_ascii_digit());
        after_repetition = matches!(character, '*' | '+' | '?') || closes_count;
    }
    Ok(out)
}

fn escape(rest: &mut Chars<'_>, out: &mut String) -> Result<(), &'static str> {
    let Some(character) = rest.next() else {
        out.push('\\');
        return Ok(());
    };
    let ahead = rest.as_str();
    let negation = if character.is_ascii_uppercase() { "^" } else { "" };
    let mut class = |members: &str| out.push_str(&format!("[{negation}{members}]"));
    match character {
        'd' | 'D' => class("0-9"),
        'w' | 'W' => class("0-9A-Za-z_"),
        's' | 'S' => class(r"\x20\t-\r"),
        'h' | 'H' => class(r"\t\p{Zs}"),
        'v' | 'V' => class(r"\n-\r\x85\u2028\u2029"),
        'p' | 'P' if ahead.starts_with('{') && ahead.contains('}') => {
            let (name, after) = ahead[1..].split_once('}').unwrap_or_default();
            *rest = after.chars();
            match name {
                "Alpha" | "Alnum" | "Digit" | "Lower" | "Upper" | "Punct" | "Space" | "Blank"
                | "Cntrl" | "Graph" | "Print" | "XDigit" | "ASCII" => {
                    class(&format!("[:{}:]", name.to_lowercase()));
                }
                _ => class(&format!("\\p{{{name}}}")),
            }
        }
        'b' | 'B' => out.push_str(&format!("(?-u:\\{character})")),
        'R' => out.push_str(r"(?:\r\n|[\n-\r\x85\u2028\u2029])"),
        'e' => literal('\x1b', out),
        'Q' => {
            let (quoted, after) = ahead.split_once("\\E").unwrap_or((ahead, ""));
            quoted.chars().for_each(|character| literal(character, out));
            *rest = after.chars();
        }
        '0' => {
            let digits =
                ahead.bytes().take(3).take_while(|byte| (b'0'..=b'7').contains(byte)).count();
            let code = u8::from_str_radix(&ahead[..digits], 8).map_err(|_| "this octal escape")?;
            literal(code.into(), out);
            *rest = ahead[digits..].chars();
        }
        '1'..='9' | 'k' => return Err("a back-reference"),
        'Z' | 'G' => return Err("this anchor"),
        _ if character.is_ascii_alphabetic() => out.extend(['\\', character]),
        _ => literal(character, out),
    }
    Ok(())
}

fn literal(character: char, out: &mut String) {
    out.push_str(&format!("\\U{:08x}", character as u32));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prefix<'a>(pattern: &str, text: &'a str) -> Option<&'a str> {
        let regex = regex_automata::meta::Regex::new(&translate(pattern).unwrap()).unwrap();
        regex.find(text).filter(|found| found.start() == 0).map(|found| &text[found.range()])
    }

    #[test]
    fn patterns_mean_what_they_do_in_java() {
        for (pattern, text, expected) in [
            (r"\d+", "12٣", "12"),
            (r"[\w-.]+", "a-.é", "a-."),
            (r"[^\s]+", "a\u{a0}b c", "a\u{a0}b"),
            (r"\<a\>", "<a>", "<a>"),
            (r"\Qa+\E+", "a++b", "a++"),
            (r"[[:a]]+", ":ab", ":a"),
            (r"[]~~]+", "]~a", "]~"),
            (r"[+--]+", "+,-.", "+,-"),
            (r"[-+]+", "-+,", "-+"),
            (r"\p{Alpha}+\p{L}+", "abé1", "abé"),
            (r"\++", "++", "++"),
            (r"a}+", "a}}", "a}}"),
        ] {
            assert_eq!(prefix(pattern, text), Some(expected), "{pattern}");
        }
    }

    #[test]
    fn what_has_no_equivalent_is_named() {
        assert_eq!(translate("a(?!b)"), Err("look-ahead"));
        assert_eq!(translate("(?<=a)b"), Err("look-behind"));
        assert_eq!(translate(r"(a)\1"), Err("a back-reference"));
        assert_eq!(translate("a{2}+"), Err("possessive repetition"));
    }
}
