package main

import (
	"os"
	"slices"

	"github.com/spf13/cobra"
)

func init() { commands = append(commands, showCommand) }

// listings is filled by one file per subcommand of `show`.
var listings []func(*invocation) *cobra.Command

func showCommand(s *invocation) *cobra.Command {
	command := &cobra.Command{Use: "show", Short: "List what needlint has worked out about the project"}
	for _, listing := range listings {
		command.AddCommand(listing(s))
	}
	command.RunE = func(c *cobra.Command, args []string) error {
		if len(args) == 0 {
			return c.Help()
		}
		var names []string
		for _, listing := range c.Commands() {
			names = append(names, listing.Name())
		}
		return oneOf("show", args[0], names)
	}
	return command
}

// yieldToFolders takes a command away when the command line means the file or
// folder of that name, as it did before the command existed. `show` is meant
// only with a listing, and `lsp` only with --stdio.
func yieldToFolders(root *cobra.Command, args []string) {
	command, _, err := root.Find(args)
	if err != nil || command.Parent() != root || command.Name() != "show" && (command.Name() != "lsp" || slices.Contains(args, "--stdio")) {
		return
	}
	// The flags are read by a second root, since the real one must still find them unset.
	s := &invocation{}
	probe := checkCommand(s)
	s.addFlags(probe)
	if probe.ParseFlags(args) != nil {
		return
	}
	if _, err := os.Stat(s.onDisk(command.Name())); err == nil {
		root.RemoveCommand(command)
	}
}
