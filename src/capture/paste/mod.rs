//! Packets as people paste them: in hex or base64, in dumps, in logs, and wrapped over lines.
//!
//! A paste must never be the cause of a finding. So the text around a message is kept out of it by
//! the message's own length, lines are joined only while something is missing, and a line that says
//! it was shortened gives a frame that is cut, not a message that is faulty.

mod dump;
mod line;
mod literal;
mod parser;
mod shape;
mod stretch;
mod wrap;

pub(super) use line::starts_with_hex;
pub(super) use parser::PasteParser;
pub(crate) use parser::is_paste;
