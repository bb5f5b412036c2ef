//! Properties of byte streams.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::seeded;
use crate::fuzzing::streams::{Piece, read};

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

fn cut<'a>(stream: &'a [u8], places: &[Index]) -> Vec<Piece<'a>> {
    let mut places: Vec<_> = places.iter().map(|it| it.index(stream.len())).collect();
    places.extend([0, stream.len()]);
    places.sort_unstable();
    places.windows(2).map(|pair| (pair[0] as u32, &stream[pair[0]..pair[1]])).collect()
}

fn indices() -> impl Strategy<Value = Vec<Index>> {
    vec(any::<Index>(), 0..30)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn how_a_stream_is_cut_changes_nothing(
        sent in messages(),
        before in select(&["", "\r\n", "PROXY TCP4 192.0.2.1 192.0.2.2 1 2\r\n", "</end>"][..]),
        between in select(&["", "\r\n\r\n"][..]),
        places in indices(),
    ) {
        let stream = [before.as_bytes(), &sent.join(between.as_bytes())].concat();
        assert_eq!(read(cut(&stream, &places)), (sent, Vec::new()));
    }

    #[test]
    fn segments_may_overlap_and_come_in_any_order(
        mut sent in messages(),
        (places, again, swaps) in (indices(), indices(), indices()),
    ) {
        let stream = sent.concat();
        let mut pieces = [cut(&stream, &places), cut(&stream, &again)].concat();
        for (from, to) in (0..pieces.len()).zip(swaps) {
            let to = to.index(pieces.len());
            pieces.swap(from, to);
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
}
