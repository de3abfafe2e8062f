//! Tokens that a repair deletes, inserts or replaces.

use crate::leaves;
use lr_runtime::{Grammar, NodeKind, Recovered, Repair};

variants! {
    grammar {
        token NAME = r"[a-z]+";
        #[push(string)] token OPEN = "'";
        mode string {
            token TEXT = r"[^']+";
            #[pop] token CLOSE = "'";
        }
        rule statement -> String {
            "local" name:NAME sign:"=" value:NUM ";" => format!("{name}{sign}{value}"),
            "print" OPEN text:TEXT CLOSE ";" => text.into(),
        }
    }

    #[test]
    fn a_deleted_token_switches_no_mode() {
        let Recovered { value, errors } = G::all().recover("local a ' = 1; local b = 2; print 'c';");
        assert_eq!((value.unwrap().as_str(), errors.len()), ("a=1 b=2 c", 1));
        assert!(matches!(errors[0].repairs(), [Repair::Delete { terminal: Some(G::OPEN), .. }]));
    }

    #[test]
    fn an_inserted_literal_has_its_text_in_an_action_and_none_in_a_tree() {
        let text = "local a 1;";
        assert_eq!(G::all().recover(text).value.unwrap(), "a=1");
        assert_eq!(G::all().recover_tokens(G::tokens(text)).value.unwrap(), "a=1");
        let tree = G::all().recover_tree(text).value.unwrap();
        let missing = tree.leaves().filter(|it| matches!(it.kind(), NodeKind::Missing(_)));
        assert!(missing.map(|it| it.text()).eq([""]) && leaves(&tree) == text);
    }

    #[test]
    fn a_misspelt_keyword_is_a_deletion_beside_an_insertion() {
        let Recovered { value, errors } = G::all().recover("lcoal a = 1;");
        assert_eq!((value.unwrap().as_str(), errors.len()), ("a=1", 1));
        assert!(errors[0].to_string().ends_with(r#"did you mean "local"?"#), "{}", errors[0]);
        assert!(matches!(
            errors[0].repairs(),
            [Repair::Delete { .. }, Repair::Insert { .. }] | [Repair::Insert { .. }, Repair::Delete { .. }]
        ));
    }
}

#[test]
fn a_token_without_text_is_not_called_extra() {
    use lr_runtime::{Cursor, Scan, Scanner};
    lr_macro::grammar! {
        grammar Lines;
        type Scanner = Breaks;
        skip r"\s+";
        token BREAK;
        pub rule sum { "a" "+" "b" BREAK? }
    }
    #[derive(Clone, Default, PartialEq)]
    struct Breaks(bool);
    impl Scanner<Lines> for Breaks {
        fn scan(&mut self, at: &Cursor<'_, Lines>) -> Scan {
            self.0 = !self.0 && at.skipped().contains('\n');
            if self.0 { Scan::Token(Lines::BREAK, 0) } else { Scan::Pass }
        }
    }
    let errors = Lines::sum().recover_tree("a\n+ b").errors;
    assert_eq!(errors[0].to_string(), "1:2: unexpected BREAK");
    assert!(errors[0].repairs().iter().map(Repair::to_string).eq(["ignored BREAK"]));
}
