//! The view on a simulated terminal.

use std::sync::Mutex;

use clap::Parser;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::style::Modifier;

use super::{ViewArgs, read, view_options};
use crate::cli::select::Reach;
use crate::cli::values::finding_code;
use crate::output::style::Look;
use crate::output::view::{self, Browser, Reaction, Store};
use crate::text::is_unsafe;
use crate::wire::{Capture, address, field, message};

const FAULTY: &str = "samples/faulty-sender.pcap";

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    view: ViewArgs,
}

struct Viewer {
    store: Store,
    browser: Browser,
    terminal: Terminal<TestBackend>,
}

impl Viewer {
    fn new(args: &str, width: u16, height: u16) -> Self {
        let mut args = Arguments::parse_from(["view"].into_iter().chain(args.split(' '))).view;
        args.follow.read.select.prepare(Reach::AcrossMessages).unwrap();
        let browser = Browser::new(view_options(&mut args, Look::default()));
        let store = Mutex::new(Store::new(Vec::new(), args.follow.read.redact));
        read(&args.follow, &store).unwrap();
        let terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        let mut viewer = Self { store: store.into_inner().unwrap(), browser, terminal };
        viewer.draw();
        viewer
    }

    fn draw(&mut self) {
        while self.browser.catch_up(&self.store) {}
        self.terminal.draw(|frame| view::draw(frame, &mut self.browser, &self.store)).unwrap();
    }

    fn send(&mut self, event: Event) -> Reaction {
        let reaction = self.browser.handle(&self.store, &event);
        self.draw();
        reaction
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '\x1b' => KeyCode::Esc,
                '↓' => KeyCode::Down,
                '↑' => KeyCode::Up,
                _ => KeyCode::Char(key),
            };
            self.send(Event::Key(KeyEvent::from(code)));
        }
        self
    }

    /// Clicks the last place where the screen has this text.
    fn click(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        let before = &screen[..screen.rfind(text).unwrap()];
        self.send(Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column: before.rsplit('\n').next().unwrap().chars().count() as u16,
            row: before.matches('\n').count() as u16,
            modifiers: KeyModifiers::NONE,
        }));
        self
    }

    fn lines(&self, keeps: fn(Modifier) -> bool) -> Vec<String> {
        let buffer = self.terminal.backend().buffer();
        let rows = buffer.content.chunks(buffer.area.width.max(1).into());
        let line = |cells: &[ratatui::buffer::Cell]| -> String {
            cells.iter().filter(|cell| keeps(cell.modifier)).map(|cell| cell.symbol()).collect()
        };
        rows.map(|cells| line(cells).trim_end().into()).collect()
    }

    fn screen(&self) -> String {
        self.lines(|_| true).join("\n")
    }

    /// What is in reverse video.
    fn lit(&self) -> String {
        self.lines(|modifier| modifier.contains(Modifier::REVERSED)).join("\n")
    }

    /// Of the rows in the list.
    fn frames(&self) -> Vec<u64> {
        let lines = self.lines(|_| true);
        let list = lines.iter().skip(2).take_while(|line| !line.contains(" Tree "));
        list.filter_map(|line| line.get(2..)?.split_whitespace().next()?.parse().ok()).collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.screen().contains(text), "no '{text}' in\n{}", self.screen());
        self
    }
}

#[test]
fn snapshots() {
    insta::assert_snapshot!("finding_80x24", Viewer::new(FAULTY, 80, 24).press("7\nn").screen());
    insta::assert_snapshot!("help_80x24", Viewer::new(FAULTY, 80, 24).press("?").screen());
    insta::assert_snapshot!("bar_80x24", Viewer::new(FAULTY, 80, 24).press("/queue").screen());
    let mut wide = Viewer::new("samples/group-call.pcap", 200, 50);
    insta::assert_snapshot!("call_200x50", wide.press("\tG").screen());
}

#[test]
fn a_field_lights_up_its_octets_and_an_octet_selects_its_field() {
    let mut viewer = Viewer::new(FAULTY, 100, 40);
    viewer.press(":6\n").click("Duration").shows("4 octets at offset 12");
    assert!(viewer.lit().contains("01 02 00 1e...."), "{}", viewer.lit());
    viewer.click("00 02 03 00").shows(" floor_priority ").press("=").shows("floor_priority == 3");
}

#[test]
fn goes_from_finding_to_finding_within_and_across_messages() {
    let mut viewer = Viewer::new(FAULTY, 120, 50);
    viewer.press("n").shows("Frame 6 ").shows("[slow-access]");
    viewer.press("n").shows("Frame 7 ").shows("warning[padding-not-zero]");
    assert!(viewer.lit().contains("aa aa"), "{}", viewer.lit());
    viewer.press("N").shows("Frame 6 ").press("N").shows("no error or warning above");
    let explanation = &finding_code("slow-access").unwrap().explanation()[..40];
    assert!(!viewer.shows(explanation).press("e").screen().contains(explanation));
}

#[test]
fn sip_is_shown_until_it_is_hidden_and_then_only_with_a_finding() {
    let mut viewer = Viewer::new("samples/refused-call.pcap", 120, 40);
    let all = viewer.shows("INVITE").frames();
    assert!(all.starts_with(&[1, 2, 3, 4, 5]), "{all:?}");
    assert_eq!(viewer.press("s").shows("[call-refused]").shows("Status-Code: 403").frames(), [5]);
    assert_eq!(viewer.press("s").frames(), all);
}

