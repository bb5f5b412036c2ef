//! Selects by call and by the user of a leg, which are certain only after a first pass.

use std::collections::HashSet;
use std::sync::Arc;

use crate::analysis::LegStory;
use crate::events::{Choice, Origin};
use crate::net::Route;
use crate::select::Selection;

/// Legs that the first pass has picked, as their routes in both directions.
#[derive(Default)]
pub(crate) struct Picked {
    /// `None` if no call was asked for.
    of_call: Option<HashSet<Route>>,
    of_users: HashSet<Route>,
}

impl Picked {
    pub fn pick_call(&mut self, legs: &[LegStory], call: usize) {
        self.of_call = Some(routes(legs.iter().filter(|leg| leg.call == call)));
    }

    pub fn pick_users(&mut self, legs: &[LegStory], selection: &Selection) {
        let is_wanted = |user: &str| selection.is_wanted_user(user);
        self.of_users =
            routes(legs.iter().filter(|leg| leg.user.as_deref().is_some_and(is_wanted)));
    }

    pub fn has_call(&self) -> bool {
        self.of_call.as_ref().is_some_and(|routes| !routes.is_empty())
    }

    /// What the selection takes of the picked call, and the whole leg of a picked user.
    pub fn choice(self, selection: Selection) -> Choice {
        fn is_on(routes: &HashSet<Route>, origin: &Origin) -> bool {
            origin.route.is_some_and(|route| routes.contains(&route))
        }
        Arc::new(move |origin, message| {
            let taken = if is_on(&self.of_users, origin) {
                selection.takes_whoever_is_named(origin, message)
            } else {
                selection.takes(origin, message)
            };
            taken && self.of_call.as_ref().is_none_or(|routes| is_on(routes, origin))
        })
    }
}

fn routes<'a>(legs: impl Iterator<Item = &'a LegStory>) -> HashSet<Route> {
    let both_ways = |leg: &LegStory| {
        [(leg.client, leg.peer), (leg.peer, leg.client)]
            .map(|(source, destination)| Route { source, destination })
    };
    legs.flat_map(both_ways).collect()
}
