//! Tells a file from a pipe or a device, on Unix and on Windows.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

#[cfg(not(windows))]
pub(in crate::cli) fn is_pipe(mut file: &File) -> bool {
    file.stream_position().is_err()
}

/// Windows lets a pipe seek, and gives it the metadata of a file.
#[cfg(windows)]
pub(in crate::cli) fn is_pipe(file: &File) -> bool {
    !winapi_util::file::typ(file).is_ok_and(|kind| kind.is_disk())
}

/// `None` for a pipe or a device.
pub(in crate::cli) fn size_of_file(file: &File) -> Option<u64> {
    let metadata = file.metadata().ok()?;
    (metadata.is_file() && !is_pipe(file)).then_some(metadata.len())
}

/// On Windows, merely asking about a named pipe would use up its one connection.
pub(in crate::cli) fn is_device_path(path: &Path) -> bool {
    cfg!(windows) && path.as_os_str().as_encoded_bytes().starts_with(br"\\.\")
}

pub(in crate::cli) fn is_regular_file(path: &Path) -> bool {
    !is_device_path(path) && path.is_file()
}

/// For a file whose own position cannot be relied on between reads.
pub(super) fn read_at(mut file: &File, offset: &mut u64, buffer: &mut [u8]) -> io::Result<usize> {
    file.seek(SeekFrom::Start(*offset))?;
    let count = file.read(buffer)?;
    *offset += count as u64;
    Ok(count)
}
