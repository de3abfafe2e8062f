//! The `logical` command.

fn main() -> std::process::ExitCode {
    logical::command::main()
}
