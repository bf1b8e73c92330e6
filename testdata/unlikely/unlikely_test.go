package unlikely

import "strconv"

func InTest(n int, text string) {
	println(uint8(n)) // unlikely: it is in a test
	parsed, _ := strconv.Atoi(text)
	println(uint8(parsed)) // want `likely`
}
