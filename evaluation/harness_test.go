package evaluation

import (
	"slices"
	"strings"
	"testing"

	"needlint/internal/repo/snapshot"
)

var kiln = snapshot.Memory{"kiln.py": `class TooHot(Exception): ...

def fire(degrees):
    if degrees > 1300:
        raise TooHot()
    hours = degrees // 100
    return hours

def cool():
    return 20
`}

const kilnHead = "repository https://example.test/kiln\ncommit 0\nfile kiln.py\n"

const kilnRecord = "symbol 3 fire\n| Raises ``TooHot`` when ``degrees`` exceeds 1300.\n"

func measureKiln(set string, linting bool) ([]outcome, error) {
	s, err := parseSample("kiln.txt", kilnHead+set)
	if err != nil {
		return nil, err
	}
	return measure(kiln, s, plan{allKinds, linting, true})
}

func TestEveryKindIsPlantedAndCounted(t *testing.T) {
	outcomes, err := measureKiln(kilnRecord+`drop-error 5
swap-error 5 TooHot ~> ValueError
change-condition 4 1300 ~> 900
invert-condition 4 > ~> <=
extract-helper 4-5 _check(degrees) ~> def _check(degrees): @@
`, true)
	if err != nil {
		t.Fatal(err)
	}
	for _, kind := range slices.Concat([]string{trueRecord}, falsifyingKinds, harmlessKinds) {
		want := tally{cases: 1}
		if kind == "add-boundary" {
			want.warnings = 1
		} else if slices.Contains(falsifyingKinds, kind) {
			want.errors, want.alone = 1, 1
		}
		if got := count(outcomes, "Python", kind); got != want {
			t.Errorf("%s: got %+v, want %+v", kind, got, want)
		}
	}
	if missed := missedThresholds(outcomes); len(missed) > 0 {
		t.Error(missed)
	}
}

func TestThresholdsCanBeMissed(t *testing.T) {
	for set, want := range map[string]string{
		"symbol 3 fire\n| Raises ``TooCold`` for few ``degrees``.\n":             "1 true records have an error",
		"symbol 3 fire\n| A robust way to reach ``degrees``.\n":                  "1 of 1 true records have a warning",
		kilnRecord + "change-condition 10 20 ~> 25\n":                            "3 of 4 falsifying changes are reported",
		kilnRecord + "extract-helper 4-5 degrees += 1 ~> def _lost(degrees): @@": "1 harmless changes give an error",
	} {
		outcomes, err := measureKiln(set, true)
		if got := strings.Join(missedThresholds(outcomes), "; "); err != nil || !strings.Contains(got, want) {
			t.Errorf("%s: got %q, %v; want %q", set, got, err, want)
		}
	}
}

func TestBadSetsAreRefused(t *testing.T) {
	for set, want := range map[string]string{
		"symbol 4 fire\n| Fires.\n":                       "kiln.txt:4: `fire` is not on line 4",
		"symbol 3 fire\n":                                 "has no prose",
		kilnRecord + "invert 4\n":                         "`invert` is unknown",
		kilnRecord + "change-condition 4 1200 ~> 900\n":   "kiln.txt:6: change-condition: `1200` is 0 times on line 4",
		kilnRecord + "invert-condition 4 > ~> > (\n":      "adds a syntax error",
		kilnRecord + "drop-error 2\n":                     "no raise, throw, return or call starts on line 2",
		kilnRecord + "extract-helper 9-10 f() ~> def @@ ": "not inside the function",
	} {
		if _, err := measureKiln(set, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", set, err, want)
		}
	}
}
