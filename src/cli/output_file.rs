//! An output file that is written whole or not at all, and never over an input.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use same_file::Handle;
use signal_hook::consts::SIGTERM;

use super::input::{STANDARD_STREAM, is_device_path, is_regular_file, size_of_file};
use super::read_args::ReadArgs;
use super::status::Failure;

enum Sink {
    /// A file with no name, of which nothing is left however the program ends, and its place.
    Draft(File, PathBuf),
    Stdout(io::Stdout),
    /// A pipe, a device or an open descriptor, which a rename would replace.
    Direct(File),
}

pub(super) struct OutputFile {
    path: PathBuf,
    sink: Sink,
}

impl OutputFile {
    /// Call it before reading, so that a wrong path costs no time.
    pub fn create(path: &Path, args: &ReadArgs) -> Result<Self, Failure> {
        if handle_of(path, Handle::stdout).is_some_and(|output| is_input(&output, args)) {
            return Err(Failure::with(
                path,
                "this is also an input, and it will not be overwritten; choose another name",
            ));
        }
        let sink = Sink::open(path).map_err(|error| unwritable(path, &error))?;
        Ok(Self { path: path.into(), sink })
    }

    pub fn is_terminal(&self) -> bool {
        match &self.sink {
            Sink::Draft(..) => false,
            Sink::Stdout(stream) => stream.is_terminal(),
            Sink::Direct(stream) => stream.is_terminal(),
        }
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        match &mut self.sink {
            Sink::Draft(file, _) | Sink::Direct(file) => file,
            Sink::Stdout(stream) => stream,
        }
    }

    /// Puts the file in place if all was `written`, and otherwise leaves nothing behind.
    pub fn finish(self, written: io::Result<()>) -> Result<(), Failure> {
        let result = match self.sink {
            Sink::Stdout(mut stream) => {
                return written.and_then(|()| stream.flush()).map_err(Failure::Stdout);
            }
            Sink::Draft(draft, target) => {
                written.and_then(|()| undisturbed(|| publish(draft, &target)))
            }
            Sink::Direct(_) => written,
        };
        result.map_err(|error| unwritable(&self.path, &error))
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::with(path, format_args!("cannot be written: {error}"))
}

/// Of a regular file, or of the standard stream that `-` stands for if that is one.
fn handle_of(path: &Path, standard: fn() -> io::Result<Handle>) -> Option<Handle> {
    if path == Path::new(STANDARD_STREAM) {
        return standard().ok().filter(|handle| size_of_file(handle.as_file()).is_some());
    }
    if is_regular_file(path) { Handle::from_path(path).ok() } else { None }
}

fn is_input(output: &Handle, args: &ReadArgs) -> bool {
    let inputs = args.input.paths().chain(&args.keys.keys).chain(&args.select.hosts_file);
    inputs.filter_map(|input| handle_of(input, Handle::stdin)).any(|input| input == *output)
}

/// The number of the descriptor that `path` stands for, as `/dev/stdout` and `/dev/fd/3` do.
fn descriptor_of(path: &Path) -> Option<u32> {
    const MAX_LINKS: usize = 16;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let directory = fs::canonicalize(directory_of(&path)).ok()?;
        if directory == Path::new("/dev/fd")
            || directory.starts_with("/proc") && directory.ends_with("fd")
        {
            return path.file_name()?.to_str()?.parse().ok();
        }
        path = directory.join(fs::read_link(&path).ok()?);
    }
    None
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        let descriptor = descriptor_of(path);
        if path == Path::new(STANDARD_STREAM) || descriptor == Some(1) {
            return Ok(Self::Stdout(io::stdout()));
        }
        // The shell has emptied the file behind a descriptor, if that was wanted.
        if descriptor.is_some() {
            return File::options().append(true).open(path).map(Self::Direct);
        }
        if is_device_path(path) || path.exists() && !path.is_file() {
            return File::options().write(true).open(path).map(Self::Direct);
        }
        if fs::metadata(path).is_ok_and(|metadata| metadata.permissions().readonly()) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        // Through a symbolic link, it is the target that is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        Ok(Self::Draft(tempfile::tempfile_in(directory_of(&target))?, target))
    }
}

/// Copies the draft to a name beside its place, so that a rename completes it.
fn publish(mut draft: File, target: &Path) -> io::Result<()> {
    let mut named = tempfile::Builder::new()
        .prefix(".mcptt-dissect-")
        .make_in(directory_of(target), |path| File::create_new(path))?;
    if let Ok(existing) = fs::metadata(target) {
        named.as_file().set_permissions(existing.permissions())?;
    }
    draft.rewind()?;
    io::copy(&mut draft, named.as_file_mut())?;
    named.as_file().sync_all()?;
    named.persist(target).map(drop).map_err(|error| error.error)
}

/// Holds SIGTERM back until `work` is done.
fn undisturbed<T>(work: impl FnOnce() -> T) -> T {
    let (terminated, done) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(false)));
    // Without the handlers, the signal merely comes at once.
    let _ = signal_hook::flag::register_conditional_default(SIGTERM, done.clone());
    let _ = signal_hook::flag::register(SIGTERM, terminated.clone());
    let result = work();
    done.store(true, Ordering::SeqCst);
    if terminated.load(Ordering::SeqCst) {
        let _ = signal_hook::low_level::raise(SIGTERM);
    }
    result
}
