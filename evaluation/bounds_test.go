package evaluation

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
)

// judgeOne returns what a run says of a body about act in a Python file, and the bytes that it allocated in all.
func judgeOne(t *testing.T, source, body string) (bodyResult, uint64) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	results, err := runBodies(snapshot.Memory{"act.py": source}, []twins{{Path: "act.py", Symbol: "act", True: body}}, 0)
	if err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	return results[0], after.TotalAlloc - before.TotalAlloc
}

func TestLargeFunctionsStayWithinBounds(t *testing.T) {
	repeat := func(count int, format string) string {
		var out strings.Builder
		for i := range count {
			fmt.Fprintf(&out, format, i, i+1)
		}
		return out.String()
	}
	const guard = "def act(gate, load):\n    if load > 7:\n        raise ValueError(load)\n"
	for name, source := range map[string]string{
		"30 branches that write": guard + repeat(30, "    if gate.in%d:\n        gate.out%d = 1\n"),
		"30 branches that add":   guard + "    total = 0\n" + repeat(30, "    if gate.in%d:\n        total = total * 2 + %d\n") + "    return total\n",
		"a chain of 3000":        guard + "    return _step0(load)\n" + repeat(3000, "def _step%d(load):\n    if load < 0:\n        return 0\n    return _step%d(load - 1)\n"),
	} {
		t.Run(name, func(t *testing.T) {
			result, allocated := judgeOne(t, source, "Raises ``ValueError`` when ``load`` exceeds 6.")
			if !slices.ContainsFunc(result.findings, func(f checks.Finding) bool { return f.Rule == "trigger-condition" }) {
				t.Errorf("the false bound gives %+v", result.verdicts)
			}
			if t.Logf("%d MB", allocated>>20); allocated > 1<<30 {
				t.Error("that is more than 1 GB")
			}
		})
	}
}

func TestAHelperThatIsNotFollowedContradictsNothing(t *testing.T) {
	source := "def act(gate, load):\n    _arm(gate, load)\n    if load > 9:\n        gate.mode = 2\n\ndef _arm(gate, load):\n    if load > 7:\n        gate.mode = 2\n"
	source += strings.Repeat("    gate.ticks = gate.read()\n", 1000)
	result, _ := judgeOne(t, source, "When ``load`` is 8, it sets ``gate.mode`` to 2.")
	if len(result.findings) > 0 || result.verdicts[0].Outcome != "unchecked" {
		t.Errorf("got %+v and %+v", result.findings, result.verdicts)
	}
}

func TestPlainWordsOnLargeFunctions(t *testing.T) {
	const sentence = "The last valve opens to 9731 degrees before the pump is started. "
	for _, count := range []int{60, 400} {
		source := "def act(gate):\n"
		for i := range count {
			source += fmt.Sprintf("    gate.valve%d = MODE_%d + %d\n", i, i, i+2)
		}
		result, allocated := judgeOne(t, source+"    gate.last_valve = 9731\n    gate.pump.start()\n", strings.Repeat(sentence, 500))
		if slices.ContainsFunc(result.findings, func(f checks.Finding) bool { return f.Rule == "stated-value" }) || allocated > 1<<30 {
			t.Errorf("%d steps give %d findings, in %d MB", count, len(result.findings), allocated>>20)
		}
	}
}
