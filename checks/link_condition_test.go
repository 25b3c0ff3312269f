package checks

import (
	"testing"
)

func TestLinkCondition(t *testing.T) {
	c := &recordCase{}
	c.add("req", "R", "status=draft", "score?")
	c.add("req", "V", "status=draft").Only = []string{"arm"}
	c.add("req", "V", "status=final").Only = []string{"not arm"}
	c.add("spec", "S", `links>R[status=="final"]`, `links>R[status="draft"]`, `links>R[score > 1]`,
		`links>R["S" in links_back]`, `links>V[status=="final"]`)
	c.expect(t,
		"42:12+18 error[link-condition]...its `status` is `draft`",
		"error[link-condition]...not valid...write `==`",
		"note[unverifiable]...only a build can know `score` of R")
}

func TestLinkConditionOnFieldsOfUnknownType(t *testing.T) {
	const fault, note = "error[link-condition]", "note[unverifiable]"
	for condition, want := range map[string][]string{
		`version == 2`: nil, `version == "2"`: nil, `1 < version <= 10`: nil, `version in (1, 2)`: nil, `version < limit`: nil,
		`signed == False`: nil, `cores == ["a", "b"]`: nil, `"a" in cores`: nil, `2 in version`: nil, `version is not None`: nil,
		`version == 1`: {fault}, `version != 2`: {fault}, `owner.startswith("x")`: {fault}, `"c" in cores`: {fault},
		`not signed`: {note}, `version + 1 == 3`: {note}, `len(cores) == 2`: {note}, `unset == 1`: {note},
	} {
		t.Run(condition, func(t *testing.T) {
			c := &recordCase{}
			c.add("req", "R", "version=2", "limit=10", "signed=false", "cores=a, b", "owner=kim")
			c.add("spec", "S", "unset=1", "links>R["+condition+"]")
			c.expect(t, want...)
		})
	}
}

func TestLinkConditionKeepsDeclaredTypes(t *testing.T) {
	c := &recordCase{}
	c.project.Options = []string{"id", "links", "version"}
	c.add("req", "R", "version=2")
	c.add("spec", "S", "links>R[version == 2]")
	c.expect(t, "error[link-condition]")
}
