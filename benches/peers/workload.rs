//! The grammars and inputs that are measured.

/// With repetition, so that no tool parses anything twice.
pub const ARITHMETIC: &str = r#"
sum ::= product ("+" product)*
product ::= factor ("*" factor)*
factor ::= "(" sum ")" | /[0-9]+/
"#;

pub const ARITHMETIC_FOR_PEST: &str = r#"
sum = { product ~ ("+" ~ product)* }
product = { factor ~ ("*" ~ factor)* }
factor = { "(" ~ sum ~ ")" | ASCII_DIGIT+ }
"#;

pub const CALCULATOR: &str = include_str!("../../tests/cases/calculator.sc");

pub const CALCULATOR_FOR_PEST: &str = r#"
sum = { product ~ "+" ~ sum | product ~ "-" ~ sum | product }
product = { atom ~ "*" ~ product | atom }
atom = { "(" ~ sum ~ ")" | number }
number = { ASCII_DIGIT+ }
"#;

pub const AMBIGUOUS: &str = include_str!("../../tests/cases/ambiguous.sc");

pub fn in_brackets(depth: usize) -> String {
    format!("{}1{}", "(".repeat(depth), ")".repeat(depth))
}

/// Numbers below 1,000 in sums, products and brackets up to three deep. Always the same.
pub fn expression(bytes: usize) -> String {
    let mut seed = 1u64;
    let mut below = |bound: u64| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) % bound
    };
    let (mut text, mut depth) = (String::new(), 0);
    loop {
        while depth < 3 && below(8) == 0 {
            text.push('(');
            depth += 1;
        }
        text.push_str(&below(1000).to_string());
        while depth > 0 && below(3) == 0 {
            text.push(')');
            depth -= 1;
        }
        if text.len() >= bytes {
            return text + &")".repeat(depth);
        }
        text.push(if below(3) == 0 { '*' } else { '+' });
    }
}
