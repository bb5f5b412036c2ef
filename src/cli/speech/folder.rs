//! The folder that `speech` writes to. No file in it is ever replaced.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::cli::status::Failure;
use crate::text::counted;

pub(super) struct Folder {
    path: PathBuf,
    created: u64,
    /// Files that got a number, because their name was taken.
    renamed: u64,
}

impl Folder {
    /// Call it before reading, so that a wrong path costs no time.
    pub fn new(path: &Path) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Err(Failure::Said("speech writes several files; give -o a folder".into()));
        }
        if path.exists() && !path.is_dir() {
            return Err(Failure::with(path, "this is no folder, and speech writes several files"));
        }
        fs::create_dir_all(path).map_err(|error| unwritable(path, &error))?;
        Ok(Self { path: path.into(), created: 0, renamed: 0 })
    }

    /// Makes an empty file with this name, or with the first of `stem_2`, `stem_3`… that is free.
    pub fn create(&mut self, stem: &str, extension: &str) -> Result<PathBuf, Failure> {
        let mut path = self.path.join(format!("{stem}.{extension}"));
        for next in 2_u64.. {
            match File::create_new(&path) {
                Ok(_) => {
                    self.renamed += u64::from(next > 2);
                    break;
                }
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                    path = self.path.join(format!("{stem}_{next}.{extension}"));
                }
                Err(error) => return Err(unwritable(&path, &error)),
            }
        }
        self.created += 1;
        Ok(path)
    }

    pub fn in_words(&self) -> String {
        let written = format!("wrote {} to {}", counted(self.created, "file"), self.path.display());
        match self.renamed {
            0 => written,
            taken => format!(
                "{written}; a number was added to {} that already existed",
                counted(taken, "name")
            ),
        }
    }
}

/// The file is not kept open, since thousands of bursts may be going on at once.
pub(super) fn write_at(path: &Path, place: SeekFrom, octets: &[u8]) -> Result<(), Failure> {
    let write = |mut file: File| file.seek(place).and_then(|_| file.write_all(octets));
    File::options().write(true).open(path).and_then(write).map_err(|error| unwritable(path, &error))
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::with(path, format_args!("cannot be written: {error}"))
}
