//! A language server for Lua, on standard input and output.

fn main() -> std::process::ExitCode {
    lua::language().serve()
}
