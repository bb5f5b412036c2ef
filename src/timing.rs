//! Every time that the analysis goes by. Those that depend on others are worked out from them.

use crate::time::Interval;

const fn millis(count: i64) -> Interval {
    Interval::millis(count)
}

const fn seconds(count: i64) -> Interval {
    Interval::seconds(count)
}

const fn sum(a: Interval, b: Interval) -> Interval {
    Interval(a.0 + b.0)
}

// Floor control

/// Two messages this close may have crossed on the way.
pub(crate) const CROSSING: Interval = millis(50);
/// A Floor Idle or Taken about the state before a grant may come this long after the grant.
pub(crate) const STRAGGLING: Interval = millis(250);
/// A server has sent every leg its message about one grant within this time.
pub(crate) const FAN_OUT: Interval = millis(500);
/// A server that sends Floor Idle to all before it serves the queue grants within this time.
pub(crate) const HAND_OVER: Interval = seconds(1);
/// An Ack follows its message within this time.
pub(crate) const ACK_TIME: Interval = seconds(1);
/// An answer to one send comes within this time, or the next send does.
pub(crate) const ANSWER_TIME: Interval = millis(1500);
/// The default of T3, for which a server goes on forwarding after it has revoked the floor.
pub(crate) const GRACE: Interval = seconds(3);
/// How long an answer may take, repeats included, before it counts as missing.
pub(crate) const ANSWER_TIMEOUT: Interval = seconds(6);

// Legs and calls

/// Floor messages can overtake the Connect of their call by this much.
pub(crate) const CONNECT_DELAY: Interval = seconds(1);
/// Messages may still come by the old port for this long after a leg has got a new one.
pub(crate) const AFTER_MOVE: Interval = seconds(1);
/// A server that ends a call hangs up on all its legs within this time.
pub(crate) const HANG_UP_WINDOW: Interval = seconds(2);
/// Dialogs on the same ports that begin within this time are those of one session.
pub(crate) const ONE_SET_UP: Interval = seconds(5);
/// Messages on the ports of a leg that has ended are still its own for this long.
pub(crate) const MESSAGES_AFTER_END: Interval = seconds(10);

// Speech

/// No codec sends packets closer together.
pub(crate) const SHORTEST_SPACING: Interval = millis(5);
/// Packets of running speech are no further apart.
pub(crate) const LONGEST_SPACING: Interval = millis(200);
/// A stream's leg is worked out again after this pause, since its port may serve another call.
pub(crate) const STREAM_RELINK: Interval = millis(300);
/// Speech may follow a Floor Idle for this long. Some servers forward for 200 ms after a release.
pub(crate) const SPEECH_AFTER_IDLE: Interval = millis(400);
/// Speech lasts at least this long. A lone packet only keeps a NAT open.
pub(crate) const SUSTAINED: Interval = millis(500);
/// Speech may be on its way for this long when a leg ends.
pub(crate) const SPEECH_AFTER_END: Interval = seconds(1);
/// Packets that are missing from a longer time may be a pause of the talker, and not loss.
pub(crate) const LONGEST_HOLE: Interval = seconds(1);
/// A longer pause ends a run of speech.
pub(crate) const PAUSE: Interval = millis(1500);
/// No server holds a packet for longer.
pub(crate) const LONGEST_TRANSIT: Interval = seconds(2);
/// A stream that is silent for this long starts afresh, and after twice as long it is forgotten.
pub(crate) const STREAM_TIMEOUT: Interval = seconds(15);

// Copies: how long after a packet it may be captured again

/// With no IP ID to go by, on the same interface. The shortest timer of a sender is 40 ms.
pub(crate) const COPY_AT_SAME_POINT: Interval = millis(30);
/// Behind a NAT that writes a new IP ID.
pub(crate) const COPY_WITH_NEW_ID: Interval = millis(100);
/// With no IP ID to go by, on another interface, in a tunnel or with another TTL.
pub(crate) const COPY_AT_OTHER_POINT: Interval = seconds(2);
/// With the same RTP header and payload.
pub(crate) const COPY_OF_RTP: Interval = seconds(5);
/// With the same IP ID. The clocks of two taps may be this far apart.
pub(crate) const COPY_WITH_SAME_ID: Interval = seconds(10);

