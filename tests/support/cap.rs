//! A cap on memory and time, for the tests of limits.

/// Runs the current test again in a process with at most 2 GB and 120 seconds, and there `test`.
pub fn capped(test: impl FnOnce()) {
    if !cfg!(target_os = "linux") || std::env::var_os("CAPPED").is_some() {
        return test();
    }
    let output = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -v 2000000; ulimit -t 120; CAPPED=1 exec "$0" --exact "$1""#])
        .arg(std::env::current_exe().unwrap())
        .arg(std::thread::current().name().unwrap())
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"), "{output:?}");
}
