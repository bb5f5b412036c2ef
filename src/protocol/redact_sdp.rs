//! Reduces a session description to what an analysis needs of it: its streams, their ports and the
//! floor control parameters. Only known words and numbers get through.

use std::net::IpAddr;

const REDACTED: &str = "[redacted]";

const WORDS: &[&str] = &[
    "audio",
    "video",
    "application",
    "udp",
    "RTP",
    "AVP",
    "AVPF",
    "SAVP",
    "SAVPF",
    "MCPTT",
    "MCVideo",
    "AMR",
    "AMR-WB",
    "EVS",
    "mc_queueing",
    "mc_priority",
    "mc_granted",
    "mc_implicit_request",
    "mc_ssrc",
    "mc_floor_ssrc",
    "mc_no_floor_ctrl",
];

/// One line, or several with their endings.
pub(super) fn streams(text: &[u8], mut pseudonym: impl FnMut(IpAddr) -> IpAddr) -> String {
    let mut out = String::new();
    for whole in String::from_utf8_lossy(text).split_inclusive('\n') {
        let line = whole.trim_end_matches(['\r', '\n']);
        let kept =
            ["m=", "a=rtpmap:", "a=fmtp:MCPTT"].into_iter().find(|&start| line.starts_with(start));
        if let Some(start) = kept {
            out.push_str(start);
            push_known_words(&mut out, &line[start.len()..]);
        } else if let Some(address) = connection(line).map(&mut pseudonym) {
            out.push_str(&format!("c=IN IP{} {address}", if address.is_ipv4() { 4 } else { 6 }));
        } else if line == "v=0" || line.is_empty() {
            out.push_str(line);
        } else {
            if let [kind @ b'a'..=b'z', b'=', ..] = line.as_bytes() {
                out.extend([char::from(*kind), '=']);
            }
            out.push_str(REDACTED);
        }
        out.push_str(&whole[line.len()..]);
    }
    out
}

fn connection(line: &str) -> Option<IpAddr> {
    let address = line.strip_prefix("c=")?.split_whitespace().nth(2)?.split('/').next()?;
    address.trim_matches(['[', ']']).parse().ok()
}

fn push_known_words(out: &mut String, text: &str) {
    const SEPARATORS: [char; 6] = [' ', '/', ';', ':', ',', '='];
    for piece in text.split_inclusive(SEPARATORS) {
        let word = piece.trim_end_matches(SEPARATORS);
        // Any other long number may be a telephone's.
        let is_number =
            word.parse::<u16>().is_ok() || out.ends_with("_ssrc=") && word.parse::<u32>().is_ok();
        let is_known = WORDS.iter().any(|known| known.eq_ignore_ascii_case(word));
        out.push_str(if word.is_empty() || is_number || is_known { word } else { REDACTED });
        out.push_str(&piece[word.len()..]);
    }
}