// The capture's clocks and gaps

/// An answer that is no further ahead of its question is only a little out of order.
pub(crate) const CLOCK_SLACK: Interval = millis(15);
/// A question and its answer are compared only if the answer comes within this time.
pub(crate) const MAX_ANSWER_DELAY: Interval = seconds(1);
/// An answer is looked for up to this far ahead of its question.
pub(crate) const FURTHEST_AHEAD: Interval = seconds(6);
/// Frames are sorted within this time. One that is stored later is taken for a step of the clock.
pub(crate) const SORT_WINDOW: Interval = seconds(2);
/// No frame at all for this long may be a gap in the capture.
pub(crate) const SILENCE: Interval = millis(500);
/// A busy capture that stops for this long in mid speech has a gap.
pub(crate) const LONG_SILENCE: Interval = seconds(2);
/// A silence that begins this soon after an RTP packet begins in mid speech.
pub(crate) const MID_SPEECH: Interval = millis(100);
/// How often the counts of lost packets are noted.
pub(crate) const LOSS_NOTED_EVERY: Interval = seconds(10);
/// Loss is measured from this long before the time in question.
pub(crate) const LOSS_LOOKBACK: Interval = seconds(30);

// Rules

/// What a message sets off has happened within this time, on every leg of the call.
pub(crate) const SETTLE_DELAY: Interval = seconds(1);
/// A Floor Revoke may come this long before the end of the Duration.
pub(crate) const EARLY_REVOKE_TOLERANCE: Interval = seconds(1);
/// A server repeats a grant from the queue for this long, by the defaults of T20 and C20.
pub(crate) const GRANT_REPEATS: Interval = seconds(3);
/// A rule watches speech for this long to see whether it lasts, and is forwarded.
pub(crate) const SPEECH_WAIT: Interval = seconds(2);
/// A floor that is idle for this long is not about to pass to the head of the queue.
pub(crate) const STAYS_IDLE: Interval = seconds(2);
/// A burst that has not ended this long after its Duration is checked as it is.
pub(crate) const OVERRUN_WAIT: Interval = seconds(30);
/// A rule that waits for a burst to end, or for the last repeat of a message, waits no longer.
pub(crate) const LONGEST_WAIT: Interval = seconds(60);
/// A client that is granted the floor and never talks is believed to hold it for this long.
pub(crate) const SILENT_HOLDER: Interval = seconds(60);
/// A finding waits this long for what may show a pattern, or a fault of the capture.
pub(crate) const DECISION_DELAY: Interval = seconds(15);
/// Frames are lost in runs, so a server's misses count only this far apart.
pub(crate) const INDEPENDENT_MISSES: Interval = seconds(1);
/// Misses that are further apart are no pattern.
pub(crate) const MISS_EXPIRY: Interval = seconds(300);

// What is retained

/// A leg's messages. A rule looks back from the end of its wait to a little before its start.
pub(crate) const JOURNAL_KEPT: Interval = sum(LONGEST_WAIT, ANSWER_TIMEOUT);
/// A message that has had no acknowledgement, until its rule has seen that.
pub(crate) const ACK_KEPT: Interval = sum(ANSWER_TIMEOUT, SETTLE_DELAY);
/// A leg's requests, grants and calls, unless they are wanted for the results.
pub(crate) const STATE_KEPT: Interval = sum(JOURNAL_KEPT, DECISION_DELAY);
/// A leg that has ended, until the findings about its last message are decided.
pub(crate) const ENDED_LEG_KEPT: Interval = sum(ANSWER_TIMEOUT, DECISION_DELAY);
/// A leg or a sender of which nothing more is captured.
pub(crate) const IDLE_KEPT: Interval = seconds(600);
/// An RTP packet that is followed through the server, to compare clocks.
pub(crate) const SAMPLES_KEPT: Interval = seconds(30);
/// What is older is dropped no more often than this.
pub(crate) const TIDY_EVERY: Interval = seconds(10);
