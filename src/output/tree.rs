//! The tree of one message.

use std::net::SocketAddr;

use super::clock::Clock;
use super::dump;
use super::style::{self, Look, Margin};
use super::value::{self, Detail};
use super::write::Append;
use crate::events::Origin;
use crate::protocol::schema::Unit;
use crate::protocol::tree::{Datum, Node, Role, Slot};
use crate::protocol::{Field, Message};

/// The nodes that get a line under `field`. A lone value is on its field's own line, and of a bit
/// map only the bits that are set are shown.
#[inline]
pub(super) fn shown_children(field: Field<'_>) -> impl Iterator<Item = Field<'_>> {
    let lone = matches!(field.node().datum, Datum::Single | Datum::Unread { .. });
    let bit_map = Some(field.inner()).filter(|inner| inner.node().descendants > 0 && lone);
    bit_map.unwrap_or(field).children().filter(move |child| match child.node() {
        Node { slot: Slot::Inline, .. } if lone => false,
        Node { datum: Datum::Flag(false), .. } if bit_map.is_some() => false,
        _ => value::deserves_a_line(*child),
    })
}

/// Whether a node's own line gives a value. One whose parts follow does not repeat them.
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
}

impl Tree {
    pub fn new(look: Look, clock: Clock, dump: bool) -> Self {
        Self { look, clock, dump, branches: String::new() }
    }

    pub fn message(&mut self, out: &mut String, origin: &Origin, message: &Message) {
        self.heading(out, origin, message);
        let mut findings = message.findings.iter().peekable();
        let mut fields = message.tree().peekable();
        while let Some(field) = fields.next() {
            let last = fields.peek().is_none();
            self.node(out, message, field, last);
            let margin = if last {
                Margin::hanging("   ", "     ")
            } else {
                Margin::hanging("│  ", "│    ")
            };
            while let Some(finding) = findings
                .next_if(|finding| last || finding.offset() < field.offset() + field.length())
            {
                self.look.finding(out, &margin, finding);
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
            out.push_str("  ");
            self.endpoint(out, route.source);
            out.push_str(" → ");
            self.endpoint(out, route.destination);
        }
        let tunnels: Vec<_> = origin.tunnels.names().collect();
        if !tunnels.is_empty() {
            out.extend(["  (", &tunnels.join(", "), ")"]);
        }
        out.push('\n');
        self.look.styled(out, style::STRONG, |out| {
            out.extend([message.protocol(), " "]);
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

    fn endpoint(&self, out: &mut String, endpoint: SocketAddr) {
        out.endpoint(endpoint);
        if let Some(host) = self.look.hosts.name(endpoint.ip()) {
            out.extend([" (", host, ")"]);
        }
    }

    fn node(&mut self, out: &mut String, message: &Message, field: Field<'_>, last: bool) {
        out.push_str(&self.branches);
        if last {
            out.push_str("└─ ")
        } else {
            out.push_str("├─ ")
        }
        value::push_bits(out, field, &message.octets);
        out.push_str(field.label());
        if has_value(field) {
            out.push_str(": ");
            self.look.styled(out, style::VALUE, |out| value::push_value(out, field, Detail::Full));
        }
        if matches!(field.node().role, Role::Field(_)) {
            out.push_str("  ");
            self.look.styled(out, style::FAINT, |out| value::push_framing(out, field));
        }
        out.end_line();
        if field.node().descendants == 0 {
            return;
        }
        let mut children = shown_children(field);
        let Some(mut child) = children.next() else { return };
        let depth = self.branches.len();
        self.branches.push_str(if last { "   " } else { "│  " });
        for next in children {
            self.node(out, message, std::mem::replace(&mut child, next), false);
        }
        self.node(out, message, child, true);
        self.branches.truncate(depth);
    }
}
