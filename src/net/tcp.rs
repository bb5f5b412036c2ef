//! The TCP connections that are worth following, each with a stream for both directions.

use std::sync::Arc;

use lru::LruCache;
use rustc_hash::FxBuildHasher;

use super::content::Segment;
use super::route::Route;
use super::stream::{Framing, FramingState, Stream};
use super::tls::TlsConnection;
use crate::tls::{self, KeyLog, Shortfall};

/// Beyond either, the connection that has been silent longest is forgotten.
const MAX_CONNECTIONS: usize = 65_536;
const MAX_BUFFERED: usize = 64 << 20;

/// What the user of the connections reads from them.
pub(crate) trait Application: Framing {
    /// Whether to follow a connection from a segment with this payload on.
    fn follows(&self, route: Route, payload: &[u8]) -> bool;
}

enum Connection<S> {
    Plain([Stream<S>; 2]),
    Tls(Box<TlsConnection<S>>),
}

impl<S: FramingState> Connection<S> {
    fn cost(&self) -> usize {
        match self {
            Self::Plain(streams) => streams.iter().map(Stream::cost).sum(),
            Self::Tls(connection) => connection.cost(),
        }
    }

    /// Says whether the segment stays encrypted.
    fn add(
        &mut self,
        side: usize,
        segment: &Segment<'_>,
        log: &KeyLog,
        framing: &mut impl Framing<State = S>,
    ) -> bool {
        let stream = match self {
            Self::Plain(streams) => &mut streams[side],
            Self::Tls(connection) => return connection.add(side, segment, log, framing),
        };
        let span = stream.span_of(segment.sequence, segment.payload.len());
        stream.add(span.clone(), segment.payload, framing);
        if segment.is_cut {
            stream.cut(span.end, framing);
        }
        false
    }
}

pub(crate) struct Connections<S> {
    /// By the route from the lower address to the higher.
    all: LruCache<Route, Connection<S>, FxBuildHasher>,
    cost: usize,
    pub key_log: Arc<KeyLog>,
    pub shortfall: Shortfall,
}

impl<S: FramingState> Connections<S> {
    pub fn new(key_log: Arc<KeyLog>) -> Self {
        let all = LruCache::unbounded_with_hasher(FxBuildHasher);
        Self { all, cost: 0, key_log, shortfall: Shortfall::default() }
    }

    /// Has the application read each unit that the segment completes. Says whether it is TLS that
    /// stays encrypted.
    pub fn add(
        &mut self,
        segment: &Segment<'_>,
        application: &mut impl Application<State = S>,
    ) -> bool {
        let Segment { route, payload, .. } = *segment;
        let side = usize::from(route.source > route.destination);
        let key = if side == 0 { route } else { route.reversed() };
        if segment.opens
            && let Some(earlier) = self.all.pop(&key)
        {
            self.close(key, earlier, application);
        }
        if payload.is_empty() {
            return false;
        }
        let connection = match self.all.get_mut(&key) {
            Some(connection) => connection,
            None if tls::may_start(payload) => {
                self.all.get_or_insert_mut(key, || Connection::Tls(Box::new(TlsConnection::new())))
            }
            None if application.follows(route, payload) => {
                self.all.get_or_insert_mut(key, || Connection::Plain(Default::default()))
            }
            None => return false,
        };
        self.cost -= connection.cost();
        let is_encrypted = connection.add(side, segment, &self.key_log, application);
        self.cost += connection.cost();
        while (self.all.len() > MAX_CONNECTIONS || self.cost > MAX_BUFFERED)
            && let Some((key, oldest)) = self.all.pop_lru()
        {
            self.close(key, oldest, application);
        }
        is_encrypted
    }

    /// At the end of the input.
    pub fn close_all(&mut self, framing: &mut impl Framing<State = S>) {
        while let Some((key, connection)) = self.all.pop_lru() {
            self.close(key, connection, framing);
        }
    }

    fn close(
        &mut self,
        route: Route,
        connection: Connection<S>,
        framing: &mut impl Framing<State = S>,
    ) {
        self.cost -= connection.cost();
        match connection {
            Connection::Plain(streams) => streams.into_iter().for_each(|it| it.close(framing)),
            Connection::Tls(connection) => {
                let ports = [route.source.port(), route.destination.port()];
                self.shortfall.count(&connection.close(framing), ports, &self.key_log);
            }
        }
    }
}
