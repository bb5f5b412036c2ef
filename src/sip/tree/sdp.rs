//! A session description, with a node for each line and for each parameter of floor control.

use super::builder::Builder;
use super::{mikey, privacy};
use crate::protocol::schema::{Item, Privacy, Unit, item, unkeyed};
use crate::protocol::tree::Datum;
use crate::sip::mime::Completeness;
use crate::text::counted;

pub(crate) static SDP: Item = item("sdp", "SDP").unit(Unit::Lines).quiet();
pub(crate) static MEDIA: Item = unkeyed("Media");
pub(crate) static CONNECTION: Item = unkeyed("Connection");
pub(crate) static ATTRIBUTE: Item = unkeyed("Attribute");

/// By the letter that starts a line (RFC 8866 5).
#[rustfmt::skip]
static LINES: [(char, &Item); 11] = [
    ('v', &unkeyed("Version")), ('o', &unkeyed("Origin")), ('s', &unkeyed("Session name")),
    ('i', &unkeyed("Information")), ('u', &unkeyed("URI")), ('e', &unkeyed("Email")),
    ('p', &unkeyed("Phone")), ('b', &unkeyed("Bandwidth")), ('t', &unkeyed("Time")),
    ('c', &CONNECTION), ('m', &MEDIA),
];
static KEY: Item = unkeyed("Key");
static OTHER: Item = unkeyed("Not shown");

const SHOWN_ATTRIBUTES: &str = "\
    accept-types accept-wrapped-types acfg candidate conf connection content curr des extmap \
    file-date file-disposition file-range file-selector file-transfer-id fmtp framerate group \
    ice-lite ice-options imageattr inactive label max-size maxptime mid minptime path pcfg ptime \
    recvonly rtcp rtcp-fb rtcp-mux rtcp-rsize rtpmap sendonly sendrecv setup silencesupp ssrc tcap \
    tool";
const SECRET_ATTRIBUTES: [&str; 2] = ["crypto", "ice-pwd"];

/// Those of the control channel (TS 24.380 12). The key is the name on the wire.
pub(crate) static PARAMETERS: [Item; 7] = [
    item("mc_queueing", "mc_queueing (floor requests may be queued)"),
    item("mc_priority", "mc_priority (the highest floor priority)"),
    item("mc_granted", "mc_granted (in an offer, SDP may grant the floor; in an answer, it does)"),
    item("mc_implicit_request", "mc_implicit_request (the call also requests the floor)"),
    item("mc_ssrc", "mc_ssrc (the SSRC for the talker's speech)").unit(Unit::Ssrc),
    item("mc_floor_ssrc", "mc_floor_ssrc (the SSRC in floor messages to this end)")
        .unit(Unit::Ssrc),
    item("mc_no_floor_ctrl", "mc_no_floor_ctrl (the call has no floor control)"),
];

pub(crate) fn takes_number(parameter: &Item) -> bool {
    parameter.unit == Unit::Ssrc || parameter.key == "mc_priority"
}

/// What is shown of one line.
struct Line<'a> {
    sent: &'a str,
    item: &'static Item,
    /// The start of it that is uncovered.
    open: &'a str,
    shown: String,
}

impl<'a> Line<'a> {
    fn of(sent: &'a str) -> Self {
        let whole = |item| {
            let shown = String::from_utf8_lossy(&privacy::shown(sent.as_bytes())).into_owned();
            Self { sent, item, open: sent, shown }
        };
        let named = |item, length: usize, what: &str| {
            let (open, size) = (&sent[..length], counted(sent.len() - length, "octet"));
            Self { sent, item, open, shown: format!("{open}[{what}{size}]") }
        };
        let letter = match sent.as_bytes() {
            [letter @ b'a'..=b'z', b'=', ..] => char::from(*letter),
            _ => return named(&OTHER, 0, ""),
        };
        if let Some((_, item)) = LINES.iter().find(|(known, _)| *known == letter) {
            return whole(item);
        }
        let name = sent[2..].split(':').next().unwrap_or_default();
        // Where the colon is missing, the secret would pass for the rest of a name.
        let runs_on = |secret: &str| {
            name.get(..secret.len()).is_some_and(|it| it.eq_ignore_ascii_case(secret))
        };

        let is = |known: &str| known.eq_ignore_ascii_case(name);
        let after_name = sent.len().min(2 + name.len() + 1);
        match letter {
            'k' => named(&KEY, 2, "secret, "),
            'a' if SHOWN_ATTRIBUTES.split(' ').any(is) => whole(&ATTRIBUTE),
            'a' if SECRET_ATTRIBUTES.into_iter().any(is) => named(&KEY, after_name, "secret, "),
            'a' if is("key-mgmt") => named(&KEY, after_name, ""),
            'a' if privacy::is_name(name) && !SECRET_ATTRIBUTES.into_iter().any(runs_on) => {
                named(&OTHER, after_name, "")
            }
            _ => named(&OTHER, 2, ""),
        }
    }

