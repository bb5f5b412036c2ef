//! Matches SDP answers to their offers, and remembers who announced each control channel.

use std::hash::Hash;
use std::net::SocketAddr;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::analysis::Anchor;
use crate::net::Route;
use crate::sip::{Description, DialogId, Parameters, Role, Signal};

/// At least this many dialogs and control channels are remembered, and at most twice as many.
const REMEMBERED: usize = 100_000;
/// Two, unless a proxy or a media relay is in the capture too.
const MAX_ENDS: usize = 8;

/// What the SDP of one end said.
pub(super) struct Announcement {
    pub anchor: Anchor,
    pub dialog: DialogId,
    pub user: Option<Arc<str>>,
    pub group: Option<Arc<str>>,
    pub media: Option<SocketAddr>,
    pub parameters: Parameters,
}

pub(super) enum News {
    Announced(SocketAddr),
    /// The route is from the client's control channel to the server's.
    Floor {
        route: Route,
        request: Option<Anchor>,
        granted: bool,
    },
    Ended {
        endpoint: SocketAddr,
        dialog: DialogId,
    },
}

struct Offer {
    sequence: u32,
    anchor: Anchor,
    description: Description,
    requested: bool,
    granted: bool,
}

#[derive(Default)]
struct Dialog {
    group: Option<Arc<str>>,
    offer: Option<Box<Offer>>,
    ends: Vec<SocketAddr>,
}

/// A map that forgets its older half when it is full.
struct Recent<K, V>([FxHashMap<K, V>; 2]);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<K: Eq + Hash, V> Recent<K, V> {
    fn get(&self, key: &K) -> Option<&V> {
        self.0.iter().find_map(|half| half.get(key))
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        self.0.iter_mut().find_map(|half| half.remove(key))
    }

    fn insert(&mut self, key: K, value: V) {
        self.0[1].remove(&key);
        if self.0[0].len() >= REMEMBERED {
            self.0[1] = std::mem::take(&mut self.0[0]);
        }
        self.0[0].insert(key, value);
    }
}

#[derive(Default)]
pub(super) struct Dialogs {
    dialogs: Recent<DialogId, Dialog>,
    announcements: Recent<SocketAddr, Rc<Announcement>>,
}

impl Dialogs {
    pub fn announcement(&self, control: SocketAddr) -> Option<Rc<Announcement>> {
        self.announcements.get(&control).cloned()
    }

    pub fn read(&mut self, signal: Signal, anchor: Anchor) -> Vec<News> {
        let id = signal.dialog;
        if signal.role == Role::Bye {
            let ends = self.dialogs.remove(&id).map(|dialog| dialog.ends).unwrap_or_default();
            for end in &ends {
                if self.announcements.get(end).is_some_and(|announcement| announcement.dialog == id)
                {
                    self.announcements.remove(end);
                }
            }
            return ends.into_iter().map(|endpoint| News::Ended { endpoint, dialog: id }).collect();
        }
        let Some(description) = signal.description else { return Vec::new() };
        let Description { control, media, parameters } = description;
        let mut dialog = self.dialogs.remove(&id).unwrap_or_default();
        dialog.group = dialog.group.or(signal.group);
        if !dialog.ends.contains(&control) && dialog.ends.len() < MAX_ENDS {
            dialog.ends.push(control);
        }
        self.announcements.insert(
            control,
            Rc::new(Announcement {
                anchor,
                dialog: id,
                user: signal.user,
                group: dialog.group.clone(),
                media,
                parameters,
            }),
        );
        let mut news = vec![News::Announced(control)];
        match (
            signal.role,
            dialog.offer.as_deref_mut().filter(|offer| offer.sequence == signal.sequence),
        ) {
            (Role::Request, None) => {
                dialog.offer = Some(Box::new(Offer {
                    sequence: signal.sequence,
                    anchor,
                    description,
                    requested: false,
                    granted: false,
                }))
            }
            (Role::Response, Some(offer)) => news.extend(offer.answer(description)),
            _ => {}
        }
        self.dialogs.insert(id, dialog);
        news
    }
}

impl Offer {
    /// An answer is sent more than once, and only the first is news.
    fn answer(&mut self, answer: Description) -> Option<News> {
        let (offered, agreed) = (self.description.parameters, answer.parameters);
        // In an offer, `mc_granted` only says that a grant in SDP is understood.
        let granted = agreed.mc_granted
            && (offered.mc_implicit_request || offered.mc_granted)
            && !std::mem::replace(&mut self.granted, true);
        let accepted = offered.mc_implicit_request
            && (agreed.mc_implicit_request || agreed.mc_granted)
            && !std::mem::replace(&mut self.requested, true);
        let route = Route { source: self.description.control, destination: answer.control };
        (granted || accepted).then(|| News::Floor {
            route,
            request: accepted.then_some(self.anchor),
            granted,
        })
    }
}
