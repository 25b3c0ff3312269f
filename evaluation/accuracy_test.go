package evaluation

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"needlint/internal/repo/snapshot"
)

var (
	setName    = flag.String("set", "", "evaluate the set in sets/`NAME`, on the checkouts given as arguments")
	onlyNamed  = flag.String("project", "*", "take only the set's projects that match `GLOB`")
	onlyKinds  = flag.String("kinds", strings.Join(allKinds, ","), "plant only these `KINDS` of change")
	diffs      = flag.Bool("diffs", true, "make diff runs; without them, which is much quicker, all figures come from full runs")
	validating = flag.Bool("validate", false, "only check that the set applies; needlint is not run")
	listing    = flag.Bool("faults", false, "list each false alarm and each miss")
)

func TestAccuracy(t *testing.T) {
	if *setName == "" {
		t.Skip("needs checkouts of other projects; see README.md")
	}
	files, err := filepath.Glob(filepath.Join("sets", *setName, *onlyNamed+".txt"))
	if err != nil || len(files) == 0 {
		t.Fatalf("no file matches sets/%s/%s.txt", *setName, *onlyNamed)
	}
	var outcomes []outcome
	for _, file := range files {
		found, err := measureFile(file, flag.Args())
		if outcomes = append(outcomes, found...); err != nil {
			t.Error(err)
		}
		if *listing && !*validating {
			printFaults(os.Stdout, found)
		}
	}
	if *validating {
		printSizes(os.Stdout, outcomes)
		return
	}
	printFigures(os.Stdout, outcomes)
	for _, missed := range missedThresholds(outcomes) {
		t.Error(missed)
	}
}

func measureFile(file string, folders []string) ([]outcome, error) {
	content, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	s, err := parseSample(filepath.Base(file), string(content))
	if err != nil {
		return nil, err
	}
	name := strings.TrimSuffix(filepath.Base(file), ".txt")
	checkout := findCheckout(name, folders)
	if checkout == "" {
		return nil, fmt.Errorf("%s: no argument is or holds a folder `%s`; clone %s there", file, name, s.repository)
	}
	repo, err := snapshot.Open(checkout)
	if err != nil {
		return nil, err
	}
	defer func() { _ = repo.Close() }()
	commit, err := repo.Diff(s.commit + ".." + s.commit)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", checkout, err)
	}
	return measure(loaded(commit.Head), s, plan{strings.Split(*onlyKinds, ","), !*validating, *diffs})
}

func findCheckout(name string, folders []string) string {
	for _, folder := range folders {
		if filepath.Base(folder) == name {
			return folder
		}
		if _, err := os.Stat(filepath.Join(folder, name)); err == nil {
			return filepath.Join(folder, name)
		}
	}
	return ""
}
