//! All that is kept of one SIP message. No credential, and no header or body as it was sent.

use std::sync::Arc;

use super::body::{self, Contents, LastInfo};
use super::directory::SessionKey;
use super::ids::{CallId, DialogId, Tag, digest};
use super::info::Info;
use super::message::{self, HeaderName, Headers};
use super::mime::{Completeness, Part};
use super::sdp::Sdp;
use super::terms::{Method, Package, Service, SessionType};
use super::uri::{self, NameAddress};
use super::{faults, scan};
use crate::finding::Finding;
use crate::net::Ending;
use crate::protocol::Redactor;
use crate::protocol::schema::Party;
use crate::uri::UriKey;

const MAX_CALL_ID: usize = 255;

/// The three messages that set up a session, each caused by the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InviteStep {
    Invite,
    Accepted,
    Ack,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SipMessage {
    /// Of its octets, by which copies are known.
    pub digest: u64,
    /// Of a response, that of its request.
    pub(super) method: Method,
    /// `None` in a request.
    pub(super) status: Option<u16>,
    pub(super) sequence: u32,
    pub call: CallId,
    /// `None` when it is redacted.
    pub(super) call_id: Option<Arc<str>>,
    pub(super) from: Option<Arc<str>>,
    pub(super) from_tag: Tag,
    pub(super) to: Option<Arc<str>>,
    pub(super) to_tag: Option<Tag>,
    /// A digest of the top Via, which a response shares with the request of its hop.
    pub(super) via: u64,
    /// The service that this message alone shows a sign of.
    pub(super) service: Option<Service>,
    /// It has P-Preferred-Service, which only a client sends (RFC 6050 4.2).
    pub(super) prefers_service: bool,
    /// The Contact, if it has `isfocus`: the session identity.
    pub(super) focus: Option<Arc<str>>,
    /// The Request-URI, or the Contact of a response.
    pub(super) target: Option<UriKey>,
    /// Target-Dialog (RFC 4538).
    pub(super) target_dialog: Option<DialogId>,
    /// Refer-To or its list has `method=BYE`.
    pub(super) refers_to_bye: bool,
    pub(super) package: Option<Package>,
    /// In seconds. A subscription that is terminated has 0.
    pub(super) expires: Option<u32>,
    /// The number that starts the text of a Warning (TS 24.379 4.4).
    pub(super) warning: Option<u16>,
    pub(super) contents: Option<Box<Contents>>,
}

impl SipMessage {
    /// `None` unless `octets` are a SIP message with the headers that place it in a transaction.
    pub fn read(octets: &[u8]) -> Option<Self> {
        Self::read_checked(octets, Ending::Whole, &mut Vec::new(), &mut LastInfo::default())
    }

    /// Reads what is certain of a message whose end is missing: whole lines and whole parts.
    pub fn read_start(octets: &[u8]) -> Option<Self> {
        Self::read_checked(octets, Ending::Cut(0), &mut Vec::new(), &mut LastInfo::default())
    }

    /// Also adds to `findings` what the sender of a message of these services has got wrong.
    pub fn read_checked(
        octets: &[u8],
        ending: Ending,
        findings: &mut Vec<Finding>,
        last: &mut LastInfo,
    ) -> Option<Self> {
        if !message::may_start(octets) {
            return None;
        }
        let is_cut = matches!(ending, Ending::Cut(_));
        let (head, rest) = match message::end_of_headers(octets) {
            Some(end) => octets.split_at(end),
            None if is_cut => (message::whole_lines(octets), &[][..]),
            None => return None,
        };
        let head = message::text(head);
        let headers = Headers::parse(&head);
        let mut sip = Self::of_headers(
            scan::before(&head, b'\n').trim_ascii_end(),
            &headers,
            digest(octets),
        )?;
        let wrong_length = faults::wrong_length(&headers, rest).filter(|_| ending == Ending::Whole);
        let is_short = is_cut || headers.content_length().is_some_and(|it| it > rest.len());
        let completeness = if is_short { Completeness::Cut } else { Completeness::Whole };
        let mut body = Part::after(&headers, rest, completeness);
        if wrong_length.is_some() {
            body.octets = rest;
        }
        if body.octets.is_empty() && body.completeness == Completeness::Whole {
            return Some(sip);
        }
        let mut contents = Contents::read(body, last);
        contents.has_gaps |= wrong_length.is_some();
        sip.service = contents.service.or(sip.service);
        sip.refers_to_bye |= contents.asks_bye;
        if contents.has_gaps && sip.is_mission_critical() {
            match wrong_length {
                Some(stated) => findings.push(faults::sip_length(octets, stated, rest)),
                None => faults::add_invalid_xml(octets, body, findings),
            }
        }
        sip.contents = Some(Box::new(contents));
        Some(sip)
    }

