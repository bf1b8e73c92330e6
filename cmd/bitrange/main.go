// Bitrange proves integer conversions, shifts, arithmetic and indexes safe, and
// reports those that may fail.
//
// Usage:
//
//	bitrange [flags] PACKAGES | FILE.go... | FILE.cmm...
//	bitrange ranges [flags] PACKAGES | FILE.go | FILE.cmm
//	bitrange run [-trace] FILE.cmm [NAME=VALUE...]
//	bitrange clean
//	go vet -vettool=$(which bitrange) [flags] PACKAGES
//
// Run "bitrange -h" for the flags. The manual is at
// https://github.com/bitrange/bitrange.
package main

import (
	"os"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/cli"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/pacer"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/vet"
	"github.com/bitrange/bitrange/passes/bitrange"
)

func main() {
	pacer.Start()
	if vet.Invoked(os.Args[1:]) {
		vet.Main(bitrange.Analyzer)
	}
	tool := cli.Tool{
		NewAnalyzer: bitrange.New,
		CMM:         cli.CMM{Is: isCMM, Check: checkCMM, Ranges: rangesCMM, Run: runCMM},
		Stdout:      os.Stdout,
		Stderr:      os.Stderr,
	}
	os.Exit(tool.Main(os.Args[1:]))
}
