package evaluation

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/lint"
	"needlint/internal/run/project"
)

var (
	generated = flag.Int("generated", 40, "the `NUMBER` of functions that TestSoundness makes up")
	firstSeed = flag.Uint64("first-seed", 1, "the `SEED` of the first of them")
)

// drivers holds, for the languages that are run, a program that prints each call's result and field, and the command that runs it.
var drivers = map[string]struct{ path, source, command string }{
	"Python": {"main.py", `import itertools, types, act
for name in "NAMES".split(", "):
    for given in itertools.product(range(LEAST, MOST + 1), repeat=3):
        gate = types.SimpleNamespace(level=-9)
        try:
            result = getattr(act, name)(gate, *given)
        except Exception as error:
            result = -1 - "FAULTS".split().index(type(error).__name__[:-5])
        print(result, gate.level)
`, "python3 main.py"},
	"C": {"main.c", `#include <stdio.h>
#include "act.c"
int main(void) {
  int (*all[])(struct gate *, int, int, int) = {NAMES};
  for (unsigned f = 0; f < sizeof all / sizeof *all; f++)
    for (int a = LEAST; a <= MOST; a++) for (int b = LEAST; b <= MOST; b++) for (int c = LEAST; c <= MOST; c++) {
      struct gate gate = {-9};
      int result = all[f](&gate, a, b, c);
      printf("%d %d\n", result, gate.level);
    }
}
`, "cc -o act main.c && ./act"},
	"Go": {"main.go", `package main
import ("bufio"; "fmt"; "os")
func main() {
  out := bufio.NewWriter(os.Stdout)
  defer out.Flush()
  for _, f := range []func(*Gate, int, int, int) (int, error){NAMES} {
    for a := LEAST; a <= MOST; a++ { for b := LEAST; b <= MOST; b++ { for c := LEAST; c <= MOST; c++ {
      gate := Gate{-9}
      if result, err := f(&gate, a, b, c); err != nil { fmt.Fprintf(out, "-%v %d\n", err, gate.level) } else { fmt.Fprintln(out, result, gate.level) }
    }}}
  }
}
`, "go run main.go act.go"},
}

