//! Plays a script of SIP messages, one to a line: `TIME ROUTE MESSAGE [OPTION…]`.
//!
//! A route is `c>s`: c is the client, s the server, and p and q are proxies. A message is `INVITE`
//! or `200/INVITE`. A line with only a time lets time pass. The options are:
//!
//! - `cseq=2`, `call=b`, `tags=FROM/TO`, and `by=s` for the side in From, which is c otherwise;
//! - `sdp=PORT[;PARAMETERS]` with `version=2`, and `host=c` if its address is not the sender's;
//! - `info=ELEMENT:TEXT,…`, and `data=` for mcdata-info; `list=URI,…`;
//! - `pidf=GROUP[:STATUS],…`, `aliases=ALIAS[:STATUS],…`;
//! - `Name:value` for any header, with `~` for a space; and `cut=N` for N octets not captured.

use std::net::SocketAddr;

use crate::net::Route;
use crate::sip::{DialogId, Dialogs, Negotiation, SdpSide, SipEvent, SipMessage, Transaction};
use crate::time::{Moment, Time};

fn host(name: &str) -> SocketAddr {
    SocketAddr::from(([192, 0, 2, name.as_bytes()[0]], 5060))
}

fn option<'a>(words: &[&'a str], name: &str) -> Option<&'a str> {
    words.iter().find_map(|word| word.strip_prefix(name)?.strip_prefix('='))
}

fn parts(words: &[&str], sender: &str) -> Vec<(&'static str, String)> {
    let mut parts = Vec::new();
    let each = |list: &str, element: fn(&str, &str) -> String| -> String {
        let items = list.split(',').filter(|item| !item.is_empty());
        items
            .map(|item| item.split_once(':').unwrap_or((item, "")))
            .map(|(a, b)| element(a, b))
            .collect()
    };
    if let Some(sdp) = option(words, "sdp") {
        let (port, parameters) = sdp.split_once(';').unwrap_or((sdp, ""));
        let address = host(option(words, "host").unwrap_or(sender)).ip();
        let version = option(words, "version").unwrap_or("1");
        let text = format!(
            "v=0\r\no=- 1 {version} IN IP4 {address}\r\nc=IN IP4 {address}\r\n\
             m=audio 4000 RTP/AVP 96\r\na=rtpmap:96 AMR-WB/16000\r\n\
             m=application {port} udp MCPTT\r\na=fmtp:MCPTT {parameters}\r\n"
        );
        parts.push(("sdp", text));
    }
    if let Some(list) = option(words, "info") {
        let elements = each(list, |name, text| match text {
            "?" => format!("<{name} type='Encrypted'><EncryptedData>a:b</EncryptedData></{name}>"),
            _ => format!("<{name}><value>{text}</value></{name}>"),
        });
        parts.push(("vnd.3gpp.mcptt-info+xml", format!("<mcpttinfo>{elements}</mcpttinfo>")));
    }
    if let Some(list) = option(words, "data") {
        let elements = each(list, |name, text| format!("<{name}>{text}</{name}>"));
        parts.push(("vnd.3gpp.mcdata-info+xml", format!("<mcdatainfo>{elements}</mcdatainfo>")));
    }
    if let Some(list) = option(words, "list") {
        let entries = each(list, |scheme, rest| format!("<entry uri='{scheme}:{rest}'/>"));
        parts.push(("resource-lists+xml", format!("<list>{entries}</list>")));
    }
    if let Some(list) = option(words, "pidf") {
        let entries = each(list, |group, status| {
            format!("<affiliation group='sip:{group}' status='{status}'/>")
        });
        parts.push((
            "pidf+xml",
            format!("<presence entity='sip:alice'>{entries}<p-id>1</p-id></presence>"),
        ));
    }
    if let Some(list) = option(words, "aliases") {
        let entries = each(list, |alias, status| {
            format!("<functionalAlias functionalAliasID='sip:{alias}' status='{status}'/>")
        });
        parts.push(("pidf+xml", format!("<presence>{entries}<p-id-fa>1</p-id-fa></presence>")));
    }
    parts
}

/// A line without its time.
pub fn message(words: &[&str]) -> (Route, SipMessage) {
    let (sender, receiver) = words[0].split_once('>').unwrap();
    let (start, method, via, default_tags) = match words[1].split_once('/') {
        Some((status, method)) => (format!("SIP/2.0 {status} Text"), method, receiver, "f/t"),
        None => {
            let in_dialog = matches!(words[1], "ACK" | "BYE" | "PRACK" | "UPDATE");
            let tags = if in_dialog { "f/t" } else { "f/" };
            (format!("{} sip:target SIP/2.0", words[1]), words[1], sender, tags)
        }
    };
    let (from_tag, to_tag) = option(words, "tags").unwrap_or(default_tags).split_once('/').unwrap();
    let (from, to) = if option(words, "by") == Some("s") { ("psi", "ue") } else { ("ue", "psi") };
    let to = if method == "REGISTER" { from } else { to };
    let to_tag = if to_tag.is_empty() { String::new() } else { format!(";tag={to_tag}") };
    let (call, sequence) =
        (option(words, "call").unwrap_or("a"), option(words, "cseq").unwrap_or("1"));
    let mut text = format!(
        "{start}\r\nVia: SIP/2.0/UDP {via};branch=z9hG4bK{sequence}\r\n\
         From: <sip:{from}>;tag={from_tag}\r\nTo: <sip:{to}>{to_tag}\r\n\
         Call-ID: {call}\r\nCSeq: {sequence} {method}\r\n"
    );
    for header in words[2..].iter().filter(|word| word.starts_with(char::is_uppercase)) {
        text += &format!("{}\r\n", header.replace('~', " "));
    }
    let mut body = String::new();
    for (kind, part) in parts(words, sender) {
        body += &format!("--b\r\nContent-Type: application/{kind}\r\n\r\n{part}\r\n");
    }
    if !body.is_empty() {
        text += "Content-Type: multipart/mixed;boundary=b\r\n";
        body += "--b--\r\n";
    }
    text += &format!("Content-Length: {}\r\n\r\n{body}", body.len());
    let sip = match option(words, "cut") {
        Some(cut) => {
            SipMessage::read_start(&text.as_bytes()[..text.len() - cut.parse::<usize>().unwrap()])
        }
        None => SipMessage::read(text.as_bytes()),
    };
    (Route { source: host(sender), destination: host(receiver) }, sip.unwrap())
}

