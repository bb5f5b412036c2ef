//! The specifications as data: one file for each protocol or family.

pub(crate) mod mcmc;
pub(crate) mod mcnc;
pub(crate) mod mcpc;
pub(crate) mod mcpt;
pub(crate) mod mcsc;
pub(crate) mod mcvideo;

use super::schema::Protocol;

pub(crate) static PROTOCOLS: [&Protocol; 11] = [
    &mcpt::MCPT,
    &mcpc::MCPC,
    &mcmc::MCMC,
    &mcnc::MCNC,
    &mcsc::MCSC,
    &mcvideo::MCV0,
    &mcvideo::MCV1,
    &mcvideo::MCV2,
    &mcvideo::MCV3,
    &mcvideo::MCV4,
    &mcvideo::MCV5,
];

pub(crate) fn by_name(name: &[u8; 4]) -> Option<&'static Protocol> {
    PROTOCOLS.iter().copied().find(|protocol| protocol.name.as_bytes() == name)
}
