//! A bug report, as a page or as Markdown.

mod charts;
mod content;
mod html;
mod markdown;
mod sample;
mod trim;

pub(crate) use content::{Brief, Fingerprint, Provenance, Report};
pub(crate) use html::html;
pub(crate) use markdown::markdown;
pub(crate) use sample::Coverage;
