//! The control channel and the audio port of a session description (TS 24.380 12 and 14).

use std::net::{IpAddr, SocketAddr};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Description {
    pub control: SocketAddr,
    pub media: Option<SocketAddr>,
    pub parameters: Parameters,
}

/// One `m=` section, in lower case.
struct Section<'a>(&'a str);

impl Section<'_> {
    fn words(&self) -> impl Iterator<Item = &str> {
        self.0.lines().next().unwrap_or_default().split_whitespace()
    }

    fn address(&self) -> Option<IpAddr> {
        let connection = self.0.lines().find_map(|line| line.strip_prefix("c="))?;
        connection
            .split_whitespace()
            .nth(2)?
            .split('/')
            .next()?
            .trim_matches(['[', ']'])
            .parse()
            .ok()
    }

    /// Port 0 rejects the stream.
    fn endpoint(&self, session: &Section<'_>) -> Option<SocketAddr> {
        let port =
            self.words().nth(1)?.split('/').next()?.parse().ok().filter(|&port| port != 0)?;
        Some(SocketAddr::new(self.address().or(session.address())?, port))
    }
}

impl Description {
    /// `None` if there is no MCPTT control channel.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_ascii_lowercase();
        let mut sections = text.split("\nm=").map(Section);
        let session = sections.next()?;
        let of_kind =
            |kind| sections.clone().filter(move |section| section.words().next() == Some(kind));
        let mut channels =
            of_kind("application").filter(|section| section.words().nth(3) == Some("mcptt"));
        let (control, section) =
            channels.find_map(|section| Some((section.endpoint(&session)?, section)))?;
        let mut parameters = Parameters::default();
        for line in section.0.lines().filter_map(|line| line.strip_prefix("a=fmtp:")) {
            parameters.read(line);
        }
        Some(Self {
            control,
            media: of_kind("audio").find_map(|section| section.endpoint(&session)),
            parameters,
        })
    }
}
