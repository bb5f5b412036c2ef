//! A program written against release 0.1.0, which uses each of its public items with its type.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::Cursor;
use std::net::{IpAddr, SocketAddr};
use std::process::ExitCode;
use std::time::{Duration, SystemTime};

use mcptt_dissect::{Capture, Error, Field, Finding, Message, Record, Severity, Value};

use crate::run::{capture_of, client, mcpt, server};
use crate::wire::field;

/// A Floor Request with priority 5, whose spare octet is not zero (TS 24.380 8.2.3.2).
const REQUEST: &[u8] = b"\x80\xcc\x00\x03\x11\x22\x33\x44MCPT\x00\x02\x05\xff";

#[test]
fn the_types_keep_their_traits() {
    fn shared<T: Clone + Debug + Send + Sync + Unpin>() {}
    fn compared<T: PartialEq>() {}
    fn ranked<T: Copy + Ord + Hash + Display>() {}
    fn copied<T: Copy>() {}
    fn iterated<T: Iterator<Item = Result<Record, Error>> + Debug + Send>() {}
    fn failure<T: std::error::Error + Send + Sync + 'static>() {}
    shared::<(Message, Record, Finding, Field<'_>, Value<'_>, Severity)>();
    compared::<(Finding, Value<'_>)>();
    ranked::<Severity>();
    copied::<Field<'_>>();
    iterated::<Capture>();
    failure::<Error>();
    let _: fn() -> ExitCode = mcptt_dissect::run_cli;
    assert!(Severity::Note < Severity::Warning && Severity::Warning < Severity::Error);
}

#[test]
fn a_message_and_its_finding_answer_as_they_did() {
    let messages: Vec<Message> = mcptt_dissect::decode(REQUEST);
    let request = &messages[0];
    let names: (&'static str, Option<&'static str>) = (request.protocol(), request.name());
    assert_eq!(names, ("MCPT", Some("Floor Request")));
    assert_eq!((request.subtype(), request.ack_required()), (0_u8, false));
    assert_eq!((request.ssrc(), request.octets()), (Some(0x1122_3344_u32), REQUEST));

    let [finding]: &[Finding] = request.findings() else { panic!("not one finding") };
    let code: &'static str = finding.code();
    assert_eq!((code, finding.severity()), ("spare-not-zero", Severity::Warning));
    assert_eq!((finding.offset(), finding.length()), (15_usize, 1_usize));
    let (text, clause): (&str, String) = (finding.text(), finding.clause());
    assert!(text.ends_with("ff") && clause.starts_with("TS 24.380 8."));
}

#[test]
fn a_field_answers_as_it_did() {
    let messages = mcptt_dissect::decode(&mcpt(3, &[field(2, b"\0\x01no")]));
    let cause: Field<'_> = messages[0].field("reject_cause").unwrap();
    let names: (&'static str, Option<&'static str>) = (cause.label(), cause.key());
    assert_eq!(names, ("Reject Cause", Some("reject_cause")));
    assert_eq!((cause.offset(), cause.length()), (12_usize, 8_usize));
    assert!(matches!(cause.value(), Value::Code(1, Some(_))));
    assert_eq!(cause.child("phrase").map(Field::value), Some(Value::Text(Cow::from("no"))));
    assert!(cause.children().clone().any(|part| part.key() == Some("phrase")));
    assert_eq!(messages[0].tree().clone().last().and_then(Field::key), cause.key());
}

#[test]
fn the_kinds_of_value_stay_apart() {
    let values = [
        Value::Composite,
        Value::Number(1_i64),
        Value::Flag(true),
        Value::Code(1_u32, Some("one")),
        Value::Text(Cow::from("1")),
        Value::Octets(&[1]),
        Value::Degrees(1_f64),
        Value::Address(IpAddr::from([192, 0, 2, 1])),
        Value::Time(SystemTime::UNIX_EPOCH),
    ];
    for value in &values {
        assert_eq!(values.iter().filter(|other| *other == value).count(), 1);
    }
}

#[test]
fn a_capture_gives_records_and_then_its_error() {
    let mut file = capture_of(&[REQUEST.into(), REQUEST.into(), REQUEST.into()]);
    file.pop();
    let mut capture = Capture::from_reader(Cursor::new(file));
    let records: Vec<Record> = capture.by_ref().take(2).map(Result::unwrap).collect();
    let times: Vec<SystemTime> = records.iter().filter_map(Record::time).collect();
    assert_eq!(times[1].duration_since(times[0]).unwrap(), Duration::from_secs(1));
    let ends: [Option<SocketAddr>; 2] = [records[1].source(), records[1].destination()];
    assert_eq!(ends, [Some(client()), Some(server())]);
    assert_eq!((records[1].frame(), records[1].message().octets()), (2_u64, REQUEST));
    assert!(capture.next().unwrap().unwrap_err().is_cut_off());

    let error: Error = Capture::open("no such file.pcap").unwrap_err();
    assert!(!error.is_cut_off() && !error.to_string().is_empty());
}
