package evaluation

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	prose "needlint/internal/judge/claim"
	"needlint/internal/judge/likeness"
	"needlint/internal/judge/sentence"
	"needlint/internal/judge/verdict"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/project"
)

var pointsFile = flag.String("points", "", "fit the points of the signs to the twins, and write them to this `FILE`")

// trial is an objection to a body whose truth is known.
type trial struct {
	*likeness.Objection
	// function counts the functions of all sets, and fold their projects.
	function, fold int
	isRight        bool
}

// rightFor holds, for the objections that need not point at the changed words, the kinds of twin that they are about.
var rightFor = map[likeness.Kind]string{
	likeness.Order: "order pairing", likeness.Bound: "comparison threshold pairing", likeness.Factor: "arithmetic threshold pairing",
	likeness.Crossed: "arithmetic pairing order default",
	likeness.Ending:  "return-value default error-type effect pairing missing-check", likeness.Stored: "return-value default error-type effect pairing arithmetic",
}

// judgeBodies returns the verdicts on one body of each function.
func judgeBodies(code snapshot.Snapshot, set []twins, which int) ([][]verdict.Verdict, error) {
	s := sampleOf(set, which)
	p, err := project.Open(withRecords(code, s), project.Options{Alone: true})
	if err != nil {
		return nil, err
	}
	input, err := p.Input()
	if err != nil {
		return nil, err
	}
	all := make([][]verdict.Verdict, len(set))
	for i, r := range s.records {
		file, err := input.Code.File(r.file)
		if err != nil {
			return nil, err
		}
		if symbols := file.Match(strings.ReplaceAll(r.symbol, "::", ".")); len(symbols) > 0 {
			all[i] = verdict.Judge(verdict.Subject{Program: input.Code, Scope: input.Code.Scope(symbols...), Symbols: symbols}, prose.Read(input.Graph.WithID(r.id)[0].Prose))
		}
	}
	return all, nil
}

// rightObjections returns the objections to a twin that are about its change.
func rightObjections(kind string, truth, twin []verdict.Verdict) (right []*likeness.Objection) {
	var old []string
	var before, after []sentence.Word
	name := func(o *likeness.Objection) string { return fmt.Sprint(o.Kind, sentence.Spell(o.Words), o.Has) }
	for _, v := range truth {
		before = append(before, v.Sentence.Words...)
		for _, o := range v.Weighed {
			old = append(old, name(o))
		}
	}
	for _, v := range twin {
		after = append(after, v.Sentence.Words...)
	}
	from, rest := 0, 0
	for from < min(len(before), len(after)) && before[from].Text == after[from].Text {
		from++
	}
	for from+rest < min(len(before), len(after)) && before[len(before)-1-rest].Text == after[len(after)-1-rest].Text {
		rest++
	}
	changed := after[from : len(after)-rest]
	if len(changed) == 0 {
		changed = after[max(0, from-1):min(len(after), from+1)]
	}
	touches := func(words []sentence.Word) bool {
		return slices.ContainsFunc(words, func(w sentence.Word) bool {
			return slices.ContainsFunc(changed, func(other sentence.Word) bool { return other.Token.Pos == w.Token.Pos })
		})
	}
	for _, v := range twin {
		for _, o := range v.Weighed {
			isLoose := slices.Contains([]likeness.Kind{likeness.Order, likeness.Crossed, likeness.Ending, likeness.Stored, likeness.Opposite, likeness.Entailed}, o.Kind)
			if (touches(o.Words) || isLoose && touches(v.Sentence.Words)) && strings.Contains(cmp.Or(rightFor[o.Kind], kind), kind) && !slices.Contains(old, name(o)) {
				right = append(right, o)
			}
		}
	}
	return right
}

// weights holds the points of each sign, by kind.
type weights map[likeness.Kind]map[string]float64

