//! Grammars and parts from a crate of edition 2021.

use other_crate::edition::{rule, token};

lr_macro::grammar! {
    grammar Mixed;
    use other_crate::edition::r#gen;
}

#[test]
fn a_later_keyword_is_a_name_everywhere() {
    assert_eq!(rule::Sum::r#gen(2).parse("3"), Ok(5));
    assert_eq!(token::Tokens::top("text").parse("<>"), Ok("text"));
    assert_eq!(token::Tokens::r#gen.name(), "gen");
    let tree = rule::Nodes::top().tree("a").unwrap();
    let Some(rule::r#gen::Top::r#gen(node)) = rule::r#gen::Top::cast(tree.root()) else {
        panic!("the node has another label")
    };
    assert_eq!(node.r#gen().text(), "a");
}

#[test]
fn a_part_of_another_crate_is_read_in_edition_2024_but_for_gen() {
    assert_eq!(Mixed::r#gen().parse("a").unwrap(), "aa!");
    assert_eq!(Mixed::drops_early().parse("b"), Ok(true));
}
