package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"needlint/internal/edit/setup"
	"needlint/internal/support/visible"
)

func init() { commands = append(commands, initCommand) }

func initCommand(s *invocation) *cobra.Command {
	var twoLevel bool
	command := &cobra.Command{
		Use:   "init",
		Short: "Say how the project names its records, write settings that fit it, and say what to add elsewhere",
		Long: `Say how the code names its records, write .needlint.yaml, and print the hook and the CI steps
to add. Unless the code names its records already, also write a two-level catalog that fits the
project's types and links, and print the sphinx-needs settings for it. No file is overwritten.`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return s.setUp(twoLevel) },
	}
	command.Flags().BoolVar(&twoLevel, "two-level", false, "write the two-level catalog even where the code names its records")
	return command
}

func (s *invocation) setUp(twoLevel bool) error {
	p, err := s.workingProject()
	if err != nil {
		return err
	}
	options := setup.Options{OwnCatalog: s.catalog, OwnConfig: s.config, TwoLevel: twoLevel}
	if hooks := s.repo.HooksDir(); hooks != "" {
		_, err := os.Lstat(filepath.Join(hooks, "pre-commit"))
		if relative, outside := filepath.Rel(s.repo.Root, hooks); outside == nil {
			hooks = relative
		}
		options.Hooks, options.HasHook = filepath.ToSlash(hooks), err == nil
	}
	plan, err := setup.Prepare(p, options)
	if err != nil {
		return err
	}
	say := func(line string) { fmt.Fprintln(s.stdout, visible.Line(line)) }
	for _, line := range append(plan.Found, "") {
		say(line)
	}
	var paths []string
	for _, file := range plan.Files {
		paths = append(paths, file.Path)
		// The disk is asked, since a file that git ignores is in no snapshot.
		if _, err := os.Lstat(filepath.Join(s.repo.Root, file.Path)); !errors.Is(err, fs.ErrNotExist) && err != nil {
			return fmt.Errorf("cannot write `%s`: %w", file.Path, errors.Unwrap(err))
		} else if err == nil {
			say("Kept " + file.Path + ", which exists.")
			continue
		}
		if err := s.repo.WriteFile(file.Path, []byte(file.Text)); err != nil {
			return err
		}
		say("Wrote " + file.Path + ".")
	}
	if err := s.warnIfIgnored(paths...); err != nil {
		return err
	}
	if s.repo.Prefix != "" {
		say("Paths here start at the repository root, " + s.repo.Root + ".")
	}
	for i, step := range plan.Steps {
		say("")
		say(fmt.Sprintf("%d. %s", i+1, step.Advice))
		say("")
		for line := range strings.Lines(step.Text) {
			say(strings.TrimRight("    "+line, " \n"))
		}
	}
	return nil
}

// warnIfIgnored says which of needlint's files git ignores, since no check would read them.
func (s *invocation) warnIfIgnored(paths ...string) error {
	files, err := s.repo.WorkingTree()
	if err != nil {
		return err
	}
	for _, path := range paths {
		if !files.Has(path) {
			fmt.Fprintf(s.stderr, "needlint: git ignores %s, so no check reads it; run `git add --force %[1]s`\n", visible.Line(path))
		}
	}
	return nil
}
