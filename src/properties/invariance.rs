//! What says nothing about a call changes nothing, and more of a fault never removes its finding.

use proptest::prelude::*;

use super::seeded;
use crate::analysis::History;
use crate::events::Decoding;
use crate::fuzzing::calls::follow_with;
use crate::scene;
use crate::wire::{Capture, address, octets};

/// A call of three with one fault of each of three kinds.
#[derive(Clone, Debug)]
struct Call {
    /// Added to the first burst, in seconds.
    longer: u32,
    /// Of the grant that is never acknowledged.
    repeats: u32,
    /// Added to the time of each leg's first message, in milliseconds.
    delays: [u32; 3],
    has_sip: bool,
}

impl Call {
    fn capture(&self) -> Capture {
        let mut steps = vec!["0".to_owned()];
        for (client, delay) in "abc".chars().zip(self.delays) {
            steps.extend(self.has_sip.then(|| format!("0.1 {client} join group=g")));
            steps.push(format!("0.{} {client} idle number=0", 200 + delay));
        }
        let end = 4 + self.longer;
        for (start, talker, listeners, length) in [(2, 'a', "bc", end - 2), (end + 2, 'b', "ac", 2)]
        {
            let (ssrc, stop) = (u32::from(talker), start + length);
            steps.push(format!("{}.5 {talker} request", start - 1));
            steps.push(format!("{start} {talker} granted for=0 ssrc={ssrc}"));
            steps.extend(
                listeners
                    .chars()
                    .map(|it| format!("{start} {it} taken by={talker} ssrc={ssrc} number={start}")),
            );
            steps.push(format!("{start}.1 {talker} talk for={length} to={listeners}"));
            steps.push(format!("{stop}.2 {talker} release"));
            steps
                .extend("abc".chars().map(|it| format!("{stop}.3 {it} idle number={}", start + 1)));
        }
        steps.push(format!("{} c request, {}.1 c deny", end + 6, end + 6));
        steps.extend(
            (0..=self.repeats)
                .map(|count| format!("{} c idle+ number={}", end + 8 + count, end + 4)),
        );
        steps.push((end + 120).to_string());
        scene::capture(&steps.join(","))
    }
}

/// The codes of its errors and warnings, and the call and the number of bursts of each client.
type Verdict = (Vec<&'static str>, Vec<(usize, usize)>);

fn verdict(capture: &Capture, decoding: Decoding) -> Verdict {
    let (findings, result) = follow_with(capture.pcap(), History::Whole, decoding);
    let mut legs: Vec<_> = result.legs.iter().map(|leg| (leg.call, leg.bursts.len())).collect();
    legs.sort_unstable();
    let faults = findings.iter().filter(|it| it.finding.is_fault()).map(|it| it.finding.code());
    (faults.collect(), legs)
}

fn expected() -> Verdict {
    (
        vec!["slow-access", "slow-access", "deny-while-idle", "ack-missing"],
        vec![(1, 0), (1, 1), (1, 1)],
    )
}

fn calls() -> impl Strategy<Value = Call> {
    (0..70_u32, 0..40_u32, [0..99_u32, 0..99, 0..99], any::<bool>())
        .prop_map(|(longer, repeats, delays, has_sip)| Call { longer, repeats, delays, has_sip })
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn the_length_of_a_burst_repeats_and_the_order_of_legs_change_nothing(call in calls()) {
        prop_assert_eq!(verdict(&call.capture(), Decoding::default()), expected());
    }

    #[test]
    fn redaction_changes_nothing(call in calls()) {
        prop_assert_eq!(verdict(&call.capture(), Decoding { redactor: Some(Default::default()), ..Decoding::default() }), expected());
    }

    #[test]
    fn the_date_and_other_traffic_change_nothing(call in calls(), days in 0..9000_u64, id in 0x8000..0xc000_u16) {
        let mut capture = call.capture();
        let query = [&id.to_be_bytes()[..], &octets("0100 0001 0000 0000 0000 0161 00 0001 0001")].concat();
        capture.udp(0.5, address("192.0.2.10:50000"), address("192.0.2.53:5353"), &query);
        capture.0.iter_mut().for_each(|(time, _)| *time += days * 86_400_000_000);
        prop_assert_eq!(verdict(&capture, Decoding::default()), expected());
    }

    #[test]
    fn the_case_of_a_host_name_changes_nothing(call in calls(), choices: u64) {
        let mut capture = call.capture();
        for (count, (_, frame)) in (0..).zip(&mut capture.0) {
            let hosts: Vec<_> = memchr::memmem::find_iter(frame, "@example").collect();
            for at in hosts.into_iter().filter(|_| choices.rotate_left(count) & 1 == 1) {
                frame[at..][..4].make_ascii_uppercase();
            }
        }
        prop_assert_eq!(verdict(&capture, Decoding::default()), expected());
    }
}
