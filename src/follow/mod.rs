//! Runs evidence, analysis and rules over the events of an input, and tells a view of the results.

mod analyser;
mod picked;
mod pipeline;
mod update;

pub(crate) use analyser::{Analyser, Keep, Order};
pub(crate) use picked::Picked;
pub(crate) use pipeline::Options;
pub(crate) use update::{AnalysisResult, Update};
