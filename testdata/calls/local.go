package calls

// A local function is found through the variable that holds it.

func LocalFunctions(l *Letter, n int, keep func(func(int) uint8), swap bool) {
	narrow := func(n int) uint8 { return uint8(n) }
	small := func() int { return 7 }
	wide := func(n int) uint8 { return uint8(n) }   // want `conversion`
	passed := func(n int) uint8 { return uint8(n) } // want `conversion`
	raise := func() { l.Grade = 300 }
	changed := func() int { return 7 }
	if swap {
		changed = func() int { return 300 }
	}
	var walk func(int)
	walk = func(depth int) {
		if depth < 200 {
			walk(depth + 1)
		}
		println(uint8(depth))
	}
	walk(0)
	func() {
		l.Grade = 1
		println(narrow(small()), wide(1), wide(n), uint8(l.Grade))
		raise()
		println(uint8(l.Grade))   // want `conversion`
		println(uint8(changed())) // want `conversion`
		passed(1)
		keep(passed)
	}()
}
