//! Says what a file is when it is no capture that we read, and how to make it one.

/// How many octets `describe` would like to see.
pub(super) const EVIDENCE: usize = 264;

pub(super) fn describe(start: &[u8]) -> &'static str {
    let at = |offset: usize, magic: &[u8]| {
        start.get(offset..).is_some_and(|rest| rest.starts_with(magic))
    };
    let any = |magics: &[&[u8]]| magics.iter().any(|magic| at(0, magic));
    let hex_text = |text: &[u8]| {
        text.split(|&octet| octet == b'\n').next().is_some_and(super::paste::starts_with_hex)
    };
    let text = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start);
    let utf16 = any(&[b"\xff\xfe", b"\xfe\xff"]);

    if hex_text(text)
        || utf16
            && hex_text(&start[2..].iter().copied().filter(|&octet| octet != 0).collect::<Vec<_>>())
    {
        "it looks like hex text; read it with --hex"
    } else if utf16 {
        "it is UTF-16 text, which is what '>' in Windows PowerShell makes of a capture; \
         capture again with -w FILE, or redirect in cmd.exe"
    } else if at(0, b"snoop\0") {
        "it is a snoop capture; convert it with 'editcap -F pcapng IN OUT'"
    } else if any(&[b"GMBU", b"RTSS"]) {
        "it is a Microsoft Network Monitor capture; convert it with 'editcap -F pcapng IN OUT'"
    } else if any(&[b"XCP\0", b"TRSNIFF data", b"\x7fver", b"iptrace "]) {
        "it is another analyser's capture; convert it with 'editcap -F pcapng IN OUT'"
    } else if at(0, b"\xa1\xb2\xcd\x34") {
        "it is a big-endian capture of a patched tcpdump; \
         convert it with 'editcap -F pcapng IN OUT'"
    // ETL has no magic number: a buffer size, and after the 72-octet buffer header a system event.
    } else if at(0, b"\0") && (at(74, b"\x01\xc0") || at(74, b"\x02\xc0")) {
        "it looks like a Windows ETL trace; convert it with 'pktmon etl2pcap' or etl2pcapng"
    } else if any(&[b"\r\n\r\r", b"\r\n\r\n\r\n", b"\n\r\n", b"\n\n\n\x1c", b"\n\n\x1c"])
        && start.contains(&0)
    {
        "it is pcapng whose line ends were converted; \
         copy it again in binary mode (with adb, use exec-out)"
    } else if [&b"\xef\xbf\xbd"[..], b"\xc3\x94\xc3\x83", b"????"]
        .iter()
        .any(|magic| text.starts_with(magic))
    {
        "a shell has recoded it as text; \
         capture again with -w FILE instead of '>' or a PowerShell pipe"
    } else if any(&[b"tcpdump: ", b"listening on ", b"Capturing on "]) {
        "it starts with the capturing program's own messages; \
         send its standard error elsewhere (2>/dev/null)"
    } else if any(&[b"1MOyoQ", b"Cg0NC", b"TTyyoQ"]) {
        "it is a capture in base64; pipe it through 'base64 -d'"
    } else if at(0, b"\xfd7zXZ") {
        "it is compressed with xz; use 'xz -dc FILE | mcptt-dissect -'"
    } else if at(0, b"BZh") {
        "it is compressed with bzip2; use 'bzip2 -dc FILE | mcptt-dissect -'"
    } else if any(&[b"PK\x03\x04", b"7z\xbc\xaf", b"Rar!"]) || at(257, b"ustar") {
        "it is an archive (zip, 7z, rar or tar); unpack it first"
    } else if text.trim_ascii_start().starts_with(b"<") {
        "it is HTML or XML, perhaps a sign-in page saved in place of the download"
    } else if at(0, b"version https://git-lfs") {
        "it is a Git LFS pointer; fetch the file with 'git lfs pull'"
    } else if text.iter().all(|octet| !octet.is_ascii_control() || octet.is_ascii_whitespace()) {
        "it is text; save the packets themselves (tcpdump -w FILE), \
         or use --hex for packets in hex or base64"
    } else {
        "its format is unknown; if Wireshark opens it, save it as pcapng there"
    }
}
