//! How each kind of event changes the model.

mod floor;
mod hindsight;
mod housekeeping;
mod media;
mod membership;
mod messages;
mod routing;
mod signalling;
