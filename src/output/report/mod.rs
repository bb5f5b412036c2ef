//! A bug report, as a page or as Markdown.

mod charts;
mod content;
mod html;
mod markdown;
mod sample;

pub(crate) use content::{Provenance, Report};
pub(crate) use html::html;
pub(crate) use markdown::markdown;