    fn add(&self, builder: &mut Builder<'_>, octets: &str) {
        builder.uncover(self.open);
        builder.uncover_line_breaks_around(self.sent.as_bytes());
        let datum = builder.lines(self.shown.as_bytes());
        builder.add(self.item, octets, datum).privacy = Privacy::Streams;
    }

    fn add_with_parts(&self, builder: &mut Builder<'_>) {
        self.add(builder, self.sent);
        builder.children(|builder| {
            let after = |start: &str| {
                let (own, rest) = self.sent.split_at_checked(start.len())?;
                own.eq_ignore_ascii_case(start).then_some(rest)
            };
            if let Some(coded) = after("a=key-mgmt:mikey ") {
                mikey::add(builder, coded.trim_ascii().as_bytes());
            } else if let Some(parameters) = after("a=fmtp:") {
                add_parameters(builder, parameters);
            }
        });
    }
}

pub(super) fn add(builder: &mut Builder<'_>, text: &str, completeness: Completeness) {
    // A value that is cut would be a wrong one.
    let end = match completeness {
        Completeness::Whole => text.len(),
        Completeness::Cut => text.rfind('\n').map_or(0, |end| end + 1),
    };
    let sent = text[..end].split(['\r', '\n']).filter(|line| !line.trim_ascii().is_empty());
    let lines: Vec<_> = sent.map(|line| Line::of(line.trim_ascii())).collect();
    let whole: String = lines.iter().flat_map(|line| [&line.shown, "\r\n"]).collect();
    let datum = builder.lines(whole.as_bytes());
    builder.add(&SDP, text, datum).privacy = Privacy::Streams;
    builder.children(|builder| {
        let is_media = |line: &Line<'_>| std::ptr::eq(line.item, &MEDIA);
        for section in lines.chunk_by(|_, next| !is_media(next)) {
            let add_all = |builder: &mut Builder<'_>, lines: &[Line<'_>]| {
                for line in lines {
                    line.add_with_parts(builder);
                }
            };
            match section {
                [media, rest @ ..] if is_media(media) => {
                    let offset = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
                    let last = rest.last().unwrap_or(media).sent;
                    media.add(builder, &text[offset(media.sent)..offset(last) + last.len()]);
                    builder.children(|builder| add_all(builder, rest));
                }
                _ => add_all(builder, section),
            }
        }
        if end < text.len() {
            builder.add_unknown("a line with no end", &text[end..]);
        }
    });
}

/// The grammar separates them with colons, its example with semicolons, and stacks add spaces.
fn add_parameters(builder: &mut Builder<'_>, text: &str) {
    for parameter in text.split([';', ':', ',', ' ', '\t']) {
        let (name, value) = parameter.split_once('=').unzip();
        let name = name.unwrap_or(parameter);
        let Some(item) = PARAMETERS.iter().find(|it| it.key.eq_ignore_ascii_case(name)) else {
            continue;
        };
        let (datum, privacy) = match value.map(|value| (value, value.parse::<u32>())) {
            None => (Datum::Flag(true), Privacy::Public),
            Some((_, Ok(number))) if takes_number(item) => {
                (Datum::Number(number.into()), Privacy::Public)
            }
            Some((value, _)) => (builder.text(value), Privacy::Personal),
        };
        builder.add(item, parameter, datum).privacy = privacy;
    }
}
