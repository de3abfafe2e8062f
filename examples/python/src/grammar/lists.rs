//! Lists of nodes. These stand in for `x+` and `sep1`, which would allocate a `Vec` each.

lr_macro::part! {
    pub part Lists;

    rule many<X> -> List<X> {
        only:X => List::of(only),
        before:many<X> last:X => build.push(before, last),
    }

    rule separated<X, S> -> List<X> {
        only:X => List::of(only),
        before:separated<X, S> S last:X => build.push(before, last),
    }

    // One or more, and perhaps a last comma.
    #[inline]
    rule commas<X> -> List<X> { list:separated<X, ","> ","? }

    // The same with at least one comma, which is what makes a tuple.
    rule with_comma<X> -> List<X> { first:X "," rest:commas<X>? => build.prepend(first, rest) }

    rule tuple<X> -> ExprId {
        elts:with_comma<X> => build.expr(span!(), ExprKind::Tuple { elts, ctx: Load }),
    }
}
