//! A derived tree is no deeper than `max_depth`.

use lr_runtime::{ErrorKind, Grammar};

lr_macro::grammar! {
    #[ast(ast)]
    grammar Sums;
    pub rule file { sums:sep<sum, ","> }
    #[missing(ast::Sum::One)]
    rule sum { #[node(One)] "1", #[node(Add)] left:passed "+" "1" }
    rule passed -> ast::Sum { sum:sum => sum }
}

fn sum(additions: usize) -> String {
    format!("1{}", "+1".repeat(additions))
}

#[test]
fn each_way_of_parsing_refuses_a_tree_that_is_one_too_deep() {
    let kinds = |text: &str| {
        let parser = || Sums::file().max_depth(20);
        let owned = Sums::tokens(text).map(|it| it.map(|it| (it.span().start, it, it.span().end)));
        [
            parser().parse(text).err().map(|it| it.kind()),
            parser().parse_tokens(Sums::tokens(text)).err().map(|it| it.kind()),
            parser().recover(text).errors.first().map(lr_runtime::ParseError::kind),
            parser().parse_owned(owned).err().map(|it| match it {
                lr_runtime::Rejection::Syntax(it) => it.error.kind(),
                _ => ErrorKind::Action,
            }),
        ]
    };
    assert_eq!(kinds(&[sum(19), sum(19)].join(",")), [None; 4]);
    assert_eq!(kinds(&sum(20)), [Some(ErrorKind::TooDeep); 4]);
    assert!(Sums::file().max_depth(20).recover(&sum(50)).value.is_none());
}

#[test]
fn the_deepest_tree_is_dropped_on_a_stack_of_the_main_threads_size() {
    let work = || {
        assert_eq!(Sums::file().parse(&sum(9_999)).unwrap().sums.len(), 1);
        let error = Sums::file().parse(&sum(1_000_000)).unwrap_err();
        assert_eq!(error.to_string(), "1:1: the input is nested too deeply");
    };
    std::thread::Builder::new().stack_size(8 << 20).spawn(work).unwrap().join().unwrap();
}
