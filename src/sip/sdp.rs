//! The control channel and the audio port of a session description (TS 24.380 12 and 14).

use std::net::{IpAddr, SocketAddr};

use super::audio::AudioFormats;
use super::ids::digest;
use super::mime::{Completeness, Part};
use super::terms::Service;
use super::{message, scan};

/// Of the `a=fmtp:MCPTT` line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Parameters {
    pub mc_queueing: bool,
    pub mc_priority: Option<u8>,
    pub mc_granted: bool,
    pub mc_implicit_request: bool,
    pub mc_ssrc: Option<u32>,
    pub mc_floor_ssrc: Option<u32>,
    pub mc_no_floor_ctrl: bool,
}

impl Parameters {
    /// The grammar separates them with colons, its example with semicolons, and stacks add spaces.
    fn read(&mut self, line: &str) {
        for parameter in line.split([';', ':', ',', ' ', '\t']) {
            let (name, value) = scan::split_once(parameter, b'=').unwrap_or((parameter, ""));
            match name {
                "mc_queueing" => self.mc_queueing = true,
                "mc_priority" => self.mc_priority = value.parse().ok(),
                "mc_granted" => self.mc_granted = true,
                "mc_implicit_request" => self.mc_implicit_request = true,
                "mc_ssrc" => self.mc_ssrc = value.parse().ok(),
                "mc_floor_ssrc" => self.mc_floor_ssrc = value.parse().ok(),
                "mc_no_floor_ctrl" => self.mc_no_floor_ctrl = true,
                _ => {}
            }
        }
    }
}

/// What is kept of a session description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sdp {
    /// Of its text, so also of its version (RFC 3264 8).
    pub digest: u64,
    /// Of its control channel, even one that is rejected.
    pub service: Option<Service>,
    /// It has a control channel with a port, whether or not the address is one that we can use.
    pub has_control: bool,
    pub control: Option<SocketAddr>,
    pub media: Option<SocketAddr>,
    pub formats: AudioFormats,
    /// Its author wants no audio for now.
    pub is_on_hold: bool,
    pub parameters: Parameters,
}

/// What is read of the session's lines or of one `m=` section, in lower case.
#[derive(Default)]
struct Section<'a> {
    media: &'a str,
    /// `None` too for the port 0 that rejects a stream.
    port: Option<u16>,
    service: Option<Service>,
    /// The first `c=` line.
    connection: Option<&'a str>,
    /// By its direction attribute, if it has one.
    receives: Option<bool>,
    formats: AudioFormats,
    /// `None` without an `a=fmtp` line.
    parameters: Option<Parameters>,
}

impl<'a> Section<'a> {
    /// `line` is what follows `m=`.
    fn new(line: &'a str) -> Self {
        let mut words = line.split_ascii_whitespace();
        let (media, port) = (words.next().unwrap_or_default(), words.next());
        let port = port.and_then(|port| scan::before(port, b'/').parse().ok());
        let mut section = Self { media, port: port.filter(|&port| port != 0), ..Self::default() };
        match media {
            "application" => section.service = words.nth(1).and_then(Service::parse),
            "audio" => section.formats = AudioFormats::listed(words.skip(1)),
            _ => {}
        }
        section
    }

    fn read(&mut self, line: &'a str) {
        if let Some(connection) = line.strip_prefix("c=") {
            self.connection.get_or_insert(connection);
        } else if let "a=sendrecv" | "a=recvonly" | "a=sendonly" | "a=inactive" = line {
            self.receives = Some(line.contains("recv"));
        } else if self.media == "audio" {
            self.formats.read_attribute(line);
        } else if let Some(parameters) = line.strip_prefix("a=fmtp:")
            && self.service.is_some()
        {
            self.parameters.get_or_insert_default().read(parameters);
        }
    }

    /// `None` for a host name.
    fn address(&self, session: &Self) -> Option<IpAddr> {
        let host = self.connection.or(session.connection)?.split_ascii_whitespace().nth(2)?;
        scan::before(host, b'/').trim_matches(['[', ']']).parse().ok()
    }

    /// `None` for a host name, and for the 0.0.0.0 that puts a stream on hold.
    fn endpoint(&self, session: &Self) -> Option<SocketAddr> {
        let address = self.address(session).filter(|address| !address.is_unspecified())?;
        Some(SocketAddr::new(address, self.port?))
    }

    /// RFC 3264 8.2 and 8.4
    fn is_on_hold(&self, session: &Self) -> bool {
        self.port.is_none()
            || self.receives.or(session.receives) == Some(false)
            || self.address(session).is_some_and(|address| address.is_unspecified())
    }
}

/// The session's lines, and the sections that follow them.
fn sections(text: &str) -> (Section<'_>, Vec<Section<'_>>) {
    let (mut session, mut sections) = (Section::default(), Vec::with_capacity(2));
    for line in scan::split(text, b'\n').map(str::trim_ascii_end) {
        match line.strip_prefix("m=") {
            Some(media) => sections.push(Section::new(media)),
            None => sections.last_mut().unwrap_or(&mut session).read(line),
        }
    }
    (session, sections)
}

/// Where a description that travels outside SIP puts floor control.
pub(crate) fn control_in(sdp: &str) -> Option<SocketAddr> {
    let (kind, completeness) = ("application/sdp", Completeness::Whole);
    Sdp::parse(Part { kind, encoding: "", is_base64: false, octets: sdp.as_bytes(), completeness })?
        .control
}

impl Sdp {
    /// `None` if it was cut before the parameters of its control channel were complete.
    pub fn parse(part: Part<'_>) -> Option<Self> {
        let octets = match part.completeness {
            Completeness::Whole => part.octets,
            Completeness::Cut => message::whole_lines(part.octets),
        };
        let text = message::text(octets.trim_ascii()).to_ascii_lowercase();
        let (session, sections) = sections(&text);
        let open = || sections.iter().filter(|section| section.port.is_some());
        let channel = open().find(|section| section.service.is_some());
        let audio = open().find(|section| section.media == "audio");
        let parameters = channel.and_then(|section| section.parameters);
        if part.completeness == Completeness::Cut && parameters.is_none() {
            return None;
        }
        Some(Self {
            digest: digest(&text),
            service: channel.into_iter().chain(&sections).find_map(|section| section.service),
            has_control: channel.is_some(),
            control: channel.and_then(|section| section.endpoint(&session)),
            media: audio.and_then(|section| section.endpoint(&session)),
            formats: audio.map(|section| section.formats).unwrap_or_default(),
            is_on_hold: (audio.or_else(|| sections.iter().find(|it| it.media == "audio")))
                .is_some_and(|section| section.is_on_hold(&session)),
            parameters: parameters.unwrap_or_default(),
        })
    }

    /// Whether the two say the same of all that is kept.
    pub fn is_like(&self, other: &Self) -> bool {
        *self == Self { digest: self.digest, ..*other }
    }
}
