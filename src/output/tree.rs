//! The tree of one message.

use std::net::SocketAddr;

use super::clock::Clock;
use super::dump;
use super::memo::Memo;
use super::style::{self, Look, Margin};
use super::value::{self, Detail};
use super::write::Append;
use crate::events::Origin;
use crate::net::Route;
use crate::protocol::schema::Unit;
use crate::protocol::tree::{Datum, Node, NodeRole, Slot};
use crate::protocol::{Field, Message};
use crate::select::Hosts;

/// The nodes that get a line under `field`. A lone value is on its field's own line, and of a bit
/// map only the bits that are set are shown.
#[inline(always)]
pub(super) fn shown_children(field: Field<'_>) -> impl Iterator<Item = Field<'_>> {
    let lone = matches!(field.node().datum, Datum::Single | Datum::Unread { .. });
    let bit_map = Some(field.inner()).filter(|inner| inner.node().descendants > 0 && lone);
    let mut children = bit_map.unwrap_or(field).children();
    std::iter::from_fn(
        #[inline(always)]
        move || loop {
            let child = children.next()?;
            match child.node() {
                Node { slot: Slot::Inline, .. } if lone => {}
                Node { datum: Datum::Flag(false), .. } if bit_map.is_some() => {}
                _ if value::deserves_a_line(child) => return Some(child),
                _ => {}
            }
        },
    )
}

/// Whether a node's own line gives a value. One whose parts follow does not repeat them.
#[inline(always)]
pub(super) fn has_value(field: Field<'_>) -> bool {
    let node = field.node();
    match node.datum {
        Datum::Object => node.slot == Slot::Inline,
        Datum::List | Datum::Blob(_) => false,
        _ => node.item.unit != Unit::Lines,
    }
}

#[derive(Clone)]
pub(crate) struct Tree {
    look: Look,
    clock: Clock,
    dump: bool,
    /// The branches to the left of the line that is being written.
    branches: String,
    routes: Memo<Route>,
    /// The lines of an RTCP header's first two octets, by the kind of message and the first octet.
    headers: Memo<(u64, u8)>,
}

impl Tree {
    pub fn new(look: Look, clock: Clock, dump: bool) -> Self {
        Self {
            look,
            clock,
            dump,
            branches: String::new(),
            routes: Memo::new(),
            headers: Memo::new(),
        }
    }

    pub fn message(&mut self, out: &mut String, origin: &Origin, message: &Message) {
        self.heading(out, origin, message);
        let mut findings = &message.findings[..];
        let mut nodes_left = message.nodes.len();
        for field in message.tree() {
            nodes_left -= 1 + field.node().descendants as usize;
            let last = nodes_left == 0;
            if field.offset() == 0 && message.is_rtcp() && !last {
                self.header(out, message, field);
            } else {
                self.node(out, message, field, last);
            }
            while let [finding, later @ ..] = findings
                && (last || finding.offset() < field.offset() + field.length())
            {
                let (first, rest) = if last { ("   ", "     ") } else { ("│  ", "│    ") };
                self.look.finding(out, &Margin::hanging(first, rest), finding);
                findings = later;
            }
        }
        if self.dump {
            dump::push_dump(out, "", &message.octets, self.look);
        }
        out.push('\n');
    }

    pub(super) fn heading(&mut self, out: &mut String, origin: &Origin, message: &Message) {
        out.push_str(if origin.route.is_some() { "Frame " } else { "Payload " });
        out.number(origin.frame);
        if let Some(route) = origin.route {
            out.push_str("  ");
            self.clock.push(out, origin.time, origin.relative);
            let hosts = self.look.hosts;
            self.routes.push(out, route, |out| {
                out.push_str("  ");
                push_endpoint(out, route.source, hosts);
                out.push_str(" → ");
                push_endpoint(out, route.destination, hosts);
            });
        }
        let tunnels: Vec<_> = origin.tunnels.names().collect();
        if !tunnels.is_empty() {
            out.extend(["  (", &tunnels.join(", "), ")"]);
        }
        out.push('\n');
        self.look.styled(out, style::STRONG, |out| {
            out.push_str(message.protocol());
            out.push(' ');
            value::push_title(out, message);
        });
        out.push_str(", ");
        out.number(message.size);
        out.push_str(" octets");
        if let Some(srtcp) = &message.srtcp {
            out.push_str(match (srtcp.authenticated, srtcp.encrypted) {
                _ if message.protocol.is_none() => ", ",
                (_, true) => ", decrypted from SRTCP: ",
                (true, false) => ", SRTCP in clear with a valid tag: ",
                (false, false) => ", SRTCP in clear with an unchecked tag: ",
            });
            value::push_protection(out, message);
        }
        out.push('\n');
    }

    /// The same lines as `node` would write, for a header that fields follow.
    fn header(&mut self, out: &mut String, message: &Message, header: Field<'_>) {
        const FIXED: usize = 2;
        let look = self.look;
        self.headers.push(out, (message.kind(), message.octets[0]), |out| {
            out.push_str("├─ ");
            push_line(out, look, message, header);
            for part in header.children().take_while(|part| part.offset() < FIXED) {
                out.push_str("│  ├─ ");
                push_line(out, look, message, part);
            }
        });
        let end = header.length();
        for part in header.children().skip_while(|part| part.offset() < FIXED) {
            if part.offset() + part.length() == end {
                out.push_str("│  └─ ")
            } else {
                out.push_str("│  ├─ ")
            }
            push_line(out, look, message, part);
        }
    }

    #[inline(always)]
    fn node(&mut self, out: &mut String, message: &Message, field: Field<'_>, last: bool) {
        if !self.branches.is_empty() {
            out.push_str(&self.branches);
        }
        if last {
            out.push_str("└─ ")
        } else {
            out.push_str("├─ ")
        }
        push_line(out, self.look, message, field);
        if field.node().descendants > 0 {
            self.children(out, message, field, last);
        }
    }

    fn children(&mut self, out: &mut String, message: &Message, field: Field<'_>, last: bool) {
        let mut children = shown_children(field);
        let mut next = children.next();
        if next.is_none() {
            return;
        }
        let depth = self.branches.len();
        if last {
            self.branches.push_str("   ")
        } else {
            self.branches.push_str("│  ")
        }
        while let Some(child) = next {
            next = children.next();
            self.node(out, message, child, next.is_none());
        }
        self.branches.truncate(depth);
    }
}

fn push_endpoint(out: &mut String, endpoint: SocketAddr, hosts: Hosts) {
    out.endpoint(endpoint);
    if let Some(host) = hosts.name(endpoint.ip()) {
        out.extend([" (", host, ")"]);
    }
}

/// A node's line, after its branches.
fn push_line(out: &mut String, look: Look, message: &Message, field: Field<'_>) {
    value::push_bits(out, field, &message.octets);
    out.push_str(field.label());
    if has_value(field) {
        out.push_str(": ");
        look.styled(
            out,
            style::VALUE,
            #[inline(always)]
            |out| value::push_value(out, field, Detail::Full),
        );
    }
    if matches!(field.node().role, NodeRole::Field(_)) {
        out.push_str("  ");
        look.styled(out, style::FAINT, |out| value::push_framing(out, field));
    }
    out.end_line();
}
