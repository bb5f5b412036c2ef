//! `--hex`

mod pastes;

use serde_json::json;

use crate::run::*;

const PLAIN: &str = "80cc0004000000074d4350540606613a63616665";

#[test]
fn payloads_as_people_paste_them() {
    let spaced = |separator: &str, prefix: &str| {
        PLAIN
            .as_bytes()
            .chunks(2)
            .map(|pair| format!("{prefix}{}", str::from_utf8(pair).unwrap()))
            .collect::<Vec<_>>()
            .join(separator)
    };
    let texts = [
        format!("\u{feff}{PLAIN}\r\n"),
        spaced(":", "").to_uppercase(),
        format!("{{ {} }};", spaced(", ", "0x").replace("0x0", "0x")),
        format!("\"{}\"", spaced("", "\\x")),
        format!("# from the log\n\n{PLAIN}  # the request\n"),
        // Wireshark, xxd, hexdump -C and tcpdump. The last characters could pass for hex.
        "0000   80 cc 00 04 00 00 00 07 4d 43 50 54 06 06 61 3a   ........MCPT..a:\n\
         0010   63 61 66 65                                       cafe\n"
            .into(),
        "00000000: 80cc 0004 0000 0007 4d43 5054 0606 613a  ........MCPT..a:\n\
         00000010: 6361 6665                                cafe\n"
            .into(),
        "00000000  80 cc 00 04 00 00 00 07  4d 43 50 54 06 06 61 3a  |........MCPT..a:|\n\
         00000010  63 61 66 65  |cafe|\n00000014\n"
            .into(),
        "\t0x0000:  80cc 0004 0000 0007 4d43 5054 0606 613a\n\t0x0010:  6361 6665\n".into(),
    ];
    for text in texts {
        let utf16: Vec<_> = "\u{feff}"
            .encode_utf16()
            .chain(text.encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect();
        for input in [text.as_bytes(), &utf16] {
            assert_eq!(
                piped("--hex --json", input).said(0, "").column("hex"),
                json!([PLAIN]),
                "{text}"
            );
        }
    }
}

#[test]
fn the_argument_itself_may_be_hex() {
    for argument in [PLAIN, "80 cc 00 04 00000007 4d435054 0606613a 63616665"] {
        let ran = run(&format!("--hex --json {argument}"));
        assert_eq!(
            json!(["hex", "frame", "time", "src"].map(|key| ran.column(key))),
            json!([[PLAIN], [1], [null], [null]])
        );
    }
    assert_eq!(run("--hex --json sent: 80cc0002 00000007 4d435054").column("ssrc"), json!([7]));
    assert_eq!(run("--hex --json gMwAAgAAAAdNQ1BU").column("ssrc"), json!([7]));
    run("--hex missing.txt").said(2, "missing.txt: this is neither a file nor readable as a paste");
}

#[test]
fn a_bad_line_is_named_and_those_before_it_are_kept() {
    let after_good =
        |bad: &str| piped("--hex --json", format!("{PLAIN}\r\n\r\n{bad}\n").as_bytes());
    assert_eq!(
        after_good("80cc0").said(2, "line 3: an odd number of hex digits").column("frame"),
        json!([1])
    );
    after_good("0000  80 cc\n0002  0O").said(2, "line 4: 'O' is not a hex digit");
    after_good("0000  80 cc\n0020  00").said(2, "line 4: the dump goes on at offset 0x20");
    after_good(&"0".repeat(140_000)).said(2, "line 3: more than 65,535 octets");
    after_good(&"0".repeat(2 << 20)).said(2, "line 3: longer than the limit");
    piped("--hex", b"").said(2, "empty");
    run("--hex samples/mbms.pcap").said(2, "leave out --hex");
    run("--hex samples/private-call.pcapng").said(2, "leave out --hex");
    piped("--hex", b"45000020").said(0, "a paste must be a frame");
    piped("--hex", b"Dear all,\nsee below.\n")
        .said(2, "no packet in hex or base64 was found in 2 lines");
}
