//! Host names, `explain`, and hints for those who come from tshark.

use serde_json::json;

use crate::run::*;

const SAMPLE: &str = "samples/faulty-sender.pcap";

fn with_hosts(file: &str, args: &str) -> Ran {
    let hosts = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&hosts, file).unwrap();
    finish(command(&format!("{args} {SAMPLE} -H")).arg(hosts.path()), &[])
}

const LAB: &str = "192.0.2.1 vendor-a\r\n192.0.2.10 radio-7 # engine\r\n";

#[test]
fn names_appear_in_every_view_unless_it_is_redacted() {
    for view in ["", "--csv", "-V", "--json", "check", "calls", "flow", "flow --mermaid"] {
        assert!(with_hosts(LAB, view).out.contains("radio-7"), "{view}");
        assert!(!with_hosts(LAB, &format!("{view} --redact")).out.contains("radio-7"), "{view}");
    }
}

#[test]
fn a_name_selects_its_address() {
    for options in ["--host radio-7", "-Y ip.addr==Radio-7", "--redact -Y src.host==radio-7"] {
        let ran = with_hosts(LAB, &format!("--json --message request {options}"));
        assert_eq!(ran.column("frame"), json!([5]), "{options}");
    }
}

#[test]
fn a_bad_line_of_a_hosts_file_is_named() {
    let ran = with_hosts("192.0.2.1 vendor-a\n192.0.2.300 radio-7\n", "");
    assert!(ran.said(0, "line 2 is skipped: it should start with").out.contains("vendor-a"));
    with_hosts("radio-7 192.0.2.10\n", "").said(2, "not a hosts file: line 1");
    run(&format!("-H missing.hosts {SAMPLE}")).said(2, "missing.hosts: ");
}

#[test]
fn explains_fields_and_messages() {
    for (name, facts) in [
        ("duration", ["in seconds", "TS 24.380 8.2.3.3", "rtcp.app_data.mcptt.duration"]),
        ("fields.reject_cause", ["Floor Deny, Floor Revoke", "Queue full", "reject_cause.phrase"]),
        ("floor-granted", ["or 17 if", "the server", "floor_priority"]),
        ("rtcp.mcptt.func_alias", ["Functional Alias", "functional_aliases", "text"]),
        ("--names", ["location.latitude", "ip.addr", "findings.code"]),
    ] {
        let out = run(&format!("explain {name}")).out;
        assert!(facts.iter().all(|fact| out.contains(fact)), "{out}");
    }
    assert!(!run("explain --names queue").out.contains("duration"));
    run("explain padding-mising").said(2, "did you mean 'padding-missing'");
    run("explain durration").said(2, "did you mean 'duration'");
}

#[test]
fn an_option_that_we_lack_or_a_mistyped_command_gets_one_line() {
    for (args, words) in [
        ("-i eth0", "tcpdump -i"),
        ("-T json -r samples/mbms.pcap", "--json"),
        ("-r samples/mbms.pcap -w out.pcap", "extract"),
        ("-d udp.port==6002,rtcp samples/mbms.pcap", "on any port"),
        ("-t ud samples/mbms.pcap", "-t utc"),
        ("chek --allow slow-access samples/mbms.pcap", "'mcptt-dissect check'"),
        ("--json sumary samples/mbms.pcap", "'mcptt-dissect summary'"),
        ("list samples/mbms.pcap", "mcptt-dissect FILE"),
    ] {
        let ran = run(args);
        assert_eq!((ran.said(2, words).err.lines().count(), &*ran.out), (1, ""), "{args}");
    }
}

#[test]
fn view_says_that_it_needs_a_terminal() {
    assert_eq!(run(&format!("view {SAMPLE}")).said(2, "view needs a terminal").out, "");
}
