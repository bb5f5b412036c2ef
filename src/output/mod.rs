//! The views. Each appends to a string, reads the tree or the analysis, and knows no field by name.

pub(crate) mod calls;
pub(crate) mod clock;
pub(crate) mod columns;
pub(crate) mod counts;
pub(crate) mod csv;
pub(crate) mod diagnostic;
pub(crate) mod dump;
pub(crate) mod explain;
mod finding_summary;
mod fit;
mod grid;
pub(crate) mod json;
pub(crate) mod ladder;
pub(crate) mod list;
mod memo;
mod names;
pub(crate) mod records;
pub(crate) mod report;
pub(crate) mod sip;
pub(crate) mod spreadsheet;
pub(crate) mod style;
pub(crate) mod summary;
mod table;
pub(crate) mod tree;
pub(crate) mod value;
pub(crate) mod view;
mod write;
