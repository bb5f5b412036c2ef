//! Follows a path of JSON keys through the tree, to the values that the JSON record has there.

use super::scalar::{Probe, Scalar};
use crate::protocol::tree::{Datum, Slot};
use crate::protocol::{Field, Message};

/// Probes the values at any of `paths` below `fields`, in wire order.
#[inline]
pub(super) fn any(message: &Message, paths: &[&str], probe: Probe<'_>) -> bool {
    message.tree().any(|field| paths.iter().any(|path| member(field, path, probe)))
}

/// Goes into `field` if `path` starts with its key.
#[inline]
fn member(field: Field<'_>, path: &str, probe: Probe<'_>) -> bool {
    let Some(rest) = field.key().and_then(|key| path.strip_prefix(key)) else { return false };
    match rest.strip_prefix('.') {
        Some(below) => within(field, below, probe),
        None => rest.is_empty() && within(field, rest, probe),
    }
}

fn within(field: Field<'_>, path: &str, probe: Probe<'_>) -> bool {
    let field = field.inner();
    let is_set = |flag: &Field<'_>| flag.node().datum == Datum::Flag(true);
    match (field.node().datum, path) {
        (Datum::List, _) => field
            .children()
            .any(|entry| entry.node().slot == Slot::Inline && within(entry, path, probe)),
        (_, "") => scalar(field).is_some_and(probe),
        (Datum::Code { value, .. }, "value") => probe(Scalar::Number(value.into())),
        (Datum::Code { name, .. }, "name") => name.map(Scalar::word).is_some_and(probe),
        (Datum::Flags(bits), "value") => probe(Scalar::Number(bits.into())),
        (Datum::Flags(_), "flags") => {
            field.children().filter(is_set).any(|flag| probe(Scalar::word(flag.node().item.key)))
        }
        // The tree may leave out the flags that are clear.
        (Datum::Flags(_), key) => probe(Scalar::Flag(
            field.children().filter(is_set).any(|flag| flag.node().item.key == key),
        )),
        (Datum::Blob(span) | Datum::Unread { value: span, .. }, "hex") => {
            probe(Scalar::Octets(field.resolve(span)))
        }
        (Datum::Unread { id, .. }, "id") => probe(Scalar::Number(id.into())),
        (Datum::Unread { .. }, "text") => {
            let text = field.inline_child().and_then(scalar);
            text.filter(|text| matches!(text, Scalar::Text(_))).is_some_and(probe)
        }
        (Datum::Object | Datum::Blob(_), _) => {
            field.children().any(|part| match part.node().slot {
                Slot::Inline => within(part, path, probe),
                _ => member(part, path, probe),
            })
        }
        _ => false,
    }
}

/// `None` where JSON has `null`.
pub(super) fn scalar(field: Field<'_>) -> Option<Scalar<'_>> {
    Some(match field.node().datum {
        // A code with a text beside it stands for the code.
        Datum::Object => return field.inline_child().map_or(Some(Scalar::Parts(field)), scalar),
        Datum::List | Datum::Blob(_) | Datum::Unread { .. } => Scalar::Parts(field),
        Datum::Flags(bits) => Scalar::Number(bits.into()),
        Datum::Flag(set) => Scalar::Flag(set),
        Datum::Number(number) => Scalar::Number(number),
        Datum::Code { value, name } => Scalar::Code(value, name),
        Datum::Text(span) => Scalar::Text(field.resolve(span)),
        Datum::Octets(span) => Scalar::Octets(field.resolve(span)),
        Datum::Degrees(degrees) => Scalar::Degrees(degrees),
        Datum::Address(address) => Scalar::Address(address),
        Datum::Time(time) => Scalar::Time(time),
        Datum::MaskedText => Scalar::Masked,
        Datum::Masked | Datum::Single => return None,
    })
}
