//! A transaction in words, for every view that shows one. Identities in them are escaped.

use std::sync::Arc;

use super::codes;
use super::info::Indication;
use super::presence::Membership;
use super::terms::{AffiliationStatus, Method, Package, RequestType, Service, SessionType};
use super::transaction::{Captured, Disposition, Purpose, Transaction};
use crate::role::Role;
use crate::text::escaped;

/// The rest of a longer list is counted.
const MAX_LISTED: usize = 4;

/// How a view shows an identity, for instance without its scheme and domain.
pub(crate) type Naming<'a> = &'a dyn Fn(&str) -> String;

impl Transaction {
    /// `emergency group call to sip:fire@example.org`
    pub fn request_in_words(&self) -> String {
        self.request_naming(&escaped)
    }

    /// As [`Self::request_in_words`]. It is for `name` to make an identity safe to show.
    pub fn request_naming(&self, name: Naming<'_>) -> String {
        let mut words = match self.purpose {
            Purpose::Register if self.withdraws => "deregister".into(),
            Purpose::Register => "register".into(),
            Purpose::Authorise if self.withdraws => "log off".into(),
            Purpose::Authorise => "log in".into(),
            Purpose::Subscribe if self.withdraws => format!("unsubscribe from {}", self.topic()),
            Purpose::Subscribe => format!("subscribe to {}", self.topic()),
            Purpose::Affiliate => self.affiliation(name),
            Purpose::Notify => self.notification(name),
            Purpose::PreEstablish => "pre-establish a session".into(),
            Purpose::Call => self.call(name),
            Purpose::Upgrade => self.change("upgrade to", Indication::Set, name),
            Purpose::Downgrade => self.change("cancel", Indication::Cancelled, name),
            Purpose::Refresh => "refresh the session".into(),
            Purpose::Alert => self.alert(name),
            Purpose::Leave => self.leaving(name),
            Purpose::Other if self.is_about_aliases => self.activation(name),
            Purpose::Other if self.service == Service::Mcdata => self.data(name),
            Purpose::Other => self.method.name().into(),
        };
        if self.service != Service::Mcptt {
            words = format!("{}: {words}", self.service.name());
        }
        words.push_str(match self.captured {
            Captured::Whole => "",
            Captured::InPart => " (request read in part)",
            Captured::Not => " (request not captured)",
        });
        words
    }

    /// `403 Forbidden: the user is not affiliated to the group (120)`
    pub fn outcome_in_words(&self) -> String {
        let Some(status) = self.status else { return "no final answer in the capture".into() };
        let mut words = match codes::phrase(status) {
            Some(phrase) => format!("{status} {phrase}"),
            None => status.to_string(),
        };
        match (self.warning, self.disposition()) {
            (Some(warning), _) => words.push_str(&match warning.meaning() {
                Some(meaning) => format!(": {meaning} ({})", warning.code()),
                None => format!(": warning {}", warning.code()),
            }),
            (None, Some(Disposition::TryAgain)) => words.push_str(": asked to try again"),
            (None, Some(Disposition::Cancelled)) => words.push_str(": the caller gave up"),
            // The result comes in a NOTIFY.
            (None, Some(Disposition::Accepted)) if self.publishes_list() => {
                words.push_str(": received");
            }
            (None, _) => {}
        }
        words
    }

