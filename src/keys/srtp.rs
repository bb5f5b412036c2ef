//! The session keys that may open SRTP (RFC 3711 4.3, TS 33.180 7.4).

use super::derive::{Key, Master};
use super::keyring::{Keys, lock};
use super::mikey::KeyId;
use super::store::{Complete, Tgk};
use crate::rtcp::Suite;

// The labels of SRTP's session keys (RFC 3711 4.3.1).
const ENCRYPTION: u8 = 0;
const AUTHENTICATION: u8 = 1;
const SALT: u8 = 2;

/// GCM uses 12 octets of the salt and no authentication key. It has no `Debug`, so that it cannot
/// end up in any output.
#[derive(Clone)]
pub(crate) struct SrtpKeys {
    pub key: Key,
    pub authentication_key: [u8; 20],
    pub salt: [u8; 14],
}

impl SrtpKeys {
    fn new(master: &Master) -> Self {
        Self {
            key: master.derive(ENCRYPTION),
            authentication_key: master.derive(AUTHENTICATION),
            salt: master.derive(SALT),
        }
    }
}

impl Keys {
    /// Offers `opens` the session keys of each key that an MKI of 0, 4 or 8 octets may mean, the
    /// likeliest first, until it accepts some.
    pub(crate) fn find_srtp(
        &self,
        mki: &[u8],
        suite: Suite,
        opens: &mut dyn FnMut(&SrtpKeys) -> bool,
    ) -> Option<SrtpKeys> {
        let store = &*self.store;
        let mut try_master = |master: &Master| Some(SrtpKeys::new(master)).filter(|it| opens(it));
        // For a group key it is the talker's GUK-ID, which ends the MKI.
        let csb_id = mki.last_chunk().copied();
        let masters = |tgk: &Tgk, csb_id: KeyId, rand: &[u8]| -> Vec<Master> {
            tgk.cs_ids(csb_id).map(|cs_id| tgk.master(cs_id, csb_id, rand, suite)).collect()
        };
        let guesses = if mki.is_empty() {
            (0..store.complete.len()).collect()
        } else {
            store.unnamed.clone()
        };
        let mut indexes = store.named_by(mki).into_iter().chain(guesses);
        let complete = indexes.find_map(|index| match &store.complete[index] {
            Complete::Master { master, .. } => try_master(master),
            Complete::Tgk { tgk, rand } => {
                masters(tgk, csb_id.or(tgk.id)?, rand).iter().find_map(&mut try_master)
            }
        });
        complete.or_else(|| {
            lock(&self.deliveries).find(mki, store, &store.bare, |tgk, message| {
                let masters = masters(tgk, csb_id.unwrap_or(message.csb_id), &message.rand);
                masters.iter().find_map(&mut try_master)
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_master_key_gives_the_session_keys_of_rfc_3711_b3() {
        let line = "master key=e1f97a0d3e018be0d64fa32c06de4139 salt=0ec675ad498afeebb6960b3aabe6";
        let keys: Keys = line.parse().unwrap();
        assert!(keys.find_srtp(&[], Suite::CounterMode, &mut |_| false).is_none());
        let found = keys.find_srtp(&[], Suite::CounterMode, &mut |_| true).unwrap();
        assert_eq!(hex::encode(found.key), "c61e7a93744f39ee10734afe3ff7a087");
        assert_eq!(hex::encode(found.salt), "30cbbc08863d8c85d49db34a9ae1");
    }
}
