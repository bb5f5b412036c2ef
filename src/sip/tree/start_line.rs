//! The request line or the status line (RFC 3261 7.1 and 7.2), which names the message.

use std::sync::OnceLock;

use super::builder::Builder;
use crate::protocol::schema::{Item, MessageDef, Party, Privacy, Sender, item, message};
use crate::protocol::tree::Datum;
use crate::sip::codes;
use crate::sip::terms::Method;

pub(crate) static METHOD: Item = item("method", "Method").quiet();
pub(crate) static REQUEST_URI: Item = item("request_uri", "Request-URI").quiet();
pub(crate) static STATUS_CODE: Item = item("status_code", "Status-Code").quiet();
static REASON_PHRASE: Item = item("reason_phrase", "Reason-Phrase").quiet();

const fn named(name: &'static str) -> MessageDef {
    message(0, name, "7", Sender::Either)
}

#[rustfmt::skip]
static REQUESTS: [MessageDef; 14] = [
    named("INVITE"), named("ACK"), named("BYE"), named("CANCEL"), named("PRACK"), named("UPDATE"),
    named("REFER"), named("REGISTER"), named("PUBLISH"), named("SUBSCRIBE"), named("NOTIFY"),
    named("MESSAGE"), named("INFO"), named("OPTIONS"),
];
static OTHER: MessageDef = named("Other message");

/// `403 Forbidden`, with the usual phrase. Each is made when it is first needed.
fn response(status: u16) -> Option<&'static MessageDef> {
    const FIRST: u16 = 100;
    static RESPONSES: [OnceLock<Box<MessageDef>>; 600] = [const { OnceLock::new() }; 600];
    let made = RESPONSES.get(usize::from(status.checked_sub(FIRST)?))?.get_or_init(|| {
        let name = format!("{status} {}", codes::phrase(status).unwrap_or_default());
        Box::new(named(name.leak().trim_end()))
    });
    Some(made)
}

/// Whether a SIP message can have this name.
pub(crate) fn is_name(name: &[u8]) -> bool {
    let status = || response(str::from_utf8(name.get(..3)?).ok()?.parse().ok()?);
    REQUESTS.iter().chain(status()).any(|known| known.name.as_bytes() == name)
}

pub(super) fn add(builder: &mut Builder<'_>, line: &str) -> &'static MessageDef {
    let line = line.trim_ascii_end();
    let mut words = line.splitn(3, ' ');
    let (first, second, third) = (words.next(), words.next(), words.next());
    let is_version = |word: &str| word.eq_ignore_ascii_case("SIP/2.0");
    match (first, second, third) {
        (Some(version), Some(code), phrase) if is_version(version) => {
            let Ok(status) = code.parse() else { return unknown(builder, line) };
            builder.uncover(line);
            builder.add(&STATUS_CODE, code, Datum::Number(i64::from(status))).privacy =
                Privacy::Public;
            if let Some(phrase) = phrase {
                let is_usual =
                    codes::phrase(status).is_some_and(|it| it.eq_ignore_ascii_case(phrase));
                builder.add_text(&REASON_PHRASE, phrase).privacy =
                    if is_usual { Privacy::Public } else { Privacy::Personal };
            }
            response(status).unwrap_or(&OTHER)
        }
        (Some(method), Some(uri), Some(version)) if is_version(version) => {
            builder.uncover(&line[..line.len() - version.len() - 1]);
            builder.uncover(&line[line.len() - version.len() - 1..]);
            let known = Method::parse(method);
            builder.add_text(&METHOD, method).privacy =
                if known.is_some() { Privacy::Public } else { Privacy::Personal };
            builder.add_text(&REQUEST_URI, uri).privacy = Privacy::Identity(Party::User);
            REQUESTS.iter().find(|it| Some(it.name) == known.map(Method::name)).unwrap_or(&OTHER)
        }
        _ => unknown(builder, line),
    }
}

fn unknown(builder: &mut Builder<'_>, line: &str) -> &'static MessageDef {
    builder.add_unknown("a first line that cannot be read", line);
    &OTHER
}
