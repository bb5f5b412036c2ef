//! Checks that the completions and the man pages match the options. `UPDATE=1 cargo test` rewrites
//! them.

use std::path::Path;

use clap_complete::Shell;

use super::args::Cli;

fn assert_current(name: &str, expected: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(&path, expected).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).is_ok_and(|text| text == expected),
        "{name} is stale: run UPDATE=1 cargo test"
    );
}

#[test]
fn completions_are_current() {
    let scripts = [
        (Shell::Bash, "mcptt-dissect.bash"),
        (Shell::Zsh, "_mcptt-dissect"),
        (Shell::Fish, "mcptt-dissect.fish"),
        (Shell::PowerShell, "_mcptt-dissect.ps1"),
    ];
    for (shell, name) in scripts {
        assert_current(&format!("completions/{name}"), &super::completions(shell));
    }
}

#[test]
fn man_pages_are_current() {
    let mut main = Cli::definition().disable_help_subcommand(true);
    main.build();
    for command in main.get_subcommands().chain([&main]) {
        // Roff would fill the examples into one paragraph.
        let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        let man = clap_mangen::Man::new(command.clone().after_help(None::<&str>))
            .source(concat!("mcptt-dissect ", env!("CARGO_PKG_VERSION")));
        let mut page = Vec::new();
        man.render(&mut page).unwrap();
        let mut page = with_usage(&String::from_utf8(page).unwrap(), command);
        for (heading, lines) in
            examples.split("\n\n").filter_map(|section| section.split_once(":\n"))
        {
            page += &format!(
                ".SH \"{}\"\n.nf\n{}\n.fi\n",
                heading.to_uppercase(),
                lines.replace('-', "\\-")
            );
        }
        if !command.has_subcommands() {
            page += ".SH \"SEE ALSO\"\nmcptt\\-dissect(1)\n";
        }
        assert_current(&format!("man/{}", man.get_filename()), &page);
    }
}

/// The generated synopsis lists every option without its value. The usage of `--help` replaces it.
fn with_usage(page: &str, command: &clap::Command) -> String {
    let (head, rest) = page.split_once(".SH SYNOPSIS\n").unwrap();
    let (_, tail) = rest.split_once("\n.SH ").unwrap();
    let usage = command.clone().render_usage().to_string().replace('-', "\\-");
    let lines: Vec<_> = usage.trim_start_matches("Usage:").lines().map(str::trim).collect();
    format!("{head}.SH SYNOPSIS\n.nf\n{}\n.fi\n.SH {tail}", lines.join("\n"))
}
