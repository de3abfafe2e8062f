//! LOGICAL as a rule engine: compile a policy once, run it on many requests, read its variables.
//!
//! `cargo run -p logical --example rule_engine`

use logical::{Host, Program};
use std::error::Error;

const POLICY: &str = "
    VAR admin, owner, locked, allow, audit: LOGICAL;
    BEGIN
        READ(admin, owner, locked);
        allow = admin OR owner AND NOT locked;
        audit = allow AND NOT owner;
    END";

/// A request answers `READ` by name, so the policy may ask for its facts in any order.
#[derive(Clone, Copy, Debug)]
struct Request {
    admin: bool,
    owner: bool,
    locked: bool,
}

impl Host for Request {
    type Error = String;

    fn read(&mut self, names: &[&str], values: &mut [bool]) -> Result<(), String> {
        for (&name, value) in names.iter().zip(values) {
            *value = match name {
                "admin" => self.admin,
                "owner" => self.owner,
                "locked" => self.locked,
                _ => return Err(format!("a request has no fact `{name}`")),
            };
        }
        Ok(())
    }

    fn write(&mut self, _: &[bool]) -> Result<(), String> {
        Err("a policy cannot WRITE".into())
    }
}

fn decide(policy: &Program, mut request: Request) -> Result<&'static str, Box<dyn Error>> {
    let variables = policy.run(&mut request)?;
    Ok(match (variables.get("allow"), variables.get("audit")) {
        (Some(true), Some(true)) => "allowed, and audited",
        (Some(true), _) => "allowed",
        _ => "denied",
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let policy = logical::compile(POLICY)?;
    for bits in 0..8 {
        let request = Request { admin: bits & 4 != 0, owner: bits & 2 != 0, locked: bits & 1 != 0 };
        println!("{request:?}: {}", decide(&policy, request)?);
    }
    Ok(())
}

#[test]
fn a_lock_stops_the_owner_but_not_an_admin() {
    let policy = logical::compile(POLICY).unwrap();
    let verdict = |admin, owner, locked| decide(&policy, Request { admin, owner, locked }).unwrap();
    assert_eq!(verdict(false, true, false), "allowed");
    assert_eq!(verdict(false, true, true), "denied");
    assert_eq!(verdict(true, false, true), "allowed, and audited");
}
