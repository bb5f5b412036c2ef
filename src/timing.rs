//! The times that the model and the rules go by. They are the protocol's, and not the capture's.

use crate::time::Interval;

/// Two messages this close may have crossed on the way.
pub(crate) const CROSSING: Interval = Interval::millis(50);
/// A server has sent every leg its message about one grant within this time.
pub(crate) const FAN_OUT: Interval = Interval::millis(500);
/// Speech lasts at least this long. A lone packet only keeps a NAT open.
pub(crate) const SUSTAINED: Interval = Interval::millis(500);
/// An answer to one send comes within this time, or the next send does.
pub(crate) const ANSWER_TIME: Interval = Interval::millis(1500);
/// A longer pause ends a run of speech.
pub(crate) const PAUSE: Interval = Interval::millis(1500);
/// The default of T3, for which a server goes on forwarding after it has revoked the floor.
pub(crate) const GRACE: Interval = Interval::seconds(3);
/// How long an answer may take, repeats included, before it counts as missing.
pub(crate) const ANSWER_TIMEOUT: Interval = Interval::seconds(6);
