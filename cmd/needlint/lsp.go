package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"needlint/internal/editor"
	"needlint/internal/support/visible"
)

func init() { commands = append(commands, lspCommand) }

func lspCommand(s *invocation) *cobra.Command {
	var stdio bool
	command := &cobra.Command{
		Use:   "lsp --stdio",
		Short: "Serve an editor as a language server",
		Long: `Serve an editor as a language server, on standard input and output.

The project is the one around the editor's workspace folder, unless -C names another.`,
		Args: cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			if !stdio {
				return errors.New("lsp is started by an editor, as `needlint lsp --stdio`")
			}
			// The guard against workflow commands would change the length of a message.
			return editor.Serve(os.Stdin, visible.Unguarded(s.stdout), editor.Settings{
				Dir: s.dir, Pinned: c.Flags().Changed("directory"), Version: c.Root().Version, Options: s.options,
			})
		},
	}
	command.Flags().BoolVar(&stdio, "stdio", false, "talk on standard input and output")
	// Some editors add this by themselves. The end of the input tells that they are gone.
	command.Flags().Int("clientProcessId", 0, "")
	_ = command.Flags().MarkHidden("clientProcessId")
	return command
}
