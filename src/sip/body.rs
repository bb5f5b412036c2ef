//! What is kept of the body of a SIP message, from all its parts.

use std::sync::Arc;

use roxmltree::Document;

use super::info::{Info, Named};
use super::mime::{self, Completeness, Part};
use super::presence::Presence;
use super::sdp::Sdp;
use super::terms::Service;
use super::{faults, message, uri};
use crate::keys::{self, IMessage};
use crate::protocol::Redactor;
use crate::protocol::schema::Party;
use crate::xml;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Contents {
    /// The service that a part's type or the SDP names.
    pub service: Option<Service>,
    pub sdp: Option<Sdp>,
    pub info: Option<Info>,
    pub presence: Option<Presence>,
    /// Of a resource list (RFC 5366): the users who are called, or the target of a REFER.
    pub targets: Vec<Arc<str>>,
    /// A target has `method=BYE`.
    pub asks_bye: bool,
    /// The client that an I_MESSAGE names as the sender of its CSK.
    pub uploader: Option<Arc<str>>,
    pub has_encrypted: bool,
    /// A part could not be read, so the absence of something proves nothing.
    pub has_gaps: bool,
}

/// Gives the plain text of a document that has encrypted values.
type Decrypt<'a> = &'a mut dyn FnMut(&Document<'_>) -> Option<String>;

/// The last mcptt-info that was read, and its octets. A capture in a core network has the same one
/// on each hop, and XML is the dearest part of a message.
#[derive(Default)]
pub(crate) struct LastInfo(Vec<u8>, Option<Info>);

struct XmlReader<'a> {
    decrypt: Decrypt<'a>,
    last: &'a mut LastInfo,
}

impl Contents {
    pub fn read(body: Part<'_>, last: &mut LastInfo) -> Self {
        Self::read_by(body, &mut XmlReader { decrypt: &mut |_| None, last })
    }

    pub fn read_decrypted(body: Part<'_>, decrypt: Decrypt<'_>) -> Self {
        Self::read_by(body, &mut XmlReader { decrypt, last: &mut LastInfo::default() })
    }

    fn read_by(body: Part<'_>, reader: &mut XmlReader<'_>) -> Self {
        let mut contents = Self::default();
        let mut listed_body = None;
        contents.walk(body, &mut listed_body, reader);
        // The body for the INVITE that a REFER stands for. Lists inside it are not followed.
        if let Some(listed) = &listed_body {
            contents.walk(listed.part(), &mut None, reader);
        }
        contents
    }

    fn walk(
        &mut self,
        body: Part<'_>,
        listed_body: &mut Option<ListedBody>,
        reader: &mut XmlReader<'_>,
    ) {
        let walked =
            mime::walk(body, &mut |kind, part| self.read_part(kind, part, listed_body, reader));
        self.has_gaps |= walked.is_err() || body.completeness == Completeness::Cut;
    }

    fn read_part(
        &mut self,
        kind: &str,
        part: Part<'_>,
        listed_body: &mut Option<ListedBody>,
        reader: &mut XmlReader<'_>,
    ) {
        let whole_kind = kind;
        let Some(kind) = kind.strip_prefix("application/") else { return };
        if let Some((service, _)) = kind.strip_prefix("vnd.3gpp.").and_then(|it| it.split_once('-'))
        {
            self.service = self.service.or(Service::parse(service));
        }
        match kind {
            "sdp" if self.sdp.is_none() => {
                self.sdp = Sdp::parse(part);
                self.service = self.sdp.and_then(|sdp| sdp.service).or(self.service);
            }
            "vnd.3gpp.mcptt-info+xml"
            | "vnd.3gpp.mcvideo-info+xml"
            | "vnd.3gpp.mcdata-info+xml" => {
                if reader.last.1.is_none() || reader.last.0 != part.octets {
                    reader.last.1 = self.read_xml(part, reader, Info::read);
                    part.octets.clone_into(&mut reader.last.0);
                }
                if let Some(info) = reader.last.1.clone() {
                    self.has_encrypted |= info.has_encrypted;
                    self.info = Some(info);
                }
            }
            "pidf+xml" if Presence::may_be_in(&message::text(part.octets)) => {
                self.presence = self.read_xml(part, reader, Presence::read);
                self.has_encrypted |= self.presence.as_ref().is_some_and(|it| it.has_encrypted);
            }
            "pidf+xml" if part.completeness == Completeness::Whole => {
                self.presence = Some(Presence { groups: Some(Vec::new()), ..Presence::default() });
            }
            "mikey" => {
                let message = IMessage::read(part.octets);
                self.uploader =
                    message.as_ref().and_then(IMessage::uploader).and_then(uri::identity);
            }
            "resource-lists+xml" => {
                for entry in self.read_xml(part, reader, entries).unwrap_or_default() {
                    self.add_target(&entry);
                    if listed_body.is_none() {
                        *listed_body = ListedBody::of(&entry);
                    }
                }
            }
            // Nothing is kept of a location report, say, but it must be well-formed too.
            _ if faults::is_service_xml(whole_kind) => _ = self.read_xml(part, reader, |_| ()),
            _ => {}
        }
    }

