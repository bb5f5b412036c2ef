//! The specifications as data: one file for each protocol or family.

pub(crate) mod mcdata;
pub(crate) mod mcdm;
pub(crate) mod mcmc;
pub(crate) mod mcnc;
pub(crate) mod mcpc;
pub(crate) mod mcpt;
pub(crate) mod mcsc;
pub(crate) mod mcv3;
pub(crate) mod mcv4;
pub(crate) mod mcv5;
pub(crate) mod mcvideo;
pub(crate) mod mikey;
pub(crate) mod monp;
pub(crate) mod parts;

use super::schema::{Carrier, Protocol};

pub(crate) static PROTOCOLS: [&Protocol; 14] = [
    &mcpt::MCPT,
    &mcpc::MCPC,
    &mcmc::MCMC,
    &mcnc::MCNC,
    &mcsc::MCSC,
    &mcvideo::MCV0,
    &mcvideo::MCV1,
    &mcvideo::MCV2,
    &mcv3::MCV3,
    &mcv4::MCV4,
    &mcv5::MCV5,
    &mcdm::MCDM,
    &monp::MONP,
    &mcdata::MCDATA,
];

/// By the name in an RTCP header.
pub(crate) fn by_name(name: &[u8; 4]) -> Option<&'static Protocol> {
    let named = PROTOCOLS.iter().copied().find(|protocol| protocol.name.as_bytes() == name);
    named.filter(|protocol| protocol.carrier == Carrier::Rtcp)
}
