//! From the arguments that name inputs to readers of their frames.

mod meter;
mod place;
mod source;
mod succession;

pub(super) use place::{STANDARD_STREAM, is_device_path, is_pipe, is_regular_file, size_of_file};
pub(super) use source::{HEX_ARGUMENT, InputArgs, OpenSource, Source};
pub(super) use succession::Succession;
