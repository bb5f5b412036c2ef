//! Properties of display filters.

use std::collections::BTreeMap;

use proptest::prelude::*;
use serde_json::Value;

use super::{damaged, messages, seeded};
use crate::events::Origin;
use crate::fuzzing;
use crate::net::Ending;
use crate::output::json::Json;
use crate::protocol::{Decoder, Message};
use crate::select::{Hosts, Subject, compile};

const FILTERS: [&str; 6] = [
    r#"message == "Floor Taken" && (granted_users contains "a\x3a" or not duration >= 0x10)"#,
    r#"all ip.addr in {192.0.2.0/24, 10.0.0.1..10.0.0.9} xor reject_cause.phrase ~ r"\W+é""#,
    r#"(floor_indicator & 0x8000) != 0 and lower(user_id[-3:2]) === "ab" || src.port > dst.port"#,
    r#"time > "2026-01-05T10:00:00Z" && time_relative not in {-1.5 .. 2e3} && hex[0-1] == 82:cc"#,
    r#"count(findings.code) > 1 and len(hex) & 3 or source == "Floor participant" or subtype == 'a'"#,
    r#"rtcp.app_data.mcptt.msg_type == "Floor Granted(ack req)" and !!floor_indicator.dual_floor"#,
];

fn origin() -> Origin {
    Origin { frame: 1, time: None, relative: None, route: None, ..Origin::default() }
}

fn leaves(path: &str, value: &Value, found: &mut BTreeMap<String, Vec<Value>>) {
    match value {
        Value::Null => {}
        Value::Array(entries) => {
            for entry in entries {
                leaves(path, entry, found);
            }
        }
        Value::Object(members) => {
            for (key, member) in members {
                leaves(format!("{path}.{key}").trim_start_matches('.'), member, found);
            }
        }
        _ => found.entry(path.into()).or_default().push(value.clone()),
    }
}

/// Every path of the record has in a filter the values that it has in JSON, and no others.
fn assert_agrees_with_json(message: &Message) {
    let (origin, hosts) = (&origin(), Hosts::default());
    let mut record = String::new();
    Json::new("", false).message(&mut record, origin, message);
    let mut found = BTreeMap::new();
    leaves("", &serde_json::from_str(&record).unwrap(), &mut found);
    found.remove("file");
    for (path, values) in found {
        let mut tests = vec![format!("count({path}) == {}", values.len())];
        // JSON cannot show octets that are not UTF-8.
        let values = values.iter().map(Value::to_string).filter(|text| !text.contains('\u{fffd}'));
        tests.extend(values.map(|value| format!("{path} == {value}")));
        for test in tests {
            let compiled =
                compile(&test, hosts).unwrap_or_else(|error| panic!("{test}: {error:?}"));
            assert!(
                compiled.filter.holds(Subject::new(origin, message, hosts)),
                "{test} in {record}"
            );
            assert_eq!(compiled.warnings, [], "{test}");
        }
    }
}

#[test]
fn the_filters_that_get_damaged_are_valid() {
    for filter in FILTERS {
        assert_eq!(compile(filter, Hosts::default()).err(), None, "{filter}");
    }
}

#[test]
fn every_value_of_every_message_can_be_filtered() {
    for payload in messages() {
        for message in Decoder::default().decode(&payload, Ending::Whole) {
            assert_agrees_with_json(message);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn filters_agree_with_json_on_damaged_messages(payload in damaged(messages())) {
        for message in Decoder::default().decode(&payload, Ending::Whole) {
            assert_agrees_with_json(message);
        }
    }

    #[test]
    fn a_damaged_filter_works_or_is_refused(input in damaged(FILTERS.map(Vec::from).into())) {
        fuzzing::filters::filter(&input);
    }

    #[test]
    fn a_damaged_hosts_file_can_be_read(input in damaged(vec![b"::1 a b\r\n10.0.0.1 c #d".into()])) {
        fuzzing::filters::hosts(&input);
    }
}
