//! A network whose groups hold calls with SIP, floor control and speech in both directions.

use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::PathBuf;

use super::captures::{client, server, write};
use super::wire::*;

const GROUP_SIZE: u64 = 20;
/// In microseconds. Each group has a call this often, in which two members talk for 2 s each.
const CALL_EVERY: u64 = 300_000_000;
const TALKERS: u64 = 2;
const PACKETS: u64 = 100;
const SPACING: u64 = 20_000;

/// Frames that are not yet in order.
struct Frames(Vec<(u64, Vec<u8>)>);

impl Frames {
    fn add(&mut self, time: u64, from: SocketAddr, to: SocketAddr, payload: &[u8]) {
        self.0.push((time, ethernet(&udp(from, to, payload))));
    }

    fn write_before(&mut self, end: u64, file: &mut dyn Write) -> io::Result<()> {
        self.0.sort_by_key(|&(time, _)| time);
        let due = self.0.partition_point(|&(time, _)| time < end);
        self.0.drain(..due).try_for_each(|(time, frame)| file.write_all(&pcap_record(time, &frame)))
    }
}

pub fn network(clients: u64, minutes: u64) -> io::Result<PathBuf> {
    write(&format!("network-{clients}-{minutes}.pcap"), |file| {
        file.write_all(&pcap_header(1))?;
        let groups = clients / GROUP_SIZE;
        let mut frames = Frames(Vec::new());
        for number in 0..groups * minutes * 60_000_000 / CALL_EVERY {
            let start = number * CALL_EVERY / groups;
            frames.write_before(start, file)?;
            call(&mut frames, number, number % groups, start);
        }
        frames.write_before(u64::MAX, file)
    })
}

fn user(member: u64) -> String {
    format!("sip:unit-{member}@example.org")
}

fn call(frames: &mut Frames, number: u64, group: u64, start: u64) {
    let members = group * GROUP_SIZE..(group + 1) * GROUP_SIZE;
    let name = format!("sip:group-{group}@example.org");
    let sip_port = |end: SocketAddr| SocketAddr::new(end.ip(), 5060);
    for member in members.clone() {
        let (call_id, from) = (format!("{number}-{member}"), user(member));
        let to = "sip:mcptt@example.org";
        let sip =
            |control| Sip { call_id: &call_id, from: &from, to, control, fmtp: "", group: &name };
        let (own, theirs) = (sip_port(client(member)), sip_port(server()));
        frames.add(start, own, theirs, &sip(client(member)).invite());
        frames.add(start + 30_000, theirs, own, &sip(server()).ok());
        frames.add(start + 8_000_000, own, theirs, &sip(client(member)).bye());
    }
    for turn in 0..TALKERS {
        let talker = members.start + (number / 7 + turn) % GROUP_SIZE;
        let listeners: Vec<_> = members.clone().filter(|&member| member != talker).collect();
        burst(frames, talker, &listeners, turn as u16, start + 1_000_000 + 3_000_000 * turn);
    }
}

fn burst(frames: &mut Frames, talker: u64, listeners: &[u64], turn: u16, start: u64) {
    let (own, source) = (client(talker), 0x1_0000 + talker as u32);
    let end = start + 100_000 + PACKETS * SPACING;
    let granted = message("MCPT", 1, 1, &[number(1, 30), priority(0), ssrc(14, source)]);
    let taken =
        message("MCPT", 2, 1, &[field(4, user(talker)), number(8, 2 * turn), ssrc(14, source)]);
    let idle = message("MCPT", 5, 1, &[number(8, 2 * turn + 1)]);
    frames.add(start, own, server(), &message("MCPT", 0, source, &[]));
    frames.add(start + 20_000, server(), own, &granted);
    frames.add(end, own, server(), &message("MCPT", 4, source, &[]));
    frames.add(end + 10_000, server(), own, &idle);
    for &listener in listeners {
        frames.add(start + 21_000, server(), client(listener), &taken);
        frames.add(end + 10_000, server(), client(listener), &idle);
    }
    for count in 0..PACKETS {
        let (time, packet) = (start + 100_000 + count * SPACING, rtp(count as u16, source, 48));
        frames.add(time, media_of(own), media_of(server()), &packet);
        for &listener in listeners {
            frames.add(time + 5_000, media_of(server()), media_of(client(listener)), &packet);
        }
    }
}