// execute runs every function on every input, for real.
func execute(t *testing.T, language string, functions []*function) (all [][]ending) {
	d, driver, folder := dialects[language], drivers[language], t.TempDir()
	var names []string
	for _, f := range functions {
		names = append(names, f.name)
	}
	main := strings.NewReplacer("NAMES", strings.Join(names, ", "), "FAULTS", strings.Join(faultNames, " "), "LEAST", strconv.Itoa(leastInput), "MOST", strconv.Itoa(mostInput)).Replace(driver.source)
	for path, text := range map[string]string{d.path: d.source(functions), driver.path: main} {
		if err := os.WriteFile(filepath.Join(folder, path), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var stderr strings.Builder
	command := exec.CommandContext(t.Context(), "sh", "-c", driver.command)
	command.Dir, command.Stderr = folder, &stderr
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", driver.command, err, &stderr)
	}
	var endings []ending
	for pair := range slices.Chunk(strings.Fields(string(out)), 2) {
		result, _ := strconv.Atoi(pair[0])
		level, _ := strconv.Atoi(pair[1])
		endings = append(endings, ending{map[bool]effect{true: {"fail", -1 - result}, false: {"return", result - firstResult}}[result < 0], level})
	}
	return slices.Collect(slices.Chunk(endings, len(inputs())))
}

// truth is what the calls of a function say to a claim.
type truth struct {
	// isFalse is set when some values of the claim's parameters meet it and never have its effect.
	isFalse bool
	// isTrue is set when it is not, and each call that lacks the effect took an earlier exit, one that other values take too.
	isTrue bool
	// isNarrow is set when the effect also occurs where the claim's tests fail.
	isNarrow bool
}

func truthOf(c claim, given []input, endings []ending) (t truth) {
	borne, isMet := map[input]bool{}, false
	// elsewhere holds the endings that also occur where the tests fail, and so are not about the claim's case.
	elsewhere := map[effect]bool{}
	for i, in := range given {
		if !c.meets(in) {
			elsewhere[endings[i].effect], t.isNarrow = true, t.isNarrow || endings[i].has(c.effect)
		}
	}
	t.isTrue = true
	for i, in := range given {
		if !c.meets(in) {
			continue
		}
		var own input
		for _, test := range c.tests {
			own[test.parameter] = in[test.parameter]
		}
		isEarlier := c.effect.kind == "set" && endings[i].level == -9 || c.effect.kind != "set" && endings[i].number < c.effect.number
		borne[own], isMet, t.isTrue = borne[own] || endings[i].has(c.effect), true, t.isTrue && (endings[i].has(c.effect) || isEarlier && elsewhere[endings[i].effect])
	}
	t.isFalse = slices.Contains(slices.Collect(maps.Values(borne)), false)
	t.isTrue = t.isTrue && isMet && !t.isFalse
	return t
}

var givenValue = regexp.MustCompile("`(speed|load|mode)` = (-?[0-9]+)")

// reproduces reports whether the calls with the values that a message gives meet a claim and lack its effect.
// A message that gives none is about a bound, which the effect must pass, or about an effect that no call has.
func reproduces(message string, c claim, t truth, given []input, endings []ending) bool {
	values := givenValue.FindAllStringSubmatch(message, -1)
	if values == nil {
		return t.isFalse || t.isNarrow || !slices.ContainsFunc(endings, func(e ending) bool { return e.has(c.effect) })
	}
	isMet := false
	for i, in := range given {
		if slices.ContainsFunc(values, func(v []string) bool { return strconv.Itoa(in[slices.Index(parameters[:], v[1])]) != v[2] }) || !c.meets(in) {
			continue
		}
		if isMet = true; endings[i].has(c.effect) {
			return false
		}
	}
	return isMet
}

// judgeAll gives each sentence a record of its own, and returns its verdict and its findings.
func judgeAll(t *testing.T, d dialect, functions []*function, claims [][]claim) map[string]bodyResult {
	s := &sample{}
	for i, f := range functions {
		for k, c := range claims[i] {
			s.records = append(s.records, &record{id: fmt.Sprintf("IMPL_%d_%d", i, k), file: d.path, symbol: f.name, prose: []string{d.sentence(c, i+k)}})
		}
	}
	p, err := project.Open(withRecords(snapshot.Memory{d.path: d.source(functions)}, s), project.Options{Alone: true})
	if err != nil {
		t.Fatal(err)
	}
	run, err := lint.Full(p, lint.Paths{recordFolder})
	if err != nil {
		t.Fatal(err)
	}
	input, err := p.Input()
	if err != nil {
		t.Fatal(err)
	}
	results, checker := map[string]bodyResult{}, checks.New(input)
	for _, r := range s.records {
		results[r.id] = bodyResult{
			verdicts: checker.Verdicts(input.Graph.WithID(r.id)[0]),
			findings: slices.DeleteFunc(slices.Clone(run.Findings), func(f checks.Finding) bool { return f.Need != r.id || f.Severity != checks.Error }),
		}
	}
	return results
}

// TestSoundness holds the verdicts on made-up functions against what those do on every input.
func TestSoundness(t *testing.T) {
	var functions []*function
	var claims [][]claim
	var modelled [][]ending
	given := inputs()
	for seed := range uint64(*generated) {
		f, about := generate(*firstSeed + seed)
		functions, claims, modelled = append(functions, f), append(claims, about), append(modelled, nil)
		for _, in := range given {
			modelled[seed] = append(modelled[seed], f.call(in))
		}
	}
	for language, d := range dialects {
		t.Run(language, func(t *testing.T) {
			t.Parallel()
			if _, isRun := drivers[language]; isRun && !slices.EqualFunc(execute(t, language, functions), modelled, slices.Equal) {
				t.Fatal("the functions do not do what the generator takes them to")
			}
			var caught, confirmed share
			results := judgeAll(t, d, functions, claims)
			for i, f := range functions {
				for k, c := range claims[i] {
					result, truth := results[fmt.Sprintf("IMPL_%d_%d", i, k)], truthOf(c, given, modelled[i])
					v := result.verdicts[0]
					where := fmt.Sprintf("%s: %s is %s: %s", f.name, v.Claim, v.Outcome, v.Reason)
					if v.Outcome == "confirmed" && !truth.isTrue && slices.ContainsFunc(given, c.meets) {
						t.Errorf("a run refutes it: %s", where)
					}
					for _, finding := range result.findings {
						if !reproduces(finding.Message, c, truth, given, modelled[i]) {
							t.Errorf("its case does not reproduce: %s", where)
						}
					}
					// A sentence with a tighter bound than the code's is an error by design, though each call bears it out.
					if truth.isFalse {
						caught.add(t, len(result.findings) > 0, "no error for "+where)
					} else if truth.isTrue && (len(result.findings) == 0 || !truth.isNarrow) {
						confirmed.add(t, v.Outcome == "confirmed", "true: "+where)
					}
				}
			}
			t.Logf("false sentences that are errors: %s; true sentences confirmed: %s", caught, confirmed)
			if 100*caught.part < 98*caught.whole || 100*confirmed.part < 95*confirmed.whole {
				t.Error("that is below 98% and 95%")
			}
		})
	}
}

func (s *share) add(t *testing.T, holds bool, otherwise string) {
	if s.whole++; holds {
		s.part++
	} else if *listing {
		t.Log(otherwise)
	}
}
