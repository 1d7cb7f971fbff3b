//! The interactive view in a pseudo-terminal.

use crate::pty::Terminal;

#[test]
fn type_step_resize_and_quit() {
    let mut terminal = Terminal::open(&["tests/cases/palindrome.sc"]);
    terminal.wait_for("Input").send("abaaaba").wait_for("Mirror returns 4 pairs");
    terminal.send("\x1b[6~").wait_for("Mirror starts on \"abaaaba\"");
    terminal
        .resize(200, 50)
        .wait_for("Gallery")
        .send("\r")
        .wait_for("p pair")
        .send("q")
        .ends_restored();
}

#[test]
fn the_menu_opens_without_arguments() {
    Terminal::open(&[]).wait_for("palindrome").send("\x03").ends_restored();
}

#[test]
fn a_bracketed_paste_is_text() {
    let mut terminal = Terminal::open(&["tests/cases/palindrome.sc"]);
    terminal.wait_for("Input").send("\x1b[200~a\rq\x1b[201~").wait_for("a ↵ q");
}

#[test]
fn a_long_paste_that_arrives_as_keys_is_read_to_its_end() {
    let mut terminal = Terminal::open(&["-e", "RegexParser(\"a*b\".r).map(_.length)"]);
    terminal.wait_for("Input").send(&("a".repeat(9000) + "b")).wait_for("(9001, \"\")");
}

#[test]
fn a_signal_restores_the_terminal_and_keeps_unsaved_edits() {
    let mut terminal = Terminal::open(&["palindrome"]);
    terminal
        .wait_for("4 pairs")
        .send("\r")
        .wait_for("p pair")
        .send("e")
        .wait_for("Editing")
        .send("/* mine */")
        .wait_for("mine");
    let process = terminal.process_id();
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -TERM {process}")])
            .status()
            .unwrap()
            .success()
    );
    let farewell = terminal.ends_restored().text();
    let rescued = farewell.trim().strip_prefix("The unsaved edits are in ").unwrap();
    assert!(std::fs::read_to_string(rescued).unwrap().contains("/* mine */"));
    std::fs::remove_file(rescued).unwrap();
}

#[test]
fn files_that_an_editor_saves_by_renaming_are_reloaded() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, text: &str| {
        std::fs::write(folder.path().join("swap"), text).unwrap();
        std::fs::rename(folder.path().join("swap"), folder.path().join(name)).unwrap();
    };
    save("parts.sc", "val part = p\"a\"");
    save("main.sc", "import $file.parts, parts._\nval word = part ~ p\"b\"");
    let mut terminal =
        Terminal::open(&[folder.path().join("main.sc").to_str().unwrap(), "--input", "abc"]);
    terminal.wait_for("(\"a\", \"b\")");
    save("main.sc", "import $file.parts, parts._\nval word = part ~ p\"\"");
    terminal.wait_for("(\"a\", \"\")");
    save("parts.sc", "val part = p\"abc\"");
    terminal.wait_for("(\"abc\", \"\")");
}

#[test]
fn a_key_abandons_endless_work() {
    let rule = "p\"a\".map(x => spin(0)) || p\"b\"";
    let grammar = format!("def spin(n: BigInt): Int = spin(n + 1)\nval rule = {rule}");
    let mut terminal = Terminal::open(&["-e", &grammar, "--max-work", "1000000000"]);
    terminal
        .wait_for("Input")
        .send("a")
        .wait_for("working…")
        .send("\x7f")
        .send("b")
        .wait_for("complete");
}
