//! Builds messages, packets and captures, for the tests, the samples and the benchmark.
//!
//! It shares no code with the decoder, so that the two can disagree.

#![allow(dead_code, reason = "each user needs a different part")]

use std::net::{IpAddr, SocketAddr};

/// 2026-01-05T10:00:00Z
pub const EPOCH: u64 = 1_767_607_200;

/// Hex with any white space.
pub fn octets(hex: &str) -> Vec<u8> {
    hex::decode(hex.split_whitespace().collect::<String>()).unwrap()
}

pub fn be16(number: usize) -> [u8; 2] {
    u16::try_from(number).unwrap().to_be_bytes()
}

pub fn padded(mut octets: Vec<u8>) -> Vec<u8> {
    octets.resize(octets.len().next_multiple_of(4), 0);
    octets
}

/// TS 24.380 8.1.3
pub fn field(id: u8, value: impl AsRef<[u8]>) -> Vec<u8> {
    let value = value.as_ref();
    let length = be16(value.len());
    padded([&[id], &length[usize::from(id < 192)..], value].concat())
}

pub fn number(id: u8, value: u16) -> Vec<u8> {
    field(id, value.to_be_bytes())
}

pub fn priority(level: u8) -> Vec<u8> {
    field(0, [level, 0])
}

pub fn ssrc(id: u8, ssrc: u32) -> Vec<u8> {
    field(id, [&ssrc.to_be_bytes()[..], &[0, 0]].concat())
}

pub fn list(id: u8, entries: &[&str]) -> Vec<u8> {
    let entries_with_lengths =
        entries.iter().flat_map(|entry| [entry.len() as u8].into_iter().chain(entry.bytes()));
    field(id, [entries.len() as u8].into_iter().chain(entries_with_lengths).collect::<Vec<_>>())
}

pub fn session(kind: u8, uri: &str) -> Vec<u8> {
    field(1, [&[kind], uri.as_bytes()].concat())
}

pub fn track_info(kind: &str, reference: u32) -> Vec<u8> {
    field(11, [&[1, kind.len() as u8][..], &padded(kind.into()), &reference.to_be_bytes()].concat())
}

/// TS 24.380 8.1.2
pub fn message(name: &str, subtype: u8, ssrc: u32, fields: &[Vec<u8>]) -> Vec<u8> {
    let fields = fields.concat();
    [
        &[0x80 | subtype, 204][..],
        &be16(2 + fields.len().div_ceil(4)),
        &ssrc.to_be_bytes(),
        name.as_bytes(),
        &fields,
    ]
    .concat()
}

/// An I_MESSAGE of the right structure. Its key data and signature are filler.
pub fn mikey(initiator: &str, responder: &str, rand: &[u8; 16]) -> Vec<u8> {
    let identity = |next: u8, role: u8, uri: &str| {
        [&[next, role, 1][..], &be16(uri.len()), uri.as_bytes()].concat()
    };
    let filler = |size: usize| (0..size).map(|index| (index * 89 + 7) as u8).collect::<Vec<_>>();
    [
        octets("01 1a 05 01 1a2b3c4d 00 01"),
        [&[11, 0][..], &((EPOCH + 2_208_988_800) << 32).to_be_bytes()].concat(),
        [&[14, 16][..], rand].concat(),
        identity(14, 1, initiator),
        identity(14, 2, responder),
        identity(14, 6, "kms.example.org"),
        identity(10, 7, "kms.example.org"),
        octets("1a 00 00 000c 000106 010110 04010c 140110"),
        [octets("04 01 02 0111"), filler(273)].concat(),
        [octets("2081"), filler(129)].concat(),
    ]
    .concat()
}

pub fn rtp(sequence: u16, ssrc: u32, payload: usize) -> Vec<u8> {
    [
        &[0x80, 96][..],
        &sequence.to_be_bytes(),
        &(u32::from(sequence) * 320).to_be_bytes(),
        &ssrc.to_be_bytes(),
        &vec![0x3c; payload],
    ]
    .concat()
}

pub fn address(text: &str) -> SocketAddr {
    text.parse().unwrap()
}

