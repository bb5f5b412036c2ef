//! The `mcptt-dissect` command.

fn main() -> std::process::ExitCode {
    mcptt_dissect::run_cli()
}
