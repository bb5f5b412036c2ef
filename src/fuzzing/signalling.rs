//! What must hold for any SIP, and any key file.

use super::messages::trees;
use super::streams;
use crate::events::PayloadKind;
use crate::keys::{Keys, Opened};
use crate::net::Route;
use crate::protocol::Redactor;
use crate::rtcp::Trailer;
use crate::sip::{self, Dialogs, SipEvent, SipMessage};
use crate::text::is_unsafe;
use crate::time::{Interval, Moment, Time};

/// SIP can be read from a datagram, whole or cut, from a stream, and from segments in any order.
/// Whatever its messages are, they can be followed, and their trees and words are safe to show.
pub fn sip(input: &[u8]) {
    let (mut messages, route) = (streams::messages(input), streams::route());
    messages.push(input.to_vec());
    for octets in &messages {
        trees(PayloadKind::Sip, octets);
    }
    let mut signals: Vec<_> =
        messages.iter().filter_map(|message| SipMessage::read(message)).collect();
    signals.extend(SipMessage::read_start(input));
    follow(&signals, route);
    let mut redactor = Redactor::default();
    for sip in &mut signals {
        sip.redact(&mut redactor);
    }
    follow(&signals, route);
    sip::i_messages(input);
}

/// Each message's digest chooses its direction, and the time before it.
fn follow(signals: &[SipMessage], route: Route) {
    let (mut dialogs, mut events, mut time) = (Dialogs::default(), Vec::new(), Time(0));
    let back = Route { source: route.destination, destination: route.source };
    for (frame, sip) in (1..).zip(signals) {
        time = time + Interval::seconds([0, 0, 1, 40][(sip.digest % 4) as usize]);
        dialogs.advance(time, &mut events);
        let route = if sip.digest & 4 == 0 { route } else { back };
        dialogs.sip(Moment { frame, time }, route, sip, &mut events);
    }
    dialogs.finish(&mut events);
    for events in &events {
        match events {
            SipEvent::Transaction(it) => {
                assert_eq!(it.status.is_some(), it.answer.is_some());
                assert!(!(it.request_in_words() + &it.outcome_in_words()).contains(is_unsafe));
            }
            SipEvent::Offered(it) => assert!(it.offer.is_some() && it.answer.is_none()),
            SipEvent::Agreed(it) => assert!(it.answer.is_some()),
            _ => {}
        }
    }
}

/// A key file is refused without an echo, or else is tried on packets and opens none by chance.
pub fn key_file(input: &[u8]) {
    let mut keys = match Keys::read(input) {
        Ok(keys) => keys,
        Err(error) => {
            let error = error.to_string();
            let mut runs = error.split(|c: char| !c.is_ascii_hexdigit());
            return assert!(runs.all(|run| run.len() <= 8) && error.is_ascii(), "{error}");
        }
    };
    for mki in [&[][..], &[0x20, 0, 0, 1], &[0, 0, 0, 1, 0, 0, 0, 2]] {
        let packet = [&[0x80, 204, 0, 2][..], &[0x5a; 24], &[0x80, 0, 0, 1], mki].concat();
        assert!(!matches!(keys.open(&packet), Opened::Plain(..)));
        for trailer in Trailer::candidates(&packet) {
            keys.failure(&packet, &trailer);
        }
    }
}