fn address_octets(address: IpAddr) -> Vec<u8> {
    match address {
        IpAddr::V4(address) => address.octets().into(),
        IpAddr::V6(address) => address.octets().into(),
    }
}

fn checksum(octets: &[u8]) -> [u8; 2] {
    let sum: u32 = octets
        .chunks(2)
        .map(|pair| u32::from(pair[0]) << 8 | u32::from(*pair.get(1).unwrap_or(&0)))
        .sum();
    let folded = (sum & 0xffff) + (sum >> 16);
    (!((folded & 0xffff) + (folded >> 16)) as u16).to_be_bytes()
}

/// `fragment` is the identification, and the word with the flags and the offset of IPv4.
fn ip_with(from: IpAddr, to: IpAddr, protocol: u8, fragment: [u16; 2], payload: &[u8]) -> Vec<u8> {
    let addresses = [address_octets(from), address_octets(to)].concat();
    if from.is_ipv6() {
        return [&[0x60, 0, 0, 0][..], &be16(payload.len()), &[protocol, 64], &addresses, payload]
            .concat();
    }
    let [id, offset] = fragment.map(u16::to_be_bytes);
    let mut header = [
        &[0x45, 0][..],
        &be16(20 + payload.len()),
        &id,
        &offset,
        &[64, protocol, 0, 0],
        &addresses,
    ]
    .concat();
    let sum = checksum(&header);
    header[10..12].copy_from_slice(&sum);
    [&header, payload].concat()
}

pub fn ip(from: IpAddr, to: IpAddr, protocol: u8, payload: &[u8]) -> Vec<u8> {
    ip_with(from, to, protocol, [1, 0], payload)
}

fn datagram(from: SocketAddr, to: SocketAddr, payload: &[u8]) -> Vec<u8> {
    let length = be16(8 + payload.len());
    let mut datagram =
        [&from.port().to_be_bytes()[..], &to.port().to_be_bytes(), &length, &[0, 0], payload]
            .concat();
    let sum = checksum(
        &[&address_octets(from.ip())[..], &address_octets(to.ip()), &[0, 17], &length, &datagram]
            .concat(),
    );
    datagram[6..8].copy_from_slice(&sum);
    datagram
}

/// An IP packet.
pub fn udp(from: SocketAddr, to: SocketAddr, payload: &[u8]) -> Vec<u8> {
    ip(from.ip(), to.ip(), 17, &datagram(from, to, payload))
}

/// An IP packet.
pub fn tcp(from: SocketAddr, to: SocketAddr, sequence: u32, payload: &[u8]) -> Vec<u8> {
    let header = [
        &from.port().to_be_bytes()[..],
        &to.port().to_be_bytes(),
        &sequence.to_be_bytes(),
        &octets("00000001 5018 ffff 0000 0000"),
    ]
    .concat();
    ip(from.ip(), to.ip(), 6, &[&header, payload].concat())
}

/// IP packets with at most `size` octets of the datagram each.
pub fn fragments(
    from: SocketAddr,
    to: SocketAddr,
    id: u16,
    size: usize,
    payload: &[u8],
) -> Vec<Vec<u8>> {
    let whole = datagram(from, to, payload);
    let fragment = |(index, piece): (usize, &[u8])| {
        let (offset, more) = (index * size, usize::from((index + 1) * size < whole.len()));
        match from {
            SocketAddr::V4(_) => {
                ip_with(from.ip(), to.ip(), 17, [id, ((more << 13) | (offset / 8)) as u16], piece)
            }
            SocketAddr::V6(_) => ip(
                from.ip(),
                to.ip(),
                44,
                &[&[17, 0][..], &be16(offset | more), &u32::from(id).to_be_bytes(), piece].concat(),
            ),
        }
    };
    whole.chunks(size).enumerate().map(fragment).collect()
}

