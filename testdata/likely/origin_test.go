package likely

import "strconv"

// Tests are no origin for other code.
func useNarrow(text string) {
	n, _ := strconv.Atoi(text)
	narrow(n)
	narrow(300)
}
