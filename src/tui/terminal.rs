//! Taking the terminal over, and giving it back however the program stops.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Stdout};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use signal_hook::consts::{SIGINT, TERM_SIGNALS};

pub(crate) struct Screen {
    terminal: Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    mouse: bool,
    /// The signal that asked the program to end, or 0. SIGHUP is left alone: its terminal is gone.
    signal: Arc<AtomicUsize>,
    continued: Arc<AtomicBool>,
}

fn restore() -> io::Result<()> {
    if !terminal::is_raw_mode_enabled()? {
        return Ok(());
    }
    // Each by itself: Windows refuses to turn off what was never on.
    let _ = execute!(io::stdout(), DisableMouseCapture);
    let _ = execute!(io::stdout(), DisableBracketedPaste);
    let left = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    terminal::disable_raw_mode().and(left)
}

impl Screen {
    pub(crate) fn open(mouse: bool) -> io::Result<Self> {
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            let _ = restore();
            report_panic(panic);
        }));
        let terminal = Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(
            1 << 16,
            io::stdout(),
        )))?;
        let mut screen = Self {
            terminal,
            mouse,
            signal: Arc::default(),
            continued: Arc::default(),
        };
        for &signal in TERM_SIGNALS {
            signal_hook::flag::register_usize(signal, Arc::clone(&screen.signal), signal as usize)?;
        }
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGCONT, Arc::clone(&screen.continued))?;
        screen.enter()?;
        Ok(screen)
    }

    fn enter(&mut self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen)?;
        // Older Windows consoles lack this, and do well without.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        self.set_mouse(self.mouse)
    }

    /// True if the program now gets the mouse.
    pub(crate) fn toggle_mouse(&mut self) -> io::Result<bool> {
        self.set_mouse(!self.mouse).map(|()| self.mouse)
    }

    fn set_mouse(&mut self, mouse: bool) -> io::Result<()> {
        if mouse {
            execute!(io::stdout(), EnableMouseCapture)?;
        } else if self.mouse {
            execute!(io::stdout(), DisableMouseCapture)?;
        }
        self.mouse = mouse;
        self.repaint()
    }

    /// Has the next frame drawn in full.
    pub(crate) fn repaint(&mut self) -> io::Result<()> {
        // `Terminal::clear` would ask for the cursor's position, which not every terminal tells.
        let size = self.terminal.size()?;
        self.terminal.resize(size.into())
    }

    pub(crate) fn draw(&mut self, paint: impl FnOnce(&mut Buffer)) -> io::Result<()> {
        self.terminal
            .draw(|frame| paint(frame.buffer_mut()))
            .map(drop)
    }

    /// Dies of the signal, as a shell expects, once the terminal is sound.
    pub(crate) fn exit_if_signalled(&mut self) -> io::Result<()> {
        match self.signal.load(Ordering::Relaxed) {
            0 => Ok(()),
            signal => restore().and(signal_hook::low_level::emulate_default_handler(
                signal as i32,
            )),
        }
    }

    /// Takes the terminal again if the process was stopped from outside.
    pub(crate) fn resume_if_continued(&mut self) -> io::Result<bool> {
        let continued = self.continued.swap(false, Ordering::Relaxed);
        if continued {
            restore()?;
            self.enter()?;
        }
        Ok(continued)
    }

    pub(crate) fn suspend(&mut self) -> io::Result<()> {
        restore()?;
        // The whole group stops, as it would for the key itself, or a wrapper script would keep the shell waiting.
        #[cfg(unix)]
        rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
        self.continued.store(false, Ordering::Relaxed);
        self.enter()
    }

    /// Runs the user's editor on `path`. The inner error is the editor's, the outer the terminal's.
    pub(crate) fn edit(&mut self, path: &Path) -> io::Result<io::Result<()>> {
        let named = ["VISUAL", "EDITOR"].iter().find_map(|name| {
            std::env::var(name)
                .ok()
                .filter(|value| !value.trim().is_empty())
        });
        let editor =
            named.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.to_owned());
        // A shell splits the editor's arguments, as it does for git; the path is never part of the script.
        let (shell, script) = if cfg!(windows) {
            ("cmd", vec!["/C".to_owned(), editor.clone()])
        } else {
            (
                "sh",
                vec!["-c".to_owned(), format!("{editor} \"$1\""), "sh".to_owned()],
            )
        };
        let keyboard = if io::stdin().is_terminal() {
            None
        } else {
            // The input came down a pipe, and the editor needs the keys.
            File::options()
                .read(true)
                .write(true)
                .open(if cfg!(windows) { "CONIN$" } else { "/dev/tty" })
                .ok()
        };
        restore()?;
        let status = Command::new(shell)
            .stdin(keyboard.map_or_else(Stdio::inherit, Stdio::from))
            .args(script)
            .arg(Path::new(".").join(path))
            .status();
        // A Ctrl-C typed meanwhile was meant for the editor.
        let _ =
            self.signal
                .compare_exchange(SIGINT as usize, 0, Ordering::Relaxed, Ordering::Relaxed);
        self.enter()?;
        Ok(status.and_then(|status| {
            status
                .success()
                .then_some(())
                .ok_or_else(|| io::Error::other(format!("`{editor}` ended with {status}")))
        }))
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // If this fails, the terminal is gone.
        let _ = restore();
    }
}
