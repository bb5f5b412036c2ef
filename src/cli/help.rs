//! The order of the help: commands by the question that they answer, and everyday options first.

use clap::Command;
use clap::builder::StyledStr;

const QUESTIONS: [(&str, &[&str]); 5] = [
    ("What is in the capture?", &["summary", "view"]),
    ("What went wrong, and whose fault is it?", &["check", "explain"]),
    ("What happened?", &["sip", "calls", "flow", "data"]),
    ("How did it sound, and how fast was it?", &["speech", "kpi"]),
    ("What can I hand on?", &["report", "extract"]),
];

/// These options go last, under a heading of their own.
const RARE_OPTIONS: [&str; 9] =
    ["T", "e", "E", "allow", "max-access", "count", "read-file", "color", "version"];

/// Moves the rare options of a command and of its subcommands to the end.
pub(super) fn with_rare_options_last(mut command: Command) -> Command {
    for name in RARE_OPTIONS {
        let is_named = |option: &&clap::Arg| match option.get_long() {
            Some(long) => long == name,
            None => option.get_short().is_some_and(|short| name == short.to_string()),
        };
        let id = command.get_arguments().find(is_named).map(|option| option.get_id().clone());
        if let Some(id) = id {
            command = command.mut_arg(id, |option| option.help_heading("Less often needed"));
        }
    }
    command.mut_subcommands(with_rare_options_last)
}

/// clap has one heading for all commands, so they are hidden from it and listed by the template.
pub(super) fn with_commands_by_question(command: Command) -> Command {
    let (styles, name) = (command.get_styles(), command.get_name());
    let (heading, literal) = (styles.get_header(), styles.get_literal());
    let is_listed = |name: &&str| QUESTIONS.iter().any(|(_, names)| names.contains(name));
    let others: Vec<_> =
        command.get_subcommands().map(Command::get_name).filter(|it| !is_listed(it)).collect();
    let mut template = String::from("{about-with-newline}\n{usage-heading} {usage}\n\n");
    for (question, names) in QUESTIONS.into_iter().chain([("For the shell:", &others[..])]) {
        template += &format!("{heading}{question}{heading:#}\n");
        for listed in names.iter().filter_map(|name| command.find_subcommand(name)) {
            let (name, about) =
                (listed.get_name(), listed.get_about().cloned().unwrap_or_default());
            template += &format!("  {literal}{name:11}{literal:#}  {about}\n");
        }
        template.push('\n');
    }
    template.push_str("{all-args}{after-help}");
    let usage = format!("{name} [OPTIONS] FILE...\n       {name} COMMAND [OPTIONS] FILE...");
    let command = command.help_template(StyledStr::from(template)).override_usage(usage);
    command.mut_subcommands(|listed| listed.hide(true))
}
