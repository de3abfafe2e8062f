//! A program that uses the whole public API, as released.
//!
//! **Add to this file, and never edit what is in it.** If it stops compiling or passing, so do the
//! programs of users.

use lr_macro::grammar;
use lr_runtime::{
    ErrorKind, Grammar, Input, Lexeme, Node, NodeKind, ParseError, Parser, PushParser, Recovered,
    Repair, Step, StepAction, StreamItem, Terminal, Tokens, Trace, Tree,
};
use std::num::ParseIntError;
use std::ops::Range;

grammar! {
    /// Arithmetic.
    #[method(ielr)]
    pub grammar Calc;
    type Error = ParseIntError;

    skip r"\s+";
    /// A number.
    #[name = "number"]
    #[missing(0)]
    token NUM -> i8 = digits:r"[0-9]+" => digits.parse()?;

    nonassoc "<";
    left "+";
    right "^";
    precedence NEG;

    /// An expression.
    pub rule expr -> i8 {
        a:expr "<" b:expr => (a < b).into(),
        a:expr "+" b:expr => a + b,
        a:expr "^" b:expr => a ^ b,
        #[prec(NEG)] "-" a:expr => -a,
        "(" expr ")",
        NUM,
    }
}

fn is_plain_data<T: Clone + PartialEq + Send + Sync + std::fmt::Debug>(_: &T) {}

#[test]
fn parsing_and_errors() {
    let parser: Parser<'_, Calc, i8, _> = Calc::expr();
    assert_eq!(parser.parse("-1 + 3"), Ok(2));
    assert_eq!(Calc::expr().max_depth(2).parse("((1))").unwrap_err().kind(), ErrorKind::TooDeep);
    assert_ne!(Calc::expr().parse("1 +").unwrap_err().kind(), ErrorKind::TooAmbiguous);
    assert_eq!(Calc::expr().parse("1 +").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(Calc::expr().parse("?").unwrap_err().kind(), ErrorKind::InvalidToken);

    let error: ParseError<Calc> = Calc::expr().parse("1 + )").unwrap_err();
    is_plain_data(&error);
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, 4..5));
    assert_eq!((error.line(), error.column()), (Some(1), Some(5)));
    assert_eq!(error.expected().count(), 3);
    assert_eq!(error.found().map(Terminal::name), Some("\")\""));
    assert_eq!(error.to_string(), format!("1:5: {}", error.message()));
    assert!(error.render("1 + )").to_string().contains('^') && error.repairs().is_empty());
    let _: (&dyn std::error::Error, &dyn miette::Diagnostic) = (&error, &error);

    let error = Calc::expr().parse("300").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Action);
    assert_eq!(error.action_error(), "300".parse::<i8>().err().as_ref());
    assert_eq!(error.into_action_error(), "300".parse::<i8>().err());
}

#[test]
fn tokens_and_the_push_parser() {
    fn is_item<G: Grammar<Input: Input>, T>(_: &impl StreamItem<G, T>) {}
    let _: Option<(<Calc as Grammar>::Error, &<Calc as Grammar>::Input)> =
        None::<(ParseIntError, &str)>;

    let mut tokens: Tokens<'_, Calc> = Calc::tokens("1 + 2");
    assert_eq!(Calc::expr().parse_tokens(tokens.clone()), Ok(3));
    assert_eq!(Calc::expr().recover_tokens(tokens.clone()).value, Some(3));
    let one: Lexeme<'_> = tokens.next().unwrap().unwrap();
    is_item::<Calc, _>(&one);
    assert_eq!((one.terminal(), one.text(), one.span()), (Calc::NUM, "1", 0..1));
    assert_eq!((Calc::terminals().count(), Calc::NUM.to_string()), (7, "number".into()));

    let mut parser: PushParser<'_, Calc, i8> = Calc::expr().start();
    assert_eq!(parser.push(Lexeme::new(Calc::NUM, "7", 0..1)), Ok(()));
    assert_eq!(parser.expected().last(), Some(Terminal::END));
    assert_eq!(parser.finish(), Ok(7));
}

