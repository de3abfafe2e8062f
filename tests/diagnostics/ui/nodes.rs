lr_macro::grammar! {
    #[nodes(ast)]
    grammar Clashes;
    pub rule start { node:"a" value:expr rest:only }
    rule expr { #[node(Call)] "f", #[node(Name)] name:"n", "-" expr "," expr, call }
    rule call { "c" }
    rule only { #[node(Start)] "o" }
}

fn main() {
    let tree = Clashes::start().tree("ano").unwrap();
    if let ast::Expr::Name(it) = ast::Start::cast(tree.root()).unwrap().value() {
        println!("{}", it.name().text());
    }
}
