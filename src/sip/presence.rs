//! Affiliations and functional aliases, in a PIDF body (TS 24.379 9 and 9A).

use std::collections::HashSet;
use std::sync::Arc;

use roxmltree::{Document, Node};

use super::ids::digest;
use super::terms::AffiliationStatus;
use super::uri;
use crate::xml;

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
    /// A digest of `p-id`, by which a NOTIFY names the PUBLISH that caused it.
    pub publication: Option<u64>,
    /// `None` if the body is about aliases, or its groups are encrypted.
    pub groups: Option<Vec<Membership>>,
    pub aliases: Vec<Membership>,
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
        let has_encrypted = uri::is_encrypted(document.input_text());
        let aliases = memberships(root, "functionalAlias", "functionalAliasID");
        let groups = memberships(root, "affiliation", "group");
        let of_aliases = !aliases.is_empty() || xml::standard(root, "p-id-fa").next().is_some();
        let says_nothing = groups.is_empty() && (has_encrypted || of_aliases);
        Self {
            entity: xml::attribute(root, "entity").and_then(uri::identity),
            publication: xml::standard(root, "p-id").find_map(xml::text).map(digest),
            groups: (!says_nothing).then_some(groups),
            aliases,
            has_encrypted,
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
