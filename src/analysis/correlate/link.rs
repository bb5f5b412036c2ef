//! Why two things are taken to belong together, and how the best of several reasons is chosen.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Strength {
    /// Nothing else fits.
    Guessed,
    /// Both have a value that is unlikely to be equal by chance.
    Matched,
    /// The signalling says so.
    Declared,
}

impl Strength {
    pub fn name(self) -> &'static str {
        match self {
            Self::Guessed => "guessed",
            Self::Matched => "matched",
            Self::Declared => "declared",
        }
    }
}

/// From the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reason {
    /// The server gives each call a port and an SSRC, and the leg has those of this call.
    ServerPort,
    /// Two legs were told of a talker with the same name at the same moment.
    TalkerName,
    /// Of several legs that fit an RTP stream, this one's control ports are nearest to its ports.
    NearestPort,
    /// A message comes from a new port, and the host has only this leg with that server.
    OnlyLeg,
    /// The leg has the server's port of the SDP, and the address that the client's SIP came from.
    BehindNat,
    /// A Floor Taken has, in its header, the SSRC that was just granted the floor.
    HeaderSsrc,
    /// Two legs were told of a talker with the same SSRC at the same moment.
    TalkerSsrc,
    /// Two legs were sent the same Floor Taken, octet for octet.
    IdenticalTaken,
    /// The server answers from another port than it listens on.
    OtherServerPort,
    /// As `BehindNat`, and the leg's own messages name the dialog's user.
    SameUser,
    /// A message or a stream has the leg's host and SSRC.
    SameSsrc,
    /// Off-network clients send to one address.
    GroupAddress,
    Session,
    Group,
    /// The SDP has the stream's port.
    MediaPort,
    /// The SDP has the client's control port.
    ClientPort,
    /// The SDP has the control ports of both ends.
    BothPorts,
}

impl Reason {
    pub fn strength(self) -> Strength {
        if self <= Self::BehindNat {
            Strength::Guessed
        } else if self <= Self::SameSsrc {
            Strength::Matched
        } else {
            Strength::Declared
        }
    }

    pub fn is_guess(self) -> bool {
        self.strength() == Strength::Guessed
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::ServerPort => "server-port",
            Self::TalkerName => "talker-name",
            Self::NearestPort => "nearest-port",
            Self::OnlyLeg => "only-leg",
            Self::BehindNat => "behind-nat",
            Self::HeaderSsrc => "header-ssrc",
            Self::TalkerSsrc => "talker-ssrc",
            Self::IdenticalTaken => "identical-taken",
            Self::OtherServerPort => "other-server-port",
            Self::SameUser => "same-user",
            Self::SameSsrc => "same-ssrc",
            Self::GroupAddress => "group-address",
            Self::Session => "session",
            Self::Group => "group",
            Self::MediaPort => "media-port",
            Self::ClientPort => "client-port",
            Self::BothPorts => "both-ports",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub reason: Reason,
    pub strength: Strength,
    /// The frame that shows it.
    pub frame: u64,
}

impl Link {
    pub(super) fn new(reason: Reason, frame: u64) -> Self {
        Self { reason, strength: reason.strength(), frame }
    }

    /// A link that depends on another is no stronger than that one.
    pub(super) fn through(self, other: Self) -> Self {
        Self { strength: self.strength.min(other.strength), ..self }
    }

    pub fn is_guess(self) -> bool {
        self.strength == Strength::Guessed
    }
}

/// The candidate with the highest rank. A tie between different candidates gives `None`.
pub(super) fn strongest<T: PartialEq, R: Ord>(
    candidates: impl Iterator<Item = T>,
    rank: impl Fn(&T) -> R,
) -> Option<T> {
    let (mut best, mut is_tie) = (None::<T>, false);
    for candidate in candidates {
        match best.as_ref().map(|best| rank(&candidate).cmp(&rank(best))) {
            None | Some(std::cmp::Ordering::Greater) => (best, is_tie) = (Some(candidate), false),
            Some(std::cmp::Ordering::Equal) => is_tie |= best.as_ref() != Some(&candidate),
            Some(std::cmp::Ordering::Less) => {}
        }
    }
    best.filter(|_| !is_tie)
}

/// The one item, if there is just one.
pub(crate) fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
