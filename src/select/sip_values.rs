//! Where in the tree of a SIP message a name has its values.

use super::path;
use super::scalar::{Probe, Scalar};
use crate::protocol::schema::Item;
use crate::protocol::{Field, Message};

/// Takes a part of a text.
pub(super) type Extract = fn(&str) -> Option<Scalar<'_>>;

#[derive(Clone, Debug)]
pub(crate) enum SipValues {
    /// At each node of `item`, wherever it is, or only where it is a child of `parent`.
    Nodes {
        parent: Option<&'static Item>,
        item: &'static Item,
        extract: Option<Extract>,
    },
    Message(fn(&Message, Probe<'_>) -> bool),
}

impl SipValues {
    pub(super) fn any(&self, message: &Message, probe: Probe<'_>) -> bool {
        match self {
            Self::Message(get) => get(message, probe),
            _ => message.is_sip() && message.tree().any(|field| self.below(None, field, probe)),
        }
    }

    fn below(&self, parent: Option<Field<'_>>, field: Field<'_>, probe: Probe<'_>) -> bool {
        let value = match (self, path::scalar(field)) {
            _ if !self.is_at(parent, field) => None,
            (Self::Nodes { extract: Some(extract), .. }, Some(Scalar::Text(text))) => {
                str::from_utf8(text).ok().and_then(extract)
            }
            (_, value) => value,
        };
        value.is_some_and(&mut *probe)
            || field.children().any(|child| self.below(Some(field), child, probe))
    }

    /// Whether `field`, whose parent is given, has a value of the name.
    pub fn is_at(&self, its_parent: Option<Field<'_>>, field: Field<'_>) -> bool {
        let is = |field: Field<'_>, item| std::ptr::eq(field.node().item, item);
        let Self::Nodes { parent, item, .. } = *self else { return false };
        is(field, item) && parent.is_none_or(|parent| its_parent.is_some_and(|it| is(it, parent)))
    }
}
