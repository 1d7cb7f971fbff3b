//! Grammars and inputs as people save them.

use std::path::Path;

use crate::parsescope;

fn pairs(grammar: &Path, input: &Path) -> String {
    let output =
        parsescope().arg("run").arg(grammar).arg("--input-file").arg(input).output().unwrap();
    String::from_utf8(if output.status.success() { output.stdout } else { output.stderr }).unwrap()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// A text in each form that must read as the clean one does.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    vec![
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        windows.chars().map(|latin| latin as u8).collect(),
        utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        windows.into(),
    ]
}

#[test]
fn every_saved_form_gives_the_same_pairs() {
    let grammars = [
        (
            "g.sc",
            "// café\nval S =\n  p\"é\" ~>\n  p\"\\n\" ~ 'b' ~> p\"c\"\n",
            "p“é”\u{a0}∼> p“\\n” ∼ ‘b’\t∼> p“c”",
            "val S = ",
        ),
        (
            "g.ml",
            "(* café *)\nlet s =\n  oneof \"é\" >>\n  space >> char 'b' >> string \"c\"\n",
            "oneof\u{a0}“é” >> space >>\tchar ‘b’ >> string “c”",
            "let s = ",
        ),
    ];
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        folder.path().join(name)
    };
    let (text, wanted) = ("é\nbc!\n", "(\"c\", \"!\")\n");
    for (name, clean, from_slide, start) in grammars {
        let input = write("input", text.as_bytes());
        for grammar in saved_forms(clean).into_iter().chain([format!("{start}{from_slide}").into()])
        {
            assert_eq!(pairs(&write(name, &grammar), &input), wanted, "{grammar:?}");
        }
    }
    let bnf = "# café\nS ::= \"é\"\n  \"\\nbc\"\n";
    for (grammar, input) in saved_forms(bnf).into_iter().zip(saved_forms(text)) {
        let found = pairs(&write("g.bnf", &grammar), &write("input", &input));
        assert_eq!(found, "((\"é\", \"\\nbc\"), \"!\")\n", "{input:?}");
    }
}