/// A frame of a payload under 64 KiB. `first` has the flags and the opcode.
pub fn websocket(first: u8, mask: Option<[u8; 4]>, payload: &[u8]) -> Vec<u8> {
    let mut frame = match payload.len() {
        size @ ..126 => vec![first, size as u8],
        size => [[first, 126], be16(size)].concat(),
    };
    frame[1] |= u8::from(mask.is_some()) << 7;
    frame.extend(mask.iter().flatten());
    frame.extend(payload.iter().zip(mask.unwrap_or_default().iter().cycle()).map(|(a, b)| a ^ b));
    frame
}

/// SIP between two ports 5060, in a chunk of type 15, or compressed in one of type 16.
pub fn hep(ends: [[u8; 4]; 2], time: u64, kind: u8, sip: &[u8]) -> Vec<u8> {
    let [seconds, micros] =
        [time / 1_000_000, time % 1_000_000].map(|it| (it as u32).to_be_bytes());
    let port = be16(5060);
    let chunks: [(u8, u8, &[u8]); 9] = [
        (0, 3, &ends[0]),
        (0, 4, &ends[1]),
        (0, 7, &port),
        (0, 8, &port),
        (0, 9, &seconds),
        (0, 10, &micros),
        (0, 11, &[1]),
        (0, kind, sip),
        (5, 15, b"a vendor's"),
    ];
    let chunks = chunks.map(|(vendor, kind, value)| {
        [&[0, vendor, 0, kind][..], &be16(6 + value.len()), value].concat()
    });
    [&b"HEP3"[..], &be16(6 + chunks.concat().len()), &chunks.concat()].concat()
}

/// Between two ports 5060. Each DATA chunk has its flags, its number and its data.
pub fn sctp(tag: u8, chunks: &[(u8, u32, &[u8])]) -> Vec<u8> {
    let mut packet = [&be16(5060)[..], &be16(5060), &[0, 0, 0, tag, 0, 0, 0, 0]].concat();
    for &(flags, number, data) in chunks {
        let size = be16(16 + data.len());
        packet.extend(padded(
            [&[0, flags][..], &size, &number.to_be_bytes(), &[0; 8], data].concat(),
        ));
    }
    packet
}

/// One chunk of a message, whose first octet is the `first` of the message, counted from 1.
pub fn msrp(id: usize, kind: &str, first: usize, body: &[u8], flag: char) -> Vec<u8> {
    let head = format!(
        "MSRP t{id}x{first} SEND\r\nTo-Path: msrp://b/1;tcp\r\nFrom-Path: msrp://a/2;tcp\r\n\
         Message-ID: {id}\r\nByte-Range: {first}-*/*\r\nContent-Type: {kind}\r\n\r\n"
    );
    [head.as_bytes(), body, format!("\r\n-------t{id}x{first}{flag}\r\n").as_bytes()].concat()
}

/// An IP packet that carries `packet` in GTP-U.
pub fn gtp_u(packet: &[u8]) -> Vec<u8> {
    let header = [&[0x30, 0xff][..], &be16(packet.len()), &[0, 0, 0, 7]].concat();
    udp(address("198.51.100.1:2152"), address("198.51.100.2:2152"), &[&header, packet].concat())
}

pub fn ether_type(packet: &[u8]) -> [u8; 2] {
    if packet[0] >> 4 == 6 { [0x86, 0xdd] } else { [0x08, 0] }
}

pub const MAC_ADDRESSES: [u8; 12] = [2, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 1];

