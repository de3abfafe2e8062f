//! Interpolated strings and nested comments, with lexer modes and a scan hook.
//!
//! `cargo run --example interpolation`

/// After `/*`: the length up to the `*/` that closes it.
fn nested_comment(rest: &str) -> Option<usize> {
    let (mut depth, mut length) = (1, 0);
    while depth > 0 {
        match rest.as_bytes().get(length..length + 2)? {
            b"/*" => (depth, length) = (depth + 1, length + 2),
            b"*/" => (depth, length) = (depth - 1, length + 2),
            _ => length += 1,
        }
    }
    Some(length)
}

lr_macro::grammar! {
    grammar Template(variables: &[(&str, &str)]);
    type Error = String;

    skip r"\s+";
    #[scan(nested_comment)]
    skip "/*";
    token NAME = r"[a-z]+";
    #[push(string)]
    token OPEN = "\"";
    #[pop]
    token END_CODE = "}";

    // Nothing is skipped in this mode, so spaces and `/*` are text.
    mode string {
        token TEXT = r#"[^"\\{]+"#;
        token ESCAPE = text:r"\\." => &text[1..];
        #[push(default)]
        token CODE = "{";
        #[pop]
        token CLOSE = "\"";
    }

    pub rule expr -> String { terms:sep1<term, "+"> => terms.concat() }

    rule term -> String {
        name:NAME => {
            let found = variables.iter().find(|(known, _)| *known == name);
            found.ok_or(format!("`{name}` has no value"))?.1.into()
        }
        OPEN parts:part* CLOSE => parts.concat(),
    }

    rule part -> String {
        text:(TEXT | ESCAPE) => text.into(),
        CODE value:expr END_CODE,
    }
}

const SOURCE: &str =
    r#""Dear {title + " " /* a /* nested */ remark */ + "<{name}>"}, /* hi */ \{!""#;

fn main() -> Result<(), lr_runtime::ParseError<Template>> {
    println!("{}", Template::expr(&[("title", "Dr"), ("name", "Who")]).parse(SOURCE)?);
    Ok(())
}

#[test]
fn strings_and_code_nest() {
    let text = Template::expr(&[("title", "Dr"), ("name", "Who")]).parse(SOURCE);
    assert_eq!(text.unwrap(), "Dear Dr <Who>, /* hi */ {!");
    assert_eq!(Template::expr(&[]).parse(r#""{ /* /* */ }""#).unwrap_err().span(), 3..5);
}