#[test]
fn recovery_trees_and_traces() {
    let Recovered { value, errors } = Calc::expr().recover("(1");
    assert_eq!(value, Some(1));
    match errors[0].repairs() {
        [Repair::Insert { terminal, at, .. }] => assert_eq!((terminal.name(), *at), ("\")\"", 2)),
        [Repair::Delete { terminal: _, span, .. } | Repair::Skip { span, .. }] => {
            panic!("{span:?}")
        }
        other => panic!("{other:?}"),
    }

    let tree: Tree<'_> = Calc::expr().tree(" 1").unwrap();
    is_plain_data(&tree);
    let root: Node<'_, '_> = tree.root();
    assert_eq!(
        (root.kind(), root.span(), root.text(), root.depth()),
        (NodeKind::Rule("expr"), 0..2, " 1", 0)
    );
    let kinds: Vec<_> = root.children().map(|node| node.kind()).collect();
    assert_eq!(kinds, [NodeKind::Skipped, NodeKind::Token(Calc::NUM)]);
    assert_eq!((tree.nodes().len(), tree.leaves().count()), (3, 2));
    assert!(tree.to_string().contains("expr"));
    assert_eq!(tree.labelled().to_string(), root.labelled().to_string());
    let broken = Calc::expr().recover_tree("?").value.unwrap();
    assert!(broken.leaves().all(|it| matches!(it.kind(), NodeKind::Missing(_) | NodeKind::Error)));

    let mut trace: Trace<Calc> = Calc::expr().trace("1");
    assert!(trace.error().is_none() && trace.to_string().contains("accept"));
    let Step { states, symbols, lookahead, span, action, .. } = trace.next().unwrap();
    assert_eq!((states, symbols, lookahead, span), (vec![0], vec![], Some(Calc::NUM), 0..1));
    assert!(matches!(action, StepAction::Shift { state: 1.., .. }));
    let actions: Vec<StepAction> = trace.map(|step| step.action).collect();
    assert!(
        matches!(&actions[0], StepAction::Reduce { production: 6, rule: "expr", symbols, .. } if symbols.len() == 1)
    );
    assert_eq!(actions[1], StepAction::Accept);
    assert_eq!(Calc::expr().trace("").last().unwrap().action, StepAction::Error);
}

