//! The stepper in a real pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::run::{Folder, PROGRAM};

/// Only a broken program is waited for this long.
const PATIENCE: Duration = Duration::from_secs(60);

fn size(cells: u16) -> std::num::NonZeroU16 {
    cells.try_into().unwrap()
}

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    shell: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
}

impl Terminal {
    /// Runs a shell `script`, in which `$0` is the program, and then reports on the terminal's modes.
    fn start(folder: &Folder, script: &str) -> Self {
        let pty = native_pty_system()
            .openpty(PtySize {
                rows: 24,
                cols: 80,
                ..PtySize::default()
            })
            .unwrap();
        let script = format!(
            r#"set -m; was=$(stty -g); sound() {{ [ "$was" = "$(stty -g)" ] && echo "sound $1"; }}; {script}; sound "exit $?"; read wait"#
        );
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", &script, PROGRAM]);
        command.cwd(folder.path(""));
        command.env("TERM", "xterm");
        for name in ["VISUAL", "LC_ALL", "LC_CTYPE", "LANG"] {
            command.env_remove(name);
        }
        let shell = pty.slave.spawn_command(command).unwrap();
        let mut reader = pty.master.try_clone_reader().unwrap();
        let (sender, output) = channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer)
                && sender.send(buffer[..count].to_vec()).is_ok()
            {}
        });
        Self {
            keys: pty.master.take_writer().unwrap(),
            master: pty.master,
            shell,
            output,
            screen: vt100::Parser::new(size(24), size(80), 0),
        }
    }

    #[track_caller]
    fn expect(&mut self, keys: &str, want: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
        while !self.screen.screen().contents().contains(want) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("no `{want}` in:\n{}", self.screen.screen().contents())
            };
            self.screen.process(&bytes);
        }
    }

    #[track_caller]
    fn expect_sound(&mut self, keys: &str, want: &str) {
        self.expect(keys, &format!("sound {want}"));
        let screen = self.screen.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.shell.kill();
    }
}

#[test]
fn it_steps_plays_resizes_and_quits() {
    let mut terminal = Terminal::start(&Folder::new(), r#""$0" expr expr.txt"#);
    terminal.expect("", "step 0/17");
    terminal.expect("  \x7f", "step 1/17");
    terminal.expect("++++p", "is accepted");
    terminal.screen.screen_mut().set_size(size(8), size(30));
    terminal
        .master
        .resize(PtySize {
            rows: 8,
            cols: 30,
            ..PtySize::default()
        })
        .unwrap();
    terminal.expect("", "Too small");
    terminal.expect_sound("q", "exit 0");
}

#[test]
fn the_picker_opens_an_example_and_ctrl_c_quits() {
    let mut terminal = Terminal::start(&Folder::new(), r#""$0""#);
    terminal.expect("", "Choose an example");
    terminal.expect("j\r", "2 errors");
    terminal.expect_sound("i\x03", "exit 0");
}

#[test]
fn the_input_may_come_down_a_pipe() {
    let mut terminal = Terminal::start(&Folder::new(), r#"echo a+b | "$0" expr -"#);
    terminal.expect("", "step 0/");
    terminal.expect("G", "is accepted");
    terminal.expect_sound("q", "exit 0");
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_fg() {
    let mut terminal = Terminal::start(
        &Folder::new(),
        r#""$0" expr expr.txt; sound stopped; read go; fg"#,
    );
    terminal.expect("", "step 0/17");
    terminal.expect_sound("\x1a", "stopped");
    terminal.expect("\n", "step 0/17");
    terminal.expect_sound("q", "exit 0");
}

#[test]
fn sigterm_leaves_the_terminal_sound() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, r#"sh -c 'echo $$ > pid; exec "$0" expr' "$0""#);
    terminal.expect("", "Grammar");
    // Alt-[ looks like the start of a longer key, whose end never comes.
    terminal.expect("2\x1b[", "[2 FIRST]");
    let pid = std::fs::read_to_string(folder.path("pid")).unwrap();
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill {pid}")])
            .status()
            .unwrap()
            .success()
    );
    terminal.expect_sound("", "exit 143");
}

#[test]
fn edits_and_saves_are_reloaded() {
    let folder = Folder::new()
        .with("my g", "S -> a\n")
        .with("next", "S -> a b\n")
        .with("in", "a");
    let mut terminal = Terminal::start(&folder, r#"EDITOR='cp next' "$0" 'my g' in"#);
    terminal.expect("", "S → a");
    terminal.expect("e", "S → a b");
    let folder = folder.with("saved", "a b a b");
    std::fs::rename(folder.path("saved"), folder.path("in")).unwrap();
    terminal.expect("", "Reloaded in");
    terminal.expect_sound("q", "exit 0");
}

#[test]
fn ctrl_z_stops_a_wrapper_script_too() {
    let mut terminal = Terminal::start(
        &Folder::new(),
        r#"sh -c '"$0" expr; true' "$0"; sound stopped; read go; fg"#,
    );
    terminal.expect("", "Grammar");
    terminal.expect_sound("\x1a", "stopped");
    terminal.expect("\n", "Equations");
    terminal.expect_sound("q", "exit 0");
}

#[test]
fn visual_comes_first_and_gets_the_terminal() {
    let folder = Folder::new()
        .with("g", "S -> a\n")
        .with("edit", "test -t 0 && echo 'S -> a b' > \"$1\"");
    let mut terminal = Terminal::start(
        &folder,
        r#"echo a | VISUAL='sh edit' EDITOR=false "$0" g -"#,
    );
    terminal.expect("", "S → a");
    terminal.expect("e", "S → a b");
    terminal.expect_sound("q", "exit 0");
}

#[test]
fn a_dumb_terminal_gets_the_report_and_another_character_set_gets_ascii() {
    let mut dumb = Terminal::start(&Folder::new(), r#"TERM=dumb "$0" expr"#);
    dumb.expect("", "FOLLOW");
    dumb.expect_sound("", "exit 0");

    let mut latin = Terminal::start(&Folder::new(), r#"LC_ALL=de_DE.ISO-8859-1 "$0" expr"#);
    latin.expect("", "q quit");
    assert!(latin.screen.screen().contents().is_ascii());
    latin.expect_sound("q", "exit 0");
}

#[test]
fn a_new_file_is_pasted_and_saved_at_home() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, r#"mkdir home; HOME=$PWD/home "$0" new.g"#);
    terminal.expect("", "Type or paste");
    terminal.expect("\x1b[200~S -> a T\rT -> b\x1b[201~", "2 productions");
    terminal.expect("\x13", "Save the grammar as");
    terminal.expect("\x15~/mine.g\r", "Saved");
    terminal.expect_sound("q", "exit 0");
    assert_eq!(
        std::fs::read_to_string(folder.path("home/mine.g")).unwrap(),
        "S -> a T\nT -> b\n"
    );
}

#[test]
fn it_ends_when_the_terminal_closes_though_hang_ups_are_ignored() {
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new("sh");
    command.args(["-c", r#"trap '' HUP; exec "$0" expr"#, PROGRAM]);
    command.env("TERM", "xterm");
    let mut program = pty.slave.spawn_command(command).unwrap();
    pty.master
        .try_clone_reader()
        .unwrap()
        .read_exact(&mut [0; 200])
        .unwrap();
    drop(pty);
    let start = std::time::Instant::now();
    while program.try_wait().unwrap().is_none() {
        if start.elapsed() > PATIENCE {
            program.kill().unwrap();
            panic!("it is still running");
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}
