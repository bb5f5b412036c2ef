//! Properties of byte streams.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{damaged, seeded};
use crate::fuzzing::streams::{self, Piece, read};
use crate::wire::{hep, msrp, sctp, websocket};

fn sip(number: usize, start_line: &str, body: &str) -> Vec<u8> {
    format!(
        "{start_line}\r\nVia: SIP/2.0/TCP a;branch=z9hG4bK{number}\r\nFrom: <sip:a@b>;tag=1\r\n\
         To: <sip:c@d>\r\nCall-ID: {number}\r\nCSeq: 1 MESSAGE\r\nContent-Type: text/plain\r\n\
         Content-Length: {}\r\n\r\n{body}",
        body.len()
    )
    .into()
}

/// No two are alike.
fn messages() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let start_line = select(&["MESSAGE sip:c@d SIP/2.0", "SIP/2.0 202 Accepted"][..]);
    vec((start_line, "[a-z<> \r\n]{0,200}"), 1..6).prop_map(|all| {
        all.iter().enumerate().map(|(number, (line, body))| sip(number, line, body)).collect()
    })
}

#[derive(Clone, Copy, Debug)]
enum Carrier {
    Tcp,
    WebSocket(Option<[u8; 4]>),
    Hep,
    Msrp,
}

impl Carrier {
    const ALL: [Self; 5] = [
        Self::Tcp,
        Self::WebSocket(None),
        Self::WebSocket(Some([1, 0x7e, 3, 4])),
        Self::Hep,
        Self::Msrp,
    ];

    /// The part of a stream that holds each message.
    fn wrap(self, messages: &[Vec<u8>]) -> Vec<Vec<u8>> {
        const DATA: &str = "application/vnd.3gpp.mcdata-payload";
        let wrap = |(id, message): (usize, &Vec<u8>)| {
            let (start, end) = message.split_at(130);
            match self {
                Self::Tcp => message.clone(),
                Self::WebSocket(mask) => {
                    let frames = [(0x01, start), (0x89, b"ping"), (0x80, end)];
                    frames.map(|(first, payload)| websocket(first, mask, payload)).concat()
                }
                Self::Hep => hep([[192, 0, 2, 3], [192, 0, 2, 4]], 0, 15, message),
                Self::Msrp => {
                    [msrp(id, DATA, 1, start, '+'), msrp(id, DATA, 131, end, '$')].concat()
                }
            }
        };
        messages.iter().enumerate().map(wrap).collect()
    }
}

fn originals() -> Vec<Vec<u8>> {
    let message = [sip(0, "SIP/2.0 200 OK", "body")];
    let packets = [sctp(1, &[(2, 1, b"a"), (0, 2, b"bc")]), sctp(1, &[(1, 3, b"d")])];
    let packets = packets.map(|packet| [&[packet.len() as u8][..], &packet].concat()).concat();
    Carrier::ALL.iter().map(|it| it.wrap(&message).concat()).chain([packets]).collect()
}

fn cut<'a>(stream: &'a [u8], places: &[Index]) -> Vec<Piece<'a>> {
    let mut places: Vec<_> = places.iter().map(|it| it.index(stream.len())).collect();
    places.extend([0, stream.len()]);
    places.sort_unstable();
    places.windows(2).map(|pair| (pair[0] as u32, &stream[pair[0]..pair[1]])).collect()
}

fn indices() -> impl Strategy<Value = Vec<Index>> {
    vec(any::<Index>(), 0..30)
}

#[test]
fn sip_in_hep_whose_start_is_missing_is_not_read_with_the_addresses_of_the_stream() {
    let sent = [0, 1].map(|number| sip(number, "SIP/2.0 200 OK", ""));
    assert_eq!(read([(0, &Carrier::Hep.wrap(&sent).concat()[20..])]).0, sent[1..]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn how_a_stream_is_cut_changes_nothing(
        sent in messages(),
        before in select(&["", "\r\n", "PROXY TCP4 192.0.2.1 192.0.2.2 1 2\r\n", "</end>"][..]),
        carrier in select(&Carrier::ALL[..]),
        places in indices(),
    ) {
        let keep_alive: &[u8] = if let Carrier::Tcp = carrier { b"\r\n\r\n" } else { b"" };
        let stream = [before.as_bytes(), &carrier.wrap(&sent).join(keep_alive)].concat();
        assert_eq!(read(cut(&stream, &places)), (sent, Vec::new()));
    }

    #[test]
    fn segments_may_overlap_and_come_in_any_order(
        mut sent in messages(),
        (places, again, swaps) in (indices(), indices(), indices()),
        carrier in select(&Carrier::ALL[..]),
    ) {
        let stream = carrier.wrap(&sent).concat();
        let mut pieces = [cut(&stream, &places), cut(&stream, &again)].concat();
        for (from, to) in (0..pieces.len()).zip(swaps) {
            let to = to.index(pieces.len());
            pieces.swap(from, to);
        }
        // Only the start of a stream is sure to show what carries its SIP.
        if !matches!(carrier, Carrier::Tcp) {
            pieces.insert(0, (0, &stream[..100]));
        }
        let (mut found, cautions) = read(pieces);
        found.sort();
        sent.sort();
        assert_eq!((found, cautions), (sent, Vec::new()));
    }

    #[test]
    fn a_lost_segment_costs_only_the_messages_in_it(
        mut sent in messages(),
        (places, lost) in (indices(), any::<Index>()),
    ) {
        let stream = sent.concat();
        let mut pieces = cut(&stream, &places);
        let (start, lost) = pieces.remove(lost.index(pieces.len()));
        let (start, mut end) = (start as usize, 0);
        sent.retain(|message| {
            end += message.len();
            lost.is_empty() || end <= start || end - message.len() >= start + lost.len()
        });
        assert_eq!(read(pieces).0, sent);
    }

    #[test]
    fn damaged_carriers_can_be_read(input in damaged(originals())) {
        streams::carried(&input);
        streams::sctp(&input);
    }
}
