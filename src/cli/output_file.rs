//! An output file that is written whole or not at all, and never over an input.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::input::{STANDARD_STREAM, is_regular_file};
use super::read_args::ReadArgs;
use super::status::Failure;

enum Sink {
    /// Beside its final place, so that a rename completes it.
    Draft(NamedTempFile, PathBuf),
    /// A pipe or a device, which a rename would replace.
    Direct(Box<dyn Write>),
}

pub(super) struct OutputFile {
    path: PathBuf,
    sink: Sink,
}

impl OutputFile {
    /// Call it before reading, so that a wrong path costs no time.
    pub fn create(path: &Path, args: &ReadArgs) -> Result<Self, Failure> {
        if path == Path::new(STANDARD_STREAM) {
            return Ok(Self { path: path.into(), sink: Sink::Direct(Box::new(io::stdout())) });
        }
        let fail = |error| Failure::with(path, format_args!("cannot be written: {error}"));
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            let device = File::options().write(true).open(path).map_err(fail)?;
            return Ok(Self { path: path.into(), sink: Sink::Direct(Box::new(device)) });
        }
        let handle = |input: &PathBuf| match is_regular_file(input) {
            _ if input == Path::new(STANDARD_STREAM) => Handle::stdin().ok(),
            true => Handle::from_path(input).ok(),
            false => None,
        };
        if Handle::from_path(path).is_ok_and(|output| {
            args.input
                .paths()
                .chain(&args.keys.keys)
                .filter_map(handle)
                .any(|input| input == output)
        }) {
            return Err(Failure::with(
                path,
                "this is also an input, and it will not be overwritten; choose another name",
            ));
        }
        if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
            return Err(fail(io::ErrorKind::PermissionDenied.into()));
        }
        // Through a symbolic link, it is the target that is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let directory = target
            .parent()
            .filter(|parent| !parent.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let draft = tempfile::Builder::new()
            .prefix(".mcptt-dissect-")
            .make_in(directory, |draft| File::create_new(draft))
            .map_err(fail)?;
        if let Some(metadata) = existing {
            draft.as_file().set_permissions(metadata.permissions()).map_err(fail)?;
        }
        Ok(Self { path: path.into(), sink: Sink::Draft(draft, target) })
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        match &mut self.sink {
            Sink::Draft(draft, _) => draft.as_file_mut(),
            Sink::Direct(stream) => stream,
        }
    }

    /// Puts the file in place if all was `written`, and otherwise leaves nothing behind.
    pub fn finish(self, written: io::Result<()>) -> Result<(), Failure> {
        let result = written.and_then(|()| match self.sink {
            Sink::Draft(draft, target) => draft
                .as_file()
                .sync_all()
                .and_then(|()| draft.persist(target).map(drop).map_err(|error| error.error)),
            Sink::Direct(mut stream) => stream.flush(),
        });
        result.map_err(|error| match self.path == Path::new(STANDARD_STREAM) {
            true => Failure::Stdout(error),
            false => Failure::with(&self.path, format_args!("cannot be written: {error}")),
        })
    }
}
