//! One frame of a capture.

use crate::time::Time;

/// The largest pcap record or pcapng block.
pub(super) const MAX_RECORD: usize = 16 << 20;

/// What a frame starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Link {
    /// A number from the LINKTYPE registry.
    Type(u16),
    /// A paste: a UDP payload, an IP packet or a frame.
    Payload,
    /// A pcapng block that Wireshark numbers although it holds no packet.
    NoPacket,
    /// The TLS key log of a Decryption Secrets Block. It is not counted, and has the number 0.
    Secrets,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame<'a> {
    pub number: u64,
    pub time: Option<Time>,
    pub link: Link,
    /// Counts on through the sections of a file.
    pub interface: u32,
    pub original_length: u32,
    /// How many packets the capturing system says that it lost just before this one.
    pub dropped: u32,
    pub data: &'a [u8],
}
