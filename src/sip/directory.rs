//! What outlasts a Call-ID: whose MCPTT ID goes with a SIP identity, and what that user asked for.

use std::collections::HashSet;
use std::sync::Arc;

use super::ids::DialogId;
use super::presence::Presence;
use super::terms::AffiliationStatus;
use crate::recent_map::RecentMap;

const MAX_USERS: usize = 100_000;
/// Affiliations and aliases whose result has not come yet.
const MAX_PUBLISHED: usize = 1_024;

enum Binding {
    User(Arc<str>),
    /// Calls have named several users: the identity is that of a server or a gateway.
    Shared,
}

/// The groups or the functional aliases that a PUBLISH asks for.
struct Published {
    publication: Option<u64>,
    uris: Vec<Arc<str>>,
}

#[derive(Default)]
pub(super) struct Directory {
    users: RecentMap<Arc<str>, Binding, MAX_USERS>,
    /// By the SIP identity, and whether they are aliases.
    published: RecentMap<(Arc<str>, bool), Published, MAX_PUBLISHED>,
    /// Pre-established sessions, by the client's identity and a digest of the server's Contact.
    pub sessions: RecentMap<(Option<Arc<str>>, u64), DialogId, MAX_USERS>,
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

    /// Notes the groups or aliases of a PUBLISH.
    pub fn publish(&mut self, sip_identity: &Arc<str>, presence: &Presence) {
        if let Some(listed) = presence.listed() {
            let uris = listed.iter().map(|it| it.uri.clone()).collect();
            let published = Published { publication: presence.publication, uris };
            self.published.insert((sip_identity.clone(), presence.is_about_aliases), published);
        }
    }

    pub fn drop_published(&mut self, sip_identity: &Arc<str>, of_aliases: bool) {
        self.published.remove(&(sip_identity.clone(), of_aliases));
    }

    /// What a PUBLISH asked for and a NOTIFY leaves out, which is how it refuses them.
    pub fn unfulfilled(&mut self, sip_identity: &Arc<str>, notified: &Presence) -> Vec<Arc<str>> {
        use AffiliationStatus::{Activating, Affiliating};
        let key = (sip_identity.clone(), notified.is_about_aliases);
        let (Some(published), Some(entries)) = (self.published.get(&key), notified.listed()) else {
            return Vec::new();
        };
        let listed: HashSet<_> = entries.iter().map(|entry| &entry.uri).collect();
        // A NOTIFY that does not name the PUBLISH may be older than it, and cross it.
        let is_result = match notified.publication {
            Some(_) => notified.publication == published.publication,
            None => published.uris.iter().any(|uri| listed.contains(uri)),
        };
        if !is_result {
            return Vec::new();
        }
        let missing = published.uris.iter().filter(|uri| !listed.contains(uri)).cloned().collect();
        if !entries.iter().any(|entry| matches!(entry.status, Some(Affiliating | Activating))) {
            self.published.remove(&key);
        }
        missing
    }
}
