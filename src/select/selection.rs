//! The options and the display filters of a run, as one filter.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::sync::Arc;

use ipnet::IpNet;
use rustc_hash::FxHashMap;

use super::constant::Constant;
use super::filter::{Filter, Predicate, Quantifier, SetMember};
use super::hosts::Hosts;
use super::names;
use super::scalar::{Scalar, Subject};
use super::term::Term;
use crate::analysis::LocatedFinding;
use crate::events::Origin;
use crate::finding::Finding;
use crate::net::Route;
use crate::protocol::Message;
use crate::sip::tree::SIP;

/// What the options ask for. Each list that is not empty must have an entry that fits.
#[derive(Default)]
pub(crate) struct Criteria {
    pub filters: Vec<Filter>,
    pub messages: Vec<&'static str>,
    pub protocols: Vec<&'static str>,
    pub networks: Vec<IpNet>,
    pub ports: Vec<RangeInclusive<u64>>,
    pub ssrcs: Vec<u32>,
    /// Parts of identities.
    pub users: Vec<String>,
    pub frames: Vec<RangeInclusive<u64>>,
    /// Only what has an error or a warning.
    pub flagged: bool,
    /// One of the `filters` has a name of SIP.
    pub tests_sip: bool,
    /// One of them tests findings, and is to see those across messages too.
    pub tests_findings: bool,
}

