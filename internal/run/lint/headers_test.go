package lint

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/project"
)

// withSharedHeader returns a slotted C project. One header declares the functions
// of all its sources, and includes a header of codes for each.
func withSharedHeader(sources int) map[string]string {
	slots := map[string]string{"lift.h": "enum lift_door { LIFT_OPEN, LIFT_SHUT };\n#define LIFT_TWICE(x) (2 * (x))\n"}
	for n := range sources {
		slots["lift.h"] += fmt.Sprintf("#include \"codes%d.h\"\nint lift_step%[1]d(int load);\n", n)
		slots[fmt.Sprintf("codes%d.h", n)] = fmt.Sprintf("«#define LIFT_STUCK%d (-2)|#define LIFT_STUCK%[1]d 0|void lift_halt%[1]d(void) __attribute__((noreturn));»\n", n)
		slots[fmt.Sprintf("step%d.c", n)] = fmt.Sprintf("#include \"lift.h\"\nint «lift_step%d|lift_step%[1]d|lift_stop%[1]d»(int load) {\n"+
			"  if (load > «630|800») return LIFT_STUCK%[1]d;\n  if (load < 0) lift_halt%[1]d();\n  return 0;\n}\n", n)
	}
	slots["index.rst"] = ".. impl:: Step\n   :id: IMPL_STEP\n   :source_doc: step0.c\n   :source_symbol: lift_step0\n\n" +
		"   Returns ''LIFT_STUCK0'' when ''load > 630''.\n\n.. task:: Lift\n   :id: TASK_LIFT\n   :source_doc: lift.h\n"
	return slots
}

func TestAnEditInCParsesNoOtherDefinitionOfItsHeader(t *testing.T) {
	slots := withSharedHeader(40)
	base := firstState(slots).render(slots)
	head := maps.Clone(base)
	head["step0.c"] = strings.Replace(base["step0.c"], "630", "800", 1)
	p, err := project.Open(head, project.Options{})
	check(t, err)
	result, err := Diff(p, compare(base, head), nil)
	check(t, err)
	// Both versions of the source, the shared header and the header of its code.
	if _, messages := summarise(result.Findings); p.SourcesParsed() > 4 || !strings.Contains(messages, "800") {
		t.Errorf("%d sources were parsed, to find:\n%s", p.SourcesParsed(), messages)
	}
}

func TestCachedDigestsChangeNoOutput(t *testing.T) {
	slots, dir := withSharedHeader(12), t.TempDir()
	random, now := rand.New(rand.NewPCG(1, 4)), firstState(slots)
	for step := range 4 * int(*seeds) {
		next := now.edited(slots, random)
		base, head := now.render(slots), next.render(slots)
		for _, from := range []snapshot.Memory{base, nil} {
			want, _ := output(from, head, "", "")
			if got, _ := output(from, head, dir, "one"); got != want {
				t.Fatalf("step %d: %s\n%s", step, firstDifference(got, want), describe(base, head))
			}
		}
		if random.IntN(3) == 0 {
			now = next
		}
	}
	if saved, _ := filepath.Glob(filepath.Join(dir, cache.ShelfFolder, "*")); len(saved) == 0 {
		t.Error("nothing was shelved")
	}
}
