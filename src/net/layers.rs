//! Steps from layer to layer. Nothing is kept, so a walk can be tried and dropped.

use super::path::Path;
use super::step::{Layer, Step, Stepped};
use super::{ip, link};

/// Gives the first step that is no [`Step::Next`].
pub(super) fn follow<'a>(mut step: Stepped<'a>, path: &mut Path) -> Stepped<'a> {
    // Each step that does not end the walk uses up octets or leads to one that does.
    while let Ok(Step::Next(layer, data)) = step {
        step = match layer {
            Layer::Link(link) => link::by_type(link, data, path),
            Layer::Ethernet => link::ethernet(data, path),
            Layer::EtherType(ether_type) => link::by_ether_type(ether_type, data, path),
            Layer::Ppp => link::ppp(data),
            Layer::Ip => ip::packet(data, path),
            Layer::Protocol(protocol) => ip::by_protocol(protocol, data, path),
        };
    }
    step
}
