//! SIP's behaviour, as little scripts.

mod bodies;
mod script;
mod sessions;
mod transactions;
