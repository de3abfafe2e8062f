//! `recover_tree` where `recover` gives up.

use crate::leaves;
use lr_runtime::{ErrorKind, Grammar, NodeKind, Recovered};

variants! {
    grammar {
        token WORD -> usize = word:r"[A-Z]+" => word.len();
        rule statement -> String { "let" value ";" => String::new(), "say" WORD ";" => String::new() }
        rule value { NUM, "(" value ")" }
    }

    #[test]
    fn past_100_errors_the_tree_is_completed() {
        let text = "let 1 1; let 2; ".repeat(150) + "say";
        assert_eq!(G::all().recover(&text).value, None);
        for Recovered { value, errors } in
            [G::all().recover_tree(&text), G::all().recover_tree_tokens(&text, G::tokens(&text))]
        {
            let tree = value.unwrap();
            assert_eq!((tree.root().kind(), errors.len()), (NodeKind::Rule("all"), 100));
            assert_eq!(leaves(&tree), text);
        }
    }

    #[test]
    fn past_the_depth_limit_the_tree_is_completed() {
        let text = format!("let 1; let {}2{}; let 3;", "(".repeat(50), ")".repeat(50));
        assert_eq!(G::all().max_depth(20).recover(&text).value, None);
        let Recovered { value, errors } = G::all().max_depth(20).recover_tree(&text);
        let tree = value.unwrap();
        assert_eq!((tree.root().kind(), leaves(&tree)), (NodeKind::Rule("all"), text.clone()));
        assert_eq!(errors.iter().map(|it| it.kind()).collect::<Vec<_>>(), [ErrorKind::TooDeep]);
        assert_eq!(tree.root().children().next().unwrap().text(), "let 1;");
    }
}
