//! A crate outside the project, with the runtime renamed; see `.ci/package`.

#![deny(warnings)]

lr_macro::grammar! {
    #[runtime(runtime)]
    grammar Sum;
    type Error = std::num::ParseIntError;

    token NUM -> u32 = digits:r"[0-9]+" => digits.parse()?;
    pub rule sum -> (u32, usize) { terms:sep1<NUM, "+"> => (terms.iter().sum(), span!().end) }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(Sum::sum().parse("1+2")?, (3, 3));
    let program = logical::compile("VAR a: LOGICAL; BEGIN a = NOT a; END")?;
    assert_eq!(program.run(&mut logical::Slices::new(&[]))?.get("a"), Some(true));
    let language = lr_lsp::Language::new("sum", |text| Sum::sum().open(text));
    assert_eq!(language.html("1"), r#"<span class="number">1</span>"#);
    Ok(())
}
