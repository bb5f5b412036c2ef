//! Tests of the built command, as users run it. Expected values come from the specifications.

mod captures;
mod carriers;
mod data;
mod dialects;
mod docs;
mod extract;
mod fields;
mod findings;
mod hex_input;
mod kpi;
mod library;
mod live;
mod procedures;
mod redact;
mod released_api;
mod report;
mod secure;
mod selection;
mod sip;
mod sip_carriers;
mod speech;
mod views;

#[path = "../support/run.rs"]
mod run;
#[path = "../support/scene.rs"]
mod scene;
#[path = "../support/script.rs"]
mod script;
#[path = "../../examples/samples/stories.rs"]
mod stories;
#[path = "../support/wire.rs"]
mod wire;
