// Package integration checks bitrange's reports with the programs that read
// them: a JSON Schema validator for SARIF, and Chromium for HTML. It is a module
// of its own to keep those out of bitrange's dependencies.
package integration
