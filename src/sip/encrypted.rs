//! Reads the XML of a message again with the user's keys, and counts what stays encrypted.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::body::Contents;
use super::message::{self, Headers};
use super::mime::{Completeness, Part};
use super::parsed::SipMessage;
use crate::keys::{DecryptFailure, Keys, XmlKeys};
use crate::text::counted;

const MAX_USERS: usize = 256;

pub(crate) struct XmlDecryption {
    keys: XmlKeys,
    /// The latest MCPTT IDs that a log-in has shown in the clear.
    users: VecDeque<Arc<str>>,
    /// Counts of messages.
    failures: BTreeMap<DecryptFailure, u64>,
}

impl XmlDecryption {
    pub fn new(keys: Keys) -> Self {
        Self { keys: XmlKeys::new(keys), users: VecDeque::new(), failures: BTreeMap::new() }
    }

    /// `sip` was read from `octets`.
    pub fn apply(&mut self, sip: &mut SipMessage, octets: &[u8]) {
        let Some(contents) = &mut sip.contents else { return };
        let holder = contents.info.as_ref().and_then(|info| info.token_holder.uri());
        for user in holder.iter().chain(&contents.uploader) {
            if !self.users.contains(user) {
                self.users.truncate(MAX_USERS - 1);
                self.users.push_front(user.clone());
            }
        }
        if !contents.has_encrypted {
            return;
        }
        let Some(end) = message::end_of_headers(octets) else { return };
        let named = [&holder, &contents.uploader, &sip.from, &sip.to];
        let named: Vec<_> = named.into_iter().filter_map(Option::as_deref).collect();
        let earlier: Vec<_> = self.users.iter().map(|user| &**user).collect();
        let head = message::text(&octets[..end]);
        let completeness = if contents.has_gaps { Completeness::Cut } else { Completeness::Whole };
        let body = Part::after(&Headers::parse(&head), &octets[end..], completeness);
        let mut has_opened = false;
        let plain = Contents::read_decrypted(body, &mut |document| {
            self.keys.decrypt(document, &named, &earlier).inspect(|_| has_opened = true)
        });
        if has_opened {
            sip.refers_to_bye |= plain.asks_bye;
            sip.service = plain.service.or(sip.service);
            **contents = plain;
        }
        if let Some(failure) = self.keys.failure.take() {
            *self.failures.entry(failure).or_default() += 1;
        }
    }

    /// A line for each cause.
    pub fn finish(self) -> impl Iterator<Item = String> {
        self.failures.into_iter().map(|(failure, count)| {
            format!("XML in {} stayed encrypted: {failure}", counted(count, "SIP message"))
        })
    }
}
