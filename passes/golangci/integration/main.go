// Integration is golangci-lint with the bitrange plugin, as "golangci-lint
// custom" would build it, but from the module proxy instead of git.
package main

import (
	"fmt"
	"os"

	_ "github.com/bitrange/bitrange/passes/golangci"
	"github.com/golangci/golangci-lint/v2/pkg/commands"
	"github.com/golangci/golangci-lint/v2/pkg/exitcodes"
)

func main() {
	// With no version, the cache is keyed on the program's hash, which covers the plugin.
	if err := commands.Execute(commands.BuildInfo{}); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(exitcodes.Failure)
	}
}
