//! The two ends of a packet.

use std::hash::{Hash, Hasher};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Route {
    pub source: SocketAddr,
    pub destination: SocketAddr,
}

impl Route {
    pub fn reversed(self) -> Self {
        Self { source: self.destination, destination: self.source }
    }

    pub fn has_port(self, port: u16) -> bool {
        self.source.port() == port || self.destination.port() == port
    }
}

/// A route in a few plain words, for RTP. A `SocketAddr` takes dozens of instructions to build,
/// move and compare, which would be paid for nearly every frame.
#[derive(Clone, Copy, Debug, Eq)]
pub(crate) struct PackedRoute {
    /// The source's and the destination's, with the first octet lowest.
    hosts: [u128; 2],
    /// The source's lowest, and above them a bit for each end that is IPv6.
    ports: u64,
}

const IS_IPV6: [u64; 2] = [1 << 32, 1 << 33];

impl PackedRoute {
    #[inline(always)]
    pub(super) fn ipv4(hosts: [[u8; 4]; 2], ports: [u16; 2]) -> Self {
        Self { hosts: hosts.map(|host| u32::from_le_bytes(host).into()), ports: pack(ports) }
    }

    #[inline(always)]
    pub(super) fn ipv6(hosts: [[u8; 16]; 2], ports: [u16; 2]) -> Self {
        Self { hosts: hosts.map(u128::from_le_bytes), ports: pack(ports) | IS_IPV6[0] | IS_IPV6[1] }
    }

    /// Word by word, which the compiler does not merge with the original.
    #[inline(always)]
    pub fn copied(self) -> Self {
        Self { hosts: [self.hosts[0], self.hosts[1]], ports: self.ports }
    }

    #[inline]
    pub fn unpack(self) -> Route {
        let end = |which: usize| {
            let host = self.hosts[which];
            let address: IpAddr = if self.ports & IS_IPV6[which] == 0 {
                Ipv4Addr::from((host as u32).to_le_bytes()).into()
            } else {
                Ipv6Addr::from(host.to_le_bytes()).into()
            };
            SocketAddr::new(address, (self.ports >> (16 * which)) as u16)
        };
        Route { source: end(0), destination: end(1) }
    }
}

#[inline(always)]
fn pack([source, destination]: [u16; 2]) -> u64 {
    u64::from(source) | u64::from(destination) << 16
}

impl From<Route> for PackedRoute {
    fn from(Route { source, destination }: Route) -> Self {
        let mut packed = Self { hosts: [0; 2], ports: pack([source.port(), destination.port()]) };
        for (which, end) in [source, destination].into_iter().enumerate() {
            match end.ip() {
                IpAddr::V4(host) => packed.hosts[which] = u32::from_le_bytes(host.octets()).into(),
                IpAddr::V6(host) => {
                    packed.hosts[which] = u128::from_le_bytes(host.octets());
                    packed.ports |= IS_IPV6[which];
                }
            }
        }
        packed
    }
}

/// Word by word, which is quicker than the derived hash of an array.
/// Word by word, which needs no copy in memory.
impl PartialEq for PackedRoute {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.ports == other.ports
            && self.hosts[0] == other.hosts[0]
            && self.hosts[1] == other.hosts[1]
    }
}

impl Hash for PackedRoute {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u128(self.hosts[0]);
        hasher.write_u128(self.hosts[1]);
        hasher.write_u64(self.ports);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packing_loses_nothing() {
        let ends = ["1.2.3.4:5", "[102:304::]:5", "[::ffff:1.2.3.4]:65535", "0.0.0.0:0", "[::]:0"];
        for (source, destination) in ends.into_iter().flat_map(|a| ends.map(|b| (a, b))) {
            let route = Route {
                source: source.parse().unwrap(),
                destination: destination.parse().unwrap(),
            };
            assert_eq!(PackedRoute::from(route).unpack(), route);
        }
    }
}
