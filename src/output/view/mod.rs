//! The interactive view.

mod keys;
mod listing;
mod outline;
mod palette;
mod panes;
mod prompt;
mod recall;
mod store;
