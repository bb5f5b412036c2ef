//! Properties of SIP.

use proptest::prelude::*;

use super::{damaged, seeded};
use crate::fuzzing;
use crate::wire::*;

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn damaged_sip_and_frames_can_be_read(input in damaged(vec![
        Sip { call_id: "1", from: "sip:a@b", to: "sip:c@d", control: address("192.0.2.1:6002"), fmtp: "mc_priority=3", group: "sip:g@b" }.invite(),
    ])) {
        fuzzing::signalling::sip(&input);
        fuzzing::inputs::frames(&input);
    }
}