pub fn ethernet(packet: &[u8]) -> Vec<u8> {
    [&MAC_ADDRESSES[..], &ether_type(packet), packet].concat()
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

pub fn pcap_header(link: u32) -> Vec<u8> {
    words(&[0xa1b2_c3d4, 0x0004_0002, 0, 0, 262_144, link])
}

/// The time is in microseconds from `EPOCH`.
pub fn pcap_record(time: u64, frame: &[u8]) -> Vec<u8> {
    let length = frame.len() as u32;
    [&words(&[(EPOCH + time / 1_000_000) as u32, (time % 1_000_000) as u32, length, length]), frame]
        .concat()
}

pub fn pcapng_block(kind: u32, body: &[u8]) -> Vec<u8> {
    let length = 12 + body.len().next_multiple_of(4) as u32;
    [words(&[kind, length]), padded(body.into()), words(&[length])].concat()
}

pub fn pcapng_header(link: u32) -> Vec<u8> {
    [
        pcapng_block(0x0a0d_0d0a, &words(&[0x1a2b_3c4d, 1, u32::MAX, u32::MAX])),
        pcapng_block(1, &words(&[link, 0])),
    ]
    .concat()
}

pub fn pcapng_record(time: u64, frame: &[u8]) -> Vec<u8> {
    let (time, length) = (EPOCH * 1_000_000 + time, frame.len() as u32);
    pcapng_block(
        6,
        &[&words(&[0, (time >> 32) as u32, time as u32, length, length]), frame].concat(),
    )
}

/// Ethernet frames, which are written in the order of their times.
#[derive(Clone, Default)]
pub struct Capture(pub Vec<(u64, Vec<u8>)>);

impl Capture {
    pub fn packet(&mut self, seconds: f64, packet: &[u8]) -> &mut Self {
        self.0.push(((seconds * 1e6).round() as u64, ethernet(packet)));
        self
    }

    pub fn udp(
        &mut self,
        seconds: f64,
        from: SocketAddr,
        to: SocketAddr,
        payload: &[u8],
    ) -> &mut Self {
        self.packet(seconds, &udp(from, to, payload))
    }

    fn write(&self, header: Vec<u8>, record: fn(u64, &[u8]) -> Vec<u8>) -> Vec<u8> {
        let mut frames: Vec<_> = self.0.iter().collect();
        frames.sort_by_key(|(time, _)| time);
        header
            .into_iter()
            .chain(frames.into_iter().flat_map(|(time, frame)| record(*time, frame)))
            .collect()
    }

    pub fn pcap(&self) -> Vec<u8> {
        self.write(pcap_header(1), pcap_record)
    }

    pub fn pcapng(&self) -> Vec<u8> {
        self.write(pcapng_header(1), pcapng_record)
    }
}

/// One side's part in a SIP dialog. Its audio port is two below its control port.
pub struct Sip<'a> {
    pub call_id: &'a str,
    pub from: &'a str,
    pub to: &'a str,
    pub control: SocketAddr,
    pub fmtp: &'a str,
    /// If not empty, the body is multipart and names this group.
    pub group: &'a str,
}

pub fn media_of(control: SocketAddr) -> SocketAddr {
    SocketAddr::new(control.ip(), control.port() - 2)
}

impl Sip<'_> {
    pub fn invite(&self) -> Vec<u8> {
        self.with_body(&format!("INVITE {} SIP/2.0", self.to))
    }

    pub fn ok(&self) -> Vec<u8> {
        self.with_body("SIP/2.0 200 OK")
    }

    pub fn bye(&self) -> Vec<u8> {
        format!(
            "{}Content-Length: 0\r\n\r\n",
            self.head(&format!("BYE {} SIP/2.0", self.to), "2 BYE")
        )
        .into()
    }

    fn head(&self, start: &str, sequence: &str) -> String {
        let Self { call_id, from, to, .. } = self;
        format!(
            "{start}\r\nVia: SIP/2.0/UDP example.org;branch=z9hG4bK1\r\nFrom: <{from}>;tag=1\r\n\
             To: <{to}>\r\nCall-ID: {call_id}\r\nCSeq: {sequence}\r\n"
        )
    }

    fn with_body(&self, start: &str) -> Vec<u8> {
        let (host, port) = (
            format!("IN IP{} {}", if self.control.is_ipv6() { 6 } else { 4 }, self.control.ip()),
            self.control.port(),
        );
        let sdp = format!(
            "v=0\r\no=- 1 1 {host}\r\ns=-\r\nc={host}\r\nt=0 0\r\nm=audio {} RTP/AVP 96\r\n\
             m=application {port} udp MCPTT\r\na=fmtp:MCPTT {}\r\n",
            port - 2,
            self.fmtp
        );
        let (kind, body) = match self.group {
            "" => ("application/sdp", sdp),
            group => (
                "multipart/mixed;boundary=part",
                format!(
                    "--part\r\nContent-Type: application/sdp\r\n\r\n{sdp}\r\n--part\r\n\
                     Content-Type: application/vnd.3gpp.mcptt-info+xml\r\n\r\n\
                     <mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params><session-type>\
                     prearranged</session-type>\
                     <mcptt-request-uri type=\"Normal\"><mcpttURI>{group}</mcpttURI>\
                     </mcptt-request-uri></mcptt-Params></mcpttinfo>\r\n--part--\r\n"
                ),
            ),
        };
        format!(
            "{}Content-Type: {kind}\r\nContent-Length: {}\r\n\r\n{body}",
            self.head(start, "1 INVITE"),
            body.len()
        )
        .into()
    }
}

