//! Two parts that use each other.

pub(crate) use Products as Alias;

lr_macro::part! {
    pub(crate) part Products;
    use crate::expressions::Brackets;
    left "*";
    rule expr -> i64 { a:expr "*" b:expr => a * b, NUM }
}

lr_macro::part! {
    pub part Brackets;
    use crate::expressions::Products;
    extend rule expr {
        "[" inner:expr "]" => {
            macro_rules! sum { ($($term:expr),*) => { 0 $(+ $term)* }; }
            log.push(format!("{:?} in {:?}", span!(inner), span!()));
            sum!(double(inner), inner)
        }
    }
}
