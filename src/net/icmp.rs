//! ICMP's and ICMPv6's "port unreachable" (RFC 792, RFC 4443 3.1).

use super::ip;
use super::numbers::{ICMP, ICMP_V6, UDP};
use super::octets::be16;
use super::path::Path;
use super::route::Route;
use super::skip::Skip;
use super::step::{Layer, Step, Stepped};

pub(super) fn message<'a>(protocol: u8, data: &'a [u8], path: &Path) -> Stepped<'a> {
    match (protocol, data) {
        (ICMP, [3, 3, _, _, _, _, _, _, quoted @ ..])
        | (ICMP_V6, [1, 4, _, _, _, _, _, _, quoted @ ..]) => {
            udp_route(quoted, path.clone()).map(Step::Unreachable).ok_or(Skip::Icmp)
        }
        _ => Err(Skip::Icmp),
    }
}

fn udp_route(packet: &[u8], mut path: Path) -> Option<Route> {
    let Ok(Step::Next(Layer::Protocol(UDP), udp)) = ip::packet(packet, &mut path) else {
        return None;
    };
    Some(path.route(be16(udp, 0).ok()?, be16(udp, 2).ok()?))
}
