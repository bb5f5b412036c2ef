//! The interactive view.

mod listing;
mod recall;
mod store;
