//! The `lr` command.

fn main() -> std::process::ExitCode {
    lr_cli::main()
}
