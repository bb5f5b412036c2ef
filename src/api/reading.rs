//! Reads a capture a piece at a time, for the iterators over it.

use crate::capture::{Error, Progress, ReadFailure, Reader};
use crate::events::{Dissector, Event};

/// Emits the events of one more piece. `None` while more may come, and then how the input ended.
pub(super) fn read_on(
    reader: &mut Reader,
    dissector: &mut Dissector,
    emit: impl FnMut(Event<'_>),
) -> Option<Result<(), Error>> {
    match dissector.advance(reader, emit) {
        Ok(Progress::More | Progress::Idle) => None,
        Ok(Progress::End) => Some(Ok(())),
        Ok(Progress::CutOff) => {
            Some(Err(Error(ReadFailure::CutOff { frames: dissector.frames() })))
        }
        Err(cause) => Some(Err(Error(cause))),
    }
}
