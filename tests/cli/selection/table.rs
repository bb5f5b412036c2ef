//! The layout of the table.

use crate::run::*;
use crate::wire::*;

/// The column at which `text` starts, in the first line that has it.
fn column_of(text: &str, table: &str) -> usize {
    let line = table.lines().find(|line| line.contains(text)).unwrap();
    line[..line.find(text).unwrap()].chars().count()
}

#[test]
fn every_value_stands_under_its_heading_from_80_columns_on() {
    let long = "[2001:db8:1111:2222:3333:4444:5555:6666]:41002";
    for (from, time) in [("192.0.2.10:41002", ""), ("192.0.2.10:41002", "-t utc"), (long, "")] {
        let to = from.replace("41002", "6002");
        let user = field(6, format!("sip:{}@example.org", "x".repeat(90)));
        let mut capture = Capture::default();
        for payload in [mcpt(0, &[priority(5)]), mcpt(25, &[number(3, 0x0201)]), mcpt(4, &[user])] {
            capture.udp(1.0, address(from), address(&to), &payload);
        }
        for width in (80..=180).step_by(10) {
            let mut command = command(&format!("{time} -"));
            let table = finish(command.env("COLUMNS", width.to_string()), &capture.pcap()).out;
            assert!(table.lines().all(|line| line.chars().count() <= width), "{table}");
            for (heading, value) in [
                ("Source", from),
                ("Destination", &to),
                ("Message", "Floor Request"),
                ("Message", "Floor Queue Position Info (ack)"),
                ("Details", "priority 5"),
                ("Details", "position 2"),
            ] {
                assert_eq!(column_of(heading, &table), column_of(value, &table), "{table}");
            }
        }
    }
}

#[test]
fn the_headings_come_again_when_a_column_has_to_grow_in_a_terminal() {
    let mut payloads = vec![mcpt(0, &[priority(5)]); 250];
    payloads.push(mcpt(9, &[number(3, 0x0201)]));
    let capture = capture_of(&payloads);
    let table = finish(command("-").env("COLUMNS", "140"), &capture).out;
    let (_, last) = table.rsplit_once("priority 5\n").unwrap();
    assert_eq!(column_of("Details", last), column_of("position 2", last));
    let piped = piped("", &capture);
    assert_eq!((piped.out.lines().count(), &*piped.err), (252, ""));
}

#[test]
fn in_a_pipe_every_later_row_keeps_to_a_column_that_has_grown() {
    let (near, far) = (address("192.0.2.10:41002"), address("198.51.100.200:41002"));
    let (request, info) = (mcpt(0, &[priority(5)]), mcpt(9, &[number(3, 0x0201)]));
    let mut capture = Capture::default();
    for row in 0..6000 {
        let from = if row == 1500 { far } else { near };
        let payload = if row == 3000 { &info } else { &request };
        let time = if row < 4500 { 1.0 } else { 5000.0 };
        capture.udp(time, from, address("192.0.2.1:6002"), payload);
    }
    let table = piped("", &capture.pcap()).out;
    let details: Vec<_> = table.lines().skip(1).map(|row| row.rfind("  ").unwrap()).collect();
    let moves: Vec<_> =
        (1..details.len()).filter(|&row| details[row] != details[row - 1]).collect();
    assert_eq!(moves, [1500, 3000, 4500]);
}
