//! The control channel and the audio port of a session description (TS 24.380 12 and 14).

use std::net::{IpAddr, SocketAddr};

use super::ids::digest;
use super::message;
use super::mime::{Completeness, Part};
use super::terms::Service;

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
            let (name, value) = parameter.split_once('=').unwrap_or((parameter, ""));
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
    pub clock_rate: Option<u32>,
    pub parameters: Parameters,
}

/// The session's lines or one `m=` section, in lower case.
#[derive(Clone, Copy)]
struct Section<'a>(&'a str);

impl<'a> Section<'a> {
    fn word(self, index: usize) -> Option<&'a str> {
        self.0.lines().next()?.split_ascii_whitespace().nth(index)
    }

    fn values(self, prefix: &str) -> impl Iterator<Item = &'a str> {
        self.0.lines().filter_map(move |line| line.strip_prefix(prefix))
    }

    /// Port 0 rejects the stream.
    fn port(self) -> Option<u16> {
        self.word(1)?.split('/').next()?.parse().ok().filter(|&port| port != 0)
    }

    /// `None` for a host name, and for the 0.0.0.0 that puts a stream on hold.
    fn endpoint(self, session: Self) -> Option<SocketAddr> {
        let connection = self.values("c=").next().or_else(|| session.values("c=").next())?;
        let host = connection.split_ascii_whitespace().nth(2)?.split('/').next()?;
        let address: IpAddr = host.trim_matches(['[', ']']).parse().ok()?;
        Some(SocketAddr::new(address, self.port()?)).filter(|_| !address.is_unspecified())
    }

    fn service(self) -> Option<Service> {
        Service::parse(self.word(3).filter(|_| self.word(0) == Some("application"))?)
    }

    fn clock_rate(self) -> Option<u32> {
        let rate = self.values("a=rtpmap:").next()?.split('/').nth(1)?;
        rate.trim_ascii().parse().ok().filter(|&rate| rate != 0)
    }
}

/// Where a description that travels outside SIP puts floor control.
pub(crate) fn control_in(sdp: &str) -> Option<SocketAddr> {
    let (kind, completeness) = ("application/sdp", Completeness::Whole);
    Sdp::parse(Part { kind, encoding: "", octets: sdp.as_bytes(), completeness })?.control
}

impl Sdp {
    /// `None` if it was cut before the parameters of its control channel were complete.
    pub fn parse(part: Part<'_>) -> Option<Self> {
        let octets = match part.completeness {
            Completeness::Whole => part.octets,
            Completeness::Cut => message::whole_lines(part.octets),
        };
        let text = message::text(octets.trim_ascii()).to_ascii_lowercase();
        let mut sections = text.split("\nm=").map(Section);
        let session = sections.next()?;
        let sections: Vec<_> = sections.collect();
        let open = || sections.iter().copied().filter(|section| section.port().is_some());
        let channel = open().find(|section| section.service().is_some());
        let media = open().find(|section| section.word(0) == Some("audio"));
        let mut parameters = Parameters::default();
        let lines: Vec<_> = channel.iter().flat_map(|section| section.values("a=fmtp:")).collect();
        if part.completeness == Completeness::Cut && lines.is_empty() {
            return None;
        }
        for line in lines {
            parameters.read(line);
        }
        Some(Self {
            digest: digest(&text),
            service: channel.iter().chain(&sections).find_map(|section| section.service()),
            has_control: channel.is_some(),
            control: channel.and_then(|section| section.endpoint(session)),
            media: media.and_then(|section| section.endpoint(session)),
            clock_rate: media.and_then(Section::clock_rate),
            parameters,
        })
    }

    /// Whether the two say the same of all that is kept.
    pub fn is_like(&self, other: &Self) -> bool {
        *self == Self { digest: self.digest, ..*other }
    }
}
