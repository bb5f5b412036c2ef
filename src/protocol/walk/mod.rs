//! Builds a message's tree and findings, once `place` has said where the message lies.

pub(super) mod doubt;
pub(super) mod elements;
pub(super) mod encrypted;
pub(super) mod fields;
pub(super) mod header;
mod ids;
pub(super) mod mcdata;
mod padding;
mod queue;
pub(super) mod rules;
