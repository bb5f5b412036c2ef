//! What must hold for any display filter and any hosts file.

use crate::events::Origin;
use crate::net::{Ending, Route};
use crate::protocol::Decoder;
use crate::select::{Hosts, HostsBuilder, Subject, compile};
use crate::text::is_unsafe;
use crate::time::{Interval, Time};

/// Floor Taken with a text, a list, a bit map and a location, and a Floor Deny with a fault.
const USUAL_PAYLOAD: &[u8] = b"\x82\xcc\x00\x0a\x00\x00\x00\x07MCPT\x04\x05sip:a\x00\
    \x0f\x09\x02\x03a:b\x03c:d\x00\x0d\x02\x84\x00\x13\x03\x04\x01\x02\x00\x00\x00\
    \x93\xcc\x00\x04\x00\x00\x00\x08MCPT\x02\x04\x00\x01\xff\x1b\x00\x01";

/// The input is a filter, and after an octet 0xff perhaps a payload to try it on.
///
/// An error points into the filter and is safe to show. A filter that compiles gives the opposite
/// answer under `not`.
pub fn filter(input: &[u8]) {
    let mut parts = input.splitn(2, |&octet| octet == 0xff);
    let text = String::from_utf8_lossy(parts.next().unwrap_or_default());
    let hosts = Hosts::default();
    let (compiled, errors) = match compile(&text, hosts) {
        Ok(compiled) => (Some(compiled.filter), compiled.warnings),
        Err(error) => (None, vec![error]),
    };
    for error in errors {
        assert!(text.get(error.place.clone()).is_some());
        assert!(!error.excerpt(&text).concat().contains(is_unsafe));
    }
    let Some(filter) = compiled else { return };
    let opposite = compile(&format!("not ({text})"), hosts).ok();
    let route =
        Route { source: ([192, 0, 2, 1], 6002).into(), destination: ([192, 0, 2, 2], 1).into() };
    let origin = &Origin {
        frame: 1,
        time: Some(Time(i64::MAX)),
        relative: Some(Interval(i64::MIN)),
        route: Some(route),
        ..Origin::default()
    };
    for message in Decoder::default().decode(parts.next().unwrap_or(USUAL_PAYLOAD), Ending::Whole) {
        let subject = Subject::new(origin, message, hosts);
        let answer = filter.holds(subject);
        assert!(opposite.iter().all(|opposite| opposite.filter.holds(subject) != answer));
    }
}

/// Each line is either used or named.
pub fn hosts(input: &[u8]) {
    if let Ok(read) = HostsBuilder::default().read(input) {
        assert!(read.names + read.skipped.len() <= input.len());
        assert!(read.skipped.is_sorted());
    }
}
