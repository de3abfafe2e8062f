//! `gen`, a keyword since edition 2024, in each place where a grammar names something.

/// A rule, a parameter, a binding, a label and the module of nodes.
pub mod rule {
    lr_macro::grammar! {
        /// Adds to a digit.
        pub grammar Sum(gen: u32);
        pub rule gen -> u32 { digit:r"[0-9]" => gen + digit.parse::<u32>().unwrap() }
    }

    lr_macro::grammar! {
        /// Has typed nodes.
        #[nodes(gen)]
        pub grammar Nodes;
        pub rule top { #[node(gen)] gen:"a", #[node(Other)] "b" }
    }
}

/// A token, a mode and a lifetime.
pub mod token {
    lr_macro::grammar! {
        /// Gives its parameter.
        pub grammar Tokens<'gen>(text: &'gen str);
        #[push(gen)]
        token gen = "<";
        mode gen { #[pop] token CLOSE = ">"; }
        pub rule top -> &'gen str { gen CLOSE => text }
    }
}

lr_macro::part! {
    /// A part, with an entry and variables.
    pub part gen;
    pub rule gen -> String {
        gen:"a" => {
            let gen = gen.repeat(span!(gen).len() + 1);
            format!("{gen}!")
        }
    }
    pub rule drops_early -> bool {
        "b" => {
            let cell = ::core::cell::RefCell::new(false);
            // Before edition 2024, the borrow would last through the `else`.
            if let true = *cell.borrow() { false } else { cell.try_borrow_mut().is_ok() }
        }
    }
}
