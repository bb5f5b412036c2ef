//! A call is the set of legs that links connect, to each other or to a name.
//!
//! Links that are no guess are never withdrawn, so only their result is kept: the nodes that they
//! connect share a core. Guesses are kept one by one, and a call is worked out again without them.

use std::collections::BTreeSet;
use std::net::SocketAddr;

use rustc_hash::FxHashMap;

use super::index::KeyDigest;
use super::link::Link;
use crate::analysis::ids::{CallKey, Member};
use crate::time::Time;
use crate::timing::HANG_UP_WINDOW;
use crate::uri::UriKey;

/// Of one call. Each leg may have a session identity of its own.
const MAX_NAMES: usize = 64;
/// Of one member.
const MAX_GUESSES: usize = 8;
/// A larger call is not split when a guess is withdrawn. Findings across the guess stay notes.
const MAX_REGROUPED: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum CallName {
    Group(UriKey),
    Session(UriKey),
    /// Where the parties of an off-network call send to.
    Address(KeyDigest),
}

impl CallName {
    pub fn address(address: SocketAddr) -> Self {
        Self::Address(KeyDigest::of(address))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Node {
    Member(Member),
    Name(CallName),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CoreId(std::num::NonZeroU64);

struct NodeRecord {
    call: CallKey,
    /// `None` while it has no link but guesses.
    core: Option<CoreId>,
    /// The strongest of the links that put it in its core.
    certain: Option<Link>,
    guesses: Vec<(Node, Link)>,
}

/// What others need to know who keep something for each call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CallChange {
    Moved(Member, CallKey),
    Joined {
        from: CallKey,
        into: CallKey,
    },
    /// Some members have moved out of it.
    Split(CallKey),
}

#[derive(Default)]
pub(super) struct LinkedCall {
    pub present: BTreeSet<Member>,
    /// With the time at which each left, the latest last.
    former: Vec<(Member, Time)>,
    names: Vec<CallName>,
    /// Its server sends every leg the very same Floor Taken.
    pub is_uniform: bool,
    /// Members that have left since any other had a message, and when the last did.
    departures: (usize, Time),
}

impl LinkedCall {
    /// Those who are in it now, and those who left no earlier than this.
    pub fn members_since(&self, time: Time) -> impl Iterator<Item = Member> {
        let former = self.former.iter().rev().take_while(move |&&(_, left)| left >= time);
        self.present.iter().copied().chain(former.map(|&(member, _)| member))
    }

    fn nodes(&self) -> impl Iterator<Item = Node> {
        let members = self.members_since(Time::EARLIEST).map(Node::Member);
        members.chain(self.names.iter().copied().map(Node::Name))
    }

    fn size(&self) -> usize {
        self.present.len() + self.former.len()
    }

    pub fn group(&self) -> Option<CallName> {
        self.names.iter().copied().find(|name| matches!(name, CallName::Group(_)))
    }

    pub fn session(&self) -> Option<CallName> {
        self.names.iter().copied().find(|name| matches!(name, CallName::Session(_)))
    }

    /// Whether most of its members have left together. The capture then lacks the BYE of the rest.
    fn is_over(&self) -> bool {
        self.departures.0 > self.present.len()
    }
}

#[derive(Default)]
pub(super) struct Calls {
    calls: FxHashMap<CallKey, LinkedCall>,
    /// A name stands for the latest call that has had it.
    nodes: FxHashMap<Node, NodeRecord>,
    last_key: u64,
    pub changes: Vec<CallChange>,
}

impl Calls {
    pub fn get(&self, key: CallKey) -> Option<&LinkedCall> {
        self.calls.get(&key)
    }

    pub fn key_of(&self, member: Member) -> Option<CallKey> {
        Some(self.nodes.get(&Node::Member(member))?.call)
    }

    pub fn of(&self, member: Member) -> Option<&LinkedCall> {
        self.get(self.key_of(member)?)
    }

    pub fn of_mut(&mut self, member: Member) -> Option<&mut LinkedCall> {
        self.calls.get_mut(&self.key_of(member)?)
    }

    /// The best reason why it is in its call.
    pub fn link(&self, member: Member) -> Option<Link> {
        let record = self.nodes.get(&Node::Member(member))?;
        record.certain.or(record.guesses.iter().map(|&(_, link)| link).max_by_key(|it| it.reason))
    }

    /// Whether the two would be in one call without any guess.
    pub fn are_certainly_together(&self, a: Member, b: Member) -> bool {
        let core = |member| self.nodes.get(&Node::Member(member))?.core;
        a == b || core(a).is_some() && core(a) == core(b)
    }

    /// Gives it a call of its own, until more is known.
    pub fn start(&mut self, member: Member) {
        let call = self.new_key();
        self.calls.entry(call).or_default().present.insert(member);
        self.add(Node::Member(member), call);
    }

    pub fn leave(&mut self, member: Member, now: Time) {
        let Some(call) = self.of_mut(member) else { return };
        call.present.remove(&member);
        call.former.reserve_exact(usize::from(call.former.is_empty()));
        call.former.push((member, now));
        let (count, last) = call.departures;
        call.departures = (if now - last <= HANG_UP_WINDOW { count + 1 } else { 1 }, now);
    }

    /// It has had a message, so its call goes on.
    pub fn note_message(&mut self, member: Member, now: Time) {
        if let Some(call) = self.of_mut(member)
            && now - call.departures.1 > HANG_UP_WINDOW
        {
            call.departures.0 = 0;
        }
    }

    /// Links it to the call that is going on under this name, or else gives its call the name.
    pub fn name(&mut self, member: Member, name: CallName, link: Link) {
        let (Some(own), node) = (self.key_of(member), Node::Name(name)) else { return };
        let is_going_on = |key| {
            key == own || self.get(key).is_some_and(|it| !it.present.is_empty() && !it.is_over())
        };
        if !self.nodes.get(&node).is_some_and(|known| is_going_on(known.call)) {
            let Some(call) = self.calls.get_mut(&own).filter(|it| it.names.len() < MAX_NAMES)
            else {
                return;
            };
            if !call.names.contains(&name) {
                call.names.push(name);
            }
            self.add(node, own);
        }
        self.connect(Node::Member(member), node, link);
    }

    pub fn join(&mut self, a: Member, b: Member, link: Link) {
        self.connect(Node::Member(a), Node::Member(b), link);
    }

    /// Takes back its guessed links to names, which came from a dialog that may be another's.
    pub fn withdraw_names(&mut self, member: Member) {
        let Some(record) = self.nodes.get_mut(&Node::Member(member)) else { return };
        record.guesses.retain(|(to, _)| matches!(to, Node::Member(_)));
        let call = record.call;
        self.regroup(call);
    }

    /// Forgets what made it certain. The caller links it again by a guess.
    pub fn weaken(&mut self, member: Member) {
        if let Some(record) = self.nodes.get_mut(&Node::Member(member)) {
            (record.core, record.certain) = (None, None);
        }
    }

    /// Drops the members that left before this time, and the calls that then have none.
    pub fn forget_before(&mut self, time: Time) {
        let nodes = &mut self.nodes;
        self.calls.retain(|&key, call| {
            let old = call.former.partition_point(|&(_, left)| left < time);
            for (member, _) in call.former.drain(..old) {
                nodes.remove(&Node::Member(member));
            }
            for name in call.names.iter().filter(|_| call.size() == 0).copied().map(Node::Name) {
                if nodes.get(&name).is_some_and(|record| record.call == key) {
                    nodes.remove(&name);
                }
            }
            call.size() > 0
        });
    }

    fn new_key(&mut self) -> CallKey {
        self.last_key += 1;
        CallKey(self.last_key)
    }

    fn add(&mut self, node: Node, call: CallKey) {
        self.nodes
            .insert(node, NodeRecord { call, core: None, certain: None, guesses: Vec::new() });
    }

    /// The calls of two groups stay apart, whatever the link.
    fn connect(&mut self, a: Node, b: Node, link: Link) {
        let call = |node| {
            let key = self.nodes.get(&node)?.call;
            Some((key, self.get(key)?))
        };
        let Some(((a_key, a_call), (b_key, b_call))) = call(a).zip(call(b)).filter(|_| a != b)
        else {
            return;
        };
        if a_call.group().zip(b_call.group()).is_some_and(|(a, b)| a != b) {
            return;
        }
        let ((small, from), (large, into)) = match a_call.size() <= b_call.size() {
            true => ((a, a_key), (b, b_key)),
            false => ((b, b_key), (a, a_key)),
        };
        for (node, other) in [(a, b), (b, a)] {
            if let (Node::Member(_), Some(record)) = (node, self.nodes.get_mut(&node)) {
                record.note(other, link);
            }
        }
        if !link.is_guess() {
            self.share_core(small, from, large);
        }
        if from != into {
            self.merge(from, into);
        }
    }

    /// Puts the core of `node`, which is in `call`, into that of `other`.
    fn share_core(&mut self, node: Node, call: CallKey, other: Node) {
        let fresh = std::num::NonZeroU64::new(self.new_key().0).map(CoreId);
        let core = |node| self.nodes.get(&node)?.core;
        let (old, new) = (core(node), core(other).or(core(node)).or(fresh));
        let whole_core = self.calls.get(&call).filter(|_| old.is_some() && old != new);
        for node in whole_core.into_iter().flat_map(LinkedCall::nodes) {
            if let Some(record) = self.nodes.get_mut(&node).filter(|record| record.core == old) {
                record.core = new;
            }
        }
        for node in [node, other] {
            self.nodes.entry(node).and_modify(|record| record.core = new);
        }
    }

    fn merge(&mut self, from: CallKey, into: CallKey) {
        let Some(moved) = self.calls.remove(&from) else { return };
        let mut call = self.calls.remove(&into).unwrap_or_default();
        for node in moved.nodes() {
            match node {
                Node::Name(name) if call.names.contains(&name) => {}
                Node::Name(name) if call.names.len() < MAX_NAMES => call.names.push(name),
                Node::Name(_) => _ = self.nodes.remove(&node),
                Node::Member(_) => {}
            }
            self.move_node(node, from, into);
        }
        call.present.extend(moved.present);
        call.is_uniform |= moved.is_uniform;
        if !moved.former.is_empty() {
            call.former.extend(moved.former);
            call.former.sort_by_key(|&(_, left)| left);
        }
        self.calls.insert(into, call);
        self.changes.push(CallChange::Joined { from, into });
    }

    fn move_node(&mut self, node: Node, from: CallKey, into: CallKey) {
        if let Some(record) = self.nodes.get_mut(&node).filter(|record| record.call == from) {
            record.call = into;
        }
        if let Node::Member(member) = node {
            self.changes.push(CallChange::Moved(member, into));
        }
    }

    /// Splits a call into the parts that its links still connect. The first part keeps its key.
    fn regroup(&mut self, key: CallKey) {
        let Some(call) = self.calls.get(&key).filter(|call| call.size() <= MAX_REGROUPED) else {
            return;
        };
        let is_own = |node: &Node| self.nodes.get(node).is_some_and(|record| record.call == key);
        let nodes: Vec<_> = call.nodes().filter(is_own).collect();
        let parts = self.parts(&nodes);
        let Some(old) = self.calls.remove(&key) else { return };
        let left: FxHashMap<_, _> = old.former.iter().copied().collect();
        for (index, part) in parts.iter().enumerate() {
            let new_key = if index == 0 { key } else { self.new_key() };
            let mut call = LinkedCall { is_uniform: old.is_uniform, ..LinkedCall::default() };
            for &node in part {
                match node {
                    Node::Name(name) => call.names.push(name),
                    Node::Member(member) => match left.get(&member) {
                        Some(&time) => call.former.push((member, time)),
                        None => _ = call.present.insert(member),
                    },
                }
                self.move_node(node, key, new_key);
            }
            call.former.sort_by_key(|&(_, left)| left);
            if call.size() == 0 {
                part.iter().for_each(|name| _ = self.nodes.remove(name));
                continue;
            }
            self.calls.insert(new_key, call);
            self.changes.extend((index == 1).then_some(CallChange::Split(key)));
        }
    }

    /// The connected parts, in the order of their first nodes.
    fn parts(&self, nodes: &[Node]) -> Vec<Vec<Node>> {
        let mut neighbours: FxHashMap<Node, Vec<Node>> =
            nodes.iter().map(|&it| (it, Vec::new())).collect();
        let mut first_of_core = FxHashMap::default();
        for (&node, record) in nodes.iter().filter_map(|node| Some((node, self.nodes.get(node)?))) {
            let in_core = record.core.map(|core| *first_of_core.entry(core).or_insert(node));
            for other in record.guesses.iter().map(|&(to, _)| to).chain(in_core) {
                neighbours.entry(node).and_modify(|it| it.push(other));
                neighbours.entry(other).and_modify(|it| it.push(node));
            }
        }
        let mut parts = Vec::new();
        for &first in nodes {
            let (mut part, mut due) = (Vec::new(), vec![first]);
            while let Some(node) = due.pop() {
                if let Some(next) = neighbours.remove(&node) {
                    part.push(node);
                    due.extend(next);
                }
            }
            parts.extend((!part.is_empty()).then_some(part));
        }
        parts
    }
}

impl NodeRecord {
    fn note(&mut self, other: Node, link: Link) {
        if !link.is_guess() {
            self.certain = self.certain.filter(|old| old.reason >= link.reason).or(Some(link));
        } else if self.guesses.len() < MAX_GUESSES
            && self.guesses.iter().all(|&(to, _)| to != other)
        {
            self.guesses.push((other, link));
        }
    }
}
