//! Tokens that cannot arrive where they are wanted, and attributes that have no effect.

use crate::summary;

/// Also checks that `#[allow(unused)]` on the header silences them.
#[track_caller]
fn assert_warnings(source: &str, expected: &[&str]) {
    assert_eq!(summary(source), expected);
    assert_eq!(summary(&format!("#[allow(unused)] {source}")), [""; 0]);
}

const LIST: &str = r#"grammar G; #[push(list)] token OPEN = "<";
    mode list { token ITEM = r"[a-z]+"; #[pop] token CLOSE = ">"; }"#;

#[test]
fn a_token_that_is_wanted_in_a_mode_that_lacks_it() {
    assert_warnings(
        &format!(r#"{LIST} pub rule r {{ OPEN sep1<ITEM, ","> CLOSE }}"#),
        &[
            r#"",": `","` can never match here: it belongs to the mode `default`, and the lexer is in `list`"#,
        ],
    );
    assert_warnings(
        &format!("{LIST} pub rule r {{ list ITEM }} rule list {{ OPEN ITEM CLOSE }}"),
        &[
            "ITEM: `ITEM` can never match here: it belongs to the mode `list`, and the lexer is in `default`",
        ],
    );
    assert_warnings(
        r#"grammar G; mode raw { token TEXT = r"[a-z]+"; } pub rule r { "<" TEXT }"#,
        &["raw: the mode `raw` is never entered: no token has #[push(raw)]"],
    );
    assert_warnings(
        &format!(r#"{LIST} pub rule r {{ #[allow(unused)] OPEN sep1<ITEM, ","> CLOSE }}"#),
        &[],
    );
}

#[test]
fn sound_uses_of_modes_have_no_warning() {
    for rules in [
        r#"pub rule r { word OPEN word CLOSE } #[inline] rule word { ITEM, "x" }"#,
        r#"pub rule r { or<"x"> OPEN or<CLOSE> } rule or<X> { ITEM X, "z" X }"#,
        r#"pub rule r { (OPEN | "(") (ITEM CLOSE | ")") }"#,
        r#"pub rule r { OPEN ITEM CLOSE, error CLOSE ";" }"#,
    ] {
        assert_warnings(&format!("{LIST} {rules}"), &[]);
    }
    assert_warnings(
        r#"grammar G; #[push(m)] skip "<"; mode m { token A = "a"; #[pop] skip ">"; } pub rule r { A "b" }"#,
        &[],
    );
    assert_warnings(
        r#"grammar G; #[push(text)] token OPEN = "'"; #[pop] token END = "]";
           mode text { token TEXT = r"[a-z]+"; #[push(default)] token HOLE = "["; #[pop] token CLOSE = "'"; }
           left "+"; pub rule e { e "+" e, "1", OPEN (TEXT | HOLE e END)* CLOSE }"#,
        &[],
    );
}

#[test]
fn a_literal_that_a_skip_of_its_mode_can_swallow() {
    assert_warnings(
        r#"grammar G; skip r"\s+"; pub rule r { ("a" "\n")* }"#,
        &[
            r#""\n": `skip r"\s+"` (line 1) also matches `"\n"`, and swallows it wherever it can match more"#,
        ],
    );
    assert_warnings(
        r##"grammar G; skip r"#[^\n]*"; pub rule r { "#" "a" }"##,
        &[
            r##""#": `skip r"#[^\n]*"` (line 1) also matches `"#"`, and swallows it wherever it can match more"##,
        ],
    );
    assert_warnings(r#"grammar G; skip r"\s"; skip r"//.*"; pub rule r { "/" "\n" }"#, &[]);
    assert_warnings(
        r#"grammar G; skip r" +"; #[push(m)] token A = "a"; mode m { #[pop] token B = " "; } pub rule r { A B }"#,
        &[],
    );
}

/// `attribute` has no effect at the `@` of `idle`, and has one at that of `working`.
#[track_caller]
fn assert_idle(attribute: &str, idle: &str, working: &str) {
    let source = |items: &str, with: &str| format!("grammar G; {}", items.replace('@', with));
    let found = summary(&source(idle, attribute));
    let name = attribute.split(['(', ' ', ']']).next().unwrap();
    assert!(
        matches!(&found[..], [it] if it.contains(name) && it.contains("has no effect")),
        "{found:?}"
    );
    assert_warnings(&source(idle, &format!("#[allow(unused)] {attribute}")), &[]);
    assert_warnings(&source(working, attribute), &[]);
}

#[test]
fn an_attribute_of_a_rule_or_an_alternative_that_has_no_effect() {
    let (prefer, prec) = (r#"#[prefer_shift("else")]"#, "#[prec(NEG)]");
    let closed = r#"pub rule s { @ "if" s "else" s, "x" }"#;
    assert_idle(prefer, closed, r#"pub rule s { @ "if" s ("else" s)?, "x" }"#);
    assert_idle(
        prefer,
        closed,
        r#"pub rule s { "if" s tail, "x" } #[inline] rule tail { @ (), "else" s }"#,
    );
    assert_idle(
        prefer,
        closed,
        r#"pub rule s { c<"x"> c<t> } rule t { c<t>, "y" } rule c<X> { @ "if" X, "if" X "else" X }"#,
    );
    assert_idle(
        prec,
        r#"left "-"; right NEG; pub rule e { e "-" e, @ "-" "1", "1" }"#,
        r#"left "-"; right NEG; pub rule e { e "-" e, @ "-" e, "1" }"#,
    );
    assert_idle("#[inline]", r#"@ pub rule s { "a" }"#, r#"pub rule s { t } @ pub rule t { "a" }"#);
    assert_warnings(
        r#"grammar G; pub rule s { t } #[name = "thing"] #[inline] rule t { "a" }"#,
        &[],
    );
}

#[test]
fn an_attribute_of_a_token_that_has_no_effect() {
    let rule = "pub rule s { A B }";
    assert_idle(
        "#[priority(1)]",
        &format!(r#"@ token A = "a"; token B = r"[a-z]+"; {rule}"#),
        &format!(r#"@ token A = r"[a-c]"; token B = r"[a-z]+"; {rule}"#),
    );
    assert_idle(
        "#[pop]",
        &format!(r#"token A = "a"; @ token B = "b"; {rule}"#),
        &format!(r#"#[push(default)] token A = "a"; @ token B = "b"; {rule}"#),
    );
    assert_idle(
        "#[push(default)]",
        "@ token A; pub rule s { A }",
        r#"@ token A = "a"; pub rule s { A }"#,
    );
    assert_idle(
        "#[scan(hook)]",
        "@ token A; pub rule s { A }",
        r#"@ token A = "a"; pub rule s { A }"#,
    );
    assert_idle(
        r#"#[missing("a")]"#,
        r#"@ token A = r"a+"; pub rule s { A }"#,
        r#"@ token A = r"a+"; pub rule s -> &'input str { A }"#,
    );
    assert_idle(
        r#"#[name = "A"]"#,
        r#"@ token A = "a"; pub rule s { A }"#,
        r#"@ token B = "a"; pub rule s { B }"#,
    );
}

#[test]
fn an_attribute_of_the_header_that_has_no_effect() {
    assert_warnings(
        r#"#[ignore_case] grammar G; pub rule s { "+" r"[a-z]" }"#,
        &[
            "G: `#[ignore_case]` has no effect: no literal has an ASCII letter, and a regex needs `(?i)`",
        ],
    );
    assert_warnings(r#"#[ignore_case] grammar G; pub rule s { "a" }"#, &[]);
    assert_warnings(
        r#"#[conflicts(shift_reduce = 0)] grammar G; pub rule s { "a" }"#,
        &["[conflicts(shift_reduce = 0)]: `#[conflicts]` has no effect: it declares none"],
    );
}
