//! Payloads of speech (RFC 4867) and of MCData (TS 24.282 15).

/// Frames of AMR-WB's modes 0 to 2, each in hex as it is stored, as one RTP payload.
pub fn amr_wb(frames: &[&str], is_octet_aligned: bool) -> Vec<u8> {
    let bits = |hex: &str| -> String {
        hex.chars().map(|digit| format!("{:04b}", digit.to_digit(16).unwrap())).collect()
    };
    let (mut fields, mut sound) = (vec!["1111".to_owned()], Vec::new());
    for (index, frame) in frames.iter().map(|frame| bits(frame)).enumerate() {
        let mode = usize::from_str_radix(&frame[1..5], 2).unwrap();
        fields.push(format!("{}{}", u8::from(index + 1 < frames.len()), &frame[1..6]));
        sound.push(frame[8..][..[132, 177, 253][mode]].to_owned());
    }
    fields.append(&mut sound);
    let padded = |bits: String| format!("{bits:0<0$}", bits.len().next_multiple_of(8));
    let all: String = if is_octet_aligned {
        fields.into_iter().map(padded).collect()
    } else {
        padded(fields.concat())
    };
    (0..all.len()).step_by(8).map(|at| u8::from_str_radix(&all[at..at + 8], 2).unwrap()).collect()
}

/// The time, a Conversation ID, and a Message ID that ends with `number`.
fn time_and_ids(number: u8) -> Vec<u8> {
    let uuid = |first, last| [first, 0, 0, 0, 0, 0, 0x40, 0, 0x80, 0, 0, 0, 0, 0, 0, last];
    [&1_767_607_200_u64.to_be_bytes()[3..], &uuid(0xc0, 1), &uuid(0x5d, number)].concat()
}

/// `request` is 1 for a delivery report, 2 for a read report, and 3 for both.
pub fn sds(number: u8, request: u8) -> Vec<u8> {
    [&[1][..], &time_and_ids(number), &[0x80 | request]].concat()
}

pub fn sds_text(text: &str) -> Vec<u8> {
    [&[3, 1, 0x78][..], &(text.len() as u16 + 1).to_be_bytes(), &[1], text.as_bytes()].concat()
}

pub fn sds_notification(number: u8, disposition: u8) -> Vec<u8> {
    [&[5, disposition][..], &time_and_ids(number)].concat()
}
