//! The grammar against what the Lua 5.4 reference manual says.

use lr_runtime::{NodeKind, Tree};
use lua::Lua;

/// The text of each node of `rule`, in preorder.
fn texts<'input>(tree: &Tree<'input>, rule: &'static str) -> Vec<&'input str> {
    tree.nodes()
        .filter(|node| node.kind() == NodeKind::Rule(rule))
        .map(|node| node.text())
        .collect()
}

fn phrases<'input>(input: &'input str, rule: &'static str) -> Vec<&'input str> {
    texts(&Lua::file().tree(input).unwrap(), rule)
}

#[test]
fn each_kind_of_statement() {
    let statements = [
        "a, b.c, d[1] = nil, true, ...",
        "a.b:c 'd' { e; [f] = 1, g = 2, } [[h]]",
        ";",
        "::top::",
        "goto top",
        "break",
        "do end",
        "while a do end",
        "repeat until not a",
        "if a then elseif b then else end",
        "for i = 1, #a, 2 do end",
        "for k, v in next, a do end",
        "function a.b:c(d, ...) return d; end",
        "local function f(...) end",
        "local a <const>, b <close> = function() end",
    ];
    let file = format!("#!/usr/bin/lua\n{}\nreturn", statements.join("\n"));
    assert_eq!(phrases(&file, "stat"), statements);
}

#[test]
fn a_first_line_that_starts_with_a_hash_is_passed_over() {
    for mark in ["", "\u{FEFF}"] {
        for line in ["#!/usr/bin/lua", "# f()", "#", "#\r", "#a\rb()", "#--[["] {
            assert_eq!(phrases(&format!("{mark}{line}"), "stat"), [""; 0], "{line:?}");
            assert_eq!(phrases(&format!("{mark}{line}\nn = #t"), "stat"), ["n = #t"], "{line:?}");
        }
    }
}

#[test]
fn a_hash_anywhere_else_is_the_length_operator() {
    for input in [" #!lua", "\n#!lua", "\u{FEFF} #!lua", "--\n#!lua", "#!lua\n#!lua", "f()\n#!lua"]
    {
        let hash = input.rfind('#').unwrap();
        assert_eq!(Lua::file().parse(input).unwrap_err().span(), hash..hash + 1, "{input:?}");
    }
}

#[test]
fn numbers_and_strings_are_one_token() {
    let numbers = ["3", "3.", ".5", "314.16e-2", "0xBEBADA", "0x0.1E", "0xA23p-4", "0X.8P+1"];
    let short = [r#"'\97lo\10\04923"'"#, r#""\x41\u{1F600}\"""#, "'a\\\r\nb'", "'a\\z \n b'"];
    let long = ["[[]]", "[[a\n]=]b]]", "[==[]]]=]]==]"];
    for literal in numbers.into_iter().chain(short).chain(long) {
        assert_eq!(phrases(&format!("return {literal}"), "exp"), [literal]);
    }
}

#[test]
fn comments_end_at_their_bracket_or_line() {
    for comment in ["--[[\n]]", "--[=[ ]] ]=]", "--\n", "--[\n", "--[=\n", "--[=x[\n", "---[[\n"] {
        assert_eq!(phrases(&format!("f(){comment}g()"), "stat"), ["f()", "g()"], "{comment}");
    }
}

#[test]
fn operators_group_by_precedence() {
    for (expression, groups) in [
        ("a-b-c", ["a-b-c", "a-b"]),
        ("a..b..c", ["a..b..c", "b..c"]),
        ("-a^b", ["-a^b", "a^b"]),
        ("not a==b", ["not a==b", "not a"]),
        ("a or b and c", ["a or b and c", "b and c"]),
        ("a~b&c", ["a~b&c", "b&c"]),
    ] {
        let input = format!("return {expression}");
        let mut found = phrases(&input, "exp");
        found.retain(|text| text.len() > 1);
        assert_eq!(found, groups);
    }
}

#[test]
fn a_parenthesis_on_a_new_line_continues_the_statement() {
    for input in ["a = b + c\n(print or io.write)('done')", "f()\n(g)()"] {
        assert_eq!(phrases(input, "stat"), [input]);
    }
}

#[test]
fn refuses_what_lua_refuses() {
    let tokens =
        ["a = 3x = 1", "a = 1..2", "a = 0x", r"a = '\q'", "a = 'b\n'", "a = [=[]]", "--[["];
    let phrases = ["a", "f() = 1", "(a) = 1", "return 1 f()", "a = {,}", "function f(..., a) end"];
    for input in tokens.into_iter().chain(phrases) {
        assert!(Lua::file().parse(input).is_err(), "{input}");
    }
}

#[test]
fn a_misspelt_keyword_is_one_error() {
    let recovered = Lua::file().recover_tree("lcoal function f() end\nf()\n");
    assert_eq!(recovered.errors.len(), 1);
    let message = recovered.errors[0].to_string();
    assert!(message.contains(r#"did you mean "local"?"#), "{message}");
    assert_eq!(texts(&recovered.value.unwrap(), "stat").len(), 2);
}
