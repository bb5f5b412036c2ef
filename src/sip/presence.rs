//! Affiliations and functional aliases, in a PIDF body (TS 24.379 9 and 9A).

use std::collections::HashSet;
use std::sync::Arc;

use roxmltree::{Document, Node};

use super::ids::digest;
use super::terms::AffiliationStatus;
use super::uri;
use crate::{keys, xml};

/// A group or a functional alias that a user wants or has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Membership {
    pub uri: Arc<str>,
    /// Only the server gives one.
    pub status: Option<AffiliationStatus>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Presence {
    pub entity: Option<Arc<str>>,
    /// A digest of `p-id` or `p-id-fa`, by which a NOTIFY names the PUBLISH that caused it.
    pub publication: Option<u64>,
    /// `None` if the body is about aliases, or its groups are encrypted.
    pub groups: Option<Vec<Membership>>,
    pub aliases: Vec<Membership>,
    /// It is about aliases and not about groups, even if it lists none.
    pub is_about_aliases: bool,
    pub has_encrypted: bool,
}

impl Presence {
    /// Whether a PIDF body may be ours, and so is worth parsing.
    pub fn may_be_in(text: &str) -> bool {
        ["affiliation", "functionalAlias", "p-id", "PresInfo"]
            .iter()
            .any(|word| text.contains(word))
    }

    pub fn read(document: &Document<'_>) -> Self {
        let root = document.root_element();
        let has_encrypted = keys::is_encrypted_uri(document.input_text());
        let aliases = memberships(root, "functionalAlias", "functionalAliasID");
        let groups = memberships(root, "affiliation", "group");
        let has = |name| xml::standard(root, name).next().is_some();
        let declares = |name| root.namespaces().any(|it| it.uri().contains(name));
        let is_about_aliases = groups.is_empty()
            && (has("functionalAlias")
                || has("p-id-fa")
                || declares("PresInfoFA:") && !declares("PresInfo:") && !has("p-id"));
        let says_nothing = is_about_aliases || groups.is_empty() && has_encrypted;
        let publication = if is_about_aliases { "p-id-fa" } else { "p-id" };
        Self {
            entity: xml::attribute(root, "entity").and_then(uri::identity),
            publication: xml::standard(root, publication).find_map(xml::text).map(digest),
            groups: (!says_nothing).then_some(groups),
            aliases,
            is_about_aliases,
            has_encrypted,
        }
    }

    /// The groups or the aliases, whichever it is about. `None` if they are encrypted.
    pub fn listed(&self) -> Option<&[Membership]> {
        if self.is_about_aliases {
            Some(&self.aliases[..]).filter(|_| !self.has_encrypted)
        } else {
            self.groups.as_deref()
        }
    }
}

/// Each of a user's clients has a tuple, so an entry may come several times.
fn memberships(root: Node<'_, '_>, element: &str, attribute: &str) -> Vec<Membership> {
    let mut seen = HashSet::new();
    let entries = xml::standard(root, element).filter_map(|element| {
        Some((xml::attribute(element, attribute)?, xml::attribute(element, "status")))
    });
    entries
        .filter(|entry| seen.insert(*entry))
        .filter_map(|(uri, status)| {
            Some(Membership {
                uri: uri::identity(uri)?,
                status: status.and_then(AffiliationStatus::parse),
            })
        })
        .collect()
}
