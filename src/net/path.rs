//! What the outer layers of a frame have said.

use std::hash::BuildHasher;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use super::content::{Datagram, Discovery, Ending, Tunnel, Tunnels};
use super::route::Route;
use super::sighting::{IpMarks, Sighting, Vantage};
use super::skip::Skip;
use crate::capture::Frame;

#[derive(Clone)]
pub(super) struct Path {
    pub source: IpAddr,
    pub destination: IpAddr,
    /// Of the IP payload, and before the first IP header of the frame.
    pub ending: Ending,
    pub tunnels: Tunnels,
    /// A digest of the interface, VLANs and tunnel IDs. Fragments belong together only within one.
    pub channel: u64,
    /// Of the latest IP header.
    pub marks: IpMarks,
    pub point: Vantage,
    pub discovery: Discovery,
    /// The receiver says that the frame was damaged on its way.
    pub garbled: bool,
}

impl Path {
    #[inline]
    pub fn new(frame: &Frame<'_>) -> Self {
        let missing = (frame.original_length as usize).saturating_sub(frame.data.len());
        let nowhere = IpAddr::V4(Ipv4Addr::UNSPECIFIED);
        Self {
            source: nowhere,
            destination: nowhere,
            ending: if missing == 0 { Ending::Whole } else { Ending::Cut(missing) },
            discovery: Discovery::Walked,
            garbled: false,
            tunnels: Tunnels::default(),
            channel: frame.interface.into(),
            marks: IpMarks::default(),
            point: Vantage::of_interface(frame.interface),
        }
    }

    pub fn enter_tunnel(&mut self, tunnel: Tunnel, id: u32) -> Result<(), Skip> {
        self.tunnels.push(tunnel, id)?;
        self.enter_channel(id ^ rustc_hash::FxBuildHasher.hash_one(self.destination) as u32);
        self.point = self.point.with_tunnel(tunnel as u8, id, self.marks.addresses);
        Ok(())
    }

    pub fn enter_vlan(&mut self, id: u16) {
        self.enter_channel(id.into());
        self.point = self.point.with(id.into());
    }

    pub fn may_search(&self) -> bool {
        self.discovery == Discovery::Walked && !self.garbled
    }

    pub fn sighting(&self) -> Sighting {
        Sighting::new(self.point, self.marks)
    }

    #[inline]
    pub fn datagram<'a>(
        &self,
        route: Option<Route>,
        payload: &'a [u8],
        fragments: &'a [u64],
    ) -> Datagram<'a> {
        let Self { discovery, tunnels, ending, .. } = *self;
        Datagram {
            route,
            sighting: self.sighting(),
            discovery,
            tunnels,
            payload,
            ending,
            fragments,
        }
    }

    fn enter_channel(&mut self, id: u32) {
        self.channel =
            (self.channel.rotate_left(23) ^ u64::from(id)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    pub fn route(&self, source: u16, destination: u16) -> Route {
        Route {
            source: SocketAddr::new(self.source, source),
            destination: SocketAddr::new(self.destination, destination),
        }
    }
}
