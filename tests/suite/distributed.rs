//! Builds in parts, by hand and by Ninja.

use crate::harness::Folder;

fn project() -> Folder {
    let folder = Folder::with("pml.toml", "");
    folder.write("base.pml", "include lib.nat\nval it : add one one ≡ two = {}");
    folder.write("a/left.pml", "include lib.bool\ninclude base\nval left : two ≡ add one one = it");
    folder.write("my $main #1.pml", "include lib.list\ninclude a.left\nval top : {} = {- -}");
    folder
}

#[test]
fn parts_link_into_the_bytes_of_a_whole_build() {
    let folder = project();
    assert!(folder.pml(2, &["compile", "a/left.pml"]).stderr.contains("compile base.pml first"));
    folder.pml(0, &["compile", "base.pml"]);
    let timed = folder.pml(0, &["compile", "a/left.pml", "--timed", "--recompile"]).stderr;
    assert!(!timed.contains("base.it"));
    folder.pml(3, &["compile", "my $main #1.pml", "--depfile", "main.d"]);
    assert_eq!(
        String::from_utf8(folder.read("main.d")).unwrap(),
        ".parts/my\\ $$main\\ \\#1.pmlo: .parts/a.left.pmlo .parts/base.pmlo a/left.pml base.pml \
         my\\ $$main\\ \\#1.pml pml.toml\n"
    );
    let parts = [".parts/my $main #1.pmlo", ".parts/base.pmlo", ".parts/a.left.pmlo"];
    folder.pml(3, &[&["link"], &parts[..]].concat());
    folder.pml(3, &["certify", "my $main #1.pml", "-o", "whole.pmlc", "--depfile", "main.d"]);
    assert_eq!(folder.read("proofs.pmlc"), folder.read("whole.pmlc"));
    assert!(folder.read("main.d").starts_with(b"whole.pmlc: a/left.pml base.pml "));
    assert!(folder.pml(2, &["link", parts[0], parts[1]]).stderr.contains("needs a part"));
}

#[test]
fn a_part_that_is_out_of_date_or_wrong_is_refused() {
    let folder = project();
    folder.pml(0, &["compile", "base.pml"]);
    folder.pml(0, &["compile", "a/left.pml"]);
    folder.write("base.pml", "include lib.nat\nval it : two ≡ add one one = {}");
    assert!(folder.pml(2, &["compile", "a/left.pml"]).stderr.contains("the part of `base` is not"));
    folder.pml(0, &["compile", "base.pml"]);
    folder.pml(2, &["link", ".parts/base.pmlo", ".parts/a.left.pmlo"]);

    let mut part = pml_certificate::Certificate::decode(&folder.read(".parts/base.pmlo")).unwrap();
    let mut forged = part.modules.pop().unwrap().module().clone();
    forged.items[0].proof.truncate(1);
    part.modules.push(pml_certificate::SealedModule::seal(forged));
    folder.write(".parts/base.pmlo", part.encode());
    folder.pml(1, &["link", ".parts/base.pmlo"]);
    assert!(!folder.path("proofs.pmlc").exists());
    folder.write("base.pml", "val no : {} = true");
    folder.pml(1, &["compile", "base.pml"]);
}

#[test]
#[ignore = "needs ninja"]
fn ninja_rebuilds_only_an_edited_module_and_its_users() {
    let folder = Folder::with("pml.toml", "");
    pml_bench::project(200, 20).iter().for_each(|(name, text)| folder.write(name, text));
    folder.write("an $odd: #name.pml", "include lib.nat");
    folder.write("build.ninja", folder.pml(0, &["ninja"]).stdout);
    let compiled = || {
        let done = folder.shell("ninja");
        let said = String::from_utf8(done.stdout).unwrap();
        assert!(done.status.success(), "{said}");
        folder.pml(0, &["certify", "-o", "whole.pmlc"]);
        assert_eq!(folder.read("proofs.pmlc"), folder.read("whole.pmlc"));
        let files =
            said.lines().filter_map(|line| Some(line.split_once("] compile ")?.1.to_owned()));
        let mut files: Vec<String> = files.collect();
        files.sort();
        files
    };
    assert_eq!(compiled().len(), 202);
    assert!(compiled().is_empty());
    folder.write("m70.pml", [folder.read("m70.pml"), b"val more : {} = {}".into()].concat());
    assert_eq!(compiled(), ["m141.pml", "m142.pml", "m70.pml", "main.pml"]);
}
