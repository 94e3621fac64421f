use crate::support::{Bench, mentions};

#[test]
fn help_has_examples() {
    let bench = Bench::new();
    for command in ["", "nest", "batch", "completions", "man"] {
        mentions(
            &bench.run(&format!("{command} --help")).ends(0).output,
            &["Examples:", &format!("  snugnest {command}")],
        );
    }
}

#[test]
fn completions_know_the_commands_and_the_librarys_settings() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        mentions(
            &Bench::new().run(&format!("completions {shell}")).ends(0).output,
            &["batch", "watch", "spacing"],
        );
    }
}

#[test]
fn each_command_has_a_man_page() {
    let bench = Bench::new();
    mentions(&bench.run("man").ends(0).output, &[".TH snugnest 1", "EXIT STATUS"]);
    bench.run("man pages").ends(0);
    mentions(&bench.read("pages/snugnest-nest.1"), &["\\-\\-spacing", "EXAMPLES"]);
    mentions(&bench.read("pages/snugnest-batch.1"), &["\\-\\-watch"]);
}
