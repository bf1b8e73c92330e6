package regress

// A map that holds itself is not a table.

type scope struct {
	names map[string]scope
	depth int
}

func MapWithinItsEntry(name string) (uint8, uint8) {
	names := map[string]scope{}
	names["self"] = scope{names: names, depth: 300}
	root := scope{names: names, depth: 1}
	return uint8(root.depth),
		uint8(root.names[name].depth) // want `conversion`
}

type graph map[int]graph

func MapAsItsEntry(i int) bool {
	g := graph{}
	g[0] = g
	graphs := [...]graph{g}
	_, ok := graphs[i][i]
	return ok
}