    fn of_headers(start_line: &str, headers: &Headers<'_>, digest: u64) -> Option<Self> {
        let status = match start_line.strip_prefix("SIP/2.0 ") {
            Some(rest) => Some(rest.get(..3)?.parse().ok().filter(|it| (100..700).contains(it))?),
            None => None,
        };
        let (sequence, method) = headers.get(HeaderName::Cseq)?.split_once(char::is_whitespace)?;
        let call_id = headers.get(HeaderName::CallId)?;
        let from = NameAddress::parse(headers.get(HeaderName::From)?);
        let to = NameAddress::parse(headers.get(HeaderName::To)?);
        let contact = headers.get(HeaderName::Contact).map(NameAddress::parse);
        let target = match status {
            Some(_) => contact.as_ref().map(|contact| contact.uri),
            None => scan::split(start_line, b' ').nth(1),
        };
        let is_focus =
            |it: &NameAddress<'_>| message::parameter(it.parameters, "isfocus").is_some();
        Some(Self {
            digest,
            method: Method::parse(method.trim_ascii())?,
            status,
            sequence: sequence.parse().ok()?,
            call: CallId::of(call_id),
            // A folded line that follows is no part of it.
            call_id: call_id
                .split_ascii_whitespace()
                .next()
                .filter(|id| id.len() <= MAX_CALL_ID)
                .map(Arc::from),
            from: uri::identity(uri::without_parameters(from.uri)),
            from_tag: Tag::of(message::parameter(from.parameters, "tag").unwrap_or(from.uri)),
            to: uri::identity(uri::without_parameters(to.uri)),
            to_tag: message::parameter(to.parameters, "tag").map(Tag::of),
            via: top_via(headers.get(HeaderName::Via).unwrap_or_default()),
            service: if status.is_none() { service(headers) } else { None },
            prefers_service: headers.get(HeaderName::PPreferredService).is_some(),
            target: target.map(UriKey::of),
            focus: contact.filter(is_focus).and_then(|contact| uri::identity(contact.uri)),
            target_dialog: headers.get(HeaderName::TargetDialog).map(target_dialog),
            refers_to_bye: headers.get(HeaderName::ReferTo).is_some_and(|value| {
                body::asks_bye(NameAddress::parse(value).uri) || body::asks_bye(value)
            }),
            package: headers.get(HeaderName::Event).map(message::bare).and_then(Package::parse),
            expires: expires(headers),
            warning: headers.all(HeaderName::Warning).find_map(warning),
            contents: None,
        })
    }

    /// Whether it shows, by itself, that it belongs to MCPTT, MCVideo or MCData.
    pub fn is_mission_critical(&self) -> bool {
        self.service.is_some()
    }

    /// Whether some of its body could not be read.
    pub fn has_gaps(&self) -> bool {
        self.contents.as_ref().is_some_and(|contents| contents.has_gaps)
    }

    /// Its place in setting up a session, and a digest that the three messages share.
    pub fn invite_step(&self) -> Option<(u64, InviteStep)> {
        let invite_step = match (self.method, self.status) {
            (Method::Invite, None) => InviteStep::Invite,
            (Method::Invite, Some(200..300)) => InviteStep::Accepted,
            (Method::Ack, None) => InviteStep::Ack,
            _ => return None,
        };
        Some((self.request_key(), invite_step))
    }

    /// The request or its response.
    pub fn is_bye(&self) -> bool {
        self.method == Method::Bye
    }

    /// A digest that a request shares with its responses.
    pub(super) fn request_key(&self) -> u64 {
        digest((self.call, self.from_tag, self.sequence))
    }

    /// The pre-established session that a REFER is sent to, or that a response sets up.
    pub(super) fn session_key(&self) -> Option<SessionKey> {
        Some((self.from.as_deref().map(UriKey::of), self.target?))
    }

    pub(super) fn dialog_id(&self) -> DialogId {
        DialogId::new(self.call, self.from_tag, self.to_tag)
    }

    pub(super) fn sdp(&self) -> Option<Sdp> {
        self.contents.as_ref()?.sdp
    }

    pub(super) fn info(&self) -> Option<&Info> {
        self.contents.as_ref()?.info.as_ref()
    }

    pub(super) fn targets(&self) -> &[Arc<str>] {
        self.contents.as_ref().map_or(&[], |contents| &contents.targets)
    }

    /// How many entries the lists in its body have.
    pub fn entries(&self) -> usize {
        self.contents.as_ref().map_or(0, |contents| contents.entries())
    }

