package rust

import "testing"

func TestOnlyWhatTheGrammarRefusesIsTakenForNoRust(t *testing.T) {
	for arguments, want := range map[string]bool{
		`from self, with Jam, "stuck"`: false, `when door 3`: false, `note "stuck"`: false,
		`load as u8`: true, `&mut door`: true, `move || { door }`: true, `if open { 1 } else { 2 }`: true, `let ref lid = door;`: true,
		`for floor in floors {}`: true, `let lid: &'a Door = door;`: true, `let lid: &dyn Open = door;`: true, `c"stuck"`: true,
		`'outer: loop { break 'outer 3 }`: true, `union Door { lid: u8 }`: true, `extern "C" fn shut() {}`: true,
	} {
		call := reparse("", "check!("+arguments+")", ";", 0).First().First()
		all := inside(call.Child("token_tree"))
		if len(all) == 0 || all.mayBeRust() != want {
			t.Errorf("%s: %d tokens, and the answer is not %v", arguments, len(all), want)
		}
		if parses := reparse("[", arguments, "];", 0).Exists() || reparse("{", arguments, "}", 0).Exists(); parses && !want {
			t.Errorf("%s parses", arguments)
		}
	}
}
