//! The dialogs that share a Call-ID: one for each answerer, and one for the unanswered INVITE.

use super::dialog::{Dialog, Phase};
use super::directory::Directory;
use super::event::SipEvent;
use super::ids::DialogId;
use super::parsed::SipMessage;
use crate::time::Moment;

const MAX_DIALOGS: usize = 32;

/// What a message may change beyond its own Call-ID.
pub(super) struct Context<'a> {
    pub directory: &'a mut Directory,
    pub events: &'a mut Vec<SipEvent>,
}

#[derive(Default)]
pub(super) struct Forks(Vec<Dialog>);

impl Forks {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Adds the dialog with one tag, from which that of each answerer is copied.
    pub fn open(&mut self, invited: Dialog) {
        let id = invited.id;
        // After a challenge the same tags may come again.
        self.0.retain(|old| old.id != id && !(id.covers(old.id) && old.is_over()));
        for fork in self.covered_by(id) {
            fork.invite = fork.invite.or(invited.invite);
        }
        self.add(invited);
    }

    fn add(&mut self, dialog: Dialog) -> &mut Dialog {
        if self.0.len() == MAX_DIALOGS {
            let unconfirmed = self.0.iter().rposition(|it| it.phase != Phase::Confirmed);
            self.0.remove(unconfirmed.unwrap_or(0));
        }
        self.0.reserve_exact(1);
        self.0.push_mut(dialog)
    }

    fn covered_by(&mut self, id: DialogId) -> impl Iterator<Item = &mut Dialog> {
        self.0.iter_mut().filter(move |dialog| id.covers(dialog.id))
    }

    fn position(&self, id: DialogId) -> Option<usize> {
        self.0.iter().position(|dialog| dialog.id == id)
    }

    /// Whether a response in this dialog cannot be to its first INVITE any more.
    pub fn is_settled(&self, id: DialogId) -> bool {
        self.position(id).is_some_and(|index| self.0[index].phase != Phase::Early)
    }

    /// That dialog, or else the nearest to it where one of the two lacks a tag.
    pub fn nearest(&self, id: DialogId) -> Option<&Dialog> {
        let near = || self.0.iter().position(|it| it.id.covers(id) || id.covers(it.id));
        self.0.get(self.position(id).or_else(near)?)
    }

    /// The dialog of a message, which is made if it is new.
    pub fn of(&mut self, sip: &SipMessage) -> &mut Dialog {
        let id = sip.dialog_id();
        if let Some(index) = self.position(id) {
            return &mut self.0[index];
        }
        self.add(match self.0.iter().find(|dialog| dialog.id.covers(id)) {
            Some(invited) => invited.fork(id),
            None => Dialog::new(id, sip.from_tag, Phase::Confirmed),
        })
    }

    /// The dialog that a REFER names. If one is up, its tags need not agree.
    pub fn session(&mut self, id: DialogId) -> Option<&mut Dialog> {
        let up = || self.0.iter().position(|dialog| dialog.phase == Phase::Confirmed);
        let invited = || self.0.iter().position(|dialog| dialog.id.covers(id));
        let index = self.position(id).or_else(up).or_else(invited)?;
        self.0.get_mut(index)
    }

    /// Ends the early dialogs that `id` covers.
    pub fn abandon(&mut self, id: DialogId, at: Moment, events: &mut Vec<SipEvent>) {
        let mut any = false;
        for dialog in self.covered_by(id).filter(|dialog| dialog.phase == Phase::Early) {
            dialog.phase = Phase::Abandoned;
            any = true;
        }
        if any {
            events.push(SipEvent::Ended { dialog: id, at });
        }
    }

    /// Ends the early dialogs of those who did not accept first.
    pub fn abandon_others(
        &mut self,
        acceptance: &SipMessage,
        at: Moment,
        events: &mut Vec<SipEvent>,
    ) {
        let invited = DialogId::new(acceptance.call, acceptance.from_tag, None);
        let forks: Vec<_> = self.covered_by(invited).map(|dialog| dialog.id).collect();
        for fork in forks.into_iter().filter(|&id| id != invited) {
            self.abandon(fork, at, events);
        }
    }

    pub fn close(&mut self, by: &SipMessage, at: Moment, context: &mut Context<'_>) {
        let invited = self.0.iter().map(|dialog| dialog.id).find(|id| id.covers(by.dialog_id()));
        let id = match invited {
            // If no answer was captured, it is the offer that ends.
            Some(invited) if !self.0.iter().any(Dialog::has_agreed) => invited,
            _ => self.of(by).id,
        };
        let mut any = false;
        for dialog in self.covered_by(id) {
            any |= !dialog.is_over();
            dialog.phase = Phase::Closed;
            if let Some(key) = dialog.contact.take()
                && context.directory.sessions.get(&key) == Some(&dialog.id)
            {
                context.directory.sessions.remove(&key);
            }
        }
        if any {
            context.events.push(SipEvent::Ended { dialog: id, at });
        }
    }

    /// Forgets what has ended, once no message of it can come again.
    pub fn prune(&mut self) {
        // A dialog with one tag is kept only while its offer is all that is known of the call.
        let answered = self.0.iter().any(|it| it.has_agreed() && it.id.has_both_tags());
        self.0.retain(|it| !it.is_over() && (it.id.has_both_tags() || !answered));
        self.0.shrink_to_fit();
    }
}
