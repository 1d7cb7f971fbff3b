//! Tests of the real binary.

mod cases;
mod check;
mod commands;
mod coursework;
mod lessons;
#[cfg(unix)]
mod pty;
mod saved_forms;
mod scala;
#[cfg(unix)]
mod terminal;

fn parsescope() -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_parsescope"));
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}
