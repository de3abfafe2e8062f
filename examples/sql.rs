//! A SQL SELECT, with keywords in any case, most of which may also be names.
//!
//! `cargo run --example sql`

#[derive(Debug, PartialEq)]
struct Select<'a> {
    distinct: bool,
    columns: Vec<&'a str>,
    table: &'a str,
    filter: Option<(&'a str, &'a str, &'a str)>,
    order: Vec<(&'a str, bool)>,
    limit: Option<u32>,
}

lr_macro::grammar! {
    #[ignore_case]
    grammar Sql;
    type Error = std::num::ParseIntError;

    skip r"\s+";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"[0-9]+";

    // Each is a keyword only where the parser can take it, and a name everywhere else.
    contextual "where" "order" "by" "asc" "desc" "limit";

    pub rule select -> Select<'input> {
        "select" distinct:"distinct"? columns:sep1<NAME, ","> "from" table:NAME
            filter:("where" comparison)?
            order:("order" "by" sep1<key, ",">)?
            limit:("limit" NUMBER)?
            ";"?
        => Select {
            distinct: distinct.is_some(),
            columns,
            table,
            filter,
            order: order.unwrap_or_default(),
            limit: limit.map(str::parse).transpose()?,
        }
    }

    rule comparison -> (&'input str, &'input str, &'input str) {
        left:NAME operator:("=" | "<" | ">") right:(NAME | NUMBER),
    }

    rule key -> (&'input str, bool) {
        name:NAME "asc"? => (name, false),
        name:NAME "desc" => (name, true),
    }
}

const QUERY: &str =
    "SELECT order, limit FROM by Where limit > 3 ORDER BY desc DESC, order LIMIT 10;";

fn main() -> Result<(), lr_runtime::ParseError<Sql>> {
    println!("{:#?}", Sql::select().parse(QUERY)?);
    Ok(())
}

#[test]
fn soft_keywords_are_names_elsewhere() {
    let expected = Select {
        distinct: false,
        columns: vec!["order", "limit"],
        table: "by",
        filter: Some(("limit", ">", "3")),
        order: vec![("desc", true), ("order", false)],
        limit: Some(10),
    };
    assert_eq!(Sql::select().parse(QUERY), Ok(expected));
    assert_eq!(Sql::select().parse("select from from t").unwrap_err().span(), 7..11);
}
