package main

import (
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fatih/color"
	"github.com/spf13/cobra"

	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/run/project"
	"needlint/internal/support/suggest"
	"needlint/internal/support/visible"
)

// invocation holds the flags that every command shares, and opens what they name.
type invocation struct {
	stdout, stderr io.Writer

	dir, config, catalog, color string
	needsJSON, tags             []string
	noCache                     bool
	// compares is set when the run is over a change.
	compares bool

	// files is the snapshot that was opened last.
	files snapshot.Snapshot
	repo  *snapshot.Repository
	cache *cache.Cache
}

func (s *invocation) addFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.StringVarP(&s.dir, "directory", "C", ".", "run as if started in `DIR`")
	flags.StringVar(&s.config, "config", "", "read the settings from `FILE`, not from .needlint.yaml")
	flags.StringVar(&s.catalog, "catalog", "", "read the artefact catalog from `FILE`")
	flags.StringArrayVar(&s.needsJSON, "needs-json", nil, "take the records in this needs.json `FILE` as link targets (repeatable)")
	flags.StringArrayVarP(&s.tags, "tag", "t", nil, "check the one variant that has this build `TAG` (repeatable)")
	flags.BoolVar(&s.noCache, "no-cache", false, "neither read nor write the cache")
	flags.StringVar(&s.color, "color", "auto", "colour the output: `WHEN` is auto, always or never")
	complete(root, "color", colorModes)
	root.PersistentPreRunE = func(*cobra.Command, []string) error { return oneOf("--color", s.color, colorModes) }
}

var colorModes = []string{"auto", "always", "never"}

func complete(c *cobra.Command, flag string, values []string) {
	// This fails only for a flag that does not exist.
	_ = c.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

func oneOf(what, value string, valid []string) error {
	if slices.Contains(valid, value) {
		return nil
	}
	if near := suggest.Nearest(value, valid); near != "" {
		return fmt.Errorf("%s: `%s` is unknown; did you mean `%s`?", what, value, near)
	}
	return fmt.Errorf("%s: `%s` is unknown; use one of %s", what, value, strings.Join(valid, ", "))
}

func (s *invocation) colored() bool {
	return s.color == "always" || s.color == "auto" && !color.NoColor
}

func (s *invocation) close() {
	if s.repo != nil {
		s.cache.Close(!s.repo.ReadFailed())
		// Nothing is written through the repository's processes, so nothing can be lost.
		_ = s.repo.Close()
	}
}

func (s *invocation) repository() (repo *snapshot.Repository, err error) {
	if s.repo == nil {
		s.repo, err = snapshot.Open(s.dir)
	}
	return s.repo, err
}

// useCache opens the cache, where there is a git directory to hold it.
func (s *invocation) useCache() error {
	repo, err := s.repository()
	if err != nil || repo.CommonDir == "" || s.noCache {
		return err
	}
	// A program that cannot tell its own build does without.
	if build, err := cache.Build(); err == nil {
		s.cache = cache.Open(filepath.Join(repo.CommonDir, "needlint", "cache"), build)
	}
	return nil
}

// onDisk returns where a path from the command line is.
func (s *invocation) onDisk(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(s.dir, name)
}

// inRepository turns a path from the command line into one from the repository root.
func (s *invocation) inRepository(name string) (string, error) {
	relative := path.Join(s.repo.Prefix, filepath.ToSlash(name))
	if filepath.IsAbs(name) {
		if resolved, err := filepath.EvalSymlinks(name); err == nil {
			name = resolved
		}
		fromRoot, err := filepath.Rel(s.repo.Root, name)
		if relative = filepath.ToSlash(fromRoot); err != nil {
			relative = ".."
		}
	}
	if relative == ".." || strings.HasPrefix(relative, "../") {
		return "", fmt.Errorf("%s is outside the project in %s; use -C to check another project", name, s.repo.Root)
	}
	return relative, nil
}

func (s *invocation) readNamed(flag, name string) (*project.File, error) {
	if name == "" {
		return nil, nil
	}
	data, err := os.ReadFile(s.onDisk(name))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	content, _, err := text.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &project.File{Name: filepath.ToSlash(name), Text: content}, nil
}

// open reads a snapshot as a project, under the shared flags.
func (s *invocation) open(files snapshot.Snapshot) (*project.Project, error) {
	s.files = files
	options, err := s.options()
	if err != nil {
		return nil, err
	}
	options.Moves = s.repo.Moves
	return project.Open(files, options)
}

// options reads the files that the shared flags name.
func (s *invocation) options() (project.Options, error) {
	options := project.Options{Tags: s.tags, Cache: s.cache, Alone: !s.compares}
	var err error
	if options.Config, err = s.readNamed("--config", s.config); err != nil {
		return options, err
	}
	if options.Catalog, err = s.readNamed("--catalog", s.catalog); err != nil {
		return options, err
	}
	for _, name := range s.needsJSON {
		file, err := s.readNamed("--needs-json", name)
		if err != nil {
			return options, err
		} else if file != nil {
			options.NeedsJSON = append(options.NeedsJSON, *file)
		}
	}
	return options, nil
}

// remarkOnEncoding says so when a file that a message is about had to be read
// by a guess, since the guess may be the message's cause.
func (s *invocation) remarkOnEncoding(file string) {
	if s.files == nil {
		return
	}
	if _, form, err := text.ReadForm(s.files, file); err == nil && form.Guessed {
		fmt.Fprintf(s.stderr, "needlint: %s is not UTF-8 and was read as %s; if that is wrong, save it as UTF-8\n", visible.Line(file), form.Encoding)
	}
}

// workingProject opens the project in the working tree.
func (s *invocation) workingProject() (*project.Project, error) {
	repo, err := s.repository()
	if err != nil {
		return nil, err
	}
	files, err := repo.WorkingTree()
	if err != nil {
		return nil, err
	}
	return s.open(files)
}

// stdoutFor returns standard output for a report. Two formats make the project's text
// inert themselves, and their own lines must arrive as they are: commands and a hashed script.
func (s *invocation) stdoutFor(format string) io.Writer {
	if format == "github" || format == "html" {
		return visible.Unguarded(s.stdout)
	}
	return s.stdout
}