/// By frame, each with the name of its message if it is about one.
type FindingsAcross = FxHashMap<u64, Vec<(Option<&'static str>, Finding)>>;

/// Its filters are apart where the analysis treats them apart.
#[derive(Clone, Default)]
pub(crate) struct Selection {
    general: Vec<Filter>,
    display: Option<Filter>,
    /// Any of them.
    users: Vec<Filter>,
    /// The filter behind `flagged`.
    faulty: Option<Filter>,
    pub flagged: bool,
    /// It asks for values that only the tree of a SIP message has.
    pub tests_sip: bool,
    /// It needs a first reading of each input, whose findings go to [`Self::add_finding`].
    pub tests_findings: bool,
    across: Arc<FindingsAcross>,
    /// `None` if it tests what only messages have.
    rtp: Option<RtpCriteria>,
    /// Names work in a selection even where they are not shown.
    pub hosts: Hosts,
}

/// The options that a stream of RTP can be tested with.
#[derive(Clone, Default)]
struct RtpCriteria {
    networks: Vec<IpNet>,
    ports: Vec<RangeInclusive<u64>>,
    ssrcs: Vec<u32>,
    frames: Vec<RangeInclusive<u64>>,
}

impl Selection {
    pub fn new(criteria: Criteria, hosts: Hosts) -> Self {
        let Criteria {
            filters,
            messages,
            protocols,
            networks,
            ports,
            ssrcs,
            users,
            frames,
            flagged,
            tests_sip,
            tests_findings,
        } = criteria;
        let tests_sip = tests_sip || protocols.contains(&SIP.name);
        let rtp = (filters.is_empty() && messages.is_empty() && protocols.is_empty()).then(|| {
            let (networks, ports) = (networks.clone(), ports.clone());
            RtpCriteria { networks, ports, ssrcs: ssrcs.clone(), frames: frames.clone() }
        });
        let word = |word| SetMember::One(Constant::word(word));
        let range = |range: RangeInclusive<u64>| {
            SetMember::Range(Constant::integer(*range.start()), Constant::integer(*range.end()))
        };
        let general = [
            among(&["frame"], frames, range),
            among(&["message"], messages, word),
            among(&["protocol"], protocols, word),
            among(&["src.ip", "dst.ip"], networks, |network| {
                SetMember::One(Constant::Network(network))
            }),
            among(&["src.port", "dst.port"], ports, range),
            among(&["any_ssrc"], ssrcs, |ssrc| SetMember::One(Constant::integer(ssrc))),
        ];
        let mention = |user: &String| test("any_user", Predicate::Mentions(user.to_lowercase()));
        let faults = if flagged { vec!["error", "warning"] } else { Vec::new() };
        Self {
            general: general.into_iter().flatten().collect(),
            display: (!filters.is_empty()).then_some(Filter::Or(filters)),
            users: users.iter().map(mention).collect(),
            faulty: among(&["findings.severity"], faults, word),
            flagged,
            tests_sip,
            tests_findings,
            across: Arc::default(),
            rtp,
            hosts,
        }
    }

    /// The same, but for the display filters.
    pub fn without_display_filters(self) -> Self {
        Self { display: None, tests_findings: false, ..self }
    }

    /// Lets the display filters see a finding across messages. RTP has no message to select, so a
    /// finding on it is selected with the frames that it cites.
    pub fn add_finding(&mut self, located: &LocatedFinding) {
        let LocatedFinding { anchor, finding, frames, .. } = located;
        if !self.tests_findings || !finding.code.spans_messages() {
            return;
        }
        let cited = frames.iter().filter(|&&it| anchor.protocol == "RTP" && it != anchor.frame);
        for &frame in cited.chain([&anchor.frame]) {
            let known = Arc::make_mut(&mut self.across).entry(frame).or_default();
            known.push((anchor.message, finding.clone()));
        }
    }

    pub fn has_users(&self) -> bool {
        !self.users.is_empty()
    }

    pub fn is_wanted_user(&self, identity: &str) -> bool {
        self.users.iter().any(|filter| {
            matches!(filter, Filter::Test(.., predicate) if predicate.holds(Scalar::word(identity)))
        })
    }

    /// Whether anything but `flagged` narrows the choice.
    pub fn is_narrowed(&self) -> bool {
        !self.general.is_empty() || self.display.is_some() || self.has_users()
    }

    /// For the commands that judge each message alone.
    pub fn takes_alone(&self, origin: &Origin, message: &Message) -> bool {
        let subject = Subject::new(origin, message, self.hosts);
        self.faulty.iter().all(|filter| filter.holds(subject)) && self.takes(origin, message)
    }

    /// Leaves `flagged` to the caller, since a finding across messages comes later.
    pub fn takes(&self, origin: &Origin, message: &Message) -> bool {
        let subject = Subject::new(origin, message, self.hosts);
        self.takes_whoever_is_named(origin, message)
            && (!self.has_users() || self.users.iter().any(|filter| filter.holds(subject)))
    }

    /// For a frame of SIP, in which all names of messages are absent. Leaves out the users.
    pub fn takes_frame(&self, origin: &Origin) -> bool {
        self.filters_hold(origin, None)
    }

    /// Whether it takes an RTP stream that has packets in `frames`. Leaves out the users and
    /// `flagged`.
    pub fn takes_rtp(&self, route: Route, ssrc: u32, frames: RangeInclusive<u64>) -> bool {
        fn any<T>(wanted: &[T], fits: impl Fn(&T) -> bool) -> bool {
            wanted.is_empty() || wanted.iter().any(fits)
        }
        let Some(wanted) = &self.rtp else { return !self.is_narrowed() };
        let ends = [route.source, route.destination];
        any(&wanted.networks, |it| ends.iter().any(|end| it.contains(&end.ip())))
            && any(&wanted.ports, |it| ends.iter().any(|end| it.contains(&end.port().into())))
            && any(&wanted.ssrcs, |&it| it == ssrc)
            && any(&wanted.frames, |it| it.start() <= frames.end() && frames.start() <= it.end())
    }

    /// Leaves out the users too, for a message on the leg of a wanted one.
    pub fn takes_whoever_is_named(&self, origin: &Origin, message: &Message) -> bool {
        self.filters_hold(origin, Some(message))
    }

    fn filters_hold(&self, origin: &Origin, message: Option<&Message>) -> bool {
        let mut findings = Cow::Borrowed(message.map_or(&[][..], |it| &it.findings));
        for (name, finding) in self.across.get(&origin.frame).into_iter().flatten() {
            if name.is_none() || *name == message.and_then(Message::name) {
                findings.to_mut().push(finding.clone());
            }
        }
        let subject = Subject { origin, message, findings: &findings, hosts: self.hosts };
        self.general.iter().chain(&self.display).all(|filter| filter.holds(subject))
    }
}

fn test(name: &str, predicate: Predicate) -> Filter {
    let name = names::find(name).expect("the options use names that exist");
    Filter::Test(Quantifier::Any, Term::Name(name), predicate)
}

/// `a in {…} or b in {…}`, unless nothing is wanted.
fn among<T>(names: &[&str], wanted: Vec<T>, member: impl Fn(T) -> SetMember) -> Option<Filter> {
    if wanted.is_empty() {
        return None;
    }
    let set = Predicate::Among(wanted.into_iter().map(member).collect());
    Some(Filter::Or(names.iter().map(|name| test(name, set.clone())).collect()))
}
