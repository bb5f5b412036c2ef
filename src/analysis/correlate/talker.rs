//! Says whether two messages, or a message and a client, are about the same talker.

use crate::evidence::FloorFields;
use crate::uri::{UriKey, UserId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sameness {
    Same,
    Different,
    Unknown,
}

/// What is known of a talker: its SSRCs and its names.
///
/// The first of each is the one that floor control must use, so two of those that differ show two
/// talkers. The others can only confirm: a server may or may not use a client's SIP identity as
/// its name, or the SSRC of its control messages as that of its speech.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Talker {
    ssrcs: [Option<u32>; 2],
    names: [Option<UriKey>; 3],
}

impl Talker {
    pub fn new(ssrc: Option<u32>, name: Option<&UserId>) -> Self {
        Self {
            ssrcs: [ssrc, name.and_then(|name| name.number)],
            names: [name.map(|name| name.key), None, None],
        }
    }

    /// The one that a Floor Taken announces.
    pub fn taken(fields: &FloorFields) -> Self {
        Self::new(fields.ssrc, fields.talker.as_ref())
    }

    /// A client, by its MCPTT ID and by two other names that it may go by.
    pub(super) fn named(names: [Option<&UserId>; 3]) -> Self {
        Self { ssrcs: [None; 2], names: names.map(|name| name.map(|name| name.key)) }
    }

    /// `granted` is the SSRC in its Floor Granted, and `in_header` that of its own messages.
    pub fn with_ssrcs(self, granted: Option<u32>, in_header: Option<u32>) -> Self {
        Self { ssrcs: [granted, in_header], ..self }
    }

    /// Adds what another message about the same talker says.
    pub fn learn(&mut self, other: &Self) {
        self.ssrcs = [0, 1].map(|at| self.ssrcs[at].or(other.ssrcs[at]));
        self.names = [0, 1, 2].map(|at| self.names[at].or(other.names[at]));
    }

    pub fn ssrc(&self) -> Option<u32> {
        self.ssrcs.into_iter().flatten().next()
    }

    pub(super) fn name(&self) -> Option<UriKey> {
        self.names.into_iter().flatten().next()
    }

    /// Two talkers can have one SSRC, and one user two devices, so any difference decides.
    pub fn compare(&self, other: &Self) -> Sameness {
        match (compare(&self.ssrcs, &other.ssrcs), compare(&self.names, &other.names)) {
            (Sameness::Different, _) | (_, Sameness::Different) => Sameness::Different,
            (Sameness::Unknown, Sameness::Unknown) => Sameness::Unknown,
            _ => Sameness::Same,
        }
    }

    pub fn is(&self, other: &Self) -> bool {
        self.compare(other) == Sameness::Same
    }

    pub fn differs_from(&self, other: &Self) -> bool {
        self.compare(other) == Sameness::Different
    }
}

fn compare<T: PartialEq>(own: &[Option<T>], other: &[Option<T>]) -> Sameness {
    if own.iter().any(|value| value.is_some() && other.contains(value)) {
        Sameness::Same
    } else if own[0].is_some() && other[0].is_some() {
        Sameness::Different
    } else {
        Sameness::Unknown
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::Sameness::{Different, Same, Unknown};
    use super::*;

    fn id(text: &str) -> UserId {
        Arc::<str>::from(text).into()
    }

    fn told(ssrc: Option<u32>, name: Option<&str>) -> Talker {
        Talker::new(ssrc, name.map(id).as_ref())
    }

    #[track_caller]
    fn check(a: Talker, b: Talker, expected: Sameness) {
        assert_eq!((a.compare(&b), b.compare(&a)), (expected, expected));
    }

    #[test]
    fn any_difference_makes_two_talkers_and_nothing_in_common_is_unknown() {
        let ann = told(Some(1), Some("sip:ann@x"));
        check(ann, told(None, Some("sip:%61nn@X")), Same);
        check(ann, told(Some(1), None), Same);
        check(ann, told(Some(1), Some("sip:bob@x")), Different);
        check(ann, told(Some(2), Some("sip:ann@x")), Different);
        check(told(Some(1), None), told(None, Some("sip:ann@x")), Unknown);
    }

    #[test]
    fn a_sip_identity_or_the_ssrc_of_a_header_confirms_and_never_contradicts() {
        let client = Talker::named([None, None, Some(&id("sip:1@ims"))]).with_ssrcs(None, Some(7));
        check(client, told(None, Some("sip:1@ims")), Same);
        check(client, told(Some(7), Some("sip:ann@x")), Same);
        check(client, told(None, Some("7")), Same);
        check(client, told(Some(8), Some("sip:ann@x")), Unknown);
    }
}
