//! Tells the calls that were refused from the invitations that were.

use std::collections::HashMap;

use crate::analysis::LinkedTransaction;
use crate::role::Role;
use crate::sip::{Purpose, Transaction};
use crate::time::{Interval, Time};
use crate::uri::UriKey;

/// Timer B of RFC 3261: how long after a caller's request the server may still invite for it.
const LONGEST_SET_UP: Interval = Interval::seconds(32);

#[derive(Default)]
pub(super) struct Refusals {
    /// Attempts by callers, and upgrades.
    pub calls: usize,
    /// By invitees. Whether that ended the call shows in the answer to the caller.
    pub invitations: usize,
}

impl Refusals {
    /// A private invitation stands for its caller's attempt where the capture lacks that, as it
    /// does at the callee's handset.
    pub fn of(exchanges: &[LinkedTransaction]) -> Self {
        let (mut refusals, mut last_called) = (Self::default(), HashMap::<UriKey, Time>::new());
        for LinkedTransaction { transaction, .. } in exchanges {
            let Transaction { request, user, sip_identity, caller, group, .. } = &**transaction;
            let is_call = transaction.purpose == Purpose::Call;
            let is_invitation = is_call && transaction.requester == Some(Role::Server);
            if is_call && !is_invitation {
                let names = [user, sip_identity].into_iter().flatten();
                last_called.extend(names.map(|name| (UriKey::of(&**name), request.time)));
            }
            if !transaction.is_refused() {
                continue;
            }
            let called = caller.as_deref().and_then(|name| last_called.get(&UriKey::of(name)));
            let has_attempt = called.is_some_and(|&at| request.time - at <= LONGEST_SET_UP);
            if is_invitation && (has_attempt || group.is_some()) {
                refusals.invitations += 1;
            } else {
                refusals.calls += 1;
            }
        }
        refusals
    }
}
