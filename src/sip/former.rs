//! What analysis/dialogs.rs reads of a message, until it uses [`Dialogs`](super::Dialogs).

use std::net::SocketAddr;

use super::sdp::Parameters;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Request,
    Response,
    Bye,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Description {
    pub control: SocketAddr,
    pub media: Option<SocketAddr>,
    pub parameters: Parameters,
}