#[test]
fn a_value_of_sip_lights_up_its_octets_and_makes_a_filter() {
    let mut viewer = Viewer::new("samples/group-call.pcap", 160, 200);
    viewer.click("mc_priority (").shows(" sdp.mc_priority ");
    assert!(viewer.lit().contains("6d 63"), "{}", viewer.lit());
    assert_eq!(viewer.press("=").shows("sdp.mc_priority == ").press("\n").frames()[0], 1);
    let by_length = viewer.press("\x1b/frame.len < 100\n").frames();
    assert!(!by_length.is_empty() && !by_length.contains(&1), "{by_length:?}");
}

#[test]
fn the_sdp_of_a_later_message_has_the_pseudonyms_of_the_reading() {
    let mut viewer = Viewer::new("--redact samples/group-call.pcap", 160, 200);
    viewer.press("2\n").shows("240.0.0.2:5060 → 240.0.0.1:5060").shows("c=IN IP4 240.0.0.2");
}

#[test]
fn the_filter_bar_completes_applies_refuses_and_recalls() {
    let mut viewer = Viewer::new(FAULTY, 120, 50);
    viewer.press("/messag\t == \"floor g\t").shows("Filter: message == \"Floor Granted\"");
    assert_eq!(viewer.press("\n").frames(), [6, 49]);
    viewer.press("/ or durration\n").shows("did you mean duration?");
    assert_eq!(viewer.press("\x1b").frames(), [6, 49]);
    assert_eq!(viewer.press("\x1b/findings.code == slow-access\n").frames(), [6]);
    assert_eq!(viewer.press("/↑\n").frames(), [6, 49]);
    assert_eq!(Viewer::new(&format!("-Y frame<3 {FAULTY}"), 120, 50).frames(), [1, 2]);
}

#[test]
fn follows_a_leg_or_a_call() {
    let mut viewer = Viewer::new(FAULTY, 120, 50);
    let all = viewer.press("c").shows("--call N").press("s").frames();
    assert_eq!(viewer.press("f").frames(), [5, 6, 44, 45, 46, 50, 115]);
    assert_eq!(viewer.press("c").shows("one call").frames(), all);
    let mut viewer = Viewer::new(&format!("{FAULTY} samples/mbms.pcap"), 120, 70);
    assert_eq!(viewer.press("sc").frames(), all);
    assert_eq!(viewer.press("\x1b").frames().len(), all.len() + 7);
}

#[test]
fn arrows_and_vi_keys_agree_and_q_quits() {
    let after = |keys| Viewer::new(FAULTY, 80, 24).press(keys).screen();
    assert_eq!(after("jjjk"), after("↓↓"));
    assert!(after("G").contains("Frame 116 ") && after("Gg").contains("Frame 1 "));
    assert_ne!(after("↓↓"), after(""));
    let mut viewer = Viewer::new(FAULTY, 80, 24);
    viewer.press("20\n").shows("frame 20 is not in the list").shows("Frame 44 ");
    assert_eq!(viewer.send(Event::Key(KeyCode::Char('q').into())), Reaction::Quit);
}

#[test]
fn decodes_again_with_the_keys_and_the_pseudonyms_of_the_reading() {
    let secure = "--keys samples/encrypted-call.keys samples/encrypted-call.pcap";
    Viewer::new(secure, 160, 50).shows("[decrypted]");
    let mut viewer = Viewer::new(&format!("--redact {FAULTY}"), 160, 50);
    let screen = viewer.press("50\n").shows("by user-1").shows("Identity: user-3").screen();
    assert!(!["example", "192.0.2", "medic"].iter().any(|text| screen.contains(text)), "{screen}");
}

#[test]
fn text_from_the_capture_stays_text() {
    let user = field(6, "sip:\x1b]0;x\x07\u{202e}\"漢字@a\r\n".repeat(6));
    let (from, to) = (address("[2001:db8::1]:1"), address("[2001:db8::2]:2"));
    let file = tempfile::NamedTempFile::new().unwrap();
    let capture = Capture::default().udp(0.0, from, to, &message("MCPT", 0, 7, &[user])).pcap();
    std::fs::write(&file, capture).unwrap();
    let mut viewer = Viewer::new(file.path().to_str().unwrap(), 200, 50);
    viewer.shows("sip:\\x1b]0;x\\x07\\u{202e}").click("User ID:").press("=\n").shows("1 shown");
    assert!(!viewer.screen().replace('\n', "").contains(is_unsafe));
}

#[test]
fn any_keys_at_any_size_are_safe() {
    let keys: Vec<_> = "jkhlgGJK\t\t\nznN][e!sfc/=:7\x1b\x1b\x1bi? é\"{".chars().collect();
    let mut viewer = Viewer::new(&format!("samples/private-call.pcapng {FAULTY}"), 80, 24);
    let mut dice = 24_380_usize;
    for (width, height) in [(0, 0), (1, 1), (7, 2), (3, 30), (20, 12), (72, 13), (151, 14)] {
        viewer.terminal.backend_mut().resize(width, height);
        for _ in 0..150 {
            dice = dice * 75 % 65_537;
            viewer.press(&keys[dice % keys.len()].to_string());
        }
    }
    viewer.press("\x1b\x1b").shows("messages");
}
