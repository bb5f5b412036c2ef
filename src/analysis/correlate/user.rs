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
    fn bare(uri: &str) -> &[u8] {
        let uri = uri.trim_matches(['<', '>', ' ', '\0']).as_bytes();
        let uri = &uri[..memchr::memchr(b';', uri).unwrap_or(uri.len())];
        match uri.iter().position(|octet| matches!(octet, b':' | b'@')) {
            Some(end) if uri[end] == b':' => &uri[end + 1..],
            _ => uri,
        }
    }
    a == b || bare(a).eq_ignore_ascii_case(bare(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_port_is_not_taken_for_what_follows_a_scheme() {
        assert!(same_user("<SIP:Ann@x;user=ip>", "ann@x"));
        assert!(same_user("sip:ann@x:5060", "ann@x:5060"));
        assert!(!same_user("ann@x:5060", "bob@x:5060"));
    }
}
