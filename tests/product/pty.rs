//! The real binary in a pseudo-terminal. The benchmark uses this too.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    frames: Receiver<(Instant, Vec<u8>)>,
    screen: vt100::Parser,
}

/// Only a program that hangs waits this long.
const GIVE_UP: Duration = Duration::from_secs(60);
const END_OF_FRAME: &[u8] = b"\x1b[?2026l";

impl Terminal {
    /// At 80×24, under an address-space cap of 3 GiB.
    pub fn open(arguments: &[&str]) -> Self {
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new("sh");
        command.args([
            "-c",
            "ulimit -v 3145728; exec \"$@\"",
            "sh",
            env!("CARGO_BIN_EXE_parsescope"),
        ]);
        command.args(arguments);
        command.cwd(env!("CARGO_MANIFEST_DIR"));
        let child = pty.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, frames)) =
            (pty.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let (mut pending, mut bytes) = (Vec::new(), [0; 1 << 16]);
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                pending.extend_from_slice(&bytes[..count]);
                while let Some(at) =
                    pending.windows(END_OF_FRAME.len()).position(|window| window == END_OF_FRAME)
                {
                    let _ = sender
                        .send((Instant::now(), pending.drain(..at + END_OF_FRAME.len()).collect()));
                }
            }
            let _ = sender.send((Instant::now(), pending));
        });
        let keys = pty.master.take_writer().unwrap();
        Self { child, master: pty.master, keys, frames, screen: vt100::Parser::default() }
    }

    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.screen
            .screen_mut()
            .set_size(NonZeroU16::new(rows).unwrap(), NonZeroU16::new(cols).unwrap());
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// When the next frame that satisfies `wanted` arrived.
    #[track_caller]
    pub fn next_frame(&mut self, wanted: impl Fn(&str) -> bool) -> Instant {
        let deadline = Instant::now() + GIVE_UP;
        while let Ok((arrived, bytes)) =
            self.frames.recv_timeout(deadline.saturating_duration_since(Instant::now()))
        {
            self.screen.process(&bytes);
            if wanted(&self.text()) {
                return arrived;
            }
        }
        panic!("the wanted screen never appeared:\n{}", self.text());
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        if !self.text().contains(text) {
            self.next_frame(|screen| screen.contains(text));
        }
        self
    }

    /// Takes in frames until none has come for a while.
    pub fn drain(&mut self, quiet: Duration) -> &mut Self {
        while let Ok((_, bytes)) = self.frames.recv_timeout(quiet) {
            self.screen.process(&bytes);
        }
        self
    }

    pub fn text(&self) -> String {
        self.screen.screen().contents()
    }

    /// Waits for the end, and checks that the terminal is as it was found.
    pub fn ends_restored(&mut self) -> &mut Self {
        self.drain(GIVE_UP);
        assert!(self.child.wait().unwrap().success());
        let screen = self.screen.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert!(format!("{:?}", self.master.get_termios().unwrap().local_flags).contains("ICANON"));
        self
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