/// All 21 messages of Release 18, each with all its fields, and whether a client sends it.
pub fn every_message(user: &str, text: &str) -> Vec<(bool, Vec<u8>)> {
    let uri = |id| field(id, user);
    let (track, indicator, sequence) =
        (|| track_info(text, 7), || number(13, 0x8400), || number(8, 7));
    let cause = |cause: u8| field(2, [&[0, cause], text.as_bytes()].concat());
    let (place, tmgi) =
        (|| field(19, octets("06 457ccc 01a1b3")), || field(1, octets("00002a 00f110")));
    let mcpt = |subtype, fields: &[Vec<u8>]| message("MCPT", subtype, 0x1122_3344, fields);
    let other = |name, subtype, fields: &[Vec<u8>]| message(name, subtype, 0x0a0b_0c0d, fields);
    let lists = [
        list(15, &[user]),
        field(16, octets("01 00 11223344")),
        list(18, &[user]),
        field(20, octets("01 01 00f110 01234567")),
    ]
    .concat();
    vec![
        (true, mcpt(0, &[priority(5), uri(6), track(), indicator(), uri(17), place()])),
        (
            false,
            mcpt(
                1,
                &[
                    number(1, 30),
                    ssrc(14, 9),
                    priority(5),
                    uri(6),
                    number(7, 1),
                    ssrc(14, 8),
                    uri(9),
                    field(3, [1, 2]),
                    track(),
                    indicator(),
                ],
            ),
        ),
        (
            false,
            mcpt(
                2,
                &[
                    uri(4),
                    number(5, 1),
                    uri(6),
                    sequence(),
                    track(),
                    indicator(),
                    ssrc(14, 9),
                    uri(17),
                    lists,
                    place(),
                ],
            ),
        ),
        (false, mcpt(3, &[cause(1), uri(6), track(), indicator()])),
        (true, mcpt(4, &[uri(6), track(), indicator()])),
        (false, mcpt(5, &[sequence(), track(), indicator()])),
        (false, mcpt(6, &[cause(4), track(), indicator()])),
        (true, mcpt(8, &[uri(6), track()])),
        (false, mcpt(9, &[uri(6), ssrc(14, 8), uri(9), field(3, [1, 2]), track(), indicator()])),
        (true, mcpt(10, &[number(10, 0), field(12, [17, 0]), track(), place()])),
        (true, mcpt(11, &[uri(6), track(), field(24, [0x80, 0])])),
        (
            true,
            mcpt(14, &[uri(17), track(), list(22, &[user]), uri(6), number(21, 1), number(23, 0)]),
        ),
        (false, mcpt(15, &[uri(6), track(), indicator()])),
        (
            false,
            other(
                "MCPC",
                0,
                &[
                    session(3, user),
                    uri(3),
                    field(0, [1, 2]),
                    field(2, text),
                    number(4, 1),
                    uri(5),
                    field(192, octets("011a 0401 1a2b3c4d 0001 2001 00")),
                ],
            ),
        ),
        (false, other("MCPC", 1, &[session(3, user), number(7, 4)])),
        (true, other("MCPC", 2, &[number(6, 0), uri(195)])),
        (
            false,
            other(
                "MCMC",
                0,
                &[uri(2), tmgi(), field(0, octets("1200 00001772 00001770 e9fc0007"))],
            ),
        ),
        (false, other("MCMC", 1, &[uri(2)])),
        (false, other("MCMC", 2, &[uri(2)])),
        (false, other("MCMC", 3, &[tmgi(), tmgi(), field(3, [1])])),
        (false, other("MCNC", 0, &[number(0, 0), uri(1), field(2, [1]), uri(3), uri(4)])),
    ]
}

