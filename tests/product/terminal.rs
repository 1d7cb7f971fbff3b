//! The interactive view in a pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
}

/// Only a program that hangs waits this long.
const GIVE_UP: Duration = Duration::from_secs(60);

fn size(columns: u16, rows: u16) -> PtySize {
    PtySize { rows, cols: columns, ..PtySize::default() }
}

impl Terminal {
    fn open(arguments: &[&str]) -> Self {
        let pty = native_pty_system().openpty(size(80, 24)).unwrap();
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_parsescope"));
        command.args(arguments);
        command.cwd(env!("CARGO_MANIFEST_DIR"));
        let child = pty.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) =
            (pty.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes)
                && sender.send(bytes[..count].to_vec()).is_ok()
            {}
        });
        let keys = pty.master.take_writer().unwrap();
        Self { child, master: pty.master, keys, output, screen: vt100::Parser::new(24, 80, 0) }
    }

    fn send(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn wait_for(&mut self, text: &str) -> &mut Self {
        while !self.screen.screen().contents().contains(text) {
            let Ok(bytes) = self.output.recv_timeout(GIVE_UP) else {
                panic!("{text:?} never appeared:\n{}", self.screen.screen().contents());
            };
            self.screen.process(&bytes);
        }
        self
    }

    /// Waits for the end, and checks that the terminal is as it was found.
    fn ends_restored(&mut self) -> String {
        while let Ok(bytes) = self.output.recv_timeout(GIVE_UP) {
            self.screen.process(&bytes);
        }
        assert!(self.child.wait().unwrap().success());
        let screen = self.screen.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert!(format!("{:?}", self.master.get_termios().unwrap().local_flags).contains("ICANON"));
        screen.contents()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

#[test]
fn type_step_resize_and_quit() {
    let mut terminal = Terminal::open(&["tests/cases/palindrome.sc"]);
    terminal.wait_for("Input").send("abaaaba").wait_for("Mirror returns 4 pairs");
    terminal.send("\x1b[6~").wait_for("Mirror starts on \"abaaaba\"");
    terminal.screen.screen_mut().set_size(50, 200);
    terminal.master.resize(size(200, 50)).unwrap();
    terminal.wait_for("Gallery").send("\r").wait_for("next pair").send("q").ends_restored();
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
fn a_signal_restores_the_terminal_and_keeps_unsaved_edits() {
    let mut terminal = Terminal::open(&["palindrome"]);
    terminal
        .wait_for("4 pairs")
        .send("\r")
        .wait_for("next pair")
        .send("e")
        .wait_for("Editing")
        .send("/* mine */")
        .wait_for("mine");
    let process = terminal.child.process_id().unwrap();
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -TERM {process}")])
            .status()
            .unwrap()
            .success()
    );
    let farewell = terminal.ends_restored();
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
