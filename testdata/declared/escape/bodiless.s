// The functions in bodiless.go need a file of assembly, but are never linked.
