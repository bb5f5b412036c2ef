//! The TCP connections that are worth following, each with a stream for both directions.

use lru::LruCache;
use rustc_hash::FxBuildHasher;

use super::content::Segment;
use super::route::Route;
use super::stream::{Framing, FramingState, Stream};

/// Beyond either, the connection that has been silent longest is forgotten.
const MAX_CONNECTIONS: usize = 65_536;
const MAX_BUFFERED: usize = 64 << 20;

/// What the user of the connections reads from them.
pub(crate) trait Application: Framing {
    /// Whether to follow a connection from a segment with this payload on.
    fn follows(&self, route: Route, payload: &[u8]) -> bool;
}

struct Connection<S>([Stream<S>; 2]);

impl<S: FramingState> Connection<S> {
    fn cost(&self) -> usize {
        self.0.iter().map(Stream::cost).sum()
    }

    fn add(&mut self, side: usize, segment: &Segment<'_>, framing: &mut impl Framing<State = S>) {
        let stream = &mut self.0[side];
        let span = stream.span_of(segment.sequence, segment.payload.len());
        stream.add(span.clone(), segment.payload, framing);
        if segment.is_cut {
            stream.cut(span.end, framing);
        }
    }
}

pub(crate) struct Connections<S> {
    /// By the route from the lower address to the higher.
    all: LruCache<Route, Connection<S>, FxBuildHasher>,
    cost: usize,
}

impl<S> Default for Connections<S> {
    fn default() -> Self {
        Self { all: LruCache::unbounded_with_hasher(FxBuildHasher), cost: 0 }
    }
}

impl<S: FramingState> Connections<S> {
    /// Has the application read each unit that the segment completes.
    pub fn add(&mut self, segment: &Segment<'_>, application: &mut impl Application<State = S>) {
        let Segment { route, payload, .. } = *segment;
        let side = usize::from(route.source > route.destination);
        let key = if side == 0 { route } else { route.reversed() };
        if segment.opens
            && let Some(earlier) = self.all.pop(&key)
        {
            self.close(earlier, application);
        }
        if payload.is_empty() {
            return;
        }
        let connection = match self.all.get_mut(&key) {
            Some(connection) => connection,
            None if application.follows(route, payload) => {
                self.all.get_or_insert_mut(key, || Connection(Default::default()))
            }
            None => return,
        };
        self.cost -= connection.cost();
        connection.add(side, segment, application);
        self.cost += connection.cost();
        while (self.all.len() > MAX_CONNECTIONS || self.cost > MAX_BUFFERED)
            && let Some((_, oldest)) = self.all.pop_lru()
        {
            self.close(oldest, application);
        }
    }

    /// At the end of the input.
    pub fn close_all(&mut self, framing: &mut impl Framing<State = S>) {
        while let Some((_, connection)) = self.all.pop_lru() {
            self.close(connection, framing);
        }
    }

    fn close(&mut self, connection: Connection<S>, framing: &mut impl Framing<State = S>) {
        self.cost -= connection.cost();
        for stream in connection.0 {
            stream.close(framing);
        }
    }
}
