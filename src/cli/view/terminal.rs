//! Takes the terminal over, and gives it back on every way out.

use std::io::{self, BufWriter, Stdout};
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::{panic, thread};

use ratatui::backend::CrosstermBackend;
use ratatui::crossterm::event::{self, DisableMouseCapture, EnableMouseCapture, Event};
use ratatui::crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use ratatui::crossterm::{cursor, execute};
use signal_hook::consts::TERM_SIGNALS;

pub(super) struct FullScreen {
    /// Dropping it would only show the cursor, and panic if the terminal is gone.
    pub terminal: ManuallyDrop<ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    pub events: Receiver<Event>,
    /// The number of a signal that asks the program to end. No signal has the number 0.
    signal: Arc<AtomicUsize>,
    /// SIGTSTP has come.
    is_to_stop: Arc<AtomicBool>,
}

impl FullScreen {
    pub fn enter() -> io::Result<Self> {
        let signal = Arc::new(AtomicUsize::new(0));
        #[cfg(unix)]
        let numbers = TERM_SIGNALS.iter().chain(&[signal_hook::consts::SIGHUP]);
        #[cfg(not(unix))]
        let numbers = TERM_SIGNALS.iter();
        for &number in numbers {
            signal_hook::flag::register_usize(number, signal.clone(), number as usize)?;
        }
        let is_to_stop = Arc::new(AtomicBool::new(false));
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGTSTP, is_to_stop.clone())?;
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
        }));
        let backend = CrosstermBackend::new(BufWriter::with_capacity(64 << 10, io::stdout()));
        let (sender, events) = mpsc::channel();
        let terminal = ManuallyDrop::new(ratatui::Terminal::new(backend)?);
        let screen = Self { terminal, events, signal, is_to_stop };
        take_over()?;
        // On its own thread, since crossterm never returns once the terminal has hung up. It reads
        // the terminal itself when standard input is a capture.
        thread::spawn(move || while event::read().is_ok_and(|event| sender.send(event).is_ok()) {});
        Ok(screen)
    }

    pub fn is_signalled(&self) -> bool {
        self.signal.load(Ordering::Relaxed) != 0
    }

    /// After SIGTSTP, gives the terminal back until the program is continued. Says whether it did.
    pub fn stop_if_asked(&self) -> io::Result<bool> {
        if !self.is_to_stop.swap(false, Ordering::Relaxed) {
            return Ok(false);
        }
        restore();
        #[cfg(unix)]
        signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP)?;
        take_over().map(|()| true)
    }

    /// After a signal, the program then ends as it would have without the view.
    pub fn leave(self) {
        let signal = self.signal.load(Ordering::Relaxed);
        drop(self);
        if signal != 0 {
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}

impl Drop for FullScreen {
    fn drop(&mut self) {
        restore();
    }
}

fn take_over() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture)
}

/// Each step is tried, whatever became of the one before.
fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let _ = execute!(io::stdout(), DisableMouseCapture);
        let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}
