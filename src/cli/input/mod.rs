//! From the arguments that name inputs to readers of their frames.

mod files;
mod meter;
mod pipe_copy;
mod place;
mod source;
mod succession;

pub(super) use files::{is_device_path, is_pipe, is_regular_file, size_of_file};
pub(super) use place::STANDARD_STREAM;
pub(super) use source::{HEX_ARGUMENT, InputArgs, OpenSource, Source};
pub(super) use succession::Succession;