func (w weights) of(o *likeness.Objection) float64 {
	sum := w[o.Kind][likeness.Base]
	for _, s := range o.Signs {
		sum += w[o.Kind][s.Name] * s.Value
	}
	return sum
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

// fit is a logistic regression for each kind, by coordinate descent. A false alarm weighs more than
// a miss, and a right objection that is far from standing weighs little, since no points would save it.
func fit(trials []trial) weights {
	const rounds, shrinking, alarmWeight = 200, 3, 1.5
	type entry struct {
		trial int
		value float64
	}
	columns, all := map[likeness.Kind]map[string][]entry{}, weights{}
	for i, t := range trials {
		if all[t.Kind] == nil {
			all[t.Kind], columns[t.Kind] = map[string]float64{}, map[string][]entry{}
		}
		for _, s := range append(slices.Clip(t.Signs), likeness.Sign{Name: likeness.Base, Value: 1}) {
			columns[t.Kind][s.Name] = append(columns[t.Kind][s.Name], entry{i, s.Value})
		}
	}
	sums := make([]float64, len(trials))
	for kind, signs := range columns {
		names := slices.Sorted(maps.Keys(signs))
		for step := range rounds * len(names) {
			name := names[step%len(names)]
			curvature := map[bool]float64{true: 0.05, false: shrinking}[name == likeness.Base]
			slope := curvature * all[kind][name]
			for _, e := range signs[name] {
				p, weight, target := logistic(sums[e.trial]), alarmWeight, 0.0
				if trials[e.trial].isRight {
					weight, target = logistic(sums[e.trial]+1), 1
				}
				slope, curvature = slope+weight*(p-target)*e.value, curvature+weight*p*(1-p)*e.value*e.value
			}
			change := max(-1, min(1, -slope/curvature))
			all[kind][name] += change
			for _, e := range signs[name] {
				sums[e.trial] += change * e.value
			}
		}
	}
	return all
}

// threshold returns the points that only a share of the true bodies exceed, each judged with a fit to other projects.
func threshold(trials []trial, functions int, share float64) float64 {
	const folds = 5
	highest := slices.Repeat([]float64{math.Inf(-1)}, functions)
	for fold := range folds {
		w := fit(slices.DeleteFunc(slices.Clone(trials), func(t trial) bool { return t.fold%folds == fold }))
		for _, t := range trials {
			if t.fold%folds == fold && !t.isRight {
				highest[t.function] = max(highest[t.function], w.of(t.Objection))
			}
		}
	}
	slices.Sort(highest)
	return highest[functions-1-int(share*float64(functions))]
}

func (w weights) text(threshold float64) string {
	var out strings.Builder
	out.WriteString("# The points of each sign, by the kind of objection. An objection stands when its points add up to more than zero.\n" +
		"# What a sign means is in the code that notes it. TestFitPoints in evaluation/ writes this file.\n")
	for _, kind := range slices.Sorted(maps.Keys(w)) {
		fmt.Fprintf(&out, "\n%s:\n  %5.2f %s\n", kind, w[kind][likeness.Base]-threshold, likeness.Base)
		for _, name := range slices.SortedFunc(maps.Keys(w[kind]), func(a, b string) int { return cmp.Or(cmp.Compare(w[kind][b], w[kind][a]), cmp.Compare(a, b)) }) {
			if name != likeness.Base && math.Abs(w[kind][name]) >= 0.05 {
				fmt.Fprintf(&out, "  %5.2f %s\n", w[kind][name], name)
			}
		}
	}
	return out.String()
}

// trueRecords returns the records of the planted faults, whose prose is more varied than that of the twins.
func trueRecords(t *testing.T) (all []twins) {
	files, _ := filepath.Glob("sets/*/*.txt")
	for _, file := range files {
		content, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		s, err := parseSample(file, string(content))
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range s.records {
			all = append(all, twins{Checkout: strings.TrimSuffix(filepath.Base(file), ".txt"), Commit: s.commit, Path: r.file, Symbol: r.symbol, True: strings.Join(r.prose, "\n")})
		}
	}
	return all
}

func TestFitPoints(t *testing.T) {
	// Fresh prose draws more objections than the sets that the code was corrected against, so this is well under the 3% allowed.
	const shareOfAlarms = 0.01
	if *pointsFile == "" {
		t.Skip("needs checkouts of other projects; see README.md")
	}
	var trials []trial
	functions, folds := 0, map[string]int{}
	for _, set := range byProject(append(readSets(t), trueRecords(t)...)) {
		fold, known := folds[set[0].Checkout]
		if !known {
			fold = len(folds)
			folds[set[0].Checkout] = fold
		}
		code, err := openCommit(t, set[0].Checkout, set[0].Commit)
		if err != nil {
			t.Fatal(err)
		}
		var truth [][]verdict.Verdict
		for which := range 1 + len(set[0].False) {
			bodies, err := judgeBodies(code, set, which)
			if err != nil {
				t.Fatalf("%s: %v", set[0].Checkout, err)
			}
			for i, verdicts := range bodies {
				var objections []*likeness.Objection
				if which > 0 {
					objections = rightObjections(set[i].False[which-1].Kind, truth[i], verdicts)
				} else {
					truth = bodies
					for _, v := range verdicts {
						objections = append(objections, v.Weighed...)
					}
				}
				for _, o := range slices.DeleteFunc(objections, func(o *likeness.Objection) bool { return o.ByNames }) {
					trials = append(trials, trial{&likeness.Objection{Kind: o.Kind, Signs: o.Signs}, functions + i, fold, which > 0})
				}
			}
		}
		functions += len(set)
	}
	if err := os.WriteFile(*pointsFile, []byte(fit(trials).text(threshold(trials, functions, shareOfAlarms))), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestFitFindsTheTellingSign(t *testing.T) {
	var trials []trial
	for i := range 200 {
		o := &likeness.Objection{Kind: likeness.Number}
		o.Note("telling", i%2 == 0)
		o.Note("idle", i%4 < 2)
		trials = append(trials, trial{o, i, i / 4, i%2 == 0})
	}
	w := fit(trials)
	if got := w[likeness.Number]; got["telling"] < 3 || math.Abs(got["idle"]) > 0.1 {
		t.Errorf("got %v", got)
	}
	if limit := threshold(trials, len(trials), 0.015); limit <= w.of(trials[1].Objection)-1 || limit >= w.of(trials[0].Objection) {
		t.Errorf("the threshold %.1f does not part right from wrong", limit)
	}
}
