package declaredranks

var cases = []Stats{{Calls: 1}}

func inTest(n int) {
	Exit(n)
	Exit(256) // want `\(range, certain\)`
}
