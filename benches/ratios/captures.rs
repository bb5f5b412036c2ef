//! The benchmark's captures. Each is written once and then reused.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use super::wire::{number as number_field, *};

pub const DENSE_FRAMES: u64 = 100_000;
pub const SPARSE_FRAMES: u64 = 8_000_000;
/// One control message, then 200 RTP frames.
const PERIOD: u64 = 201;
const CLIENTS: u64 = 100;

type Record = fn(u64, &[u8]) -> Vec<u8>;

pub fn server() -> SocketAddr {
    address("192.0.2.1:6002")
}

pub fn client(number: u64) -> SocketAddr {
    SocketAddr::from((
        [10, (number >> 14) as u8, (number >> 7) as u8 & 127, number as u8 & 127],
        41002,
    ))
}

pub fn write(
    name: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<PathBuf> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if !path.exists() {
        eprintln!("writing {name}");
        let draft = path.with_extension("draft");
        let mut file = BufWriter::new(File::create(&draft)?);
        fill(&mut file)?;
        file.into_inner()?.sync_all()?;
        fs::rename(draft, &path)?;
    }
    Ok(path)
}

/// Frames that are 100 µs apart.
fn capture<F: AsRef<[u8]>>(name: &str, mut frames: impl Iterator<Item = F>) -> io::Result<PathBuf> {
    let (header, record): (_, Record) = if name.ends_with("ng") {
        (pcapng_header(1), pcapng_record)
    } else {
        (pcap_header(1), pcap_record)
    };
    let mut times = (0..).step_by(100);
    write(name, |file| {
        file.write_all(&header)?;
        frames.try_for_each(|frame| {
            file.write_all(&record(times.next().unwrap_or(0), frame.as_ref()))
        })
    })
}

/// Every kind of message, for each client in turn.
fn control_packets() -> Vec<Vec<u8>> {
    let messages = every_message("sip:e7@example.org", "crew");
    let of_client = |number| {
        messages.iter().map(move |(upward, message)| {
            if *upward {
                udp(client(number), server(), message)
            } else {
                udp(server(), client(number), message)
            }
        })
    };
    (0..CLIENTS).flat_map(of_client).collect()
}

pub fn dense(frames: u64) -> io::Result<PathBuf> {
    let packets: Vec<_> = control_packets().iter().map(|packet| ethernet(packet)).collect();
    capture(&format!("dense-{frames}.pcap"), packets.iter().cycle().take(frames as usize))
}

pub fn sparse(name: &str, frames: u64, carry: fn(&[u8]) -> Vec<u8>) -> io::Result<PathBuf> {
    let framed = |packets: Vec<Vec<u8>>| {
        packets.iter().map(|packet| ethernet(&carry(packet))).collect::<Vec<_>>()
    };
    let control = framed(control_packets());
    let media = |number| {
        udp(
            media_of(client(number % CLIENTS)),
            media_of(server()),
            &rtp((number / CLIENTS) as u16, number as u32, 48),
        )
    };
    let media = framed((0..1000).map(media).collect());
    let frame = |number: u64| match number % PERIOD {
        0 => &control[(number / PERIOD) as usize % control.len()],
        _ => &media[number as usize % media.len()],
    };
    capture(name, (0..frames).map(frame))
}

/// First fragments whose datagrams never end.
pub fn fragment_flood(frames: u64) -> io::Result<PathBuf> {
    let first = |number: u64| {
        ethernet(&fragments(client(number >> 16), server(), number as u16, 512, &[0; 600])[0])
    };
    capture(&format!("fragments-{frames}.pcap"), (0..frames).map(first))
}

/// One talk burst on each leg, all of them on one server port.
pub fn legs(count: u64) -> io::Result<PathBuf> {
    let burst = |number: u64| {
        let up =
            |subtype| udp(client(number), server(), &message("MCPT", subtype, number as u32, &[]));
        let down = |subtype, fields: &[Vec<u8>]| {
            udp(server(), client(number), &message("MCPT", subtype, 1, fields))
        };
        [up(0), down(1, &[number_field(1, 30), priority(0)]), up(4), down(5, &[number_field(8, 1)])]
            .map(|packet| ethernet(&packet))
    };
    capture(&format!("legs-{count}.pcap"), (0..count).flat_map(burst))
}

/// One call after another on the same ports, each of which is granted the floor in SDP.
pub fn grants_in_sdp(count: u64) -> io::Result<PathBuf> {
    let call = |number: u64| {
        let (call_id, own) = (number.to_string(), client(0));
        let sip = |control| Sip {
            call_id: &call_id,
            from: "sip:unit@example.org",
            to: "sip:mcptt@example.org",
            control,
            fmtp: "mc_granted;mc_implicit_request",
            group: "",
        };
        let release = message("MCPT", 4, number as u32, &[]);
        let idle = message("MCPT", 5, 1, &[number_field(8, number as u16)]);
        [
            udp(own, server(), &sip(own).invite()),
            udp(server(), own, &sip(server()).ok()),
            udp(own, server(), &release),
            udp(server(), own, &idle),
            udp(own, server(), &sip(own).bye()),
        ]
        .map(|packet| ethernet(&packet))
    };
    capture(&format!("grants-{count}.pcap"), (0..count).flat_map(call))
}

pub fn compressed(plain: &Path, extension: &str) -> io::Result<PathBuf> {
    let name = format!("{}.{extension}", plain.file_name().unwrap_or_default().display());
    write(&name, |file| {
        let mut plain = File::open(plain)?;
        match extension {
            "zst" => zstd::stream::copy_encode(plain, file, 3),
            "gz" => {
                let mut encoder =
                    flate2::write::GzEncoder::new(file, flate2::Compression::default());
                io::copy(&mut plain, &mut encoder).and_then(|_| encoder.try_finish())
            }
            _ => {
                let mut encoder = lz4_flex::frame::FrameEncoder::new(file);
                io::copy(&mut plain, &mut encoder).and_then(|_| Ok(encoder.try_finish()?))
            }
        }
    })
}

/// A sample, once every 100 s. The four octets after `marker` count the copies, for IDs that must differ.
pub fn repeated(sample: &str, marker: &[u8], count: u64) -> io::Result<PathBuf> {
    let original = fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join(sample))?;
    write(&format!("{count}-{sample}"), |file| {
        file.write_all(&original[..24])?;
        for copy in 0..count as u32 {
            let mut records = original[24..].to_vec();
            for at in memchr::memmem::find_iter(&original[24..], marker) {
                records[at + marker.len()..][..4].copy_from_slice(&copy.to_be_bytes());
            }
            let mut rest = &mut records[..];
            while let [seconds, _, length, ..] = rest.as_chunks_mut().0 {
                *seconds = (u32::from_le_bytes(*seconds) + 100 * copy).to_le_bytes();
                let size = 16 + u32::from_le_bytes(*length) as usize;
                rest = &mut rest[size..];
            }
            file.write_all(&records)?;
        }
        Ok(())
    })
}
