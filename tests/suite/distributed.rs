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
         my\\ $$main\\ \\#1.pml pml.toml\n\
         .parts/a.left.pmlo:\n.parts/base.pmlo:\na/left.pml:\nbase.pml:\n\
         my\\ $$main\\ \\#1.pml:\npml.toml:\n"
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

/// A module that includes one from a folder with an odd name, for each such name.
fn odd_folders() -> impl Iterator<Item = (Folder, String)> {
    let letters = (' '..='~').filter(|it| !it.is_ascii_alphanumeric() && *it != '/');
    let names = letters.map(|letter| format!("a{letter}b"));
    names.chain(["a[x]b", "a\\ b", "~", "é"].map(String::from)).map(|name| {
        let folder = Folder::with("m.pml", "include helper");
        folder.write(&format!("{name}/helper.pml"), "val yes : {} = {}");
        // What a wildcard would find instead.
        folder.write("axb/helper.pml", "");
        (folder, name)
    })
}

fn set_age(folder: &Folder, name: &str, seconds: u64) {
    let time = std::time::SystemTime::now() - std::time::Duration::from_secs(seconds);
    std::fs::File::options()
        .append(true)
        .open(folder.path(name))
        .unwrap()
        .set_modified(time)
        .unwrap();
}

#[test]
#[ignore = "needs make"]
fn make_follows_an_edit_and_a_deletion_or_the_path_is_refused() {
    let mut refused = String::new();
    for (folder, name) in odd_folders() {
        let done = folder.command(&["certify", "m.pml", "-I", &name, "--depfile", "m.d"]).output();
        let said = String::from_utf8(done.unwrap().stderr).unwrap();
        if said.starts_with("error[usage]") {
            assert!(said.contains(&name) && !folder.path("m.pmlc").exists(), "{said}");
            refused += &name;
            continue;
        }
        folder.write("Makefile", "m.pmlc:\n\ttrue\ninclude m.d\n");
        let helper = format!("{name}/helper.pml");
        ["m.pml", &helper].iter().for_each(|source| set_age(&folder, source, 200));
        set_age(&folder, "m.pmlc", 100);
        let status = || folder.shell("make -q").status.code();
        assert_eq!(status(), Some(0), "{name}");
        set_age(&folder, &helper, 0);
        assert_eq!(status(), Some(1), "{name}");
        std::fs::remove_file(folder.path(&helper)).unwrap();
        assert_eq!(status(), Some(1), "{name}");
    }
    assert_eq!(refused, "a%ba*ba;ba=ba?ba[ba|ba[x]ba\\ b~");
}

#[test]
#[ignore = "needs ninja"]
fn ninja_rebuilds_after_an_edit_only_whatever_a_folder_is_called() {
    for (folder, name) in odd_folders().filter(|it| it.1 != "a|b") {
        folder.write("build.ninja", folder.pml(0, &["ninja", "m.pml", "-I", &name]).stdout);
        let build = || String::from_utf8(folder.shell("ninja").stdout).unwrap();
        assert!(build().contains("[3/3] link"), "{name}");
        assert!(build().contains("no work to do"), "{name}");
        folder.write(&format!("{name}/helper.pml"), "val other : {} = {}");
        set_age(&folder, &format!("{name}/helper.pml"), 0);
        assert!(build().contains("[3/3] link"), "{name}");
    }
}

#[test]
fn a_depfile_replaces_no_makefile_and_warns_of_what_ninja_misreads() {
    let folder = Folder::with("it's.pml", "");
    let certify = |status| folder.pml(status, &["certify", "it's.pml", "--depfile", "m.d"]).stderr;
    folder.write("m.d", "old.pmlc: old.pml\n");
    assert!(certify(0).starts_with("warning[usage]: m.d suits only Make"));
    folder.write("m.d", "old.pmlc: old.pml\nall:\n");
    assert!(certify(2).contains("is not a depfile"));
}