    /// A copy of bounded size, to be kept.
    pub(super) fn without_lists(&self) -> Self {
        let mut copy = self.clone();
        if let Some(contents) = &mut copy.contents {
            contents.drop_lists();
        }
        copy
    }

    pub fn redact(&mut self, redactor: &mut Redactor) {
        let listed = self.listed_party();
        // Named in full, so that a new member cannot be forgotten here.
        let Self {
            call_id,
            from,
            to,
            focus,
            contents,
            digest: _,
            method: _,
            status: _,
            sequence: _,
            call: _,
            from_tag: _,
            to_tag: _,
            via: _,
            service: _,
            prefers_service: _,
            target: _,
            target_dialog: _,
            refers_to_bye: _,
            package: _,
            expires: _,
            warning: _,
        } = self;
        *call_id = None;
        if let Some(contents) = contents {
            contents.redact(listed, redactor);
        }
        for (party, uri) in [(Party::User, from), (Party::User, to), (Party::Session, focus)] {
            *uri = uri.take().map(|uri| redactor.identity(party, uri.as_bytes()));
        }
    }

    /// Whether the request URI in the body and the entries of a list are groups or users.
    pub(super) fn listed_party(&self) -> Party {
        let Some(info) = self.info() else { return Party::User };
        let to_client = self.status.is_none() && info.calling_group.is_present();
        let to_group = match info.session_type {
            Some(SessionType::Prearranged | SessionType::Chat) => true,
            Some(_) => false,
            None => info.is_to_group() || self.package == Some(Package::Conference),
        };
        if to_group && !to_client { Party::Group } else { Party::User }
    }
}

/// A receiver adds parameters to it, so only the sender's address and the branch count.
fn top_via(value: &str) -> u64 {
    let top = scan::before(value, b',');
    digest((message::bare(top), message::parameter(top, "branch")))
}

/// A Contact lists all that a client can do, so it counts only if no service is asked for.
fn service(headers: &Headers<'_>) -> Option<Service> {
    let asking =
        [HeaderName::PAssertedService, HeaderName::PPreferredService, HeaderName::AcceptContact];
    let values = asking.into_iter().flat_map(|name| headers.all(name));
    let mut asked = values.filter(|value| value.contains("3gpp")).peekable();
    match asked.peek() {
        Some(_) => asked.find_map(service_in),
        None => headers.all(HeaderName::Contact).find_map(service_in),
    }
}

/// From a feature tag or a service identifier, whose colons may be escaped.
fn service_in(value: &str) -> Option<Service> {
    const SIGNS: [(Service, [&str; 2]); 3] = [
        (Service::Mcptt, ["+g.3gpp.mcptt", ".icsi.mcptt"]),
        (Service::Mcvideo, ["+g.3gpp.mcvideo", ".icsi.mcvideo"]),
        (Service::Mcdata, ["+g.3gpp.mcdata", ".icsi.mcdata"]),
    ];
    let found = SIGNS.iter().find(|(_, signs)| signs.iter().any(|sign| value.contains(sign)));
    found.map(|&(service, _)| service)
}

fn target_dialog(value: &str) -> DialogId {
    let tag = |name| message::parameter(value, name).map(Tag::of);
    let local = tag("local-tag").unwrap_or(Tag::of(""));
    DialogId::new(CallId::of(message::bare(value)), local, tag("remote-tag"))
}

fn expires(headers: &Headers<'_>) -> Option<u32> {
    let state = headers.get(HeaderName::SubscriptionState);
    if state.is_some_and(|state| message::bare(state).eq_ignore_ascii_case("terminated")) {
        return Some(0);
    }
    let default = headers.get(HeaderName::Expires);
    let seconds = |value| message::parameter(value, "expires").or(default)?.parse().ok();
    // A REGISTER may end one binding and add another (RFC 3261 10.2.1.1). The longest counts, and
    // one with no stated time outlasts any.
    let contacts = headers.all(HeaderName::Contact).flat_map(message::values);
    let mut lives = contacts.map(seconds).peekable();
    match state {
        None if lives.peek().is_some() => lives.try_fold(0, |longest, it| Some(longest.max(it?))),
        _ => seconds(state.unwrap_or("")),
    }
}

/// Of several values, the first with the code 399 whose text starts with three digits.
fn warning(value: &str) -> Option<u16> {
    let mut pieces = value.split('"');
    while let (Some(before), Some(text)) = (pieces.next(), pieces.next()) {
        let digits = text.trim_ascii_start().split(|c: char| !c.is_ascii_digit()).next()?;
        let code = before.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
        if digits.len() == 3 && code.starts_with("399") {
            return digits.parse().ok();
        }
    }
    None
}
