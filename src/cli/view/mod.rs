//! `view`: one thread reads into a store, and this one shows it.

mod terminal;
#[cfg(test)]
mod tests;

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use clap::{Args, ColorChoice};
use terminal::FullScreen;

use super::console::{self, Console, say};
use super::follow::{self, FollowArgs, Plan};
use super::status::{Failure, Status};
use crate::follow::Order;
use crate::output::clock::TimeFormat;
use crate::output::style::Look;
use crate::output::view::{self, Browser, Reaction, Store, ViewOptions};

/// How often the screen shows what has been read meanwhile.
const TICK: Duration = Duration::from_millis(100);

#[derive(Args)]
pub(super) struct ViewArgs {
    /// How to show times
    #[arg(short = 't', long, value_name = "FORMAT", default_value = "relative")]
    time: TimeFormat,
    #[command(flatten)]
    pub follow: FollowArgs,
}

pub(super) fn run(mut args: ViewArgs, console: &mut Console) -> Result<Status, Failure> {
    check_terminal(&args)?;
    let mut browser = Browser::new(view_options(&mut args, console.look));
    let reader = ReaderThread::start(args.follow);
    // A missing or foreign file is then reported without a flash of the screen.
    let start = Instant::now();
    while reader.store().is_empty() && !reader.thread.is_finished() && start.elapsed() < TICK {
        thread::sleep(TICK / 20);
    }
    if !reader.has_found_nothing() {
        let failure = |error| Failure::Said(format!("cannot use the terminal: {error}"));
        let mut screen = FullScreen::enter().map_err(failure)?;
        let outcome = browse(&mut screen, &mut browser, &reader);
        screen.leave();
        outcome.map_err(failure)?;
    }
    reader.finish()
}

fn check_terminal(args: &ViewArgs) -> Result<(), Failure> {
    let why = if !io::stdout().is_terminal() {
        "view needs a terminal, and its output is not one; for a file or a pipe, use \
         'mcptt-dissect FILE', with -V for the tree and -x for the octets"
    } else if std::env::var_os("TERM").is_some_and(|name| name == "dumb") {
        "view needs a terminal that can move its cursor, and TERM is dumb"
    } else if args.follow.read.input.reads_stdin() && io::stdin().is_terminal() {
        "standard input is the terminal, which view needs for its keys; name a file or pipe one in"
    } else {
        return Ok(());
    };
    Err(Failure::Said(why.into()))
}

/// `-Y` moves to the filter bar, where it can be changed. With `--redact` it does not, since it may
/// hold real values.
fn view_options(args: &mut ViewArgs, look: Look) -> ViewOptions {
    let read = &mut args.follow.read;
    let filter = if read.redact { String::new() } else { read.select.take_display_filter() };
    let is_live = read.input.has_stream() && !read.input.hex;
    let only_faults = read.select.flagged;
    ViewOptions { look, time: args.time, filter, only_faults, is_live }
}

fn browse(screen: &mut FullScreen, browser: &mut Browser, reader: &ReaderThread) -> io::Result<()> {
    let (mut reaction, mut drawn) = (Reaction::Draw, None);
    while !screen.is_signalled() && !reader.has_found_nothing() && !reader.has_panicked() {
        if screen.stop_if_asked()? {
            reaction = Reaction::DrawAfresh;
        }
        let mut store = reader.store();
        store.remarks.extend(reader.remarks.try_iter());
        let state = Some((store.is_complete, store.remarks.len()));
        let has_changed = browser.catch_up(&store) || drawn != state;
        let wait = if browser.is_behind(&store) { Duration::ZERO } else { TICK };
        drop(store);
        if reaction == Reaction::DrawAfresh {
            let size = screen.terminal.size()?;
            screen.terminal.resize(size.into())?;
        }
        if has_changed || reaction != Reaction::None {
            screen.terminal.draw(|frame| view::draw(frame, browser, &reader.store()))?;
            drawn = state;
        }
        let first = match screen.events.recv_timeout(wait) {
            Err(RecvTimeoutError::Disconnected) => return Err(io::Error::other("no keys come")),
            first => first.ok(),
        };
        reaction = Reaction::None;
        for event in first.into_iter().chain(screen.events.try_iter()) {
            reaction = reaction.max(browser.handle(&reader.store(), &event));
            if reaction == Reaction::Quit {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// It is not waited for when the user quits, since a pipe may never end.
struct ReaderThread {
    store: Arc<Mutex<Store>>,
    remarks: Receiver<String>,
    thread: JoinHandle<Result<Status, Failure>>,
}

impl ReaderThread {
    fn start(args: FollowArgs) -> Self {
        let store = Arc::new(Mutex::new(Store::new(args.read.allow.clone(), args.read.redact)));
        let (sender, remarks) = mpsc::channel();
        let shared = store.clone();
        let thread = thread::spawn(move || {
            console::divert(sender);
            read(&args, &shared)
        });
        Self { store, remarks, thread }
    }

    fn store(&self) -> MutexGuard<'_, Store> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn has_found_nothing(&self) -> bool {
        self.thread.is_finished() && self.store().is_empty()
    }

    fn has_panicked(&self) -> bool {
        self.thread.is_finished() && !self.store().is_complete
    }

    /// Says what could not be said while the screen was taken.
    fn finish(self) -> Result<Status, Failure> {
        let earlier = std::mem::take(&mut self.store().remarks);
        for remark in earlier.into_iter().chain(self.remarks.try_iter()) {
            say(&remark);
        }
        if !self.thread.is_finished() {
            return Ok(Status::Success);
        }
        self.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

fn read(args: &FollowArgs, store: &Mutex<Store>) -> Result<Status, Failure> {
    let lock = || store.lock().unwrap_or_else(PoisonError::into_inner);
    // The history of all legs would take more memory than the messages.
    let mut plan =
        Plan { legs: false, order: Order::AsDecided, lists_sip: true, ..Plan::default() };
    // Results are on the screen, so there is no progress bar.
    plan.needs.streams = true;
    let mut console = Console::new(ColorChoice::Never);
    let outcome = follow::run(args, plan, &mut console, &mut |_, file, update| {
        lock().update(file, update);
    });
    lock().is_complete = true;
    outcome
}
