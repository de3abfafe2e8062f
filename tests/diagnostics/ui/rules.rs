lr_macro::grammar! {
    grammar Barren;
    pub rule start { "a", endless, cycle, ("b"?)+ }
    rule endless { "(" endless ")" }
    rule cycle { "c", cycle "d"? }
}

lr_macro::grammar! {
    grammar Growing;
    pub rule start { deep<"a">, again }
    rule deep<X> { X, deep<(X X)> }
    #[inline]
    rule again { "b" again? }
}

lr_macro::grammar! {
    grammar Closed;
    rule start { "a" }
}

lr_macro::grammar! {
    #[capacity(16)]
    grammar Small;
    pub rule start -> usize { all:"a"* => all.len() }
}

fn main() {}