#[test]
fn the_language() {
    fn one_more(rest: &str) -> Option<usize> {
        rest.chars().next().map(char::len_utf8)
    }
    grammar! {
        #[ignore_case]
        #[runtime(lr_runtime)]
        grammar All<T>(log: &mut Vec<T>, scale: usize) where T: From<usize>;

        skip " ";
        #[scan(one_more)] skip "\\";
        token NAME = r"[a-z]+";
        #[priority(1)] token HEX = r"x[a-f]" | "0";
        #[allow(unused)] token INDENT;
        #[push(raw)] token OPEN = "<";
        mode raw {
            token TEXT = r"[^>]+";
            #[pop] token CLOSE = ">";
        }
        contextual "from";

        pub rule file -> Vec<Range<usize>> { statement+ }
        #[name = "statement"]
        rule statement -> Range<usize> {
            #[prefer_shift("else")] "if" body:statement => span!(body),
            "if" statement "else" statement => span!(),
            mut names:parens<sep<NAME, ",">> ("from" HEX)? end => {
                log.push((names.drain(..).count() * scale).into());
                span!()
            }
            OPEN TEXT* CLOSE sep1<HEX, ","> ":" sep_trailing<HEX, ","> ":" sep1_trailing<HEX, ","> end => span!(),
            error end => 0..0,
        }
        rule parens<X> -> X { "(" X ")" }
        #[inline] rule end { (";" | ".") nothing }
        rule nothing { () }
    }
    let mut log: Vec<usize> = Vec::new();
    assert_eq!(
        All::file(&mut log, 10).parse(r"IF (from, b) from xa; \? <a b>0::0,."),
        Ok(vec![3..21, 25..36])
    );
    assert_eq!(log, [20]);

    grammar! {
        #[bytes]
        #[capacity(8)]
        #[conflicts(shift_reduce = 1, reduce_reduce = 0)]
        grammar Bytes;
        pub rule length -> usize { a:length b"\0" b:length => a + b, text:br"[\x80-\xFF]+" => text.len() }
    }
    assert_eq!(Bytes::length().parse(b"\x80\0\xFF\xFF"), Ok(3));

    enum Token<'a> {
        Comma,
        Word(&'a str),
    }
    grammar! {
        grammar Outside;
        extern Token<'input> { "," = Token::Comma, WORD -> &'input str = Token::Word(word) => word }
        pub rule word -> &'input str { WORD "," }
    }
    assert_eq!(
        Outside::word().parse_tokens([(Token::Word("a"), 0..1), (Token::Comma, 1..2)]),
        Ok("a")
    );
    let error = Outside::word().parse_tokens([(Err::<Token<'_>, ()>(()), 0..1)]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidToken);
}

#[test]
fn scanners() {
    use lr_runtime::{Cursor, Scan, Scanner};
    grammar! {
        grammar Lines;
        type Scanner = Ends;
        skip r"\s+";
        #[observe(Ends::count)] #[not_before(r"!")] token NAME = r"[a-z]+";
        #[scan(|matched, rest| rest.find(matched).map(|it| it + 1))] token QUOTED = "'";
        token STOP;
        pub rule lines -> usize { lines:line* => lines.len() }
        #[observe(Ends::count)] rule line { NAME QUOTED? STOP }
    }
    #[derive(Clone, Default, PartialEq)]
    struct Ends(usize);
    impl Ends {
        fn count(&mut self, text: &str) {
            self.0 += text.len();
        }
    }
    impl Scanner<Lines> for Ends {
        fn scan(&mut self, at: &Cursor<'_, Lines>) -> Scan {
            let _: (Option<Terminal>, Option<Lexeme<'_>>) = (at.previous(), at.peek());
            let _: &dyn std::fmt::Debug = at;
            let line_ends = at.skipped().contains('\n') || at.rest().is_empty();
            match self.0 {
                100.. => Scan::Fail("too long", 0),
                _ if line_ends && at.can_shift(Lines::STOP) => Scan::Token(Lines::STOP, 0),
                _ => Scan::Pass,
            }
        }
    }
    is_plain_data(&Scan::Pass);
    assert_eq!(Lines::lines().parse("a 'b'\nc"), Ok(2));
    let error = Lines::lines().with_scanner(Ends(100)).parse("a").unwrap_err();
    assert_eq!(error.to_string(), "1:1: too long");
}

#[test]
fn trees_from_tokens() {
    let tree: Tree<'_> = Calc::expr().tree_tokens("1 + 2", Calc::tokens("1 + 2")).unwrap();
    let Recovered { value, errors } =
        Calc::expr().recover_tree_tokens("1 + 2", Calc::tokens("1 + 2"));
    assert_eq!((value, errors), (Some(tree), vec![]));
}

#[test]
fn openers_mistakes_and_policies() {
    grammar! {
        #[recovery(repair_first, look_back)]
        grammar Hints;
        type Error = &'static str;
        #[missing(1)]
        pub rule value -> usize {
            "(" value ")",
            "n" => 0,
            "!" => return Err("refused"),
            #[mistake("write n")] "N" => 2,
            "[" error "]" => syntax_error!().span().start,
        }
    }
    let opener: Option<Range<usize>> = Hints::value().parse("(n").unwrap_err().opened_at();
    assert_eq!(opener, Some(0..1));
    assert_eq!(Hints::value().parse("N").unwrap_err().kind(), ErrorKind::Mistake);
    assert_eq!(Hints::value().recover("!").value, Some(1));
}

#[test]
fn documents() {
    use lr_runtime::{Document, EditError};
    fn is_shareable<T: Clone + Send + std::fmt::Debug>(_: &T) {}

    let mut document: Document<Calc> = Calc::expr().open(String::from("1 + 2"));
    is_shareable(&document);
    let changed: Result<Range<usize>, EditError> = document.edit(4..5, "(3");
    assert!(changed.is_ok_and(|it| it.start <= 4 && it.end == 6));
    let (text, root): (&str, Node<'_, '_>) = (document.text(), document.root());
    assert_eq!((text, root.text()), ("1 + (3", "1 + (3"));
    let errors: &[ParseError<Calc>] = document.errors();
    assert_eq!(errors, Calc::expr().recover_tree(text).errors);
    assert_ne!(errors[0].kind(), ErrorKind::TooLong);
    assert!(document.expected_at(3).any(|it: Terminal| it == Calc::NUM));

    let error = document.edit(7..8, "").unwrap_err();
    is_plain_data(&error);
    let _: &dyn std::error::Error = &error;
    assert_eq!(error, EditError::BadRange(7..8));
    assert!(EditError::TooLong.to_string().contains("4 GiB"));
}

#[test]
fn the_ways_from_a_node() {
    let tree = Calc::expr().tree("1+2").unwrap();
    let root = tree.root();
    let plus: Node<'_, '_> = root.leaf_at(1).unwrap();
    assert_eq!((plus.parent(), root.leaf_at(3)), (Some(root), None));
    assert_eq!(plus.previous_sibling().map(|it| it.text()), Some("1"));
    assert_eq!(plus.next_sibling().map(|it| it.text()), Some("2"));
    assert!(plus.ancestors().eq([root]));
    assert_eq!(root.descendants().collect::<std::collections::HashSet<_>>().len(), 6);
}

#[test]
fn typed_nodes() {
    grammar! {
        #[nodes(ast)]
        grammar Script;
        skip " ";
        token NAME = r"[a-z]+";
        pub rule file { statements:statement* }
        rule statement { name:NAME ("=" value:value)? ";" }
        rule value { #[node(Name)] name:NAME, call }
        rule call { callee:NAME "(" ")" }
    }
    let tree = Script::file().tree("a; b = c; d = e();").unwrap();
    let file: ast::File<'_, '_> = ast::File::cast(tree.root()).unwrap();
    assert_eq!(file.node(), tree.root());
    let names = file.statements().map(|statement| match statement.value() {
        None => statement.name(),
        Some(ast::Value::Name(it)) => it.name(),
        Some(ast::Value::Call(it)) => it.callee(),
    });
    assert!(names.map(|it: Node<'_, '_>| it.text()).eq(["a", "c", "e"]));
}

mod the_logical_library {
    use logical::ast::{self, ExpressionKind, Operator, StatementKind};
    use logical::{
        Diagnostic, Diagnostics, Fault, Host, InputError, Location, Program, RunError, Slices,
        StreamError, Streams, Variables, WordFault,
    };

    const SOURCE: &str = "VAR a, b: LOGICAL; BEGIN READ(a); IF (a) THEN b = NOT 0 AND a; ELSE READ(b); END_IF WRITE(b); END";

    #[test]
    fn syntax_trees() {
        let tree: ast::Tree<'_> = logical::parse(SOURCE).unwrap();
        let ast::Name { text, span, .. } = &tree.variables[0];
        let _: (&ast::Span, ast::StatementId) = (span, tree.body[0]);
        assert_eq!((*text, span), ("a", &(4..5)));
        let ast::Statement { kind, span, .. } = &tree[tree.body[0]];
        assert!(
            matches!(kind, StatementKind::Read(names) if names.len() == 1) && *span == (25..33)
        );
        assert!(matches!(&tree[tree.body[2]].kind, StatementKind::Write(_)));
        let StatementKind::If { condition, then, otherwise } = &tree[tree.body[1]].kind else {
            panic!()
        };
        let _: ast::ExpressionId = *condition;
        assert!(
            matches!(tree[*condition].kind, ExpressionKind::Variable(_)) && otherwise.len() == 1
        );
        let StatementKind::Assign { target, value } = &tree[then[0]].kind else { panic!() };
        let ast::Expression { kind, span, .. } = &tree[*value];
        assert_eq!((target.text, &SOURCE[span.clone()]), ("b", "NOT 0 AND a"));
        let ExpressionKind::Binary(left, Operator::And | Operator::Or | Operator::Equ, _) = kind
        else {
            panic!()
        };
        let ExpressionKind::Not(zero) = tree[*left].kind else { panic!() };
        assert!(matches!(tree[zero].kind, ExpressionKind::Constant(false)));
    }

    #[test]
    fn diagnostics() {
        let all: Diagnostics =
            logical::compile("VAR ab, ab: LOGICAL; BEGIN ab = abc OR k2 END").unwrap_err();
        let _: &dyn std::error::Error = &all;
        assert_eq!((all.len(), (&all).into_iter().count()), (4, 4));
        for Diagnostic { location: Location { span, line, column, .. }, fault, .. } in all {
            assert_eq!((line, column), (1, span.start + 1));
            match fault {
                Fault::Syntax { message, expected, .. } => {
                    assert!(expected.iter().any(|it| message.contains(it)))
                }
                Fault::Word { word, fault: WordFault::Digit(digit), .. } => {
                    assert!(word.ends_with(digit))
                }
                Fault::Duplicate { name, .. } => assert_eq!(name, "ab"),
                Fault::Undeclared { name, suggestion, .. } => {
                    assert!(name.starts_with(&suggestion.unwrap()))
                }
                Fault::Word {
                    fault: WordFault::Number | WordFault::Character(_) | WordFault::TooLong(_),
                    ..
                }
                | Fault::TooDeep
                | Fault::Stopped => panic!("{fault}"),
                _ => unreachable!(),
            }
        }
    }

    #[test]
    fn runs() {
        let program: Program = logical::compile(SOURCE).unwrap();
        let _: &(dyn Send + Sync) = &program;
        assert_eq!(program.variables().collect::<Vec<_>>(), ["a", "b"]);
        let mut slices = Slices::new(&[true]);
        let variables: Variables<'_> = program.run(&mut slices).unwrap();
        assert_eq!((variables.get("b"), variables.iter().next()), (Some(true), Some(("a", true))));
        assert_eq!(slices.output(), [[true]]);
        let RunError { location, error, .. } = program.run(&mut Slices::new(&[])).unwrap_err();
        assert!(
            location.column == 26
                && matches!(error, InputError::Ended { variables, .. } if variables == ["a"])
        );

        match program.run(&mut Streams::new(&b"x\n"[..], Vec::new())).unwrap_err().error {
            StreamError::Input(InputError::Line { line, variables, given, wrong, .. }) => {
                assert_eq!(
                    (line, variables.len(), given, wrong),
                    (1, 1, 1, vec![("a".into(), "x".into())])
                )
            }
            StreamError::Io(error) => panic!("{error}"),
            other => panic!("{other}"),
        }

        struct Yes;
        impl Host for Yes {
            type Error = usize;
            fn read(&mut self, _names: &[&str], values: &mut [bool]) -> Result<(), usize> {
                values.fill(true);
                Ok(())
            }
            fn write(&mut self, values: &[bool]) -> Result<(), usize> {
                Err(values.len())
            }
        }
        assert_eq!(program.run(&mut Yes).unwrap_err().error, 1);
    }
}

#[test]
fn positions_and_owned_tokens() {
    use lr_runtime::{Rejection, Skipped, Unexpected};
    grammar! {
        #[recovery(owned)]
        grammar Owned;
        type Position = u8;
        type Error = &'input str;
        extern &'input str { "(" = &"(", ")" = &")", WORD -> &'input str = word => word }
        pub rule group -> (u8, usize, u8) { from:@start count:inside<"any"> to:@end => (from, count, to) }
        rule inside<Kind> -> usize {
            "(" word:WORD ")" if Kind == "any" | "word" =>? word.parse().or(Err(word)),
            #[infallible] "(" skipped:error ")" if Kind != "word" => {
                let Skipped { cause: Unexpected { after: 1.., .. }, tokens, .. } = skipped else { return 0 };
                tokens.len()
            }
        }
    }
    let parse = |words: &[&'static str]| {
        Owned::group().parse_owned(
            (0..)
                .zip(words)
                .map(|(at, &it)| if it == "?" { Err(at) } else { Ok((at, it, at + 1)) }),
        )
    };
    assert_eq!(parse(&["(", "1", "2", "3", ")"]).unwrap(), (0, 2, 5));
    assert!(matches!(parse(&["(", "x", ")"]), Err(Rejection::Action("x"))));
    assert!(matches!(parse(&["(", "?"]), Err(Rejection::Lexer(1))));
    let Err(Rejection::Syntax(Unexpected { token, error, .. })) = parse(&[")"]) else { panic!() };
    assert_eq!((token, error.kind()), (Some((0, ")", 1)), ErrorKind::UnexpectedToken));
}
