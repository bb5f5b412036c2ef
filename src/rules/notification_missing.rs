//! A client accepts a short message that asks for a delivery report, and sends no notification.
//!
//! Any notification will do, and so does one that is seen only as the server relays it.

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{Anchor, Change, PartyAtFault};
use crate::finding::across::NOTIFICATION_MISSING;
use crate::mcdata::DataKind;
use crate::role::Role;
use crate::sip::{Disposition, Service};
use crate::text::escaped;
use crate::time::Interval;

/// TS 24.282 sets no deadline. A client waits 120 ms for the user to read the message, and a server
/// gathers notifications for 5 s.
const WAIT: Interval = Interval::seconds(30);
/// A capture that ends sooner after the message shows nothing.
const LEAST_WAIT: Interval = Interval::seconds(10);

pub(super) static RULE: Rule = Rule {
    definition: NOTIFICATION_MISSING,
    trigger: |change| {
        matches!(change, Change::Answered(it, _)
            if it.service == Service::Mcdata && it.disposition() == Some(Disposition::Accepted))
    },
    wait: WAIT,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let Change::Answered(transaction, response) = context.change else { return None };
    let log = context.model.data();
    let (message, recipient) = log.delivery(transaction)?;
    require(message.offer.kind == DataKind::ShortMessage && message.offer.asks_delivery)?;
    let client = recipient.route?.destination;
    if recipient.has_notified() {
        output.passed_clients.push(client);
        return Some(());
    }
    let waited = (context.model.now() - response.at.time).min(WAIT);
    let period = context.whole(response.at.time, waited.max(LEAST_WAIT))?;

    let text = format!(
        "{} accepts the short message in frame {}, and sends no delivery report within {:.0} s",
        recipient.user.as_deref().map_or("the client".into(), escaped),
        transaction.request.frame,
        waited.as_seconds()
    );
    let anchor = Anchor::other("SIP", response.at, transaction.route.reversed(), message.selected);
    let at_fault = Some(PartyAtFault { role: Some(Role::Client), endpoint: client });
    // A capture with the sender's leg would also have the notification on its way there.
    let missing = if message.client.is_some() { 2 } else { 1 };
    output.report(
        Candidate { at_fault, ..Candidate::new(anchor, text) }
            .citing([transaction.request.frame])
            .resting_on(Basis::Absence(period, missing))
            .assuming([
                Premise::DataReadable(transaction.request.time),
                Premise::NotifiersKnown(transaction.clone()),
                Premise::NoApplication(transaction.clone()),
            ]),
    )
}
