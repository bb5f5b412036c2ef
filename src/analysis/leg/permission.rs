//! Whether a client may talk, by what has been said on its leg (TS 24.380 6.2.4).

use crate::evidence::{FloorFields, Kind, Stamp};

/// "No permission to send a Media Burst", in Floor Revoke.
const NO_PERMISSION: u32 = 3;

/// The message from which the client knew that it has not the floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Notice {
    pub at: Stamp,
    pub kind: Kind,
    pub name: Option<&'static str>,
    pub selected: bool,
    /// It took the floor away or refused it, and did not merely say who has it.
    pub is_explicit_refusal: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Permission {
    #[default]
    Unknown,
    Has,
    /// It had the floor, and has not yet answered the Floor Revoke.
    Revoked(Notice),
    Lacks(Notice),
}

impl Permission {
    pub fn notice(self) -> Option<Notice> {
        match self {
            Self::Revoked(notice) | Self::Lacks(notice) => Some(notice),
            Self::Unknown | Self::Has => None,
        }
    }

    /// `notice` is the message's own. `ends_burst` says whether an Idle, a Taken or a Release Multi
    /// Talker would take the floor from this client.
    pub fn after(self, fields: &FloorFields, notice: Notice, ends_burst: bool) -> Self {
        let explicit = Notice { is_explicit_refusal: true, ..notice };
        let first_explicit =
            self.notice().filter(|old| old.is_explicit_refusal).unwrap_or(explicit);
        match (fields.kind, self) {
            (Kind::Granted, _) => Self::Has,
            (Kind::Encrypted | Kind::Connect | Kind::Disconnect, _) => Self::Unknown,
            (Kind::Request, Self::Lacks(old)) => {
                Self::Lacks(Notice { is_explicit_refusal: false, ..old })
            }
            (Kind::Revoke, Self::Has | Self::Revoked(_)) => Self::Revoked(first_explicit),
            (Kind::Revoke, Self::Unknown) if !fields.has_cause(NO_PERMISSION) => {
                Self::Revoked(explicit)
            }
            (Kind::Deny | Kind::QueueInfo, Self::Has) => self,
            (Kind::Revoke | Kind::Release | Kind::Deny | Kind::QueueInfo, _) => {
                Self::Lacks(first_explicit)
            }
            (Kind::Idle | Kind::Taken, Self::Has | Self::Unknown) if fields.partial => {
                Self::Unknown
            }
            (Kind::Idle | Kind::Taken | Kind::ReleaseMultiTalker, _) if ends_burst => match self {
                Self::Has | Self::Revoked(_) => Self::Lacks(first_explicit),
                Self::Unknown => Self::Lacks(notice),
                Self::Lacks(_) => self,
            },
            _ => self,
        }
    }
}
