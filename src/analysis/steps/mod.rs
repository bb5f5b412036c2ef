//! How each kind of event changes the model.

mod floor;
mod housekeeping;
mod media;
mod membership;
mod messages;
mod routing;
mod signalling;
