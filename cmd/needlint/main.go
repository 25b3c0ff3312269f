// Command needlint checks that sphinx-needs records stay true to the code they cite.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"needlint/internal/support/visible"
)

// The exit codes.
const (
	exitFindings  = 1
	exitCannotRun = 2
)

// version is set by release builds.
var version string

// errFindings ends a run that has printed what is wrong.
var errFindings = errors.New("findings")

func main() { os.Exit(runProcess()) }

func run(args []string, stdout, stderr io.Writer) int {
	s := &invocation{stdout: stdout, stderr: stderr}
	defer s.close()
	root := rootCommand(s)
	yieldToFolders(root, args)
	root.SetArgs(args)
	switch err := root.Execute(); {
	case err == nil:
		return 0
	case errors.Is(err, errFindings):
		return exitFindings
	default:
		prefix := "needlint: "
		for line := range strings.SplitSeq(err.Error(), "\n") {
			fmt.Fprintln(stderr, prefix+visible.Line(line))
			prefix = "  "
		}
		file, _, _ := strings.Cut(err.Error(), ":")
		s.remarkOnEncoding(file)
		return exitCannotRun
	}
}

// commands is filled by one file per subcommand.
var commands []func(*invocation) *cobra.Command

func rootCommand(s *invocation) *cobra.Command {
	root := checkCommand(s)
	root.Version = buildVersion()
	root.SetVersionTemplate("needlint {{.Version}}\n")
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetOut(s.stdout)
	root.SetErr(s.stderr)
	root.SetFlagErrorFunc(func(c *cobra.Command, err error) error {
		return fmt.Errorf("%w; see `%s --help`", err, c.CommandPath())
	})
	s.addFlags(root)
	for _, command := range commands {
		root.AddCommand(command(s))
	}
	return root
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	if version == "" {
		return "devel"
	}
	return version
}
