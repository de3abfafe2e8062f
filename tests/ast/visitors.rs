//! The option `visit`.

use ast::{Visit, VisitMut};
use std::ops::Range;

lr_macro::grammar! {
    #[ast(ast, visit, borrow)]
    grammar Calls;
    token NAME = r"[a-z]";
    pub rule expr { name_use, #[node(FunctionCall)] callee:expr "(" arguments:sep<labelled<expr>, ","> ")" }
    rule name_use { name:NAME }
    rule labelled<X> { value:X, "#" inner:labelled<X> }
}

#[test]
fn a_visitor_sees_each_node_in_order_also_within_a_generic_type() {
    struct Names<'ast>(Vec<&'ast str>);
    impl<'ast> Visit<'ast> for Names<'ast> {
        fn visit_name_use(&mut self, node: &'ast ast::NameUse<'ast>) {
            self.0.push(node.name);
        }
        fn visit_function_call(&mut self, node: &'ast ast::FunctionCall<'ast>) {
            self.0.push("call");
            ast::walk_function_call(self, node);
        }
    }
    let expr = Calls::expr().parse("f(##a,g(b))").unwrap();
    let mut names = Names(Vec::new());
    names.visit_expr(&expr);
    assert_eq!(names.0, ["call", "f", "a", "call", "g", "b"]);
}

#[test]
fn a_mutable_visitor_reaches_every_span() {
    struct Blank;
    impl VisitMut for Blank {
        fn visit_span_mut(&mut self, span: &mut Range<usize>) {
            *span = 7..7;
        }
    }
    let mut expr = Calls::expr().parse("f(#a)").unwrap();
    Blank.visit_expr_mut(&mut expr);
    let spelled = format!("{expr:?}");
    assert_eq!((spelled.matches("span").count(), spelled.matches("7..7").count()), (5, 5));
}
