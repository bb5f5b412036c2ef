//! A request and its outcome, in the user's terms.

use std::sync::Arc;

use super::codes::Warning;
use super::ids::{CallId, DialogId};
use super::info::Indications;
use super::presence::Membership;
use super::terms::{Method, Package, RequestType, Service, SessionType};
use crate::net::Route;
use crate::role::Role;
use crate::time::{Interval, Moment};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Register,
    Authorise,
    Subscribe,
    Affiliate,
    Notify,
    PreEstablish,
    Call,
    Upgrade,
    Downgrade,
    Refresh,
    Alert,
    Leave,
    Other,
}

impl Purpose {
    pub fn name(self) -> &'static str {
        match self {
            Self::Register => "register",
            Self::Authorise => "authorise",
            Self::Subscribe => "subscribe",
            Self::Affiliate => "affiliate",
            Self::Notify => "notify",
            Self::PreEstablish => "pre-establish",
            Self::Call => "call",
            Self::Upgrade => "upgrade",
            Self::Downgrade => "downgrade",
            Self::Refresh => "refresh",
            Self::Alert => "alert",
            Self::Leave => "leave",
            Self::Other => "other",
        }
    }
}

/// How much of a request the capture has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Captured {
    Whole,
    /// Some of its body is cut off or unreadable.
    InPart,
    /// Only responses tell of it.
    Not,
}

#[derive(Clone, Debug)]
pub(crate) struct Transaction {
    /// Its first sending on its first hop. If it was not captured, the first response.
    pub request: Moment,
    pub captured: Captured,
    /// The way that the request went.
    pub route: Route,
    /// Between two servers, the client's part is played by the one nearer to it.
    pub requester: Option<Role>,
    /// For a REFER, the session that it acts on.
    pub dialog: DialogId,
    /// Its own Call-ID, as a digest and, unless it is redacted, as text.
    pub own_call: CallId,
    pub call_id: Option<Arc<str>>,
    pub service: Service,
    pub method: Method,
    pub purpose: Purpose,
    pub package: Option<Package>,
    /// It ends a registration, publication or subscription: `Expires: 0`.
    pub withdraws: bool,
    /// A 180 shows that a person had to answer.
    pub rang: bool,
    /// The final status, and its frame.
    pub status: Option<u16>,
    pub answer: Option<Moment>,
    pub warning: Option<Warning>,
    /// The MCPTT ID of the client, whether it sent the request or received it.
    pub user: Option<Arc<str>>,
    /// The client's identity in From or To. The requester's, if the client is not known.
    pub sip_identity: Option<Arc<str>>,
    /// In a request to a client, the MCPTT ID of the user who caused it.
    pub caller: Option<Arc<str>>,
    pub group: Option<Arc<str>>,
    pub called_users: Vec<Arc<str>>,
    pub session_type: Option<SessionType>,
    pub functional_alias: Option<Arc<str>>,
    pub indications: Indications,
    /// The groups that a PUBLISH wants, or that a NOTIFY reports.
    pub affiliations: Option<Vec<Membership>>,
    /// In a NOTIFY, the groups that the PUBLISH before it wanted and that it does not list.
    pub not_affiliated: Vec<Arc<str>>,
    /// The functional aliases that a PUBLISH wants, or that a NOTIFY reports.
    pub aliases: Vec<Membership>,
    /// As `not_affiliated`, for aliases.
    pub not_activated: Vec<Arc<str>>,
    /// It is about functional aliases, even if it lists none.
    pub is_about_aliases: bool,
    /// Of MCData.
    pub request_type: Option<RequestType>,
}

/// What a final status means for the requester.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Disposition {
    Accepted,
    /// A challenge, a redirection or the like: a step on the way, and no failure.
    TryAgain,
    /// The requester gave up.
    Cancelled,
    Failed,
}

impl Transaction {
    pub fn disposition(&self) -> Option<Disposition> {
        Some(match self.status? {
            ..300 => Disposition::Accepted,
            300..=305 | 401 | 407 | 422 | 423 | 491 | 494 => Disposition::TryAgain,
            487 => Disposition::Cancelled,
            _ => Disposition::Failed,
        })
    }

    /// Whether it asks for affiliations or aliases, whose result comes in a NOTIFY.
    pub(super) fn publishes_list(&self) -> bool {
        self.purpose == Purpose::Affiliate
            || self.method == Method::Publish && self.is_about_aliases
    }

    /// Whether it is a call or an upgrade that failed.
    pub fn is_refused(&self) -> bool {
        matches!(self.purpose, Purpose::Call | Purpose::Upgrade)
            && self.disposition() == Some(Disposition::Failed)
    }

    /// From the request to the final response, if the capture shows both, and in that order.
    pub fn time_taken(&self) -> Option<Interval> {
        let taken = self.answer?.time - self.request.time;
        (self.captured != Captured::Not && taken >= Interval(0)).then_some(taken)
    }
}
