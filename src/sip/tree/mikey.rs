//! An I_MESSAGE in a body, in SDP or in XML.

use super::builder::Builder;
use crate::protocol::tables::mikey::SAKKE_DATA;
use crate::protocol::{Value, decode_mikey};

/// Only a sound MIKEY-SAKKE message is shown. Other modes of MIKEY can carry a key in clear.
pub(super) fn add(builder: &mut Builder<'_>, octets: &[u8]) {
    let decoded = decode_mikey(octets);
    let data_type = decoded.tree().find_map(|root| root.child("mikey")?.child("data_type"));
    let is_sakke = data_type.is_some_and(|it| matches!(it.value(), Value::Code(SAKKE_DATA, _)));
    if is_sakke && decoded.findings.is_empty() {
        builder.uncover(octets);
        builder.graft(&decoded, octets);
    } else {
        builder.add_unknown("MIKEY that is damaged or not SAKKE", octets);
    }
}
