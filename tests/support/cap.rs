//! A cap on memory and time, for the tests of limits.

/// Runs the current test again in a process with at most 2 GB and 120 seconds, and there `test`.
pub fn capped(test: impl FnOnce()) {
    capped_at(2, test);
}

/// The same, with this many gigabytes of address space.
pub fn capped_at(gigabytes: usize, test: impl FnOnce()) {
    if !cfg!(target_os = "linux") || std::env::var_os("CAPPED").is_some() {
        return test();
    }
    let output = std::process::Command::new("sh")
        .arg("-c")
        .arg(r#"ulimit -v "$2"000000; ulimit -t 120; CAPPED=1 exec "$0" --include-ignored --exact "$1""#)
        .arg(std::env::current_exe().unwrap())
        .arg(std::thread::current().name().unwrap())
        .arg(gigabytes.to_string())
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"), "{output:?}");
}
