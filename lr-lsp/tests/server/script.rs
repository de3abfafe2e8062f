//! The language that these tests serve.

use lr_lsp::{Kind, Language};

lr_macro::grammar! {
    #[nodes(nodes)]
    pub grammar Script;
    skip r"\s+";
    skip r"#[^\r\n]*";
    token NAME = r"\p{L}+";
    token NUMBER = r"[0-9]+";
    token STRING = r#""[^"]*""#;
    token REGEX = r"/[^/\r\n]+/";
    token LET = "let";

    pub rule file { statement* }
    rule statement {
        #[node(Function)] "fn" name:NAME "(" parameters:sep<NAME, ","> ")" "{" statement* "}",
        #[node(Let)] LET name:NAME "=" sum ";",
        #[node(Print)] "print" sum ";",
        #[node(Block)] "{" statement* "}",
    }
    rule sum { sep1<term, "+"> }
    rule term {
        #[node(Usage)] name:NAME,
        #[node(Call)] "call" name:NAME,
        #[node(Group)] "(" sum ")",
        #[node(Constant)] (NUMBER | STRING | REGEX),
    }
}

pub fn bare() -> Language<Script> {
    Language::new("script", |text| Script::file().open(text))
}

pub fn script() -> Language<Script> {
    bare().class(Script::REGEX, Kind::Regexp).names(|node, names| {
        if let Some(function) = nodes::Function::cast(node) {
            names.define(Kind::Function, function.name());
            names.scope(node);
            function.parameters().for_each(|it| names.define(Kind::Parameter, it));
        } else if let Some(binding) = nodes::Let::cast(node) {
            names.define_after(Kind::Variable, binding.name(), node);
        } else if let Some(usage) = nodes::Usage::cast(node) {
            names.refer(&[Kind::Variable, Kind::Parameter], usage.name());
        } else if let Some(call) = nodes::Call::cast(node) {
            names.refer(&[Kind::Function], call.name());
        } else if nodes::Block::cast(node).is_some() {
            names.scope(node);
        }
    })
}
