// Package e2e tests the bitrange program as users run it: built by the go
// command, on modules on disk, both standalone and under go vet.
package e2e
