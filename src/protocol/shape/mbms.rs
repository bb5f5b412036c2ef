//! The TMGI (8.4.3.4), and the subchannels of MCPTT (8.4.3.3) and MCVideo over MBMS and MBS.

use std::net::IpAddr;

use super::cursor::{Cursor, Misfit, Outcome};
use super::location::plmn;
use crate::protocol::schema::{Codes, Item, Privacy, Unit, codes, item};
use crate::protocol::tree::Datum;
use crate::rtcp::WORD;

const SERVICE_ID: Item = item("service_id", "MBMS Service ID").unit(Unit::Hex(6));

const AUDIO_M_LINE: Item = item("audio_m_line", "Audio m-line Number").quiet();
const FLOOR_M_LINE: Item = item("floor_m_line", "Floor m-line Number").quiet();
const VIDEO_M_LINE: Item = item("video_m_line", "Video m-line Number").quiet();
const CONTROL_M_LINE: Item = item("control_m_line", "Control m-line Number").quiet();
const FEC_M_LINE: Item = item("fec_m_line", "FEC m-line Number").quiet();
const IP_VERSION: Item = item("", "IP Version").quiet();
const IP_VERSIONS: Codes = codes(&[(0, "IPv4"), (1, "IPv6")]);
const FLOOR_PORT: Item = item("floor_port", "Floor control Port Number").brief("floor port ");
const FLOOR_SSRC: Item = item("floor_ssrc", "Floor control SSRC").unit(Unit::Hex(8)).quiet();
const MEDIA_PORT: Item = item("media_port", "Media Port Number").brief("media port ");
const CONTROL_PORT: Item =
    item("control_port", "Transmission control Port Number").brief("control port ");
const CONTROL_SSRC: Item =
    item("control_ssrc", "Transmission control SSRC").unit(Unit::Hex(8)).quiet();
const VIDEO_PORT: Item = item("video_port", "Video Port Number").brief("video port ");
const AUDIO_PORT: Item = item("audio_port", "Audio Port Number").brief("audio port ");
const FEC_PORT: Item = item("fec_port", "FEC Port Number").brief("FEC port ");
const ADDRESS: Item = item("address", "IP Address").brief("at ");

pub(super) fn tmgi(cursor: &mut Cursor<'_>) -> Outcome {
    if !matches!(cursor.left().len(), 3 | 6) {
        return Err(Misfit("3, or 6 with a PLMN".into()));
    }
    cursor.number(&SERVICE_ID, 3);
    if !cursor.left().is_empty() {
        plmn(cursor);
    }
    Ok(Datum::Object)
}

/// Two m-line numbers in one octet, and whether each is in use.
fn m_lines(cursor: &mut Cursor<'_>, items: [&'static Item; 2]) -> [bool; 2] {
    let used = [(items[0], 0xf0), (items[1], 0x0f)].map(|(item, mask)| {
        let number = cursor.bits(item, 1, mask);
        cursor.last().privacy = Privacy::Public;
        number > 0
    });
    cursor.at += 1;
    used
}

pub(super) fn subchannel(cursor: &mut Cursor<'_>, video: bool, ssrc: bool) -> Outcome {
    let version_size = if video { WORD } else { 1 };
    cursor.need(if video { 2 } else { 1 } + version_size)?;
    let words: &[(&Item, bool)] = if video {
        let [_, audio] = m_lines(cursor, [&VIDEO_M_LINE, &AUDIO_M_LINE]);
        let [control, fec] = m_lines(cursor, [&CONTROL_M_LINE, &FEC_M_LINE]);
        &[
            (&CONTROL_PORT, control),
            (&CONTROL_SSRC, ssrc),
            (&VIDEO_PORT, true),
            (&AUDIO_PORT, audio),
            (&FEC_PORT, fec),
        ]
    } else {
        let [_, floor] = m_lines(cursor, [&AUDIO_M_LINE, &FLOOR_M_LINE]);
        &[(&FLOOR_PORT, floor), (&FLOOR_SSRC, ssrc), (&MEDIA_PORT, true)]
    };
    let words = words.iter().filter(|(_, present)| *present);
    let version = cursor.bits(&IP_VERSION, 1, 0xf0);
    cursor.name(version, IP_VERSIONS);
    cursor.spare_bits(version_size, u32::MAX >> (36 - 8 * version_size));
    cursor.at += version_size;

    let before_address = WORD * words.clone().count();
    if let Some(address) = [4, 16]
        .get(version as usize)
        .filter(|&address| before_address + address != cursor.left().len())
    {
        let size = cursor.at - cursor.field.value.start + before_address + address;
        return Err(Misfit(format!("{size} for these m-line numbers and this IP version")));
    }
    cursor.need(before_address)?;
    for (item, _) in words {
        cursor.number(item, WORD);
    }
    let address = match version {
        0 => <[u8; 4]>::try_from(cursor.left()).ok().map(IpAddr::from),
        1 => <[u8; 16]>::try_from(cursor.left()).ok().map(IpAddr::from),
        _ => None,
    };
    match address {
        Some(address) => _ = cursor.take(&ADDRESS, cursor.left().len(), Datum::Address(address)),
        None => cursor.rest(),
    }
    Ok(Datum::Object)
}
