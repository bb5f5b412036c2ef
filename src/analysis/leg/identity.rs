//! Who a client is. Its MCPTT ID and its identity in SIP are two things (TS 24.379 4.5).

use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(crate) struct User {
    /// The MCPTT ID, from SIP or from the leg's own messages.
    pub stated: Option<Arc<str>>,
    /// The MCPTT ID that other legs were told when this one had the floor.
    pub announced: Option<Arc<str>>,
    /// In From or To.
    pub sip_identity: Option<Arc<str>>,
}

impl User {
    pub fn mcptt_id(&self) -> Option<&Arc<str>> {
        self.stated.as_ref().or(self.announced.as_ref())
    }

    /// Whether the two are known to be one.
    pub fn is(&self, other: &Self) -> bool {
        let mut names =
            [&other.stated, &other.announced, &other.sip_identity].into_iter().flatten();
        names.any(|name| self.goes_by(name))
    }

    /// Where there is no IMS, the SIP identity is the MCPTT ID. That they differ says nothing.
    pub fn goes_by(&self, name: &str) -> bool {
        let names = [&self.stated, &self.announced, &self.sip_identity];
        names.into_iter().flatten().any(|own| same_user(own, name))
    }
}

/// Stacks differ in case, scheme, brackets and parameters.
pub(crate) fn same_user(a: &str, b: &str) -> bool {
    fn bare(uri: &str) -> &str {
        let uri = uri.trim_matches(['<', '>', ' ', '\0']);
        let uri = uri.split_once(';').map_or(uri, |(uri, _)| uri);
        match uri.split_once(':') {
            Some((scheme, rest)) if !scheme.contains('@') => rest,
            _ => uri,
        }
    }
    a == b || bare(a).eq_ignore_ascii_case(bare(b))
}