/// The same, without who sends them.
pub fn every_payload(user: &str, text: &str) -> Vec<Vec<u8>> {
    every_message(user, text).into_iter().map(|(_, payload)| payload).collect()
}

/// A name, a position, a cell and a tracking area, as `messages_with_secrets` has them.
pub const SECRETS: [&[u8]; 4] = [
    b"QXZJKWQXZJ",
    b"\x49\x3f\x0d\xff\xe6\x2b",
    b"\x32\xf4\x51\x01\xab\xcd\xef",
    b"\x62\xf2\x14\x93\x87",
];

/// Short messages in which each secret follows a field whose value is no secret.
pub fn messages_with_secrets() -> Vec<Vec<u8>> {
    let [name, position, cell, area] = SECRETS;
    let (user, place) = ([b"sip:", name].concat(), field(19, [&[6], position].concat()));
    let places = field(20, [&[2, 6], position, &[1], cell].concat());
    let mcpt = |subtype, fields: &[Vec<u8>]| message("MCPT", subtype, 7, fields);
    vec![
        mcpt(2, &[field(16, octets("02 00 00000001 00000002")), places, number(8, 4)]),
        mcpt(2, &[ssrc(14, 9), field(19, [&[2], area].concat()), field(4, &user)]),
        mcpt(0, &[priority(5), place.clone(), field(6, &user)]),
        mcpt(3, &[number(2, 1), place]),
        mcpt(1, &[number(7, 1), ssrc(14, 9), field(9, &user), field(3, [1, 2])]),
        [&[17][..], &with_length(name), &with_length(&user), &[0, 0, 0x78], &with_length(position)]
            .concat(),
    ]
}

/// An element of MONP with a length (TS 24.379 I.2).
pub fn with_length(value: impl AsRef<[u8]>) -> Vec<u8> {
    [&be16(value.as_ref().len()), value.as_ref()].concat()
}

/// The SDP of an off-network call, whose control port is two above its audio port.
pub fn off_network_sdp(user: &str, media: SocketAddr) -> String {
    let (version, port) = (if media.is_ipv6() { 6 } else { 4 }, media.port());
    format!(
        "v=0\r\no={user} 1 1 IN IP4 192.0.2.10\r\ns=-\r\nc=IN IP{version} {}\r\nt=0 0\r\nm=audio \
         {port} RTP/AVP 97\r\nm=application {} udp MCPTT\r\na=fmtp:MCPTT mc_queueing\r\n",
        media.ip(),
        port + 2
    )
}

/// MONP's types 1 to 20 with no optional element. `first` starts the call and `second` answers.
pub fn every_monp_message(group: &str, first: &str, second: &str, sdp: &str) -> Vec<Vec<u8>> {
    let [group, first, second, sdp] = [group, first, second, sdp].map(with_length);
    let (call, start, change) = (octets("1234"), octets("00695b8ba0"), octets("00695b8bdc"));
    let elements = |kind: u8| match kind {
        1 => group.clone(),
        2 => {
            [&call[..], &octets("01 2710"), &start, &change, &group, &sdp, &first, &second].concat()
        }
        3 => [&call[..], &[3], &group, &second].concat(),
        4 | 5 => [&call[..], &change, &second, &group, &first].concat(),
        6 => [&call[..], &[2], &first, &group, &sdp].concat(),
        7 => [&call[..], &group, &first].concat(),
        8 => [&call[..], &[1, 5], &first, &second, &sdp].concat(),
        10 => [&call[..], &first, &second, &sdp].concat(),
        11 => [&call[..], &[2], &first, &second].concat(),
        9 | 12..=16 => [&call[..], &first, &second].concat(),
        17 => [&group[..], &first, &with_length("Fire service")].concat(),
        _ => [&group[..], &first, &second].concat(),
    };
    (1..=20).map(|kind| [vec![kind], elements(kind)].concat()).collect()
}
