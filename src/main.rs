fn main() -> std::process::ExitCode {
    drape::run()
}
