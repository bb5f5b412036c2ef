//! The older and contested codings that are understood, and what is said of each.

use crate::finding::{Code, Finding};
use crate::protocol::tables::mcpt::MCPT;
use crate::rtcp::WORD;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Legacy {
    FormerName,
    NoSsrc,
    Release13Id,
    GroupAsField3,
    GroupAsField2,
    PckAsField7,
    OneLengthOctet,
    TwoLengthOctets,
    TwoEntryLengthOctets,
    SsrcsWithoutLength,
    SsrcsWithTwoSpare,
    StatusWithUser,
    BareSsrc,
}

impl Legacy {
    /// Adds the finding, unless the message has one already.
    pub fn report(self, offset: usize, findings: &mut Vec<Finding>) {
        let (size, clause, text) = match self {
            Self::FormerName => {
                (WORD, "8.4.1", "the name is MCCP, as in early Release 13; it is now MCMC")
            }
            Self::NoSsrc => (
                WORD,
                "8.4.7",
                "the name follows the length with no SSRC, as the figure draws it; 8.1.2 has an \
                 SSRC there",
            ),
            Self::Release13Id => (
                1,
                "8.2.3.1",
                "the field IDs count from 102, as in early Release 13; they now count from 0",
            ),
            Self::GroupAsField3 => {
                (1, "8.4.3.1", "the group has ID 3, as in early Release 13; it now has ID 2")
            }
            Self::GroupAsField2 => (
                1,
                "8.5.4",
                "ID 2 holds a URI, which is taken for the group; the specification gives that \
                 field no ID",
            ),
            Self::PckAsField7 => {
                (1, "8.3.3.1", "the PCK I_MESSAGE has ID 7, as in a draft; it has ID 192")
            }
            Self::OneLengthOctet => (
                1,
                "8.1.3",
                "field 195 has one length octet, as its figure draws it; IDs from 192 have two",
            ),
            Self::TwoLengthOctets => (
                1,
                "8.2.3.24",
                "field 22 has two length octets, as its figure draws it; IDs below 192 have one",
            ),
            Self::TwoEntryLengthOctets => (
                1,
                "8.2.3.24",
                "the entries have two length octets, as the figure draws them; most stacks send \
                 one",
            ),
            Self::SsrcsWithoutLength => (
                1,
                "8.2.3.18",
                "the List of SSRCs has no length octet; the count should follow a length",
            ),
            Self::SsrcsWithTwoSpare => {
                (1, "8.2.3.18", "the List of SSRCs has two spare octets; it should have one")
            }
            Self::StatusWithUser => (
                1,
                "8.5.3.2",
                "a User ID follows the status, as the figure draws it; the text fixes the length \
                 at 2",
            ),
            Self::BareSsrc => (
                WORD,
                "8.2.5",
                "the queued participant's SSRC is four bare octets; as a field it has ID 14 and a \
                 length",
            ),
        };
        if findings.iter().all(|finding| finding.code != Code::LegacyEncoding) {
            findings.push(
                Finding::new(Code::LegacyEncoding, offset..offset + size, text)
                    .under(MCPT.cite(clause)),
            );
        }
    }
}