pub struct Played {
    pub dialogs: Dialogs,
    pub events: Vec<SipEvent>,
}

/// Frames are numbered by line.
pub fn play(script: &str) -> Played {
    let (mut dialogs, mut events) = (Dialogs::default(), Vec::new());
    let lines = script.trim().lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    for words in lines.filter(|words| words.len() > 1) {
        dialogs.foresee(&message(&words[1..]).1);
    }
    for (frame, line) in (1..).zip(script.trim().lines()) {
        let words: Vec<_> = line.split_whitespace().collect();
        let time = Time((words[0].parse::<f64>().unwrap() * 1e9).round() as i64);
        dialogs.advance(time, &mut events);
        if words.len() > 1 {
            let (route, sip) = message(&words[1..]);
            dialogs.sip(Moment { frame, time }, route, &sip, &mut events);
        }
    }
    dialogs.finish(&mut events);
    Played { dialogs, events }
}

impl Played {
    pub fn transactions(&self) -> Vec<&Transaction> {
        let mut found = Vec::new();
        for events in &self.events {
            if let SipEvent::Transaction(transaction) = events {
                found.push(&**transaction);
            }
        }
        found.sort_by_key(|transaction| transaction.request.frame);
        found
    }

    pub fn agreements(&self) -> Vec<&Negotiation> {
        let mut found = Vec::new();
        for events in &self.events {
            if let SipEvent::Agreed(negotiation) = events {
                found.push(&**negotiation);
            }
        }
        found
    }

    /// All but the transactions. `A` is a dialog, and `*` one with the caller's tag alone.
    /// An offer or an answer is its control port and its frame.
    fn sessions(&self) -> String {
        let mut known: Vec<DialogId> = Vec::new();
        let mut name = |id: DialogId| {
            if !id.has_both_tags() {
                return "*".to_string();
            }
            if !known.contains(&id) {
                known.push(id);
            }
            char::from(b'A' + known.iter().position(|&it| it == id).unwrap() as u8).to_string()
        };
        let side = |side: &Option<SdpSide>| match side {
            Some(side) => format!("{}@{}", side.control.map_or(0, |it| it.port()), side.at.frame),
            None => "?".into(),
        };
        let lines = self.events.iter().filter_map(|events| {
            Some(match events {
                SipEvent::Offered(it) => format!("offered {} {}", name(it.dialog), side(&it.offer)),
                SipEvent::Agreed(it) => {
                    let verb = if it.changed { "agreed" } else { "kept" };
                    format!("{verb} {} {} {}", name(it.dialog), side(&it.offer), side(&it.answer))
                }
                SipEvent::Referred { dialog, group, implicit_request, .. } => {
                    let floor = if *implicit_request { " floor" } else { "" };
                    format!("referred {} {}{floor}", name(*dialog), group.as_deref().unwrap_or("-"))
                }
                SipEvent::Left { dialog, at } => format!("left {} @{}", name(*dialog), at.frame),
                SipEvent::Ended { dialog, at } => format!("ended {} @{}", name(*dialog), at.frame),
                SipEvent::Transaction(_) => return None,
            })
        });
        lines.collect::<Vec<_>>().join(", ")
    }
}

#[track_caller]
pub fn expect_sessions(script: &str, expected: &str) -> Played {
    let played = play(script);
    assert_eq!(played.sessions(), expected);
    played
}

/// Each row is `FRAME PURPOSE USER: REQUEST -> STATUS@FRAME`.
#[track_caller]
pub fn expect_rows(script: &str, expected: &[&str]) -> Played {
    let played = play(script);
    let transaction = |it: &&Transaction| {
        let user = it.user.as_deref().unwrap_or("?");
        let outcome = it.status.zip(it.answer).map(|(status, at)| format!("{status}@{}", at.frame));
        let (frame, purpose, request) =
            (it.request.frame, it.purpose.name(), it.request_in_words());
        format!("{frame} {purpose} {user}: {request} -> {}", outcome.as_deref().unwrap_or("?"))
    };
    assert_eq!(played.transactions().iter().map(transaction).collect::<Vec<_>>(), expected);
    played
}