    fn read_xml<T>(
        &mut self,
        part: Part<'_>,
        reader: &mut XmlReader<'_>,
        read: fn(&Document<'_>) -> T,
    ) -> Option<T> {
        let found = xml::parse(&message::text(part.octets)).ok().map(|sent| {
            let plain = (reader.decrypt)(&sent);
            read(
                plain.as_deref().and_then(|plain| xml::parse(plain).ok()).as_ref().unwrap_or(&sent),
            )
        });
        self.has_gaps |= found.is_none();
        found
    }

    fn add_target(&mut self, entry: &str) {
        self.has_encrypted |= keys::is_encrypted_uri(entry);
        self.asks_bye |= asks_bye(entry);
        if let Some(target) = uri::identity(uri::without_parameters(entry)) {
            self.targets.push(target);
        }
    }

    /// How many entries its lists have.
    pub fn entries(&self) -> usize {
        let of_presence = |it: &Presence| it.aliases.len() + it.groups.as_ref().map_or(0, Vec::len);
        self.targets.len() + self.presence.as_ref().map_or(0, of_presence)
    }

    /// Leaves only what has a fixed size.
    pub fn drop_lists(&mut self) {
        self.targets = Vec::new();
        self.presence = None;
    }

    /// `listed` is what the request URI and the targets are taken for.
    pub fn redact(&mut self, listed: Party, redactor: &mut Redactor) {
        // Named in full, so that a new member cannot be forgotten here.
        let Self {
            service: _,
            sdp,
            info,
            presence,
            targets,
            uploader,
            asks_bye: _,
            has_encrypted: _,
            has_gaps: _,
        } = self;
        if let Some(sdp) = sdp {
            sdp.control = sdp.control.map(|control| redactor.endpoint(control));
            sdp.media = sdp.media.map(|media| redactor.endpoint(media));
        }
        let mut replace =
            |party, uri: &mut Arc<str>| *uri = redactor.identity(party, uri.as_bytes());
        if let Some(Info {
            session_type: _,
            request_type: _,
            request_uri,
            calling_user,
            calling_group,
            functional_alias,
            token_holder,
            indications: _,
            has_encrypted: _,
        }) = info
        {
            for (party, named) in [
                (Party::Group, calling_group),
                (listed, request_uri),
                (Party::User, calling_user),
                (Party::User, token_holder),
                (Party::Alias, functional_alias),
            ] {
                if let Named::Uri(uri) = named {
                    replace(party, uri);
                }
            }
        }
        if let Some(Presence {
            entity,
            publication: _,
            groups,
            aliases,
            is_about_aliases: _,
            has_encrypted: _,
        }) = presence
        {
            if let Some(entity) = entity {
                replace(Party::User, entity);
            }
            for group in groups.iter_mut().flatten() {
                replace(Party::Group, &mut group.uri);
            }
            for alias in aliases {
                replace(Party::Alias, &mut alias.uri);
            }
        }
        if let Some(uploader) = uploader {
            replace(Party::User, uploader);
        }
        for target in targets {
            replace(listed, target);
        }
    }
}

/// Whether a URI that is referred to has `method=BYE`, as a parameter or as a header.
pub(super) fn asks_bye(target: &str) -> bool {
    message::parameter(uri::without_headers(target), "method") == Some("BYE")
        || uri::header(target, "method").is_some_and(|method| method == b"BYE")
}

pub(super) fn entries(document: &Document<'_>) -> Vec<String> {
    let entries = xml::standard(document.root(), "entry");
    entries.filter_map(|entry| xml::attribute(entry, "uri")).map(String::from).collect()
}

/// The `body` header of a URI in a resource list (RFC 3261 19.1.1).
pub(super) struct ListedBody {
    kind: String,
    octets: Vec<u8>,
}

impl ListedBody {
    pub fn part(&self) -> Part<'_> {
        let Self { kind, octets } = self;
        Part { kind, encoding: "", is_base64: false, octets, completeness: Completeness::Whole }
    }

    pub fn of(entry: &str) -> Option<Self> {
        let octets = uri::header(entry, "body")?;
        let kind = match uri::header(entry, "content-type") {
            Some(kind) => message::text(&kind).into_owned(),
            // With no type, the body itself shows whether it has parts.
            None => match message::text(&octets).trim_start().strip_prefix("--") {
                Some(rest) => format!("multipart/mixed;boundary={}", rest.lines().next()?),
                None => "application/vnd.3gpp.mcptt-info+xml".into(),
            },
        };
        Some(Self { kind, octets })
    }
}
