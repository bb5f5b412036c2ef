//! The interactive view: a list of messages, the tree of one, and its octets.
//!
//! A reading thread fills a `store` with datagrams and findings. `redecoder` decodes one again when
//! it is in sight or a filter asks for it. `listing` knows which are shown, `outline` is the tree
//! of the selected one, `browser` is what the user has done with the `keys`, and `screen` draws it.

mod bars;
mod browser;
mod keys;
mod listing;
mod membership;
mod outline;
mod palette;
mod panes;
mod prompt;
mod pseudonyms;
mod redecoder;
mod screen;
mod store;

pub(crate) use browser::{Browser, Reaction, ViewOptions};
pub(crate) use screen::draw;
pub(crate) use store::Store;
