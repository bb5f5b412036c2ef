//! The TMGI (8.4.3.4), and the subchannels of MCPTT (8.4.3.3), MCVideo and MCData over MBMS and MBS.

use std::net::IpAddr;

use super::cursor::{Cursor, Misfit, Parsed};
use super::location::plmn;
use crate::finding::{Code, Finding};
use crate::protocol::schema::{Bearer, Item, Privacy, Service, Unit};
use crate::protocol::tables::parts::subchannel::*;
use crate::protocol::tables::parts::tmgi::SERVICE_ID;
use crate::protocol::tree::Datum;
use crate::rtcp::WORD;

#[inline(never)]
pub(super) fn tmgi(cursor: &mut Cursor<'_>) -> Parsed {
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

#[inline(never)]
pub(super) fn subchannel(cursor: &mut Cursor<'_>, service: Service, bearer: Bearer) -> Parsed {
    let (video, ssrc) = (service == Service::Video, bearer == Bearer::Mbs);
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
        &[(&FLOOR_PORT, floor && service == Service::Ptt), (&FLOOR_SSRC, ssrc), (&MEDIA_PORT, true)]
    };
    let words = words.iter().filter(|(_, present)| *present);
    let version = cursor.bits(&IP_VERSION, 1, 0xf0);
    cursor.name(version, IP_VERSION.codes());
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
        let octets = cursor.at..cursor.at + WORD;
        if cursor.number(item, WORD) > u16::MAX.into() && item.unit != Unit::Ssrc {
            let text = format!("{} should be at most 65535", item.label);
            cursor.report(
                Finding::new(Code::ReservedValue, octets, text).quoting(cursor.body.octets),
            );
        }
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
