//! What tells one appearance of a packet from another: a copy that the capture made has the same
//! IP ID or comes from another point, and a sender's repeat does neither.

/// A digest of where a packet was captured: the interface, the link addresses, the direction of a
/// Linux cooked header, VLANs, tunnels with their IDs and ends, and the innermost TTL.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Vantage(u64);

impl Vantage {
    #[inline(always)]
    pub(super) fn of_interface(interface: u32) -> Self {
        Self(interface.into())
    }

    #[inline(always)]
    pub(super) fn with(self, word: u64) -> Self {
        Self((self.0.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    /// Quick where the length is known when compiling.
    #[inline(always)]
    pub(super) fn with_octets(self, octets: &[u8]) -> Self {
        let (words, rest) = octets.as_chunks();
        let whole = words.iter().fold(self, |digest, word| digest.with(u64::from_le_bytes(*word)));
        if rest.is_empty() {
            return whole;
        }
        let mut last = [0; 8];
        last[..rest.len()].copy_from_slice(rest);
        whole.with(u64::from_le_bytes(last))
    }

    /// `addresses` are those of the outer IP header.
    #[inline(always)]
    pub(super) fn with_tunnel(self, kind: u8, id: u32, addresses: Addresses) -> Self {
        self.with(u64::from(kind) << 32 | u64::from(id)).with(addresses.0)
    }
}

/// A digest of both addresses of an IP header.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Addresses(u64);

/// What an IP header adds to a sighting.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct IpMarks {
    pub id: Option<u16>,
    pub hop_limit: u8,
    pub addresses: Addresses,
}

impl IpMarks {
    /// From the start of an IP packet of either version, which the caller has checked.
    #[inline(always)]
    pub fn of(packet: &[u8]) -> Self {
        let digest = |octets| Addresses(Vantage::default().with_octets(octets).0);
        match (packet.first_chunk::<20>(), packet.first_chunk::<40>()) {
            (Some(v4), _) if v4[0] >> 4 == 4 => Self {
                id: Some(u16::from_be_bytes([v4[4], v4[5]])),
                hop_limit: v4[8],
                addresses: digest(&v4[12..]),
            },
            (_, Some(v6)) => Self { id: None, hop_limit: v6[7], addresses: digest(&v6[8..]) },
            _ => Self::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Sighting {
    /// Of the innermost IPv4 header. IPv6 has none.
    pub ip_id: Option<u16>,
    pub point: Vantage,
}

impl Sighting {
    #[inline(always)]
    pub(super) fn new(outside: Vantage, innermost: IpMarks) -> Self {
        Self { ip_id: innermost.id, point: outside.with(innermost.hop_limit.into()) }
    }
}
