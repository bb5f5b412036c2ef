//! What outlasts a Call-ID: whose MCPTT ID goes with a SIP identity, and what that user asked for.

use std::collections::HashSet;
use std::sync::Arc;

use super::ids::DialogId;
use super::presence::Presence;
use super::recent::Recent;
use super::terms::AffiliationStatus;

const MAX_USERS: usize = 100_000;
/// Affiliations whose result has not come yet.
const MAX_PENDING_AFFILIATIONS: usize = 1_024;

enum Binding {
    User(Arc<str>),
    /// Calls have named several users: the identity is that of a server or a gateway.
    Shared,
}

struct PendingAffiliation {
    publication: Option<u64>,
    groups: Vec<Arc<str>>,
}

#[derive(Default)]
pub(super) struct Directory {
    users: Recent<Arc<str>, Binding, MAX_USERS>,
    pending_affiliations: Recent<Arc<str>, PendingAffiliation, MAX_PENDING_AFFILIATIONS>,
    /// Pre-established sessions, by the client's identity and a digest of the server's Contact.
    pub sessions: Recent<(Option<Arc<str>>, u64), DialogId, MAX_USERS>,
}

impl Directory {
    pub fn mcptt_id(&self, sip_identity: &str) -> Option<Arc<str>> {
        match self.users.get(sip_identity)? {
            Binding::User(user) => Some(user.clone()),
            Binding::Shared => None,
        }
    }

    /// A client says who uses it now. That may be someone else than before.
    pub fn log_in(&mut self, sip_identity: &Arc<str>, user: &Arc<str>) {
        self.users.insert(sip_identity.clone(), Binding::User(user.clone()));
    }

    /// A call names the user on this side.
    pub fn observe(&mut self, sip_identity: &Arc<str>, user: &Arc<str>) {
        let binding = match self.users.get(sip_identity) {
            Some(Binding::User(known)) if known != user => Binding::Shared,
            Some(Binding::Shared) => Binding::Shared,
            _ => Binding::User(user.clone()),
        };
        self.users.insert(sip_identity.clone(), binding);
    }

    /// Notes the groups of a PUBLISH.
    pub fn request_affiliation(&mut self, sip_identity: &Arc<str>, presence: &Presence) {
        if let Some(groups) = &presence.groups {
            let groups = groups.iter().map(|group| group.uri.clone()).collect();
            let request_affiliation =
                PendingAffiliation { publication: presence.publication, groups };
            self.pending_affiliations.insert(sip_identity.clone(), request_affiliation);
        }
    }

    pub fn drop_pending_affiliation(&mut self, sip_identity: &Arc<str>) {
        self.pending_affiliations.remove(sip_identity);
    }

    /// The groups that were wished for and that a NOTIFY leaves out, which is how it refuses them.
    pub fn unfulfilled(&mut self, sip_identity: &Arc<str>, notified: &Presence) -> Vec<Arc<str>> {
        let (Some(request_affiliation), Some(groups)) =
            (self.pending_affiliations.get(sip_identity), &notified.groups)
        else {
            return Vec::new();
        };
        let listed: HashSet<_> = groups.iter().map(|group| &group.uri).collect();
        // A NOTIFY that does not name the PUBLISH may be older than it, and cross it.
        let is_result = match notified.publication {
            Some(_) => notified.publication == request_affiliation.publication,
            None => request_affiliation.groups.iter().any(|group| listed.contains(group)),
        };
        if !is_result {
            return Vec::new();
        }
        let missing = request_affiliation
            .groups
            .iter()
            .filter(|group| !listed.contains(group))
            .cloned()
            .collect();
        if groups.iter().all(|group| group.status != Some(AffiliationStatus::Affiliating)) {
            self.pending_affiliations.remove(sip_identity);
        }
        missing
    }
}