    fn topic(&self) -> &'static str {
        match self.package {
            Some(Package::Presence) if self.is_about_aliases => "functional aliases",
            Some(Package::Presence) => "affiliations",
            Some(Package::Settings) => "service settings",
            Some(Package::Conference) => "who is in the call",
            Some(Package::Documents) => "documents and keys",
            Some(Package::Refer) => "the progress of a REFER",
            None => "events",
        }
    }

    fn affiliation(&self, name: Naming<'_>) -> String {
        match self.affiliations.as_deref() {
            _ if self.withdraws => "end all affiliations".into(),
            Some([]) => "end all affiliations".into(),
            Some(groups) => format!("affiliate to {}", list(groups.iter().map(|it| &it.uri), name)),
            None => "affiliate".into(),
        }
    }

    fn activation(&self, name: Naming<'_>) -> String {
        let aliases = list(self.aliases.iter().map(|it| &it.uri), name);
        match (self.withdraws, self.aliases.is_empty()) {
            (true, _) => "deactivate all aliases".into(),
            (false, true) => "change the active aliases".into(),
            (false, false) => format!("activate alias {aliases}"),
        }
    }

    fn notification(&self, name: Naming<'_>) -> String {
        let mut clauses = by_status(self.affiliations.as_deref().unwrap_or_default(), name);
        if !self.not_affiliated.is_empty() {
            clauses.push(format!("not affiliated: {}", list(self.not_affiliated.iter(), name)));
        }
        for clause in by_status(&self.aliases, name) {
            clauses.push(format!("alias {clause}"));
        }
        if !self.not_activated.is_empty() {
            clauses.push(format!("alias not activated: {}", list(self.not_activated.iter(), name)));
        }
        match (clauses.is_empty(), &self.affiliations) {
            (false, _) => clauses.join("; "),
            (true, Some(_)) => "affiliated to no group".into(),
            (true, None) => format!("news of {}", self.topic()),
        }
    }

    fn call(&self, name: Naming<'_>) -> String {
        let mut words = String::new();
        if self.requester == Some(Role::Server) {
            words.push_str("incoming ");
        }
        if let Some(urgency) = self.urgency(Indication::Set) {
            words.push_str(&format!("{urgency} "));
        }
        words.push_str(match self.session_type {
            Some(SessionType::Prearranged) => "group call",
            Some(SessionType::Chat) => "chat group call",
            Some(SessionType::Adhoc) => "ad hoc group call",
            Some(SessionType::Private) => "private call",
            Some(SessionType::FirstToAnswer) => "first-to-answer call",
            Some(SessionType::AmbientListening) => "ambient listening call",
            None => "call",
        });
        let by_client = self.requester != Some(Role::Server);
        if by_client && self.group.is_none() && !self.called_users.is_empty() {
            words.push_str(&format!(" to {}", list(self.called_users.iter(), name)));
        }
        words.push_str(&self.parties("to", name));
        if let Some(alias) = &self.functional_alias {
            words.push_str(&format!(" as {}", name(alias)));
        }
        words
    }

    fn data(&self, name: Naming<'_>) -> String {
        use RequestType::*;
        let what = match self.request_type {
            Some(OneToOneSds | GroupSds | AdhocGroupSds) => "short message",
            Some(OneToOneFd | GroupFd) => "file",
            Some(OneToOneSdsSession | GroupSdsSession) => "session for short messages",
            Some(IpConnectivity) => "IP connection",
            Some(StorageDiscovery) => "ask where files are stored",
            Some(StorageAnswer) => "where files are stored",
            Some(Notify) => "notification",
            None if self.method == Method::Message => "message",
            Some(AliasStatus) | None => self.method.name(),
        };
        let incoming = if self.requester == Some(Role::Server) { "incoming " } else { "" };
        let mut words = format!("{incoming}{what}");
        if !self.called_users.is_empty() {
            words.push_str(&format!(" to {}", list(self.called_users.iter(), name)));
        }
        words + &self.parties(if self.called_users.is_empty() { "to" } else { "in" }, name)
    }

    fn change(&self, verb: &str, to: Indication, name: Naming<'_>) -> String {
        format!("{verb} {}{}", self.urgency(to).unwrap_or_default(), self.parties("in", name))
    }

    fn alert(&self, name: Naming<'_>) -> String {
        let verb = match self.indications.alert {
            Some(Indication::Cancelled) => "cancel ",
            Some(Indication::Encrypted) => "raise or cancel ",
            _ => "",
        };
        let kind = if self.indications.is_adhoc_alert { "ad hoc " } else { "" };
        format!("{verb}{kind}emergency alert{}", self.parties("in", name))
    }

    fn leaving(&self, name: Naming<'_>) -> String {
        let (what, preposition) = match (self.method, self.requester) {
            (Method::Cancel, _) => ("give up the call", "to"),
            (Method::Refer, _) => ("leave the call", "in"),
            (_, Some(Role::Server)) => ("the server ends the call", "in"),
            _ => ("hang up", "and leave"),
        };
        format!("{what}{}", self.parties(preposition, name))
    }

    fn urgency(&self, wanted: Indication) -> Option<&'static str> {
        if self.indications.emergency == Some(wanted) {
            Some("emergency")
        } else {
            (self.indications.imminent_peril == Some(wanted)).then_some("imminent peril")
        }
    }

    /// ` to GROUP from CALLER`, as far as they are known.
    fn parties(&self, preposition: &str, name: Naming<'_>) -> String {
        let mut words = String::new();
        for (preposition, party) in [(preposition, &self.group), ("from", &self.caller)] {
            if let Some(party) = party {
                words.push_str(&format!(" {preposition} {}", name(party)));
            }
        }
        words
    }
}

/// `affiliated: a, b`, for each status in the order of its first appearance.
fn by_status(memberships: &[Membership], name: Naming<'_>) -> Vec<String> {
    let mut statuses = Vec::new();
    for membership in memberships {
        if !statuses.contains(&membership.status) {
            statuses.push(membership.status);
        }
    }
    let clause = |status: Option<_>| {
        let uris = memberships.iter().filter(|it| it.status == status).map(|it| &it.uri);
        format!("{}: {}", status.map_or("listed", AffiliationStatus::name), list(uris, name))
    };
    statuses.into_iter().map(clause).collect()
}

fn list<'a>(mut uris: impl Iterator<Item = &'a Arc<str>>, name: Naming<'_>) -> String {
    let shown: Vec<_> = uris.by_ref().take(MAX_LISTED).map(|uri| name(uri)).collect();
    match uris.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
