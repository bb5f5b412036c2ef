//! A bug report, as a page or as Markdown.

mod chapter;
mod charts;
mod cited_sip;
mod content;
mod headlines;
mod html;
mod markdown;
mod sample;
mod trim;

pub(crate) use chapter::{Brief, Fingerprint, Provenance};
pub(crate) use content::Report;
pub(crate) use html::html;
pub(crate) use markdown::markdown;
pub(crate) use sample::ReportScope;
