use super::{grammar, messages};

#[test]
fn each_spelling_is_understood() {
    let spellings = [
        ("S -> aSb | ε", r#"S ::= "a" S "b" | ε"#),
        ("S→abS|epsilon", r#"S ::= "ab" S | ε"#),
        ("S ::= ( · S · )·S | \"\"", r#"S ::= "(" S ")" S | ε"#),
        ("S ::= SS | [S] | a*", r#"S ::= S S | "[" S "]" | "a*""#),
        ("e ::= e+e | (e) | else", r#"e ::= e "+" e | "(" e ")" | "else""#),
        ("B ::= B || B | x := B", r#"B ::= B "||" B | "x" ":=" B"#),
        ("S’ ::= aS′ | 0..9 | A | ... | F", r#"S' ::= "a" S' | "0" | … | "9" | "A" | … | "F""#),
        ("<if> ::= if <if> | <b>", r#"if ::= "if" if | "<b>""#),
        ("R ::= Number..Number\nNumber ::= 1", "R      ::= Number \"..\" Number\nNumber ::= \"1\""),
        ("T ::=\n  | int |\n  T -> T", r#"T ::= "int" | T "->" T"#),
        ("S ::= a\nS ::= b\n  c", r#"S ::= "a" | "b" "c""#),
        ("S ::= 'a'S'b' | '' # more", r#"S ::= "a" S "b" | ε"#),
        ("S ::=\u{a0}“a|” ‘b’+", r#"S ::= "a|" "b"+"#),
        (r#"S ::= "\" "\n\"" '"'"#, r#"S ::= "\\" "\n\"" "\"""#),
        (r"S ::= /[a\/]+/ S | ε", r"S ::= /[a\/]+/ S | ε"),
        (r#"a-b = {"x", a-b}, ["y"] ."#, r#"a-b ::= ("x" a-b)* "y"?"#),
        (r#"<a b> ::= ("x" | <a b>) ("y" "z")"#, r#"<a b> ::= ("x" | <a b>) ("y" "z")"#),
    ];
    for (written, meant) in spellings {
        assert_eq!(grammar("g.bnf", written).understood.unwrap().trim_end(), meant);
        assert_eq!(grammar("g.bnf", meant).understood.unwrap().trim_end(), meant);
    }
}

#[test]
fn number_is_built_in_unless_it_is_defined() {
    let understood = |text| grammar("g.bnf", text).understood.unwrap();
    assert_eq!(understood("N ::= Number"), "N ::= Number\n# Number is built in: /[0-9]+/\n");
    assert_eq!(understood("N ::= Number\nNumber ::= 1"), "N      ::= Number\nNumber ::= \"1\"\n");
}

#[test]
fn mistakes_are_named() {
    let texts = [
        "sum ::= trem \"+\" sum\nterm ::= \"1\"",
        "S ::= \"a\" S | b",
        "S ::= \"a\" = S",
        "S ::= \"a\" 1",
        "S ::= (\"a\" | \"b\"",
        "S ::= \"a\")",
        "S ::= \"a S",
        "S ::= * \"a\"",
        "S ::= /[a/ \"a\"",
        "S ::= a S |",
        "S ::= A\nA := b",
        "A grammar\nS ::= a",
        "d ::= 9 | … | 0",
        "d ::= 0 | 2 | … | 8",
        "<sum> ::= <trem> + <sum>\n<term> ::= 1",
        "# nothing yet",
    ];
    insta::assert_snapshot!(messages("g.bnf", &texts));
}
