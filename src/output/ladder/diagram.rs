//! A ladder before it is laid out: its parties, and its rungs in order.

use std::net::IpAddr;

use super::arrow::Arrow;
use crate::uri::UriKey;

#[derive(Clone)]
pub(crate) struct Lifeline {
    pub name: String,
    pub address: String,
    /// Its address, and its URI if that is known.
    pub description: String,
    /// A client's host and user. In one ladder they have one lifeline, whatever ports they use.
    pub(super) person: Option<(IpAddr, UriKey)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    FromClient,
    ToClient,
}

impl Direction {
    pub fn back(self) -> Self {
        match self {
            Self::FromClient => Self::ToClient,
            Self::ToClient => Self::FromClient,
        }
    }
}

/// One arrow, or several alike. Parties are indexes into the ladder's lifelines.
pub(crate) struct Rung {
    /// The first of its arrows.
    pub arrow: Arrow,
    /// The serial numbers of all the messages that it stands for.
    pub serials: Vec<u64>,
    /// Rungs before it were left out.
    pub follows_gap: bool,
    /// The client of the first arrow.
    pub(super) client: usize,
    pub(super) peer: usize,
    pub(super) direction: Direction,
    /// `to 39 listeners in 2.0 ms`, if it stands for several clients.
    pub(super) clients_in_words: Option<String>,
    /// `all acknowledged`, and the like.
    pub(super) remarks: Vec<String>,
}

impl Rung {
    pub(super) fn new(arrow: Arrow, client: usize, peer: usize, direction: Direction) -> Self {
        let serials = Vec::from_iter(arrow.serial);
        Self {
            arrow,
            serials,
            follows_gap: false,
            client,
            peer,
            direction,
            clients_in_words: None,
            remarks: Vec::new(),
        }
    }
}

pub(crate) struct Ladder {
    pub title: String,
    pub lifelines: Vec<Lifeline>,
    /// In a large call, the lifeline that stands for all who only listen.
    pub(super) listeners: Option<usize>,
    pub rungs: Vec<Rung>,
}
