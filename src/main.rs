fn main() -> std::process::ExitCode {
    parsescope::command_line()
}
