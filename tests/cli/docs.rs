//! The samples and the docs say what the program does.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::run::*;

fn read(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

fn page(name: &str) -> String {
    String::from_utf8(read(name)).unwrap()
}

/// The README and every page of the manual.
fn page_names() -> Vec<String> {
    let docs = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs")).unwrap();
    let names = docs.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    names.chain(["README.md".into()]).filter(|name| name.ends_with(".md")).collect()
}

fn pages() -> Vec<String> {
    page_names().iter().map(|name| page(name)).collect()
}

/// As GitHub makes them from the headings.
fn anchors(text: &str) -> Vec<String> {
    let headings = text.lines().filter_map(|line| line.strip_prefix('#'));
    let is_kept = |letter: &char| letter.is_alphanumeric() || "-_".contains(*letter);
    headings
        .map(|heading| heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-"))
        .map(|heading| heading.chars().filter(is_kept).collect())
        .collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut broken = Vec::new();
    for name in page_names().into_iter().chain(["CHANGELOG.md".into(), "samples/README.md".into()])
    {
        let (text, own) = (page(&name), Path::new(env!("CARGO_MANIFEST_DIR")).join(&name));
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { own.clone() } else { own.with_file_name(file) };
            let has_anchor =
                || anchors(&fs::read_to_string(&target).unwrap()).contains(&anchor.into());
            if !target.exists() || !anchor.is_empty() && !has_anchor() {
                broken.push(format!("{name}: {link}"));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_samples_are_current_and_only_one_has_faults() {
    for (name, contents) in crate::stories::all() {
        assert!(
            read(&format!("samples/{name}")) == contents,
            "{name} is stale: run cargo run --example samples"
        );
        if name.contains(".pcap") {
            assert_eq!(
                run(&format!("check --keys samples/encrypted-call.keys samples/{name}")).code,
                i32::from(name.starts_with("faulty"))
            );
        }
    }
}

/// Each `$ mcptt-dissect …` in a console block is run at 100 columns, and must print the lines
/// under it. A last line of `…` stands for the rest. Those that need jq run only if it is there.
#[test]
fn the_examples_print_what_they_show() {
    let has_jq = Command::new("jq").arg("--version").output().is_ok();
    // Some examples write files, so they run beside a copy of the samples.
    let scratch = tempfile::tempdir().unwrap();
    fs::create_dir(scratch.path().join("samples")).unwrap();
    for (name, contents) in crate::stories::all() {
        fs::write(scratch.path().join("samples").join(name), contents).unwrap();
    }
    let mut count = 0;
    for text in pages() {
        let blocks =
            text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ mcptt-dissect ").skip(1)) {
            let (line, shown) = example.split_once('\n').unwrap();
            let (args, filter) = line.split_once(" | jq ").unzip();
            let mut example = command(args.unwrap_or(line));
            let mut out = finish(example.env("COLUMNS", "100").current_dir(&scratch), &[]).out;
            if let Some(filter) = filter {
                if !has_jq {
                    continue;
                }
                let (option, program) = filter.split_once(' ').unwrap();
                let piped = std::process::Stdio::piped;
                out = finish(
                    Command::new("jq")
                        .args([option, program.trim_matches('\'')])
                        .stdin(piped())
                        .stdout(piped()),
                    out.as_bytes(),
                )
                .out;
            }
            match shown.trim_end().strip_suffix("\n…") {
                Some(start) => assert!(out.starts_with(start), "{line}\n{out}"),
                None => assert_eq!(out.trim_end(), shown.trim_end(), "{line}"),
            }
            count += 1;
        }
    }
    assert!(count >= 5);
}

#[test]
fn every_finding_is_documented_with_its_severity_and_can_be_explained() {
    let (table, docs) = (run("explain").out, pages().concat());
    let rows: Vec<Vec<_>> = table
        .lines()
        .skip(2)
        .take_while(|line| !line.is_empty())
        .map(|line| line.split_whitespace().collect())
        .collect();
    assert!(rows.len() >= 40, "the release had 40 findings");
    for row in rows {
        assert!(docs.contains(&format!("| `{}` | {} |", row[0], row[1])), "{}", row[0]);
        assert!(
            run(&format!("explain {}", row[0]))
                .out
                .starts_with(&format!("{}[{}]: ", row[1], row[0]))
        );
    }
}

#[test]
fn every_option_is_documented() {
    let docs = pages().concat();
    for name in " check summary calls flow report extract sip view data speech kpi".split(' ') {
        let help = run(&format!("{name} -h")).out;
        let words = help.split(|letter: char| !letter.is_alphanumeric() && letter != '-');
        let options = words.filter(|word| word.starts_with("--") && *word != "--help");
        options.for_each(|option| assert!(docs.contains(&format!("`{option}")), "{option}"));
    }
}

#[test]
fn every_key_of_every_record_is_documented() {
    fn keys(value: &serde_json::Value) -> Vec<String> {
        let members = value
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(key, _)| *key != "findings" || value.get("frames").is_none());
        members
            .flat_map(|(key, value)| keys(value).into_iter().chain([key.clone()]))
            .chain(value.as_array().into_iter().flatten().flat_map(keys))
            .collect()
    }
    let docs = pages().concat();
    let everything = crate::wire::every_payload("sip:a@b", "x");
    for name in ["-V", "check", "summary", "calls", "sip", "kpi", "data"] {
        let args = format!(
            "{name} --json samples/faulty-sender.pcap samples/private-call.pcapng \
             samples/mcvideo.pcap samples/encrypted-call.pcap samples/faulty-server.pcap \
             samples/faulty-recipient.pcap"
        );
        for key in piped(&args, &capture_of(&everything))
            .records()
            .iter()
            .flat_map(keys)
            .filter(|key| key != "GTP-U")
        {
            assert!(docs.contains(&format!("`{key}`")), "{key}");
        }
    }
}
