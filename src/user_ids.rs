//! The MCPTT or MCData ID behind each SIP identity, so that a view gives each person one name.

use std::sync::Arc;

use crate::recent_map::RecentMap;
use crate::uri::{UriKey, same_uri};

/// The value is `None` where several users share a SIP identity.
#[derive(Default)]
pub(crate) struct UserIds(RecentMap<UriKey, Option<Arc<str>>>);

impl UserIds {
    /// A user who is only called by the SIP identity, as some servers do, adds nothing.
    pub fn add(&mut self, sip_identity: Option<&str>, user: Option<&Arc<str>>) {
        let Some((identity, user)) = sip_identity.zip(user).filter(|(a, b)| !same_uri(a, b)) else {
            return;
        };
        let key = UriKey::of(identity);
        match self.0.get(&key) {
            None => self.0.insert(key, Some(user.clone())),
            Some(Some(known)) if !same_uri(known, user) => self.0.insert(key, None),
            Some(_) => {}
        }
    }

    /// The ID of the only user with this SIP identity, or else `name` itself.
    pub fn get<'a>(&'a self, name: &'a Arc<str>) -> &'a Arc<str> {
        self.0.get(&UriKey::of(&**name)).and_then(Option::as_ref).unwrap_or(name)
    }
}
