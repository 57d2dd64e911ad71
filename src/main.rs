//! The `rendezvous` binary.

fn main() -> std::process::ExitCode {
    line_rendezvous::main()
}
