//! `data`, and the finding `notification-missing`.

use serde_json::{Value, json};

use crate::run::*;
use crate::scene::client;
use crate::stories::ims::{data_bodies, data_message};
use crate::stories::payloads::{sds, sds_notification, sds_text};
use crate::wire::*;

const DELIVERY: u8 = 1;
const READ: u8 = 2;
const GROUP: &str = "sip:g@example.org";

/// `a` sends a group message, which the server sends to `b` and `c`.
struct Scene {
    capture: Capture,
    /// Only what this client sends and is sent is captured.
    handset: Option<&'static str>,
}

impl Scene {
    fn new(handset: Option<&'static str>, request: u8, text: &str) -> Self {
        let mut scene = Self { capture: Capture::default(), handset };
        let bodies = [sds(1, request), sds_text(text)];
        scene.send(0.0, "a", None, &bodies);
        scene.send(0.01, "b", Some("a"), &bodies);
        scene.send(0.02, "c", Some("a"), &bodies);
        scene
    }

    /// From the client, or to it if the server relays what another is the `author` of.
    fn send(&mut self, time: f64, name: &str, author: Option<&str>, bodies: &[Vec<u8>]) {
        if self.handset.is_some_and(|handset| handset != name) {
            return;
        }
        let [own, other] =
            [name, author.unwrap_or("")].map(|name| format!("sip:{name}@example.org"));
        let uris = match author {
            Some(_) => vec![
                ("request-uri", &*own),
                ("calling-user-id", &other),
                ("calling-group-id", GROUP),
            ],
            None if bodies[0][0] == 1 => vec![("request-uri", GROUP)],
            None => vec![("calling-group-id", GROUP)],
        };
        let (identity, call_id) =
            (format!("sip:+1{name}@ims.example.net"), format!("{name}{time}"));
        let (request, response) =
            data_message(&call_id, &identity, author.is_none(), &data_bodies(&uris, bodies));
        let (from, to) =
            if author.is_none() { (client(name), server()) } else { (server(), client(name)) };
        self.capture.udp(time, from, to, &request).udp(time + 0.03, to, from, &response);
    }

    fn notify(mut self, time: f64, name: &str, disposition: u8) -> Self {
        self.send(time, name, None, &[sds_notification(1, disposition)]);
        self.send(time + 0.01, "a", Some(name), &[sds_notification(1, disposition)]);
        self
    }

    /// The capture goes on for so many seconds.
    fn until(mut self, seconds: u32) -> Vec<u8> {
        for second in 1..=seconds {
            self.capture.udp(
                second.into(),
                address("192.0.2.77:9"),
                address("192.0.2.78:9"),
                b"idle",
            );
        }
        self.capture.pcap()
    }
}

fn recipients(record: &Value) -> Value {
    let all = record["recipients"].as_array().unwrap().iter();
    all.map(|it| json!([it["user"], it["delivered_ms"], it["read_ms"]])).collect()
}

/// The severity of each `notification-missing`, and the address at fault.
fn blamed(capture: &[u8]) -> Vec<String> {
    let records = piped("check --json", capture).records();
    let own = records.iter().filter(|it| it["code"] == "notification-missing");
    own.map(|it| format!("{} {}", it["severity"], it["at_fault"]["ip"]).replace('"', "")).collect()
}

#[test]
fn the_server_and_each_handset_show_what_they_saw() {
    let (b, c) = ("sip:b@example.org", "sip:c@example.org");
    for (handset, status, expected) in [
        (None, json!(202), json!([[b, 500.0, 3000.0], [c, null, null]])),
        (Some("a"), json!(202), json!([[b, 510.0, 3010.0]])),
        (Some("b"), json!(null), json!([[b, 490.0, 2990.0]])),
    ] {
        let scene =
            Scene::new(handset, DELIVERY | READ, "hi").notify(0.5, "b", 2).notify(3.0, "b", 3);
        let records = piped("data --json", &scene.until(5)).records();
        assert_eq!(records.len(), 1, "{handset:?}");
        assert_eq!((&records[0]["status"], recipients(&records[0])), (&status, expected));
        assert_eq!(
            (&records[0]["sender"], &records[0]["group"]),
            (&json!("sip:a@example.org"), &json!(GROUP))
        );
    }
}

#[test]
fn a_delivery_report_is_owed_and_a_read_report_is_not() {
    let scene = |request| Scene::new(None, request, "hi").notify(0.5, "b", 2);
    assert_eq!(blamed(&scene(DELIVERY).until(60)), ["warning 192.0.2.12"]);
    assert_eq!(blamed(&Scene::new(Some("c"), DELIVERY, "hi").until(60)), ["warning 192.0.2.12"]);
    for (why, capture) in [
        ("only READ is asked for", scene(READ).until(60)),
        ("only READ is missing", scene(DELIVERY | READ).notify(1.5, "c", 2).until(60)),
        ("it comes late", scene(DELIVERY).notify(20.5, "c", 2).until(60)),
        ("it is UNDELIVERED", scene(DELIVERY).notify(1.5, "c", 1).until(60)),
        ("the capture ends too soon", scene(DELIVERY).until(6)),
        ("the sender sees no delivery", Scene::new(Some("a"), DELIVERY, "hi").until(60)),
    ] {
        assert_eq!(blamed(&capture), [""; 0], "{why}");
    }
}

#[test]
fn a_notification_that_is_only_seen_relayed_counts() {
    let mut scene = Scene::new(None, DELIVERY, "hi").notify(0.5, "b", 2);
    scene.send(0.7, "a", Some("c"), &[sds_notification(1, 2)]);
    assert_eq!(blamed(&scene.until(60)), [""; 0]);
}

#[test]
fn a_text_stays_text_and_is_redacted() {
    let capture = Scene::new(None, DELIVERY, "=secret\x1b[2J<b>").notify(0.5, "b", 2).until(1);
    for view in ["data", "data --json", "data --csv", "flow", "flow --mermaid", "calls"] {
        let shown = piped(view, &capture).out;
        assert!(shown.contains("secret") && !shown.contains('\x1b'), "{view}: {shown}");
        assert!(!shown.contains(",=secret"));
        let redacted = piped(&format!("{view} --redact"), &capture).out;
        assert!(
            !redacted.contains("secret") && !redacted.contains("example"),
            "{view}: {redacted}"
        );
    }
    let redacted = piped("data --json --redact", &capture);
    assert_eq!(redacted.column("recipients/0/delivered_ms"), json!([500.0]));
}

#[test]
fn a_message_is_selected_by_any_of_its_parties() {
    let count = |args: &str| {
        run(&format!("data --json {args} samples/faulty-recipient.pcap")).records().len()
    };
    assert_eq!(
        ["--user truck", "--host 192.0.2.10", "--flagged", "--user chief"].map(count),
        [1, 1, 1, 0]
    );
    run("data samples/group-call.pcap").said(0, "no short message");
}

#[test]
fn the_report_has_the_table_and_the_ladder_one_lane_for_the_sender() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.md");
    run(&format!("report samples/faulty-recipient.pcap -o {}", path.display()));
    let report = std::fs::read_to_string(path).unwrap();
    let mut rows = report.lines().filter(|line| line.starts_with('|'));
    assert!(rows.any(|row| row.contains("truck-4") && row.contains("not seen")), "{report}");
    let flow = run("flow samples/faulty-recipient.pcap").out;
    assert_eq!(flow.matches("192.0.2.12:5060").count(), 1, "{flow}");
}
